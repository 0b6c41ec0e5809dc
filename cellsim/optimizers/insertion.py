"""Heuristics that put one job at a time in its best place."""

from collections.abc import Callable

import numpy as np

from cellsim.model.clock import Ints
from cellsim.model.errors import notice
from cellsim.model.times import Times
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.rules import lpt
from cellsim.theory import lemma1


def neh(problem: Problem) -> Answer:
    """Nawaz, Enscore and Ham's rule: insert the jobs, longest first, each where it costs least."""
    priority = lpt(problem).order
    built = build_by_insertion(problem.scenario.ticks, priority, problem.time_left)
    if len(built) < len(priority):
        notice(
            f"neh reached the time limit after {len(built):,} of {len(priority):,} jobs; "
            "the others follow, longest first."
        )
    return Answer(np.append(built, priority[len(built) :]))


def build_by_insertion(times: Times, priority: Ints, time_left: Callable[[], float]) -> Ints:
    """Insert the jobs one by one. If time runs out, the sequence is short of the last ones."""
    order = priority[:1]
    for job in priority[1:]:
        if not time_left():
            break
        order = np.insert(order, insertion_makespans(times, order, job).argmin(), job)
    return order


def improve_by_insertion(
    times: Times, order: Ints, target: int, time_left: Callable[[], float]
) -> Ints:
    """Move single jobs until no move helps, the makespan is ``target``, or time runs out."""
    best, improved = lemma1.makespan(times.in_order(order)), True
    while improved:
        improved = False
        for job in order:
            if best == target or not time_left():
                return order
            rest = order[order != job]
            makespans = insertion_makespans(times, rest, job)
            place = makespans.argmin()
            if makespans[place] < best:
                order, best, improved = np.insert(rest, place, job), int(makespans[place]), True
    return order


def insertion_makespans(times: Times, order: Ints, job: int) -> Ints:
    """The makespan with ``job`` at each of the ``len(order) + 1`` places, in O(n) for all.

    This is Taillard's method on the equivalent three-machine shop: a place's makespan joins
    when the jobs before it free each resource to how long the jobs after it then need.
    """
    placed = times.in_order(order)
    ma_free, agv_free, mb_free = _three_machine_finishes(placed.pa, placed.pb, times.t_rnd)
    mb_tail, agv_tail, ma_tail = (
        finishes[::-1]
        for finishes in _three_machine_finishes(placed.pb[::-1], placed.pa[::-1], times.t_rnd)
    )
    off_ma = ma_free + times.pa[job]
    off_agv = np.maximum(off_ma, agv_free) + times.t_rnd
    off_mb = np.maximum(off_agv, mb_free) + times.pb[job]
    longest: Ints = np.maximum(np.maximum(off_ma + ma_tail, off_agv + agv_tail), off_mb + mb_tail)
    return longest - times.t_ba


def _three_machine_finishes(first: Ints, last: Ints, middle: int) -> Ints:
    at = lemma1.instants(Times(first, last, middle, 0))
    finishes = np.zeros((3, len(first) + 1), dtype=np.int64)
    finishes[:, 1:] = at["F_a"], at["T_b"], at["F_b"]
    return finishes
