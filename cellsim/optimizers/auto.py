"""The default optimizer."""

from collections.abc import Iterator

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.times import Times
from cellsim.optimizers.brute_force import MAX_BRUTE_FORCE_JOBS, brute_force
from cellsim.optimizers.insertion import build_by_insertion, improve_by_insertion
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.rules import lpt
from cellsim.theory import lemma1
from cellsim.theory.bounds import best_bound
from cellsim.theory.johnson import johnson_order
from cellsim.theory.solvable import solvable_cases, solve_case

# Insertion is quadratic: on more jobs it would use up the time limit and finish nothing.
_MAX_INSERTION_JOBS = 20_000


def auto(problem: Problem) -> Answer:
    """A solvable case if one holds, exact up to 10 jobs, and else the best heuristic sequence."""
    times = problem.scenario.ticks
    if cases := solvable_cases(times):
        return Answer(solve_case(times, cases[0]))
    if len(times) <= MAX_BRUTE_FORCE_JOBS:
        return brute_force(problem)
    bound = best_bound(times)
    found = []
    for order in _candidates(problem, times, bound.ticks):
        found.append((lemma1.makespan(times.in_order(order)), order))
        if found[-1][0] == bound.ticks:
            break
    return Answer(min(found, key=lambda candidate: candidate[0])[1], bound)


def _candidates(problem: Problem, times: Times, target: int) -> Iterator[Ints]:
    by_johnson = johnson_order(times)
    yield by_johnson
    yield _paced_to_the_agv(times, by_johnson)
    if len(times) > _MAX_INSERTION_JOBS:
        return
    # Jobs that are far longer or far shorter than a round trip are the hard ones to place.
    unusual_first = np.argsort(-np.abs(times.pa + times.pb - 2 * times.t_rnd), kind="stable")
    for priority in (unusual_first, lpt(problem).order):
        built = build_by_insertion(times, priority, problem.time_left)
        if len(built) == len(times):
            yield improve_by_insertion(times, built, target, problem.time_left)
    yield improve_by_insertion(times, by_johnson, target, problem.time_left)


def _paced_to_the_agv(times: Times, order: Ints) -> Ints:
    # Johnson's order bunches the short jobs, which then queue for the AGV. This spreads the short
    # and the long ones evenly by how much they gain or lose against a round trip.
    surplus = (times.pa + times.pb - 2 * times.t_rnd)[order].astype(np.float64)
    progress = np.empty(len(order))
    for group in (surplus < 0, surplus >= 0):
        weights = np.abs(surplus[group])
        progress[group] = (np.cumsum(weights) - weights / 2) / max(weights.sum(), 1)
    return order[np.argsort(progress, kind="stable")]
