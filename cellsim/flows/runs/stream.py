"""The endless stream of jobs that a flow runs: each a copy of a row of the job table.

Draws go by a job's or a part's number in the order of arrival. So every rule and every variant of
the cell meets the same stream.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cellsim.model.route import RESOURCE_OF
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT, Ints
from cellsim.stochastic.distributions import factors
from cellsim.stochastic.draws import Draws, uniforms_for


class Parts(NamedTuple):
    """Some parts of the stream. Arrays have a row a part and a column a run.

    Attributes
    ----------
    job, row, arrival, is_last
        The number of the part's job, its row in the table and its arrival; and if the part ends it.
    pieces
        How many it has.
    work, durations
        Each operation's time without its repairs, and with them.
    """

    job: Ints
    row: Ints
    arrival: Ints
    is_last: NDArray[np.bool_]
    pieces: Ints
    work: dict[str, Ints]
    durations: dict[str, Ints]


def is_random_stream(cell: Scenario) -> bool:
    """Whether one run of a cell's flow can differ from another."""
    has_a_choice = cell.mix == "random" and np.count_nonzero(cell.book.share) > 1
    return bool(cell.randomness or has_a_choice or has_random_arrivals(cell))


def has_random_arrivals(cell: Scenario) -> bool:
    """Whether the times between jobs vary."""
    return bool(cell.interval and cell.demand_variation and cell.demand_variation.cv)


class Stream:
    """The streams of several runs, part by part in the order of arrival."""

    def __init__(self, cell: Scenario, seed: int, runs: range) -> None:
        self._cell = cell
        self._seed = seed
        self._runs = np.array(runs, dtype=np.int64)
        shares = np.cumsum(cell.book.share, dtype=float)
        self._thresholds = shares[:-1] / shares[-1]
        self._parts = 0
        # In each run: the job that comes next, its arrival, and how many of its parts are out.
        self._job, self._arrival, self._parts_out = np.zeros((3, len(runs)), dtype=np.int64)

    def rows(self, jobs: Ints) -> Ints:
        """Which row of the table each of these jobs is, in each run."""
        if self._cell.mix == "cyclic" or len(self._cell) == 1:
            return np.broadcast_to(jobs % len(self._cell), (len(jobs), len(self._runs)))
        draws = uniforms_for(jobs, self._seed, "mix", self._runs)
        return np.asarray(self._thresholds.searchsorted(draws), dtype=np.int64)

    def draws(self, first: int, rows: Ints, pieces: Ints) -> Draws:
        """The draws of the parts from this number on, which are of these rows."""
        numbers = np.arange(first, first + len(rows), dtype=np.uint64)
        cell = self._cell
        times = cell.times.piece.in_order(rows)
        return Draws(
            times.scaled(pieces) if cell.book.has_trays else times,
            numbers,
            cell.randomness,
            self._seed,
        )

    def next_parts(self, count: int) -> Parts:
        """So many more parts of each run."""
        book = self._cell.book
        jobs = np.arange(count)[:, None] + (self._job if book.has_lots else self._parts)
        rows = self.rows(jobs)
        arrivals = np.cumsum(np.vstack([self._arrival, self._intervals(jobs)]), axis=0)
        if book.has_lots:
            is_last = self._last_parts(book.parts[rows])
            ended = np.cumsum(is_last, axis=0, dtype=np.int64)
            of_each_part: Ints = ended - is_last
            self._job = self._job + ended[-1]
            self._arrival = np.take_along_axis(arrivals, ended[-1:], axis=0)[0]
            jobs, rows, arrivals = (
                np.take_along_axis(each, of_each_part, axis=0) for each in (jobs, rows, arrivals)
            )
        else:
            is_last = np.broadcast_to(True, rows.shape)
            self._arrival = arrivals[-1]
        pieces = np.broadcast_to(np.int64(1), rows.shape)
        if book.has_trays:
            pieces = book.pieces_in(rows, is_last)
        draws = self.draws(self._parts, rows, pieces)
        self._parts += count
        work = {}
        durations = {}
        for name in RESOURCE_OF:
            work[name], durations[name] = draws.durations(name, slice(None), self._runs)
        jobs = np.broadcast_to(jobs, rows.shape)
        return Parts(jobs, rows, arrivals[:count], is_last, pieces, work, durations)

    def _intervals(self, jobs: Ints) -> Ints:
        """The time from each job's arrival to the next one's."""
        cell = self._cell
        mean = round((cell.interval or 0) * TICKS_PER_UNIT)
        if cell.demand_variation is None or not has_random_arrivals(cell):
            return np.full((len(jobs), len(self._runs)), mean)
        draws = uniforms_for(jobs, self._seed, "interval", self._runs)
        intervals: Ints = np.rint(factors(cell.demand_variation, draws) * mean).astype(np.int64)
        return intervals

    def _last_parts(self, quantities: Ints) -> NDArray[np.bool_]:
        """Which of as many parts as there are quantities ends its job."""
        count, runs = quantities.shape
        ends = np.cumsum(np.vstack([-self._parts_out, quantities]), axis=0)
        is_last = np.zeros((count + 1, runs), dtype=np.bool_)
        np.put_along_axis(is_last, np.minimum(ends[1:] - 1, count), True, axis=0)
        self._parts_out = count - ends[is_last[:count].sum(axis=0), np.arange(runs)]
        return is_last[:count]
