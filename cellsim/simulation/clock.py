"""SimPy's environment, with a clock that is exact."""

from numbers import Real
from typing import Any

import simpy

from cellsim.messages.errors import InputError, shorten
from cellsim.model.limits import MAX_TIME
from cellsim.model.time.clock import TICKS_PER_UNIT, to_units


class ExactEnvironment(simpy.Environment):
    """``now`` and ``timeout`` are in the user's unit. Inside, the clock counts whole ticks.

    So 0.1 + 0.2 is 0.3, and a run can be held against a formula to the last digit.
    """

    _now: int

    @property
    def now(self) -> float:
        """The time."""
        return to_units(self._now)

    @property
    def ticks(self) -> int:
        """The time, in millionths of the user's unit."""
        return self._now

    def timeout(self, delay: float = 0, value: Any = None) -> simpy.Timeout:
        """An event that happens when so much time has passed."""
        if not isinstance(delay, Real) or not 0 <= delay <= MAX_TIME:
            raise InputError(f"a time must be from 0 to {MAX_TIME:,}, not {shorten(repr(delay))}.")
        return simpy.Timeout(self, round(delay * TICKS_PER_UNIT), value)
