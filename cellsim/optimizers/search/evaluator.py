"""What sequences cost on nominal times, in any cell that the table of rules states."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cellsim.model.costs import Costs
from cellsim.model.features import ONE_MACHINE_JOBS
from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.objectives import MAKESPAN, Objective
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Floats, Ints
from cellsim.rules.one_run import Recurrences
from cellsim.rules.whole_jobs import JobStepper
from cellsim.theory.kise import lemma1

# A step on arrays costs about as much as so many parts on plain integers.
_PARTS_AS_COSTLY_AS_A_STEP = 20
# The value of a sequence that misses a deadline.
_WORSE_THAN_ANY = 10**60


class Evaluator:
    """A scenario as the searches see it. A sequence's value is its cost, as ``Costs`` counts it.

    Where several sequences are evaluated at once, each is a column of job indices.
    """

    def __init__(self, scenario: Scenario, objective: Objective | None = None) -> None:
        self.scenario = scenario
        self.objective = objective or scenario.goal
        self.job_stepper = JobStepper(scenario)
        self.stepper = self.job_stepper.stepper
        # A quicker way to the finishes of a sequence, once a search has loaded one.
        self.compiled_finishes: Callable[[Ints], Ints] | None = None

    def __len__(self) -> int:
        return len(self.scenario)

    @cached_property
    def costs(self) -> Costs:
        """The objective in small whole numbers."""
        return Costs(self.scenario, self.objective)

    def finishes(self, order: Ints) -> Ints:
        """When each job of one sequence is finished, in ticks."""
        if self.compiled_finishes and len(order):
            return self.compiled_finishes(order)
        scenario = self.scenario
        book = scenario.book
        has_large_lots = book.part_count > _PARTS_AS_COSTLY_AS_A_STEP * len(self)
        if has_large_lots and not book.waiting_count and self.job_stepper.skips_through_lots:
            return self.all_finishes(order[:, None])[:, 0]
        times = scenario.times.parts.in_order(book.parts_in(order))
        if scenario.uses_only(lemma1.VALID_FOR_PARTS):
            of_parts = lemma1.instants(times)["F_b"]
        else:
            durations = times.by_operation() | scenario.fixed_durations(order)
            recurrences = Recurrences(scenario)
            of_parts = recurrences.finishes(recurrences.instants(durations), durations)
        return of_parts[book.positions_in(order)[1]]

    def makespans(self, finishes: Ints) -> Ints:
        """When all is done, from the finishes of a sequence or of each column of them.

        Work that went before the first job counts too, since a job for one machine may overtake it.
        """
        if ONE_MACHINE_JOBS not in self.scenario.features:
            return np.asarray(finishes[-1])
        return np.asarray(finishes.max(axis=0, initial=self._end_of_earlier_work))

    @cached_property
    def _end_of_earlier_work(self) -> int:
        return int(self.stepper.makespans(self.stepper.start(1))[0])

    def score_and_makespan(self, order: Ints) -> tuple[int, int]:
        """One sequence's exact score, and its makespan in ticks."""
        return self._score_and_makespan(order, self.finishes(order))

    def _score_and_makespan(self, order: Ints, finishes: Ints) -> tuple[int, int]:
        makespan = int(self.makespans(finishes))
        if self.objective is MAKESPAN:
            return makespan, makespan
        return self.objective.score(self.scenario.book, order, finishes), makespan

    def rank(self, order: Ints) -> tuple[int, int]:
        """One sequence's value, and its makespan to break a tie."""
        finishes = self.finishes(order)
        score, makespan = self._score_and_makespan(order, finishes)
        if self.misses_a_deadline(order, finishes):
            return _WORSE_THAN_ANY, makespan
        return score // self.costs.score_of_one, makespan

    def misses_a_deadline(self, orders: Ints, finishes: Ints) -> NDArray[np.bool_]:
        """Whether a sequence with these finishes does, or whether each column of them does."""
        if (deadlines := self.scenario.deadlines) is None:
            return np.zeros(orders.shape[1:], dtype=np.bool_)
        return np.asarray((finishes > deadlines[orders]).any(axis=0))

    def to_score(self, value: int) -> int:
        """The score that a value stands for."""
        return value * self.costs.score_of_one

    def from_score(self, score: int) -> int:
        """The least value whose score is at least this one."""
        return -(-score // self.costs.score_of_one)

    def all_finishes(self, orders: Ints) -> Ints:
        """When each job of each sequence is finished, in ticks."""
        if self.compiled_finishes and orders.size and not self.job_stepper.skips_through_lots:
            return np.column_stack([self.compiled_finishes(order) for order in orders.T])
        state = self.stepper.start(orders.shape[1])
        previous = np.full(orders.shape[1], NO_JOB)
        finishes = np.empty(orders.shape, dtype=np.int64)
        for position, jobs in enumerate(orders):
            finishes[position] = self.job_stepper.step(state, previous, jobs)
            previous = self.scenario.book.previous_after(previous, jobs)
        return finishes

    def ranks(self, orders: Ints) -> tuple[Floats, Ints]:
        """The value and the makespan of each sequence."""
        finishes = self.all_finishes(orders)
        makespans = self.makespans(finishes)
        if self.objective is MAKESPAN:
            values = makespans // self.costs.time_step
            return np.where(self.misses_a_deadline(orders, finishes), np.inf, values), makespans
        own = self.costs.after(self.costs.nothing, orders, finishes)
        return own.sum(axis=0) if self.objective.is_a_sum else own.max(axis=0), makespans

    def best_of(self, orders: Ints) -> int:
        """The column of the best sequence; of equals, the first."""
        values, makespans = self.ranks(orders)
        tied = np.flatnonzero(values == values.min())
        return int(tied[makespans[tied].argmin()])


def insertions(order: Ints, job: int, places: Ints | None = None) -> Ints:
    """The sequences that have ``job`` at these places, or at each of the ``len(order) + 1``."""
    at = np.arange(len(order) + 1)[:, None]
    if places is None:
        places = at.ravel()
    others = np.append(order, job)[at - (at > places)]
    return np.where(at == places, job, others)
