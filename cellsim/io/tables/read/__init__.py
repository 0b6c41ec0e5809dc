"""From a table and its mapping to jobs. Nothing here guesses."""
