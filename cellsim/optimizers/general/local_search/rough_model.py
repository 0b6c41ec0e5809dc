"""A rough model of a cell, in which a job's time depends only on the two jobs before it.

A cell with small buffers forgets its past within a lot or two. The model is then nearly exact, and
some twenty times quicker than the rules, since it needs no step for each position.
"""

import numpy as np
from numpy.typing import NDArray

from cellsim.model.features import DOWNTIME
from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.time.clock import Ints
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.optimizers.search.incumbent import Steps
from cellsim.rules.many_runs import as_state, as_table

MAX_JOBS = 160  # the tables grow with the cube, and a position must fit a byte

Times = NDArray[np.float32]  # in time steps

_LARGEST_ERROR = 0.08  # in a job's time, as a share of the mean
_LONG_AFTER_ALL_ELSE = 2**60


def rough_model(evaluator: Evaluator) -> Steps["RoughModel"]:
    """Work out the tables, by the job before last, the last job and the next. None comes last."""
    scenario = evaluator.scenario
    count = len(scenario)
    stepper = Evaluator(scenario.without(frozenset({DOWNTIME})).replace(release=None)).job_stepper
    shape = stepper.stepper.start(0)
    before = np.repeat([*range(count), NO_JOB], count)
    jobs = np.tile(np.arange(count), count + 1)

    def after_each_pair(table: Ints) -> Ints:
        state = as_state(table, shape)
        stepper.step(state, before, jobs)
        return as_table(state)

    def in_time_steps(ticks: Ints) -> Times:
        return (ticks / scenario.time_step).astype(np.float32).reshape(-1, count)

    empty = as_table(stepper.stepper.start(len(jobs)))
    alone = after_each_pair(empty)
    as_the_first = np.pad(alone[:, -count:], ((0, 0), (0, 1)))
    behind_another = after_each_pair(as_the_first[:, before])

    def finish(table: Ints) -> Ints:
        return as_state(table, shape)["F_b"][-1]

    releases = scenario.book.release[jobs]
    gaps = np.zeros((count + 1, count + 1, count), dtype=np.float32)
    gaps[:, -1] = in_time_steps(finish(alone))[-1]
    soonest = np.zeros_like(gaps) + in_time_steps(releases + finish(alone))
    # The next job's finish is the latest of the state's instants, each with a way from there.
    for row in range(len(empty)):
        only_this = empty.copy()
        only_this[row] = _LONG_AFTER_ALL_ELSE
        ways = in_time_steps(finish(after_each_pair(only_this)) - _LONG_AFTER_ALL_ELSE)[:-1]
        lag = behind_another[row] - finish(behind_another)
        for table, since in ((gaps, lag), (soonest, releases + alone[row])):
            np.maximum(table[:, :-1], in_time_steps(since)[:, :, None] + ways, out=table[:, :-1])
        yield len(jobs) * stepper.step_cost
    return RoughModel(evaluator, gaps.ravel(), soonest.ravel())


class RoughModel:
    """``gaps`` are from one finish to the next; ``soonest`` is the finish that releases allow."""

    def __init__(self, evaluator: Evaluator, gaps: Times, soonest: Times) -> None:
        self.evaluator = evaluator
        self._gaps = gaps
        self._soonest = soonest
        count = len(evaluator)
        by_pair = gaps.reshape(count + 1, count + 1, count).mean(axis=0)
        self.pair_gaps = np.pad(by_pair, ((0, 0), (0, 1)))
        self.soonest_of_all = soonest.reshape(-1, count).min(axis=0)
        self._origin = evaluator.costs.origin.astype(np.float32)
        self._weight = evaluator.costs.weight.astype(np.float32)

    def finishes(self, orders: Ints) -> Times:
        """Roughly when each job is finished. Each sequence is a row."""
        count = orders.shape[1]
        padded = np.full((len(orders), count + 2), count)
        padded[:, 2:] = orders
        triples = (padded[:, :-2] * (count + 1) + padded[:, 1:-1]) * count + orders
        finishes: Times = np.cumsum(self._gaps.take(triples), axis=1)
        if self.evaluator.scenario.book.has_releases:
            waits = self._soonest.take(triples) - finishes
            finishes += np.maximum.accumulate(waits, axis=1)
        return finishes

    def own_costs(self, jobs: Ints, finishes: Times) -> Times:
        """What each job costs at its finish."""
        costs = self.evaluator.objective.cost(finishes - self._origin.take(jobs))
        return np.asarray(costs * self._weight.take(jobs), dtype=np.float32)

    def total(self, orders: Ints, finishes: Times) -> Times:
        """What each row costs at these finishes."""
        own = self.own_costs(orders, finishes)
        total: Times = own.sum(axis=1) if self.evaluator.objective.is_a_sum else own.max(axis=1)
        return total

    def values(self, orders: Ints) -> Times:
        """Roughly what each row costs."""
        return self.total(orders, self.finishes(orders))

    def is_accurate_for(self, order: Ints) -> bool:
        """Whether the model suits this cell, judged by one sequence."""
        exact = self.evaluator.finishes(order) / self.evaluator.costs.time_step
        errors = np.diff(self.finishes(order[None])[0] - exact)
        return bool(errors.std() <= _LARGEST_ERROR * exact[-1] / len(order))
