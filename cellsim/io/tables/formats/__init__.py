"""From the bytes of each kind of file to grids of the cells that a user sees."""
