"""The searches for any cell and objective. They work from the table of rules."""
