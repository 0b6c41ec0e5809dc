"""Variation and failures: how they are set, and how they turn out in one run."""
