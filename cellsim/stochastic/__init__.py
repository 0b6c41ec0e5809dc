"""Random draws, and whole batches of replications at once."""
