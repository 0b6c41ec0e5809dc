"""What queueing theory says of a flow, without running it."""
