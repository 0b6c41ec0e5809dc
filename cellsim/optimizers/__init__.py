"""Choosing the job sequence, and saying how good it is."""
