"""What all searches share: turns, the best sequence so far, and the value of a sequence."""
