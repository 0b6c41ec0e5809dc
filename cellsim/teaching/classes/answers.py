"""Reads what a student has written into the white cells of a sheet."""

import re
from collections.abc import Iterable, Mapping, Sequence

from cellsim.io.tables.grid import Grid
from cellsim.io.tables.values.numbers import UNSTORED_FORMULA
from cellsim.io.timetables.job_finder import JobFinder
from cellsim.messages.errors import InputError, shorten, some_of
from cellsim.teaching.classes.task import GivenAnswer, Worth
from cellsim.teaching.sheet_file import SheetTable

_QUESTION = "question"
_ANSWER = "answer"
_NUMBER_AND_UNIT = re.compile(
    r"(?:.*[=≈~] *)?(\d{1,9}(?:[.,]\d{0,20})?|[.,]\d{1,20}) *(?:(?:[^\W\d]|[/(])\D*)?"
)


class TableGoneError(InputError):
    """A tab does not have the table for the answers."""


def questions_table(answers: Mapping[str, object], is_filled_in: bool) -> SheetTable:
    """A table with a row for each question."""
    shown = [answer if is_filled_in else None for answer in answers.values()]
    return SheetTable({_QUESTION: list(answers), _ANSWER: shown}, [_ANSWER])


def answers_to(questions: Sequence[str], grid: Grid) -> dict[str, str]:
    """What stands beside each question of such a table."""
    cells = cells_of_a_table(grid, _QUESTION, questions, [_ANSWER])
    return {question: cells[question, _ANSWER] for question in questions}


def judged(
    texts: Mapping[str, str], verdicts: Mapping[str, Worth]
) -> dict[tuple[str, str], GivenAnswer]:
    """The answers in such a table. One without a verdict is wrong."""
    return {
        (question, _ANSWER): GivenAnswer(text, verdicts.get(question, Worth.WRONG))
        for question, text in texts.items()
    }


def cells_of_a_table(
    grid: Grid, corner: str, labels: Sequence[str], titles: Sequence[str]
) -> dict[tuple[str, str], str]:
    """Each cell's text, by its row's label and its column's title, wherever those were moved.

    ``corner`` is the title over the labels. A row or column that was deleted counts as blank.
    """
    rows = [[cell.casefold() for cell in row] for row in grid.cells.tolist()]
    wanted = {title.casefold() for title in titles}
    top = next((at for at, row in enumerate(rows) if corner in row and wanted & set(row)), None)
    if top is None:
        raise TableGoneError(f"the row with the titles {some_of([corner, *titles], 7)} is gone.")
    header = rows[top]
    labels_below = [row[header.index(corner)] for row in rows[top + 1 :]]
    if grid.hidden_rows and not {label.casefold() for label in labels} <= set(labels_below):
        raise InputError("some of its answers are in hidden rows. Unhide them, and save the file.")

    def text(label: str, title: str) -> str:
        if label.casefold() not in labels_below or title.casefold() not in header:
            return ""
        place = top + 1 + labels_below.index(label.casefold()), header.index(title.casefold())
        if grid.cells[place] == UNSTORED_FORMULA:
            raise InputError(
                f"{grid.place(*place)} has a formula without its result. Open and save the file."
            )
        return str(grid.cells[place])

    return {(label, title): text(label, title) for label in labels for title in titles}


def number_in(text: str) -> float | None:
    """The number in 12, 4,5, 12 min or 9 + 3 = 12; None if the text is no number of 0 or more."""
    found = _NUMBER_AND_UNIT.fullmatch(text)
    return float(found[1].replace(",", ".")) if found else None


def sequence_in(places: Sequence[str], names: Sequence[str]) -> list[str]:
    """The jobs that some cells name, in order. A word that names none stays as it is.

    A cell may name several. If just one place is left blank, the job that is left takes it.
    """
    finder = JobFinder(names)
    cells = [[text] if finder.find(text) is not None else _words_in(text) for text in places]
    words = [word for cell in cells for word in cell]
    jobs = map(finder.find, words)
    sequence = [
        shorten(word, 15) if job is None else names[job]
        for word, job in zip(words, jobs, strict=True)
    ]
    left = [name for name in names if name not in sequence]
    if len(left) == 1 and len(sequence) == len(names) - 1:
        has_a_job_a_cell = all(len(cell) <= 1 for cell in cells)
        sequence.insert(cells.index([]) if has_a_job_a_cell else len(sequence), *left)
    return sequence


def _words_in(text: str) -> list[str]:
    """The jobs in "1. J3, 2. J1", in "3-1-2" or in "312". A sheet has fewer than ten."""
    if named := re.findall(r"(?i)j(?:ob)? ?\d+", text):
        return named
    numbers = re.findall(r"\d+", text)
    if len(numbers) == 1:
        return list(numbers[0])
    return numbers or re.findall(r"\w.*", text)


def not_numbers(texts: Iterable[str]) -> list[str]:
    """The texts that are neither blank nor a number."""
    return [text for text in texts if text and number_in(text) is None]


def feedback_on_gaps(texts: Mapping[str, str]) -> list[str]:
    """Which of the places that need a number are blank, and which hold something else."""
    blank = [place for place, text in texts.items() if not text]
    others = [
        f"{place} ({shorten(text, 15)})" for place, text in texts.items() if not_numbers([text])
    ]
    gaps = {"Left blank": blank, "Not a number of 0 or more": others}
    return [f"{kind}: {some_of(places)}." for kind, places in gaps.items() if places]
