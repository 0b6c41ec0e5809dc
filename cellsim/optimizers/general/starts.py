"""First sequences, from dispatching rules. With thousands of jobs, a search adds little to them."""

from collections.abc import Iterator
from heapq import heappop, heappush

import numpy as np

from cellsim.model.objectives import MAKESPAN
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.optimizers import sorting
from cellsim.optimizers.problem import Problem
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.optimizers.search.incumbent import Incumbent, Search
from cellsim.theory import gilmore_gomory

# To save set-ups, a sequence is cut into so many stretches, and each is sorted by family.
_STRETCHES = (1, 3, 10)


def quick_starts(problem: Problem, incumbent: Incumbent[Evaluator]) -> Search:
    """Offer the rules of thumb, also as the releases and the families would have them."""
    scenario = problem.scenario
    if problem.earlier_order is not None:
        incumbent.offer(problem.earlier_order)
    for order in _orders(problem):
        for variant in _variants(scenario, order):
            incumbent.offer(variant)
            yield scenario.book.part_count


def _orders(problem: Problem) -> Iterator[Ints]:
    scenario = problem.scenario
    if scenario.goal is MAKESPAN:
        # The unlimited optimum piles jobs up. Where no pass can finish, these orders do better.
        yield np.random.default_rng(0).permutation(len(problem))
        yield gilmore_gomory.best_ending_in(scenario.ticks, int(scenario.ticks.pb.argmin()))
        if scenario.is_order_book:
            yield sorting.johnson(problem).order
    else:
        yield sorting.wspt(problem).order
    if scenario.goal.needs_due_dates:
        by_date = sorting.edd(problem).order
        yield by_date
        yield _late_jobs_last(scenario, by_date)
    if scenario.is_order_book:
        yield sorting.given(problem).order


def _variants(scenario: Scenario, order: Ints) -> Iterator[Ints]:
    if scenario.book.has_releases:
        order = _as_released(scenario, order)
    yield order
    if (numbers := scenario.book.family_numbers) is not None:
        for stretches in _STRETCHES:
            stretch = np.arange(len(order)) * stretches // len(order)
            batches = stretch * len(order) + numbers[order]
            _, firsts, batch = np.unique(batches, return_index=True, return_inverse=True)
            yield order[np.argsort(firsts[batch], kind="stable")]


def _times(scenario: Scenario) -> list[int]:
    """Each job's time on the resource that has most to do."""
    lots = scenario.times.lot
    for_a_part = max([lots.t_rnd // scenario.agv_count, *scenario.station_ticks.values()])
    by_resource = np.array([lots.pa, scenario.book.parts * for_a_part, lots.pb])
    times: list[int] = by_resource[by_resource.sum(axis=1).argmax()].tolist()
    return times


def _as_released(scenario: Scenario, order: Ints) -> Ints:
    """Of the jobs that are released by then, always the one that comes first in the order."""
    times = _times(scenario)
    jobs = order.tolist()
    releases = scenario.book.release[order].tolist()
    arrivals = sorted(zip(releases, range(len(jobs)), strict=True), reverse=True)
    waiting: list[int] = []
    taken = []
    now = 0
    while arrivals or waiting:
        if not waiting:
            now = max(now, arrivals[-1][0])
        while arrivals and arrivals[-1][0] <= now:
            heappush(waiting, arrivals.pop()[1])
        taken.append(jobs[heappop(waiting)])
        now += times[taken[-1]]
    return np.array(taken, dtype=np.int64)


def _late_jobs_last(scenario: Scenario, by_date: Ints) -> Ints:
    """Moore's rule (1968): while a job is late, put off the one with most time for its weight."""
    times = _times(scenario)
    ticks = scenario.ticks
    dates = (scenario.book.due - ticks.t_ab - 3 * (ticks.pa + ticks.pb) // 2).tolist()
    worth = (scenario.book.weight / np.maximum(times, 1)).tolist()
    kept: list[tuple[float, int]] = []
    put_off = []
    now = 0
    for job in by_date.tolist():
        heappush(kept, (worth[job], job))
        now += times[job]
        while kept and now > dates[job]:
            put_off.append(heappop(kept))
            now -= times[put_off[-1][1]]
    last = np.array([job for _, job in sorted(put_off, reverse=True)], dtype=np.int64)
    return np.append(by_date[~np.isin(by_date, last)], last)
