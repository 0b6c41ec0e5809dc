"""The jobs: their columns, names, lots and set-ups."""
