"""Simulated annealing on whole sequences."""
