"""Sets the searches going on an extended cell."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from time import perf_counter

import numpy as np

from cellsim.messages.errors import notice
from cellsim.model.features import DELAYS, EXTENDED, FLEET, ORDER_BOOK, PAPER
from cellsim.optimizers.brute_force import brute_force
from cellsim.optimizers.driver import Shares, drive
from cellsim.optimizers.extended.annealing import annealing
from cellsim.optimizers.extended.tree import beams, branch_and_bound
from cellsim.optimizers.incumbent import Incumbent, LowerBound, Search
from cellsim.optimizers.paper import paper_search
from cellsim.optimizers.pricing import Pricing
from cellsim.optimizers.problem import Answer, Problem
from cellsim.theory import gilmore_gomory
from cellsim.theory.bounds import UNLIMITED_CELL, lower_bound
from cellsim.theory.johnson import johnson_order, lot_times

# The branch and bound prunes with the workloads and the blocking bounds.
VALID_FOR = EXTENDED | ORDER_BOOK

_SHARE_FOR_THE_UNLIMITED_CELL = 0.3
# Past these sizes a search would finish no step in time, or its stack would grow too large.
_MAX_JOBS_TO_BRANCH = 200
_MAX_JOBS_TO_ANNEAL = 3_000


def auto(problem: Problem) -> Answer:
    """Gilmore and Gomory if it applies; else search, from the unlimited cell's optimum."""
    jobs = len(problem)
    if problem.scenario.features & ORDER_BOOK:
        if jobs <= 8:
            return brute_force(problem)
        return _search(problem, {annealing: 1} if jobs <= _MAX_JOBS_TO_ANNEAL else {})
    if gilmore_gomory.applies(problem.scenario):
        return _search(problem, {_bufferless: 1})
    unlimited = problem.scenario.without(DELAYS | {FLEET})
    start = paper_search.auto(
        Problem(unlimited, _SHARE_FOR_THE_UNLIMITED_CELL * problem.time_left())
    )
    shares: dict[Callable[[Incumbent[Pricing]], Search], int] = {_quick_starts: 1000, beams: 2}
    if jobs <= _MAX_JOBS_TO_ANNEAL:
        shares[annealing] = 2
    if jobs <= 30:
        shares[branch_and_bound] = 20 if jobs <= 12 else 1
    found = _search(problem, {} if start.interrupted else shares, start)
    return replace(
        found,
        interrupted=start.interrupted or found.interrupted,
        cut_short=start.cut_short or found.cut_short,
    )


def exact(problem: Problem) -> Answer:
    """The branch and bound alone."""
    if problem.scenario.features & ORDER_BOOK:
        return brute_force(problem) if len(problem) <= 8 else _search(problem, {})
    if len(problem) <= _MAX_JOBS_TO_BRANCH:
        return _search(problem, {branch_and_bound: 1})
    notice(f"exact does not search an extended cell of over {_MAX_JOBS_TO_BRANCH} jobs; auto does.")
    return _search(problem, {})


def heuristic(problem: Problem) -> Answer:
    """The annealing alone, until it stalls."""
    local = partial(annealing, seed=problem.seed, patience=len(problem) // 4 + 2)
    return _search(problem, {local if len(problem) <= _MAX_JOBS_TO_ANNEAL else beams: 1})


def _search(problem: Problem, shares: Shares[Pricing], unlimited: Answer | None = None) -> Answer:
    """``unlimited`` is an answer for the paper's cell with the same jobs."""
    started = perf_counter()
    scenario = problem.scenario
    bound = lower_bound(scenario)
    order = johnson_order(lot_times(scenario)) if unlimited is None else unlimited.order
    incumbent = Incumbent(Pricing(scenario), order, LowerBound(bound.ticks, bound.reason))
    if unlimited and unlimited.bound and scenario.uses_only(PAPER | DELAYS):
        incumbent.raise_bound(unlimited.bound.ticks, UNLIMITED_CELL)
    return drive(problem, incumbent, shares, perf_counter() - started)


def _quick_starts(incumbent: Incumbent[Pricing]) -> Search:
    """The unlimited optimum piles jobs up. Where no beam can finish, these orders do better."""
    times = incumbent.form.times
    incumbent.offer(np.random.default_rng(0).permutation(len(times)))
    yield len(times)
    incumbent.offer(gilmore_gomory.best_ending_in(times, int(times.pb.argmin())))
    yield len(times)


def _bufferless(incumbent: Incumbent[Pricing]) -> Search:
    reason = "Gilmore and Gomory's algorithm"
    times = incumbent.form.times
    for bound, last in gilmore_gomory.last_jobs(times):
        # Every last job not yet tried has this bound or a higher one.
        least = min(bound, incumbent.best.value)
        if least >= incumbent.lower_bound.value:
            incumbent.lower_bound = LowerBound(least, reason)
        yield 1
        incumbent.offer(gilmore_gomory.best_ending_in(times, last))
    incumbent.raise_bound(incumbent.best.value, reason)
