"""From a table's cells to numbers, with a decimal point or a decimal comma."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from cellsim.model.clock import Floats
from cellsim.model.errors import JobError, shorten

_NOT_PLAIN = re.compile(r"[^0-9. ]")
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MARK_NAMES = {".": "point", ",": "comma"}


def parse_numbers(cells: Sequence[str], usual_mark: str, label: Callable[[int], str]) -> Floats:
    """Read all the times of one table.

    A cell such as ``1,250`` may be 1.25 or 1250. The table's other cells settle that if they can,
    and otherwise only ``usual_mark``, the decimal mark that goes with the table's separator, is
    taken as one.
    """
    joined = "".join(cells)
    if not _NOT_PLAIN.search(joined) and (usual_mark == "." or "." not in joined):
        with suppress(ValueError):
            return np.array(list(map(float, cells)))
    cells = [cell.strip() for cell in cells]
    marks_seen: set[str] = set()
    doubtful = []
    for index, cell in enumerate(cells):
        if not _NUMBER.fullmatch(cell):
            raise JobError(f"{label(index)} {_why_not_a_number(cell)}", index)
        if _COULD_BE_THOUSANDS.fullmatch(cell):
            doubtful.append(index)
        else:
            marks_seen.update(mark for mark in ".," if mark in cell)
    decimal_marks = marks_seen or {usual_mark}
    for index in doubtful:
        cell = cells[index]
        if decimal_marks != {mark := cell[-4]}:
            raise JobError(
                f"{label(index)} is '{cell}', where the {_MARK_NAMES[mark]} could mark decimals "
                f"or thousands. Write {cell}0 for the first, {cell.replace(mark, '')} for the "
                "second.",
                index,
            )
    return np.array([float(cell.replace(",", ".")) for cell in cells])


def _why_not_a_number(cell: str) -> str:
    if not cell:
        return "is empty. Give a time, or 0 if the job skips that machine."
    return (
        f"is {shorten(cell)!r}, which is not a number. "
        "Write it like 1250 or 7.5, with no unit or thousands separator."
    )
