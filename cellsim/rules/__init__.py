"""The cell's rules as one table, and the interpreters that work out instants from it."""
