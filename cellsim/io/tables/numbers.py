"""From a table's cells to numbers: decimal points and commas, digit groups, and durations."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta

import numpy as np

from cellsim.messages.errors import JobError, option, shorten
from cellsim.model.clock import Floats

UNSTORED_FORMULA = "(a formula with no stored value)"
SECONDS_IN = {"s": 1, "min": 60, "h": 3600}

_NOT_PLAIN = re.compile(r"[^0-9.]")
_NUMBER = re.compile(r"[+-]?([0-9]+(\.|[.,][0-9]+)?|[.,][0-9]+)([eE][+-]?[0-9]+)?")
# Grouped beyond doubt: by a no-break space or an apostrophe, or with the other mark for decimals.
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}(?:([\xa0\u202f'\u2019])[0-9]{3})+(?:[.,][0-9]+)?"
    r"|[1-9][0-9]{0,2}(?:(,)[0-9]{3})+\.[0-9]+|[1-9][0-9]{0,2}(?:(\.)[0-9]{3})+,[0-9]+"
)
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_DURATION = re.compile(
    r"(?:([0-9]{1,6}) days?,? )?([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))?([.,][0-9]+)?"
)
_MARKS = {"point": ".", "comma": ","}


def is_number(cell: str) -> bool:
    """Whether a cell holds a time, in any of the forms that can be read."""
    return bool(_NUMBER.fullmatch(_plain(cell)) or _DURATION.fullmatch(cell))


def duration_text(duration: timedelta) -> str:
    """A duration as a cell would show it."""
    seconds, micro = divmod(abs(duration) // timedelta(microseconds=1), 10**6)
    sign = "-" if duration < timedelta(0) else ""
    return f"{sign}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}.{micro:06}"


def parse_numbers(
    cells: Sequence[str], usual_mark: str | None, decimal: str | None
) -> tuple[Floats, str]:
    """Read all the times of one table, and say what was assumed.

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
    marks_seen: set[str] = set()
    doubtful = []
    for index, cell in enumerate(plain):
        if not _NUMBER.fullmatch(cell):
            raise JobError(why_not_a_number(cells[index]), index)
        if _COULD_BE_THOUSANDS.fullmatch(cells[index]):
            doubtful.append(index)
        else:
            marks_seen.update(mark for mark in ".," if mark in cell)
    decimal_marks = {_MARKS[decimal]} if decimal else marks_seen or {usual_mark or "."}
    for index in doubtful:
        cell = cells[index]
        mark = cells[index][-4]
        if decimal and mark not in decimal_marks:
            plain[index] = cell.replace(mark, "")
        elif decimal_marks != {mark}:
            raise JobError(f"is '{cell}', {_both_readings(cell)}.", index)
    assumed = ""
    if doubtful and usual_mark and not decimal and not marks_seen:
        other = "point" if usual_mark == "," else "comma"
        remedy = option("decimal", other)
        assumed = f"read {cells[doubtful[0]]} as a decimal (for thousands, use {remedy})"
    return np.array([float(cell.replace(",", ".")) for cell in plain]), assumed


def has_durations(cells: Sequence[str]) -> bool:
    """Whether any cell is written like 0:04:30."""
    return ":" in "".join(cells) and any(map(_DURATION.fullmatch, cells))


def parse_durations(cells: Sequence[str], titles: str) -> Floats:
    """Read durations as seconds. ``titles`` may say whether 4:30 is mm:ss or h:mm."""
    forms = set(re.findall(r"(?i)(?<![a-z:])(h|m)(?:h|m|in)?:(?:mm|min|ss|s|sec)\b(?!:)", titles))
    seconds = []
    for index, cell in enumerate(cells):
        if not (found := _DURATION.fullmatch("0:00:00" if cell == "0" else cell)):
            mixed = f"is '{cell}', among durations. Write it like 0:04:30 too."
            raise JobError(mixed if is_number(cell) else why_not_a_number(cell), index)
        days, first, second, third, fraction = found.groups("")
        if not third and not fraction and len(forms) != 1:
            raise JobError(
                f"is '{cell}', which could be minutes and seconds, or hours and minutes. "
                "Put (mm:ss) or (h:mm) in the machines' titles, or write it like 0:04:30.",
                index,
            )
        parts = [first, second, third or "0"]
        if not third and (fraction or forms <= {"m", "M"}):
            parts = ["0", first, second]
        whole = int(days or 0) * 86400 + int(parts[0]) * 3600 + int(parts[1]) * 60 + int(parts[2])
        seconds.append(whole + float("0" + fraction.replace(",", ".")))
    return np.array(seconds)


def _plain(cell: str) -> str:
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
        return "is empty. Give a time, or 0 if the job skips that machine."
    if cell == UNSTORED_FORMULA:
        return "is a formula with no stored value. Open the workbook in Excel and save it."
    return (
        f"is {shorten(cell)!r}, which is not a number. "
        "Write it like 1250 or 7.5, with no unit or thousands separator."
    )
