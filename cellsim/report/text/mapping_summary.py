"""How a job table was understood: its mapping, and its first jobs."""

import re
from datetime import date
from math import inf
from pathlib import Path

from cellsim.io.tables.doubts.case import Case
from cellsim.io.tables.mapping import TIMES, Column
from cellsim.messages.errors import printable, quoted_for_a_shell, shorten
from cellsim.messages.wording import amount, date_words
from cellsim.model.scenario import Scenario
from cellsim.report.text.descriptions import reading_words, size_words
from cellsim.report.text.layout import columns, paragraph, under_the_doubts

_JOBS_SHOWN = 5
_ROLES = {"setup_a": "set-up on Ma", "setup_b": "set-up on Mb", "base_quantity": "base quantity"}
_BASES = {"part": "for one part", "order": "for the whole order", "base": "for the base quantity"}


def mapping_summary(scenario: Scenario, case: Case) -> str:
    """The doubts, each column's role with the reason for it, and the first jobs."""
    size = size_words(scenario)
    if scenario.time_unit:
        size += f"; times in {scenario.time_unit} for one part"
    if len(scenario) > _JOBS_SHOWN:
        size += f". The first {_JOBS_SHOWN}"
    # The notes like "due = Termin" say what the first table says better.
    others = [note for note in scenario.notes if not re.match(r"\w+ = ", note)]
    blocks = [_roles(case), paragraph(reading_words(others)), f"{size}:\n{_first_jobs(scenario)}"]
    return under_the_doubts(scenario, "\n\n".join(filter(None, blocks)))


def next_steps(scenario: Scenario, file: Path, has_a_new_workbook: bool) -> str:
    """What a new scenario says beside its table, and how to go on with it."""
    unit = scenario.time_unit
    sentences = []
    if has_a_new_workbook:
        sentences.append(f"Put your own orders and parts into {file.with_suffix('.xlsx')}.")
    if scenario.start:
        hours = "in shifts" if scenario.shifts else "round the clock"
        start = date_words(scenario.start, None)
        sentences.append(f"The plan starts on {start}, and the cell works {hours}.")
    sentences += [
        f"The AGV takes {amount(scenario.t_ab, unit)} with a part and "
        f"{amount(scenario.t_ba, unit)} to drive back.",
        f"The objective is {scenario.objective}.",
        f"You can change all this in {file}. Then get your plan with:",
    ]
    return f"{paragraph(' '.join(sentences))}\n  cellsim run {quoted_for_a_shell(str(file))}"


def _roles(case: Case) -> str:
    rows = [("Column", "Is", "Why")]
    mapping = case.mapping
    machines = mapping.machine_titles(case.table)
    for role, column in sorted(mapping.columns.items(), key=lambda each: each[1].at):
        meaning = [_ROLES.get(role, role), _unit(column)]
        if role in TIMES:
            side = TIMES.index(role)
            basis = mapping.times_per[side]
            meaning = [f"time on {('Ma', 'Mb')[side]}", _unit(column)]
            if mapping.has_a_row_per_operation:
                meaning[0] += f" ({shorten(machines[side], 16)})"
            if basis != "part":
                meaning.append(_BASES.get(str(basis), f"for {basis} parts"))
        title = shorten(case.table.label(column.at), 28)
        rows.append((printable(title), printable(", ".join(filter(None, meaning))), column.reason))
    return columns(rows, flush_left=[0, 1, 2])


def _unit(column: Column) -> str:
    if column.date_order:
        return "dates"
    return f"in {column.unit}" if column.unit else ""


def _first_jobs(scenario: Scenario) -> str:
    def words(value: object) -> str:
        if isinstance(value, date):
            return date_words(value, scenario.start)
        if value is None or value == inf:
            return "-"
        return shorten(value, 18) if isinstance(value, str) else amount(float(value))  # type: ignore[arg-type]

    shown = scenario.jobs.in_use()
    titles = ["job" if keyword == "names" else keyword for keyword in shown]
    rows = zip(*(map(words, values[:_JOBS_SHOWN]) for values in shown.values()), strict=True)
    return columns([titles, *rows], flush_left=[0], gap=2)
