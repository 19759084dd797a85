"""The solution as an exact function of one parameter."""
