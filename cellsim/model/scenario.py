"""A cell, its jobs, and how to sequence them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import FrozenInstanceError
from datetime import date
from functools import cached_property, partial
from inspect import Parameter, signature
from math import gcd
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from cellsim.messages.errors import InputError, option, printable
from cellsim.model.chance.randomness import Randomness
from cellsim.model.data_frames import data_frame
from cellsim.model.doubts import Doubt
from cellsim.model.features import ORDER_BOOK, RANDOMNESS, RELEASES, TRAYS, Features
from cellsim.model.jobs.columns import COLUMNS, Jobs
from cellsim.model.jobs.names import indices_of, listed_names, order_from_names
from cellsim.model.jobs.order_book import OrderBook
from cellsim.model.jobs.setups import only_among
from cellsim.model.objectives import MAKESPAN, OBJECTIVES, Objective
from cellsim.model.settings import (
    CHANGEOVERS,
    SEQUENCING,
    SETTINGS,
    Settings,
    checked_changes,
    setting_and_part,
)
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
from cellsim.model.time.times import RESOURCES, ROUTE, STATION_OF_WORK, Times, check_total

if TYPE_CHECKING:
    import pandas as pd


# Where a scenario came from, which is no part of its value; and what is kept of each entry.
_PROVENANCE: dict[str, Callable[[Any], object]] = {
    "files": lambda file: Path(file).resolve(),
    "notes": lambda note: printable(str(note)),
    "doubts": lambda doubt: doubt,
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
    family, setup_a, setup_b
        A job's family, and its set-ups on Ma and on Mb. They are needed if it is the first job or
        the family changes. Without a family, a job is one of its own.
    release, due, weight
        When a job may begin and should be finished, as a time or a date; and how much it counts.
        None takes the default. They read back as times on the cell's clock, with inf for no due
        date.
    share
        In a flow, how often the job comes, beside the others.
    name, time_unit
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
        ``[start, end]`` windows in which work pauses.
    ma_variation, agv_variation, mb_variation
        How the times vary, such as ``{"distribution": "lognormal", "cv": 0.2}``.
    ma_failures, agv_failures, mb_failures
        The mean working time between failures and to repair: ``{"mtbf": 200, "mttr": 15}``.
    ma_changeover, mb_changeover
        Set-up times from one family to another, in place of the jobs' own:
        ``{"steel": {"alu": 25}}``.
    start, shifts, holidays
        The calendar: a date and time; a list like ``[{"days": "Mon-Fri", "from": "06:00", "to":
        "14:00"}]``; and dates. The cell's clock counts working time from the start.
    interval, demand_variation, mix
        A flow's demand: the mean time between jobs, or None if one is always waiting; how that
        varies; and whether the jobs come at ``"random"`` or are ``"cyclic"``.
    objective
        What the sequence is to make least: ``"makespan"``, ``"lead-time"``, ``"max-lateness"``,
        ``"tardiness"`` or ``"late-jobs"``.
    split
        Whether each part is sequenced as a job of its own.
    optimizer, sequence, rule
        How to sequence the jobs when a run does not say: a registered optimizer's name, a fixed
        order of job names, or a built-in dispatch rule.
    files
        The files that it was read from. Results are never saved over them.
    notes
        What was inferred or left aside when it was read. Every result repeats them.
    doubts
        Other readings of its table that would change the plan. Every result puts them first.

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
    names: tuple[str, ...]
    pa: Floats
    pb: Floats
    quantity: Ints
    tray: Ints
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
        if SEQUENCING & settings.keys():
            state.update(dict.fromkeys(SEQUENCING))
        state.update(settings)
        self._check_as_a_whole()
        if self.sequence is not None and (columns or settings.keys() & {"sequence", "split"}):
            self.order_of(self.sequence)

    def _check_as_a_whole(self) -> None:
        check_one_way_to_sequence(self.optimizer, self.sequence, self.rule)
        if self.goal.needs_due_dates and not self.book.has_due_dates:
            raise InputError(
                f"the objective {self.objective} needs due dates, but no job has one. Add a column "
                f"due, or name it with {option('columns', 'due=TITLE')}."
            )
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
        vars(copy).update(self.settings, jobs=self.jobs)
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
        tables = {name: only_among(self.get(name), families) for name in CHANGEOVERS.values()}
        return self.replace(**columns | tables | changes)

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
        """The same for all of each job's pieces together."""
        return self.piece_ticks.scaled(self.book.quantity) if self.book.has_lots else self.ticks

    @cached_property
    def part_ticks(self) -> Times:
        """The same with an entry for each part."""
        book = self.book
        if not book.has_lots:
            return self.ticks
        times = self.piece_ticks.in_order(np.arange(len(self)).repeat(book.parts))
        return times.scaled(book.part_pieces) if book.has_trays else times

    @cached_property
    def station_ticks(self) -> dict[str, int]:
        """The ``loading_time`` and the ``unloading_time``, as far as they are above 0."""
        times = {work: round(vars(self)[work] * TICKS_PER_UNIT) for work in STATION_OF_WORK}
        return {work: ticks for work, ticks in times.items() if ticks}

    @cached_property
    def resources(self) -> tuple[str, ...]:
        """Ma, the AGV, Mb, and each station that takes time, in the order of a part's route."""
        timed = map(STATION_OF_WORK.__getitem__, self.station_ticks)
        return tuple(sorted([*RESOURCES, *timed], key=ROUTE.index))

    @cached_property
    def longest_run(self) -> float:
        """Ticks that no run on nominal times outlasts, downtime apart."""
        book = self.book
        piece = self.piece_ticks
        on_machines = np.sum(book.quantity * (piece.pa + piece.pb).astype(float))
        for_a_part = piece.t_rnd + sum(self.station_ticks.values())
        return float(on_machines + float(book.part_count * for_a_part + book.most_waiting()))

    @cached_property
    def book(self) -> OrderBook:
        """The jobs' lots, set-ups and dates on cellsim's clock."""
        changeovers = {machine: vars(self)[name] for machine, name in CHANGEOVERS.items()}
        return OrderBook(self.jobs, changeovers, self.calendar, self.loading_tray)

    @cached_property
    def start_state(self) -> StartState:
        """What lies before the first job of a sequence: an empty cell at time 0."""
        return StartState()

    @cached_property
    def calendar(self) -> Calendar | None:
        """What turns dates into working time and back, if the scenario has a start."""
        if self.start is not None:
            return Calendar(self.start, self.shifts, self.holidays, self.time_unit)
        if self.shifts or self.holidays:
            raise InputError(
                "shifts and holidays need a start. Set calendar.start, or use "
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
        return bool(self.features & ORDER_BOOK) or has_dates or self.goal is not MAKESPAN

    @cached_property
    def time_step(self) -> int:
        """The ticks of which every nominal instant and every due date is a multiple."""
        book = self.book
        ticks = self.ticks
        constants = np.array([ticks.t_ab, ticks.t_ba, *self.station_ticks.values()])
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
    def as_sequenced(self) -> "Scenario":
        """The scenario whose jobs are put in order: under ``split``, one with a job a part."""
        if not self.split or self.book.part_count == len(self):
            return self
        jobs = np.arange(len(self)).repeat(self.book.parts).tolist()
        given = self.jobs.in_use() | {"family": self.book.families}
        columns: dict[str, Any] = {key: [each[job] for job in jobs] for key, each in given.items()}
        columns |= {"names": self.book.part_labels, "quantity": self.book.part_pieces}
        sequence = self.sequence and self._in_parts(self.sequence)
        return self.replace(**columns, optimizer=self.optimizer, sequence=sequence, rule=self.rule)

    def before_parts(self, order: Ints) -> dict[str, Ints]:
        """The set-ups and the release at each position of a sequence, as far as there are any."""
        return self.book.before_parts(order, self.start_state.last_job)

    def fixed_durations(self, order: Ints) -> dict[str, Ints]:
        """The same, and the time of each timed station: all that is never drawn at random."""
        count = int(self.book.parts[order].sum()) if self.station_ticks else 0
        stations = {work: np.full(count, ticks) for work, ticks in self.station_ticks.items()}
        return self.before_parts(order) | stations

    def order_of(self, sequence: Iterable[object]) -> Ints:
        """A sequence of names as indices. Under ``split``, a lot's name stands for its parts."""
        if self.split and self.book.has_lots:
            return order_from_names(self._in_parts(sequence), self.book.part_labels)
        return order_from_names(sequence, self.names)

    def _in_parts(self, sequence: Iterable[object]) -> list[str]:
        book = self.book
        lots = zip(self.names, book.first_part.tolist(), book.parts.tolist(), strict=True)
        parts_of = {name: book.part_labels[first : first + count] for name, first, count in lots}
        names = listed_names(sequence, "the sequence")
        return [part for name in names for part in parts_of.get(name, [name])]

    @cached_property
    def downtime_ticks(self) -> dict[str, Ints]:
        """For each resource, a row of start and end for each window, on cellsim's clock."""
        downtime = self.by_resource("downtime")
        return {
            resource: to_ticks(np.array(downtime.get(resource, ()), dtype=float).reshape(-1, 2))
            for resource in ROUTE
        }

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
