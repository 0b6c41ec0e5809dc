"""A sequence and what is known about its quality."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from math import inf
from pathlib import Path
from typing import NamedTuple

from cellsim.model.dispatch import Rule
from cellsim.model.doubts import Doubt
from cellsim.model.objectives import MAKESPAN
from cellsim.model.results.earlier_plan import EarlierPlan
from cellsim.model.results.estimate import Estimate
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints, to_units


@dataclass(frozen=True)
class Bound:
    """A score that no sequence can beat, and the argument that shows it.

    The score of the makespan is its ticks.
    """

    score: int
    reason: str
    attained: bool = False  # whether some sequence is known to reach it


class Attainment(NamedTuple):
    """How a sequence does on an objective."""

    name: str
    value: float
    lower_bound: float


class Baseline(NamedTuple):
    """The value of the sequence that a shop would run without a search: ``edd`` or ``given``."""

    optimizer: str
    value: float


class KeptPromises(NamedTuple):
    """How many jobs a search had to keep on time, and how much it could have gained without."""

    jobs: int
    cost: float


@dataclass(frozen=True)
class Outlook:
    """A sequence on replications that its optimizer never saw.

    ``difference`` is its objective less that of ``auto``'s sequence.
    """

    makespan: Estimate
    difference: Estimate
    objective: Estimate


@dataclass(frozen=True, eq=False, repr=False)
class SolutionRecord:
    """A sequence and what is proved about it. ``cellsim.Solution`` describes the fields."""

    scenario: Scenario
    optimizer: str
    order: Ints
    makespan_ticks: int
    score: int
    bound: Bound
    makespan_bound: int
    solvable_cases: tuple[str, ...]
    seconds: float
    interrupted: bool = False
    cut_short: bool = False
    outlook: Outlook | None = None
    rule: Rule | None = None
    baseline: Baseline | None = None
    was_still_improving: bool = False
    earlier_plan: EarlierPlan | None = None
    ignored_due_dates: int = 0  # of the jobs that a search for the makespan has left late
    promises: KeptPromises | None = None
    remarks: tuple[str, ...] = ()  # sentences on how the sequence came about
    warnings: tuple[str, ...] = ()  # sentences on what may be wrong with the plan

    @cached_property
    def sequence(self) -> tuple[str, ...]:
        """The job names in sequence."""
        return tuple(map(self.scenario.names.__getitem__, self.order.tolist()))

    @property
    def notes(self) -> tuple[str, ...]:
        """What was inferred or left aside when the jobs were read, and any words on the plan."""
        return (*self.scenario.notes, *self.warnings, *self.remarks)

    @property
    def earlier_file(self) -> Path | None:
        """The earlier plan's file, which no output may replace."""
        return self.earlier_plan.file if self.earlier_plan else None

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """Other readings of the job table that would change the plan."""
        return self.scenario.doubts

    @property
    def makespan(self) -> float:
        """When the last job is finished."""
        return to_units(self.makespan_ticks)

    @property
    def finish_at(self) -> datetime | None:
        """The same as a date, if there is a calendar."""
        calendar = self.scenario.calendar
        return calendar.date_at(self.makespan_ticks, is_end=True) if calendar else None

    @property
    def lower_bound(self) -> float:
        """A makespan that no sequence can beat."""
        is_the_objective = self.scenario.goal is MAKESPAN
        return to_units(self.bound.score if is_the_objective else self.makespan_bound)

    @property
    def objective(self) -> Attainment:
        """The objective's name, this sequence's value, and a value that no sequence can beat."""
        goal = self.scenario.goal
        return Attainment(goal.name, goal.in_units(self.score), goal.in_units(self.bound.score))

    @property
    def rank(self) -> tuple[int, int]:
        """Sorts solutions of one scenario from best to worst."""
        return self.score, self.makespan_ticks

    @property
    def optimal(self) -> bool:
        """Whether it is proved optimal for the objective. If not, it may still be the best."""
        return self.score == self.bound.score

    @property
    def proof(self) -> str | None:
        """What proves the sequence optimal, if anything does."""
        if not self.optimal:
            return None
        scopes = {
            "on nominal times": self.scenario.randomness,
            "with the first jobs fixed": self.scenario.first,
            "with the promises kept": self.promises,
            "among the sequences that are allowed": self.scenario.has_forbidden_changes,
        }
        return ", ".join([self.bound.reason, *(words for words in scopes if scopes[words])])

    @property
    def gap(self) -> float:
        """How far the objective lies above its lower bound, as a share of a bound above 0."""
        if self.optimal:
            return 0.0
        return self.score / self.bound.score - 1 if self.bound.score > 0 else inf
