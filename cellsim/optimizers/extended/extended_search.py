"""Sets the searches going on an extended cell."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from operator import attrgetter
from time import perf_counter

import numpy as np

from cellsim.messages.errors import notice
from cellsim.model.equipment import Equipment
from cellsim.optimizers.driver import drive
from cellsim.optimizers.extended.annealing import annealing
from cellsim.optimizers.extended.pricing import Pricing
from cellsim.optimizers.extended.tree import beams, branch_and_bound
from cellsim.optimizers.incumbent import Incumbent, LowerBound, Search
from cellsim.optimizers.paper import paper_search
from cellsim.optimizers.problem import Answer, Problem
from cellsim.theory import gilmore_gomory
from cellsim.theory.bounds import cell_bound
from cellsim.theory.johnson import johnson_order

Shares = Mapping[Callable[[Incumbent[Pricing]], Search], int]

_SHARE_FOR_THE_UNLIMITED_CELL = 0.3
# Past these sizes a search would finish no step in time, or its stack would grow too large.
_MAX_JOBS_TO_BRANCH, _MAX_JOBS_TO_ANNEAL = 200, 3_000


def auto(problem: Problem) -> Answer:
    """Gilmore and Gomory if it applies; else search, from the unlimited cell's optimum."""
    scenario, jobs = problem.scenario, len(problem)
    if gilmore_gomory.is_bufferless(scenario.equipment):
        return _search(problem, {_bufferless: 1})
    unlimited = scenario.replace(**Equipment().settings())
    start = paper_search.auto(
        Problem(unlimited, _SHARE_FOR_THE_UNLIMITED_CELL * problem.time_left())
    )
    shares: dict[Callable[[Incumbent[Pricing]], Search], int] = {_quick_starts: 1000, beams: 2}
    if jobs <= _MAX_JOBS_TO_ANNEAL:
        shares[annealing] = 2
    if jobs <= 30:
        shares[branch_and_bound] = 20 if jobs <= 12 else 1
    found = _search(problem, {} if start.interrupted else shares, start)
    interrupted, cut_short = (
        start.interrupted or found.interrupted,
        start.cut_short or found.cut_short,
    )
    return replace(found, interrupted=interrupted, cut_short=cut_short)


def exact(problem: Problem) -> Answer:
    """The branch and bound alone."""
    if len(problem) <= _MAX_JOBS_TO_BRANCH:
        return _search(problem, {branch_and_bound: 1})
    notice(f"exact does not search an extended cell of over {_MAX_JOBS_TO_BRANCH} jobs; auto does.")
    return _search(problem, {})


def heuristic(problem: Problem) -> Answer:
    """The annealing alone, until it stalls."""
    local = partial(annealing, seed=problem.seed, patience=len(problem) // 4 + 2)
    return _search(problem, {local if len(problem) <= _MAX_JOBS_TO_ANNEAL else beams: 1})


def _search(problem: Problem, shares: Shares, unlimited: Answer | None = None) -> Answer:
    """``unlimited`` is an answer for the paper's cell with the same jobs."""
    times, equipment, started = problem.scenario.ticks, problem.scenario.equipment, perf_counter()
    bound = cell_bound(times, equipment)
    order = johnson_order(times) if unlimited is None else unlimited.order
    incumbent = Incumbent(Pricing(times, equipment), order, LowerBound(bound.ticks, bound.reason))
    if unlimited and unlimited.bound and equipment.agv_count == 1:
        incumbent.raise_bound(unlimited.bound.ticks, "the bound of the unlimited cell")
    return drive(problem, incumbent, shares, perf_counter() - started)


def _quick_starts(incumbent: Incumbent[Pricing]) -> Search:
    """The unlimited optimum piles jobs up. Where no beam can finish, these orders do better."""
    times = incumbent.form.times
    incumbent.offer(np.random.default_rng(0).permutation(len(times)))
    yield len(times)
    incumbent.offer(gilmore_gomory.best_ending_in(times, int(times.pb.argmin())))
    yield len(times)


def _bufferless(incumbent: Incumbent[Pricing]) -> Search:
    reason, times = "Gilmore and Gomory's algorithm", incumbent.form.times
    for bound, last in gilmore_gomory.last_jobs(times):
        # Every last job not yet tried has this bound or a higher one.
        incumbent.lower_bound = max(
            LowerBound(min(bound, incumbent.best.value), reason),
            incumbent.lower_bound,
            key=attrgetter("value"),
        )
        yield 1
        incumbent.offer(gilmore_gomory.best_ending_in(times, last))
    incumbent.raise_bound(incumbent.best.value, reason)
