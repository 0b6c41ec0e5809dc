"""From a table's cells to numbers: decimal points and commas, and digit groups."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from cellsim.io.tables.values.durations import clock_in, number_and_unit
from cellsim.messages.errors import JobError, option, shorten
from cellsim.model.time.clock import Floats

UNSTORED_FORMULA = "(a formula with no stored value)"
# Follows a number that a spreadsheet shows as money, a share or a count.
SHOWN_AS_NO_TIME = " ¤"

BLANKS = ("", "-", "\u2013", "\u2014", "NaT", "<NA>")

_MISSING = re.compile(r"(?i)|n/?a|nan|none|null|-?inf|tbd|x+|[-\u2013\u2014?]+|[#=(\d].*")
_DAMAGED = re.compile(
    r"(?i)n/?a|nan|none|null|-?inf|[-?]+|#[a-z].*|=.*|\(a formula.*|[\d., ]+(s|sec|mins?|h)?"
)
# 10, 0010, Op 20 and 1.5.
_STEP = re.compile(r"(?:[^\W\d]{1,9}\W?)?([0-9]{1,12}(?:\.[0-9]+)?)")
_NOT_PLAIN = re.compile(r"[^0-9.]")
_NUMBER = re.compile(r"[+-]?([0-9]+(\.|[.,][0-9]+)?|[.,][0-9]+)([eE][+-]?[0-9]+)?")
# Grouped beyond doubt: by a no-break space or an apostrophe, or with the other mark for decimals.
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}(?:([\xa0\u202f'\u2019])[0-9]{3})+(?:[.,][0-9]+)?"
    r"|[1-9][0-9]{0,2}(?:(,)[0-9]{3})+\.[0-9]+|[1-9][0-9]{0,2}(?:(\.)[0-9]{3})+,[0-9]+"
)
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MARKS = {"point": ".", "comma": ","}


def is_number(cell: str) -> bool:
    """Whether a cell holds a time, in any of the forms that can be read."""
    if _NUMBER.fullmatch(_plain(cell)):
        return True
    number, unit = number_and_unit(cell)
    return bool(_NUMBER.fullmatch(_plain(number)) if unit else clock_in(cell))


def stands_for_a_time(cell: str) -> bool:
    """Whether a cell that is no number is still more like a damaged time than like a title."""
    return bool(_MISSING.fullmatch(cell))


def share_of_times(cells: list[str]) -> float:
    """How much of a column is times, damaged ones such as "n/a" included."""
    return sum(map(_is_a_time, cells)) / max(1, len(cells))


def _is_a_time(cell: str) -> bool:
    _, unit = number_and_unit(cell)
    if unit and not unit.seconds:
        return False  # beside minutes, "5 days" is a lead time
    return is_number(cell) or bool(_DAMAGED.fullmatch(cell))


def rough_value(cell: str) -> float:
    """A cell's number without its unit, good enough to compare with others; NaN if it has none."""
    number = _plain(number_and_unit(cell)[0])
    return float(number.replace(",", ".")) if _NUMBER.fullmatch(number) else np.nan


def step_number(cell: str) -> float | None:
    """The number of a routing's operation, if the cell has one."""
    found = _STEP.fullmatch(cell)
    return float(found[1]) if found else None


def parse_numbers(
    cells: Sequence[str], usual_mark: str | None, decimal: str | None
) -> tuple[Floats, str]:
    """Read all the times of one table. Also give a cell whose mark was only assumed, if any.

    A cell such as ``1,250`` may be 1.25 or 1250. ``decimal`` settles that, or else the table's
    other cells. Failing both, only ``usual_mark`` is taken as a decimal mark; None stands for a
    source in which the point is beyond doubt.
    """
    joined = "".join(cells)
    point_is_sure = decimal == "point" or (decimal, usual_mark) == (None, None)
    if not _NOT_PLAIN.search(joined) and (point_is_sure or "." not in joined):
        with suppress(ValueError):
            return np.fromiter(map(float, cells), np.float64, len(cells)), ""
    plain = list(map(_plain, cells))
    marks_seen, doubtful = _marks_and_doubts(cells, plain)
    decimal_marks = {_MARKS[decimal]} if decimal else marks_seen or {usual_mark or "."}
    for index in doubtful:
        cell = cells[index]
        mark = cells[index][-4]
        if decimal and mark not in decimal_marks:
            plain[index] = cell.replace(mark, "")
        elif decimal_marks != {mark}:
            raise JobError(f"is '{cell}', {_both_readings(cell)}.", index)
    is_assumed = doubtful and usual_mark and not decimal and not marks_seen
    assumed = cells[doubtful[0]] if is_assumed else ""
    return np.array([float(cell.replace(",", ".")) for cell in plain]), assumed


def _marks_and_doubts(cells: Sequence[str], plain: list[str]) -> tuple[set[str], list[int]]:
    """The marks that are surely decimal ones, and the indices of the cells like 1,250."""
    marks: set[str] = set()
    doubtful = []
    for index, cell in enumerate(plain):
        if not _NUMBER.fullmatch(cell):
            raise JobError(why_not_a_number(cells[index]), index)
        if _COULD_BE_THOUSANDS.fullmatch(cells[index]):
            doubtful.append(index)
        else:
            marks.update(mark for mark in ".," if mark in cell)
    return marks, doubtful


def _plain(cell: str) -> str:
    cell = cell.removesuffix(SHOWN_AS_NO_TIME)
    if len(cell) > 4 and (grouped := _GROUPED.fullmatch(cell)):
        return cell.replace(grouped[grouped.lastindex or 0], "")
    # Full-width digits are digits, but a superscript is a footnote.
    is_wide = not cell.isascii() and all("\uff00" < character < "\uff1a" for character in cell)
    return unicodedata.normalize("NFKC", cell) if is_wide else cell


def _both_readings(cell: str) -> str:
    mark = cell[-4]
    own, other = ("point", "comma") if mark == "." else ("comma", "point")
    return (
        f"where the {own} could mark decimals or thousands. Use {option('decimal', own)} for "
        f"{float(cell.replace(mark, '.'))}, "
        f"or {option('decimal', other)} for {cell.replace(mark, '')}"
    )


def why_not_a_number(cell: str) -> str:
    """Say why a cell cannot be read, as the end of a sentence that names the cell."""
    if not cell:
        return "is empty. Give a time."
    if cell == UNSTORED_FORMULA:
        return "is a formula with no stored value. Open the workbook in Excel and save it."
    return (
        f"is {shorten(cell)!r}, which is not a number. "
        "Write it like 1250, 7.5 or 90 s, or leave it blank for none."
    )
