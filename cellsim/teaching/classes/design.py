"""The lecturer's own task: how many jobs its cells have, which settings, and what times."""

from collections.abc import Iterator, Mapping, Sequence
from math import floor, log10
from numbers import Integral
from typing import Any

import numpy as np

from cellsim.io.scenarios.changes import changed
from cellsim.io.sources import Source, load
from cellsim.messages.errors import InputError, option, shorten, some_of, without_notices
from cellsim.messages.wording import amount, counted
from cellsim.model.features import BUFFERS, FLEET, PALLETS, RESERVED, STATIONS
from cellsim.model.objectives import MAKESPAN
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SETTINGS, TRAVEL_TIMES, setting_and_part
from cellsim.model.time.clock import TICKS_PER_UNIT, Ints, to_unit_list
from cellsim.teaching.classes.task import Design

# What can be worked out by hand from a sheet.
_FEATURES = frozenset({BUFFERS, FLEET, RESERVED, PALLETS, STATIONS})
_SETTINGS = ("time_unit", *(name for name, each in SETTINGS.items() if each.feature in _FEATURES))
_FEWEST_CHOICES = 8  # for a job's time, so that a class's cells differ


def design_for(
    job_counts: range, jobs: int | None, changes: Mapping[str, object], like: "Source | None"
) -> tuple[Design, list[str]]:
    """The design that the arguments of ``assign`` ask for, and what it leaves out of ``like``."""
    if jobs is not None and (not isinstance(jobs, Integral) or jobs not in job_counts):
        raise InputError(
            f"this task has {job_counts[0]} to {job_counts[-1]} jobs, so {option('jobs')} cannot "
            f"be {shorten(repr(jobs))}."
        )
    changed_settings = _keywords_of(changes)
    if like is None:
        cell = changed(Scenario([1], [1]), changes, "changes")
        return _design(jobs or Design().job_count, cell, _usual_choices(cell, changed_settings)), []
    with without_notices():
        cell = load(like, changes=changes)
    if not cell.t_rnd and changed_settings.isdisjoint(TRAVEL_TIMES):
        raise InputError(
            f"the scenario of {option('like')} has no travel times. Give them with "
            f"{option('changes', 'agv.t_ab=3')} and {option('changes', 'agv.t_ba=2')}."
        )
    job_count = jobs or int(np.clip(len(cell), job_counts[0], job_counts[-1]))
    choices = {name: [cell.get(name)] for name in TRAVEL_TIMES}
    choices = {"pa": _times_like(cell.ticks.pa), "pb": _times_like(cell.ticks.pb), **choices}
    return _design(job_count, cell, choices), list(_left_out(cell, jobs, job_count))


def design_in_words(design: Design) -> str:
    """Such as "7 jobs; pa 1 to 12, ...; buffers.ba=0"."""
    times = [f"{name} {_span(choices)}" for name, choices in design.choices.items()]
    settings = [f"{SETTINGS[name].key}={value}" for name, value in design.settings.items()]
    parts = counted(design.job_count, "job"), ", ".join(times), ", ".join(settings)
    return "; ".join(filter(None, parts))


def _span(choices: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(map(amount, (choices[0], choices[-1]))))


def _keywords_of(changes: Mapping[str, object]) -> set[str]:
    allowed = [*TRAVEL_TIMES, *_SETTINGS]
    keywords = {name: setting_and_part(name)[0].keyword for name in changes}
    for name, keyword in keywords.items():
        if keyword not in allowed:
            keys = ", ".join(SETTINGS[each].key for each in allowed)
            raise InputError(f"a task cannot have {name}. {option('changes')} takes {keys}.")
    return set(keywords.values())


def _design(job_count: int, cell: Scenario, choices: Mapping[str, Sequence[float]]) -> Design:
    settings: dict[str, Any] = {
        name: cell.get(name) for name in _SETTINGS if cell.get(name) != SETTINGS[name].default
    }
    return Design(int(job_count), choices, settings)


def _usual_choices(cell: Scenario, changed_settings: set[str]) -> dict[str, Sequence[float]]:
    """A fleet gets longer trips, or no job would ever wait for it."""
    choices = dict(Design().choices)
    for name in TRAVEL_TIMES:
        drawn = [time * cell.agv_count for time in choices[name]]
        choices[name] = [cell.get(name)] if name in changed_settings else drawn
    return choices


def _times_like(ticks: Ints) -> list[float]:
    """Round times from the shortest of these to the longest, or further if those are too few."""
    longest = max(int(ticks.max()), _FEWEST_CHOICES)
    step = 10 ** floor(log10(longest / _FEWEST_CHOICES))
    if not (ticks % TICKS_PER_UNIT).any():
        step = max(step, TICKS_PER_UNIT)
    first, last = max(1, round(int(ticks.min()) / step)), round(longest / step)
    lacking = max(0, _FEWEST_CHOICES - (last - first + 1))
    first = max(1, first - lacking // 2)
    last = max(last, first + _FEWEST_CHOICES - 1)
    return to_unit_list(np.arange(first, last + 1) * step)


def _left_out(cell: Scenario, jobs: int | None, job_count: int) -> Iterator[str]:
    if jobs is None and job_count != len(cell):
        yield f"The scenario has {counted(len(cell), 'job')}, and each sheet {job_count}."
    features = sorted(cell.features - _FEATURES)
    if cell.goal is not MAKESPAN:
        features.append("objective")
    if features:
        yield f"The sheets leave out the scenario's {some_of(features, len(features))}."
