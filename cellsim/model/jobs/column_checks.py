"""The checks of an order book's columns. Each takes the values, and a function that names one."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from itertools import combinations
from math import inf
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from cellsim.messages.errors import InputError, JobError, option, shorten
from cellsim.model.jobs.itineraries import ITINERARY_OF_ONLY
from cellsim.model.jobs.names import check_text
from cellsim.model.limits import MAX_PARTS
from cellsim.model.route import MACHINES
from cellsim.model.time.calendar import Calendar, wall_seconds
from cellsim.model.time.clock import NEVER, Ints, to_units
from cellsim.model.time.dates import checked_date, is_date_like
from cellsim.model.time.times import checked_ticks

Namer = Callable[[int], str]

_NUMBERS = (float, int, Real)  # Real covers the others, but is ten times slower to test for


def is_blank(value: Any) -> bool:
    """Whether a value stands for none: None, or NaN and NaT, which differ from themselves."""
    differs = value != value
    return value is None or differs is True or differs is np.True_


def checked_quantities(values: Sequence[Any], label: Namer) -> Ints:
    """Whole numbers of parts, within the limit all together."""
    quantities = [_count(value, "a quantity", job, label) for job, value in enumerate(values)]
    if (parts := sum(quantities)) > MAX_PARTS:
        job = quantities.index(max(quantities))
        raise JobError(
            f"there are {parts:,} parts, more than the limit of {MAX_PARTS:,}. "
            f"The {label(job)} is {quantities[job]:,}.",
            job,
        )
    return np.array(quantities, dtype=np.int64)


def checked_trays(values: Sequence[Any], label: Namer) -> tuple[int | None, ...]:
    """Whole numbers of pieces; None for a job that takes the cell's."""
    return tuple(
        None if value is None else min(_count(value, "a tray", job, label), MAX_PARTS)
        for job, value in enumerate(values)
    )


def checked_pieces_done(values: Sequence[Any], label: Namer) -> tuple[int | None, ...]:
    """Whole numbers of pieces from 0; None for a job that states none."""
    return tuple(
        None if value is None else _count(value, "a number of pieces", job, label, least=0)
        for job, value in enumerate(values)
    )


def check_progress(columns: Mapping[str, Any]) -> None:
    """Refuse a job with more pieces done than are through Ma, or more of those than it has."""
    names = columns["names"]
    stated = [key for key in ("done", "done_a") if key in columns]
    counts = {key: columns[key] for key in stated}
    counts["quantity"] = columns.get("quantity", [1] * len(names))
    for fewer, more in combinations(counts, 2):
        for job, (low, high) in enumerate(zip(counts[fewer], counts[more], strict=True)):
            if None not in (low, high) and low > high:
                fault = f"{fewer} of job '{names[job]}' is {low:,}, above its {more} of {high:,}."
                if more == "done_a":
                    fault += " done_a includes the pieces that are done."
                raise JobError(fault, job)


def checked_only(values: Sequence[Any], label: Namer) -> tuple[str | None, ...]:
    """For each job, ``"ma"`` or ``"mb"``; None if it needs both machines."""
    machines = tuple(None if each is None else str(each).strip().lower() or None for each in values)
    for job, machine in enumerate(machines):
        if machine not in ITINERARY_OF_ONLY:
            shown = shorten(repr(values[job]))
            raise JobError(f'{label(job)} is {shown}, but it must be "ma" or "mb".', job)
    return machines


def check_skipped_machines(columns: Mapping[str, Any]) -> None:
    """Refuse a job for one machine that has a time or a set-up on the other."""
    if "only" not in columns:
        return
    for machine in MACHINES:
        skips_it = np.array([only not in (None, machine.key) for only in columns["only"]])
        for work in (activity.work for activity in machine.activities if activity.work in columns):
            if len(jobs := np.flatnonzero(skips_it & (columns[work] > 0))):
                job = int(jobs[0])
                raise JobError(
                    f"{work} of job '{columns['names'][job]}' is {to_units(columns[work][job])}, "
                    f'but with only = "{columns["only"][job]}" it skips {machine.name}. '
                    f"Make {work} 0, or take only away.",
                    job,
                )


def _count(value: Any, what: str, job: int, label: Namer, least: int = 1) -> int:
    is_number = type(value) is int or (isinstance(value, Real) and not isinstance(value, bool))
    if not is_number or not least <= value < inf or value % 1:
        shown = f"{value:.15g}" if isinstance(value, float) else shorten(repr(value))
        cause = f"{what} must be a whole number of {least} or more"
        raise JobError(f"{label(job)} is {shown}, but {cause}.", job)
    return int(value)


def checked_families(values: Sequence[Any], label: Namer) -> tuple[str | None, ...]:
    """Each job's family as text; None for a job that is a family of its own."""
    families = tuple(None if value is None else str(value).strip() or None for value in values)
    for family in dict.fromkeys(filter(None, families)):
        try:
            check_text(family, "it")
        except InputError as error:
            job = families.index(family)
            raise JobError(f"{label(job)}: {error}", job) from None
    return families


class Moments(NamedTuple):
    """Release or due dates. A date is kept as one, so that it follows a change of the calendar."""

    ticks: Ints
    dates: Mapping[int, date]  # by job

    def as_given(self) -> list[float | date | None]:
        """Each job's time or date; None if it has neither."""
        times = (None if ticks == NEVER else to_units(ticks) for ticks in self.ticks.tolist())
        return [self.dates.get(job, time) for job, time in enumerate(times)]

    def on_the_clock(self, calendar: Calendar | None, label: Namer, day_ends: bool) -> Ints:
        """All as ticks. A bare date stands for the start of its day, or else for its end."""
        if not self.dates:
            return self.ticks
        if calendar is None:
            raise InputError(
                f"{label(min(self.dates))} is a date, so the cell needs to know when it starts. "
                f"Set calendar.start, or use {option('start', '2026-12-21T06:00')}."
            )
        ticks = self.ticks.copy()
        ticks[list(self.dates)] = calendar.ticks_at(wall_seconds(self.dates.values(), day_ends))
        return ticks


def checked_releases(values: Sequence[Any], label: Namer) -> Moments:
    """Times of 0 or more, or dates."""
    dates = _dates_among(values, label)
    times = [0 if job in dates else value for job, value in enumerate(values)]
    return Moments(checked_ticks(times, label), dates)


def checked_due_dates(values: Sequence[Any], label: Namer) -> Moments:
    """Times, dates, or None. A job that is overdue at the start has a negative time."""
    dates = _dates_among(values, label)
    times = [
        0 if job in dates or value in (None, inf) else value for job, value in enumerate(values)
    ]
    signs = np.array([-1 if isinstance(time, _NUMBERS) and time < 0 else 1 for time in times])
    sizes = [-time if sign < 0 else time for time, sign in zip(times, signs.data, strict=True)]
    ticks = signs * checked_ticks(sizes, label)
    ticks[[value in (None, inf) for value in values]] = NEVER
    return Moments(ticks, dates)


def _dates_among(values: Sequence[Any], label: Namer) -> dict[int, date]:
    dates = {}
    for job, value in enumerate(values):
        if type(value) is not float and is_date_like(value):
            try:
                dates[job] = checked_date(value, label(job))
            except InputError as error:
                raise JobError(str(error), job) from None
    return dates
