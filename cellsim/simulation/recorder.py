"""Collects the events of a run and turns them into a trace."""

from array import array
from collections.abc import Callable, Sequence

import numpy as np
import simpy

from cellsim.model.results.trace import NUMBER_OF, Trace
from cellsim.model.scenario import Scenario
from cellsim.simulation.part import Part

# log("start", part) notes that this happens to the part now. It changes nothing in the cell.
Log = Callable[[str, Part], None]

_STEP_BITS = 5


class Recorder:
    """Keeps the events in flat arrays: a tuple for each would take ten times the memory."""

    def __init__(self, env: simpy.Environment) -> None:
        self._env = env
        self._ticks = array("q")
        self._parts = array("i")
        self._steps = array("B")

    def log_of(self, resource: str) -> Log:
        """The log of one resource, by its name in the trace."""
        step_of = {event: step for (owner, event), step in NUMBER_OF.items() if owner == resource}

        def log(event: str, part: Part) -> None:
            self._ticks.append(self._env.now)  # type: ignore[arg-type]  # the clock stays whole
            self._parts.append(part.index)
            self._steps.append(step_of[event])

        return log

    def trace(self, scenario: Scenario, delivered: Sequence[Part]) -> Trace:
        """The events, with ties in an order that owes nothing to SimPy's scheduling."""
        order = np.array([part.index for part in delivered], dtype=np.int64)
        vehicles = np.array([part.vehicle for part in delivered], dtype=np.int64)
        position_of = np.argsort(order).astype(np.int32)
        ticks = np.frombuffer(self._ticks, dtype=np.int64)
        # One number for each event sorts it by time, then by position, then by step.
        keys = np.zeros(len(ticks), dtype=np.int64)
        np.cumsum(ticks[1:] != ticks[:-1], out=keys[1:])
        keys <<= 32 - _STEP_BITS
        keys |= position_of[np.frombuffer(self._parts, dtype=np.int32)]
        keys <<= _STEP_BITS
        keys |= np.frombuffer(self._steps, dtype=np.uint8)
        keys.sort(kind="stable")
        steps = keys.astype(np.uint8) & np.uint8(2**_STEP_BITS - 1)
        positions = keys.astype(np.int32) >> _STEP_BITS
        names = scenario.names
        jobs = tuple(names[part.job] for part in delivered)
        numbers = None
        if scenario.book.has_lots:
            numbers = order + 1 - scenario.book.first_part[[part.job for part in delivered]]
        return Trace(jobs, vehicles, ticks, positions, steps, numbers)
