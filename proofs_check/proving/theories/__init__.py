"""Proof files: the library, the paper and the neighbouring models, and their reader."""
