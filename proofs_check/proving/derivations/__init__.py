"""A finished proof as a value: how it is found, checked, and put into words."""
