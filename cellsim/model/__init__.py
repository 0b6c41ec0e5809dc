"""Frozen data: the clock, scenarios, solutions, traces and errors."""
