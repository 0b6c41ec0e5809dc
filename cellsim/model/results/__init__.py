"""What comes out: solutions, traces, timetables and estimates."""
