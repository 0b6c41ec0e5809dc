"""Finds what a table says about a column's unit beside its title: above it, or row by row."""

import re

from cellsim.io.tables import meanings
from cellsim.io.tables.grid import Grid
from cellsim.io.tables.table import Table
from cellsim.io.tables.values.numbers import is_number
from cellsim.io.tables.values.units import ColumnUnit, unit_in, unit_named
from cellsim.messages.errors import InputError

_MOST_CAPTIONS = 200


def captions_over(grid: Grid, above: Grid) -> tuple[str, ...]:
    """For each of a table's first columns, the nearest text above it that states a unit."""
    numbers = grid.column_numbers[:_MOST_CAPTIONS].tolist()
    return tuple(_caption(above.columns(above.column_numbers <= number)) for number in numbers)


def _caption(above: Grid) -> str:
    for row in reversed(range(len(above))):
        cells = above.row(row)
        # A row with a number in it states a figure of its own, such as the length of a shift.
        if cells and _is_about_times(cells[-1]) and not any(map(is_number, cells)):
            caption = f"({cells[-1].strip('()[]')})" if unit_named(cells[-1]) else cells[-1]
            if ColumnUnit.in_title(caption):
                return caption
    return ""


def _is_about_times(caption: str) -> bool:
    states_a_figure = re.search(r"\d ?[^\W\d]+\W*$", caption)
    is_a_heading = meanings.heads_a_time(caption) or re.search(r"[(\[]|\bin \w+\W*$", caption)
    is_a_unit = len(caption) > 1 and unit_named(caption)
    return bool(is_a_unit or is_a_heading) and not states_a_figure


def unit_columns(table: Table, times: list[int]) -> dict[int, int]:
    """For each of these columns of times, the column that gives its unit row by row, if any."""
    others = [at for at in range(table.parts_from or 0, len(table.titles)) if at not in times]
    units = [at for at in others if holds_units(table, at)]
    for side in (1, -1):
        if all(column + side in units for column in times):
            return {column: column + side for column in times}
    if len(units) > 1:
        places = " and ".join(table.body.place(column=at) for at in units[:2])
        raise InputError(
            f"{places} both hold units. Put one directly after each machine's times, "
            "or state the units in the titles."
        )
    if not units:
        return {}
    # A column that states its own unit is not ruled by one that stands further off.
    ruled = [at for at in times if at + 1 in units or not unit_in(table.titles[at])]
    return dict.fromkeys(ruled, units[0])


def holds_units(table: Table, column: int) -> bool:
    """Whether a column gives the unit of each row's time."""
    title = table.titles[column]
    cells = table.body.sample(column)
    if not cells or meanings.heads_something_else(title) or meanings.heads_jobs(title):
        return False
    if meanings.heads_units(title):
        return any(map(unit_named, cells))
    # Under any other title, STD may be "standard" and S "small".
    return all(unit_named(cell) and not cell.isupper() for cell in cells)
