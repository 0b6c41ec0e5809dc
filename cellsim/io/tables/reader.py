"""The whole way from a table to a scenario, and the one line that says what was inferred."""

import re
from contextlib import suppress

from cellsim.io.tables.detect.columns import Layout, only_times, row_per_job
from cellsim.io.tables.detect.header import Table, find_table
from cellsim.io.tables.detect.instances import instance_in
from cellsim.io.tables.detect.long_form import (
    check_rows_are_jobs,
    long_form_columns,
    row_per_operation,
)
from cellsim.io.tables.detect.orientation import with_jobs_in_rows
from cellsim.io.tables.formats.data import grid_from_data, parse_json
from cellsim.io.tables.formats.data_instances import chosen_instance
from cellsim.io.tables.formats.html import html_sheets, is_html
from cellsim.io.tables.formats.lekin import grid_from_lekin, is_lekin
from cellsim.io.tables.formats.sheets import grid_from_sheets
from cellsim.io.tables.formats.text import grid_from_text
from cellsim.io.tables.formats.workbook import grid_from_workbook
from cellsim.io.tables.grid import HTML, Grid
from cellsim.io.tables.job_rows import read_jobs
from cellsim.io.tables.options import Preset, TableOptions
from cellsim.io.tables.order_columns import with_columns_set_aside
from cellsim.messages.errors import InputError, notice, option, printable, shorten
from cellsim.messages.wording import counted
from cellsim.model.scenario import Scenario

# Comment lines and a Markdown fence may stand before it.
_JSON_START = re.compile(
    r"""((?:[ \t]*(?:(?:#|//|```).*)?\n){0,50})\s*(\{\s*["}]|\[\s*[\[{\]\d"])"""
)


def read_table(
    content: object, label: str, options: TableOptions, preset: Preset, remarks: list[str]
) -> Scenario:
    """The jobs in a text, a workbook's bytes, or Python data, with notes on how they were read.

    ``label`` names the source in the notice. ``remarks`` has what was inferred about it so far.
    """
    grid = read_grid(content, options, remarks, "jobs")
    try:
        table, layout = _table_and_layout(grid, options, remarks)
        scenario = read_jobs(table, layout, options, preset, remarks)
    except InputError as error:
        if not grid.hidden_rows:
            raise
        hidden = counted(grid.hidden_rows, "hidden or filtered row")
        raise InputError(f"{error} The sheet was read without {hidden}.") from None
    ma, mb = (shorten(machine.title) for machine in (layout.ma, layout.mb))
    if not remarks and (ma.casefold(), mb.casefold()) == ("pa", "pb"):
        return scenario
    notes = [f"Ma = {ma}, Mb = {mb}", *remarks]
    say_how_it_was_read(label, [counted(len(scenario), "job"), *notes])
    return scenario.replace(notes=notes)


def say_how_it_was_read(label: str, remarks: list[str]) -> None:
    """Give one notice with all that was inferred about a table or left aside."""
    notice(f"{label}: {printable('; '.join(remarks))}.")


def read_grid(content: object, options: TableOptions, remarks: list[str], key: str) -> Grid:
    """Read any container's cells. In JSON or a dict, the table may stand under ``key``."""
    if isinstance(content, bytes):
        return grid_from_workbook(content, options.sheet, remarks)
    if isinstance(content, str) and is_html(content):
        return grid_from_sheets(html_sheets(content), options.sheet, HTML, remarks)
    if options.sheet is not None:
        raise InputError(f"{option('sheet')} is for workbooks, and this is not one.")
    if isinstance(content, str):
        if is_lekin(content):
            return grid_from_lekin(content, remarks)
        found = _JSON_START.match(content)
        if not found:
            return grid_from_text(content, remarks)
        bare = content[found.end(1) :].rstrip().removesuffix("```")
        content = parse_json("\n" * found[1].count("\n") + bare)
    if key == "jobs":
        content = chosen_instance(content, options, remarks)
    return grid_from_data(content, remarks, key)


def _table_and_layout(
    grid: Grid, options: TableOptions, remarks: list[str]
) -> tuple[Table, Layout]:
    wanted = options.wanted_machines()
    if (times := instance_in(grid, options, remarks)) is not None:
        table = Table(times, has_header=False)
        return table, only_times(table, wanted, remarks)
    table = find_table(grid, options.first_row, remarks)
    upright = table
    with suppress(InputError):  # the titles may be those of rows
        upright = with_columns_set_aside(table, options)
    if options.jobs_in is None and (columns := long_form_columns(upright)):
        table = with_columns_set_aside(table, options)
        return table, row_per_operation(table, columns, wanted, remarks)
    table = with_columns_set_aside(with_jobs_in_rows(upright, options, remarks), options)
    layout = row_per_job(table, wanted, remarks)
    if options.jobs_in is None:
        check_rows_are_jobs(table, layout)
    return table, layout
