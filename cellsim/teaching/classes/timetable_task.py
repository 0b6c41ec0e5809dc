"""The task of working out a timetable by hand."""

from collections.abc import Iterator

import numpy as np

from cellsim.analysis.run_record import RunRecord
from cellsim.experiments.run import run
from cellsim.io.tables.grid import Grid
from cellsim.model.results.submission import BLANK, Submission
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.teaching.classes.answers import (
    cells_of_a_table,
    feedback_on_gaps,
    not_numbers,
    number_in,
)
from cellsim.teaching.classes.task import (
    NOTHING_FILLED_IN,
    Assessment,
    Exercise,
    GivenAnswer,
    Task,
    idle_settings,
)
from cellsim.teaching.classes.timetable_cells import timetable_exercise
from cellsim.teaching.classes.timetable_marks import TimetableMarks, scheme_in_words
from cellsim.teaching.examination import Examination
from cellsim.teaching.sheet_file import StudentSheet
from cellsim.teaching.worksheet import worksheet_of


def _run(exercise: Exercise) -> RunRecord:
    cell = exercise.cell
    return run(cell, sequence=cell.names)


def _sheet(exercise: Exercise, answers: bool) -> StudentSheet:
    right_run = _run(exercise)
    sheet = worksheet_of(right_run, answers)
    return sheet._replace(lines=[*sheet.lines, scheme_in_words(right_run)])


def _assess(exercise: Exercise, grid: Grid) -> Assessment:
    right_run = _run(exercise)
    jobs = right_run.sequence
    instants = right_run.timetable.instants
    texts = cells_of_a_table(grid, "job", jobs, instants)
    if not any(texts.values()):
        return NOTHING_FILLED_IN
    columns = {name: np.array([_ticks(texts[job, name]) for job in jobs]) for name in instants}
    submission = Submission(right_run.solution.order, columns)
    marks = TimetableMarks(Examination(submission, right_run, tolerance=0), right_run)
    gaps = feedback_on_gaps({f"{name} of {job}": text for (job, name), text in texts.items()})
    answers = {
        (job, name): GivenAnswer(texts[job, name], marks.verdict(row, column))
        for row, job in enumerate(jobs)
        for column, name in enumerate(instants)
    }
    feedback = [*marks.tally(), *gaps, *marks.explanations()]
    return Assessment(marks.score, feedback, marks.mistakes, answers, not_numbers(texts.values()))


def _ticks(text: str) -> int:
    number = number_in(text)
    return BLANK if number is None else round(number * TICKS_PER_UNIT)


def _weaknesses(exercise: Exercise) -> Iterator[str]:
    return idle_settings(exercise, lambda cell: list(run(cell, "given").timetable))


TIMETABLE = Task(timetable_exercise, _sheet, _assess, range(4, 21), _weaknesses)
