"""The whole way from a source to jobs: bytes, grids, a mapping, the jobs, and what is in doubt."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cellsim.io.file_content import Content, content_of, file_and_sheet, label_of
from cellsim.io.tables import machine_words, meanings
from cellsim.io.tables.beside_the_jobs import carried_columns, jobs_left_out, urgent_jobs
from cellsim.io.tables.changeovers.shape import is_a_changeover_table
from cellsim.io.tables.detect import two_tables
from cellsim.io.tables.detect.detector import detect
from cellsim.io.tables.detect.header import find_table
from cellsim.io.tables.detect.instances import instance_in, instance_mapping
from cellsim.io.tables.detect.operations import routing_columns
from cellsim.io.tables.detect.orientation import with_jobs_in_rows
from cellsim.io.tables.detect.survey import Survey
from cellsim.io.tables.doubts.case import Case
from cellsim.io.tables.doubts.cells import spelt_alike
from cellsim.io.tables.doubts.finder import find_doubts
from cellsim.io.tables.formats.containers import sheet_named, sheets_in, whole_grid
from cellsim.io.tables.formats.sheets import Sheet
from cellsim.io.tables.grid import SAMPLE, Grid
from cellsim.io.tables.mapping import TIMES, Mapping
from cellsim.io.tables.options import Preset, TableOptions
from cellsim.io.tables.read.jobs import read_jobs
from cellsim.io.tables.table import Table
from cellsim.messages.errors import (
    ON_THE_SCREEN,
    InputError,
    naming,
    notice,
    option,
    printable,
    shorten,
    some_of,
)
from cellsim.messages.wording import counted
from cellsim.model.doubts import Choice, Doubt
from cellsim.model.scenario import Scenario

_TOLD_ELSEWHERE = (*TIMES, "name", "part", "machine", "step")
_ROUTINE = re.compile(
    r"\w+ = |sheet '|names from |times from |left aside (?!the rows)|a row for each job|converted "
    r"|skipped the (text above|totals)|left out [1-9].* (whose|with no parts to make)"
    r"|read .+ as the time|.+ with work on one machine only|.+ weighs "
)


class JobTable(NamedTuple):
    """A job table that has been read.

    Attributes
    ----------
    scenario, case
        Its jobs, with notes and doubts; and the table and the mapping that gave them.
    sheet, parts
        The names of the jobs' sheet, if there are others; and of the parts' sheet or file.
    changeover_sheets
        The workbook's other sheets that look like changeover tables.
    """

    scenario: Scenario
    case: Case
    sheet: str
    parts: str | Path
    changeover_sheets: list[Sheet]


class _Parts(NamedTuple):
    sheet: Sheet
    label: str
    file: Path | None = None


def read_table(content: Content, options: TableOptions, preset: Preset, folder: Path) -> JobTable:
    """The jobs in a source. ``folder`` is where a file of parts is looked for."""
    sheets = sheets_in(content.data, options)
    changeovers = _changeover_sheets(sheets) if len(sheets) > 1 else []
    parts = _stated_parts(sheets, options, folder)
    chosen = two_tables.choose_sheets(sheets, changeovers, options, parts and parts.sheet)
    if chosen.parts and not parts:
        parts = _Parts(chosen.parts, f"sheet {shorten(chosen.parts.name)!r}")
    grid = whole_grid(chosen.jobs, sheets, content.notes)
    case = _read(grid, parts, _without_ignored_sheets(options, sheets, grid), preset)
    doubts = [*_sheets_not_joined(chosen), *find_doubts(case)]
    files = [parts.file] if parts and parts.file else []
    notes = _notes(case)
    return JobTable(
        case.scenario.replace(
            notes=notes,
            routine_notes=_routine_notes(case, notes),
            doubts=doubts,
            files=files,
            machine_titles=_machine_names(case),
            carried_columns=carried_columns(case),
            left_out=jobs_left_out(case),
            urgent=urgent_jobs(case),
        ),
        case,
        chosen.jobs.name if len(sheets) > 1 else "",
        (parts.file or parts.sheet.name) if parts else "",
        [sheet for sheet in changeovers if sheet is not chosen.jobs],
    )


def _without_ignored_sheets(
    options: TableOptions, sheets: Sequence[Sheet], grid: Grid
) -> TableOptions:
    """The options for one table. A name that is ignored may be that of a column and of a sheet."""
    names = {sheet.name for sheet in sheets}
    titles = [name for name in options.ignore if name not in names or name in grid.cells[:SAMPLE]]
    return replace(options, ignore=tuple(titles))


def _read(grid: Grid, parts: _Parts | None, options: TableOptions, preset: Preset) -> Case:
    try:
        survey, mapping = _detected(grid, parts, options, preset)
        if "due" in options.columns and "due" not in mapping.columns:
            # The column has gone, which is a doubt and so must not end the run.
            preset = preset._replace(objective=None)
        return Case(survey, mapping, read_jobs(survey.table, mapping, preset))
    except InputError as error:
        if not grid.hidden_rows:
            raise
        hidden = counted(grid.hidden_rows, "hidden or filtered row")
        raise InputError(f"{error} The sheet was read without {hidden}.") from None


def say_how_it_was_read(label: str, notes: Sequence[str]) -> None:
    """Give one notice with all that was inferred about a table or left aside."""
    notice(f"{label}: {printable('; '.join(notes))}.")
    if (shown := ON_THE_SCREEN.get()) is not None:
        shown.update(map(printable, notes))


def _changeover_sheets(sheets: Sequence[Sheet]) -> list[Sheet]:
    return [each for each in sheets if each.is_visible and is_a_changeover_table(each.read(SAMPLE))]


def _stated_parts(sheets: Sequence[Sheet], options: TableOptions, folder: Path) -> _Parts | None:
    """The table of parts that the user names: a sheet of the same workbook, a file, or data."""
    source = options.parts
    if source is None:
        return None
    if not isinstance(source, str | int | os.PathLike):
        return _Parts(sheets_in(source, TableOptions())[0], "the table of parts")
    path, name = file_and_sheet(folder, str(source))
    is_a_sheet = str(source).casefold() in (sheet.name.casefold() for sheet in sheets)
    if is_a_sheet or (len(sheets) > 1 and not path.suffix and not os.path.isfile(path)):  # noqa: PTH113
        sheet = sheet_named(sheets, source if isinstance(source, int) else str(source), "parts")
        return _Parts(sheet, f"sheet {shorten(sheet.name)!r}")
    with naming(f"{option('parts')} {label_of(path)}"):
        others = sheets_in(content_of(path, options.encoding).data, TableOptions())
        if name:
            return _Parts(sheet_named(others, name, "parts"), f"{path.name}#{name}", path)
        sheet = two_tables.sheet_of_parts(others, _changeover_sheets(others), options)
    return _Parts(sheet, path.name, path)


def _detected(
    grid: Grid, parts: _Parts | None, options: TableOptions, preset: Preset
) -> tuple[Survey, Mapping]:
    """Cut the table out, with its jobs in rows, and find its mapping."""
    table: Table | None
    if parts:
        table = two_tables.orders_with_parts(grid, parts.sheet.read(None), parts.label, options)
    elif (times := instance_in(grid, options)) is not None:
        return Survey(Table(times, has_header=False), options), instance_mapping(times, options)
    elif not (table := two_tables.two_blocks(grid, options)):
        upright = Survey(find_table(grid, options), options)
        table = upright.table if routing_columns(upright) else with_jobs_in_rows(upright)
    survey = Survey(_with_texts_replaced(Survey(table, options)), options)
    return survey, detect(survey, preset)


def _with_texts_replaced(survey: Survey) -> Table:
    """The table with what the user says that some of its texts stand for."""
    table = survey.table
    if not survey.options.read_as:
        return table
    cells = table.grid.cells.copy()
    below = cells[int(table.has_header) :]
    for (title, text), value in survey.options.read_as.items():
        for at in survey.find(title):
            below[table.body.cells[:, at] == text, at] = value
    return replace(table, grid=replace(table.grid, cells=cells))


def _sheets_not_joined(chosen: two_tables.Sheets) -> Iterator[Doubt]:
    for orders, parts in chosen.passed_over:
        other = parts if orders is chosen.jobs else orders
        yield Doubt(
            other.name,
            f"The sheet {orders.name!r} seems to list orders for the parts in {parts.name!r}. "
            f"Only {chosen.jobs.name!r} was read.",
            [
                Choice.of("they belong together", sheet=orders.name, parts=parts.name),
                Choice.of(f"{other.name!r} does not matter", ignore=other.name),
            ],
        )


def _machine_names(case: Case) -> list[str]:
    titles = case.mapping.machine_titles(case.table)
    if not case.table.has_header:
        return []
    names = list(map(machine_words.name_in, titles))
    if case.mapping.has_a_row_per_operation:
        names = [name and title for name, title in zip(names, titles, strict=True)]
    return names if all(names) and names[0] != names[1] else []


def _routine_notes(case: Case, notes: Sequence[str]) -> list[str]:
    """Those that only repeat what a saved mapping says. None if there is no such mapping."""
    if case.options.titles is None:
        return []
    routine = list(filter(_ROUTINE.match, notes))
    if case.mapping.has_a_row_per_operation:  # a blank cell may be a slip, a routing hardly
        routine += [note for note in notes if re.match(r"no .+ for [\d,]+ jobs? \(", note)]
    return routine


def _notes(case: Case) -> list[str]:
    """What each column was taken for, and all that was left aside. None for a plain table."""
    table = case.table
    mapping = case.mapping
    ma, mb = map(shorten, mapping.machine_titles(table))
    roles = [
        f"{role} = {shorten(table.label(column.at))}"
        for role, column in mapping.columns.items()
        if role not in _TOLD_ELSEWHERE and table.titles[column.at].casefold() != role
    ]
    notes = [", ".join(roles)] if roles else []
    notes += table.grid.notes
    name = mapping.at("name")
    if name is not None and not meanings.heads_jobs(table.titles[name]):
        notes.append(f"names from {table.label(name)}")
    notes += _columns_left_aside(case)
    notes += case.reading.notes
    if "family" in mapping.columns:
        for usual, odd in spelt_alike(case.scenario.family)[:1]:
            notes.append(f"{shorten(usual)} and {shorten(odd)} count as two families")
    if not notes and (ma.casefold(), mb.casefold()) == TIMES:
        return []
    return [f"Ma = {ma}, Mb = {mb}", *notes]


def _columns_left_aside(case: Case) -> list[str]:
    table = case.table
    notes = []
    used = case.mapping.used()
    unused = [at for at in case.survey.columns if at not in used]
    if shown := [table.label(at) for at in unused if not table.grid.is_hidden(at)]:
        notes.append(f"left aside {some_of(shown, 12)}")
    if hidden := [table.label(at) for at in unused if table.grid.is_hidden(at)]:
        notes.append(f"left aside the hidden {some_of(hidden)}")
    return notes
