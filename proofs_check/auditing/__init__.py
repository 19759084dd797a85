"""Printed tables, judged cell by cell."""
