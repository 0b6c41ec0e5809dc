"""What a job table tells that changes no plan, but that summaries and printed plans show."""

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.doubts.case import Case
from cellsim.io.tables.read.cells import as_a_name
from cellsim.io.tables.read.priorities import priorities_in
from cellsim.io.tables.titles import consists_of, has
from cellsim.messages.errors import printable
from cellsim.model.jobs.carried_columns import MOST_JOBS_CARRIED, CarriedColumn, Tells
from cellsim.model.jobs.left_out import CANCELLED, FINISHED, LeftOut
from cellsim.model.jobs.names import default_name


def carried_columns(case: Case) -> list[CarriedColumn]:
    """The columns that were left aside or that describe a job, in the table's order."""
    table = case.table
    if not table.has_header or len(case.scenario) > MOST_JOBS_CARRIED:
        return []
    describing = {case.mapping.at(role) for role in ("part", "family", "status", "priority")}
    used = case.mapping.used() - describing - {table.key} | {case.mapping.at("name")}
    planned = zip(case.scenario.names, case.reading.rows.first.tolist(), strict=True)
    row_of = _rows_left_out(case) | dict(planned)
    carried = []
    for at in case.survey.columns:
        if at not in used and not table.grid.is_hidden(at):
            cells = map(as_a_name, table.body.cells[list(row_of.values()), at].tolist())
            texts = dict(zip(row_of, cells, strict=True))
            carried.append(
                CarriedColumn(printable(table.label(at)), texts, _what_it_tells(case, at))
            )
    return carried


def _what_it_tells(case: Case, at: int) -> Tells | None:
    title = case.table.titles[at]
    if at == _column_of_priorities(case):
        return Tells.PRIORITY
    if at in (case.mapping.at("part"), case.table.key) or consists_of(title, ["part"], ["number"]):
        return Tells.PART
    if consists_of(title, ["customer"], ["job", "number"]):
        return Tells.CUSTOMER
    if has(title, "comment"):
        return Tells.REMARK
    is_of_a_step = has(title, "step", "machine")
    return Tells.DESCRIPTION if has(title, "description") and not is_of_a_step else None


def _column_of_priorities(case: Case) -> int | None:
    if "priority" in case.mapping.columns:
        return case.mapping.at("priority")
    unused = sorted(set(case.survey.columns) - case.mapping.used())
    return next((at for at in unused if meanings.heads_priorities(case.table.titles[at])), None)


def urgent_jobs(case: Case) -> list[str]:
    """The jobs with the most urgent priority, whether or not that gives them a weight."""
    if (at := _column_of_priorities(case)) is None:
        return []
    found = priorities_in(case.table, case.mapping, at)
    urgent = () if isinstance(found, str) else found.urgent
    cells = case.table.body.cells[case.reading.rows.first, at].tolist()
    return [name for name, cell in zip(case.scenario.names, cells, strict=True) if cell in urgent]


def jobs_left_out(case: Case) -> list[LeftOut]:
    """The jobs in the rows that gave none, as they are finished or skipped."""
    cells = case.table.body.cells
    family_at = case.mapping.at("family")
    return [
        LeftOut(name, family or name, _reason(case, row))
        for name, row in _rows_left_out(case).items()
        for family in ["" if family_at is None else as_a_name(cells[row, family_at])]
    ]


def _rows_left_out(case: Case) -> dict[str, int]:
    """By name, the first row of each job that is not planned."""
    cells = case.table.body.cells
    name_at = case.mapping.at("name")
    row_of: dict[str, int] = {}
    for row in np.delete(np.arange(len(cells)), case.reading.rows.first).tolist():
        row_of.setdefault(
            default_name(row) if name_at is None else as_a_name(cells[row, name_at]), row
        )
    planned = set(case.scenario.names) if row_of else set()
    return {name: row for name, row in row_of.items() if name and name not in planned}


def _reason(case: Case, row: int) -> str:
    body = case.table.body
    name_at = case.mapping.at("name")
    for at, text in case.mapping.skip:
        if body.cells[row, at] == text:
            # A tick takes its meaning from its column's title.
            word = case.table.titles[at] if at == case.mapping.at("closed") else text
            if has(word, "cancelled"):
                return CANCELLED
            return FINISHED if meanings.is_closed(word) else printable(word) or "skipped"
    if name_at is not None and meanings.names_a_total(body.cells[row, name_at]):
        return ""
    if name_at is not None and body.struck_in(name_at)[row]:
        return "struck through"
    quantity_at = case.mapping.at("quantity")
    return (
        CANCELLED if quantity_at is not None and body.cells[row, quantity_at] == "0" else FINISHED
    )
