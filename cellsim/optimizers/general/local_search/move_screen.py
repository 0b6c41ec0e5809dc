"""Guesses what thousands of moves would cost, so that only the likely ones need be priced.

A move exchanges two stretches, and so shifts four as wholes: those two, the gap between them, and
the rest. A table holds what each shift costs up to each position.
"""

import numpy as np

from cellsim.model.time.clock import Ints
from cellsim.optimizers.general.local_search.rough_model import RoughModel, Times

_STEPS = 24  # to either side; step k is a shift of k squared units
_UNITS_A_JOB = 24


class MoveScreen:
    """``cuts`` has a column for each move, as ``exchanges_of_stretches`` gives it."""

    def __init__(self, model: RoughModel, cuts: Ints, mean_job: float) -> None:
        self._model = model
        self._unit = np.float32(mean_job / _UNITS_A_JOB)
        steps = np.arange(-_STEPS, _STEPS + 1, dtype=np.float32)
        self._shifts = (steps * np.abs(steps) * self._unit)[:, None]
        first, second, third, end = cuts
        self._has_gap = second < third
        # The stretches in their new order, and the position that comes to stand before each.
        self._begins = np.array([third, second, first, end])
        self._ends = np.array([end, third, second])
        self._befores = np.array([first, end, np.where(self._has_gap, third, end), second]) - 1

    def guesses(self, order: Ints, finishes: Times, moves: slice) -> Times:
        """Roughly how much each of these moves adds to the sequence's value."""
        count = len(order)
        begins = self._begins[:, moves]
        befores = self._befores[:, moves]
        jobs = np.append(order, count)  # the last stands for none, at either end
        times = np.append(finishes, np.float32(0))
        pairs = jobs.take(befores) * (count + 1) + jobs.take(begins)
        shifts = times.take(befores) + self._model.pair_gaps.take(pairs) - times.take(begins)
        shifts[1] *= self._has_gap[moves]
        for stretch in (1, 2, 3):
            shifts[stretch] += shifts[stretch - 1]
        if not self._model.evaluator.objective.is_a_sum:
            of_the_end: Times = shifts[3] - finishes[-1] * (begins[3] == count)
            return of_the_end
        table, cost_of_delay = self._costs_of_shifts(order, finishes)
        steps = np.copysign(np.sqrt(np.abs(shifts[:3]) / self._unit), shifts[:3])
        rows = (steps.clip(-_STEPS, _STEPS) + (_STEPS + 0.5)).astype(np.int64) * (count + 1)
        of_stretches = table.take(rows + self._ends[:, moves]) - table.take(rows + begins[:3])
        guesses: Times = of_stretches.sum(axis=0) + cost_of_delay.take(begins[3]) * shifts[3]
        return guesses

    def _costs_of_shifts(self, order: Ints, finishes: Times) -> tuple[Times, Times]:
        """The table; and by position, what it costs to delay all from there on by a time step."""
        shifted = finishes + self._shifts
        costs = self._model.own_costs(order, shifted)
        costs -= costs[_STEPS].copy()
        small = _STEPS + 2
        cost_of_delay = np.zeros(len(order) + 1, dtype=np.float32)
        cost_of_delay[:-1] = np.cumsum(costs[small, ::-1])[::-1] / self._shifts[small]
        too_soon = np.maximum(self._model.soonest_of_all.take(order) - shifted, 0)
        table = np.zeros((len(costs), len(order) + 1), dtype=np.float32)
        np.cumsum(costs + too_soon * cost_of_delay[:-1], axis=1, out=table[:, 1:])
        return table, cost_of_delay
