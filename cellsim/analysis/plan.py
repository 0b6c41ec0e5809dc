"""A run job by job: when each starts and is finished, and how late."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cellsim.analysis.timeline import Timeline
from cellsim.model.data_frames import data_frame
from cellsim.model.jobs.names import indices_of
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.settings import SET_UP_FOR
from cellsim.model.time.clock import NEVER, Ints, to_unit_list
from cellsim.rules.activities import IN_THE_CELL

if TYPE_CHECKING:
    import pandas as pd


_FURTHEST_DUE_DATE_SHOWN = 1.25  # times the makespan
_MOST_JOBS_WITH_ROOM_TO_SPARE = 12


class PlannedJob(NamedTuple):
    """One row of a plan.

    Attributes
    ----------
    start, finish
        When its first part for Ma enters the cell, and when its last one is finished.
    due, lateness
        None without a due date. A job that is early has a negative lateness.
    start_at, finish_at, due_at
        The same as dates, if there is a calendar.
    only
        ``"ma"`` or ``"mb"``, if it needs only that machine.
    """

    job: str
    quantity: int
    release: float
    start: float
    finish: float
    due: float | None
    lateness: float | None
    start_at: datetime | None = None
    finish_at: datetime | None = None
    due_at: date | None = None
    only: str | None = None


class Plan:
    """The jobs of a run, in sequence. Iterate over it, or index it by a job's name.

    Attributes
    ----------
    start, finish, release, due, lateness
        For each job, in ticks.
    """

    def __init__(self, solution: SolutionRecord, timeline: Timeline) -> None:
        self._solution = solution
        self.names = solution.sequence
        book = solution.scenario.book
        self._firsts, self._lasts = book.positions_in(solution.order)
        entries, exits = (timeline.at[instant] for instant in IN_THE_CELL)
        self.start = entries[self._firsts]
        self.finish = exits[self._lasts]
        if (np.diff(exits) < 0).any():  # parts overtake by hand, or in a cell of the user's own
            self.finish = np.zeros(len(solution.scenario), dtype=np.int64)
            np.maximum.at(self.finish, book.jobs_in(solution.order), exits)
            self.finish = self.finish[solution.order]
        self.release = book.release[solution.order]
        self.due = book.due[solution.order]
        self.lateness = self.finish - self.due

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<Plan of {len(self)} jobs, {len(self.latest_first)} late>"

    def __iter__(self) -> Iterator[PlannedJob]:
        columns = {
            name: each for name, each in self.columns().items() if name in PlannedJob._fields
        }
        rows = zip(*columns.values(), strict=True)
        return (PlannedJob(**dict(zip(columns, row, strict=True))) for row in rows)

    def __getitem__(self, job: str) -> PlannedJob:
        return self._rows[self.place_of(job)]

    @cached_property
    def _rows(self) -> list[PlannedJob]:
        return list(self)

    @cached_property
    def latest_first(self) -> Ints:
        """The places in the sequence of the jobs that are late."""
        late = np.flatnonzero(self.lateness > 0)
        return late[np.argsort(-self.lateness[late], kind="stable")]

    @property
    def late(self) -> list[PlannedJob]:
        """The jobs that are late, the latest first."""
        return [self._rows[place] for place in self.latest_first.tolist()]

    @cached_property
    def due_at(self) -> list[date | None]:
        """Each job's due date. It needs a calendar."""
        return self._solution.scenario.due_dates(self._solution.order)

    def horizon(self) -> int:
        """Where a chart ends: at the makespan, or at a due date that is not much later."""
        makespan = int(self.finish.max())
        if len(self) > _MOST_JOBS_WITH_ROOM_TO_SPARE:
            return makespan
        return int(self.due[self.due <= _FURTHEST_DUE_DATE_SHOWN * makespan].max(initial=makespan))

    def place_of(self, job: str) -> int:
        """Where a job stands in the sequence."""
        return indices_of([job], self.names, "the question")[0]

    def positions_of(self, place: int) -> range:
        """The positions of a job's parts, but for any that wait in Bb ahead of its others."""
        return range(self._firsts[place], self._lasts[place] + 1)

    def columns(self, places: slice = slice(None)) -> dict[str, list[Any]]:
        """The fields of ``PlannedJob`` as columns; those with dates only if there is a calendar.

        Where the starts do not tell the order in which the machines take the jobs, it is added.
        """
        scenario = self._solution.scenario
        jobs = self._solution.order[places]
        has_due_date = self.due[places] != NEVER
        columns: dict[str, list[Any]] = {
            "job": list(self.names[places]),
            "quantity": scenario.book.quantity[jobs].tolist(),
        }
        for name in ("release", "start", "finish"):
            columns[name] = to_unit_list(getattr(self, name)[places])
        for name in ("due", "lateness"):
            times = np.full(len(jobs), None)
            times[has_due_date] = to_unit_list(getattr(self, name)[places][has_due_date])
            columns[name] = times.tolist()
        if calendar := scenario.calendar:
            columns["start_at"] = calendar.dates_at(self.start[places])
            columns["finish_at"] = calendar.dates_at(self.finish[places], is_end=True)
            columns["due_at"] = scenario.due_dates(jobs)
        book = scenario.book
        if book.has_one_machine_jobs:
            only = scenario.only
            columns["only"] = [only[job] for job in jobs.tolist()]
            columns["place_in_sequence"] = list(range(1, len(self) + 1)[places])
        if self._has_a_queue_of_its_own():
            place_of = {job: place for place, job in enumerate(book.queue.tolist(), 1)}
            columns["place_at_mb"] = list(map(place_of.get, jobs.tolist()))
        return columns

    def state_columns(self) -> dict[str, list[Any]]:
        """The state that a running cell was given, so that a later plan can be reminded of it."""
        scenario = self._solution.scenario
        columns: dict[str, list[Any]] = {}
        if scenario.first:
            place_of = {name: place for place, name in enumerate(scenario.first, 1)}
            columns["fixed_first"] = list(map(place_of.get, self.names))
        for keyword in SET_UP_FOR.values():
            if family := scenario.get(keyword):
                columns[keyword] = [family] * len(self)
        return columns

    def _has_a_queue_of_its_own(self) -> bool:
        """Whether the sequence may not tell in which order Mb takes the work that waits for it."""
        book, order = self._solution.scenario.book, self._solution.order
        if len(book.queue) < 2:
            return False
        in_sequence = order[np.isin(order, book.queue)]
        return book.has_one_machine_jobs or not np.array_equal(in_sequence, book.queue)

    def to_dataframe(self) -> "pd.DataFrame":
        """Give the plan as a table.

        Returns
        -------
        pandas.DataFrame
            A row a job, in sequence.

        Raises
        ------
        ImportError
            If pandas is not installed.

        Examples
        --------
        >>> cellsim.run("gearbox").jobs.to_dataframe()["finish"].max().item()
        64.5
        """
        return data_frame(self.columns())
