"""The cell in motion, as GIF or MP4."""
