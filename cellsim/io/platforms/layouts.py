"""Where each platform's export has its columns for marks, their maxima and their feedback."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cellsim.io.platforms.names import participant_number

Rows = Sequence[Sequence[str]]

_TOTAL = re.compile(r"(?i)\b(?:totale?|gesamt\w*|summe)\b")
_FEEDBACK = re.compile(r"(?i)feedback|comm?entar|comment|kommentar")
_MOODLE_TITLE = re.compile(r"(.+) \((?:Real|Reale|Punkte|Brut)\)")
_BLACKBOARD_TITLE = re.compile(
    r"(?P<name>.+?) ?\[[^\]:]*: *(?P<up_to>[^\d\]]*)(?P<maximum>\d[\d.,]*) *(?P<shown>[^\]]*)\]"
    r" *\|\d+"
)
_NOT_SHOWN_AS_POINTS = re.compile(r"(?i)percent|prozent|letter|buchstabe|complete|text")


class MarkColumn(NamedTuple):
    """A column for marks, with the columns of its feedback and of Moodle's "can be changed".

    ``maximum`` is the text that states it. ``obstacle`` says why the column takes no points.
    """

    at: int
    name: str
    maximum: str = ""
    feedback_at: int | None = None
    can_change_at: int | None = None
    obstacle: str = ""


def mark_columns_in(titles: Sequence[str], rows: Rows) -> tuple[str, list[MarkColumn]]:
    """What kind of export this is, and its columns for marks. Any other table has none."""
    layouts = {
        "Moodle's grading worksheet": _of_moodles_worksheet,
        "Canvas's gradebook": _of_canvas,
        "Blackboard's gradebook": _of_blackboard,
        "Moodle's gradebook": _of_moodles_gradebook,
    }
    for kind, columns_of in layouts.items():
        if columns := list(columns_of(titles, rows)):
            return kind, columns
    return "the table", []


def points_in(text: str) -> float | None:
    """The number in 10, 7.50 or 7,50. None for any other text, and for the ambiguous 1,000."""
    is_a_number = re.fullmatch(r"\d{1,9}(?:[.]\d+|,(?!\d{3}$)\d+)?", text)
    return float(text.replace(",", ".")) if is_a_number else None


def _of_moodles_worksheet(titles: Sequence[str], rows: Rows) -> Iterator[MarkColumn]:
    """Its titles are translated. The maximum stands between the grade and a Yes or No."""
    participants = [row for row in rows if participant_number(row[0])]
    if not participants:
        return
    for at in reversed(range(2, len(titles) - 1)):
        maximum, *others = {row[at] for row in participants}
        is_before_a_word = all(row[at + 1].isalpha() for row in participants)
        if points_in(maximum) and not others and is_before_a_word:
            feedback = (each for each in range(at, len(titles)) if _FEEDBACK.search(titles[each]))
            yield MarkColumn(at - 1, titles[at - 1], maximum, next(feedback, None), at + 1)
            return
    obstacle = (
        "it has no maximum grade that is the same in every row. In Moodle, set the assignment's "
        "type of grade to Point, and download the worksheet again."
    )
    yield MarkColumn(0, titles[0], obstacle=obstacle)


def _of_canvas(titles: Sequence[str], rows: Rows) -> Iterator[MarkColumn]:
    """A row above the students has the maxima, and "(read only)" under the totals."""
    maxima = next((row for row in rows if row[0].casefold() == "points possible"), ())
    for at, maximum in enumerate(maxima):
        if maximum[:1].isdigit():
            yield MarkColumn(at, re.sub(r" \(\d+\)$", "", titles[at]), maximum)


def _of_blackboard(titles: Sequence[str], _: Rows) -> Iterator[MarkColumn]:
    """A column that Blackboard calculates has "up to" before its maximum."""
    found = {at: _BLACKBOARD_TITLE.fullmatch(title) for at, title in enumerate(titles)}
    for at, parts in found.items():
        if not parts or parts["up_to"] or _TOTAL.fullmatch(parts["name"]):
            continue
        end = next((later for later in range(at + 1, len(titles)) if found[later]), len(titles))
        feedback = (each for each in range(at, end) if titles[each] == "Feedback to Learner")
        obstacle = ""
        if _NOT_SHOWN_AS_POINTS.search(parts["shown"]):
            obstacle = (
                f"the column is shown as {parts['shown']}. In Blackboard, set its primary display "
                "to Score, and download it again."
            )
        yield MarkColumn(at, parts["name"], parts["maximum"], next(feedback, None), None, obstacle)


def _of_moodles_gradebook(titles: Sequence[str], _: Rows) -> Iterator[MarkColumn]:
    """It states no maximum. An activity's title has a colon, and a total's has none."""
    for at, title in enumerate(titles):
        if not (found := _MOODLE_TITLE.fullmatch(title)):
            continue
        name = found[1]
        if ":" in name or not _TOTAL.search(name):
            later = range(at, len(titles))
            feedback = (each for each in later if titles[each] == f"{name} (Feedback)")
            yield MarkColumn(at, name, feedback_at=next(feedback, None))
