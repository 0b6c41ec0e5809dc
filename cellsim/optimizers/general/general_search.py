"""Sets the searches going on any cell and objective but the makespan of the paper's cell."""

from dataclasses import replace
from itertools import chain, repeat
from math import inf
from time import perf_counter

from cellsim.model.features import DELAYS, EXTENDED, FLEET, PAPER
from cellsim.model.objectives import MAKESPAN
from cellsim.optimizers import sorting
from cellsim.optimizers.general import first_walk
from cellsim.optimizers.general.beam.beam_search import BeamSearch
from cellsim.optimizers.general.local_search.annealer import Annealer
from cellsim.optimizers.general.parameters import ANNEALING, BEAM
from cellsim.optimizers.general.starts import quick_starts
from cellsim.optimizers.paper import paper_search
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.search.driver import drive
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.optimizers.search.incumbent import Incumbent, LowerBound, Search
from cellsim.rules.table import IN_THE_TABLE
from cellsim.theory import gilmore_gomory
from cellsim.theory.bounds.strongest import UNLIMITED_CELL, at_the_stations, objective_bound

# Each of its pruning rules has a list of its own, in validity.py.
VALID_FOR = IN_THE_TABLE

_A_SHORT_WAIT = 20_000


def auto(problem: Problem) -> Answer:
    """Gilmore and Gomory if it applies; else the exact search and the heuristic in turns."""
    scenario = problem.scenario
    is_for_makespan = scenario.goal is MAKESPAN
    if is_for_makespan and gilmore_gomory.applies(scenario):
        search = _Search(problem)
        return search.run({_bufferless(search.incumbent): 1})
    unlimited = None
    if is_for_makespan and scenario.uses_only(EXTENDED):
        seconds = BEAM.share_for_the_unlimited_cell * problem.time_left()
        unlimited = paper_search.auto(Problem(scenario.without(DELAYS | {FLEET}), seconds))
    search = _Search(problem, unlimited)
    if unlimited and unlimited.interrupted:
        return replace(search.run({}), interrupted=True, cut_short=True)
    found = search.run(search.exact() | search.heuristic())
    return replace(found, cut_short=found.cut_short or bool(unlimited and unlimited.cut_short))


def exact(problem: Problem) -> Answer:
    """The exact search alone."""
    search = _Search(problem)
    return search.run(search.exact())


def heuristic(problem: Problem) -> Answer:
    """The local search alone, until it stalls."""
    search = _Search(problem, seed=problem.seed)
    return search.run(search.heuristic(ANNEALING.patience))


class _Search:
    """``unlimited`` is an answer for the paper's cell with the same jobs."""

    def __init__(self, problem: Problem, unlimited: Answer | None = None, seed: int = 0) -> None:
        started = perf_counter()
        self._problem = problem
        self._seed = seed
        self._seconds = problem.time_left()
        scenario = problem.scenario
        evaluator = Evaluator(scenario)
        bound = objective_bound(scenario)
        least = LowerBound(evaluator.from_score(bound.score), bound.reason)
        start = unlimited or sorting.rule_of_thumb_for(scenario.goal)(problem)
        if scenario.deadlines is not None and problem.earlier_order is not None:
            start = Answer(problem.earlier_order)  # it meets them
        self.incumbent = Incumbent(evaluator, start.order, least)
        if unlimited and unlimited.bound and scenario.uses_only(PAPER | DELAYS):
            score = unlimited.bound.score + at_the_stations(scenario)
            self.incumbent.raise_bound(evaluator.from_score(score), UNLIMITED_CELL)
        self._beams = BeamSearch(self.incumbent, problem.time_left)
        self._can_branch = len(problem) <= BEAM.most_jobs_to_branch
        self._annealer = Annealer(problem, self.incumbent, seed)
        self._first_step = perf_counter() - started

    def exact(self) -> dict[Search, float]:
        share = BEAM.share_for_a_proof
        is_large = len(self._problem) > BEAM.most_jobs_to_expect_a_proof
        if self._is_slow_without_numba() or (is_large and self._problem.scenario.goal.is_a_sum):
            share = BEAM.share_for_a_bound
        return {self._beams.widening(): share} if self._can_branch else {}

    def heuristic(self, patience: float = inf) -> dict[Search, float]:
        searches: dict[Search, float] = {self._starts(): 1000}
        if len(self._problem) <= ANNEALING.most_jobs:
            searches[self._annealing(patience)] = BEAM.share_of_the_heuristic
        return searches

    def run(self, shares: dict[Search, float]) -> Answer:
        has_ties = self._problem.scenario.goal is not MAKESPAN and self._can_branch
        at_last = self._beams.break_the_tie() if has_ties else None
        hear = self._annealer.take_the_threads_best
        try:
            return drive(self._problem, self.incumbent, shares, self._first_step, at_last, hear)
        finally:
            self._annealer.stop()

    def _starts(self) -> Search:
        if self._is_slow_without_numba():
            self._annealer.load()
        yield from quick_starts(self._problem, self.incumbent)

    def _annealing(self, patience: float) -> Search:
        for cost in chain(self._head_start(), self._annealer.search(patience)):
            yield cost
            if self._beams.is_exhausted:
                return

    def _head_start(self) -> Search:
        """Let the others go first, so that a quick proof needs no Numba."""
        problem = self._problem
        if self._is_slow_without_numba():
            return
        steps: Search = repeat(_A_SHORT_WAIT)
        if first_walk.suits(problem.scenario):
            steps = first_walk.first_walk(self.incumbent, self._seed)
        work = ANNEALING.head_start // len(problem)
        until = (1 - ANNEALING.head_start_share) * self._seconds
        is_tiny = len(problem) <= BEAM.few_jobs
        while work > 0 and (is_tiny or problem.time_left() >= until):
            cost = next(steps)
            work -= cost
            yield cost

    def _is_slow_without_numba(self) -> bool:
        """Whether there are many large lots, or large lots that must be timed part by part."""
        jobs = len(self._problem)
        later_parts = self._problem.scenario.book.part_count - jobs
        if later_parts <= ANNEALING.most_parts_without_numba:
            return False
        skips = self.incumbent.form.job_stepper.skips_through_lots
        most_jobs = BEAM.most_jobs_to_expect_a_proof if skips else BEAM.few_jobs
        return most_jobs < jobs <= ANNEALING.most_jobs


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
