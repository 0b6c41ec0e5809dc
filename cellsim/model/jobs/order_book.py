"""What the jobs have beyond their two times, on the cell's clock: lots, set-ups and dates."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cellsim.model.jobs.columns import Jobs, namer
from cellsim.model.jobs.setups import NO_JOB, Changeover, Setups
from cellsim.model.route import MACHINE_OF_SETUP
from cellsim.model.time.calendar import Calendar
from cellsim.model.time.clock import NEVER, TICKS_PER_UNIT, Ints


def part_label(job: str, number: int) -> str:
    """What one part of a lot is called. Its random draws go by this name."""
    return f"{job} #{number}"


class Lots(NamedTuple):
    """The runs of one job's parts that a sequence passes through the cell.

    The parts that wait in Bb at the start come first, so a job can have two lots.

    Attributes
    ----------
    jobs, first_parts
        By lot: its job, and the number of its first part.
    edges
        The position at which each lot begins; and last, how many positions there are.
    """

    jobs: Ints
    first_parts: Ints
    edges: Ints


class OrderBook:
    """Arrays have an entry for each job. Times are in ticks.

    A *part* is what moves through the cell as one: a single piece, or a tray of them. Parts are
    numbered through from 0, in the order in which the scenario lists their jobs.

    Attributes
    ----------
    quantity, parts
        A job's pieces that are not yet done, and how many parts they make.
    waiting, waiting_parts, for_ma, parts_for_ma
        The same for those that wait in Bb at the start, and for those that are left for Ma.
    tray, last_tray
        The pieces in each of its parts for Ma but the last, and in the last.
    due
        ``NEVER`` for a job without a due date.
    setups
        The ``Setups`` called setup_a and setup_b; empty if neither machine has any.
    """

    def __init__(
        self,
        jobs: Jobs,
        changeovers: Mapping[str, Changeover | None],
        set_up_for: Mapping[str, str | None],
        calendar: Calendar | None,
        tray: int,
    ) -> None:
        columns = self._columns = jobs.columns
        self.names: tuple[str, ...] = columns["names"]
        self._count_pieces()
        self._fill_trays(tray)
        self.weight = self._column("weight", TICKS_PER_UNIT)
        self.share = self._column("share", TICKS_PER_UNIT)
        self.release = self._moments("release", 0, calendar)
        self.due = self._moments("due", NEVER, calendar)
        self.has_lots = "quantity" in columns
        self.has_releases = "release" in columns and bool((self.release > 0).any())
        self.has_due_dates = "due" in columns
        if "release" in columns:
            self.release = np.maximum(self.release, 0)
        self.setups: dict[str, Setups] = {}
        if any(changeovers.values()) or MACHINE_OF_SETUP.keys() & columns:
            for setup, machine in MACHINE_OF_SETUP.items():
                table = changeovers[machine]
                own = self._column(setup, 0)
                self.setups[setup] = Setups(self.families, own, table, set_up_for[machine])

    def _count_pieces(self) -> None:
        self.quantity = self.for_ma = self._column("quantity", 1)
        self.done = self.waiting = np.broadcast_to(np.int64(0), len(self.names))
        if "done" in self._columns:
            self.done = np.array(self._columns["done"], dtype=np.int64)
            self.quantity = self.for_ma = self.quantity - self.done
        if "done_a" in self._columns:
            through_ma = np.array([count or 0 for count in self._columns["done_a"]], dtype=np.int64)
            self.waiting = np.maximum(through_ma - self.done, 0)
            self.for_ma = self.quantity - self.waiting
        self.piece_count = int(self.quantity.sum())

    def _fill_trays(self, usual_tray: int) -> None:
        self._tray_size = np.broadcast_to(np.int64(1), len(self.names))
        self.tray = self.last_tray = self._tray_size
        self.parts = self.quantity
        self.parts_for_ma = self.for_ma
        self.waiting_parts = self.waiting
        if "quantity" in self._columns and (usual_tray > 1 or "tray" in self._columns):
            self._tray_size = self.tray_sizes(usual_tray)
            self.parts_for_ma = -(-self.for_ma // self._tray_size)
            self.waiting_parts = -(-self.waiting // self._tray_size)
            self.parts = self.waiting_parts + self.parts_for_ma
            self.tray = np.minimum(self._tray_size, self.for_ma)
            self.last_tray = self.for_ma - (self.parts_for_ma - 1) * self.tray
        self.part_count = int(self.parts.sum())
        self.waiting_count = int(self.waiting_parts.sum())
        self.has_trays = self.piece_count > self.part_count

    def _column(self, keyword: str, default: int) -> Ints:
        column: Ints = self._columns.get(keyword, np.broadcast_to(default, len(self.names)))
        return column

    def _moments(self, keyword: str, default: int, calendar: Calendar | None) -> Ints:
        if keyword not in self._columns:
            return self._column(keyword, default)
        label = namer(keyword, self._columns)
        ticks: Ints = self._columns[keyword].on_the_clock(calendar, label, keyword == "due")
        return ticks

    def tray_sizes(self, default: int) -> Ints:
        """How many pieces each job's tray holds, even if the job has fewer."""
        given = self._columns.get("tray", [None] * len(self.names))
        return np.array([size or default for size in given], dtype=np.int64)

    def pieces_in(self, jobs: Ints, is_last: Any) -> Ints:
        """The pieces in a part of each of these jobs, which may be the job's last."""
        return np.where(is_last, self.last_tray[jobs], self.tray[jobs])

    @cached_property
    def part_pieces(self) -> Ints:
        """The pieces in each part."""
        lot_pieces = np.column_stack([self.waiting, self.for_ma]).ravel()
        lot_parts = np.column_stack([self.waiting_parts, self.parts_for_ma]).ravel()
        lots = np.arange(len(lot_parts)).repeat(lot_parts)
        parts_before = np.arange(len(lots)) - (np.cumsum(lot_parts) - lot_parts)[lots]
        size = self._tray_size[lots // 2]
        return np.asarray(np.minimum(size, lot_pieces[lots] - parts_before * size))

    @cached_property
    def part_is_waiting(self) -> NDArray[np.bool_]:
        """For each part, whether it waits in Bb at the start."""
        lot_parts = np.column_stack([self.waiting_parts, self.parts_for_ma]).ravel()
        return np.tile([True, False], len(self.names)).repeat(lot_parts)

    @property
    def ends_in_a_short_tray(self) -> Ints:
        """1 for each job whose last part has fewer pieces than the others, and else 0."""
        return (self.last_tray < self.tray).astype(np.int64)

    @cached_property
    def families(self) -> tuple[str, ...]:
        """Each job's family. One that has none is a family of its own, named after it."""
        given = self._columns.get("family", self.names)
        return tuple(family or name for family, name in zip(given, self.names, strict=True))

    @cached_property
    def family_numbers(self) -> Ints | None:
        """A number for each job's family, and a last one for no job; None without set-ups."""
        return np.append(self.setups["setup_a"].family[:-1], -1) if self.setups else None

    @cached_property
    def part_labels(self) -> tuple[str, ...]:
        """A name for each part. A job's only part has the job's own."""
        if not self.has_lots:
            return self.names
        labels: list[str] = []
        for name, count in zip(self.names, self.parts.tolist(), strict=True):
            numbers = range(1, count + 1)
            labels += [part_label(name, each) for each in numbers] if count > 1 else [name]
        return tuple(labels)

    @cached_property
    def first_part(self) -> Ints:
        """The number of each job's first part."""
        return np.cumsum(self.parts) - self.parts

    def lots_in(self, order: Ints) -> Lots:
        """The lots of a sequence of jobs."""
        jobs = order
        first_parts = self.first_part[order]
        sizes = self.parts[order]
        if self.waiting_count:
            waiting = np.flatnonzero(self.waiting)
            for_ma = order[self.for_ma[order] > 0]
            jobs = np.append(waiting, for_ma)
            first_for_ma = self.first_part[for_ma] + self.waiting_parts[for_ma]
            first_parts = np.append(self.first_part[waiting], first_for_ma)
            sizes = np.append(self.waiting_parts[waiting], self.parts_for_ma[for_ma])
        return Lots(jobs, first_parts, np.append(0, np.cumsum(sizes)))

    def jobs_in(self, order: Ints) -> Ints:
        """The job at each position of a sequence."""
        lots = self.lots_in(order)
        return lots.jobs.repeat(np.diff(lots.edges))

    def parts_in(self, order: Ints) -> Ints:
        """The part at each position of a sequence."""
        if not self.has_lots and not self.waiting_count:
            return order
        _, first_parts, edges = self.lots_in(order)
        shifts: Ints = (first_parts - edges[:-1]).repeat(np.diff(edges))
        return np.arange(edges[-1]) + shifts

    def pieces_by_position(self, order: Ints) -> Ints:
        """The pieces in the part at each position of a sequence."""
        return self.part_pieces[self.parts_in(order)]

    def positions_in(self, order: Ints) -> tuple[Ints, Ints]:
        """For each job of a sequence, the first and the last position of its last lot."""
        jobs, _, edges = self.lots_in(order)
        if not self.waiting_count:
            return edges[:-1], edges[1:] - 1
        last_lot = np.zeros(len(self.names), dtype=np.int64)
        np.maximum.at(last_lot, jobs, np.arange(len(jobs)))
        return edges[last_lot[order]], edges[last_lot[order] + 1] - 1

    def last_on_ma(self, order: Ints) -> int:
        """The last of some jobs that has work for Ma; ``NO_JOB`` if none has."""
        return int(np.append(NO_JOB, order[self.for_ma[order] > 0])[-1])

    def before_jobs(self, previous: Ints, jobs: Ints) -> dict[str, Ints]:
        """The set-ups and the release of each job's first part for Ma, if the rules use them."""
        times = {name: each.between(previous, jobs) for name, each in self.setups.items()}
        if self.setups and self.waiting_count:
            on_mb = np.where(previous == NO_JOB, np.flatnonzero(self.waiting)[-1], previous)
            times["setup_b"] = self.setups["setup_b"].between(on_mb, jobs)
        if self.has_releases:
            times["release"] = self.release[jobs]
        return times

    def before_parts(self, order: Ints) -> dict[str, Ints]:
        """Any set-ups and releases at each position of a sequence."""
        if not self.setups and not self.has_releases:
            return {}
        jobs, _, edges = self.lots_in(order)
        waiting = np.count_nonzero(self.waiting)
        previous = np.append(NO_JOB, jobs[waiting:])[:-1]
        columns = {}
        for name, times in self.before_jobs(previous, jobs[waiting:]).items():
            columns[name] = np.zeros(edges[-1], dtype=np.int64)
            columns[name][edges[waiting:-1]] = times
        if self.setups:
            on_mb = self.setups["setup_b"].between(np.append(NO_JOB, jobs[:-1]), jobs)
            columns["setup_b"][edges[:-1]] = on_mb
        return columns

    def most_waiting(self) -> int:
        """A limit to what releases and set-ups can add to the makespan."""
        longest = sum(each.longest() for each in self.setups.values())
        lots = len(self.names) + int(np.count_nonzero(self.waiting))
        return longest * lots + (int(self.release.max()) if self.has_releases else 0)
