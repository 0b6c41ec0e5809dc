"""The sequence with the least mean makespan over sampled days."""

from dataclasses import replace
from itertools import count

import numpy as np

from cellsim.messages.errors import notice
from cellsim.messages.progress import progress
from cellsim.model.clock import Floats, Ints, to_unit_array
from cellsim.model.estimate import Estimate
from cellsim.model.limits import MAX_REPLICATIONS
from cellsim.model.scenario import Scenario
from cellsim.model.solution import Outlook
from cellsim.model.times import RESOURCE_OF
from cellsim.optimizers.auto import auto
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.random_moves import random_moves
from cellsim.rules.many_runs import MB_FREE, Stepper
from cellsim.stochastic.draws import Draws
from cellsim.theory.johnson import johnson_order

MAX_ROBUST_JOBS = 2_000

_SHARE_FOR_THE_NOMINAL_CELL = 0.2
_MOST_DAYS, _FEWEST_DAYS, _JOB_DAYS = 4_096, 256, 2**17
_MOVES, _SCREENING_DAYS, _FINALISTS = 64, 128, 4
# The search counts its steps and not its seconds, so that a seed gives the same sequence each time.
# These take up to about half of the time limit on the machine of docs/benchmarks.md.
_STEPS_A_SECOND = 3e7
_PATIENCE = 12


class _Days:
    """A fixed sample of days, on which any sequences can be tried."""

    def __init__(self, draws: Draws, scenario: Scenario, first: int, size: int) -> None:
        numbers, self.size = np.arange(first, first + size), size
        self._durations = [draws.durations(name, slice(None), numbers)[1] for name in RESOURCE_OF]
        uneven = scenario.randomness.affects("AGV")
        self._stepper = Stepper(scenario, len(scenario), uneven)
        self.steps = 0

    def makespans(self, orders: Ints, days: slice = slice(None)) -> Floats:
        """A row for each column of job indices, and a column for each day."""
        tables = [table[:, days] for table in self._durations]
        state = self._stepper.empty(orders.shape[1] * tables[0].shape[1])
        for position, jobs in enumerate(orders):
            self._stepper.step(state, position, *(table[jobs].ravel() for table in tables))
        self.steps += len(orders) * state.shape[1]
        return to_unit_array(state[MB_FREE]).reshape(orders.shape[1], -1)


def robust(problem: Problem) -> Answer:
    """Improve the nominal optimum on one set of days, choose on a second, and report on a third."""
    scenario, jobs = problem.scenario, len(problem)
    if not scenario.randomness or jobs > MAX_ROBUST_JOBS:
        why = (
            f"over {MAX_ROBUST_JOBS:,} jobs" if scenario.randomness else "no variation or failures"
        )
        notice(f"the scenario has {why}, so robust gives the sequence of auto.")
        return auto(problem)
    nominal = auto(Problem(scenario, _SHARE_FOR_THE_NOMINAL_CELL * problem.time_limit))
    draws = Draws.of(scenario, np.arange(jobs), problem.seed)
    size = min(_MOST_DAYS, max(_FEWEST_DAYS, _JOB_DAYS // jobs))
    # No experiment reaches the first two sets, so every replication is fresh to this search.
    training, choosing, fresh = (
        _Days(draws, scenario, first, size)
        for first in (MAX_REPLICATIONS + 1, 2 * MAX_REPLICATIONS + 1, 1)
    )
    found, interrupted = [nominal.order, johnson_order(scenario.ticks)], nominal.interrupted
    try:
        if not interrupted:
            _search(problem, training, found)
    except KeyboardInterrupt:
        notice("the search was interrupted; this is its best sequence so far.")
        interrupted = True
    cut_short = nominal.cut_short or interrupted or not problem.time_left()
    # Late finds can fit the training days too well, so earlier ones stay in the running.
    finalists = np.column_stack([nominal.order, *found[:: -max(1, len(found) // 4)]])
    order = finalists[:, choosing.makespans(finalists).mean(axis=1).argmin()].copy()
    own, usual = map(Estimate, fresh.makespans(np.column_stack([order, nominal.order])))
    answer = replace(nominal, order=order, makespan_ticks=None, interrupted=interrupted)
    return replace(answer, cut_short=cut_short, outlook=Outlook(own, own.minus(usual)))


def _search(problem: Problem, days: _Days, found: list[Ints]) -> None:
    """Iterated local search. Each sequence that it adds to ``found`` is the best yet."""
    rng, jobs = np.random.default_rng(problem.seed), len(problem)
    budget = _STEPS_A_SECOND * problem.time_limit
    means = days.makespans(np.column_stack(found)).mean(axis=1)
    order, mean, record = found[means.argmin()], means.min(), means.min()
    found.append(order)
    idle = fruitless = 0
    with progress("Searching") as report:
        for turn in count():
            if days.steps > budget or fruitless > _PATIENCE or not problem.time_left():
                return
            report(days.steps / budget, f"best mean {record:,.2f}; Ctrl-C keeps it")
            tried = np.unique(order[random_moves(jobs, _MOVES, rng)], axis=1)
            tried = tried[:, (tried != order[:, None]).any(axis=0) | (tried.shape[1] == 1)]
            # A few days sort out most moves, and only the rest get them all.
            first = turn * _SCREENING_DAYS % (days.size - _SCREENING_DAYS + 1)
            screened = days.makespans(tried, slice(first, first + _SCREENING_DAYS)).mean(axis=1)
            tried = tried[:, screened.argsort(kind="stable")[:_FINALISTS]]
            means, idle = days.makespans(tried).mean(axis=1), idle + 1
            if means.min() < mean:
                order, mean, idle = tried[:, means.argmin()], means.min(), 0
            if mean < record:
                record, fruitless = mean, 0
                found.append(order)
            if idle > 2 + jobs**2 / _MOVES:
                order, mean, idle, fruitless = found[-1], np.inf, 0, fruitless + 1
                for move in random_moves(jobs, 4, rng).T:
                    order = order[move]
