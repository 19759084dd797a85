"""Each result as a `Document` for people and as JSON for programs."""
