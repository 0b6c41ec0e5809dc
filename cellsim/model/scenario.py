"""A cell, its jobs, and how to sequence them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import FrozenInstanceError
from functools import cached_property, partial
from inspect import Parameter, signature
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, Unpack

import numpy as np

from cellsim.messages.errors import InputError, option, printable, some_of
from cellsim.model import sequenced
from cellsim.model.data_frames import data_frame
from cellsim.model.features import (
    RANDOMNESS,
)
from cellsim.model.jobs.columns import COLUMNS, Jobs
from cellsim.model.jobs.left_out import LeftOut
from cellsim.model.jobs.names import indices_of
from cellsim.model.scenario_base import ScenarioBase
from cellsim.model.scenario_keywords import ScenarioKeywords
from cellsim.model.settings import (
    LISTS_OF_JOBS,
    SEQUENCING,
    SETTINGS,
    checked_changes,
)
from cellsim.model.start_state import StartState
from cellsim.model.time.clock import (
    NEVER,
    Ints,
    to_unit_array,
)
from cellsim.model.time.times import check_total

if TYPE_CHECKING:
    import pandas as pd


# Where a scenario came from, which is no part of its value; and what is kept of each entry.
_PROVENANCE: dict[str, Callable[[Any], object]] = {
    "files": lambda file: Path(file).resolve(),
    "notes": lambda note: printable(str(note)),
    "routine_notes": lambda note: printable(str(note)),
    "doubts": lambda doubt: doubt,
    "machine_titles": lambda title: printable(str(title)),
    "carried_columns": lambda column: column,
    "left_out": lambda job: LeftOut(*job),
    "urgent": str,
}
_PUBLIC = (
    "files",
    "notes",
    "doubts",
    "features",
    "settings",
    "t_rnd",
    "get",
    "replace",
    "with_jobs",
    "nominal",
    "to_dataframe",
)


class Scenario(ScenarioBase):
    """A cell and its jobs. It checks its own data and never changes.

    Every parameter can be read back as an attribute. A setting can also be named by its key in a
    scenario file, as in ``**{"agv.count": 2}``. Scenarios with the same jobs and settings are
    equal, whatever files they came from.

    Parameters
    ----------
    pa, pb
        Each job's processing time on Ma and on Mb, for one piece.
    names
        The jobs' names; J1, J2, ... if left out.
    only
        ``"ma"`` or ``"mb"`` for a job that needs just that machine, and is carried there by hand.
        Its time and its set-up on the other one are 0 or None.
    quantity
        Each job's number of pieces, which pass through the cell one after another.
    tray, loading_tray
        How many of a job's pieces travel together as one part, and the same for the jobs that name
        none. The default is 1.
    done, done_a
        In a cell that is running, a job's pieces that are finished, and those that are through Ma.
        The latter include the former, and the others among them wait in Bb at the start.
    family, setup_a, setup_b
        A job's family, and its set-ups on Ma and on Mb. They are needed if it is the first job or
        the family changes. Without a family, a job is one of its own.
    release, due, weight
        When a job may begin and should be finished, as a time or a date; and how much it counts.
        None takes the default. They read back as times on the cell's clock, with inf for no due
        date.
    share
        In a flow, how often the job comes, beside the others.
    name, time_unit, ma_name, mb_name
        Labels for summaries and charts.
    pallets
        At most so many parts are in the cell at once. None or ``"inf"`` is unlimited.
    loading_time, unloading_time
        How long each station takes for a part.
    t_ab, t_ba
        The AGV's loaded trip and its empty return.
    agv_count, dispatch
        The number of vehicles, and whether one leaves at once (``"eager"``) or only when its job
        has a place at the far end (``"reserved"``).
    ba, bb
        The places in each buffer. None or ``"inf"`` is unlimited.
    ma_downtime, agv_downtime, mb_downtime
        ``[start, end]`` windows in which work pauses, as times or as dates.
    ma_variation, agv_variation, mb_variation
        How the times vary, such as ``{"distribution": "lognormal", "cv": 0.2}``.
    ma_failures, agv_failures, mb_failures
        The mean working time between failures and to repair: ``{"mtbf": 200, "mttr": 15}``.
    ma_changeover, mb_changeover
        Set-up times from one family to another, in place of the jobs' own:
        ``{"steel": {"alu": 25}}``.
    ma_forbidden, mb_forbidden
        For a family, those that may not follow it: ``{"iron": ["alu"]}``. A search avoids such a
        change, and any result that has one says so.
    ma_set_up_for, mb_set_up_for
        The family that a machine is set up for at the start.
    mb_queue
        The names of jobs that wait for Mb at the start, in the order in which it takes them. Those
        that it leaves out follow in the order of ``first``, and then as they are listed.
    start, shifts, holidays
        The calendar: a date and time; a list like ``[{"days": "Mon-Fri", "from": "06:00", "to":
        "14:00"}]`` or a text like ``"Mon-Fri 06:00-09:00, 09:15-14:00"``; and dates or
        ``[first, last]`` ranges. A holiday with a time of day begins then. The cell's clock counts
        working time from the start.
    ma_shifts, mb_shifts
        A machine's own shifts, within the cell's. It pauses outside them.
    overtime
        ``[start, end]`` pairs of dates between which the whole cell works too.
    interval, demand_variation, mix
        A flow's demand: the mean time between jobs, or None if one is always waiting; how that
        varies; and whether the jobs come at ``"random"`` or are ``"cyclic"``.
    objective
        What the sequence is to make least: ``"makespan"``, ``"lead-time"``, ``"max-lateness"``,
        ``"tardiness"`` or ``"late-jobs"``.
    split
        Whether each part is sequenced as a job of its own.
    first
        The names of jobs that go first, in this order. Only the others are sequenced.
    keep_promises
        Whether a search that goes on from an earlier plan must keep that plan's jobs on time.
    optimizer, sequence, rule
        How to sequence the jobs when a run does not say: a registered optimizer's name, a fixed
        order of job names, or a built-in dispatch rule.
    print_columns, print_days
        For a plan's workbook: the titles of the job table's columns to print; and the days of the
        dispatch lists to print, as a number of working days, a date, or a first and a last date.
    files
        The files that it was read from. Results are never saved over them.
    notes
        What was inferred or left aside when it was read. Every result repeats them.
    routine_notes
        Those of the notes that follow from a saved mapping. Summaries leave them out.
    doubts
        Other readings of its table that would change the plan. Every result puts them first.
    machine_titles, carried_columns
        What its table calls the two machines, and that table's further columns for the plan.
    left_out
        The name, the family and the reason of each job that its table lists as finished or
        cancelled. Settings may still name them.
    urgent
        The names of the jobs that have its table's most urgent priority.

    Raises
    ------
    InputError
        If a keyword is unknown, a value is not valid, or a size is past its limit.

    Examples
    --------
    >>> cell = cellsim.Scenario(pa=[3, 1], pb=[6, 2], t_ab=3, t_ba=3, agv_count=2)
    >>> cell.names, cell.agv_count
    (('J1', 'J2'), 2)
    """

    def __init__(
        self,
        pa: Iterable[float | None],
        pb: Iterable[float | None],
        **keywords: Unpack[ScenarioKeywords],
    ) -> None:
        vars(self).update({keyword: setting.default for keyword, setting in SETTINGS.items()})
        self._change({"pa": pa, "pb": pb, **keywords})

    def _change(self, changes: Mapping[str, Any]) -> None:
        """Check the changes and take them on. Only for a scenario that nobody has seen yet."""
        state = vars(self)
        columns = {name: value for name, value in changes.items() if name in COLUMNS}
        if columns:
            kept = self.jobs.in_use() if "jobs" in state else {}
            state["jobs"] = Jobs.checked(kept | columns)
        for name in _PROVENANCE.keys() & changes.keys():
            state[name] = tuple(map(_PROVENANCE[name], changes[name]))
        others = {name: changes[name] for name in changes if name not in (*columns, *_PROVENANCE)}
        settings = checked_changes(others, before=self)
        for keyword in settings.keys() & {*LISTS_OF_JOBS, "sequence"}:
            if listed := settings[keyword]:
                settings[keyword] = sequenced.without_those_left_out(self, listed)
                if finished := sorted(set(listed) - set(settings[keyword])):
                    note = f"{keyword} names jobs that are left out ({some_of(finished)})"
                    state["notes"] = (*self.notes, note)
        if SEQUENCING & settings.keys():
            state.update(dict.fromkeys(SEQUENCING))
        state.update(settings)
        self._check_as_a_whole()
        if self.sequence is not None and (
            columns or settings.keys() & {"sequence", "split", "first"}
        ):
            self.order_of(self.sequence)

    def _check_as_a_whole(self) -> None:
        check_one_way_to_sequence(self.optimizer, self.sequence, self.rule)
        if self.goal.needs_due_dates and not self.book.has_due_dates:
            raise InputError(
                f"the objective {self.objective} needs due dates, but no job has one. Add a column "
                f"due, or name it with {option('columns', 'due=TITLE')}."
            )
        sequenced.check_changeovers(self)
        sequenced.check_lists_of_jobs(self)
        self.stops  # noqa: B018  # it checks the dates and shifts
        check_total(self.longest_run)
        self.randomness.check_fits(self.times.parts)

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"a scenario never changes. Use replace({name}=...) for a copy.")

    def __dir__(self) -> list[str]:
        """Completion offers what the manual has, and not what is for cellsim's own use."""
        return [*SETTINGS, *COLUMNS, *_PUBLIC]

    def __repr__(self) -> str:
        return f"<Scenario {self.name!r}: {len(self)} jobs, t_ab={self.t_ab}, t_ba={self.t_ba}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scenario):
            return NotImplemented
        return self.settings == other.settings and self.jobs.equals(other.jobs)

    def __hash__(self) -> int:
        return hash((*self.settings.values(), self.names, self.ticks.pa.tobytes()))

    def replace(self, **changes: Any) -> Self:
        """Make a copy with some things changed.

        Parameters
        ----------
        **changes
            Any of the constructor's parameters, or anything that ``get`` can read. A new optimizer,
            sequence or rule takes the place of all three.

        Returns
        -------
        Scenario
            The copy.

        Raises
        ------
        InputError
            If a name is unknown or a value is not valid.

        Examples
        --------
        >>> cell = cellsim.load("gearbox")
        >>> cell.replace(agv_count=2) == cell.replace(**{"agv.count": 2})
        True
        """
        # The jobs are shared unless they change: they are checked, and there may be a million.
        copy = object.__new__(type(self))
        vars(copy).update(self.settings, jobs=self.jobs, start_state=self.start_state)
        vars(copy).update({name: getattr(self, name) for name in _PROVENANCE})
        copy._change(changes)
        return copy

    def with_jobs(self, names: Iterable[str | int]) -> "Scenario":
        """Make a copy with only some of the jobs, and no fixed sequence.

        Parameters
        ----------
        names
            The jobs to keep, in the order in which the copy is to list them.

        Returns
        -------
        Scenario
            The copy.

        Raises
        ------
        InputError
            If a name is unknown or repeated.

        Examples
        --------
        >>> cellsim.load("gearbox").with_jobs(["H3", "H1"]).names
        ('H3', 'H1')
        """
        kept = indices_of(names, self.names, "the list")
        return self.with_rows(kept, optimizer=self.optimizer, rule=self.rule)

    def nominal(self) -> "Scenario":
        """Make a copy without variation and failures.

        Returns
        -------
        Scenario
            The copy, in which every time is as planned.

        Examples
        --------
        >>> cellsim.load("breakdowns").nominal().mb_failures is None
        True
        """
        return self.without(RANDOMNESS)

    def to_dataframe(self) -> "pd.DataFrame":
        """Give the jobs as a table.

        Returns
        -------
        pandas.DataFrame
            A row a job, with the columns job, pa, pb and any others that are in use.

        Raises
        ------
        ImportError
            If pandas is not installed.

        Examples
        --------
        >>> cellsim.load("gearbox").to_dataframe().shape
        (8, 3)
        """
        columns = self.jobs.in_use()
        return data_frame({"job": list(columns.pop("names")), **columns})

    # The rest is for cellsim's own use.

    def starting_from(self, state: StartState) -> "Scenario":
        """A copy whose first job follows the parts of a start state."""
        copy = object.__new__(type(self))
        vars(copy).update(self.settings, jobs=self.jobs, start_state=state)
        return copy.replace(**{name: getattr(self, name) for name in _PROVENANCE})

    def with_deadlines(self, deadlines: Ints) -> "Scenario":
        """A copy that searches finish by these ticks. No copy that is made of it has them."""
        copy = self.replace()
        vars(copy).pop("features", None)
        vars(copy)["deadlines"] = deadlines
        return copy

    @cached_property
    def unfinished(self) -> Self:
        """The scenario without the pieces that are done."""
        return sequenced.unfinished(self)

    @cached_property
    def as_sequenced(self) -> Self:
        """The scenario whose jobs are put in order: what is unfinished, and perhaps split."""
        return sequenced.split_into_parts(self.unfinished)

    @cached_property
    def fixed_jobs(self) -> Ints:
        """The jobs with which every sequence begins. Only for a scenario as it is sequenced."""
        return sequenced.fixed_jobs(self)

    def order_of(self, sequence: Iterable[object]) -> Ints:
        """A sequence of names as indices in ``as_sequenced``."""
        return sequenced.order_of(self, sequence)


def check_one_way_to_sequence(optimizer: object, sequence: object, rule: object) -> None:
    """Refuse two ways to sequence together: one of them would be ignored."""
    ways = {"an optimizer": optimizer, "a sequence": sequence, "a rule": rule}
    given = [way for way, value in ways.items() if value is not None]
    if len(given) > 1:
        raise InputError(f"both {given[0]} and {given[1]} are given. Keep one of them.")


def column_of(keyword: str, scenario: Scenario) -> Any:
    """A column as users read it back: with dates as times, and with the cell's tray filled in."""
    if keyword in ("release", "due"):
        ticks = getattr(scenario.book, keyword)
        return np.where(ticks == NEVER, np.inf, to_unit_array(ticks))
    if keyword in ("done", "done_a"):
        return scenario.book.done + scenario.book.waiting * (keyword == "done_a")
    if keyword == "tray":
        return scenario.book.tray_sizes(scenario.loading_tray)
    return scenario.jobs.read(keyword)


def _publish_the_declarations() -> None:
    """Make each column an attribute, and let ``help`` and notebooks list every keyword."""
    for keyword in COLUMNS:
        setattr(Scenario, keyword, property(partial(column_of, keyword)))
    defaults = {keyword: None for keyword, column in COLUMNS.items() if column.default}
    defaults |= {keyword: setting.default for keyword, setting in SETTINGS.items()}
    keywords = [
        Parameter(keyword, Parameter.KEYWORD_ONLY, default=default)
        for keyword, default in (defaults | dict.fromkeys(_PROVENANCE, ())).items()
    ]
    declared = signature(Scenario.__init__)
    *positional, _ = declared.parameters.values()
    vars(Scenario.__init__)["__signature__"] = declared.replace(parameters=positional + keywords)


_publish_the_declarations()
