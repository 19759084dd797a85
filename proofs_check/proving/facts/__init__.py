"""A claim, the model and a lemma as ground formulas. Nothing here chooses among them."""
