"""The only code that can say "proved". It searches for nothing, and trusts nothing it is given.

Read it in this order:

    formulas.py      what a formula is, and substitution
    translation.py   a claim as a formula
    statements.py    a claim with all that it assumes
    rules.py         what is known of every instance
    induction.py     what may be proved in place of a formula
    polynomials.py   arithmetic
    normal_forms.py  a formula as signs of polynomials
    derivations.py   the check that such signs contradict each other
    theorems.py      the check of a whole proof
"""
