"""Any rewards and survival: only the j that may be optimal get exact totals."""
