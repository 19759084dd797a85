"""One module for each output format. All of them read the same `Document`."""
