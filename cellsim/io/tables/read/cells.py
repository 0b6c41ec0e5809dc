"""From the cells of one of an order book's columns to its values. A blank gives None.

A ``JobError`` has the index of the cell, and ends a sentence that names it.
"""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from cellsim.io.tables.mapping import Column
from cellsim.io.tables.options import Preset
from cellsim.io.tables.values.numbers import (
    BLANKS,
    SHOWN_AS_NO_TIME,
    UNSTORED_FORMULA,
    is_number,
    rough_value,
)
from cellsim.io.tables.values.time_cells import TimeCells, parse_plain_numbers, parse_times
from cellsim.io.tables.values.units import counts_pieces
from cellsim.messages.errors import InputError, JobError, option, shorten
from cellsim.model.limits import MAX_TIME

_MOST_COUNTED = 10**15  # far above the limit on parts, whose message says more
_NO_FAMILY = re.compile(r"(?i)#[a-z/0]+[!?]|#n/a|#nv|err:\d+|n/a|nan|null|tbd|\?+")


class Context(NamedTuple):
    """What reading a column takes beside its cells."""

    role: str
    title: str
    column: Column
    origin: str
    decimal: str | None
    preset: Preset


@dataclass
class Values:
    """A column that has been read.

    Attributes
    ----------
    gaps
        Each text that could not be read and so gave None, with the reason.
    assumed
        A cell like 1,250 that was taken for a decimal.
    time_unit
        The unit that the scenario gets from this column, if it had none.
    """

    values: list[Any]
    notes: list[str] = field(default_factory=list)
    gaps: dict[str, str] = field(default_factory=dict)
    assumed: str = ""
    time_unit: str = ""


Reader = Callable[[list[str], Context], Values]


def where_filled(
    read: Reader, cells: list[str], context: Context, blanks: Collection[str] = BLANKS
) -> Values:
    """Read the cells that are not blank."""
    filled = [at for at, cell in enumerate(cells) if cell not in blanks]
    try:
        found = read([cells[at] for at in filled], context)
    except JobError as error:
        raise JobError(str(error), filled[error.index]) from None
    values: list[Any] = [None] * len(cells)
    for at, value in zip(filled, found.values, strict=True):
        values[at] = value
    found.values = values
    return found


def read_counts(cells: list[str], context: Context) -> Values:
    """Numbers of parts. Only what remains can be below 0, where too many were made."""
    is_a_tray = context.role == "tray"
    kind = f"a whole number of {int(is_a_tray)} or more"
    bare = [cell if cell.isdecimal() else without_pieces(cell) for cell in cells]
    for cell in dict.fromkeys(bare):
        if not is_number(cell):
            raise JobError(f"is {shorten(cell)!r}, which is not {kind}.", bare.index(cell))
    numbers, assumed = parse_plain_numbers(bare, context.origin, context.decimal)
    if context.role == "remaining":
        numbers = np.maximum(numbers, 0)
    is_wrong = (numbers > _MOST_COUNTED) | (numbers < is_a_tray) | (numbers != numbers.round())
    if is_wrong.any():
        index = int(is_wrong.argmax())
        what = "a tray" if is_a_tray else "a quantity"
        raise JobError(f"is {shorten(cells[index])}, but {what} must be {kind}.", index)
    return Values(list(map(int, numbers.tolist())), assumed=assumed)


def without_pieces(cell: str) -> str:
    """The 10 of 10 pcs."""
    found = re.fullmatch(r"(.*\d) ?([^\W\d]+\.?)", cell[:40])
    return found[1] if found and counts_pieces(found[2]) else cell


def read_weights(cells: list[str], context: Context) -> Values:
    """Weights or shares. Only the ratios of shares count, so a per cent sign changes nothing."""
    bare = {cell: cell.removesuffix(SHOWN_AS_NO_TIME) for cell in dict.fromkeys(cells)}
    if context.role == "share" and all("%" in cell for cell in bare):
        bare = {cell: text.rstrip("% ") for cell, text in bare.items()}
    gaps = {
        cell: f"which is not a number from 0 to {MAX_TIME:,}"
        for cell, text in bare.items()
        if not text[-1:].isdigit() or not 0 <= rough_value(text) <= MAX_TIME
    }

    def read(sound: list[str], _: Context) -> Values:
        numbers, assumed = parse_plain_numbers(
            [bare[cell] for cell in sound], context.origin, context.decimal
        )
        return Values(numbers.round(6).tolist(), gaps=gaps, assumed=assumed)

    return where_filled(read, cells, context, set(gaps))


def read_families(cells: list[str], _: Context) -> Values:
    """Families. An error value such as #N/A is none, or unrelated jobs would share a set-up."""
    distinct = dict.fromkeys(cells)
    if UNSTORED_FORMULA in distinct:
        cause = f"is {UNSTORED_FORMULA!r}, so its family is not known."
        raise JobError(cause, cells.index(UNSTORED_FORMULA))
    gaps = {cell: "which names no family" for cell in distinct if _NO_FAMILY.fullmatch(cell)}
    family = {cell: as_a_name(cell) for cell in distinct if cell not in gaps}
    return Values(list(map(family.get, cells)), gaps=gaps)


def as_a_name(cell: str) -> str:
    """A cell's text as the name of a job or a family."""
    return cell.replace("\t", " ").removesuffix(SHOWN_AS_NO_TIME)


def read_times(cells: list[str], context: Context) -> Values:
    """Times in the scenario's unit."""
    if not cells:
        return Values([])
    time_unit = context.preset.time_unit
    columns = np.zeros(len(cells), dtype=np.int64)
    source = TimeCells(cells, [context.column.unit], columns, context.origin, context.decimal)
    times = parse_times(source, time_unit)
    if times.unit not in (time_unit, "min"):
        raise InputError(
            f"it is in {times.unit}, but the machines' times have no unit. Put one in their "
            f"titles, or use {option('changes', 'time_unit=min')} if they are in minutes."
        )
    notes = list(times.notes)
    if times.unit != time_unit:
        notes.append("read times without a unit as min")
    return Values(times.values.tolist(), notes, assumed=times.assumed, time_unit=times.unit)
