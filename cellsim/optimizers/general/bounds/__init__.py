"""Lower bounds on what the open jobs of a partial sequence will cost."""
