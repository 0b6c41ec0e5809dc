"""What the jobs have beyond their two times, on the cell's clock: lots, set-ups and dates."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from cellsim.model.jobs.columns import Jobs, namer
from cellsim.model.jobs.setups import Changeover, Setups
from cellsim.model.time.calendar import Calendar
from cellsim.model.time.clock import NEVER, TICKS_PER_UNIT, Ints
from cellsim.model.time.times import MACHINE_OF_SETUP


def part_label(job: str, number: int) -> str:
    """What one part of a lot is called. Its random draws go by this name."""
    return f"{job} #{number}"


class OrderBook:
    """Arrays have an entry for each job. Times are in ticks.

    A *part* is what moves through the cell as one: a single piece, or a tray of them. Parts are
    numbered through from 0, in the order in which the scenario lists their jobs.

    Attributes
    ----------
    quantity, parts
        A job's pieces, and how many parts they make.
    tray, last_tray
        The pieces in each of its parts but the last, and in the last.
    due
        ``NEVER`` for a job without a due date.
    setups
        The ``Setups`` called setup_a and setup_b; empty if neither machine has any.
    """

    def __init__(
        self,
        jobs: Jobs,
        changeovers: Mapping[str, Changeover | None],
        calendar: Calendar | None,
        tray: int,
    ) -> None:
        columns = self._columns = jobs.columns
        self.names: tuple[str, ...] = columns["names"]
        self.quantity = self._column("quantity", 1)
        self.tray = self.last_tray = np.broadcast_to(np.int64(1), len(self.names))
        self.parts = self.quantity
        if "quantity" in columns and (tray > 1 or "tray" in columns):
            self.tray = np.minimum(self.tray_sizes(tray), self.quantity)
            self.parts = -(-self.quantity // self.tray)
            self.last_tray = self.quantity - (self.parts - 1) * self.tray
        self.weight = self._column("weight", TICKS_PER_UNIT)
        self.share = self._column("share", TICKS_PER_UNIT)
        self.release = self._moments("release", 0, calendar)
        self.due = self._moments("due", NEVER, calendar)
        self.has_lots = "quantity" in columns
        self.has_releases = "release" in columns and bool((self.release > 0).any())
        self.has_due_dates = "due" in columns
        if "release" in columns:
            self.release = np.maximum(self.release, 0)
        self.part_count = int(self.parts.sum()) if self.has_lots else len(self.names)
        self.piece_count = int(self.quantity.sum()) if self.has_lots else len(self.names)
        self.has_trays = self.piece_count > self.part_count
        self.setups: dict[str, Setups] = {}
        if any(changeovers.values()) or MACHINE_OF_SETUP.keys() & columns:
            for setup, machine in MACHINE_OF_SETUP.items():
                label = f"{machine.lower()}.changeover"
                own = self._column(setup, 0)
                self.setups[setup] = Setups(self.families, own, changeovers[machine], label)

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
        jobs = np.arange(len(self.names)).repeat(self.parts)
        return self.pieces_in(jobs, is_last=np.diff(jobs, append=-1) != 0)

    @property
    def ends_in_a_short_tray(self) -> Ints:
        """1 for each job whose last part has fewer pieces than the others, and else 0."""
        return (self.last_tray < self.tray).astype(np.int64)

    @cached_property
    def families(self) -> tuple[str, ...]:
        """Each job's family. One that has none is a family of its own, named after it."""
        given = self._columns.get("family", self.names)
        return tuple(family or name for family, name in zip(given, self.names, strict=True))

    @property
    def family_numbers(self) -> Ints | None:
        """A number for each job's family, and a last one for no job; None without set-ups."""
        return self.setups["setup_a"].family if self.setups else None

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

    def for_each_part(self, values: Ints, order: Ints) -> Ints:
        """Repeat a value for each job of a sequence, so that each of its parts has one."""
        return values.repeat(self.parts[order]) if self.has_lots else values

    def first_positions(self, order: Ints) -> Ints:
        """Where each job of a sequence begins among the parts; and last, how many those are."""
        return np.append(0, np.cumsum(self.parts[order]))

    def parts_in(self, order: Ints) -> Ints:
        """The parts of a sequence of jobs, as they pass through the cell."""
        if not self.has_lots:
            return order
        *firsts, count = self.first_positions(order).tolist()
        return np.arange(count) + self.for_each_part(self.first_part[order] - firsts, order)

    def before_jobs(self, previous: Ints, jobs: Ints) -> dict[str, Ints]:
        """The set-ups and the release of each job's first part, as far as the rules use them."""
        times = {name: each.between(previous, jobs) for name, each in self.setups.items()}
        if self.has_releases:
            times["release"] = self.release[jobs]
        return times

    def before_parts(self, order: Ints, last_job: int) -> dict[str, Ints]:
        """Any set-ups and releases at each position of a sequence that follows ``last_job``."""
        if not self.setups and not self.has_releases:
            return {}
        *firsts, count = self.first_positions(order).tolist()
        columns = {}
        for name, times in self.before_jobs(np.append(last_job, order[:-1]), order).items():
            columns[name] = np.zeros(count, dtype=np.int64)
            columns[name][firsts] = times
        return columns

    def most_waiting(self) -> int:
        """A limit to what releases and set-ups can add to the makespan."""
        longest = sum(each.longest() for each in self.setups.values())
        return longest * len(self.names) + (int(self.release.max()) if self.has_releases else 0)
