"""The task of finding the sequence with the shortest makespan."""

from functools import cache
from itertools import permutations

import numpy as np

from cellsim.experiments.solve import Solution, solve
from cellsim.io.tables.grid import Grid
from cellsim.io.timetables.job_finder import JobFinder
from cellsim.messages.wording import amount
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Floats, Ints
from cellsim.optimizers.problem import Problem
from cellsim.teaching.classes.answers import (
    answers_to,
    feedback_on_gaps,
    number_in,
    questions_table,
)
from cellsim.teaching.classes.task import (
    JOBS_ON_A_SHEET,
    NOTHING_FILLED_IN,
    THE_CELL,
    Assessment,
    Design,
    Exercise,
    Task,
    random_jobs,
)
from cellsim.teaching.mistakes import ADVICE
from cellsim.teaching.sheet_file import SheetTable, StudentSheet

_PLACES = [f"job in place {place}" for place in range(1, JOBS_ON_A_SHEET + 1)]
_MAKESPAN = "makespan"
_SHARE_OF_THE_SEQUENCE = 0.75
# Cells are of like difficulty if the optimum is about as rare, and about as far from the list.
_OPTIMAL_SEQUENCES = range(10, 51)
_SAVING_ON_THE_LIST = range(8, 15)

_LINES = (
    THE_CELL,
    "All jobs are ready at time 0. The AGV starts at Ba, carries one job at a time, and drives "
    "back empty at once.",
    "pa, pb: a job's times on Ma and Mb. t_ab, t_ba: the loaded trip and the empty return. "
    "The makespan is the time at which the last job finishes on Mb.",
    "Your task: find the sequence with the shortest makespan. Write its jobs into the white "
    "cells, and below them the makespan of your sequence.",
    f"The sequence earns up to {_SHARE_OF_THE_SEQUENCE:.0%} of the marks, by how much of the "
    "possible saving on the listed order it makes. Its right makespan earns the rest.",
)


@cache
def _every_order() -> Ints:
    """The listed order comes first."""
    return np.array(list(permutations(range(JOBS_ON_A_SHEET))))


def _makespans(cell: Scenario) -> Floats:
    return Problem(cell).values(_every_order())


def _new_exercise(_: Design, rng: "np.random.Generator") -> Exercise:
    while True:
        exercise = random_jobs(rng)
        cell = exercise.cell
        makespans = _makespans(cell)
        optimum = makespans.min()
        if (
            int((makespans == optimum).sum()) in _OPTIMAL_SEQUENCES
            and int(makespans[0] - optimum) in _SAVING_ON_THE_LIST
            and solve(cell, "johnson").makespan > optimum
        ):
            return exercise


def _sheet(exercise: Exercise, answers: bool) -> StudentSheet:
    cell = exercise.cell
    makespans = _makespans(cell)
    best = [cell.names[job] for job in _every_order()[makespans.argmin()]]
    key = dict(zip(_PLACES, best, strict=True)) | {_MAKESPAN: makespans.min()}
    trips = {name: [getattr(exercise, name)] * len(cell) for name in ("t_ab", "t_ba")}
    jobs = SheetTable({"job": cell.names, "pa": exercise.pa, "pb": exercise.pb, **trips})
    ties = f"{(makespans == makespans.min()).sum()} sequences are optimal, and this is one."
    lines = [*_LINES, ties] if answers else _LINES
    return StudentSheet("Sequence", lines, [jobs, questions_table(key, answers)])


def _assess(exercise: Exercise, grid: Grid) -> Assessment:
    texts = answers_to([*_PLACES, _MAKESPAN], grid)
    if not any(texts.values()):
        return NOTHING_FILLED_IN
    cell = exercise.cell
    finder = JobFinder(cell.names, has_lots=False)
    jobs = [finder.find(texts[place]) for place in _PLACES]
    if lacking := [name for job, name in enumerate(cell.names) if job not in jobs]:
        mistake = "The sequence does not have each job once."
        return Assessment(0, [mistake, f"It lacks {', '.join(lacking)}."], [mistake])
    sequence = [cell.names[job] for job in jobs if job is not None]
    solution = solve(cell, sequence=sequence)
    choice = _assess_the_choice(cell, solution)
    makespan = _assess_the_makespan(cell, solution, texts[_MAKESPAN])
    return Assessment(
        _SHARE_OF_THE_SEQUENCE * choice.score + (1 - _SHARE_OF_THE_SEQUENCE) * makespan.score,
        [*choice.feedback, *makespan.feedback],
        [*choice.mistakes, *makespan.mistakes],
    )


def _assess_the_choice(cell: Scenario, solution: Solution) -> Assessment:
    makespans = _makespans(cell)
    listed, optimum = makespans[0], makespans.min()
    theirs = solution.makespan
    if theirs == optimum:
        return Assessment(1, ["Your sequence is optimal: trying every one finds none better."])
    mistake = "A shorter sequence exists."
    if solution.sequence == solve(cell, "johnson").sequence:
        mistake = "This is Johnson's order, but Johnson's rule takes no notice of the AGV."
    comparison = (
        f"Your sequence takes {amount(theirs, 'min')}, the listed order {amount(listed, 'min')}, "
        f"and the best {amount(optimum, 'min')}."
    )
    share_of_the_saving = max(0, (listed - theirs) / (listed - optimum))
    return Assessment(float(share_of_the_saving), [mistake, comparison], [mistake])


def _assess_the_makespan(cell: Scenario, solution: Solution, text: str) -> Assessment:
    """It is held against the student's own sequence, so a poor one is not punished twice."""
    given = number_in(text)
    right = solution.makespan
    if given is None:
        return Assessment(0, feedback_on_gaps({_MAKESPAN: text}))
    if given == right:
        return Assessment(1, ["The makespan is right for your sequence."])
    mistake = "The makespan is not that of the sequence."
    if given == solve(cell.replace(t_ba=0), sequence=solution.sequence).makespan:
        mistake = ADVICE["forgot-return"]
    correction = f"It is {amount(right, 'min')}, not {amount(given, 'min')}."
    return Assessment(0, [mistake, correction], [mistake])


SEQUENCE = Task(_new_exercise, _sheet, _assess)
