"""The log of any SimPy model, which gives it a chart, an animation and key figures."""

import html
import os
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from math import isfinite
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

import numpy as np

from cellsim.analysis.kpis import FlowTime, Level
from cellsim.analysis.logs.activities import activities_of_a_log
from cellsim.analysis.logs.figures import (
    Waiting,
    flow_time_of,
    shares_of,
    waiting_at,
    work_in_process,
)
from cellsim.analysis.logs.naming import PartKeys, name_of
from cellsim.analysis.logs.stopped import waits_until_the_stop
from cellsim.experiments.showing import Instant, Showing, summary_of, watching_page
from cellsim.messages.errors import InputError, shorten
from cellsim.messages.wording import counted, rough_amount
from cellsim.model.data_frames import data_frame
from cellsim.model.limits import MAX_LOG_ROWS
from cellsim.model.results.activities import WORK, Activities
from cellsim.model.results.log_rows import (
    ARRIVAL,
    DEPARTURE,
    LogRow,
    PartKey,
    kind_named,
    on_its_unit,
)
from cellsim.model.stage import Stage
from cellsim.model.time.calendar import Calendar
from cellsim.model.time.clock import to_ticks
from cellsim.model.time.shifts import Shifts
from cellsim.report import palette
from cellsim.report.picture import Picture, Show
from cellsim.report.player.shell import embedded
from cellsim.report.player.watching import why_not_to_watch
from cellsim.report.video.clip import DEFAULT_FPS, DEFAULT_WIDTH

if TYPE_CHECKING:
    import pandas as pd
    import simpy
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Log:
    """What the resources of a model did. ``print(log)`` sums it up; Jupyter shows it as a player.

    Between two of its activities, a job is taken to wait for the second. A resource that does
    several things at once gets as many units. Times are the model's own.

    Parameters
    ----------
    env
        The model's SimPy environment. A log that is only filled with ``add`` needs none.
    name, time_unit
        What the pictures call the model, and its unit of time.

    Attributes
    ----------
    makespan
        The time from the log's start until the last job is finished.
    shares
        For each resource, the share of its time for each kind of activity, and for ``"idle"``.
    waits
        For each resource, its queue's ``mean`` and ``longest`` wait, ``peak`` and ``mean_length``.
    work_in_process, flow_time
        The ``peak`` and ``mean`` of the jobs under way; the ``mean`` and ``max`` of the times
        of those that are finished.
    notes
        What was inferred or left aside, if the log was read from a file.

    Examples
    --------
    >>> import simpy
    >>> env = simpy.Environment()
    >>> log, oven = cellsim.Log(env), simpy.Resource(env)
    >>> def loaf(name):
    ...     with oven.request() as turn:
    ...         yield turn
    ...         with log.activity("Oven", name):
    ...             yield env.timeout(6)
    >>> _ = [env.process(loaf(name)) for name in ("rye", "spelt")]
    >>> env.run()
    >>> log.makespan
    12
    """

    def __init__(
        self, env: "simpy.Environment | None" = None, name: str = "", time_unit: str = ""
    ) -> None:
        if env is not None and not isinstance(getattr(env, "now", None), Real):
            raise InputError(f"a log takes a SimPy environment first, not {shorten(repr(env))}.")
        self.env = env
        self.name = str(name)
        self.time_unit = str(time_unit)
        self.notes: tuple[str, ...] = ()
        self._begin: float = env.now if env else 0
        self._start: datetime | None = None  # of a log with dates, whose times are minutes from it
        self._shifts: Shifts | None = None
        self._stages: dict[str, Stage] = {}
        self._rows: list[LogRow] = []
        self._under_way: dict[object, LogRow] = {}
        # A process that logs one job only is that job's own. For any other this has None.
        self._job_of_process: WeakKeyDictionary[simpy.Process, PartKey | None] = WeakKeyDictionary()
        self._part_keys = PartKeys()
        self._worked_out: tuple[object, Activities] | None = None

    @contextmanager
    def activity(
        self, resource: object, job: object = None, kind: str = WORK, unit: int | str | None = None
    ) -> Iterator[None]:
        """Log the time that passes in a ``with`` block of a process.

        Parameters
        ----------
        resource, job
            Their names, or objects with a ``name``. Leave out the job if the resource has none.
            For a batch, give a list of jobs.
        kind
            ``"work"``, ``"set-up"``, ``"blocked"``, ``"travel"``, ``"empty"`` for a trip without a
            job, ``"wait"``, ``"down"``, ``"repair"``, ``"off shift"``, or a word of your own.
        unit
            Which of the resource's units it is: a number from 1, or a name. By default, a free one.

        Returns
        -------
        context manager
            For the ``with`` statement. An interrupt ends the activity.

        Examples
        --------
        >>> def lathe(env, log):
        ...     with log.activity("Lathe", "shaft", "set-up"):
        ...         yield env.timeout(2)
        """
        env = self._checked_env()
        rows = {object(): row for row in self._rows_of(resource, job, kind, unit, env.now, env.now)}
        self._under_way |= rows
        for row in rows.values():
            self._note_the_process_of(row.part)
        try:
            yield
        finally:
            for token in rows:
                self._keep(self._under_way.pop(token)._replace(finish=env.now))

    def _note_the_process_of(self, part: PartKey | None) -> None:
        process = getattr(self.env, "active_process", None)
        if part and process and self._job_of_process.setdefault(process, part) != part:
            self._job_of_process[process] = None

    def arrival(self, job: object) -> None:
        """Log that a job is there from now on, so that its wait for its first resource counts.

        Parameters
        ----------
        job
            Its name, or an object with a ``name``.

        Examples
        --------
        >>> import simpy
        >>> cellsim.Log(simpy.Environment()).arrival("rye")
        """
        now = self._checked_env().now
        for part in self._part_keys.of(job):
            self._keep(LogRow("", part, ARRIVAL, now, now))

    def add(
        self,
        resource: object,
        job: object,
        start: float,
        finish: float,
        kind: str = WORK,
        unit: int | str | None = None,
    ) -> None:
        """Log an activity whose times are known.

        Parameters
        ----------
        resource, job, kind, unit
            As for ``activity``.
        start, finish
            Its times.

        Raises
        ------
        InputError
            If a time is not a number, or the finish is before the start.

        Examples
        --------
        >>> log = cellsim.Log()
        >>> log.add("Saw", "A", 0, 2.5)
        >>> log.makespan
        2.5
        """
        if not all(isinstance(time, Real) and isfinite(time) for time in (start, finish)):
            raise InputError(
                f"a start and a finish are numbers, not {shorten(repr((start, finish)), 60)}."
            )
        if finish < start:
            raise InputError(
                f"{name_of(job)} on {name_of(resource)} finishes at {finish}, before its "
                f"start at {start}."
            )
        for row in self._rows_of(resource, job, kind, unit, start, finish):
            self._keep(row)

    def _checked_env(self) -> "simpy.Environment":
        if self.env is None:
            raise InputError("this log has no clock. Make it with cellsim.Log(env).")
        return self.env

    def _rows_of(
        self,
        resource: object,
        job: object,
        kind: str,
        unit: int | str | None,
        start: float,
        finish: float,
    ) -> list[LogRow]:
        if not (name := name_of(resource)):
            raise InputError(
                f'a resource needs a name, such as "Oven", and {shorten(repr(resource))} has none.'
            )
        name, number = on_its_unit(name, unit)
        kind = kind_named(kind)
        return [LogRow(name, part, kind, start, finish, number) for part in self._part_keys.of(job)]

    def _keep(self, row: LogRow) -> None:
        if row.start < 0:
            raise InputError(f"a log's times begin at 0 or later, not at {row.start}.")
        if len(self._rows) == MAX_LOG_ROWS:
            raise InputError(f"a log holds at most {MAX_LOG_ROWS:,} activities.")
        self._rows.append(row)

    def _rows_so_far(self) -> list[LogRow]:
        return self._rows + self._rows_cut_off()

    def _rows_cut_off(self) -> list[LogRow]:
        """What is under way, until now. A job waits if it has just arrived or its process lives."""
        if self.env is None:
            return []
        now = self.env.now
        under_way = [row._replace(finish=now) for row in self._under_way.values()]
        rows = self._rows + under_way
        waiting = {row.part for row in rows} - {row.part for row in rows if row.kind != ARRIVAL}
        waiting |= {part for process, part in self._job_of_process.items() if process.is_alive}
        waiting -= {row.part for row in under_way}
        return [*under_way, *waits_until_the_stop(rows, set(filter(None, waiting)), now)]

    @property
    def _activities(self) -> Activities:
        state = len(self._rows), len(self._under_way), self.env and self.env.now
        if self._worked_out is None or self._worked_out[0] != state:
            cut_off = self._rows_cut_off()
            rows = self._rows + cut_off
            if not rows:
                raise InputError("the log is empty. Run the model first, with env.run().")
            begin = min(self._begin, min(row.start for row in rows))
            unfinished = {row.part for row in cut_off if row.part}
            activities = activities_of_a_log(rows, begin, self._stages, unfinished=unfinished)
            self._worked_out = state, activities
        return self._worked_out[1]

    @property
    def makespan(self) -> float:
        length = self._activities.end - self._activities.begin
        return int(length) if float(length).is_integer() else length

    @property
    def shares(self) -> dict[str, dict[str, float]]:
        activities = self._activities
        return {
            stage.name: shares_of(activities, stage.name) for stage in activities.route.resources
        }

    @property
    def waits(self) -> dict[str, Waiting]:
        return {stage: waiting_at(self._activities, stage) for stage in self._activities.queues}

    @property
    def work_in_process(self) -> Level:
        return work_in_process(self._activities)

    @property
    def flow_time(self) -> FlowTime:
        return flow_time_of(self._activities)

    def _calendar(self) -> Calendar | None:
        return Calendar(self._start, self._shifts, (), (), self.time_unit) if self._start else None

    def _picture(self) -> Picture:
        activities = self._activities
        resources = counted(len(activities.route.resources), "resource")
        size = f"{counted(len(activities.jobs), 'job')} on {resources}"
        left = len(activities.unfinished)
        cut_off = [f"stopped with {left:,} still under way"] if left else []
        return Picture(
            activities,
            self.name or "Log",
            "; ".join([size, *cut_off, *self.notes]),
            rough_amount(self.makespan, self.makespan, self.time_unit),
            np.arange(len(activities.jobs)) % len(palette.JOB_COLOURS),
            self.time_unit,
            self._calendar(),
            noun="part" if activities.has_lots else "job",
        )

    def __repr__(self) -> str:
        return f"<Log of {len(self._rows) + len(self._under_way):,} activities>"

    def __str__(self) -> str:
        return summary_of(Show.of(self._picture())) if self._rows or self._under_way else repr(self)

    def _repr_html_(self) -> str:
        if not self._rows or why_not_to_watch(show := Show.of(self._picture())):
            return f"<pre>{html.escape(str(self))}</pre>"
        return embedded(watching_page(show))

    def gantt(self, ax: "Axes | None" = None) -> "Figure":
        """Draw the Gantt chart.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. By default a new figure is made, which needs no display.

        Returns
        -------
        matplotlib.figure.Figure
            The figure. A notebook displays it.

        Examples
        --------
        >>> log = cellsim.Log()
        >>> log.add("Saw", "A", 0, 2.5)
        >>> log.gantt().savefig("saw.png")
        """
        from cellsim.report.charts.gantt import gantt  # matplotlib loads slowly

        return gantt(self._picture(), ax)

    def animate(
        self,
        file: str | os.PathLike[str],
        *,
        seconds: float | None = None,
        fps: float = DEFAULT_FPS,
        width: int = DEFAULT_WIDTH,
        at: Instant | None = None,
    ) -> Path:
        """Write the model in motion: each resource with its queue, above a chart that grows.

        Parameters
        ----------
        file
            A gif, an mp4 (with the ``video`` extra), an html page, or a png for a still.
        seconds, fps, width
            How long it plays; a video's frames a second, and its width in pixels.
        at
            The time of a still. By default it is halfway.

        Returns
        -------
        Path
            The file.

        Examples
        --------
        >>> log = cellsim.Log()
        >>> log.add("Saw", "A", 0, 2.5)
        >>> log.animate("saw.html").name
        'saw.html'
        """
        showing = Showing.checked(
            file, (), is_animation=True, seconds=seconds, fps=fps, width=width, at=at
        )
        return showing.write(Show.of(self._picture()))

    def to_dataframe(self) -> "pd.DataFrame":
        """Give what was logged as a table, which ``cellsim draw`` can read again.

        Returns
        -------
        pandas.DataFrame
            A row an activity, by its start, with the columns job, resource, kind, start and finish.

        Raises
        ------
        ImportError
            If pandas is not installed.

        Examples
        --------
        >>> log = cellsim.Log()
        >>> log.add("Saw", "A", 0, 2.5)
        >>> log.to_dataframe().values.tolist()
        [['A', 'Saw', 'work', 0, 2.5]]
        """
        rows = sorted(
            (row for row in self._rows_so_far() if row.kind != DEPARTURE),
            key=lambda row: row.start,
        )

        calendar = self._calendar()

        def instants(times: list[float], is_end: bool) -> list[Any]:
            return calendar.dates_at(to_ticks(np.array(times)), is_end) if calendar else times

        return data_frame(
            {
                "job": [row.part[0] if row.part else None for row in rows],
                "resource": [row.resource or None for row in rows],
                "kind": [row.kind for row in rows],
                "start": instants([row.start for row in rows], is_end=False),
                "finish": instants([row.finish for row in rows], is_end=True),
            }
        )
