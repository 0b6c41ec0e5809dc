"""Timetables and event logs that are handed in to be graded."""
