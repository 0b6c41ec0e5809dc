"""Sequencing a cell with finite buffers, a fleet or downtime."""
