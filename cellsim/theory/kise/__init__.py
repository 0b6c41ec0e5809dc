"""What Kise (1991) proves. Each module is named after its place in the paper."""
