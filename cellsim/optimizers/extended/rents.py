"""Tunes the rents of the single machines' time, until about one job wants each instant."""

from typing import NamedTuple

import numpy as np

from cellsim.model.clock import Floats
from cellsim.model.costs import Costs
from cellsim.optimizers.incumbent import Steps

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
    """Nesterov's ascent, with each job's choice of a slot blurred less and less.

    It starts from the rents that suit the jobs' ``finishes`` in a good sequence.
    """
    machines, jobs = work.length.shape
    count = _CELLS_A_JOB * jobs
    instants = np.linspace(0, 1.02 * finishes.max() + 1, count + 1)
    slots = _Slots(work, costs, instants)
    place = instants[_CELLS_A_JOB]
    cost_of_a_place = costs.at_least(finishes + place) - costs.at_least(finishes)
    held_up = finishes > instants[1:, None]
    rents = np.tile((cost_of_a_place * held_up).sum(axis=1) / _CELLS_A_JOB, (machines, 1))
    scale = (costs.weight.mean() or 1) * (place if costs.objective.is_a_time else 1)
    speed = np.zeros_like(rents)
    for temperature in scale * np.geomspace(*_TEMPERATURES, rounds):
        ahead = np.maximum(rents + _MOMENTUM * speed, 0)
        totals = slots.totals(ahead)
        regrets = (totals - totals.min(axis=2, keepdims=True)) / temperature
        wanted = np.exp(-np.minimum(regrets, 30), dtype=np.float32)
        wanted /= wanted.sum(axis=2, keepdims=True)
        step = temperature / _CELLS_A_JOB * (slots.load(wanted) - 1)
        speed = np.maximum(ahead + step, 0) - rents
        rents = rents + speed
        yield 1_000 + totals.size // 2
    return Rents(instants, _so_far(rents))


def _so_far(rents: Floats) -> Floats:
    return np.hstack([np.zeros((len(rents), 1)), np.cumsum(rents, axis=1)])


class _Slots:
    """A job may begin at each instant. Arrays are by machine, job and instant."""

    def __init__(self, work: Work, costs: Costs, instants: Floats) -> None:
        cell = instants[1]
        finishes = np.maximum(instants[:, None, None], work.head) + work.length + work.tail
        is_too_soon = instants[:, None, None] + cell / 2 < np.minimum(work.head, instants[-1])
        self._costs = np.where(is_too_soon, np.inf, costs.at_least(finishes)).transpose(1, 2, 0)
        whole_cells, self._part_of_a_cell = np.divmod(work.length[:, :, None] / cell, 1)
        ends = np.minimum(np.arange(len(instants)) + whole_cells, len(instants) - 1)
        self._ends = (ends + len(instants) * np.arange(len(ends))[:, None, None]).astype(np.int64)

    def totals(self, rents: Floats) -> Floats:
        """Each slot's cost and rent together."""
        so_far = _so_far(rents)
        in_the_last_cell = self._part_of_a_cell * np.diff(so_far, append=so_far[:, -1:]).take(
            self._ends
        )
        totals: Floats = self._costs + so_far.take(self._ends) + in_the_last_cell - so_far[:, None]
        return totals

    def load(self, wanted: Floats) -> Floats:
        """How many jobs are on each machine in each cell, if they take slots in these shares."""
        begun = wanted.sum(axis=1)

        def at_the_ends(shares: Floats) -> Floats:
            sums = np.bincount(self._ends.ravel(), shares.ravel(), begun.size)
            return np.asarray(sums, dtype=float).reshape(begun.shape)

        whole = np.cumsum(begun - at_the_ends(wanted), axis=1)
        load: Floats = (whole + at_the_ends(wanted * self._part_of_a_cell))[:, :-1]
        return load
