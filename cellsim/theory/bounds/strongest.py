"""The lower bounds of any scenario. docs/proofs.md has the reasoning."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil
from operator import attrgetter
from typing import NamedTuple, SupportsInt

import numpy as np

from cellsim.model.features import DELAYS, EXTENDED, FLEET, ORDER_BOOK, PAPER, Features
from cellsim.model.objectives import MAKESPAN
from cellsim.model.results.solution import Bound
from cellsim.model.route import RESOURCES
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.rules.uptime import uptime_clocks
from cellsim.theory.bounds import one_machine, one_machine_jobs, order_book_bounds, paper_bounds
from cellsim.theory.bounds.objective_bounds import ONE_MACHINE, bounds_from_one_machine
from cellsim.theory.kise import lemma1
from cellsim.theory.kise.corollary3 import solvable_cases, solve_case

UNLIMITED_CELL = "the bound of the unlimited cell"


class BoundRule(NamedTuple):
    """One argument for a lower bound, and the features under which it holds."""

    reason: str
    valid_for: Features
    ticks: Callable[[Scenario], int]


def lower_bound(scenario: Scenario) -> Bound:
    """The strongest bound on the makespan without search; in a solvable case, the optimum."""
    if cases := solvable_cases(scenario):
        optimum = lemma1.makespan(scenario.ticks.in_order(solve_case(scenario.ticks, cases[0])))
        return Bound(optimum, f"Corollary 3, case {cases[0]}", attained=True)
    # Where the paper's bounds hold, they are at least as strong as the others.
    bounds = valid_bounds(scenario, PAPER_BOUNDS) or valid_bounds(scenario, EXTENDED_BOUNDS)
    bounds = bounds or valid_bounds(scenario, ORDER_BOOK_BOUNDS)
    bounds = bounds or valid_bounds(scenario, ONE_MACHINE_JOBS_BOUNDS)
    return max(bounds, key=attrgetter("score"), default=Bound(0, "the start of the clock"))


def objective_bound(scenario: Scenario) -> Bound:
    """The strongest bound on the scenario's own objective that is known without search."""
    if scenario.goal is MAKESPAN:
        return lower_bound(scenario)
    return max(objective_bounds(scenario), key=attrgetter("score"))


def objective_bounds(scenario: Scenario) -> list[Bound]:
    """Each bound on the objective that rests on single machines, as far as any is valid."""
    if scenario.uses_only(one_machine.VALID_FOR):
        return bounds_from_one_machine(scenario, scenario.goal)
    if scenario.uses_only(one_machine_jobs.VALID_FOR):
        return one_machine_jobs.bounds_from_each_machine(scenario, scenario.goal)
    score = scenario.goal.score(scenario.book, np.arange(len(scenario)), scenario.book.release)
    return [Bound(score, "the start of the clock")]


def valid_bounds(scenario: Scenario, rules: tuple[BoundRule, ...]) -> list[Bound]:
    """The bound from each rule that is valid for all of the scenario's features."""
    valid = [rule for rule in rules if scenario.uses_only(rule.valid_for)]
    return [Bound(rule.ticks(scenario), rule.reason) for rule in valid]


def least_gaps(scenario: Scenario) -> tuple[Ints, Ints]:
    """By job: the least time since the last departure from Ma, and until the next start on Mb."""
    times = scenario.ticks
    between_trips = times.t_rnd if scenario.agv_count == 1 else 0
    gap_a = times.pa
    if scenario.ba == 0:
        gap_a = np.maximum(gap_a, between_trips)
    gap_b = times.pb
    if scenario.bb == 0:
        if scenario.reserves:
            gap_b = gap_b + times.t_ab
        gap_b = np.maximum(gap_b, between_trips)
    return gap_a, gap_b


def at_the_stations(scenario: Scenario) -> int:
    """A part's time at both stations. Without downtime, they lengthen any run by at least that."""
    return sum(scenario.station_ticks.values())


def _unlimited_cell(scenario: Scenario) -> int:
    return lower_bound(scenario.without(DELAYS)).score + at_the_stations(scenario)


def _end_of_chain(scenario: Scenario, *work: SupportsInt) -> int:
    """When so much work on Ma, then on the AGV, then on Mb ends, if it pauses in downtime."""
    time = 0
    clocks = uptime_clocks(scenario)
    for resource, ticks in zip(RESOURCES, work, strict=True):
        time = clocks[resource].after_one(time, int(ticks))
    return time


def _workload_of_ma(scenario: Scenario) -> int:
    times = scenario.ticks
    return _end_of_chain(scenario, times.pa.sum(), times.t_ab, times.pb.min())


def _workload_of_agv(scenario: Scenario) -> int:
    times = scenario.ticks
    round_trips = (len(times) - 1) // scenario.agv_count
    driving = round_trips * times.t_rnd + times.t_ab
    return _end_of_chain(scenario, times.pa.min(), driving, times.pb.min())


def _workload_of_mb(scenario: Scenario) -> int:
    times = scenario.ticks
    return _end_of_chain(scenario, times.pa.min(), times.t_ab, times.pb.sum())


def _blocking_on_ma(scenario: Scenario) -> int:
    times = scenario.ticks
    gaps, _ = least_gaps(scenario)
    return int(gaps.sum()) + _least_for_both_ends(times.pa - gaps, times.pb) + times.t_ab


def _blocking_on_mb(scenario: Scenario) -> int:
    times = scenario.ticks
    _, gaps = least_gaps(scenario)
    return int(gaps.sum()) + _least_for_both_ends(times.pa, times.pb - gaps) + times.t_ab


def _blocking_on_both(scenario: Scenario) -> int:
    time_step = scenario.time_step
    return -(-one_machine.johnson_around_the_trip(scenario) // time_step) * time_step


def _workload_of_pallets(scenario: Scenario) -> int:
    if scenario.pallets is None:
        return 0
    times = scenario.ticks
    on_a_pallet = times.pa + times.t_ab + times.pb + at_the_stations(scenario)
    # The busiest pallet carries at least the mean, and a whole number of these steps.
    step = int(np.gcd.reduce(on_a_pallet)) or 1
    return ceil(Fraction(int(on_a_pallet.sum()), scenario.pallets * step)) * step


def _one_machine(scenario: Scenario) -> int:
    return bounds_from_one_machine(scenario, MAKESPAN)[0].score


def _least_for_both_ends(as_first: Ints, as_last: Ints) -> int:
    """The least cost of a first job and a last job, which differ unless there is only one."""
    if len(as_first) == 1:
        return int(as_first[0] + as_last[0])
    firsts = np.argpartition(as_first, 1)[:2]
    lasts = np.argpartition(as_last, 1)[:2]
    return int(min(as_first[i] + as_last[j] for i in firsts for j in lasts if i != j))


PAPER_BOUNDS = (
    BoundRule("Johnson's two-machine bound", PAPER, paper_bounds.johnson_bound),
    BoundRule("the last-job bound", PAPER, paper_bounds.last_job_bound),
    BoundRule("the first-job bound", PAPER, paper_bounds.first_job_bound),
    BoundRule("the skipped-job bound", PAPER, paper_bounds.skipped_job_bound),
)
EXTENDED_BOUNDS = (
    BoundRule(UNLIMITED_CELL, PAPER | DELAYS, _unlimited_cell),
    BoundRule(UNLIMITED_CELL, PAPER | DELAYS | {FLEET}, paper_bounds.johnson_bound),
    BoundRule("Ma's workload", EXTENDED, _workload_of_ma),
    BoundRule("the AGV's workload", EXTENDED, _workload_of_agv),
    BoundRule("Mb's workload", EXTENDED, _workload_of_mb),
    BoundRule("the blocking bound on Ma", EXTENDED, _blocking_on_ma),
    BoundRule("the blocking bound on Mb", EXTENDED, _blocking_on_mb),
    BoundRule("the pallets' workload", EXTENDED, _workload_of_pallets),
    BoundRule(ONE_MACHINE, EXTENDED, _one_machine),
    BoundRule("the blocking bound on both machines", EXTENDED, _blocking_on_both),
)
ORDER_BOOK_BOUNDS = (
    BoundRule("Ma's workload", EXTENDED | ORDER_BOOK, order_book_bounds.workload_of_ma),
    BoundRule("the AGV's workload", EXTENDED | ORDER_BOOK, order_book_bounds.workload_of_agv),
    BoundRule("Mb's workload", EXTENDED | ORDER_BOOK, order_book_bounds.workload_of_mb),
    BoundRule(ONE_MACHINE, one_machine.VALID_FOR, _one_machine),
    BoundRule(
        "the bound of its parts as separate jobs",
        EXTENDED | ORDER_BOOK,
        lambda cell: lower_bound(order_book_bounds.parts_as_jobs(cell)).score,
    ),
)
ONE_MACHINE_JOBS_BOUNDS = (
    BoundRule(
        ONE_MACHINE,
        one_machine_jobs.VALID_FOR,
        lambda cell: one_machine_jobs.bounds_from_each_machine(cell, MAKESPAN)[0].score,
    ),
)
