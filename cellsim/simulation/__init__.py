"""The SimPy model. It moves jobs and records what happens; it knows no formula."""
