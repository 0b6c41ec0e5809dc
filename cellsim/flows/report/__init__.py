"""A flow in words, as data and in charts."""
