"""Takes the streams of several runs through the cell, by the table of rules."""

from collections import deque
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import NamedTuple, Protocol

import numpy as np

from cellsim.flows.runs.stream import Parts, Stream
from cellsim.model.dispatch import CellState, Rule, Ticket
from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.route import BA, BB, MACHINE_OF_SETUP, MB, RESOURCE_OF, STATION_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.stage import Stage
from cellsim.model.time.clock import NEVER, Ints, to_units
from cellsim.rules.growing_run import GrowingRun
from cellsim.rules.many_runs import Stepper

_PARTS_DRAWN_AHEAD = 1024
# A part under a rule is a plain list of these.
_OF_THE_JOB = ("job", "row", "arrival", "is_last", "pieces")
_WORK = tuple(f"work {name}" for name in RESOURCE_OF)
_FIELDS = (*_OF_THE_JOB, *_WORK, *RESOURCE_OF, *STATION_OF_WORK, *MACHINE_OF_SETUP)
_JOB, _ROW, _ARRIVAL, _IS_LAST, _ = range(len(_OF_THE_JOB))
_SETUPS = slice(len(_FIELDS) - len(MACHINE_OF_SETUP), len(_FIELDS))


class Passage(NamedTuple):
    """Parts in the order in which they entered, and their instants. Set-ups are durations."""

    parts: Parts
    at: dict[str, Ints]


class Runs(Protocol):
    """Several runs of one flow. ``parts_at_once`` is how far to advance them in one go."""

    parts_at_once: int

    def advance(self, count: int) -> Passage:
        """Take so many more parts of each run through the cell."""

    def backlog(self) -> float:
        """How many parts take up memory as they wait, in the mean over the runs."""


class InArrivalOrder:
    """Under fifo no choice depends on the cell, so one step takes a part of every run."""

    parts_at_once = 16  # larger arrays are handed back to the system, and fault in again

    def __init__(self, cell: Scenario, seed: int, runs: range) -> None:
        self._setups = cell.book.setups
        self._stream = Stream(cell, seed, runs)
        self._stepper = Stepper(cell, random=True, endless=True)
        self._state = self._stepper.start(len(runs))
        self._last_row = np.full(len(runs), NO_JOB)

    def advance(self, count: int) -> Passage:
        parts = self._stream.next_parts(count)
        for name, setups in self._setups.items():
            parts.durations[name] = setups.between(
                np.vstack([self._last_row, parts.row[:-1]]), parts.row
            )
        self._last_row = parts.row[-1]
        rules = self._stepper.rules
        entry = next(iter(rules))
        given = parts.durations | {entry: parts.arrival}
        steps = [
            self._stepper.step(self._state, dict(zip(given, of_one_part, strict=True)))
            for of_one_part in zip(*given.values(), strict=True)
        ]
        return Passage(parts, {name: np.array([each[name] for each in steps]) for name in rules})

    def backlog(self) -> float:
        return 0


class UnderARule:
    """Each run makes its own choices, so each goes by itself, on plain integers."""

    parts_at_once = 512

    def __init__(self, cell: Scenario, seed: int, runs: range, rule: Rule) -> None:
        self._runs = [_Run(cell, Stream(cell, seed, range(run, run + 1)), rule) for run in runs]

    def advance(self, count: int) -> Passage:
        tables, instants = zip(*(run.advance(count) for run in self._runs), strict=True)
        fields = dict(zip(_FIELDS, np.transpose(tables), strict=False))
        work = {name: fields[f"work {name}"] for name in RESOURCE_OF}
        durations = {name: fields[name] for name in (*RESOURCE_OF, *MACHINE_OF_SETUP)}
        is_last = fields["is_last"].astype(np.bool_)
        job, row, arrival, _, pieces = map(fields.__getitem__, _OF_THE_JOB)
        parts = Parts(job, row, arrival, is_last, pieces, work, durations)
        at = {name: np.column_stack([each[name] for each in instants]) for name in instants[0]}
        return Passage(parts, at)

    def backlog(self) -> float:
        return float(np.mean([run.backlog() for run in self._runs]))


class _Run:
    def __init__(self, cell: Scenario, stream: Stream, rule: Rule) -> None:
        self._book = cell.book
        self._allowances = cell.book.due.tolist()
        self._run = GrowingRun(cell, _FIELDS)
        self._queue = rule.new_queue(cell)
        self._coming = _jobs_of(cell, stream)
        self._next_job = next(self._coming)
        self._waiting: dict[int, list[list[int]]] = {}
        self._line: deque[list[int]] = deque()
        self._last_row = NO_JOB
        self._now = 0
        self._setups = lru_cache(2**16)(partial(_setups_between, cell))

    def advance(self, count: int) -> tuple[Ints, dict[str, Ints]]:
        entered = []
        for _ in range(count):
            if not self._line:
                self._choose()
            part = self._line.popleft()
            self._run.add(part, part[_ARRIVAL])
            entered.append(part)
        return np.array(entered), self._run.take(count)

    def backlog(self) -> int:
        return sum(map(len, self._waiting.values())) + self._run.short_of(
            self._run.finish, self._now
        )

    def _choose(self) -> None:
        self._now = self._run.next_entry()
        if not self._waiting:
            self._now = max(self._now, self._next_job[0][_ARRIVAL])
        while (first := self._next_job[0])[_ARRIVAL] <= self._now:
            allowance = self._allowances[first[_ROW]]
            due = NEVER if allowance == NEVER else first[_ARRIVAL] + allowance
            self._queue.add(Ticket(first[_JOB], first[_ROW], first[_ARRIVAL], due))
            self._waiting[first[_JOB]] = self._next_job
            self._next_job = next(self._coming)
        ticket = self._queue.take(self._now, self._state)
        self._line.extend(self._waiting.pop(ticket.number))
        if self._book.setups:
            self._line[0][_SETUPS] = self._setups(self._last_row, ticket.row)
        self._last_row = ticket.row

    def _state(self) -> CellState:
        def parts_in(stage: Stage) -> int:
            span = stage.stay or stage.queue or ()
            enter, leave = (self._run.short_of(instant, self._now) for instant in span)
            return leave - enter

        return CellState(
            now=to_units(self._now),
            ba=parts_in(BA),
            bb=parts_in(BB),
            wip=self._run.short_of(self._run.finish, self._now),
            family=None if self._last_row == NO_JOB else self._book.families[self._last_row],
            mb_busy=parts_in(MB) > 0,
        )


def _setups_between(cell: Scenario, before: int, row: int) -> list[int]:
    pair = np.array(before), np.array(row)
    return [int(cell.book.setups[name].between(*pair)) for name in MACHINE_OF_SETUP]


def _jobs_of(cell: Scenario, stream: Stream) -> Iterator[list[list[int]]]:
    """Each job as a list of its parts, with room for their set-ups and for a last 0."""
    job = []
    while True:
        parts = stream.next_parts(_PARTS_DRAWN_AHEAD)
        of_the_job = [getattr(parts, name) for name in _OF_THE_JOB]
        stations = [np.full_like(parts.row, cell.station_ticks.get(w, 0)) for w in STATION_OF_WORK]
        table = np.hstack([*of_the_job, *parts.work.values(), *parts.durations.values(), *stations])
        for part in np.pad(table, ((0, 0), (0, len(MACHINE_OF_SETUP) + 1))).tolist():
            job.append(part)
            if part[_IS_LAST]:
                yield job
                job = []
