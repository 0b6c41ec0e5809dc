"""Runs a flow until its warm-up is over and its figures are as precise as was asked.

This is the method of replication and deletion: independent runs, each less its warm-up.
A first group of runs goes on for as long as the warm-up needs. If that is not yet precise enough,
more groups of the same length follow, which workers can share.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from math import ceil, lcm
from time import perf_counter

import numpy as np

from cellsim.experiments.sampling import Request
from cellsim.experiments.workers import Workers
from cellsim.flows.parameters import SAMPLING
from cellsim.flows.queueing.loads import Loads
from cellsim.flows.runs.passages import InArrivalOrder, Runs, UnderARule
from cellsim.flows.runs.stream import is_random_stream
from cellsim.flows.runs.sums import SUMS, Tally
from cellsim.flows.steady_state import estimate, mser, over_time, total
from cellsim.messages.errors import InputError, option
from cellsim.messages.progress import Report
from cellsim.model.dispatch import FIFO, Rule
from cellsim.model.results.estimate import Estimate
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT, Floats
from cellsim.rules.table import rules_of

TIMES = ("flow_time", "lead_time", "pallet_cycle")

_LAST_TICK = 2**61


@dataclass(frozen=True)
class Effort:
    """What was asked for, until when, and who does the work."""

    seed: int
    request: Request
    deadline: float
    workers: Workers
    report: Report


def new_runs(cell: Scenario, seed: int, runs: range, rule: Rule) -> Runs:
    """Some runs of a flow, at their start."""
    if rule.is_built_in and rule.name == FIFO.name:  # a worker has a copy of it
        return InArrivalOrder(cell, seed, runs)
    return UnderARule(cell, seed, runs, rule)


class Sampler:
    """Samples one flow. ``wanted`` are the figures that have a mean; ``load`` is the least it has.

    Attributes
    ----------
    bins
        The first group's sums, by sum, by stretch of ``bin_size`` parts, and by run.
    cut
        How many bins are the warm-up.
    is_settled, is_precise, interrupted
        Whether the warm-up ended, whether the precision was reached, and whether Ctrl-C came first.
    """

    def __init__(
        self, loads: Loads, rule: Rule, wanted: Collection[str], load: float, effort: Effort
    ) -> None:
        self._loads = loads
        self._cell = cell = loads.cell
        self.rule = rule
        self._wanted = [name for name in (*TIMES, "throughput") if name in wanted]
        self._load = load
        self._effort = effort
        self._is_random = is_random_stream(cell)
        self._size = SAMPLING.in_arrival_order if rule is FIFO else SAMPLING.under_a_rule
        self._width = self._size.runs if self._is_random else 1
        self.bin_size = _first_bin_size(loads)
        self._room = np.empty((len(SUMS), SAMPLING.bins_to_look_at[-1], self._width))
        self.bins = self._room[:, :0]
        self._later = np.zeros((len(SUMS), self._width))
        self.groups = 1
        self.cut = 0
        self.is_settled = self.is_precise = self.interrupted = False

    @property
    def length(self) -> int:
        """The parts of one run."""
        return int(self.bins.shape[1]) * self.bin_size

    @property
    def runs(self) -> int:
        """How many runs the figures rest on."""
        return self.groups * self._width

    def estimate(self, figure: str) -> Estimate | None:
        """A figure after the warm-up. Where nothing is random, the bins stand in for runs."""
        kept = self.bins[:, self.cut :]
        sums = kept.sum(axis=1) + self._later if self._is_random else kept[:, :, 0]
        return estimate(sums, figure, self._effort.request.confidence)

    @property
    def throughput(self) -> Estimate:
        """The one figure that every flow has."""
        found = self.estimate("throughput")
        assert found is not None
        return found

    def falls_behind(self) -> bool:
        """Whether the later half of the runs clearly makes less than the demand."""
        later = self.bins[:, self.bins.shape[1] // 2 :]
        sums = later.sum(axis=1) if self._is_random else later[:, :, 0]
        made = estimate(sums, "throughput", confidence=0.999)
        return bool(made and self._loads.demand and made.ci[1] < 0.995 * self._loads.demand)

    def sample(self) -> "Sampler":
        """Do the work. Ctrl-C and the time limit keep what is finished."""
        started = perf_counter()
        try:
            if self._first_group():
                self._more_groups(perf_counter() - started)
        except KeyboardInterrupt:
            if self.bins.shape[1] < SAMPLING.fewest_bins:
                raise
            self.interrupted = True
        if self.groups == 1:
            self._find_the_warm_up()
        return self

    def _first_group(self) -> bool:
        """True if it is long enough, and more groups are needed."""
        runs = new_runs(self._cell, self._effort.seed, range(1, self._width + 1), self.rule)
        tally = Tally(self._cell, runs)
        while (sums := _advance(tally, self.bin_size, self._is_out_of_time)) is not None:
            self._room[:, self.bins.shape[1]] = sums
            self.bins = self._room[:, : self.bins.shape[1] + 1]
            self._report(self.length * self._width)
            if self.bins.shape[1] not in SAMPLING.bins_to_look_at:
                continue
            self._find_the_warm_up()
            if (needs_more := self._needs_more_groups(runs)) is not None:
                return needs_more
            if self.bins.shape[1] == SAMPLING.bins_to_look_at[-1]:
                self._merge_bins()
        if self.bins.shape[1] < SAMPLING.fewest_bins:
            raise InputError(
                f"the time ran out before a few jobs were through. Raise {option('time_limit')}."
            )
        return False

    def _needs_more_groups(self, runs: Runs) -> bool | None:
        """Whether more groups must follow the first; None while that one should go on."""
        if self.is_precise:
            return self._is_random and self.runs < SAMPLING.fewest_runs
        crowd = SAMPLING.crowd * min(self._loads.parts_a_job, 5)
        if runs.backlog() > crowd and self.falls_behind():
            return False
        can_be_repeated = self.is_settled and self._is_random
        if 2 * total(self.bins, "time").sum(axis=0).max() * TICKS_PER_UNIT > _LAST_TICK:
            return can_be_repeated
        is_long = self.length * self._width >= self._size.parts
        is_mostly_kept = self.cut <= SAMPLING.largest_share_of_warm_up * self.bins.shape[1]
        return True if can_be_repeated and is_long and is_mostly_kept else None

    def _merge_bins(self) -> None:
        merged = self.bins[:, ::2] + self.bins[:, 1::2]
        self.bins, self.bin_size = merged, 2 * self.bin_size  # at once, for Ctrl-C
        self._room[:, : merged.shape[1]] = merged

    def _is_out_of_time(self) -> bool:
        # A cell of single parts gets its first bins in any case: they take a few milliseconds.
        is_owed = (
            self.bins.shape[1] < SAMPLING.fewest_bins and self.bin_size <= SAMPLING.longest_period
        )
        return not is_owed and perf_counter() > self._effort.deadline

    def _find_the_warm_up(self) -> None:
        """Find the warm-up: twice what MSER cuts, and no less than a queue needs to forget."""
        count = self.bins.shape[1]
        cut = 2 * max((mser(over_time(self.bins, name)) for name in self._wanted), default=0)
        if "lead_time" in self._wanted and self._is_random and self._loads.demand:
            present = over_time(self.bins, "lead_time")[count // 2 :].mean() * self._loads.demand
            relaxation = present / max(1 - self._load, 1e-9)
            cut = max(cut, ceil(SAMPLING.relaxations * relaxation / self.bin_size))
        self.is_settled = 3 * cut <= count
        self.cut = max(1, min(cut, count // 2))
        self.is_precise = self.is_settled and self._shortfall() <= 1

    def _shortfall(self) -> float:
        """By what factor the work must grow for the widest interval to be narrow enough."""
        request = self._effort.request
        is_a_share = "%" in str(request.precision)
        ratios = [
            found.margin / request.margin_wanted(found.mean)
            for name in self._wanted
            if (found := self.estimate(name)) and found.mean and (name in TIMES or is_a_share)
        ]
        return min(max(ratios, default=0), 1e6) ** 2

    def _more_groups(self, seconds_a_group: float) -> None:
        """Each goal follows from the results so far, and never from the clock."""
        effort = self._effort
        workers = effort.workers if self.rule.is_built_in else Workers(1, None)
        goal = 0
        while not self.is_precise or self.runs < SAMPLING.fewest_runs:
            if self.groups >= goal:
                for_precision = self.groups * 1.05 * self._shortfall()
                goal = ceil(max(for_precision, SAMPLING.fewest_runs / self._width))
            affordable = int((effort.deadline - perf_counter()) / seconds_a_group)
            if affordable < 1:
                return
            firsts = range(
                self.runs + 1, min(goal, self.groups + affordable) * self._width, self._width
            )
            group = partial(
                _group, self._cell, effort.seed, self.rule, self.cut * self.bin_size, self.length
            )
            tasks = [partial(group, range(first, first + self._width)) for first in firsts]
            for sums in workers.results(tasks):
                self._later, self.groups = self._later + sums, self.groups + 1
                self._report(self.length * self.runs, self.groups / goal)
                if perf_counter() > effort.deadline:
                    break
            self.is_precise = self.groups >= goal and self._shortfall() <= 1

    def _report(self, parts: int, share: float = 0) -> None:
        self._effort.report(share, f"{parts:,} parts; Ctrl-C keeps them")


def _group(cell: Scenario, seed: int, rule: Rule, cut: int, length: int, runs: range) -> Floats:
    """Some runs' sums after their warm-up."""
    tally = Tally(cell, new_runs(cell, seed, runs, rule))
    _advance(tally, cut)
    sums = _advance(tally, length - cut)
    assert sums is not None
    return sums


def _advance(tally: Tally, parts: int, must_stop: Callable[[], bool] = bool) -> Floats | None:
    """The sums over so many more parts of each run; None if it had to stop."""
    step = tally.runs.parts_at_once
    sums = tally.advance(min(step, parts))
    for done in range(step, parts, step):
        if must_stop():
            return None
        sums += tally.advance(min(step, parts - done))
    return None if must_stop() else sums


def _first_bin_size(loads: Loads) -> int:
    """A bin holds a job or more; and whole turns, if the cell repeats itself."""
    cell = loads.cell
    size = max(SAMPLING.smallest_bin, ceil(loads.parts_a_job))
    if is_random_stream(cell):
        return size
    turn = int(cell.book.parts[loads.share > 0].sum())
    for back in {term.back or 1 for terms in rules_of(cell).values() for term in terms}:
        if lcm(turn, back) <= SAMPLING.longest_period:
            turn = lcm(turn, back)
    return turn * ceil(size / turn)
