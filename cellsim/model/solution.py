"""A sequence and what is known about its quality."""

from dataclasses import dataclass
from functools import cached_property
from math import inf

from cellsim.model.clock import Ints, to_units
from cellsim.model.estimate import Estimate
from cellsim.model.scenario import Scenario


@dataclass(frozen=True)
class Bound:
    """A makespan, in ticks, that no sequence can beat, and the argument that shows it."""

    ticks: int
    reason: str
    attained: bool = False  # whether some sequence is known to reach it


@dataclass(frozen=True)
class Outlook:
    """A sequence's makespan on replications that its optimizer never saw, and less ``auto``'s."""

    makespan: Estimate
    difference: Estimate


@dataclass(frozen=True, eq=False, repr=False)
class SolutionRecord:
    """A sequence and what is proved about it. ``cellsim.Solution`` describes the fields."""

    scenario: Scenario
    optimizer: str
    order: Ints
    makespan_ticks: int
    bound: Bound
    solvable_cases: tuple[str, ...]
    seconds: float
    interrupted: bool = False
    cut_short: bool = False
    outlook: Outlook | None = None

    @cached_property
    def sequence(self) -> tuple[str, ...]:
        """The job names in sequence."""
        return tuple(map(self.scenario.names.__getitem__, self.order.tolist()))

    @property
    def notes(self) -> tuple[str, ...]:
        """What was inferred or left aside when the jobs were read."""
        return self.scenario.notes

    @property
    def makespan(self) -> float:
        """When the last job is finished."""
        return to_units(self.makespan_ticks)

    @property
    def lower_bound(self) -> float:
        """A makespan that no sequence can beat."""
        return to_units(self.bound.ticks)

    @property
    def optimal(self) -> bool:
        """Whether the sequence is proved optimal. If not, it may still be the best."""
        return self.makespan_ticks == self.bound.ticks

    @property
    def proof(self) -> str | None:
        """What proves the sequence optimal, if anything does."""
        if not self.optimal:
            return None
        if self.scenario.randomness:
            return f"{self.bound.reason}, on nominal times"
        return self.bound.reason

    @property
    def gap(self) -> float:
        """How far the makespan lies above the lower bound, as a share of the bound."""
        if self.optimal:
            return 0.0
        return self.makespan_ticks / self.bound.ticks - 1 if self.bound.ticks else inf
