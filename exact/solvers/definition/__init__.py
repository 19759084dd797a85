"""The solver that tries every j, and assumes nothing."""
