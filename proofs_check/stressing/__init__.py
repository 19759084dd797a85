"""The claims on many generated instances."""
