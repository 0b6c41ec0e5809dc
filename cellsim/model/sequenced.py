"""Which jobs there are to put in order, and which of them have their places already."""

from collections.abc import Iterable
from itertools import compress
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from cellsim.messages.errors import InputError, did_you_mean, shorten, some_of
from cellsim.messages.wording import counted
from cellsim.model.jobs.left_out import FINISHED, LeftOut
from cellsim.model.jobs.names import checked_order, indices_of, listed_names
from cellsim.model.jobs.setups import check_families_exist, families_in
from cellsim.model.scenario_base import ScenarioBase
from cellsim.model.settings import (
    CHANGEOVERS,
    LISTS_OF_JOBS,
    SET_UP_FOR,
    SETTINGS,
    TABLES_OF_FAMILIES,
)
from cellsim.model.time.clock import Ints

AnyScenario = TypeVar("AnyScenario", bound=ScenarioBase)


def unfinished(scenario: AnyScenario) -> AnyScenario:
    """A copy without the pieces that are done, and without the jobs that have no others."""
    if scenario.book.has_releases:
        scenario = with_begun_jobs_released(scenario, scenario.done_a > 0)
    book = scenario.book
    if "done" not in scenario.jobs.columns and not book.done.any():
        return scenario
    rows = np.flatnonzero(book.quantity)
    if not len(rows):
        raise InputError("there are no jobs left to plan: each has all of its pieces done.")
    gone = [
        LeftOut(scenario.names[job], book.families[job], FINISHED)
        for job in np.flatnonzero(book.quantity == 0).tolist()
    ]
    finished = [job.name for job in gone]
    notes = list(scenario.notes)
    if finished:
        notes.append(f"left out {counted(len(finished), 'finished job')} ({some_of(finished)})")
    return scenario.with_rows(
        rows.tolist(),
        quantity=book.quantity[rows],
        done=None,
        done_a=[pieces or None for pieces in book.waiting[rows].tolist()],
        optimizer=scenario.optimizer,
        sequence=scenario.sequence and _without(scenario.sequence, finished),
        rule=scenario.rule,
        notes=notes,
        left_out=[*scenario.left_out, *gone],
    )


def with_begun_jobs_released(scenario: AnyScenario, has_begun: NDArray[np.bool_]) -> AnyScenario:
    """A job that has begun is released, whatever its release says. A note names such jobs."""
    is_early = has_begun & (scenario.book.release > 0) & (scenario.book.quantity > 0)
    if not is_early.any():
        return scenario
    given = zip(scenario.jobs.read("release"), is_early, strict=True)
    names = some_of(list(compress(scenario.names, is_early)))
    return scenario.replace(
        release=[None if early else release for release, early in given],
        notes=[*scenario.notes, f"took a job that has begun as released ({names})"],
    )


def split_into_parts(scenario: AnyScenario) -> AnyScenario:
    """Under ``split``, a copy with a job for each part."""
    book = scenario.book
    if not scenario.split or book.part_count == len(scenario):
        return scenario
    jobs = np.arange(len(scenario)).repeat(book.parts).tolist()
    given = scenario.jobs.in_use() | {"family": book.families}
    columns: dict[str, Any] = {key: [each[job] for job in jobs] for key, each in given.items()}
    columns |= {"names": book.part_labels, "quantity": book.part_pieces}
    columns["done_a"] = book.part_pieces * book.part_is_waiting if book.waiting_count else None
    for keyword in LISTS_OF_JOBS:
        columns[keyword] = list(dict.fromkeys(_in_parts(scenario, scenario.get(keyword))))
    return scenario.replace(
        **columns,
        optimizer=scenario.optimizer,
        sequence=scenario.sequence and _in_parts(scenario, scenario.sequence),
        rule=scenario.rule,
    )


def fixed_jobs(scenario: ScenarioBase) -> Ints:
    """The jobs that no optimizer moves: those that wait for Mb whole, and then the first ones."""
    book = scenario.book
    at_mb: Ints = book.queue[book.is_all_in_the_queue[book.queue]]
    if not scenario.first:
        return at_mb
    first = np.array(indices_of(scenario.first, scenario.names, "sequencing.first"))
    return np.append(at_mb, first[~np.isin(first, at_mb)])


def check_lists_of_jobs(scenario: ScenarioBase) -> None:
    """Refuse an unknown name among the jobs that go first, or in Mb's queue."""
    for keyword in filter(scenario.get, LISTS_OF_JOBS):
        names = scenario.names
        if scenario.split:
            names = tuple(dict.fromkeys([*names, *scenario.book.part_labels]))
        indices_of(scenario.get(keyword), names, SETTINGS[keyword].key)


def without_those_left_out(scenario: ScenarioBase, names: Iterable[str]) -> tuple[str, ...]:
    """A user's list of jobs without those that the scenario's table lists as finished."""
    if not scenario.left_out:
        return tuple(names)
    finished = {job.name for job in scenario.left_out} - set(scenario.names)
    return tuple(_without(names, finished))


def families_in_use(scenario: ScenarioBase) -> list[str]:
    """Those of the jobs, and those that the machines are set up for."""
    return [*scenario.book.families, *filter(None, map(scenario.get, SET_UP_FOR.values()))]


def check_changeovers(scenario: ScenarioBase) -> None:
    """Refuse a changeover table with a family that no job has, finished or not."""
    for keyword in TABLES_OF_FAMILIES:
        if table := scenario.get(keyword):
            known = [*families_in_use(scenario), *(job.family for job in scenario.left_out)]
            check_families_exist(table, known, SETTINGS[keyword].key)


def order_of(scenario: ScenarioBase, sequence: Iterable[object]) -> Ints:
    """A user's sequence as indices of the jobs that are sequenced.

    It need not list the jobs that are finished or fixed. Under ``split``, a lot's name stands for
    its parts.
    """
    names: Iterable[str] = listed_names(sequence, "the sequence")
    names = without_those_left_out(scenario, names)
    if scenario.unfinished is not scenario:
        names = _without(names, set(scenario.names) - set(scenario.unfinished.names))
    sequenced = scenario.as_sequenced
    if sequenced is not scenario.unfinished:
        names = _in_parts(scenario.unfinished, names)
    listed = indices_of(names, sequenced.names, "the sequence")
    fixed = sequenced.fixed_jobs.tolist()
    others = _without(listed, fixed)
    order = checked_order([*fixed, *others], sequenced.names, "the sequence")
    if sequenced.first:
        _check_agrees_with_first(sequenced, listed, order.tolist())
    return order


def _check_agrees_with_first(scenario: ScenarioBase, listed: list[int], order: list[int]) -> None:
    for_ma = [job for job in listed if not scenario.book.is_all_in_the_queue[job]]
    is_listed = set(for_ma)
    expected = [job for job in order if job in is_listed]
    for job, first in zip(for_ma, expected, strict=False):
        if job != first:
            names = scenario.names
            raise InputError(
                f"the sequence has '{names[job]}' before '{names[first]}', against "
                "sequencing.first. Change one of the two."
            )


def notes_on_the_tooling(scenario: ScenarioBase) -> list[str]:
    """Say so if a machine is set up for a family that is not known, since it may be misspelt."""
    notes = []
    for machine, keyword in SET_UP_FOR.items():
        if (family := scenario.get(keyword)) is None:
            continue
        book = scenario.book
        known = dict.fromkeys(
            [*book.families, *families_in(scenario.get(CHANGEOVERS[machine]) or {})]
        )
        if family not in known:
            hint = did_you_mean(family, list(known)[:1000])
            if family in book.names:
                hint = f" That job's family is {book.families[book.names.index(family)]}."
            aside = f" ({hint.strip()})" if hint else ""
            notes.append(
                f"{machine} is set up for {shorten(family)}, which is no job's family{aside}"
            )
    return notes


def _without(items: Iterable[Any], unwanted: Iterable[Any]) -> list[Any]:
    left_out = set(unwanted)
    return [item for item in items if item not in left_out]


def _in_parts(scenario: ScenarioBase, names: Iterable[str]) -> list[str]:
    book = scenario.book
    lots = zip(scenario.names, book.first_part.tolist(), book.parts.tolist(), strict=True)
    parts_of = {name: book.part_labels[first : first + count] for name, first, count in lots}
    return [part for name in names for part in parts_of.get(name, [name])]
