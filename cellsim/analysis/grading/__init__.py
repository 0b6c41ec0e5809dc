"""Grading a timetable that someone else worked out."""
