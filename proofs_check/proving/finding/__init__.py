"""z3, and its contradiction turned into a derivation. Nothing here is trusted."""
