"""Why each late job is late, and what it would cost to put it first."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cellsim.analysis.run_record import RunRecord
from cellsim.model.jobs.itineraries import ONLY_MACHINE, comes_to
from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.objectives import MAKESPAN, TARDINESS, Objective
from cellsim.model.time.clock import Ints
from cellsim.optimizers.rest import RemainingJobs
from cellsim.optimizers.search.evaluator import Evaluator

# Each job that is tried first takes a step for each other job, or with downtime for each part.
_MOST_STEPS = 1_500_000
_MOST_PARTS_ONE_BY_ONE = 60_000
_FEW_JOBS = 3


class PriceOfGoingFirst(NamedTuple):
    """``newly_late`` has the places of other jobs, and ``rise`` is that of the ``objective``."""

    newly_late: Ints
    objective: Objective
    rise: float


class Lateness(NamedTuple):
    """What is known of one late job, on nominal times.

    Attributes
    ----------
    as_planned
        Its lateness in ticks.
    if_first
        The same if it went before all the jobs that can be moved; None if it is fixed itself.
    gave_way_to
        The places of the jobs that it would have to overtake to be on time, the nearest first.
    price
        None if it is first already, or if there are too many late jobs to try each.
    """

    as_planned: int
    if_first: int | None
    gave_way_to: Ints
    price: PriceOfGoingFirst | None


def lateness_of(record: RunRecord, places: Sequence[int]) -> list[Lateness]:
    """For the late jobs at these places of the sequence. The earlier ones get their price first."""
    scenario = record.scenario
    order = record.solution.order
    due = record.jobs.due
    finishes = record.jobs.finish
    if record.realization.is_random:
        finishes = Evaluator(scenario).finishes(order)
    rest = RemainingJobs(scenario)
    fixed = len(rest.fixed)
    movable = [place for place in places if place >= fixed]
    if_first: dict[int, int] = {}
    prices: dict[int, PriceOfGoingFirst] = {}
    if movable:
        evaluator = Evaluator(rest.scenario)
        own_order = rest.own_order(order)
        jobs = own_order[np.array(movable) - fixed]
        state = evaluator.stepper.start(len(jobs))
        alone = evaluator.job_stepper.step(state, np.full(len(jobs), NO_JOB), jobs)
        if_first = dict(zip(movable, (alone - due[movable]).tolist(), strict=True))
        tried = [place for place in movable if place > fixed]
        prices = _prices(record, evaluator, own_order, finishes, tried)
    itineraries = scenario.book.itinerary[order]
    found = []
    for place in places:
        lateness = int(finishes[place] - due[place])
        overtaken = _to_overtake(itineraries, finishes, place, lateness)
        overtaken = overtaken[overtaken >= fixed]
        found.append(Lateness(lateness, if_first.get(place), overtaken, prices.get(place)))
    return found


def _to_overtake(itineraries: Ints, finishes: Ints, place: int, lateness: int) -> Ints:
    """The places of the jobs ahead that end too late for this one to follow, the nearest first."""
    ahead = np.arange(place)
    if machine := ONLY_MACHINE.get(itineraries[place]):
        ahead = ahead[comes_to(machine.name, itineraries[ahead])]
    done = np.maximum.accumulate(finishes[ahead])
    if not len(done):
        return ahead
    return ahead[done.searchsorted(done[-1] - lateness, side="right") :][::-1]


def _prices(
    record: RunRecord, evaluator: Evaluator, own_order: Ints, finishes: Ints, places: list[int]
) -> dict[int, PriceOfGoingFirst]:
    scenario = record.scenario
    order = record.solution.order
    fixed = len(order) - len(own_order)
    is_quick = evaluator.job_stepper.skips_through_lots or not scenario.book.has_lots
    places = places[: max(1, _MOST_STEPS // len(own_order))]
    if not is_quick and scenario.book.part_count > _MOST_PARTS_ONE_BY_ONE:
        places = places[:1]
    if not places:
        return {}
    others = np.arange(fixed, len(order))
    moves = np.column_stack([np.append(place, others[others != place]) for place in places])
    orders = own_order[moves - fixed]
    if len(places) <= _FEW_JOBS:
        moved_finishes = np.column_stack(list(map(evaluator.finishes, orders.T)))
    else:
        moved_finishes = evaluator.all_finishes(orders)
    objective = TARDINESS if scenario.goal is MAKESPAN else scenario.goal
    before = objective.score(scenario.book, order, finishes)
    was_late = finishes > record.jobs.due
    prices = {}
    for place, move, own_finishes in zip(places, moves.T, moved_finishes.T, strict=True):
        after = finishes.copy()
        after[move] = own_finishes
        rise = objective.in_units(objective.score(scenario.book, order, after) - before)
        newly_late = np.flatnonzero((after > record.jobs.due) & ~was_late)
        prices[place] = PriceOfGoingFirst(newly_late, objective, rise)
    return prices
