"""Finds good Lagrange multipliers: those at which about one job wants each period of a machine.

The method is gradient ascent with momentum (Nesterov, 1983) on a smoothed dual. In place of its one
best finish, a job takes a share of each, which falls exponentially with what that finish costs.
The smoothing, called the temperature, is lowered from round to round.
"""

from typing import NamedTuple

import numpy as np

from cellsim.model.costs import Costs
from cellsim.model.time.clock import Floats
from cellsim.optimizers.general.parameters import BOUNDS
from cellsim.optimizers.search.incumbent import Steps


class RelaxedJobs(NamedTuple):
    """The jobs on some machines, a row each: when each can begin, how long it takes, its tail."""

    head: Floats
    length: Floats
    tail: Floats


class Multipliers(NamedTuple):
    """Each machine's multipliers, summed from time 0 up to each of some evenly spaced instants."""

    instants: Floats
    so_far: Floats

    def up_to(self, times: Floats) -> Floats:
        """The same up to any times, whose first axis is by machine. Later time is free."""
        rows = zip(times, self.so_far, strict=True)
        return np.array([np.interp(each, self.instants, so_far) for each, so_far in rows])


def tuned_multipliers(
    work: RelaxedJobs, costs: Costs, finishes: Floats, rounds: int
) -> Steps[Multipliers]:
    """Tune multipliers, from those that suit the jobs' ``finishes`` in a good sequence."""
    machines, jobs = work.length.shape
    count = BOUNDS.periods_a_job * jobs
    instants = np.linspace(0, 1.02 * finishes.max() + 1, count + 1)
    slots = _Slots(work, costs, instants)
    capacity = np.clip((instants[1:] - work.head.min(axis=1, keepdims=True)) / instants[1], 0, 1)
    place = instants[BOUNDS.periods_a_job]
    cost_of_a_place = costs.at_least(finishes + place) - costs.at_least(finishes)
    held_up = (cost_of_a_place * (finishes > instants[1:, None])).sum(axis=1)
    multipliers = np.tile(held_up / BOUNDS.periods_a_job / machines, (machines, 1))
    scale = (costs.weight.mean() or 1) * (place if costs.objective.is_a_time else 1)
    speed = np.zeros_like(multipliers)
    for temperature in scale * np.geomspace(*BOUNDS.temperatures, rounds):
        ahead = _allowed(multipliers + BOUNDS.momentum * speed)
        load = slots.load(slots.wanted(ahead, temperature))
        speed = (
            _allowed(ahead + temperature / BOUNDS.periods_a_job * (load - capacity)) - multipliers
        )
        multipliers = multipliers + speed
        yield 1_000 + jobs * multipliers.size
    return Multipliers(instants, _so_far(multipliers))


def _allowed(multipliers: Floats) -> Floats:
    """The nearest multipliers that are not negative and, on several machines, never rise."""
    if len(multipliers) > 1:
        multipliers = np.array([_nearest_falling(row) for row in multipliers.tolist()])
    return np.maximum(multipliers, 0)


def _nearest_falling(values: list[float]) -> Floats:
    """Pool neighbours that are out of order. SciPy has this too, but takes long to load."""
    means: list[float] = []
    sizes: list[int] = []
    for mean in values:
        size = 1
        while means and means[-1] < mean:
            earlier = sizes.pop()
            mean = (means.pop() * earlier + mean * size) / (earlier + size)
            size += earlier
        means.append(mean)
        sizes.append(size)
    return np.repeat(means, sizes)


def _so_far(multipliers: Floats) -> Floats:
    return np.hstack([np.zeros((len(multipliers), 1)), np.cumsum(multipliers, axis=1)])


class _Slots:
    """A job may finish at evenly spaced times. For each it has a latest slot on each machine.

    Arrays are by machine, job and finish. Of a slot, the first axis has its start and its end.
    """

    def __init__(self, work: RelaxedJobs, costs: Costs, instants: Floats) -> None:
        cell = instants[1]
        self._cells = len(instants) - 1
        by_machine = work.head + work.length + work.tail
        finishes = by_machine.max(axis=0) + instants[:, None]
        self._costs = costs.at_least(finishes).T
        starts = finishes.T - (work.tail + work.length)[:, :, None]
        edges = np.array([starts, starts + work.length[:, :, None]]) / cell
        whole_cells, self._part_of_a_cell = np.divmod(np.minimum(edges, self._cells), 1)
        rows = len(instants) * np.arange(len(by_machine))[:, None, None]
        self._edges = (whole_cells + rows).astype(np.int64)

    def wanted(self, multipliers: Floats, temperature: float) -> Floats:
        """The share of each job that takes each finish."""
        in_the_cell = np.pad(multipliers, ((0, 0), (0, 1))).take(self._edges) * self._part_of_a_cell
        to_the_start, to_the_end = _so_far(multipliers).take(self._edges) + in_the_cell
        totals = self._costs + (to_the_end - to_the_start).sum(axis=0)
        regrets = (totals - totals.min(axis=1, keepdims=True)) / temperature
        appeal = np.exp(-np.minimum(regrets, 30))
        shares: Floats = appeal / appeal.sum(axis=1, keepdims=True)
        return shares

    def load(self, wanted: Floats) -> Floats:
        """How many jobs are on each machine in each cell, if they finish in these shares."""
        machines = self._edges.shape[1]
        comings_and_goings = np.array([[wanted] * machines, [-wanted] * machines])

        def by_cell(shares: Floats) -> Floats:
            sums = np.bincount(self._edges.ravel(), shares.ravel(), machines * (self._cells + 1))
            return np.asarray(sums, dtype=float).reshape(machines, -1)[:, :-1]

        whole = np.cumsum(by_cell(comings_and_goings), axis=1)
        load: Floats = whole - by_cell(comings_and_goings * self._part_of_a_cell)
        return load
