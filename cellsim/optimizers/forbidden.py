"""Changes from one family to another that a machine must not make."""

from collections.abc import Iterator
from itertools import pairwise

from cellsim.messages.errors import shorten, some_of
from cellsim.model.jobs.itineraries import has_work_on
from cellsim.model.limits import MAX_TIME, MAX_TOTAL_TIME
from cellsim.model.scenario import Scenario
from cellsim.model.settings import CHANGEOVERS, FORBIDDEN, SET_UP_FOR
from cellsim.model.time.clock import TICKS_PER_UNIT, Ints, to_units


def with_deterrents(scenario: Scenario) -> Scenario:
    """The scenario for a search, in which a forbidden change takes longer than all other work.

    A sequence without such a change has the same times in both.
    """
    tables = {}
    for machine, keyword in FORBIDDEN.items():
        if forbidden := scenario.get(keyword):
            table = dict(scenario.get(CHANGEOVERS[machine]) or {})
            for before, afters in forbidden.items():
                deterrents = dict.fromkeys(afters, _deterrent(scenario))
                table[before] = {**table.get(before, {}), **deterrents}
            tables[CHANGEOVERS[machine]] = table
    return scenario.replace(**tables) if tables else scenario


def _deterrent(scenario: Scenario) -> float:
    """It keeps to the scenario's time step, and leaves the clock room for one before each job."""
    most = min(MAX_TIME, MAX_TOTAL_TIME // (4 * len(scenario))) * TICKS_PER_UNIT
    book = scenario.book
    latest_date = int(book.due[book.due < most].max(initial=0))
    ticks = min(most, 2 * (int(scenario.longest_run) + latest_date + scenario.time_step))
    return to_units(ticks // scenario.time_step * scenario.time_step)


def forbidden_on(machine: str, scenario: Scenario, order: Ints) -> list[tuple[str, str, int]]:
    """Each forbidden change that a machine makes: from and to which family, and for which job."""
    if not (forbidden := scenario.get(FORBIDDEN[machine])):
        return []
    book = scenario.book
    lots = book.lots_in(order)
    jobs = lots.jobs[has_work_on(machine, book.itineraries_of(lots))].tolist()
    families = [scenario.get(SET_UP_FOR[machine]), *(book.families[job] for job in jobs)]
    return [
        (before, after, job)
        for job, (before, after) in zip(jobs, pairwise(families), strict=True)
        if after in forbidden.get(before, ())
    ]


def forbidden_changes(scenario: Scenario, order: Ints) -> Iterator[str]:
    """For each machine that makes forbidden changes in a sequence, a sentence that names them."""
    for machine in FORBIDDEN:
        if made := forbidden_on(machine, scenario, order):
            changes = dict.fromkeys(f"{shorten(a, 18)} to {shorten(b, 18)}" for a, b, _ in made)
            jobs = [scenario.names[job] for *_, job in made]
            yield (
                f"{scenario.labels[machine]} has to make a forbidden change "
                f"({some_of(list(changes), 3)}) before {some_of(jobs, 3)}."
            )
