"""Chooses cells for the sequence in which Johnson's rule earns every student about the same."""

from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np

from cellsim.messages.errors import InputError
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT, Floats, Ints
from cellsim.optimizers.problem import Problem
from cellsim.teaching.classes.draws import Candidates
from cellsim.teaching.classes.task import Design, Exercise
from cellsim.theory.johnson import johnson_rule

_CANDIDATES = 2_000
_CELLS_SAMPLED = 300
_ORDERS_SAMPLED = 40
_CELLS_TRIED_IN_FULL = 25
# The share of the possible saving on the listed order that Johnson's order should make.
_SHARE_BY_JOHNSON = 0.4
_LEEWAY = 0.1
# By how much Johnson's order should miss the optimum, in mean times of a job on a machine.
_LEAST_MISS = 0.5
_MOST_OPTIMAL_ORDERS = 0.01  # as a share of all
_NOTHING_TO_CHOOSE = (np.inf,)


@cache
def every_order(job_count: int) -> Ints:
    """A row for each sequence. The listed order comes first."""
    return np.array(list(permutations(range(job_count))))


def makespans_of(cell: Scenario) -> Floats:
    """The makespan of every order."""
    return Problem(cell).values(every_order(len(cell)))


class _Candidate(NamedTuple):
    """``faults`` says which aims the cell misses, the most important first."""

    faults: tuple[float, ...]
    exercise: Exercise


def sequence_exercise(design: Design, rng: "np.random.Generator") -> Exercise:
    """The first cell that meets all aims, or else the one that comes nearest."""
    draws = Candidates.of(design, rng, _CANDIDATES)
    tried = []
    for cell in _promising_cells(draws, rng)[:_CELLS_TRIED_IN_FULL].tolist():
        tried.append(_with_a_fair_list(draws.exercise(cell), rng))
        if not any(tried[-1].faults):
            break
    best = min(tried, key=lambda each: each.faults)
    if best.faults == _NOTHING_TO_CHOOSE:
        raise InputError("in such a cell every sequence takes as long, so there is none to find.")
    return best.exercise


def _promising_cells(draws: Candidates, rng: "np.random.Generator") -> Ints:
    """The cells' numbers: first those without ties, in which chance beats Johnson by enough."""
    pa, pb = draws.times["pa"], draws.times["pb"]
    ties = _ties_for_johnson(pa, pb)
    cells = np.argsort(ties, kind="stable")[:_CELLS_SAMPLED]
    johnsons = np.column_stack([johnson_rule(pa[:, cell], pb[:, cell]) for cell in cells])
    others = rng.permuted(np.tile(johnsons, _ORDERS_SAMPLED), axis=0)
    orders = np.hstack([johnsons, others])
    timetables = draws.in_order(orders, np.tile(cells, _ORDERS_SAMPLED + 1)).timetables()
    makespans = timetables[draws.shown[-1]][-1].reshape(-1, len(cells))
    misses = (makespans[0] - makespans.min(axis=0)) / TICKS_PER_UNIT
    shortfalls = np.maximum(0, _LEAST_MISS * _mean_time(draws.design) - misses)
    ranked: Ints = cells[np.lexsort([shortfalls, ties[cells], misses == 0])]
    return ranked


def _ties_for_johnson(pa: Ints, pb: Ints) -> Ints:
    """For each cell, how many choices the rule leaves open."""
    keys = np.sort(np.where(pa < pb, pa, -pb), axis=0)
    ties: Ints = (keys[1:] == keys[:-1]).sum(axis=0) + (pa == pb).sum(axis=0)
    return ties


def _mean_time(design: Design) -> float:
    return float(np.mean([np.mean(design.choices[name]) for name in ("pa", "pb")]))


def _with_a_fair_list(exercise: Exercise, rng: "np.random.Generator") -> _Candidate:
    """List the jobs in an order on which Johnson's makes its share of the possible saving."""
    cell = exercise.cell
    makespans = makespans_of(cell)
    optimum = makespans.min()
    if makespans.max() == optimum:
        return _Candidate(_NOTHING_TO_CHOOSE, exercise)
    johnson = Problem(cell).value(johnson_rule(cell.ticks.pa, cell.ticks.pb).tolist())
    worse = np.flatnonzero(makespans > optimum)
    shares = (makespans[worse] - johnson) / (makespans[worse] - optimum)
    distances = np.abs(shares - _SHARE_BY_JOHNSON)
    listed = every_order(len(cell))[rng.choice(worse[distances == distances.min()])]
    faults = (
        max(0, distances.min() - _LEEWAY),
        max(0, (makespans == optimum).mean() - _MOST_OPTIMAL_ORDERS),
    )
    pa, pb = ([times[job] for job in listed] for times in (exercise.pa, exercise.pb))
    return _Candidate(faults, exercise._replace(pa=pa, pb=pb))
