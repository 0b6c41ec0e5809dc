"""Frozen data: the clock, scenarios, solutions and traces."""
