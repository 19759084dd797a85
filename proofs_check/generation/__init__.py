"""Random and adversarial instances."""
