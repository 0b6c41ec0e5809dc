"""The generated families that are made to be hard to sequence."""

FAMILIES = ("uniform", "narrow", "correlated", "equal", "bimodal", "reduction")
