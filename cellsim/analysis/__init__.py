"""What a trace tells: whether it is right, its KPIs and its critical path."""
