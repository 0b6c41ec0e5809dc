"""Scenario files, and changes to their settings."""
