"""What a given policy earns, and three upper bounds on what any policy can."""
