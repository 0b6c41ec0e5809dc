"""Whole runs and comparisons: the functions behind the commands."""
