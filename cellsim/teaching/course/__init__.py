"""The checks of the course's exercises. They stand here, so that a lesson gives nothing away."""
