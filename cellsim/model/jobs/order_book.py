"""What the jobs have beyond their two times, on the cell's clock: lots, set-ups and dates."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cellsim.model.jobs.columns import Jobs, namer
from cellsim.model.jobs.itineraries import (
    ITINERARY,
    ITINERARY_OF_ONLY,
    Itinerary,
    has_work_on,
    travels,
)
from cellsim.model.jobs.setups import NO_JOB, Changeover, Setups
from cellsim.model.route import MACHINE_OF_SETUP, MACHINES
from cellsim.model.time.calendar import Calendar
from cellsim.model.time.clock import NEVER, TICKS_PER_UNIT, Ints


def part_label(job: str, number: int) -> str:
    """What one part of a lot is called. Its random draws go by this name."""
    return f"{job} #{number}"


class Lots(NamedTuple):
    """The runs of one job's parts that a sequence passes through the cell.

    The work that waits for Mb at the start comes first, so a job can have two lots.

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
        The same for those that wait in Bb at the start, and for the others.
    itinerary, has_one_machine_jobs
        That of a job's parts that do not wait in Bb; and whether any job skips a machine.
    queue, is_all_in_the_queue
        The jobs whose work waits for Mb at the start, in the order in which it takes them; and by
        job, whether that is all of its work.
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
        self.has_one_machine_jobs = "only" in columns
        self.itinerary = np.broadcast_to(np.int64(Itinerary.THROUGH), len(self.names))
        if self.has_one_machine_jobs:
            self.itinerary = np.array(
                [ITINERARY_OF_ONLY[each] for each in columns["only"]], np.int64
            )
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
        if "done_a" in self._columns:
            through_ma = np.array([count or 0 for count in self._columns["done_a"]], dtype=np.int64)
            ahead = np.maximum(through_ma - self.done, 0)
            self.waiting = ahead * travels(self.itinerary)
            self.done = self.done + ahead * (self.itinerary == Itinerary.MA_ONLY)
        if self._columns.keys() & {"done", "done_a"}:
            self.quantity = self.quantity - self.done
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

    def line_up(self, queue: Sequence[str], first: Sequence[str]) -> None:
        """Put the work that waits for Mb in order: as ``queue`` and ``first`` say, then as listed.

        A job for Mb alone joins that work if it is named before any job that has still to travel.
        """
        self.queue = np.flatnonzero(self.waiting)
        self.is_all_in_the_queue = self.for_ma == 0
        if not len(self.queue) or not (queue or first):
            return
        index_of = {name: index for index, name in enumerate(self.names)}
        named = [index_of[name] for name in queue if name in index_of]
        could_join = self.itinerary == Itinerary.MB_ONLY
        named = [job for job in named if self.waiting[job] or could_join[job]]
        is_mb_taken = False
        for job in (index_of[name] for name in first if name in index_of):
            if self.waiting[job] or (could_join[job] and not is_mb_taken):
                named.append(job)
            is_mb_taken |= bool(self.for_ma[job] and self.itinerary[job] == Itinerary.THROUGH)
        self.queue = np.array(list(dict.fromkeys([*named, *self.queue.tolist()])), dtype=np.int64)
        self.is_all_in_the_queue[self.queue] |= could_join[self.queue]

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
            others = order[~self.is_all_in_the_queue[order]]
            jobs = np.append(self.queue, others)
            first_of_others = self.first_part[others] + self.waiting_parts[others]
            first_parts = np.append(self.first_part[self.queue], first_of_others)
            in_the_queue = np.where(self.is_all_in_the_queue, self.parts, self.waiting_parts)
            sizes = np.append(in_the_queue[self.queue], self.parts_for_ma[others])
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

    def itineraries_of(self, lots: Lots) -> Ints:
        """The itinerary of each lot."""
        itineraries = self.itinerary[lots.jobs]
        itineraries[: len(self.queue)][self.waiting[self.queue] > 0] = Itinerary.FROM_BB
        return itineraries

    def itineraries_in(self, order: Ints) -> Ints:
        """The itinerary of the part at each position of a sequence."""
        lots = self.lots_in(order)
        return self.itineraries_of(lots).repeat(np.diff(lots.edges))

    def last_on(self, machine: str, order: Ints) -> int:
        """The last of some jobs that a machine works on; ``NO_JOB`` if it works on none."""
        lots = self.lots_in(order)
        on_it = lots.jobs[has_work_on(machine, self.itineraries_of(lots))]
        return int(np.append(NO_JOB, on_it)[-1])

    def previous_after(self, previous: Ints, jobs: Ints) -> Ints:
        """The last job of each of many runs, once each has gained one of ``jobs``.

        With jobs for one machine, each machine has its own last job, and so its own row.
        """
        if not self.has_one_machine_jobs:
            return jobs
        itineraries = self.itinerary[jobs]
        is_on_it = [has_work_on(machine.name, itineraries) for machine in MACHINES]
        return np.where(is_on_it, jobs, previous)

    def before_jobs(self, previous: Ints, jobs: Ints) -> dict[str, Ints]:
        """The set-ups and the release of each job's first part for Ma, if the rules use them.

        ``previous`` is as ``previous_after`` gives it.
        """
        on_ma, on_mb = previous if previous.ndim == 2 else (previous, previous)
        if self.waiting_count:
            on_mb = np.where(on_mb == NO_JOB, self.queue[-1], on_mb)
        by_machine = zip(self.setups.items(), (on_ma, on_mb), strict=False)
        times = {name: setups.between(last, jobs) for (name, setups), last in by_machine}
        if self.has_releases:
            times["release"] = self.release[jobs]
        return times

    def before_parts(self, order: Ints) -> dict[str, Ints]:
        """At each position of a sequence: any set-ups and releases, and any unusual itineraries."""
        has_itineraries = self.has_one_machine_jobs or self.waiting_count
        if not self.setups and not self.has_releases and not has_itineraries:
            return {}
        lots = self.lots_in(order)
        itineraries = self.itineraries_of(lots)

        def at_the_first_parts(of_lots: NDArray[np.bool_], times: Ints) -> Ints:
            column = np.zeros(lots.edges[-1], dtype=np.int64)
            column[lots.edges[:-1][of_lots]] = times
            return column

        columns = {}
        for name, setups in self.setups.items():
            is_on_it = has_work_on(MACHINE_OF_SETUP[name], itineraries)
            jobs = lots.jobs[is_on_it]
            times = setups.between(np.append(NO_JOB, jobs)[:-1], jobs)
            columns[name] = at_the_first_parts(is_on_it, times)
        if self.has_releases:
            is_outside = itineraries != Itinerary.FROM_BB
            columns["release"] = at_the_first_parts(is_outside, self.release[lots.jobs[is_outside]])
        if has_itineraries:
            columns[ITINERARY] = itineraries.repeat(np.diff(lots.edges))
        return columns

    def most_waiting(self) -> int:
        """A limit to what releases and set-ups can add to the makespan."""
        longest = sum(each.longest() for each in self.setups.values())
        lots = len(self.names) + int(np.count_nonzero(self.waiting))
        return longest * lots + (int(self.release.max()) if self.has_releases else 0)
