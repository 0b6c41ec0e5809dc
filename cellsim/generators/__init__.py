"""Families of random scenarios, for exercises and benchmarks."""
