"""What a sequence is judged by. Every objective is stated here, and nowhere else."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from cellsim.messages.errors import InputError, did_you_mean, shorten
from cellsim.model.jobs.order_book import OrderBook
from cellsim.model.time.clock import NEVER, TICKS_PER_UNIT, Floats, Ints


class Objective(NamedTuple):
    """The largest of the jobs' costs, or their weighted sum. No cost falls as its job gets later.

    Attributes
    ----------
    counts_from
        The column, ``release`` or ``due``, that is taken from a job's finish; or none.
    cost
        What a job costs, from that difference.
    is_a_time
        If not, it counts jobs.
    """

    name: str
    label: str
    counts_from: str
    is_a_sum: bool
    cost: Callable[[Any], Any]
    is_a_time: bool = True

    @property
    def needs_due_dates(self) -> bool:
        """Whether it says nothing without them."""
        return self.counts_from == "due"

    @property
    def scale(self) -> int:
        """A score is the value times this. Times and weights are both kept in millionths."""
        return int(TICKS_PER_UNIT ** (self.is_a_sum + self.is_a_time))

    def origins(self, book: OrderBook) -> Ints:
        """By job: the instant from which its finish counts."""
        if not self.counts_from:
            return np.zeros(len(book.names), dtype=np.int64)
        origins: Ints = getattr(book, self.counts_from)
        return origins

    def score(self, book: OrderBook, jobs: Ints, finishes: Ints) -> int:
        """The exact value for these jobs and their finishes in ticks, times ``scale``."""
        costs = self.cost(finishes - self.origins(book)[jobs])
        if not self.is_a_sum:
            return int(costs.max())
        # Python's integers, since the products can outgrow 64 bits.
        return sum(map(int.__mul__, book.weight[jobs].tolist(), costs.tolist()))

    def in_units(self, score: int) -> float:
        """A score as users see it. A whole value comes back as an int."""
        if score < -NEVER // 2:
            return -np.inf  # none of the jobs has a due date
        whole, fraction = divmod(score, self.scale)
        return score / self.scale if fraction else whole


class RunningScore:
    """The objective of many runs at once, while their jobs are finished one after another."""

    def __init__(self, objective: Objective, origins: Ints, weights: Ints) -> None:
        self._objective = objective
        self._origins = origins
        self._weights = weights
        self._scores: Any = 0.0 if objective.is_a_sum else -np.inf

    @classmethod
    def of(cls, objective: Objective, book: OrderBook) -> "RunningScore":
        """Before any job of this book is finished."""
        return cls(objective, objective.origins(book), book.weight)

    def add(self, jobs: Ints | int, finishes: Ints, where: Any = True) -> None:
        """Count a job in each run, or only in the runs ``where`` one was finished."""
        costs = self._objective.cost(finishes - self._origins[jobs]).astype(float)
        if self._objective.is_a_sum:
            scores = self._scores + costs * self._weights[jobs]
        else:
            scores = np.maximum(self._scores, costs)
        self._scores = np.where(where, scores, self._scores)

    def values(self) -> Floats:
        """The value of each run, as users see it."""
        has_no_due_date = self._scores < -NEVER // 2
        return np.where(has_no_due_date, -np.inf, self._scores / self._objective.scale)


def _itself(time: Any) -> Any:
    return time


def _if_positive(lateness: Any) -> Any:
    return np.maximum(lateness, 0)


def _one_if_late(lateness: Any) -> Any:
    return (lateness > 0).astype(np.int64)


MAKESPAN = Objective("makespan", "Makespan", "", False, _itself)
LEAD_TIME = Objective("lead-time", "Lead time", "release", True, _itself)
MAX_LATENESS = Objective("max-lateness", "Max lateness", "due", False, _itself)
TARDINESS = Objective("tardiness", "Tardiness", "due", True, _if_positive)
LATE_JOBS = Objective("late-jobs", "Late jobs", "due", True, _one_if_late, is_a_time=False)
OBJECTIVES = {each.name: each for each in (MAKESPAN, LEAD_TIME, MAX_LATENESS, TARDINESS, LATE_JOBS)}


def objectives_for(book: OrderBook) -> list[Objective]:
    """Those that say something about these jobs."""
    return [each for each in OBJECTIVES.values() if book.has_due_dates or not each.needs_due_dates]


def checked_objective(value: Any, label: str) -> str:
    """The name of an objective; of the makespan, if none is given."""
    if value is None:
        return MAKESPAN.name
    if not isinstance(value, str) or value not in OBJECTIVES:
        raise InputError(
            f"{label} is {shorten(repr(value))}, which is no objective."
            f"{did_you_mean(str(value), OBJECTIVES)} The choices are {', '.join(OBJECTIVES)}."
        )
    return value
