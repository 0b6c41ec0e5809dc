"""The heuristic for any cell: one cooling after another, on two cores.

The *own* walker takes turns with the beam search. Its coolings are counted in work and grow longer,
so they give the same sequences on every run, until the last is fitted to the time that is left.
The *helper* makes long coolings in a thread, and is heard only if the search is cut short.
"""

import os
from collections.abc import Iterator
from math import inf
from multiprocessing import parent_process
from threading import Event, Thread
from typing import TYPE_CHECKING

from cellsim.model.time.clock import Ints
from cellsim.optimizers.general.local_search.quick_evaluator import load_walkers
from cellsim.optimizers.general.parameters import ANNEALING
from cellsim.optimizers.problem import Problem
from cellsim.optimizers.search import stopwatch
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.optimizers.search.incumbent import Incumbent, Search

if TYPE_CHECKING:
    from cellsim.optimizers.general.local_search.walker import Walker


class Annealer:
    """Anneals the incumbent's sequence. Numba is loaded only when that begins."""

    def __init__(self, problem: Problem, incumbent: Incumbent[Evaluator], seed: int) -> None:
        self._problem = problem
        self._incumbent = incumbent
        self._seed = seed
        # A better start may have given up on the wrong jobs, which few moves can put right.
        self._helpers_start = incumbent.best.order
        self._walkers: list[Walker] = []
        self._thread: Thread | None = None
        self._is_over = Event()
        self._longest = ANNEALING.longest_cooling * len(problem) ** 2

    def load(self) -> None:
        """Get the compiled code ready, and let it evaluate the sequences that are offered."""
        if self._walkers:
            return
        cores = 2 if _has_a_core_to_spare() else 1
        seeds = [2 * self._seed + core for core in range(cores)]
        self._walkers = load_walkers(self._incumbent.form, seeds)

    def search(self, patience: float = inf) -> Search:
        """Cool until ``patience`` coolings in a row have found nothing better.

        The longer it has been fruitless, the more it charges for its turns.
        """
        self.load()
        own, *helpers = self._walkers
        incumbent = self._incumbent
        if helpers:
            start = (helpers[0], self._helpers_start)
            self._thread = Thread(target=self._help, args=start, daemon=True)
            self._thread.start()
        fruitless = 0
        work = min(self._longest, ANNEALING.first_cooling * len(self._problem)) * own.step_cost
        seconds = 0.0
        while fruitless < patience:
            record = incumbent.best.value
            started = stopwatch.now()
            is_last = seconds > ANNEALING.share_of_a_cooling * self._problem.time_left()
            for cost in self._cool(own, incumbent.best.order, inf if is_last else work):
                yield cost * (1 + fruitless)
            longer = min(ANNEALING.growth * work, self._longest * own.step_cost)
            seconds = (stopwatch.now() - started) * longer / work
            work = longer
            fruitless = 0 if incumbent.best.value < record else fruitless + 1

    def stop(self) -> None:
        """End the helper's thread."""
        self._is_over.set()
        if self._thread:
            self._thread.join()

    def take_the_threads_best(self) -> None:
        """End the helper's thread, and offer its best sequence."""
        self.stop()
        for helper in self._walkers[1:]:
            self._incumbent.offer(helper.best_order, helper.improved_at)

    def _cool(self, own: "Walker", order: Ints, work: float) -> Search:
        offered = own.best_rank
        for cost in self._in_time(own, order, work):
            if own.best_rank < offered:
                offered = own.best_rank
                self._incumbent.offer(own.best_order)
            yield cost

    def _help(self, helper: "Walker", order: Ints) -> None:
        while not self._is_over.is_set():
            for _ in self._in_time(helper, order, self._longest * helper.step_cost):
                if self._is_over.is_set():
                    return
            order = helper.best_order

    def _in_time(self, walker: "Walker", order: Ints, work: float) -> Iterator[int]:
        """A cooling that is speeded up if the time would not be enough for its work."""
        time_left = self._problem.time_left
        allowed = time_left()
        if not 0 < allowed < inf:
            return walker.cool(order, work, lambda: 0)
        return walker.cool(order, work, lambda: (1 - time_left() / allowed) / ANNEALING.time_share)


def _has_a_core_to_spare() -> bool:
    """A worker process has none, since the other workers keep the cores busy."""
    return parent_process() is None and (os.cpu_count() or 1) > 1
