"""Finds the other readings of a table that would change the plan."""
