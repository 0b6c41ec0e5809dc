"""Reads logs of activities or of events from files."""
