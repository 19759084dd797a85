"""The sources for Coq, a derivation written for it, and its verdict."""
