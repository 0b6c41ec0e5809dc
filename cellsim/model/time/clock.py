"""Exact time. Inside cellsim every time is a whole number of ticks, so 0.1 + 0.2 is 0.3."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

TICKS_PER_UNIT = 1_000_000
NEVER = 2**62  # later than any instant


def to_ticks(units: Floats) -> Ints:
    """Round times in the user's unit to ticks."""
    ticks: Ints = np.rint(units * TICKS_PER_UNIT).astype(np.int64)
    return ticks


def to_units(ticks: int) -> float:
    """One time in the user's unit; a whole time comes back as an int."""
    whole, fraction = divmod(int(ticks), TICKS_PER_UNIT)
    return int(ticks) / TICKS_PER_UNIT if fraction else whole


def to_unit_list(ticks: Ints) -> list[float]:
    """Many times as ``to_units`` gives them."""
    whole, fractions = np.divmod(ticks, TICKS_PER_UNIT)
    return list(map(to_units, ticks.tolist()) if fractions.any() else whole.tolist())


def to_unit_array(ticks: Ints) -> Floats:
    """Many times in the user's unit."""
    return ticks / TICKS_PER_UNIT


def to_text(ticks: int) -> str:
    """The exact decimal form of a time that is not negative, without trailing zeros."""
    whole, fraction = divmod(ticks, TICKS_PER_UNIT)
    return f"{whole}.{fraction:06d}".rstrip("0") if fraction else str(whole)
