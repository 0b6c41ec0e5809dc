"""Bounds on what the open jobs cost, from their work on the single machines.

Each gives a row for each of some machines, and a column for each child. docs/proofs.md has the
reasoning.
"""

from typing import Protocol

import numpy as np

from cellsim.model.costs import Costs
from cellsim.model.route import RESOURCES
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Floats, Ints
from cellsim.optimizers.general.beam.branching import Children, Ranked
from cellsim.rules.uptime import uptime_clocks
from cellsim.theory.bounds.objective_bounds import smith_order
from cellsim.theory.bounds.one_machine import SingleMachines


class Relaxation(Protocol):
    """Bounds the cost of each child's open jobs."""

    def __call__(self, children: Children) -> Floats: ...


class AllWork:
    """For the makespan: a machine does all the open work, and the last job has the least tail."""

    def __init__(self, machines: SingleMachines, rows: list[int]) -> None:
        self._rows = rows
        self._work = machines.work[rows]
        self._tails = list(map(Ranked, machines.tail[rows]))

    def __call__(self, children: Children) -> Floats:
        ends = children.ready[self._rows] + children.sum_of_the_rest(self._work)
        with_the_tail: Floats = ends + np.array(list(map(children.least_of_the_rest, self._tails)))
        return with_the_tail


class ThroughDowntime:
    """For the makespan: the open work of each resource, and the last part's way, both pause."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._work = np.array([scenario.times.lot.pa, scenario.book.parts, scenario.times.lot.pb])
        self._pb = Ranked(scenario.times.last_part.pb)
        clocks = uptime_clocks(scenario)
        self._after = [clocks[name].after for name in RESOURCES]

    def __call__(self, children: Children) -> Floats:
        ticks = self._scenario.ticks
        on_ma, on_agv, on_mb = self._after
        sums = np.einsum("vj,pj->vp", self._work, children.is_open)
        pa, parts, pb = sums[:, children.parents] - self._work[:, children.jobs]
        last = children.least_of_the_rest(self._pb).astype(np.int64)
        driving = (parts - 1) // self._scenario.agv_count * ticks.t_rnd + ticks.t_ab
        ends = [
            on_mb(on_agv(on_ma(children.soonest["S_a"], pa), ticks.t_ab), last),
            on_mb(on_agv(children.soonest["T_a"], driving), last),
            on_mb(children.soonest["S_b"], pb),
        ]
        unloading = self._scenario.station_ticks.get("unloading_time", 0)
        return (np.array(ends) + unloading) / self._scenario.time_step


class _InOneOrder:
    """A machine takes the open jobs in an order that is best for any set of them."""

    def __init__(self, machines: SingleMachines, rows: list[int], orders: list[Ints]) -> None:
        self._machines = machines
        self._orders = dict(zip(rows, orders, strict=True))
        self._places = {row: np.argsort(order) for row, order in self._orders.items()}

    def __call__(self, children: Children) -> Floats:
        bounds = []
        for row, order in self._orders.items():
            cells = children.parents * len(order) + self._places[row][children.jobs]
            is_open = children.is_open[:, order]
            bounds.append(self._bound(row, order, is_open, cells, children.ready[row]))
        return np.array(bounds)

    def _bound(
        self,
        row: int,
        order: Ints,
        is_open: np.typing.NDArray[np.bool_],
        cells: Ints,
        ready: Floats,
    ) -> Floats:
        """``cells`` says where each child's job stands in the flat ``is_open``."""
        raise NotImplementedError


class JacksonsOrder(_InOneOrder):
    """For the largest lateness: the earliest due date first is best (Jackson, 1955)."""

    def __init__(self, machines: SingleMachines, rows: list[int], costs: Costs) -> None:
        self._urgency = machines.tail - costs.origin
        orders = [np.argsort(-self._urgency[row], kind="stable") for row in rows]
        super().__init__(machines, rows, orders)

    def _bound(
        self,
        row: int,
        order: Ints,
        is_open: np.typing.NDArray[np.bool_],
        cells: Ints,
        ready: Floats,
    ) -> Floats:
        work = self._machines.work[row, order]
        lateness = np.cumsum(is_open * work, axis=1) + self._urgency[row, order]
        lateness[~is_open] = -np.inf
        before, after = np.full((2, *lateness.shape), -np.inf)
        np.maximum.accumulate(lateness[:, :-1], axis=1, out=before[:, 1:])
        np.maximum.accumulate(lateness[:, :0:-1], axis=1, out=after[:, -2::-1])
        worst: Floats = np.maximum(before, after - work).take(cells)
        return ready + worst


class SmithsOrder(_InOneOrder):
    """For the lead time: the least work for each unit of weight first is best (Smith, 1956)."""

    def __init__(self, machines: SingleMachines, rows: list[int], costs: Costs) -> None:
        self._costs = costs
        orders = [smith_order(machines.work[row], costs.weight) for row in rows]
        super().__init__(machines, rows, orders)

    def _bound(
        self,
        row: int,
        order: Ints,
        is_open: np.typing.NDArray[np.bool_],
        cells: Ints,
        ready: Floats,
    ) -> Floats:
        work = self._machines.work[row, order]
        weights = is_open * self._costs.weight[order]
        tails = (self._machines.tail[row] - self._costs.origin)[order]
        own = weights * (np.cumsum(is_open * work, axis=1) + tails)
        weight_so_far = np.cumsum(weights, axis=1)
        weight = weight_so_far[:, -1:]
        rest = own.sum(axis=1, keepdims=True) - own - work * (weight - weight_so_far)
        bound: Floats = rest.take(cells) + ready * (weight - weights).take(cells)
        return bound
