"""Fractions, intervals, irrational expressions and algebraic numbers."""
