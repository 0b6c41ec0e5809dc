"""Dispatch rules: which of the waiting jobs the loading station lets in next.

Jobs join a rule's queue as they are released, and jobs of one instant in the order of their list.
A tie goes to the one that joined first.
"""

from collections import OrderedDict, defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from heapq import heappop, heappush
from itertools import compress
from typing import Any, NamedTuple, Protocol

import numpy as np

from cellsim.messages.errors import InputError, did_you_mean, option, shorten
from cellsim.model.jobs.order_book import OrderBook
from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.jobs.work_times import WorkTimes
from cellsim.model.route import MA
from cellsim.model.time.clock import NEVER, Ints


class JobsToDispatch(Protocol):
    """What a rule's queue needs of a scenario."""

    @property
    def book(self) -> OrderBook:
        """The jobs' lots, set-ups and dates."""

    @property
    def times(self) -> WorkTimes:
        """Their times."""

    @property
    def fixed_jobs(self) -> Ints:
        """Those that go first."""


class Ticket(NamedTuple):
    """A job in a queue. ``row`` is its place in the job table, and the times are in ticks."""

    number: int
    row: int
    release: int
    due: int


class CellState(NamedTuple):
    """What a rule of your own sees of the cell. There is a pallet, and room for a part.

    Attributes
    ----------
    now
        The clock.
    ba, bb, wip
        How many parts are in each buffer, and in the whole cell.
    family
        The family that Ma is set up for; None if it is set up for none.
    mb_busy
        Whether a part is on Mb.

    Examples
    --------
    >>> def feed_mb(waiting, cell):
    ...     return min(waiting, key=lambda job: -job.pb if cell.bb == 0 else job.pb)
    >>> cellsim.run("gearbox", rule=feed_mb).validation.ok
    True
    """

    now: float
    ba: int
    bb: int
    wip: int
    family: str | None
    mb_busy: bool


class Queue(Protocol):
    """The jobs that wait under one rule, in one run."""

    def __len__(self) -> int: ...

    def add(self, ticket: Ticket) -> None:
        """Let a job join."""

    def take(self, now: int, look: Callable[[], CellState]) -> Ticket:
        """Take out the next job. ``now`` is in ticks; ``look`` gives the cell's state."""


class Rule(NamedTuple):
    """A rule that is ready to use. ``new_queue`` takes the scenario."""

    name: str
    new_queue: Callable[[Any], Queue]
    is_built_in: bool = True
    needs_due_dates: bool = False
    reads_the_clock: bool = False


class _ByPriority:
    """The least key goes first. A key takes the job and its work on both machines."""

    def __init__(self, key: Callable[[Ticket, int], int], scenario: JobsToDispatch) -> None:
        self._key = key
        self._work = (scenario.times.lot.pa + scenario.times.lot.pb).data
        self._heap: list[tuple[int, int, Ticket]] = []

    def __len__(self) -> int:
        return len(self._heap)

    def add(self, ticket: Ticket) -> None:
        heappush(self._heap, (self._key(ticket, self._work[ticket.row]), ticket.number, ticket))

    def take(self, now: int, look: Callable[[], CellState]) -> Ticket:
        return heappop(self._heap)[-1]


class _CriticalRatio:
    """The least ratio of the time left until the due date to the work goes first.

    The ratios change with the clock. But among jobs of equal work the earliest due date always
    leads, so the jobs stand in one line for each amount of work, and only the heads are compared.
    """

    def __init__(self, scenario: JobsToDispatch) -> None:
        work = scenario.times.lot.pa + scenario.times.lot.pb
        # A job without work counts as one with a single tick.
        self._work, self._line_of_row = np.unique(np.maximum(work, 1), return_inverse=True)
        self._lines: dict[int, list[tuple[int, int, Ticket]]] = defaultdict(list)
        self._due_of_head = np.full(len(self._work), np.nan)
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def add(self, ticket: Ticket) -> None:
        line = int(self._line_of_row[ticket.row])
        heappush(self._lines[line], (ticket.due, ticket.number, ticket))
        self._count += 1
        self._note_the_head(line)

    def take(self, now: int, look: Callable[[], CellState]) -> Ticket:
        ratios = (self._due_of_head - now) / self._work
        leading = np.flatnonzero(ratios == np.fmin.reduce(ratios)).tolist()
        line = min(leading, key=lambda each: self._lines[each][0][-1].number)
        ticket = heappop(self._lines[line])[-1]
        self._count -= 1
        self._note_the_head(line)
        return ticket

    def _note_the_head(self, line: int) -> None:
        due = self._lines[line][0][0] if self._lines[line] else np.nan
        self._due_of_head[line] = np.inf if due == NEVER else due


class _SameFamily:
    """A job that needs no set-up goes first. Each stands in three lines, so none is searched.

    Those are the lines of all jobs, of its family, and of its kind. After another family, either
    all jobs of a kind need a set-up or none does, so the first of each kind can stand for it.
    """

    def __init__(self, scenario: JobsToDispatch) -> None:
        self._families = scenario.book.families
        self._setups = list(scenario.book.setups.values())
        self._everyone: OrderedDict[int, Ticket] = OrderedDict()
        self._lines: dict[Hashable, OrderedDict[int, Ticket]] = defaultdict(OrderedDict)
        self._kinds: dict[int, Hashable] = {}
        self._first_of_kind: dict[Hashable, int] = {}
        self._free_after: dict[Hashable, list[Hashable]] = {}
        self._book = scenario.book
        self._last_row = scenario.book.last_on(MA.name, scenario.fixed_jobs)

    def __len__(self) -> int:
        return len(self._everyone)

    def add(self, ticket: Ticket) -> None:
        if (kind := self._kind(ticket.row)) not in self._first_of_kind:
            self._first_of_kind[kind] = ticket.row
            self._free_after.clear()
        for line in self._lines_of(ticket):
            line[ticket.number] = ticket

    def take(self, now: int, look: Callable[[], CellState]) -> Ticket:
        ticket = self._first_pick() if self._last_row == NO_JOB else self._later_pick()
        for line in self._lines_of(ticket):
            del line[ticket.number]
        self._last_row = ticket.row
        return ticket

    def _first_pick(self) -> Ticket:
        """At the start the two machines may be set up for different families."""
        tickets = list(self._everyone.values())
        rows = np.array([ticket.row for ticket in tickets])
        before = self._book.before_jobs(np.array(NO_JOB), rows)
        setups = sum((before[name] for name in self._book.setups), np.zeros_like(rows))
        return tickets[int(np.argmax(setups == 0))]

    def _later_pick(self) -> Ticket:
        names = [*self._kinds_without_a_setup(), self._families[self._last_row]]
        lines = [line for name in names if (line := self._lines[name])] or [self._everyone]
        return self._everyone[min(next(iter(line)) for line in lines)]

    def _lines_of(self, ticket: Ticket) -> Sequence[OrderedDict[int, Ticket]]:
        family = self._families[ticket.row]
        return self._everyone, self._lines[family], self._lines[self._kinds[ticket.row]]

    def _kind(self, row: int) -> Hashable:
        if row not in self._kinds:
            self._kinds[row] = tuple((each.row[row], not each.own[row]) for each in self._setups)
        return self._kinds[row]

    def _kinds_without_a_setup(self) -> list[Hashable]:
        before = self._kind(self._last_row)
        if before not in self._free_after:
            firsts = np.array(list(self._first_of_kind.values()))
            is_free = np.ones(len(firsts), dtype=np.bool_)
            for setups in self._setups:
                is_free &= setups.on_a_change(np.array(self._last_row), firsts) == 0
            self._free_after[before] = list(compress(self._first_of_kind, is_free))
        return self._free_after[before]


def _release(job: Ticket, work: int) -> int:
    return job.release


def _work(job: Ticket, work: int) -> int:
    return work


def _due_date(job: Ticket, work: int) -> int:
    return job.due


def _slack(job: Ticket, work: int) -> int:
    return job.due if job.due == NEVER else job.due - work


FIFO = Rule("fifo", partial(_ByPriority, _release))
_RULES = (
    FIFO,
    Rule("spt", partial(_ByPriority, _work)),
    Rule("edd", partial(_ByPriority, _due_date), needs_due_dates=True),
    Rule("slack", partial(_ByPriority, _slack), needs_due_dates=True),
    Rule("same-family", _SameFamily),
    Rule("critical-ratio", _CriticalRatio, needs_due_dates=True, reads_the_clock=True),
)
RULES = {each.name: each for each in _RULES}


def checked_rule_name(value: Any, label: str) -> str | None:
    """The name of a built-in rule, or None. It never names code, so a file can run none."""
    if value is None or (isinstance(value, str) and value in RULES):
        return value
    remedy = f"Pass a function of your own with {option('rule')}." if ":" in str(value) else ""
    raise InputError(
        f"{label} is {shorten(repr(value))}, which is no built-in rule."
        f"{did_you_mean(str(value), RULES)} The choices are {', '.join(RULES)}. {remedy}".rstrip()
    )
