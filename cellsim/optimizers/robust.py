"""The sequence with the least mean of the objective over a sample of replications.

The method is known as sample average approximation: it fixes a sample of random draws, and then
searches as if their mean were the objective. The search is an iterated local search.
"""

from dataclasses import dataclass
from itertools import count

import numpy as np

from cellsim.messages.errors import notice
from cellsim.messages.progress import progress
from cellsim.model.limits import MAX_REPLICATIONS
from cellsim.model.objectives import MAKESPAN, Objective, RunningScore
from cellsim.model.results.estimate import Estimate
from cellsim.model.results.solution import Outlook
from cellsim.model.route import RESOURCE_OF
from cellsim.model.time.clock import Floats, Ints
from cellsim.optimizers.auto import auto
from cellsim.optimizers.problem import INTERRUPTED, Answer, Problem
from cellsim.optimizers.rest import RemainingJobs
from cellsim.optimizers.search.random_moves import random_moves
from cellsim.optimizers.sorting import rule_of_thumb_for
from cellsim.rules.many_runs import FINISH, Durations, Stepper
from cellsim.stochastic.draws import Draws

MAX_ROBUST_JOBS = 2_000


@dataclass(frozen=True)
class RobustParameters:
    """The tuning values of the robust search."""

    # This share of the time goes to the best sequence for nominal times, which is the start.
    share_for_the_nominal_cell: float = 0.2
    # A sample has about so many parts in all its replications, within the next two limits.
    parts_in_a_sample: int = 2**17
    fewest_replications: int = 256
    most_replications: int = 4_096
    # Each turn tries so many moves on a few replications, and the best few on the whole sample.
    moves: int = 64
    screening_replications: int = 128
    finalists: int = 4
    # The search counts its steps and not its seconds, so that a seed gives the same sequence each
    # time. So many take up to about half a second on the machine of docs/benchmarks.md.
    steps_a_second: float = 3e7
    # It ends after so many restarts in a row that find nothing better.
    patience: int = 12


ROBUST = RobustParameters()


class _FixedSample:
    """A fixed set of replications, on which any sequences can be tried."""

    def __init__(self, rest: RemainingJobs, seed: int, first: int) -> None:
        scenario = rest.whole  # the fixed jobs meet their own luck too
        self._book = scenario.book
        self._whole_order = rest.whole_order
        self._objective = scenario.goal
        self._job_of_part = np.arange(len(scenario)).repeat(scenario.book.parts)
        self._is_last_part = np.diff(self._job_of_part, append=-1) != 0
        parts = scenario.book.part_count
        wanted = ROBUST.parts_in_a_sample // parts
        self.size = min(ROBUST.most_replications, max(ROBUST.fewest_replications, wanted))
        self.steps = 0
        draws = Draws.of(scenario, np.arange(parts), seed)
        numbers = np.arange(first, first + self.size)
        self._tables = {
            name: draws.durations(name, slice(None), numbers)[1] for name in RESOURCE_OF
        }
        self._stepper = Stepper(scenario, random=True)

    def values(
        self, orders: Ints, replications: slice = slice(None), objective: Objective | None = None
    ) -> Floats:
        """A row for each column of job indices, and a column for each replication."""
        objective = objective or self._objective
        width = len(range(self.size)[replications])
        whole_orders = list(map(self._whole_order, orders.T))
        parts = np.column_stack(list(map(self._book.parts_in, whole_orders)))
        by_order = list(map(self._book.before_parts, whole_orders))
        fixed = {name: np.column_stack([each[name] for each in by_order]) for name in by_order[0]}

        def durations(position: int) -> Durations:
            rows = parts[position]
            drawn = {name: each[rows, replications].ravel() for name, each in self._tables.items()}
            return drawn | {name: each[position].repeat(width) for name, each in fixed.items()}

        runs = orders.shape[1] * width
        self.steps += len(parts) * runs
        state = self._stepper.start(runs)
        score = RunningScore.of(objective, self._book)
        only_the_last_counts = objective is MAKESPAN and not self._book.has_one_machine_jobs
        for position, rows in enumerate(parts):
            finishes = self._stepper.step(state, durations(position))[FINISH]
            ends_a_job = self._is_last_part[rows]
            can_count = not only_the_last_counts or position == len(parts) - 1
            if can_count and ends_a_job.any():
                jobs = self._job_of_part[rows, None]
                score.add(jobs, finishes.reshape(-1, width), where=ends_a_job[:, None])
        return score.values()


def robust(problem: Problem) -> Answer:
    """Improve the nominal optimum on one sample, choose on a second, and report on a third."""
    scenario = problem.scenario
    if not scenario.randomness or problem.rest.whole.book.part_count > MAX_ROBUST_JOBS:
        why = f"over {MAX_ROBUST_JOBS:,} {'parts' if scenario.book.has_lots else 'jobs'}"
        if not scenario.randomness:
            why = "no variation or failures"
        notice(f"the scenario has {why}, so robust gives the sequence of auto.")
        return auto(problem)
    nominal = auto(Problem(scenario, ROBUST.share_for_the_nominal_cell * problem.time_limit))
    # No experiment reaches the first two samples, so every replication is fresh to this search.
    training = _FixedSample(problem.rest, problem.seed, first=MAX_REPLICATIONS + 1)
    choosing = _FixedSample(problem.rest, problem.seed, first=2 * MAX_REPLICATIONS + 1)
    fresh = _FixedSample(problem.rest, problem.seed, first=1)
    found = [nominal.order, rule_of_thumb_for(scenario.goal)(problem).order]
    interrupted = nominal.interrupted
    try:
        if not interrupted:
            _search(problem, training, found)
    except KeyboardInterrupt:
        notice(INTERRUPTED)
        interrupted = True
    cut_short = nominal.cut_short or interrupted or not problem.time_left()
    # Late finds can fit the training sample too well, so earlier ones stay in the running.
    finalists = np.column_stack([nominal.order, *found[:: -max(1, len(found) // 4)]])
    order = finalists[:, choosing.values(finalists).mean(axis=1).argmin()].copy()
    own, usual = map(Estimate, fresh.values(np.column_stack([order, nominal.order])))
    makespan = Estimate(fresh.values(order[:, None], objective=MAKESPAN)[0])
    outlook = Outlook(makespan, own.minus(usual), own)
    return Answer(order, nominal.bound, interrupted, cut_short=cut_short, outlook=outlook)


def _search(problem: Problem, sample: _FixedSample, found: list[Ints]) -> None:
    """Iterated local search. Each sequence that it adds to ``found`` is the best yet."""
    rng = np.random.default_rng(problem.seed)
    jobs = len(problem)
    budget = ROBUST.steps_a_second * problem.time_limit
    means = sample.values(np.column_stack(found)).mean(axis=1)
    order = found[means.argmin()]
    mean = record = means.min()
    found.append(order)
    idle_turns = fruitless_restarts = 0
    with progress("Searching") as report:
        for turn in count():
            if (
                sample.steps > budget
                or fruitless_restarts > ROBUST.patience
                or not problem.time_left()
            ):
                return
            report(sample.steps / budget, f"best mean {record:,.2f}; Ctrl-C keeps it")
            tried = _screened_neighbours(order, sample, turn, rng)
            means = sample.values(tried).mean(axis=1)
            idle_turns += 1
            if means.min() < mean:
                order = tried[:, means.argmin()]
                mean = means.min()
                idle_turns = 0
            if mean < record:
                record = mean
                fruitless_restarts = 0
                found.append(order)
            if idle_turns > 2 + jobs**2 / ROBUST.moves:
                order = found[-1]
                for move in random_moves(jobs, 4, rng).T:
                    order = order[move]
                mean = np.inf
                idle_turns = 0
                fruitless_restarts += 1


def _screened_neighbours(
    order: Ints, sample: _FixedSample, turn: int, rng: "np.random.Generator"
) -> Ints:
    """Try many small changes on a few replications, and keep the best few as columns."""
    tried = np.unique(order[random_moves(len(order), ROBUST.moves, rng)], axis=1)
    if tried.shape[1] > 1:
        tried = tried[:, (tried != order[:, None]).any(axis=0)]
    first = turn * ROBUST.screening_replications % (sample.size - ROBUST.screening_replications + 1)
    means = sample.values(tried, slice(first, first + ROBUST.screening_replications)).mean(axis=1)
    return tried[:, means.argsort(kind="stable")[: ROBUST.finalists]]
