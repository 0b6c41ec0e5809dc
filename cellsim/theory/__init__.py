"""What the paper proves, as pure functions on arrays of ticks."""
