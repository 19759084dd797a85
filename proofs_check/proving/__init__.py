"""The claims for all instances, and sizes without a counterexample, by an SMT solver."""
