"""Rules beside the optimum and the upper bounds."""
