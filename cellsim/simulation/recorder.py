"""Collects the events of a run and turns them into a trace."""

from array import array
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from cellsim.messages.errors import InputError
from cellsim.model.results.log_rows import MOMENTS, LogEvent, is_a_closing
from cellsim.model.results.trace import NUMBER_OF, STEPS, Step, Trace
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints, to_units
from cellsim.simulation.clock import ExactEnvironment

# log("start", part) notes that this happens to the part now. It changes nothing in the cell.
Note = Callable[[str, Any], None]

_STEP_BITS = 5
_MOST_STEPS = 256


class Recorder:
    """Keeps the events in flat arrays: a tuple for each would take ten times the memory."""

    def __init__(self, env: ExactEnvironment) -> None:
        self._env = env
        self._ticks = array("q")
        self._codes = array("i")  # each has a part's index above a step's number
        # A list is quicker to add to. It has three entries for each event since the last ``pack``.
        self._latest: list[int] = []

    def log_of(self, resource: str, unit: int | None = None) -> Note:
        """The log of one resource, by its name in the trace."""
        step_of = {event: step for (owner, event), step in NUMBER_OF.items() if owner == resource}
        env, add = self._env, self._latest.extend

        def log(event: str, part: Any) -> None:
            add((env._now, part.index, step_of[event]))

        return log

    def pack(self) -> None:
        """Move the latest events into the arrays."""
        ticks, parts, steps = (
            np.fromiter(self._latest, np.int64, len(self._latest)).reshape(-1, 3).T
        )
        self._ticks.frombytes(ticks.tobytes())
        self._codes.frombytes((parts << _STEP_BITS | steps).astype(np.int32).tobytes())
        self._latest.clear()

    def trace(self, scenario: Scenario, order: Ints, vehicles: Ints) -> Trace:
        """``order`` has the parts as they entered. Ties owe nothing to SimPy's scheduling."""
        self.pack()
        position_of = np.argsort(order).astype(np.int32)
        ticks = np.frombuffer(self._ticks, dtype=np.int64)
        codes = np.frombuffer(self._codes, dtype=np.int32)
        step_mask = 2**_STEP_BITS - 1
        # One number for each event sorts it by time, then by position, then by step.
        keys = np.zeros(len(ticks), dtype=np.int64)
        np.cumsum(ticks[1:] != ticks[:-1], out=keys[1:])
        keys <<= 32
        keys |= position_of[codes >> _STEP_BITS] << _STEP_BITS
        keys |= codes & step_mask
        keys.sort(kind="stable")
        codes[:] = keys  # the lower half
        del keys
        steps = codes.astype(np.uint8) & np.uint8(step_mask)
        codes >>= _STEP_BITS
        return Trace(
            _names(scenario, order), vehicles, ticks, codes, steps, _numbers(scenario, order)
        )


class OwnRecorder(Recorder):
    """For a cell of the user's own, which may have any stages and any events, in any order."""

    def __init__(self, env: ExactEnvironment) -> None:
        super().__init__(env)
        self._events: list[tuple[str, str, Any, int | None]] = []
        # For each process: its events, and those of its activities that are not over.
        self._logged: Counter[object] = Counter()
        self._open: Counter[object] = Counter()

    def log_of(self, resource: str, unit: int | None = None) -> Note:
        def log(event: str, part: Any) -> None:
            self._ticks.append(self._env.ticks)
            self._events.append((resource, event, part, unit))
            self._logged[self._env.active_process] += 1
            if event not in MOMENTS:
                self._open[self._env.active_process] += -1 if is_a_closing(event) else 1

        return log

    def count_of_this_process(self) -> int:
        """How many events the running process has logged."""
        return self._logged[self._env.active_process]

    def is_in_an_activity(self) -> bool:
        """Whether the running process has logged a start, and not yet its finish."""
        return self._open[self._env.active_process] > 0

    def close(self) -> None:
        """Take no more events. Python ends the processes that are left whenever it likes."""
        self._kept = list(zip(self._ticks, self._events, strict=True))

    def events(self) -> list[LogEvent]:
        """What happened, with each part by its job's name and its own index."""
        return [
            LogEvent(to_units(ticks), resource, part and (part.name, part.index), event, unit)
            for ticks, (resource, event, part, unit) in self._kept
        ]

    def trace(self, scenario: Scenario, order: Ints, vehicles: Ints) -> Trace:
        number_of = dict(NUMBER_OF)
        steps = [number_of.setdefault(event[:2], len(number_of)) for _, event in self._kept]
        if len(number_of) > _MOST_STEPS:
            raise InputError(
                f"a cell can have at most {_MOST_STEPS - len(STEPS)} kinds of event of its own."
            )
        positions = [part.position if part else -1 for _, (_, _, part, _) in self._kept]
        return Trace(
            _names(scenario, order),
            vehicles,
            np.array([ticks for ticks, _ in self._kept], dtype=np.int64),
            np.array(positions, dtype=np.int32),
            np.array(steps, dtype=np.uint8),
            _numbers(scenario, order),
            (*STEPS, *(Step(*each) for each in list(number_of)[len(STEPS) :])),
        )


def _jobs_of(scenario: Scenario, order: Ints) -> Ints:
    return np.arange(len(scenario)).repeat(scenario.book.parts)[order]


def _names(scenario: Scenario, order: Ints) -> tuple[str, ...]:
    return tuple(map(scenario.names.__getitem__, _jobs_of(scenario, order).data))


def _numbers(scenario: Scenario, order: Ints) -> Ints | None:
    """If there are lots, each part's number within its job."""
    if not scenario.book.has_lots:
        return None
    numbers: Ints = order + 1 - scenario.book.first_part[_jobs_of(scenario, order)]
    return numbers
