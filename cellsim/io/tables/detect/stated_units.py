"""Finds what a table says about a column's unit beside its title: above it, or row by row."""

import re

from cellsim.io.tables import words
from cellsim.io.tables.detect.header import Table
from cellsim.io.tables.values.numbers import is_number
from cellsim.io.tables.values.units import clock_form_in, unit_in, unit_named
from cellsim.messages.errors import InputError, shorten
from cellsim.model.clock import Ints


def title_with_unit(table: Table, column: int, machine: str) -> str:
    """The nearest text that states a column's unit: a title, or a caption such as Times in s."""
    for text in (machine, table.titles[column], *_captions(table, column)):
        if unit_in(text) or clock_form_in(text):
            return text
    return machine


def _captions(table: Table, column: int) -> list[str]:
    """From each row above the header, upwards: the text that reaches over the column."""
    if table.above is None:
        return []
    above = table.above
    if not table.grid.flipped:
        above = above.columns(above.column_numbers <= table.grid.column_numbers[column])
    captions = []
    for row in reversed(range(len(above))):
        caption = "".join(above.row(row)[-1:])
        # A row with a number in it states a figure of its own, such as the length of a shift.
        if _is_about_times(caption) and not any(map(is_number, table.above.row(row))):
            captions.append(f"({caption.strip('()[]')})" if unit_named(caption) else caption)
    return captions


def _is_about_times(caption: str) -> bool:
    states_a_figure = re.search(r"\d ?[^\W\d]+\W*$", caption)
    is_a_heading = words.heads_a_time(caption) or re.search(r"[(\[]|\bin \w+\W*$", caption)
    is_a_unit = len(caption) > 1 and unit_named(caption)
    return bool(is_a_unit or is_a_heading) and not states_a_figure


def unit_columns(table: Table, times: list[int]) -> dict[int, int]:
    """For each of these columns of times, the column that gives its unit row by row, if any."""
    units = [at for at in range(len(table.titles)) if at not in times and holds_units(table, at)]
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
    if not cells or words.heads_something_else(title) or words.heads_jobs(title):
        return False
    if words.heads_units(title):
        return any(map(unit_named, cells))
    # Under any other title, STD may be "standard" and S "small".
    return all(unit_named(cell) and not cell.isupper() for cell in cells)


def cells_with_units(table: Table, rows: Ints, column: int, unit_column: int | None) -> list[str]:
    """A column's cells in these rows, with the unit of its row after each bare number."""
    cells: list[str] = table.body.cells[rows, column].tolist()
    if unit_column is None:
        return cells
    titles_own = unit_in(table.titles[column])
    for index, text in enumerate(table.body.cells[rows, unit_column].tolist()):
        unit = unit_named(text)
        if text and (not unit or titles_own not in (None, unit)):
            wanted = f"the {titles_own} of the title" if unit else "a unit of time such as min"
            place = table.body.place(int(rows[index]), unit_column)
            raise InputError(f"{place} is {shorten(text)!r}, not {wanted}. Correct one of them.")
        if unit and cells[index][-1:].isdigit() and cells[index].count(":") < 2:
            cells[index] += f" {unit}"
    return cells
