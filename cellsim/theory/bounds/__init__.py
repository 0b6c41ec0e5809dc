"""Lower bounds that need no search. docs/proofs.md has the reasoning."""
