"""For each objective: which bounds a search uses, and which partial sequences it prefers."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from cellsim.model.costs import Costs
from cellsim.model.features import DOWNTIME
from cellsim.model.objectives import LATE_JOBS, LEAD_TIME, MAKESPAN, MAX_LATENESS
from cellsim.model.time.clock import Floats
from cellsim.optimizers.general.beam.branching import Branching, Children
from cellsim.optimizers.general.beam.dominance import Dominance
from cellsim.optimizers.general.bounds.lagrangian import RentedTime
from cellsim.optimizers.general.bounds.open_work import (
    AllWork,
    MostUrgentFirst,
    Relaxation,
    SmithsOrder,
    ThroughDowntime,
)
from cellsim.optimizers.general.bounds.setup_tours import SetupTours

# How much a rise in the bound, and an awkward job left for later, weigh against idle time.
_RANKING_WEIGHTS = ((3, 0.3), (10, 1.0), (0, 0.15), (10, 0.5), (3, 2.0))
# How far a sum's promise leans from the highest of its bounds towards their mean.
_LEANINGS = (0, 0.4)
_WEIGHT_OF_IDLE_TIME = 1e-3  # enough to break ties


class Judgement(NamedTuple):
    """By child, the fields of ``Layer``. Of the cost, only as much as still matters."""

    cost: Floats
    bound: Floats
    promise: Floats


class Guide(ABC):
    """Judges partial sequences.

    Attributes
    ----------
    least
        A bound that holds for all sequences.
    rented_time
        Bounds that also see a step ahead, once they have been tuned.
    """

    def __init__(self, branching: Branching, costs: Costs) -> None:
        self.branching = branching
        self.costs = costs
        self.scenario = branching.pricing.scenario
        self.dominance = Dominance(self.scenario.book.family_numbers)
        self.least = -np.inf
        self.rented_time: list[RentedTime] = []
        self._work = branching.machines.work[:3].sum(axis=0, keepdims=True)

    @property
    def step_cost(self) -> int:
        """The rough cost of a child, as searches count their turns."""
        for_rents = len(self.rented_time) * len(self.scenario) // 4
        return 2 + self.branching.pricing.job_stepper.step_cost + for_rents

    @abstractmethod
    def judge(self, children: Children, attempt: int) -> Judgement:
        """Each attempt has its own taste, and the same bounds."""

    def values(self, children: Children) -> Floats:
        """The values of whole sequences."""
        return children.cost

    def _ends(self, children: Children) -> Floats:
        """When Ma, the AGV and Mb would be done with no more idle time, added up."""
        ends: Floats = children.ready[:3].sum(axis=0) + children.sum_of_the_rest(self._work)[0]
        return ends


class SumGuide(Guide):
    """For the objectives that add up the jobs' costs."""

    def __init__(self, branching: Branching, costs: Costs) -> None:
        super().__init__(branching, costs)
        machines = branching.machines
        book = self.scenario.book
        is_lead_time = costs.objective is LEAD_TIME
        self.relaxations: list[Relaxation] = []
        if is_lead_time:
            rows = sorted({*machines.most_telling(), 1, len(machines) - 2})
            self.relaxations.append(SmithsOrder(machines, rows, costs))
        if costs.objective is not LATE_JOBS and DOWNTIME not in self.scenario.features:
            self.dominance = self.dominance._replace(
                cost_of_delay=costs.weight / costs.grain,
                delay_always_costs=is_lead_time and not book.has_releases,
            )

    def judge(self, children: Children, attempt: int) -> Judgement:
        relaxations = [*self.relaxations, *self.rented_time]
        rows = [each(children) for each in relaxations] or [np.zeros((1, len(children.cost)))]
        rest = np.vstack(rows)
        highest = rest.max(axis=0)
        bound = children.cost + self.costs.rounded_up(np.maximum(highest, 0))
        leaning = _LEANINGS[attempt % len(_LEANINGS)]
        promise = children.cost + highest + leaning * (rest.mean(axis=0) - highest)
        idle_time = self._ends(children) / (
            1 if self.costs.objective.is_a_time else self._work.mean() + 1
        )
        return Judgement(children.cost, bound, promise + _WEIGHT_OF_IDLE_TIME * idle_time)


class LatenessGuide(Guide):
    """For the largest lateness."""

    def __init__(self, branching: Branching, costs: Costs) -> None:
        super().__init__(branching, costs)
        machines = branching.machines
        self._jackson = MostUrgentFirst(machines, machines.without_averages(), costs)

    def of_the_rest(self, children: Children) -> Floats:
        """The least lateness of the open jobs."""
        bound: Floats = self.costs.rounded_up(self._jackson(children).max(axis=0))
        return bound

    def judge(self, children: Children, attempt: int) -> Judgement:
        rest = self.of_the_rest(children)
        bound = np.maximum(np.maximum(rest, children.cost), self.least)
        weight_of_bound = 1 + _RANKING_WEIGHTS[attempt % len(_RANKING_WEIGHTS)][0]
        return Judgement(bound, bound, self._ends(children) + weight_of_bound * bound)


class MakespanGuide(Guide):
    """For the makespan."""

    def __init__(self, branching: Branching, costs: Costs) -> None:
        super().__init__(branching, costs)
        machines = branching.machines
        scenario = self.scenario
        rows = machines.without_averages()
        self._tours = None
        if scenario.book.setups:
            rows.append(len(rows))
            self._tours = SetupTours(scenario, machines, rows)
        self._all_work = AllWork(machines, rows)
        self._downtime = ThroughDowntime(scenario) if DOWNTIME in scenario.features else None
        # Jobs far from the mean are awkward to fit in late, unless set-ups matter more.
        totals = machines.work[0] + machines.work[2]
        awkward = np.abs(totals - totals.mean()) / (10 if scenario.book.setups else 1)
        noise = 1 + np.random.default_rng(0).random((7, 1, len(scenario))) / 5
        self._awkward = awkward * noise

    def judge(self, children: Children, attempt: int) -> Judgement:
        ends = self._all_work(children)
        if self._tours:
            ends += self._tours(children)
        if self._downtime:
            ends[:3] = np.maximum(ends[:3], self._downtime(children))
        bound = np.maximum(self.costs.rounded_up(ends.max(axis=0)), self.least)
        weight_of_bound, weight_of_risk = _RANKING_WEIGHTS[attempt % len(_RANKING_WEIGHTS)]
        risk = children.sum_of_the_rest(self._awkward[attempt % len(self._awkward)])[0]
        promise = ends[:3].sum(axis=0) + weight_of_bound * bound + weight_of_risk * risk
        return Judgement(bound, bound, promise)


class TieGuide(Guide):
    """For the makespan, among the sequences whose objective is no more than a value."""

    def __init__(self, guide: Guide, value: int) -> None:
        super().__init__(guide.branching, Costs(guide.scenario, MAKESPAN))
        self._guide = guide
        self._value = value
        self._makespan = MakespanGuide(self.branching, self.costs)
        self._on_time = None
        costs = guide.costs
        if (
            costs.objective.is_a_sum
            and costs.objective.needs_due_dates
            and value < costs.weight.min()
        ):
            self._on_time = LatenessGuide(self.branching, Costs(self.scenario, MAX_LATENESS))

    @property
    def step_cost(self) -> int:
        return self._guide.step_cost + self._makespan.step_cost

    def judge(self, children: Children, attempt: int) -> Judgement:
        own = self._guide.judge(children, attempt)
        makespan = self._makespan.judge(children, attempt)
        is_as_good = own.bound <= self._value
        if self._on_time:
            is_as_good &= self._on_time.of_the_rest(children) <= 0
        bound = np.where(is_as_good, makespan.bound, np.inf)
        # Below a largest lateness that is allowed, it makes no difference how far.
        cost = (
            own.cost if self._guide.costs.objective.is_a_sum else np.full_like(bound, self._value)
        )
        return Judgement(cost, bound, makespan.promise + own.promise)

    def values(self, children: Children) -> Floats:
        makespans = children.state["F_b"][-1] // self.costs.grain
        return np.where(children.cost <= self._value, makespans, np.inf)


def guide_for(branching: Branching) -> Guide:
    """The guide for the scenario's objective."""
    costs = branching.pricing.costs
    if costs.objective.is_a_sum:
        return SumGuide(branching, costs)
    return (MakespanGuide if costs.objective is MAKESPAN else LatenessGuide)(branching, costs)
