"""The SimPy model. It moves parts and records what happens; it knows no formula.

Start reading at ``cell.py``.
"""
