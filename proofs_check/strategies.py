"""The generators behind `stress`, as Hypothesis strategies for your own tests."""

from proofs_check.generation.strategies import family_names, instances

__all__ = ["family_names", "instances"]
