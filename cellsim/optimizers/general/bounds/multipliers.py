"""Tunes the rents of the single machines' time, until about one job wants each instant."""

from typing import NamedTuple

import numpy as np

from cellsim.model.costs import Costs
from cellsim.model.time.clock import Floats
from cellsim.optimizers.search.incumbent import Steps

_CELLS_A_JOB = 3
_TEMPERATURES = (1, 0.01)  # as shares of what it costs to put a job off by one place
_MOMENTUM = 0.9


class Work(NamedTuple):
    """The jobs on some machines, a row each: when each can begin, how long it takes, its tail."""

    head: Floats
    length: Floats
    tail: Floats


class Rents(NamedTuple):
    """What each machine's time costs, from 0 up to each of some evenly spaced instants."""

    instants: Floats
    so_far: Floats

    def up_to(self, times: Floats) -> Floats:
        """The same up to any times, whose first axis is by machine. Later time is free."""
        rows = zip(times, self.so_far, strict=True)
        return np.array([np.interp(each, self.instants, so_far) for each, so_far in rows])


def tuned_rents(work: Work, costs: Costs, finishes: Floats, rounds: int) -> Steps[Rents]:
    """Nesterov's ascent, with each job's choice of a finish blurred less and less.

    It starts from the rents that suit the jobs' ``finishes`` in a good sequence.
    """
    machines, jobs = work.length.shape
    count = _CELLS_A_JOB * jobs
    instants = np.linspace(0, 1.02 * finishes.max() + 1, count + 1)
    slots = _Slots(work, costs, instants)
    capacity = np.clip((instants[1:] - work.head.min(axis=1, keepdims=True)) / instants[1], 0, 1)
    place = instants[_CELLS_A_JOB]
    cost_of_a_place = costs.at_least(finishes + place) - costs.at_least(finishes)
    held_up = (cost_of_a_place * (finishes > instants[1:, None])).sum(axis=1)
    rents = np.tile(held_up / _CELLS_A_JOB / machines, (machines, 1))
    scale = (costs.weight.mean() or 1) * (place if costs.objective.is_a_time else 1)
    speed = np.zeros_like(rents)
    for temperature in scale * np.geomspace(*_TEMPERATURES, rounds):
        ahead = _allowed(rents + _MOMENTUM * speed)
        load = slots.load(slots.wanted(ahead, temperature))
        speed = _allowed(ahead + temperature / _CELLS_A_JOB * (load - capacity)) - rents
        rents = rents + speed
        yield 1_000 + jobs * rents.size
    return Rents(instants, _so_far(rents))


def _allowed(rents: Floats) -> Floats:
    """The nearest rents that are not negative and, on several machines, never rise with time."""
    if len(rents) > 1:
        rents = np.array([_nearest_falling(row) for row in rents.tolist()])
    return np.maximum(rents, 0)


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


def _so_far(rents: Floats) -> Floats:
    return np.hstack([np.zeros((len(rents), 1)), np.cumsum(rents, axis=1)])


class _Slots:
    """A job may finish at evenly spaced times. For each it has a latest slot on each machine.

    Arrays are by machine, job and finish. Of a slot, the first axis has its start and its end.
    """

    def __init__(self, work: Work, costs: Costs, instants: Floats) -> None:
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

    def wanted(self, rents: Floats, temperature: float) -> Floats:
        """The share of each job that takes each finish."""
        in_the_cell = np.pad(rents, ((0, 0), (0, 1))).take(self._edges) * self._part_of_a_cell
        to_the_start, to_the_end = _so_far(rents).take(self._edges) + in_the_cell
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
