"""The only step that guesses: from grids to a table and its mapping."""
