"""Time: the cell's clock, its units, and the calendar that ties it to dates."""
