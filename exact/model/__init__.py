"""The instance, its hypotheses, and the data of one period."""
