"""Formulas: parsed as data, and evaluated exactly."""
