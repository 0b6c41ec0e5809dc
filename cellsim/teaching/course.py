"""The checks of the course's exercises. They stand here, so that a lesson gives nothing away."""

from collections.abc import Callable
from functools import cache
from itertools import permutations
from statistics import mean
from typing import Any, NamedTuple

import numpy as np

from cellsim.experiments.replicate import replicate
from cellsim.experiments.run import run
from cellsim.experiments.solve import solve
from cellsim.flows.flow import flow
from cellsim.flows.results import Flow
from cellsim.generators.families import generate
from cellsim.io.sources import load
from cellsim.messages.errors import InputError, shorten
from cellsim.model.results.timetable import INSTANTS
from cellsim.model.scenario import Scenario
from cellsim.optimizers.problem import Problem
from cellsim.teaching.check import check
from cellsim.teaching.exercises import check_answer, is_blank
from cellsim.theory.kise.section3 import reduction_cell, reduction_subset


class _Exercise(NamedTuple):
    """``right`` works out the answer, or gives a function that judges one."""

    right: Callable[[], Any]
    hint: str
    within: float = 1e-6


def check_exercise(number: str, answer: Any) -> None:
    """Print whether the answer to an exercise of the course is right.

    Parameters
    ----------
    number
        The exercise, such as ``"1.2"``.
    answer
        ``...`` stands for no answer yet.

    Raises
    ------
    InputError
        If the course has no such exercise.

    Examples
    --------
    >>> cellsim.check_exercise("1.2", 0)
    Not yet. Take Mb's work away from the makespan.
    """
    if number not in _EXERCISES:
        raise InputError(
            f'the course has no exercise {shorten(repr(number))}. Write it like "1.2".'
        )
    right, hint, within = _EXERCISES[number]
    check_answer(answer, None if is_blank(answer) else right(), within=within, hint=hint)


def _wait_of_c() -> float:
    (row,) = (row for row in run("johnson-fails", "given").timetable if row["job"] == "C")
    return float(row["T_a"]) - float(row["F_a"])


def _idle_time_of_mb() -> float:
    result = run("johnson-fails", "given")
    return result.kpis.mb.idle * result.makespan


def _rise_of_the_gearbox(**changes: Any) -> float:
    best = solve("gearbox")
    return solve(best.scenario.replace(**changes), sequence=best.sequence).makespan - best.makespan


def _can_be_slower(job: str) -> bool:
    cell = load("gearbox")
    return job in cell.names and not _rise_of_the_gearbox(
        pb=cell.pb + (np.array(cell.names) == job)
    )


def _is_the_limit_of_case_i(t_rnd: float) -> bool:
    at, past = (
        solve("case-i", t_ab=time, t_ba=0).solvable_cases for time in (t_rnd, t_rnd + 0.001)
    )
    return "i" in at and "i" not in past


def _breaks_johnson(cell: Scenario) -> bool:
    return len(cell) == 2 and solve(cell, "johnson").makespan > solve(cell).makespan


def _is_a_half(half: list[int]) -> bool:
    numbers = {484, 114, 205, 288, 506, 503, 201, 127, 410, 378, 652, 350}
    is_part = len(set(half) & numbers) == len(half) == len(numbers) / 2
    return is_part and 2 * sum(half) == sum(numbers)


def _cannot_be_split(numbers: list[int]) -> bool:
    return len(numbers) == 6 and reduction_subset(solve(reduction_cell(numbers))) is None


@cache
def _race_cells() -> list[Scenario]:
    families = ("uniform", "correlated", "bimodal")
    return [generate(family, 12, seed) for family in families for seed in range(8)]


def _sorts_as_johnson(key: Callable[[float, float], Any]) -> bool:
    def optimizer(problem: Problem) -> list[int]:
        keys = list(map(key, problem.pa.tolist(), problem.pb.tolist()))
        return sorted(range(len(problem)), key=keys.__getitem__)

    return all(solve(cell, optimizer, t_ab=0, t_ba=0).optimal for cell in _race_cells())


def _move_jobs(problem: Problem) -> list[int]:
    """The local search of lesson 5."""
    order = np.argsort(problem.pa - problem.pb, kind="stable").tolist()
    while True:
        before = order
        for source, target in permutations(range(len(order)), 2):
            tried = order.copy()
            tried.insert(target, tried.pop(source))
            order = min(order, tried, key=problem.makespan)
        if order is before:
            return list(order)


def _wins_the_race(optimizer: Any) -> bool:
    def lead(cell: Scenario) -> float:
        return (solve(cell, _move_jobs).makespan - solve(cell, optimizer).makespan) / solve(
            cell
        ).makespan

    return mean(map(lead, _race_cells())) > 0


def _is_the_cheapest(design: list[int]) -> bool:
    far = load("agv-bound")

    def cost(count: int, ba: int, bb: int) -> float:
        is_in_time = solve(far.replace(agv_count=count, ba=ba, bb=bb)).makespan <= 50
        return 10 * count + 3 * (ba + bb) if is_in_time else np.inf

    return cost(*design) == min(cost(count + 1, ba, bb) for count, ba, bb in np.ndindex(3, 3, 3))


def _is_a_fair_promise(time: float) -> bool:
    chance = replicate("castings", replications=5000, seed=1).chance_by(time)
    return abs(chance.probability - 19 / 20) < 0.007


def _best_change_of_the_pumps() -> str:
    choices: dict[str, dict[str, Any]] = {
        "a second AGV": {"agv.count": 2},
        "a place in Bb": {"buffers.bb": 1},
        "quicker repairs": {"mb.failures.mttr": 7.5},
    }
    pumps = load("breakdowns")
    return min(
        choices, key=lambda name: replicate(pumps.replace(**choices[name]), seed=1).makespan.mean
    )


def _is_a_log_of(source: str, **changes: Any) -> Callable[[Any], bool]:
    def is_right(log: Any) -> bool:
        cell = load(source, changes=changes)
        grade = check(cell, log)
        is_whole = grade.marks.right >= len(INSTANTS) * len(cell)
        return grade.ok and is_whole and grade.result.sequence == cell.names

    return is_right


def _has_one_late_job(sequence: list[str]) -> bool:
    return len(run("due-dates", sequence=sequence).jobs.late) <= 1


def _price_of_the_due_dates() -> float:
    return solve(load("due-dates", objective="tardiness")).makespan - solve("due-dates").makespan


def _flow(source: Scenario | str, *rule: Any, precision: str = "1%") -> Flow:
    found = flow(source, *rule, seed=1, precision=precision)
    assert isinstance(found, Flow)
    return found


def _pallets_for_nine_tenths() -> int:
    loop = load("pallet-loop")
    return next(
        count
        for count in range(1, 99)
        if _flow(loop.replace(pallets=count)).throughput.mean >= 0.18
    )


def _has_a_lead_time_of_an_hour(interval: float) -> bool:
    lead_time = _flow(
        load("near-full-load", changes={"interval": interval}), precision="3%"
    ).lead_time
    return lead_time is not None and abs(lead_time.mean - 60) < 5


def _beats_fifo_by_half(rule: Any) -> bool:
    theirs, fifo = (
        _flow("family-batches", each, precision="10%").lead_time for each in (rule, "fifo")
    )
    return (
        callable(rule) and theirs is not None and fifo is not None and theirs.mean < fifo.mean / 2
    )


_EXERCISES = {
    "1.1": _Exercise(_wait_of_c, "It enters Ba when it is finished on Ma."),
    "1.2": _Exercise(_idle_time_of_mb, "Take Mb's work away from the makespan."),
    "2.1": _Exercise(lambda: run("gearbox").timetable["T_a"], "Let i run up to k, k included."),
    "2.2": _Exercise(
        lambda: _rise_of_the_gearbox(t_ba=load("gearbox").t_ba + 1),
        "A path holds k - i returns, and several paths tie.",
    ),
    "2.3": _Exercise(lambda: _can_be_slower, "Look for a bar on Mb with no dark line under it."),
    "3.1": _Exercise(
        lambda: solve("case-i", "johnson").sequence,
        "A job with pa equal to pb goes in the first group.",
    ),
    "3.2": _Exercise(lambda: _is_the_limit_of_case_i, "Look at the shortest time on each machine."),
    "3.3": _Exercise(lambda: _breaks_johnson, "With a slow AGV, the last job's pb matters most."),
    "4.1": _Exercise(
        lambda: solve("johnson-fails", "given").makespan, "Which of the two is longer?"
    ),
    "4.2": _Exercise(lambda: _is_a_half, "reduction_subset gives positions in the list."),
    "4.3": _Exercise(lambda: _cannot_be_split, "Think of even numbers and an odd half."),
    "5.1": _Exercise(lambda: _sorts_as_johnson, "The second group goes by falling pb."),
    "5.2": _Exercise(lambda: _wins_the_race, "Give it more kinds of move, or more starts."),
    "6.1": _Exercise(
        lambda: run(load("tight-buffers").replace(ba=None, bb=None), "johnson").kpis.bb.peak,
        "How full did Bb get when it had no limit?",
    ),
    "6.2": _Exercise(lambda: run("brackets").kpis.flow_time.mean, "Use Little's law.", within=0.1),
    "6.3": _Exercise(lambda: _is_the_cheapest, "Sweep all three keys."),
    "7.1": _Exercise(lambda: _is_a_fair_promise, "You need a quantile, not the mean."),
    "7.2": _Exercise(lambda: 5000 * 5**2, "The width falls with the square root.", within=15_000),
    "7.3": _Exercise(_best_change_of_the_pumps, "Replicate each with the same seed."),
    "8.1": _Exercise(
        lambda: _is_a_log_of("johnson-fails", ba=1),
        "A store takes a capacity. cellsim.check(cell.replace(ba=1), answer) says what is wrong.",
    ),
    "8.2": _Exercise(
        lambda: _is_a_log_of("johnson-fails", agv_count=2), "Start the same process twice."
    ),
    "9.1": _Exercise(_price_of_the_due_dates, "Solve the book twice, and compare the makespans."),
    "9.2": _Exercise(lambda: _has_one_late_job, "Give up one long order, and put it last."),
    "10.1": _Exercise(
        lambda: (6 + 2 + 4) / 6, "The empty return is no part of a part's way.", 0.01
    ),
    "10.2": _Exercise(_pallets_for_nine_tenths, "Mb could make a part every 5 min."),
    "11.1": _Exercise(lambda: _has_a_lead_time_of_an_hour, "Read it off the curve, and try it."),
    "11.2": _Exercise(lambda: _beats_fifo_by_half, "cell.family is what Ma is set up for."),
}
