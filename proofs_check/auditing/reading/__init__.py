"""From the bytes of a table to the state that each cell speaks of."""
