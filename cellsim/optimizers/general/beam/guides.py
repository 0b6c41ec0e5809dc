"""For each objective: the bounds that a pass prunes by, and the beam score that it ranks by."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from cellsim.model.costs import Costs
from cellsim.model.features import DOWNTIME
from cellsim.model.objectives import MAKESPAN, MAX_LATENESS
from cellsim.model.time.clock import Floats
from cellsim.optimizers.general import validity
from cellsim.optimizers.general.beam.branching import Branching, Children
from cellsim.optimizers.general.beam.dominance import Dominance
from cellsim.optimizers.general.bounds.lagrangian import LagrangianBound
from cellsim.optimizers.general.bounds.open_work import (
    AllWork,
    JacksonsOrder,
    Relaxation,
    SmithsOrder,
    ThroughDowntime,
)
from cellsim.optimizers.general.bounds.setup_tours import SetupTours
from cellsim.optimizers.general.parameters import BEAM


class Evaluation(NamedTuple):
    """By child, the fields of ``Layer``. The cost is only as much of it as still matters."""

    cost: Floats
    bound: Floats
    beam_score: Floats


class Guide(ABC):
    """Evaluates partial sequences for one objective.

    Attributes
    ----------
    least
        A bound that holds for all sequences.
    relaxations, lagrangian
        For a sum, the bounds on what the open jobs cost. The latter can also look one job ahead.
    """

    def __init__(self, branching: Branching, costs: Costs) -> None:
        self.branching = branching
        self.costs = costs
        self.scenario = branching.evaluator.scenario
        self.dominance = Dominance.of(self.scenario, costs)
        self.least = -np.inf
        self.relaxations: list[Relaxation] = []
        self.lagrangian: list[LagrangianBound] = []
        self._work = branching.machines.work[:3].sum(axis=0, keepdims=True)

    def may_use(self, rule: validity.PruningRule) -> bool:
        """Whether a pruning rule is proved for this scenario and objective."""
        return rule.holds(self.scenario, self.costs.objective)

    @property
    def step_cost(self) -> int:
        """The rough cost of a child, as searches count their turns."""
        for_multipliers = len(self.lagrangian) * len(self.scenario) // 4
        return 2 + self.branching.evaluator.job_stepper.step_cost + for_multipliers

    @abstractmethod
    def evaluate(self, children: Children, attempt: int) -> Evaluation:
        """Each attempt weighs the beam score in its own way, and has the same bounds."""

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
        if self.may_use(validity.SMITH):
            rows = sorted({*machines.most_telling(), 1, len(machines) - 2})
            self.relaxations.append(SmithsOrder(machines, rows, costs))

    def evaluate(self, children: Children, attempt: int) -> Evaluation:
        relaxations = [*self.relaxations, *self.lagrangian]
        rows = [each(children) for each in relaxations] or [np.zeros((1, len(children.cost)))]
        rest = np.vstack(rows)
        highest = rest.max(axis=0)
        bound = children.cost + self.costs.rounded_up(np.maximum(highest, 0))
        share_of_the_mean = BEAM.shares_of_the_mean[attempt % len(BEAM.shares_of_the_mean)]
        expected = children.cost + highest + share_of_the_mean * (rest.mean(axis=0) - highest)
        idle_time = self._ends(children)
        if not self.costs.objective.is_a_time:
            idle_time /= self._work.mean() + 1
        return Evaluation(children.cost, bound, expected + BEAM.weight_of_idle_time * idle_time)


class LatenessGuide(Guide):
    """For the largest lateness."""

    def __init__(self, branching: Branching, costs: Costs) -> None:
        super().__init__(branching, costs)
        machines = branching.machines
        self._jackson = JacksonsOrder(machines, machines.without_averages(), costs)

    def of_the_rest(self, children: Children) -> Floats:
        """A bound on the lateness of the open jobs."""
        if not self.may_use(validity.JACKSON):
            return np.full(len(children.cost), -np.inf)
        bound: Floats = self.costs.rounded_up(self._jackson(children).max(axis=0))
        return bound

    def evaluate(self, children: Children, attempt: int) -> Evaluation:
        rest = self.of_the_rest(children)
        bound = np.maximum(np.maximum(rest, children.cost), self.least)
        weight_of_bound, _ = _score_weights(attempt)
        return Evaluation(bound, bound, self._ends(children) + (1 + weight_of_bound) * bound)


class MakespanGuide(Guide):
    """For the makespan."""

    def __init__(self, branching: Branching, costs: Costs) -> None:
        super().__init__(branching, costs)
        machines = branching.machines
        scenario = self.scenario
        rows = machines.without_averages()
        self._tours = None
        if scenario.book.setups and self.may_use(validity.SETUP_TOURS):
            rows.append(len(rows))
            self._tours = SetupTours(scenario, machines, rows)
        self._all_work = AllWork(machines, rows)
        self._downtime = None
        if DOWNTIME in scenario.features and self.may_use(validity.WORK_THROUGH_DOWNTIME):
            self._downtime = ThroughDowntime(scenario)
        # Jobs far from the mean are hard to fit in late, unless set-ups matter more.
        totals = machines.work[0] + machines.work[2]
        unusual = np.abs(totals - totals.mean()) / (10 if scenario.book.setups else 1)
        noise = 1 + np.random.default_rng(0).random((7, 1, len(scenario))) / 5
        self._unusual = unusual * noise

    def evaluate(self, children: Children, attempt: int) -> Evaluation:
        ends = self._all_work(children)
        if self._tours:
            ends += self._tours(children)
        if self._downtime:
            ends[:3] = np.maximum(ends[:3], self._downtime(children))
        least = self.branching.makespans(children) / self.costs.time_step
        if self.may_use(validity.ALL_WORK):
            least = self.costs.rounded_up(ends.max(axis=0))
        bound = np.maximum(least, self.least)
        bound[children.cost == np.inf] = np.inf  # it has missed a deadline
        weight_of_bound, weight_of_risk = _score_weights(attempt)
        risk = children.sum_of_the_rest(self._unusual[attempt % len(self._unusual)])[0]
        beam_score = ends[:3].sum(axis=0) + weight_of_bound * bound + weight_of_risk * risk
        return Evaluation(bound, bound, beam_score)


class TieGuide(Guide):
    """For the makespan, among the sequences whose objective is no more than a value."""

    def __init__(self, guide: Guide, value: int) -> None:
        super().__init__(guide.branching, Costs(guide.scenario, MAKESPAN))
        self._guide = guide
        self._value = value
        self._makespan = MakespanGuide(self.branching, self.costs)
        self._on_time = None
        objective = guide.costs.objective
        counts_late_jobs = objective.is_a_sum and objective.needs_due_dates
        if counts_late_jobs and value < guide.costs.weight.min():  # so no job may be late
            self._on_time = LatenessGuide(self.branching, Costs(self.scenario, MAX_LATENESS))

    @property
    def step_cost(self) -> int:
        return self._guide.step_cost + self._makespan.step_cost

    def evaluate(self, children: Children, attempt: int) -> Evaluation:
        own = self._guide.evaluate(children, attempt)
        makespan = self._makespan.evaluate(children, attempt)
        is_as_good = own.bound <= self._value
        if self._on_time:
            is_as_good &= self._on_time.of_the_rest(children) <= 0
        bound = np.where(is_as_good, makespan.bound, np.inf)
        cost = own.cost
        if not self._guide.costs.objective.is_a_sum:
            # Below a largest lateness that is allowed, it makes no difference how far.
            cost = np.full_like(bound, self._value)
        return Evaluation(cost, bound, makespan.beam_score + own.beam_score)

    def values(self, children: Children) -> Floats:
        makespans = self.branching.makespans(children) // self.costs.time_step
        return np.where(children.cost <= self._value, makespans, np.inf)


def guide_for(branching: Branching) -> Guide:
    """The guide for the scenario's objective."""
    costs = branching.evaluator.costs
    if costs.objective.is_a_sum:
        return SumGuide(branching, costs)
    return (MakespanGuide if costs.objective is MAKESPAN else LatenessGuide)(branching, costs)


def _score_weights(attempt: int) -> tuple[float, float]:
    return BEAM.score_weights[attempt % len(BEAM.score_weights)]
