"""Sets the searches going on the paper's cell."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from time import perf_counter

import numpy as np

from cellsim.model.features import PAPER
from cellsim.optimizers.brute_force import brute_force
from cellsim.optimizers.paper import iterated_greedy
from cellsim.optimizers.paper.exact_search import exact_search
from cellsim.optimizers.paper.parameters import EXACT
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.search.driver import drive
from cellsim.optimizers.search.incumbent import Incumbent, LowerBound, Search
from cellsim.theory.bounds.strongest import lower_bound
from cellsim.theory.johnson import johnson_order, johnson_rule
from cellsim.theory.kise.corollary3 import solvable_cases, solve_case
from cellsim.theory.kise.equation20 import Reduced

VALID_FOR = PAPER


def auto(problem: Problem) -> Answer:
    """A solvable case if one holds; else the exact search, with heuristics to speed it up."""
    times = problem.scenario.ticks
    if cases := solvable_cases(problem.scenario):
        return Answer(solve_case(times, cases[0]))
    if len(times) <= EXACT.few_jobs:
        return brute_force(problem)
    improve = partial(iterated_greedy.iterated_greedy, seed=0)
    return _search(problem, {_paced_to_the_agv: 1, improve: 1, exact_search: 2})


def exact(problem: Problem) -> Answer:
    """The exact search alone."""
    return _search(problem, {exact_search: 1})


def heuristic(problem: Problem) -> Answer:
    """The heuristic alone. It can seldom prove that it is done, so it stops when it stalls."""
    improve = partial(
        iterated_greedy.iterated_greedy, seed=problem.seed, patience=10 * len(problem)
    )
    return _search(problem, {improve: 1})


def _search(problem: Problem, shares: dict[Callable[[Incumbent[Reduced]], Search], int]) -> Answer:
    """Start from Johnson's order and the quick bounds."""
    started = perf_counter()
    form = Reduced.of(problem.scenario.ticks)
    bound = lower_bound(problem.scenario)
    order = johnson_order(problem.scenario.ticks)
    incumbent = Incumbent(form, order, LowerBound(form.from_ticks(bound.score), bound.reason))
    searches = {start(incumbent): share for start, share in shares.items()}
    answer = drive(problem, incumbent, searches, perf_counter() - started)
    return replace(answer, bound=bound) if bound.attained else answer


def _paced_to_the_agv(incumbent: Incumbent[Reduced]) -> Search:
    # Johnson's order bunches the short jobs, which then queue for the AGV. This spreads the short
    # and the long ones evenly by how much they gain or lose against a round trip.
    form = incumbent.form
    order = johnson_rule(form.a, form.b)
    surplus = (form.a + form.b)[order].astype(np.float64)
    progress = np.empty(len(order))
    for group in (surplus < 0, surplus >= 0):
        weights = np.abs(surplus[group])
        progress[group] = (np.cumsum(weights) - weights / 2) / max(weights.sum(), 1)
    incumbent.offer(order[np.argsort(progress, kind="stable")])
    yield len(order)
