"""A Theorem in words."""
