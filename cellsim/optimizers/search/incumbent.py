"""What the searches share: the best sequence and the best bound so far."""

from collections.abc import Generator, Iterator
from typing import Generic, NamedTuple, Protocol, TypeVar

from cellsim.model.time.clock import Ints
from cellsim.optimizers.search import stopwatch

_Outcome = TypeVar("_Outcome")

# A search yields after each small step, with that step's rough cost in array cells. Turns are
# shared out by cost and never by the clock, so a proved answer is the same on every run.
Search = Iterator[int]
Steps = Generator[int, None, _Outcome]


class Form(Protocol):
    """A problem in the form that a search works on. A lower value is a lower score."""

    def rank(self, order: Ints) -> tuple[int, int]:
        """A sequence's value, and a second number that is lower for the better of two equals."""

    def to_score(self, value: int) -> int: ...


AnyForm = TypeVar("AnyForm", bound=Form)


class Best(NamedTuple):
    """A sequence and its rank."""

    value: int
    tie_break: int
    order: Ints


class LowerBound(NamedTuple):
    """A value that no sequence can beat, and why."""

    value: int
    reason: str


class Incumbent(Generic[AnyForm]):
    """The best sequence found so far, and the best lower bound.

    Each is replaced in one assignment, so that Ctrl-C can never leave it half updated.
    """

    def __init__(self, form: AnyForm, order: Ints, lower_bound: LowerBound) -> None:
        self.form = form
        self.best = Best(*form.rank(order), order)
        self.lower_bound = lower_bound
        self.improved_at = stopwatch.now()

    @property
    def is_optimal(self) -> bool:
        """Whether the best sequence meets the bound."""
        return self.best.value <= self.lower_bound.value

    def scores(self) -> tuple[int, int]:
        """The best score and the lower bound."""
        return self.form.to_score(self.best.value), self.form.to_score(self.lower_bound.value)

    def offer(self, order: Ints, found_at: float | None = None) -> int:
        """Keep a whole sequence if it is the best yet, and return its value."""
        rank = self.form.rank(order)
        if rank[0] < self.best.value:
            self.improved_at = found_at or stopwatch.now()
        if rank < (self.best.value, self.best.tie_break):
            self.best = Best(*rank, order.copy())
        return rank[0]

    def raise_bound(self, value: int, reason: str) -> None:
        """Keep a bound if it is the best yet."""
        if value > self.lower_bound.value:
            self.lower_bound = LowerBound(value, reason)
