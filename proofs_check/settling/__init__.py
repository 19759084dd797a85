"""Proof and refutation in turn."""
