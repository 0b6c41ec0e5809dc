"""Tells what kind of container holds a source's tables, by its content and never by its name."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from cellsim.io.tables.formats.data import grid_from_data, lists_of_records, parse_json
from cellsim.io.tables.formats.data_instances import chosen_instance
from cellsim.io.tables.formats.html import html_sheets, is_html
from cellsim.io.tables.formats.lekin import grid_from_lekin, is_lekin
from cellsim.io.tables.formats.sheets import Sheet
from cellsim.io.tables.formats.text import grid_from_text
from cellsim.io.tables.formats.workbook import workbook_sheets
from cellsim.io.tables.grid import SAMPLE, Grid
from cellsim.io.tables.options import TableOptions, numbered, pick
from cellsim.io.tables.values.numbers import UNSTORED_FORMULA, is_number
from cellsim.messages.errors import InputError, option, shorten

# Comment lines and a Markdown fence may stand before it.
_JSON_START = re.compile(
    r"""((?:[ \t]*(?:(?:#|//|```).*)?\n){0,50})\s*(\{\s*["}]|\[\s*[\[{\]\d"])"""
)


def sheets_in(data: object, options: TableOptions, key: str = "jobs") -> list[Sheet]:
    """The tables in a workbook's bytes, a text or Python data. A lone one may have no name.

    In JSON or a dict, the table that is looked for may stand under ``key``.
    """
    if isinstance(data, bytes):
        sheets = workbook_sheets(data)
    elif not isinstance(data, str):
        sheets = _in_python_data(data, options, key)
    elif is_html(data):
        sheets = html_sheets(data)
    elif is_lekin(data):
        sheets = [sheet_of(grid_from_lekin(data))]
    elif found := _JSON_START.match(data):
        bare = data[found.end(1) :].rstrip().removesuffix("```")
        sheets = _in_python_data(parse_json("\n" * found[1].count("\n") + bare), options, key)
    else:
        sheets = [sheet_of(grid_from_text(data))]
    if not sheets:
        raise InputError("it has no sheet with cells.")
    return [sheet._replace(read=cache(sheet.read)) for sheet in sheets]


def _in_python_data(data: object, options: TableOptions, key: str) -> list[Sheet]:
    notes: list[str] = []
    if key == "jobs":
        data, notes = chosen_instance(data, options)
    tables = lists_of_records(data)
    if len(tables) > 1 and (key == "jobs" or key not in tables):
        return [
            sheet_of(grid_from_data(table, key).noting(*notes), name)
            for name, table in tables.items()
        ]
    return [sheet_of(grid_from_data(data, key).noting(*notes))]


def sheet_of(grid: Grid, name: str = "") -> Sheet:
    """A grid that is there already, as a sheet."""
    return Sheet(name, True, lambda most: grid.rows(slice(most)).trimmed() if most else grid)


def sheet_named(sheets: Sequence[Sheet], wanted: str | int, keyword: str = "sheet") -> Sheet:
    """The sheet that a user names, or gives by its 1-based number, with an option."""
    names = [sheet.name for sheet in sheets]
    if not any(names):
        raise InputError(f"{option(keyword)} is for workbooks, and this is not one.")
    return sheets[pick(wanted, names, "sheet", names_first=isinstance(wanted, str))]


def sheet_with_numbers(sheets: Sequence[Sheet], keyword: str = "sheet") -> Sheet:
    """The only sheet that holds numbers."""
    candidates = list(filter(_holds_numbers, sheets)) if len(sheets) > 1 else sheets
    if len(candidates) > 1:
        raise several_sheets("numbers", sheets, candidates, keyword)
    return (candidates or sheets)[0]


def several_sheets(
    what: str, sheets: Sequence[Sheet], candidates: Sequence[Sheet], keyword: str
) -> InputError:
    """The refusal that asks for one of the candidates."""
    choices = numbered([sheet.name for sheet in sheets], map(sheets.index, candidates))
    return InputError(f"several sheets hold {what}. Pick one with {option(keyword)}: {choices}.")


def whole_grid(sheet: Sheet, among: Sequence[Sheet], notes: Sequence[str] = ()) -> Grid:
    """All of a sheet, after ``notes`` on its file and one on which it is if there are others."""
    grid = sheet.read(None)
    which = [f"sheet {shorten(sheet.name)!r}"] if len(among) > 1 else []
    return replace(grid, notes=(*notes, *which, *grid.notes))


def _holds_numbers(sheet: Sheet) -> bool:
    cells = sheet.read(SAMPLE).cells.ravel().tolist() if sheet.is_visible else []
    return sum(is_number(cell) or cell == UNSTORED_FORMULA for cell in cells) > 1
