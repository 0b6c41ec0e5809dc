"""Collects the parts' events and turns them into a trace."""

from array import array
from collections.abc import Callable

import numpy as np
import simpy

from cellsim.model.trace import Step, Trace

Log = Callable[[int], None]

_STEP_BITS = 5


class Recorder:
    """Two flat arrays of integers: a tuple an event would take ten times the memory."""

    def __init__(self, env: simpy.Environment) -> None:
        self._env = env
        self._ticks = array("q")
        self._codes = array("i")

    def log_for(self, step: Step) -> Log:
        """A function that records ``step`` as happening now to the job it is given."""
        env, add_time, add_code, code = self._env, self._ticks.append, self._codes.append, int(step)

        def log(job: int) -> None:
            add_time(env.now)  # type: ignore[arg-type]  # whole delays keep the clock whole
            add_code(job << _STEP_BITS | code)

        return log

    def trace(self, jobs: tuple[str, ...]) -> Trace:
        """The events, with ties in an order that owes nothing to SimPy's scheduling."""
        ticks = np.frombuffer(self._ticks, dtype=np.int64)
        # The log is in order of time already, so only the codes within an instant need sorting.
        keys = np.zeros(len(ticks), dtype=np.int64)
        np.cumsum(ticks[1:] != ticks[:-1], out=keys[1:])
        keys <<= 32
        keys |= np.frombuffer(self._codes, dtype=np.int32)
        keys.sort(kind="stable")
        codes = keys.astype(np.int32)
        steps = (codes & (2**_STEP_BITS - 1)).astype(np.uint8)
        return Trace(jobs, ticks, codes >> _STEP_BITS, steps)
