"""Is a claim true of one instance? Judged on the output of the definition solver alone."""
