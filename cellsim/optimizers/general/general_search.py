"""Sets the searches going on any cell and objective but the makespan of the paper's cell."""

from dataclasses import replace
from time import perf_counter

import numpy as np

from cellsim.model.features import DELAYS, FLEET, ORDER_BOOK, PAPER
from cellsim.model.objectives import MAKESPAN
from cellsim.optimizers import sorting
from cellsim.optimizers.general.beam.beam_search import BeamSearch
from cellsim.optimizers.general.local_search.rounds import local_search
from cellsim.optimizers.general.parameters import BEAM
from cellsim.optimizers.general.starts import quick_starts
from cellsim.optimizers.paper import paper_search
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.search.driver import drive
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.optimizers.search.incumbent import Incumbent, LowerBound, Search
from cellsim.rules.table import IN_THE_TABLE
from cellsim.theory import gilmore_gomory
from cellsim.theory.bounds.strongest import UNLIMITED_CELL, objective_bound

# Each of its pruning rules has a list of its own, in validity.py.
VALID_FOR = IN_THE_TABLE


def auto(problem: Problem) -> Answer:
    """Gilmore and Gomory if it applies; else the exact search and the heuristic in turns."""
    scenario = problem.scenario
    is_for_makespan = scenario.goal is MAKESPAN
    if is_for_makespan and gilmore_gomory.applies(scenario):
        search = _Search(problem)
        return search.run({_bufferless(search.incumbent): 1})
    unlimited = None
    if is_for_makespan and not scenario.features & ORDER_BOOK:
        seconds = BEAM.share_for_the_unlimited_cell * problem.time_left()
        unlimited = paper_search.auto(Problem(scenario.without(DELAYS | {FLEET}), seconds))
    search = _Search(problem, unlimited)
    if unlimited and unlimited.interrupted:
        return replace(search.run({}), interrupted=True, cut_short=True)
    found = search.run(search.exact(share=3) | search.heuristic(share=2))
    return replace(found, cut_short=found.cut_short or bool(unlimited and unlimited.cut_short))


def exact(problem: Problem) -> Answer:
    """The exact search alone."""
    search = _Search(problem)
    return search.run(search.exact(share=1))


def heuristic(problem: Problem) -> Answer:
    """The local search alone, until it stalls."""
    search = _Search(problem)
    return search.run(search.heuristic(1, problem.seed, patience=len(problem) // 4 + 2))


class _Search:
    """``unlimited`` is an answer for the paper's cell with the same jobs."""

    def __init__(self, problem: Problem, unlimited: Answer | None = None) -> None:
        started = perf_counter()
        self._problem = problem
        scenario = problem.scenario
        evaluator = Evaluator(scenario)
        bound = objective_bound(scenario)
        least = LowerBound(evaluator.from_score(bound.score), bound.reason)
        start = unlimited or sorting.rule_of_thumb_for(scenario.goal)(problem)
        self.incumbent = Incumbent(evaluator, start.order, least)
        if unlimited and unlimited.bound and scenario.uses_only(PAPER | DELAYS):
            self.incumbent.raise_bound(evaluator.from_score(unlimited.bound.score), UNLIMITED_CELL)
        self._beams = BeamSearch(self.incumbent, problem.time_left)
        self._can_branch = len(problem) <= BEAM.most_jobs_to_branch
        self._first_step = perf_counter() - started

    def exact(self, share: int) -> dict[Search, int]:
        return {self._beams.widening(): share} if self._can_branch else {}

    def heuristic(self, share: int, seed: int = 0, patience: float = np.inf) -> dict[Search, int]:
        searches = {quick_starts(self._problem, self.incumbent): 1000}
        if self._can_branch:
            searches[local_search(self.incumbent, self._beams, seed, patience)] = share
        return searches

    def run(self, shares: dict[Search, int]) -> Answer:
        has_ties = self._problem.scenario.goal is not MAKESPAN and self._can_branch
        at_last = self._beams.break_the_tie() if has_ties else None
        return drive(self._problem, self.incumbent, shares, self._first_step, at_last)


def _bufferless(incumbent: Incumbent[Evaluator]) -> Search:
    reason = "Gilmore and Gomory's algorithm"
    evaluator = incumbent.form
    times = evaluator.scenario.ticks
    for bound, last in gilmore_gomory.last_jobs(times):
        # Every last job not yet tried has this bound or a higher one.
        least = min(evaluator.from_score(bound), incumbent.best.value)
        if least >= incumbent.lower_bound.value:
            incumbent.lower_bound = LowerBound(least, reason)
        yield 1
        incumbent.offer(gilmore_gomory.best_ending_in(times, last))
    incumbent.raise_bound(incumbent.best.value, reason)
