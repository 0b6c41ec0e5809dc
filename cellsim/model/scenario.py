"""A cell, its jobs, and how to sequence them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import FrozenInstanceError, replace
from datetime import date
from functools import cached_property, partial
from inspect import Parameter, signature
from math import gcd
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from cellsim.messages.errors import InputError, option, printable, shorten, some_of
from cellsim.model import sequenced
from cellsim.model.chance.randomness import Randomness
from cellsim.model.data_frames import data_frame
from cellsim.model.doubts import Doubt
from cellsim.model.features import (
    BUSY_START,
    ORDER_BOOK,
    RANDOMNESS,
    RELEASES,
    TRAYS,
    WAITING,
    Features,
)
from cellsim.model.jobs.carried_columns import CarriedColumn
from cellsim.model.jobs.columns import COLUMNS, Jobs
from cellsim.model.jobs.names import indices_of
from cellsim.model.jobs.order_book import OrderBook
from cellsim.model.jobs.setups import Changeover, only_among
from cellsim.model.objectives import MAKESPAN, OBJECTIVES, Objective
from cellsim.model.route import MACHINES, RESOURCES, ROUTE, STATION_OF_WORK
from cellsim.model.settings import (
    CHANGEOVERS,
    SEQUENCING,
    SET_UP_FOR,
    SETTINGS,
    Settings,
    checked_changes,
    setting_and_part,
)
from cellsim.model.stage import Kind, Route, Stage
from cellsim.model.start_state import StartState
from cellsim.model.time.calendar import Calendar
from cellsim.model.time.clock import (
    NEVER,
    TICKS_PER_UNIT,
    Floats,
    Ints,
    to_ticks,
    to_unit_array,
    to_units,
)
from cellsim.model.time.stops import Stops
from cellsim.model.time.times import Times, check_total

if TYPE_CHECKING:
    import pandas as pd


# Where a scenario came from, which is no part of its value; and what is kept of each entry.
_PROVENANCE: dict[str, Callable[[Any], object]] = {
    "files": lambda file: Path(file).resolve(),
    "notes": lambda note: printable(str(note)),
    "doubts": lambda doubt: doubt,
    "machine_titles": lambda title: printable(str(title)),
    "carried_columns": lambda column: column,
    "left_out": tuple,
}


class Scenario(Settings):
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
    ma_set_up_for, mb_set_up_for
        The family that a machine is set up for at the start.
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
    optimizer, sequence, rule
        How to sequence the jobs when a run does not say: a registered optimizer's name, a fixed
        order of job names, or a built-in dispatch rule.
    files
        The files that it was read from. Results are never saved over them.
    notes
        What was inferred or left aside when it was read. Every result repeats them.
    doubts
        Other readings of its table that would change the plan. Every result puts them first.
    machine_titles, carried_columns
        What its table calls the two machines, and that table's further columns for the plan.
    left_out
        The name and the family of each job that its table lists as finished. Settings may still
        name them.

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

    jobs: Jobs
    files: tuple[Path, ...] = ()
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    machine_titles: tuple[str, ...] = ()
    carried_columns: tuple[CarriedColumn, ...] = ()
    left_out: tuple[tuple[str, str], ...] = ()
    start_state: StartState = StartState()
    names: tuple[str, ...]
    pa: Floats
    pb: Floats
    quantity: Ints
    tray: Ints
    done: Ints
    done_a: Ints
    family: tuple[str | None, ...]
    setup_a: Floats
    setup_b: Floats
    release: Floats
    due: Floats
    weight: Floats
    share: Floats

    def __init__(self, pa: Iterable[float], pb: Iterable[float], **keywords: Any) -> None:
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
        for keyword in settings.keys() & {"first", "sequence"}:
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
        if self.first:
            sequenced.check_first(self)
        self.stops  # noqa: B018  # it checks the dates and shifts
        check_total(self.longest_run)
        self.randomness.check_fits(self.part_ticks)

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"a scenario never changes. Use replace({name}=...) for a copy.")

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<Scenario {self.name!r}: {len(self)} jobs, t_ab={self.t_ab}, t_ba={self.t_ba}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scenario):
            return NotImplemented
        return self.settings == other.settings and self.jobs.equals(other.jobs)

    def __hash__(self) -> int:
        return hash((*self.settings.values(), self.names, self.ticks.pa.tobytes()))

    @property
    def t_rnd(self) -> float:
        """The AGV's round trip."""
        return to_units(self.ticks.t_rnd)

    @property
    def settings(self) -> dict[str, Any]:
        """The value of every setting, by keyword."""
        return {keyword: getattr(self, keyword) for keyword in SETTINGS}

    @cached_property
    def features(self) -> Features:
        """What the scenario uses beyond the paper's cell, such as ``"finite buffers"``."""
        changed = [each for each in SETTINGS.values() if vars(self)[each.keyword] != each.default]
        features = {each.feature for each in changed if each.feature} | self.jobs.features()
        if not self.book.has_releases:
            features.discard(RELEASES)  # all of them lie before the start
        if not self.book.has_trays:
            features.discard(TRAYS)  # no job has two pieces to put on one
        if not self.book.waiting_count:
            features.discard(WAITING)
        if self.start_state.earlier:
            features.add(BUSY_START)
        return frozenset(features)

    def get(self, name: str) -> Any:
        """Read a setting back.

        Parameters
        ----------
        name
            Its keyword or its key in a file, or a part of it such as ``"ma.variation.cv"``.

        Returns
        -------
        Any
            Its value, in a form that ``replace`` takes. A part of a setting that is off is None.

        Raises
        ------
        InputError
            If there is no such setting or part.

        Examples
        --------
        >>> cellsim.load("breakdowns").get("mb.failures.mtbf")
        80
        """
        setting, part = setting_and_part(name)
        value = getattr(self, setting.keyword)
        if not part or value is None:
            return value
        if not isinstance(value, Mapping) or part not in value:
            raise InputError(f"{name.rpartition('.')[0]} has no part {part!r}.")
        return value[part]

    def replace(self, **changes: Any) -> "Scenario":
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

    @cached_property
    def labels(self) -> dict[str, str]:
        """What to call each resource: a machine by its name, or else by its column's title."""
        titles = self.machine_titles or ("", "")
        own = {
            machine.name: shorten(
                self.get(f"{machine.key}_name").strip() or title or machine.name, 24
            )
            for machine, title in zip(MACHINES, titles, strict=True)
        }
        plain = {stage.name: stage.name for stage in ROUTE.resources}
        if len(set((plain | own).values())) < len(plain):
            own = {machine: f"{label} ({machine})" for machine, label in own.items()}
        return plain | own

    @cached_property
    def route(self) -> Route:
        """The stages of this cell, with its labels, vehicles, places and timed stations."""
        timed = {STATION_OF_WORK[work] for work in self.station_ticks}

        def fitted(stage: Stage) -> Stage:
            if stage.kind is Kind.MACHINE:
                return replace(stage, label=self.labels[stage.name])
            if stage.kind is Kind.VEHICLE:
                return replace(stage, units=self.agv_count)
            if stage.kind is Kind.BUFFER:
                return replace(stage, places=self.get(stage.key))
            return replace(stage, units=int(stage.name in timed))

        return Route(tuple(map(fitted, ROUTE)))

    def uses_only(self, features: Features) -> bool:
        """Whether something that is valid for these features is valid here."""
        return self.features <= features

    def check_uses_only(self, features: Features, subject: str) -> None:
        """Refuse to apply something to a scenario with a feature that it is not valid for."""
        if others := self.features - features:
            raise InputError(f"{subject} does not allow for {' or '.join(sorted(others))}.")

    def with_rows(self, rows: Sequence[int], **changes: Any) -> "Scenario":
        """A copy with the jobs at these indices, and then some changes."""
        columns = {key: [values[job] for job in rows] for key, values in self.jobs.in_use().items()}
        families = {self.book.families[job] for job in rows}
        families |= {changes.get(name, self.get(name)) for name in SET_UP_FOR.values()}
        tables = self.changeovers_among(families)
        left_out = set(self.names) - set(columns["names"])
        first = [name for name in self.first if name not in left_out]
        return self.replace(**columns | tables | {"first": first} | changes)

    def changeovers_among(self, families: set[str]) -> dict[str, Changeover]:
        """Each machine's table by its keyword, with only the entries between these families."""
        return {name: only_among(self.get(name), families) for name in CHANGEOVERS.values()}

    def starting_from(self, state: StartState) -> "Scenario":
        """A copy whose first job follows the parts of a start state."""
        copy = object.__new__(type(self))
        vars(copy).update(self.settings, jobs=self.jobs, start_state=state)
        return copy.replace(**{name: getattr(self, name) for name in _PROVENANCE})

    def without(self, features: Features) -> "Scenario":
        """A copy in which the settings that bring in these features are at their defaults."""
        settings = [each for each in SETTINGS.values() if each.feature in features]
        return self.replace(**{each.keyword: each.default for each in settings})

    @cached_property
    def piece_ticks(self) -> Times:
        """The processing times of one piece, and the travel times, on cellsim's clock."""
        t_ab, t_ba = to_ticks(np.array([self.t_ab, self.t_ba], dtype=float)).tolist()
        return Times(self.jobs.columns["pa"], self.jobs.columns["pb"], t_ab, t_ba)

    @cached_property
    def ticks(self) -> Times:
        """The same for each job's first part. All its others but the last take as long."""
        return self.piece_ticks.scaled(self.book.tray) if self.book.has_trays else self.piece_ticks

    @cached_property
    def last_ticks(self) -> Times:
        """The same for each job's last part."""
        return self.piece_ticks.scaled(self.book.last_tray) if self.book.has_trays else self.ticks

    @cached_property
    def lot_ticks(self) -> Times:
        """The same for all of each job's pieces that are left for Ma."""
        return self.piece_ticks.scaled(self.book.for_ma) if self.book.has_lots else self.ticks

    @cached_property
    def part_ticks(self) -> Times:
        """The same with an entry for each part."""
        book = self.book
        times = self.piece_ticks
        if book.has_lots or book.part_count < len(self):
            times = times.in_order(np.arange(len(self)).repeat(book.parts))
        if book.has_trays:
            times = times.scaled(book.part_pieces)
        return replace(times, is_waiting=book.part_is_waiting) if book.waiting_count else times

    @cached_property
    def station_ticks(self) -> dict[str, int]:
        """The ``loading_time`` and the ``unloading_time``, as far as they are above 0."""
        times = {work: round(vars(self)[work] * TICKS_PER_UNIT) for work in STATION_OF_WORK}
        return {work: ticks for work, ticks in times.items() if ticks}

    @cached_property
    def resources(self) -> tuple[str, ...]:
        """Ma, the AGV, Mb, and each station that takes time, in the order of a part's route."""
        return tuple(stage.name for stage in self.route.resources)

    @cached_property
    def longest_run(self) -> float:
        """Ticks that no run on nominal times outlasts, downtime apart."""
        book = self.book
        piece = self.piece_ticks
        on_machines = np.sum(book.quantity * (piece.pa + piece.pb).astype(float))
        for_a_part = piece.t_rnd + sum(self.station_ticks.values())
        waiting = book.most_waiting() + max(self.start_state.all_instants, default=0)
        return float(on_machines + float(book.part_count * for_a_part + waiting))

    @cached_property
    def book(self) -> OrderBook:
        """The jobs' lots, set-ups and dates on cellsim's clock."""
        changeovers = {machine: vars(self)[name] for machine, name in CHANGEOVERS.items()}
        set_up_for = {machine: vars(self)[name] for machine, name in SET_UP_FOR.items()}
        return OrderBook(self.jobs, changeovers, set_up_for, self.calendar, self.loading_tray)

    @cached_property
    def calendar(self) -> Calendar | None:
        """What turns dates into working time and back, if the scenario has a start."""
        if self.start is not None:
            return Calendar(self.start, self.shifts, self.holidays, self.overtime, self.time_unit)
        if self.shifts or self.holidays or self.overtime:
            raise InputError(
                "shifts, holidays and overtime need a start. Set calendar.start, or use "
                f"{option('start', '2026-12-21T06:00')}."
            )
        return None

    def due_dates(self, jobs: Ints) -> list[date | None]:
        """These jobs' due dates on the calendar: as they were given, or else worked out."""
        assert self.calendar is not None
        ticks = self.book.due[jobs]
        worked_out = self.calendar.dates_at(np.where(ticks == NEVER, 0, ticks), is_end=True)
        given = self.jobs.columns["due"].dates if self.book.has_due_dates else {}
        return [
            None if due == NEVER else given.get(job, moment)
            for job, due, moment in zip(jobs.tolist(), ticks.tolist(), worked_out, strict=True)
        ]

    @property
    def goal(self) -> Objective:
        """The objective that the setting names."""
        return OBJECTIVES[self.objective]

    @property
    def is_order_book(self) -> bool:
        """Whether its jobs or its objective call for results that are also given job by job."""
        has_dates = self.book.has_due_dates or self.start is not None
        has_columns = bool(self.features & {*ORDER_BOOK, WAITING})
        return has_columns or has_dates or self.goal is not MAKESPAN

    @cached_property
    def time_step(self) -> int:
        """The ticks of which every nominal instant and every due date is a multiple."""
        book = self.book
        ticks = self.ticks
        constants = np.array(
            [ticks.t_ab, ticks.t_ba, *self.station_ticks.values(), *self.start_state.all_instants]
        )
        times = [
            ticks.pa,
            ticks.pb,
            self.last_ticks.pa,
            self.last_ticks.pb,
            constants,
            book.release,
        ]
        times += [book.due[book.due != NEVER], *self.downtime_ticks.values()]
        for setups in book.setups.values():
            times += [setups.own, np.maximum(setups.entries, 0)]
        return gcd(*(int(np.gcd.reduce(each.ravel())) for each in times if each.size)) or 1

    @cached_property
    def unfinished(self) -> "Scenario":
        """The scenario without the pieces that are done."""
        return sequenced.unfinished(self)

    @cached_property
    def as_sequenced(self) -> "Scenario":
        """The scenario whose jobs are put in order: what is unfinished, and perhaps split."""
        return sequenced.split_into_parts(self.unfinished)

    @cached_property
    def fixed_jobs(self) -> Ints:
        """The jobs with which every sequence begins. Only for a scenario as it is sequenced."""
        return sequenced.fixed_jobs(self)

    def order_of(self, sequence: Iterable[object]) -> Ints:
        """A sequence of names as indices in ``as_sequenced``."""
        return sequenced.order_of(self, sequence)

    def fixed_durations(self, order: Ints) -> dict[str, Ints]:
        """By position: any set-ups, releases and times of stations. None of these is drawn."""
        durations = self.book.before_parts(order)
        for work, ticks in self.station_ticks.items():
            durations[work] = np.full(self.book.lots_in(order).edges[-1], ticks)
        if "loading_time" in durations:
            durations["loading_time"][: self.book.waiting_count] = 0
        return durations

    @cached_property
    def stops(self) -> Stops:
        """The downtime and the machines' own shifts on cellsim's clock."""
        return Stops(self)

    @property
    def downtime_ticks(self) -> dict[str, Ints]:
        """For each resource, a row of start and end for each window in which it pauses."""
        return self.stops.windows

    @cached_property
    def randomness(self) -> Randomness:
        """The variation and the failures that have any effect. It is false if none has."""
        return Randomness.of(self.by_resource("variation"), self.by_resource("failures"))

    @property
    def reserves(self) -> bool:
        """Whether a vehicle may have to wait at Ba for a place in Bb."""
        return self.dispatch == "reserved" and self.bb is not None

    def by_resource(self, kind: str) -> dict[str, Any]:
        """The downtime, the variation or the failures of Ma, the AGV and Mb."""
        return {resource: getattr(self, f"{resource.lower()}_{kind}") for resource in RESOURCES}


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
