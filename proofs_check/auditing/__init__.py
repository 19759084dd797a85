"""Printed tables: read as people have them, and judged cell by cell."""
