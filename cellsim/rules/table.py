"""The cell's rules."""

from cellsim.model.features import EXTENDED

IN_THE_TABLE = EXTENDED
