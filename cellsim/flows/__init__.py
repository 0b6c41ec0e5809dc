"""The cell that never stops: from the stream of jobs to the summary. Start at flow.py."""
