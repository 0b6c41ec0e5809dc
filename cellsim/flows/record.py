"""Everything known about a flow, and about several that differ in some settings."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Generic, NamedTuple, TypeVar

from cellsim.analysis.validation import Validation
from cellsim.flows.queueing.loads import Loads
from cellsim.flows.queueing.models import Textbook
from cellsim.model.dispatch import Rule
from cellsim.model.doubts import Doubt
from cellsim.model.results.estimate import Estimate
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Floats

LOADING = "the loading station"
BEFORE_UNLOADING = "the queue for unloading"
HEADLINES = (
    *("throughput", "flow_time", "lead_time", "pallet_cycle", "wip"),
    *("lateness", "tardiness", "on_time"),
)


class Capacity(NamedTuple):
    """The highest throughput, what limits it, and the queues that grow without end."""

    throughput: Estimate
    bottleneck: str
    growing: tuple[str, ...]


class History(NamedTuple):
    """The mean over the first runs, stretch by stretch: each one's end, and its figures by name."""

    ends: Floats
    figures: Mapping[str, Floats]


@dataclass(frozen=True, eq=False, repr=False)
class FlowRecord:
    """A flow's figures and what they rest on. ``cellsim.Flow`` describes the fields."""

    loads: Loads
    rule: Rule
    seed: int
    confidence: float
    capacity: Capacity
    throughput: Estimate
    flow_time: Estimate | None
    lead_time: Estimate | None
    pallet_cycle: Estimate | None
    wip: Estimate | None
    lateness: Estimate | None
    tardiness: Estimate | None
    on_time: Estimate | None
    kpis: Mapping[str, Estimate | None]
    theory: Mapping[str, Textbook]
    warm_up: int
    warm_up_time: float
    runs: int
    parts: int
    history: History
    validation: Validation
    is_settled: bool
    is_precise: bool
    interrupted: bool

    @property
    def scenario(self) -> Scenario:
        """The cell and its products, without what a flow leaves aside."""
        return self.loads.cell

    @property
    def notes(self) -> tuple[str, ...]:
        """What was inferred or left aside, in reading the jobs and in making a stream of them."""
        return self.scenario.notes

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """Other readings of the job table that would change the plan."""
        return self.scenario.doubts

    @property
    def stable(self) -> bool:
        """Whether no queue grows without end."""
        return not self.capacity.growing

    @property
    def load(self) -> float | None:
        """The demand as a share of the capacity; None if a job is always waiting."""
        return self.demand and self.demand / self.capacity.throughput.mean

    @property
    def demand(self) -> float | None:
        """The pieces that arrive in a time unit; None if a job is always waiting."""
        return self.loads.demand and self.loads.demand * self.loads.pieces_a_part


_Flow = TypeVar("_Flow", bound=FlowRecord, covariant=True)


@dataclass(frozen=True, eq=False, repr=False)
class FlowGrid(Generic[_Flow]):
    """Some settings' values and a flow for each combination. Ctrl-C may leave some out."""

    values: Mapping[str, tuple[object, ...]]
    cells: tuple[_Flow, ...]

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was inferred or left aside in any of the cells."""
        return tuple(dict.fromkeys(note for cell in self.cells for note in cell.notes))

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """Other readings of the job table that would change the plan."""
        return self.cells[0].doubts

    @property
    def settings(self) -> list[dict[str, object]]:
        """For each cell, the value of each key. The last key changes fastest."""
        combinations = zip(product(*self.values.values()), self.cells, strict=False)
        return [dict(zip(self.values, each, strict=True)) for each, _ in combinations]
