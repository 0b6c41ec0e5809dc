"""What cellsim says while it works: errors, notices, progress, and numbers in words."""
