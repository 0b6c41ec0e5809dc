"""Week by week: the work that is due on each machine, against the time that the machine has."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cellsim.messages.errors import InputError, option
from cellsim.model.data_frames import data_frame
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.route import MACHINES
from cellsim.model.scenario import Scenario
from cellsim.model.stage import Stage
from cellsim.model.time.calendar import wall_seconds
from cellsim.model.time.clock import Floats, Ints
from cellsim.model.time.shifts import WEEK
from cellsim.rules.uptime import uptime_clocks

if TYPE_CHECKING:
    import pandas as pd

_SECONDS_AN_HOUR = 3600
# Further on, a week in which nothing is due or behind is left out.
_WEEKS_ALWAYS_SHOWN = 26


class WeekOfLoad(NamedTuple):
    """One machine in one week.

    Attributes
    ----------
    week
        Its Monday. None for the work that has no due date.
    due_hours, setup_hours
        The work that is due by the end of it and not before, set-ups included; and those alone. The
        first week also has what is overdue.
    available_hours
        How long the machine works: from the start on, and less its downtime.
    backlog_hours
        By how much all that is due so far exceeds all the time so far.
    """

    machine: str
    week: date | None
    due_hours: float
    setup_hours: float
    available_hours: float | None
    backlog_hours: float | None


class Load:
    """The load of each machine in each week. Iterate over it for the rows.

    The times are the nominal ones, and the set-ups are those of the plan's own sequence.
    """

    def __init__(self, solution: SolutionRecord) -> None:
        self._solution = solution
        scenario = solution.scenario
        check_has_a_load(scenario)
        assert scenario.calendar
        self._calendar = scenario.calendar
        self._this_week = int(wall_seconds([scenario.calendar.start])[0]) // WEEK
        due = scenario.due_dates(np.arange(len(scenario)))
        self._has_a_date = np.array([each is not None for each in due])
        # A due date at midnight belongs to the week that ends then.
        ends = wall_seconds(filter(None, due), day_ends=True) - 1
        self._week_due = np.maximum(ends // WEEK - self._this_week, 0)
        self._rows = [row for machine in MACHINES for row in self._weeks_of(machine)]

    def __iter__(self) -> Iterator[WeekOfLoad]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return f"<Load of {len(MACHINES)} machines in {len(self) // len(MACHINES)} rows each>"

    def columns(self) -> dict[str, list[Any]]:
        """The fields of ``WeekOfLoad`` as columns."""
        return dict(zip(WeekOfLoad._fields, map(list, zip(*self, strict=True)), strict=True))

    def to_dataframe(self) -> "pd.DataFrame":
        """Give the load as a table.

        Returns
        -------
        pandas.DataFrame
            A row for each machine and week.

        Raises
        ------
        ImportError
            If pandas is not installed.

        Examples
        --------
        >>> cellsim.run("week-on-trays", "edd").load.to_dataframe().shape[1]
        6
        """
        return data_frame(self.columns())

    def _weeks_of(self, machine: Stage) -> Iterator[WeekOfLoad]:
        label = self._solution.scenario.labels[machine.name]
        setups, work = self._hours_by_job(machine)
        dated = self._has_a_date
        due = np.bincount(self._week_due, (setups + work)[dated])
        of_setups = np.bincount(self._week_due, setups[dated])
        available = self._available_hours(machine, len(due))
        backlog = np.maximum(np.cumsum(due - available), 0)
        is_shown = (backlog > 0) | np.append(True, backlog[:-1] > 0)
        is_shown[self._week_due] = True
        is_shown[:_WEEKS_ALWAYS_SHOWN] = True
        for week in np.flatnonzero(is_shown).tolist():
            monday = date.min + timedelta(weeks=self._this_week + week)
            hours = (round(float(each[week]), 6) for each in (due, of_setups, available, backlog))
            yield WeekOfLoad(label, monday, *hours)
        if not dated.all():
            whole, own = (round(float(each[~dated].sum()), 6) for each in (setups + work, setups))
            yield WeekOfLoad(label, None, whole, own, None, None)

    def _hours_by_job(self, machine: Stage) -> tuple[Floats, Floats]:
        """Each job's set-ups on a machine, and its work there."""
        scenario, order = self._solution.scenario, self._solution.order
        book = scenario.book
        times = scenario.times.parts.in_order(book.parts_in(order)).by_operation()
        times |= book.before_parts(order)
        jobs = book.jobs_in(order)
        setup, work = (
            self._in_hours(np.bincount(jobs, times.get(each.work, 0 * jobs), len(scenario)))
            for each in machine.activities
            if each.work
        )
        return setup, work

    def _available_hours(self, machine: Stage, weeks: int) -> Floats:
        mondays = (self._this_week + np.arange(weeks + 1)) * WEEK
        edges = np.maximum(self._calendar.ticks_at(mondays), 0)
        clock = uptime_clocks(self._solution.scenario)[machine.name]
        return self._in_hours(np.diff(clock.uptime(edges)))

    def _in_hours(self, ticks: Ints | Floats) -> Floats:
        return np.asarray(ticks / self._calendar.ticks_a_second / _SECONDS_AN_HOUR)


def has_a_load(scenario: Scenario) -> bool:
    """Whether it has weeks, and work that is due in them."""
    return scenario.calendar is not None and scenario.book.has_due_dates


def check_has_a_load(scenario: Scenario) -> None:
    """Refuse a scenario without a calendar or without due dates."""
    if not has_a_load(scenario):
        lack = "no job has one" if scenario.calendar else f"there is no {option('start')}"
        raise InputError(f"the load needs a calendar and due dates, but {lack}.")
