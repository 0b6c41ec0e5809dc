"""The whole way from a table to a scenario, and the one line that says what was inferred."""

import re

from cellsim.io.tables.columns import Layout, only_times, row_per_job
from cellsim.io.tables.from_data import grid_from_data, grid_from_json
from cellsim.io.tables.from_text import grid_from_text
from cellsim.io.tables.from_workbook import grid_from_workbook
from cellsim.io.tables.grid import Grid
from cellsim.io.tables.header import Table, find_table
from cellsim.io.tables.instances import instance_in
from cellsim.io.tables.job_rows import read_jobs
from cellsim.io.tables.long_form import long_form_columns, row_per_operation
from cellsim.io.tables.orientation import with_jobs_in_rows
from cellsim.io.tables.table_options import TableOptions
from cellsim.messages.errors import InputError, notice, option, shorten
from cellsim.messages.wording import counted
from cellsim.model.limits import MAX_TABLE_LINES
from cellsim.model.scenario import Scenario

# Comment lines and a Markdown fence may stand before it.
_JSON_START = re.compile(
    r"""((?:[ \t]*(?:(?:#|//|```).*)?\n){0,50})\s*(\{\s*["}]|\[\s*[\[{\]\d"])"""
)


def read_table(content: object, label: str, options: TableOptions, time_unit: str = "") -> Scenario:
    """The jobs in a text, a workbook's bytes, or Python data. ``label`` names it in the notice."""
    remarks: list[str] = []
    table, layout = _table_and_layout(
        read_grid(content, options, remarks, "jobs"), options, remarks
    )
    scenario = read_jobs(table, layout, options.decimal, time_unit, remarks)
    ma, mb = (shorten(machine.title) for machine in (layout.ma, layout.mb))
    if remarks or (ma.casefold(), mb.casefold()) != ("pa", "pb"):
        say_how_it_was_read(
            label, [counted(len(scenario), "job"), f"Ma = {ma}, Mb = {mb}", *remarks]
        )
    return scenario


def say_how_it_was_read(label: str, remarks: list[str]) -> None:
    """Give one notice with all that was inferred about a table or left aside."""
    notice(f"{label}: {''.join(filter(str.isprintable, '; '.join(remarks)))}.")


def read_grid(content: object, options: TableOptions, remarks: list[str], key: str) -> Grid:
    """Read any container's cells. In JSON or a dict, the table may stand under ``key``."""
    if isinstance(content, bytes):
        return grid_from_workbook(content, options.sheet, remarks)
    if options.sheet is not None:
        raise InputError(f"{option('sheet')} is for workbooks, and this is not one.")
    if not isinstance(content, str):
        return grid_from_data(content, remarks, key)
    if found := _JSON_START.match(content):
        bare = content[found.end(1) :].rstrip().removesuffix("```")
        return grid_from_json("\n" * found[1].count("\n") + bare, remarks, key)
    if content.count("\n") > MAX_TABLE_LINES:
        raise InputError(f"it has more than {MAX_TABLE_LINES:,} lines, which is the limit.")
    return grid_from_text(content, remarks)


def _table_and_layout(
    grid: Grid, options: TableOptions, remarks: list[str]
) -> tuple[Table, Layout]:
    wanted = options.wanted_machines()
    if (times := instance_in(grid, options, remarks)) is not None:
        table = Table(times, has_header=False)
        return table, only_times(table, wanted)
    table = find_table(grid, options.first_row, remarks)
    if options.jobs_in is None and (columns := long_form_columns(table)):
        return table, row_per_operation(table, columns, wanted, remarks)
    table = with_jobs_in_rows(table, options, remarks)
    return table, row_per_job(table, wanted, remarks)
