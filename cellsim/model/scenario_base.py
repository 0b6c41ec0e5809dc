"""What follows from a scenario's settings and jobs, for cellsim's own use."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from math import gcd
from pathlib import Path
from typing import Any, Self

import numpy as np

from cellsim.messages.errors import InputError, option, shorten, some_of
from cellsim.model.chance.randomness import Randomness
from cellsim.model.doubts import Doubt
from cellsim.model.features import (
    BUSY_START,
    DEADLINES,
    ONE_MACHINE_JOBS,
    ORDER_BOOK,
    RELEASES,
    TRAYS,
    WAITING,
    Features,
)
from cellsim.model.jobs.carried_columns import CarriedColumn
from cellsim.model.jobs.columns import Jobs
from cellsim.model.jobs.itineraries import FREE, ITINERARY, Itinerary, travels
from cellsim.model.jobs.left_out import LeftOut
from cellsim.model.jobs.order_book import OrderBook
from cellsim.model.jobs.setups import only_among
from cellsim.model.jobs.work_times import WorkTimes
from cellsim.model.objectives import MAKESPAN, OBJECTIVES, Objective
from cellsim.model.route import MACHINES, RESOURCES, ROUTE, STATION_OF_WORK
from cellsim.model.settings import (
    CHANGEOVERS,
    FORBIDDEN,
    LISTS_OF_JOBS,
    SET_UP_FOR,
    SETTINGS,
    TABLES_OF_FAMILIES,
    Settings,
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
    to_units,
)
from cellsim.model.time.stops import Stops
from cellsim.model.time.times import Times


class ScenarioBase(Settings):
    """``Scenario`` adds the checks, the public methods, and which jobs there are to sequence."""

    jobs: Jobs
    files: tuple[Path, ...] = ()
    notes: tuple[str, ...] = ()
    routine_notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    machine_titles: tuple[str, ...] = ()
    carried_columns: tuple[CarriedColumn, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    urgent: tuple[str, ...] = ()
    start_state: StartState = StartState()
    deadlines: Ints | None = None  # by job, in ticks; NEVER for one that has none
    names: tuple[str, ...]
    pa: Floats
    pb: Floats
    only: tuple[str | None, ...]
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

    @abstractmethod
    def replace(self, **changes: Any) -> Self:
        """A copy with some things changed."""

    @property
    @abstractmethod
    def unfinished(self) -> Self:
        """The scenario without the pieces that are done."""

    @property
    @abstractmethod
    def as_sequenced(self) -> Self:
        """The scenario whose jobs are put in order."""

    @property
    @abstractmethod
    def fixed_jobs(self) -> Ints:
        """The jobs with which every sequence begins."""

    @cached_property
    def times(self) -> WorkTimes:
        """The processing and travel times on cellsim's clock: of a piece, a part or a lot."""
        t_ab, t_ba = to_ticks(np.array([self.t_ab, self.t_ba], dtype=float)).tolist()
        return WorkTimes(
            Times(self.jobs.columns["pa"], self.jobs.columns["pb"], t_ab, t_ba), self.book
        )

    @property
    def ticks(self) -> Times:
        """The times of each job's first part, which are the job's own unless there are trays."""
        return self.times.first_part

    def __len__(self) -> int:
        return len(self.names)

    @property
    def notes_in_brief(self) -> list[str]:
        """The notes for a summary, with one short note in place of the routine ones."""
        if not self.routine_notes:
            return list(self.notes)
        brief = "by the saved mapping"
        if left_out := sum(bool(job.reason) for job in self.left_out):
            brief += f", with {left_out:,} left out"
        return [brief, *(note for note in self.notes if note not in self.routine_notes)]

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
        if self.deadlines is not None:
            features.add(DEADLINES)
        if self.start_state.earlier:
            features.add(BUSY_START)
        if self.start_state.earlier.keys() & FREE.values():
            features.add(ONE_MACHINE_JOBS)  # among those that went before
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
            if ONE_MACHINE_JOBS in others:
                self.check_has_no_one_machine_jobs(subject)
            raise InputError(f"{subject} does not allow for {' or '.join(sorted(others))}.")

    def check_has_no_one_machine_jobs(self, subject: str) -> None:
        """Refuse to apply something that needs every job to pass through the whole cell."""
        if self.book.has_one_machine_jobs:
            jobs = some_of([name for name, only in zip(self.names, self.only, strict=True) if only])
            raise InputError(
                f"{subject} does not allow for {ONE_MACHINE_JOBS}, such as {jobs}. To let them "
                "pass through the cell, give them a time of 0 on the other machine, and no only."
            )

    def with_rows(self, rows: Sequence[int], **changes: Any) -> Self:
        """A copy with the jobs at these indices, and then some changes."""
        columns = {key: [values[job] for job in rows] for key, values in self.jobs.in_use().items()}
        families = {self.book.families[job] for job in rows}
        families |= {changes.get(name, self.get(name)) for name in SET_UP_FOR.values()}
        tables = self.changeovers_among(families)
        left_out = set(self.names) - set(columns["names"])
        lists = {
            keyword: [name for name in self.get(keyword) if name not in left_out]
            for keyword in LISTS_OF_JOBS
        }
        return self.replace(**columns | tables | lists | changes)

    def changeovers_among(self, families: set[str]) -> dict[str, Any]:
        """Each machine's tables by keyword, with only the entries between these families."""
        return {name: only_among(self.get(name), families) for name in TABLES_OF_FAMILIES}

    def without(self, features: Features) -> Self:
        """A copy in which the settings that bring in these features are at their defaults."""
        settings = [each for each in SETTINGS.values() if each.feature in features]
        return self.replace(**{each.keyword: each.default for each in settings})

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
        piece = self.times.piece
        on_machines = np.sum(book.quantity * (piece.pa + piece.pb).astype(float))
        for_a_part = piece.t_rnd + sum(self.station_ticks.values())
        waiting = book.most_waiting() + max(self.start_state.all_instants, default=0)
        return float(on_machines + float(book.part_count * for_a_part + waiting))

    @cached_property
    def book(self) -> OrderBook:
        """The jobs' lots, set-ups and dates on cellsim's clock."""
        changeovers = {machine: vars(self)[name] for machine, name in CHANGEOVERS.items()}
        set_up_for = {machine: vars(self)[name] for machine, name in SET_UP_FOR.items()}
        book = OrderBook(self.jobs, changeovers, set_up_for, self.calendar, self.loading_tray)
        book.line_up(self.mb_queue, self.first)
        return book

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
        has_columns = bool(self.features & {*ORDER_BOOK, WAITING, ONE_MACHINE_JOBS})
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
            self.times.last_part.pa,
            self.times.last_part.pb,
            constants,
            book.release,
        ]
        times += [book.due[book.due != NEVER], *self.downtime_ticks.values()]
        for setups in book.setups.values():
            times += [setups.own, np.maximum(setups.entries, 0)]
        return gcd(*(int(np.gcd.reduce(each.ravel())) for each in times if each.size)) or 1

    def fixed_durations(self, order: Ints) -> dict[str, Ints]:
        """By position: any set-ups, releases, itineraries and times of stations.

        None of these is drawn.
        """
        durations = self.book.before_parts(order)
        for work, ticks in self.station_ticks.items():
            durations[work] = np.full(self.book.lots_in(order).edges[-1], ticks)
            if ITINERARY in durations:
                durations[work] *= travels(durations[ITINERARY])
        if "loading_time" in durations and ITINERARY in durations:
            durations["loading_time"] *= durations[ITINERARY] != Itinerary.FROM_BB
        return durations

    @cached_property
    def stops(self) -> Stops:
        """The downtime and the machines' own shifts on cellsim's clock."""
        return Stops(self, self.calendar)

    @property
    def downtime_ticks(self) -> dict[str, Ints]:
        """For each resource, a row of start and end for each window in which it pauses."""
        return self.stops.windows

    @cached_property
    def randomness(self) -> Randomness:
        """The variation and the failures that have any effect. It is false if none has."""
        return Randomness.of(self.by_resource("variation"), self.by_resource("failures"))

    @property
    def has_forbidden_changes(self) -> bool:
        """Whether some family may not follow another on a machine."""
        return any(map(self.get, FORBIDDEN.values()))

    @property
    def reserves(self) -> bool:
        """Whether a vehicle may have to wait at Ba for a place in Bb."""
        return self.dispatch == "reserved" and self.bb is not None

    def by_resource(self, kind: str) -> dict[str, Any]:
        """The downtime, the variation or the failures of Ma, the AGV and Mb."""
        return {resource: getattr(self, f"{resource.lower()}_{kind}") for resource in RESOURCES}
