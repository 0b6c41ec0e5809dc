"""Job tables as people keep them. ``reader.py`` shows the whole way from bytes to jobs."""
