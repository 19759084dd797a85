"""Instances in TOML, JSON and PRISM, and bytes in and out."""
