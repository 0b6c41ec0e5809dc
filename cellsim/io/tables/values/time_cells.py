"""From a table's cells to times in one unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cellsim.io.tables.grid import DATA, SHEET
from cellsim.io.tables.values import durations
from cellsim.io.tables.values.numbers import parse_numbers
from cellsim.io.tables.values.units import ColumnUnit, unit_named
from cellsim.messages.errors import InputError, JobError, shorten
from cellsim.model.limits import MAX_TIME
from cellsim.model.time.clock import Floats, Ints
from cellsim.model.time.times import what_is_wrong
from cellsim.model.time.units import MINUTE, Unit

# The decimal mark that goes with a separator. In the others a point is a decimal point for sure.
_USUAL_MARKS = {";": ",", ",": None, SHEET: None, DATA: None}
_MORE_THAN_A_NUMBER = re.compile(r"[^0-9.,+-]")
# What a formula such as 0.3 - 0.1 - 0.2 leaves behind.
_ROUNDING_NOISE = 1e-12
_CLOCK = Unit("durations", 1)

# For each unit, which of the cells are in it.
CellsByUnit = dict[Unit, NDArray[np.bool_]]


@dataclass(frozen=True)
class TimeCells:
    """Cells that are to be read as times.

    Attributes
    ----------
    units, column_of
        Each column's unit, and for each cell the index of its column.
    origin, decimal
        What the grid was made from, and the decimal mark if the user named one.
    """

    cells: list[str]
    units: Sequence[ColumnUnit]
    column_of: Ints
    origin: str
    decimal: str | None


class ParsedTimes(NamedTuple):
    """Times that have been read. ``assumed`` is a cell like 1,250 that was taken for a decimal."""

    values: Floats
    unit: str
    notes: list[str]
    assumed: str


def parse_times(source: TimeCells, time_unit: str) -> ParsedTimes:
    """Read the times, and name their unit. ``time_unit`` is the scenario's, if it has one.

    A cell's own unit comes before its column's. A ``JobError`` has the index of the cell.
    """
    numbers, clocks, by_unit = _taken_apart(source.cells)
    amounts, assumed = parse_plain_numbers(numbers, source.origin, source.decimal)
    _check_clock_columns(source, amounts, by_unit)
    amounts[list(clocks)], notes = _seconds_on_clocks(source, clocks)
    amounts[np.abs(amounts) < _ROUNDING_NOISE] = 0
    bare = np.ones(len(amounts), dtype=np.bool_)
    for cells in by_unit.values():
        bare &= ~cells
    for column, (unit, _) in enumerate(source.units):
        cells = bare & (source.column_of == column)
        if unit and cells.any():
            by_unit[unit] = by_unit.get(unit, False) | cells
            bare &= ~cells
    bare &= amounts != 0
    if by_unit and bare.any():
        unit = _unit_of_bare_cells(source, by_unit, bare, unit_named(time_unit))
        by_unit[unit] = by_unit.get(unit, False) | bare
        notes.append(f"read times without a unit as {unit}")
    if by_unit:
        target = _common_unit(by_unit, time_unit)
        _convert(amounts, by_unit, target)
        if others := [str(unit) for unit in by_unit if unit != target]:
            notes.append(f"converted {' and '.join(others)} to {target}")
        time_unit = time_unit or target.name
    if len(wrong := np.flatnonzero((amounts < 0) | (amounts > MAX_TIME))):
        raise JobError(what_is_wrong(float(amounts[wrong[0]])), int(wrong[0]))
    return ParsedTimes(amounts, time_unit, notes, assumed)


def parse_plain_numbers(cells: list[str], origin: str, decimal: str | None) -> tuple[Floats, str]:
    """Read numbers that have no unit, with the decimal mark that suits their source."""
    return parse_numbers(cells, _USUAL_MARKS.get(origin, "."), decimal)


def _taken_apart(cells: list[str]) -> tuple[list[str], dict[int, durations.Clock], CellsByUnit]:
    """Each cell's number, the cells that are like 4:30, and the units that the cells state."""
    numbers = cells
    clocks: dict[int, durations.Clock] = {}
    indices: dict[Unit, list[int]] = {}
    if _MORE_THAN_A_NUMBER.search("".join(numbers)):
        numbers = numbers.copy()
        for index, cell in enumerate(cells):
            numbers[index], unit = durations.number_and_unit(cell)
            if not unit and (clock := durations.clock_in(cell)):
                clocks[index] = clock
                numbers[index] = "0"
                unit = _CLOCK
            if unit:
                indices.setdefault(unit, []).append(index)
    by_unit = {unit: np.isin(np.arange(len(cells)), each) for unit, each in indices.items()}
    return numbers, clocks, by_unit


def _check_clock_columns(source: TimeCells, amounts: Floats, by_unit: CellsByUnit) -> None:
    """Refuse 4.30 under (mm:ss), which could be 4 min 30 s, 4.3 minutes or a share of a day."""
    with_form = [at for at, each in enumerate(source.units) if each.clock_form]
    doubtful = np.isin(source.column_of, with_form)
    if with_form:
        for cells in (amounts % 1 == 0, *by_unit.values()):
            doubtful &= ~cells
    if doubtful.any():
        index = int(doubtful.argmax())
        advice = "Write it with a colon, or put a unit such as (min) in the title."
        raise JobError(f"is '{source.cells[index]}', under a title with a colon. {advice}", index)


def _seconds_on_clocks(
    source: TimeCells, clocks: dict[int, durations.Clock]
) -> tuple[list[float], list[str]]:
    notes = []
    forms = [each.clock_form for each in source.units]
    if len(stated := set(filter(None, forms))) == 1:
        forms = [*stated] * len(forms)
    units = [each.unit for each in source.units]
    column_of = source.column_of.data
    in_minutes = [
        (at, clock)
        for at, clock in clocks.items()
        if clock.third and forms[column_of[at]] == MINUTE
    ]
    if durations.were_typed_as_minutes(in_minutes):
        notes.append(f"read {source.cells[in_minutes[0][0]]} as mm:ss, as its title says")
        clocks = clocks | {at: clock._replace(third="") for at, clock in in_minutes}
    seconds = [
        durations.seconds_of(clock, forms[column_of[at]], units[column_of[at]], at)
        for at, clock in clocks.items()
    ]
    return seconds, notes


def _unit_of_bare_cells(
    source: TimeCells, by_unit: CellsByUnit, bare: NDArray[np.bool_], scenarios: Unit | None
) -> Unit:
    """The table's one usual unit, or the scenario's. If there are both or neither, ask.

    A few cells with a unit prove nothing: people write 90 s just because the others are minutes.
    """
    choices = {scenarios} if scenarios else set()
    unit, cells = next(iter(by_unit.items()))
    is_usual = any(each.unit == unit for each in source.units) or cells.sum() >= bare.sum()
    if len(by_unit) == 1 and is_usual and unit != _CLOCK and not unit.is_rate:
        choices.add(unit)
    if len(choices) != 1:
        index = int(bare.argmax())
        raise JobError(
            f"is '{source.cells[index]}' with no unit, among {' and '.join(map(str, by_unit))}. "
            "Put its unit in its title, like (min), or in the cell.",
            index,
        )
    return choices.pop()


def _common_unit(by_unit: CellsByUnit, time_unit: str) -> Unit:
    """The scenario's unit; else the table's, if it has just one; else minutes."""
    if scenarios := unit_named(time_unit):
        return scenarios
    plain = {Unit(unit.name, unit.seconds) for unit in by_unit}
    is_rate = any(unit.is_rate and unit.seconds for unit in by_unit)
    if len(plain) == 1 and _CLOCK not in plain and not is_rate:
        return plain.pop()
    if time_unit:
        raise InputError(
            f"the times are in {' and '.join(map(str, by_unit))}, which cannot be converted to "
            f"{shorten(time_unit)!r}. Make time_unit s, min or h."
        )
    return MINUTE


def _convert(amounts: Floats, by_unit: CellsByUnit, target: Unit) -> None:
    for unit, cells in by_unit.items():
        if unit.is_rate:
            if (stopped := cells & (amounts == 0)).any():
                advice = "If the job skips that machine, leave the cell blank."
                raise JobError(
                    f"is 0 {unit}, so it would never end. {advice}", int(stopped.argmax())
                )
            amounts[cells] = 1 / amounts[cells]
        if unit.name != target.name and amounts[cells].any():
            if unit.seconds is None or target.seconds is None:
                open_length = target if unit.seconds else unit
                raise InputError(
                    f"times in {unit} would have to become {target}, but {open_length.name} could "
                    "be working time or round the clock. Give all times in hours or minutes."
                )
            amounts[cells] = amounts[cells] * unit.seconds / target.seconds
        if unit.pieces > 1:
            amounts[cells] /= unit.pieces
