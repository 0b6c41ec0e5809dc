"""Runs of a flow: the jobs that arrive, their way through the cell, and the sums over them."""
