"""Setting a whole class a task, and marking what it hands in."""
