"""The searches for every other cell. They work from the table of rules."""
