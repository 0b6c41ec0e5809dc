"""The task of working out a timetable by hand."""

import numpy as np

from cellsim.analysis.run_record import RunRecord
from cellsim.experiments.run import run
from cellsim.generators.families import waits_in
from cellsim.io.tables.grid import Grid
from cellsim.messages.wording import counted
from cellsim.model.results.submission import BLANK, Submission
from cellsim.model.results.timetable import INSTANTS
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.teaching.classes.answers import cells_of_a_table, feedback_on_gaps, number_in
from cellsim.teaching.classes.task import (
    NOTHING_FILLED_IN,
    Assessment,
    Exercise,
    Task,
    random_jobs,
)
from cellsim.teaching.grade_report import statement_of
from cellsim.teaching.marking import Marks, mark
from cellsim.teaching.sheet_file import StudentSheet
from cellsim.teaching.worksheet import worksheet_of

# Cells are of like difficulty if each kind of wait comes about as often, and the sums are alike.
_TIMES_OF_EACH_WAIT = range(2, 5)
_WORK_ON_A_MACHINE = range(40, 52)
_SLIPS_EXPLAINED = 3


def _new_exercise(rng: "np.random.Generator") -> Exercise:
    while True:
        exercise = random_jobs(rng)
        if sum(exercise.pa) not in _WORK_ON_A_MACHINE or sum(exercise.pb) not in _WORK_ON_A_MACHINE:
            continue
        if all(count in _TIMES_OF_EACH_WAIT for count in waits_in(exercise.cell)):
            return exercise


def _run(exercise: Exercise) -> RunRecord:
    cell = exercise.cell
    return run(cell, sequence=cell.names)


def _sheet(exercise: Exercise, answers: bool) -> StudentSheet:
    return worksheet_of(_run(exercise), answers)


def _assess(exercise: Exercise, grid: Grid) -> Assessment:
    """Each value counts alike. One that only carries an error forward counts as right."""
    right_run = _run(exercise)
    jobs = right_run.sequence
    texts = cells_of_a_table(grid, "job", jobs, INSTANTS)
    if not any(texts.values()):
        return NOTHING_FILLED_IN
    columns = {name: np.array([_ticks(texts[job, name]) for job in jobs]) for name in INSTANTS}
    marks = mark(Submission(right_run.solution.order, columns), right_run, tolerance=0)
    # In a sheet of guesses, some values follow from others by chance.
    follows_the_rules = marks.slip_count <= marks.right + marks.carried_count
    earned = marks.right + (marks.carried_count if follows_the_rules else 0)
    feedback = [
        f"{earned} of {len(texts)} values earn a mark.",
        *feedback_on_gaps({f"{name} of {job}": text for (job, name), text in texts.items()}),
        *_feedback_on_slips(marks, follows_the_rules),
    ]
    mistakes = [slip.advice for slip in marks.slips if slip.advice]
    if not follows_the_rules:
        mistakes = ["Most values break the rules."]
    elif marks.slips and not mistakes:
        mistakes.append(f"The first slip is in {marks.slips[0].instant}, and of no usual kind.")
    return Assessment(earned / len(texts), feedback, mistakes)


def _ticks(text: str) -> int:
    number = number_in(text)
    return BLANK if number is None else round(number * TICKS_PER_UNIT)


def _feedback_on_slips(marks: Marks, follows_the_rules: bool) -> list[str]:
    sentences = []
    for slip in marks.slips[:_SLIPS_EXPLAINED]:
        sentences.append(f"For {statement_of(slip)}: {slip.rule}.")
        if slip.advice and slip.advice not in sentences:
            sentences.append(slip.advice)
    if marks.slip_count > _SLIPS_EXPLAINED:
        sentences.append(f"There are {marks.slip_count} fresh slips in all.")
    if marks.carried_count:
        carried = counted(marks.carried_count, "wrong value")
        outcome = "at no cost" if follows_the_rules else "but most values break the rules"
        sentences.append(f"{carried} only carried a slip forward, {outcome}.")
    return sentences


TIMETABLE = Task(_new_exercise, _sheet, _assess)
