"""A claim at every point of a grid of parameters."""
