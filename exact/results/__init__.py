"""What solving returns, and its tables."""
