"""The fast solvers, which merge concave sequences. No claim is checked on them."""
