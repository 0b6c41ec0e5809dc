"""Replicates several solutions on the same random draws, for as long as the user asked."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import ceil, inf, isfinite
from numbers import Real

import numpy as np

from cellsim.analysis.sample import Sample, cross_check
from cellsim.experiments.dispatched import DispatchedReplicator, has_one_order
from cellsim.experiments.run import simulated
from cellsim.experiments.sequencing import Solution
from cellsim.experiments.workers import Workers
from cellsim.messages.errors import InputError, notice, shorten
from cellsim.messages.progress import Report, progress
from cellsim.model.limits import MAX_REPLICATIONS, check_count
from cellsim.model.results.estimate import Estimate
from cellsim.model.time.clock import Floats
from cellsim.stochastic.batches import FINISHES, Replicator
from cellsim.stochastic.dispatching import RuleReplicator

DEFAULT_REPLICATIONS = 1_000
# Fewer could miss a rare failure, look precise, and stop too soon.
_FIRST_ROUND = 1_000


@dataclass(frozen=True)
class Request:
    """How many replications, or how precise a mean; and what to report of them."""

    replications: int | None
    precision: float | str | None
    confidence: float
    deadline: float | None

    def __post_init__(self) -> None:
        if self.replications is not None:
            check_count(self.replications, "the number of replications", MAX_REPLICATIONS)
        if not isinstance(self.confidence, Real) or not 0.5 <= self.confidence < 1:
            raise InputError(
                f"the confidence must be a share from 0.5 to below 1, such as 0.99, "
                f"not {shorten(repr(self.confidence))}."
            )
        deadline = self.deadline
        if deadline is not None and not (isinstance(deadline, Real) and 0 <= deadline < inf):
            raise InputError(f"the deadline must be a time of 0 or more, not {deadline!r}.")
        self.margin_wanted(1)

    def most(self, solutions: int) -> int:
        """The largest number of replications that each of ``solutions`` solutions may get."""
        allowed = MAX_REPLICATIONS // solutions
        if self.replications is None:
            return DEFAULT_REPLICATIONS if self.precision is None else allowed
        if self.replications > allowed:
            raise InputError(
                f"{solutions:,} times {self.replications:,} replications are more than "
                f"{MAX_REPLICATIONS:,}, the limit. Ask for at most {allowed:,}."
            )
        return self.replications

    def margin_wanted(self, mean: float) -> float:
        """The precision as a time, for a makespan with this mean; 0 if none was asked for."""
        if self.precision is None:
            return 0
        found = re.fullmatch(r"\s*((?:\d+\.?\d*|\.\d+)(?:e-?\d+)?)\s*(%?)\s*", str(self.precision))
        if not found or not float(found[1]) > 0:
            raise InputError(
                "the precision is a time above 0 such as 0.5, or a share of the mean such as 1%, "
                f"not {shorten(repr(self.precision))}."
            )
        return float(found[1]) * (mean / 100 if found[2] else 1)


def sample(
    solutions: Sequence[Solution], seed: int, request: Request, workers: Workers
) -> list[Sample]:
    """Run the same replications of each solution. Ctrl-C keeps those that all have finished."""
    collector = _Collector(solutions, seed, workers)
    interrupted = False
    most = request.most(len(solutions))
    goal = most if request.precision is None else min(most, _FIRST_ROUND)
    try:
        with progress("Replicating") as report:
            # Each round's size follows from the results so far, and never from the clock.
            while goal > collector.finished:
                collector.extend_to(goal, report)
                goal = min(most, needed := _needed(collector, request))
        if needed > most:
            notice(f"stopped at {most:,} replications; that precision needs about {needed:,}.")
    except KeyboardInterrupt:
        if not collector.finished:
            raise
        interrupted = True
        notice(f"interrupted; these are the first {collector.finished:,} replications.")
    return [
        _checked(solution, seed, figures, finishes, request, interrupted)
        for solution, figures, finishes in zip(
            solutions, collector.figures(), collector.finishes(), strict=True
        )
    ]


def _checked(
    solution: Solution,
    seed: int,
    figures: dict[str, Floats],
    finishes: Floats | None,
    request: Request,
    interrupted: bool,
) -> Sample:
    """Replay the worst replication in SimPy, since that is the one a user will want to watch."""
    worst = int(figures["makespan"].argmax()) + 1
    replay = simulated(solution, seed, worst)
    verdict = replay.validation
    if not solution.rule or solution.rule.is_built_in:  # else every replication was a SimPy run
        in_its_order = np.argsort(solution.order)[replay.solution.order]
        its_finishes = finishes if finishes is None else finishes[in_its_order]
        verdict = cross_check(figures, its_finishes, worst, replay)
    if not verdict.ok:
        notice(f"replication {worst:,} does not match SimPy: {verdict.mismatches[0]}.")
    reported = request.confidence, request.deadline
    return Sample(solution, seed, figures, *reported, verdict, interrupted, finishes)


def _replicator(solution: Solution, seed: int, solutions: int) -> Replicator | DispatchedReplicator:
    if has_one_order(solution):
        return Replicator(solution.scenario, solution.order, seed, solutions)
    if solution.rule and solution.rule.is_built_in:
        return RuleReplicator(solution.scenario, solution.order, solution.rule, seed, solutions)
    return DispatchedReplicator(solution, seed, solutions)


class _Collector:
    """Each solution's figures. The first ``finished`` replications are there for all of them."""

    def __init__(self, solutions: Sequence[Solution], seed: int, workers: Workers) -> None:
        self.finished = 0
        # A user's own code may not exist where the workers are.
        travels = all(each.rule.is_built_in for each in solutions if each.rule)
        self._workers = workers if travels else Workers(1, None)
        self._replicators = [_replicator(each, seed, len(solutions)) for each in solutions]
        self._tables = [np.empty((len(each.figures), 0)) for each in self._replicators]
        self._finishes: list[list[Floats]] = [[] for _ in solutions]

    def extend_to(self, goal: int, report: Report) -> None:
        for index, table in enumerate(self._tables):
            larger = np.empty((len(table), goal))
            larger[:, : self.finished] = table
            self._tables[index] = larger
        size = min(each.batch_size for each in self._replicators)
        numbers = range(self.finished + 1, goal + 1)
        batches = [numbers[first : first + size] for first in range(0, len(numbers), size)]
        tasks = [partial(each.measure, b) for b in batches for each in self._replicators]
        places = product(batches, range(len(self._tables)))
        for done, (figures, (batch, index)) in enumerate(
            zip(self._workers.results(tasks), places, strict=True), start=1
        ):
            if (finishes := figures.pop(FINISHES)).size:
                self._finishes[index].append(finishes)
            self._tables[index][:, batch[0] - 1 : batch[-1]] = list(figures.values())
            if index == len(self._tables) - 1:
                self.finished = batch[-1]
            state = f"{self.finished:,} of {goal:,}; Ctrl-C keeps them"
            report((numbers[0] + len(numbers) * done / len(tasks)) / goal, state)

    def figures(self) -> list[dict[str, Floats]]:
        return [
            dict(zip(replicator.figures, table[:, : self.finished], strict=True))
            for replicator, table in zip(self._replicators, self._tables, strict=True)
        ]

    def finishes(self) -> list[Floats | None]:
        return [np.hstack(each)[:, : self.finished] if each else None for each in self._finishes]


def _needed(collector: _Collector, request: Request) -> int:
    """How many replications the precision seems to need, by the widest interval so far."""
    needed = collector.finished
    if request.precision is None:
        return needed
    for figures in collector.figures():
        makespan = Estimate(figures["makespan"], request.confidence)
        wanted = request.margin_wanted(makespan.mean)
        if makespan.margin > wanted:
            growth = min(makespan.margin / wanted, 1e6) if isfinite(makespan.margin) else 2
            needed = max(needed, ceil(collector.finished * 1.05 * growth**2))
    return needed
