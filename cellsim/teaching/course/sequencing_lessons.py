"""The exercises of lessons 1 to 5, on the paper's cell and its sequence."""

from collections.abc import Callable
from functools import cache
from itertools import permutations
from statistics import mean
from typing import Any

import numpy as np

from cellsim.experiments.run import run
from cellsim.experiments.solve import solve
from cellsim.generators.families import generate
from cellsim.io.sources import load
from cellsim.messages.wording import amount, counted, percent
from cellsim.model.scenario import Scenario
from cellsim.optimizers.problem import Problem
from cellsim.teaching.course.hints import Judge, a_list, a_number
from cellsim.theory.kise.section3 import reduction_cell, reduction_subset


def _wait_of_c() -> float:
    (row,) = (row for row in run("johnson-fails", "given").timetable if row["job"] == "C")
    return float(row["T_a"]) - float(row["F_a"])


def _starved_time_of_mb() -> float:
    result = run("johnson-fails", "given")
    return result.kpis.mb.starved * result.makespan


def _rise_of_the_gearbox(**changes: Any) -> float:
    best = solve("gearbox")
    return solve(best.scenario.replace(**changes), sequence=best.sequence).makespan - best.makespan


def _can_be_slower(job: str) -> str:
    cell = load("gearbox")
    if job not in cell.names:
        return f"Name one of the jobs, in quotes: {', '.join(cell.names)}."
    rise = _rise_of_the_gearbox(pb=cell.pb + (np.array(cell.names) == job))
    hint = "Look for a bar on Mb with no dark line under it."
    return f"That would add {amount(rise, 'min')} to the makespan. {hint}" if rise else ""


def _is_the_limit_of_case_i(t_rnd: float) -> str:
    at, past = (
        solve("case-i", t_ab=time, t_ba=0).solvable_cases for time in (t_rnd, t_rnd + 0.001)
    )
    if "i" not in at:
        return "Case i no longer holds there. Look at the shortest time on each machine."
    if "i" in past:
        return "Case i holds for a longer trip too. It is enough if it holds for one machine."
    return ""


def _breaks_johnson(cell: Scenario) -> str:
    if len(cell) != 2:
        return f"Your cell has {counted(len(cell), 'job')}, and it should have two."
    johnson = solve(cell, "johnson").makespan
    if johnson > solve(cell).makespan:
        return ""
    return (
        f"In your cell, Johnson's order takes {amount(johnson)}, and the other order is no better. "
        "With a slow AGV, the last job's pb matters most."
    )


def _is_a_half(half: list[int]) -> str:
    numbers = {484, 114, 205, 288, 506, 503, 201, 127, 410, 378, 652, 350}
    if not set(half) <= numbers:
        return "Give the numbers themselves. reduction_subset gives their positions in the list."
    if not len(set(half)) == len(half) == len(numbers) / 2:
        return f"A half has {len(numbers) // 2} different numbers."
    if 2 * sum(half) != sum(numbers):
        return f"Yours add up to {sum(half)}, and the others to {sum(numbers) - sum(half)}."
    return ""


def _cannot_be_split(numbers: list[int]) -> str:
    if len(numbers) != 6:
        return f"You gave {counted(len(numbers), 'number')}, and it should be six."
    places = reduction_subset(solve(reduction_cell(numbers)))
    if places is None:
        return ""
    half = " + ".join(str(numbers[place]) for place in places)
    return f"These can be split: {half} is half of their sum. Try even numbers with an odd half."


@cache
def _race_cells() -> list[Scenario]:
    families = ("uniform", "correlated", "bimodal")
    return [generate(family, 12, seed) for family in families for seed in range(8)]


def _sorts_as_johnson(key: Callable[[float, float], Any]) -> str:
    def optimizer(problem: Problem) -> list[int]:
        keys = list(map(key, problem.pa.tolist(), problem.pb.tolist()))
        return sorted(range(len(problem)), key=keys.__getitem__)

    if all(solve(cell, optimizer, t_ab=0, t_ba=0).optimal for cell in _race_cells()):
        return ""
    if not key(8, 9) < key(2, 1):
        return "Every job whose pa is at most its pb must come before all the others."
    if not key(1, 9) < key(2, 3) < key(3, 99):
        return "Your two groups are right, but the first goes by rising pa."
    return "Your first group is right, but the second goes by falling pb."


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


def _wins_the_race(optimizer: Any) -> str:
    def lag(cell: Scenario) -> float:
        behind = solve(cell, optimizer).makespan - solve(cell, _move_jobs).makespan
        return behind / solve(cell).makespan

    mean_lag = mean(map(lag, _race_cells()))
    if mean_lag < 0:
        return ""
    standing = f"{percent(mean_lag)} behind" if mean_lag else "level with"
    return f"On average it is {standing} move_jobs. Give it more kinds of move, or more starts."


EXERCISES: dict[str, Judge] = {
    "1.1": a_number(
        _wait_of_c,
        "It enters Ba when it is finished on Ma, and leaves with the AGV.",
        {
            7: "That is when C enters Ba. For how long does it stay?",
            16: "That is when C leaves Ba. When did it get there?",
            12: "That counts from C's start on Ma, but C enters Ba only when it is finished.",
            13: "That includes the trip, but C's wait ends when the AGV leaves.",
        },
    ),
    "1.2": a_number(
        _starved_time_of_mb,
        "Take Mb's work away from the makespan.",
        {
            32: "That is the time for which Mb works. It is starved for the rest of the makespan.",
            11: "Those are the gaps between jobs. Mb is starved before the first one too.",
        },
    ),
    "2.1": a_list(lambda: run("gearbox").timetable["T_a"], "Let i run up to k, k included."),
    "2.2": a_number(
        lambda: _rise_of_the_gearbox(t_ba=load("gearbox").t_ba + 1),
        "A path holds k - i returns, and several paths tie.",
        {1: "The path in the chart grows by that much, but another one holds more returns."},
    ),
    "2.3": _can_be_slower,
    "3.1": a_list(
        lambda: solve("case-i", "johnson").sequence,
        "First come the jobs whose pa is at most their pb, by rising pa.",
    ),
    "3.2": _is_the_limit_of_case_i,
    "3.3": _breaks_johnson,
    "4.1": a_number(
        lambda: solve("johnson-fails", "given").makespan,
        "The two differ by one empty return.",
        {55: "You have added the empty return, but it is the shop that takes longer."},
    ),
    "4.2": _is_a_half,
    "4.3": _cannot_be_split,
    "5.1": _sorts_as_johnson,
    "5.2": _wins_the_race,
}
