"""Signs that a sheet has answers which its assessment has missed."""

from cellsim.io.tables.grid import Grid
from cellsim.messages.errors import printable, shorten, some_of
from cellsim.messages.wording import counted
from cellsim.teaching.classes.answers import number_in
from cellsim.teaching.classes.task import Assessment, Exercise, Task
from cellsim.teaching.sheet_file import lines_of


def doubt_about(assessment: Assessment, tab: Grid, task: Task, exercise: Exercise) -> str:
    """Why the lecturer should look at the sheet. Nothing if all its answers were read."""
    if assessment.unread:
        texts = [repr(shorten(text, 20)) for text in assessment.unread]
        return printable(f"it has answers that were not understood: {some_of(texts, 3)}.")
    texts = [answer.text for answer in assessment.answers.values()]
    if texts and all(texts):
        return ""
    on_the_tab = sum(map(_is_a_number, tab.cells.ravel().tolist()))
    elsewhere = on_the_tab - sum(map(_is_a_number, texts)) - _numbers_given(task, exercise)
    if elsewhere <= 0:
        return ""
    return (
        f"it has blank answers, and {counted(elsewhere, 'number')} where no answer is looked for."
    )


def _is_a_number(text: str) -> bool:
    return text[:1].isdigit() and number_in(text) is not None


def _numbers_given(task: Task, exercise: Exercise) -> int:
    sheet = task.sheet(exercise, False)
    values = [
        value for table in sheet.tables for column in table.columns.values() for value in column
    ]
    texts = [str(value) for value in values] + lines_of(sheet)
    return sum(map(_is_a_number, texts))
