"""Job tables as people keep them: bytes to a grid of cells, then the grid to jobs."""
