"""Beam search with dominance, which ends in a proof when the beam is wide enough."""
