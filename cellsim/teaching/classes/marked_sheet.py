"""The sheet that a student gets back: the score, the feedback, each verdict and the key."""

from collections.abc import Iterator

from cellsim.messages.errors import printable, shorten
from cellsim.messages.wording import amount
from cellsim.teaching.classes.answers import number_in
from cellsim.teaching.classes.task import Assessment, GivenAnswer, Worth
from cellsim.teaching.sheet_file import SheetTable, StudentSheet, sheet_as_a_workbook

# The type differs as well as the colour, for print and for those who mistake red for green.
_LOOKS: dict[Worth, dict[str, object]] = {
    Worth.RIGHT: {"bg_color": "#D5F0DC"},
    Worth.EARNS_MARKS: {"bg_color": "#FFF2BF", "italic": True},
    Worth.WRONG: {"bg_color": "#FFD6D2", "font_color": "#9C0006", "font_strikeout": True},
}
_LEGEND = (
    "Green is right. Yellow and in italics is not the key's answer, but earns marks. Red and "
    "struck out earns none."
)
_BLANK = GivenAnswer("", Worth.WRONG)
_LONGEST_ANSWER_SHOWN = 20


def marked_sheet(
    student: str, key: StudentSheet, assessment: Assessment, out_of: float | None
) -> bytes:
    """A workbook. It has no sheet's id, so that it never passes for a hand-in."""
    score = f"{assessment.score:.0%}"
    if out_of:
        score = f"{amount(round(assessment.score * out_of, 2))} of {amount(out_of)}"
    lines = [*map(printable, assessment.feedback), _LEGEND]
    content = StudentSheet(key.name, lines, list(_tables(key, assessment)))
    return sheet_as_a_workbook(f"Marked sheet of {student}: {score}", content)


def _tables(key: StudentSheet, assessment: Assessment) -> Iterator[SheetTable]:
    for table in key.tables:
        if table.to_fill_in:
            yield _as_answered(table, assessment)
            yield table._replace(caption="The key")
        else:
            yield table


def _as_answered(table: SheetTable, assessment: Assessment) -> SheetTable:
    columns = dict(table.columns)
    looks = {}
    for title in table.to_fill_in:
        answers = [assessment.answers.get((str(label), title), _BLANK) for label in table.labels]
        columns[title] = [_shown(answer.text) for answer in answers]
        for label, answer in zip(table.labels, answers, strict=True):
            looks[label, title] = _LOOKS[answer.verdict]
    return SheetTable(columns, table.to_fill_in, "Your answers", looks)


def _shown(text: str) -> float | str | None:
    if (number := number_in(text)) is not None:
        return number
    return printable(shorten(text, _LONGEST_ANSWER_SHOWN)) or None
