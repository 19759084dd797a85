"""Smallest counterexamples."""
