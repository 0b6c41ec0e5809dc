"""Changeover tables as plants keep them: a matrix or a list, for one machine or for several."""
