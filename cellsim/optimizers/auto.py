"""The default optimizer, and the two searches inside it as optimizers of their own."""

from functools import partial

import numpy as np

from cellsim.model.errors import notice
from cellsim.optimizers.brute_force import brute_force
from cellsim.optimizers.extended.annealing import annealing
from cellsim.optimizers.extended.solving import (
    MAX_JOBS_TO_ANNEAL,
    MAX_JOBS_TO_BRANCH,
    extended_auto,
    search_cell,
)
from cellsim.optimizers.extended.tree import beams, branch_and_bound
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.search import greedy
from cellsim.optimizers.search.driver import search
from cellsim.optimizers.search.exact import exact_search
from cellsim.optimizers.search.standing import Search, Standing
from cellsim.theory.johnson import johnson_rule
from cellsim.theory.reduced import Reduced
from cellsim.theory.solvable import solvable_cases, solve_case

_FEW_JOBS = 8  # trying every order of these is quicker than starting a search


def auto(problem: Problem) -> Answer:
    """A solvable case if one holds; else the exact search, with heuristics to speed it up."""
    if not problem.scenario.equipment.is_papers:
        return extended_auto(problem, auto)
    times = problem.scenario.ticks
    if cases := solvable_cases(times):
        return Answer(solve_case(times, cases[0]))
    if len(times) <= _FEW_JOBS:
        return brute_force(problem)
    heuristic = partial(greedy.iterated_greedy, seed=0)
    return search(problem, {_paced_to_the_agv: 1, heuristic: 1, exact_search: 2})


def exact(problem: Problem) -> Answer:
    """The exact search alone."""
    if not problem.scenario.equipment.is_papers:
        if len(problem) <= MAX_JOBS_TO_BRANCH:
            return search_cell(problem, {branch_and_bound: 1})
        notice(
            f"exact does not search an extended cell of over {MAX_JOBS_TO_BRANCH} jobs; auto does."
        )
        return search_cell(problem, {})
    return search(problem, {exact_search: 1})


def iterated_greedy(problem: Problem) -> Answer:
    """The heuristic alone. It can seldom prove that it is done, so it stops when it stalls."""
    if not problem.scenario.equipment.is_papers:
        local = partial(annealing, seed=problem.seed, patience=len(problem) // 4 + 2)
        return search_cell(problem, {local if len(problem) <= MAX_JOBS_TO_ANNEAL else beams: 1})
    heuristic = partial(greedy.iterated_greedy, seed=problem.seed, patience=10 * len(problem))
    return search(problem, {heuristic: 1})


def _paced_to_the_agv(standing: Standing[Reduced]) -> Search:
    # Johnson's order bunches the short jobs, which then queue for the AGV. This spreads the short
    # and the long ones evenly by how much they gain or lose against a round trip.
    form = standing.form
    order = johnson_rule(form.a, form.b)
    surplus = (form.a + form.b)[order].astype(np.float64)
    progress = np.empty(len(order))
    for group in (surplus < 0, surplus >= 0):
        weights = np.abs(surplus[group])
        progress[group] = (np.cumsum(weights) - weights / 2) / max(weights.sum(), 1)
    standing.offer(order[np.argsort(progress, kind="stable")])
    yield len(order)
