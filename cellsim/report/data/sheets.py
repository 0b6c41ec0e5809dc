"""What the sheets of a plan's workbook have in common."""

from collections.abc import Mapping, Sequence
from typing import Any

from cellsim.io.write.xlsx_file import TableToWrite
from cellsim.messages.errors import some_of
from cellsim.messages.wording import date_words
from cellsim.model.jobs.carried_columns import Tells
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.scenario import Scenario
from cellsim.report.data import own_columns

Columns = Mapping[str, Sequence[Any]]


def sheet_of_jobs(
    name: str,
    solution: SolutionRecord,
    before: Columns,
    after: Columns,
    wanted: Sequence[Tells],
    unprinted: Columns | None = None,
) -> TableToWrite:
    """A sheet with the user's own columns between those ``before``, which have Job, and ``after``.

    With ``unprinted`` columns, the user's others stand behind those too.
    """
    scenario = solution.scenario
    titles = own_columns.titles_for(scenario, [*before, *after, *(unprinted or {})])
    own = own_columns.to_print(scenario, wanted)
    shown = own_columns.in_the_tables_order(scenario, own)
    columns = {**before, **{titles[id(each)]: each.of(before["Job"]) for each in shown}, **after}
    printed = len(columns)
    if unprinted is not None:
        columns |= unprinted
        for column in scenario.carried_columns:
            columns.setdefault(titles[id(column)], column.of(before["Job"]))
    return TableToWrite(
        name,
        list(columns),
        list(zip(*columns.values(), strict=True)),
        warnings=warnings_of(solution),
        printed_columns=printed,
        spare_columns=[titles[id(column)] for column in reversed(own)],
        were_asked_for=scenario.print_columns is not None,
        year=scenario.start.year if scenario.start else None,
    )


def start_sentence(scenario: Scenario) -> str:
    """A sentence on when the plan starts, with a space after it; nothing without a calendar."""
    return f"Starts {date_words(scenario.start, None)}. " if scenario.start else ""


def warnings_of(solution: SolutionRecord) -> list[str]:
    """The red lines above a sheet."""
    warnings = list(solution.warnings)
    if abouts := list(dict.fromkeys(doubt.about for doubt in solution.doubts)):
        warnings.insert(
            0, f"The job table is in doubt about {some_of(abouts)}. See the sheet Doubts."
        )
    return warnings


def doubts_sheet(scenario: Scenario) -> TableToWrite:
    """It stands before the plan. Without a doubt it has no row, and so is not written."""
    rows: list[tuple[str | None, str, str | None]] = []
    questions = set()
    for doubt in scenario.doubts:
        questions.add(len(rows))
        rows.append((doubt.about, doubt.question, None))
        rows += [(None, f"If {choice.means}", choice.for_a_shell()) for choice in doubt.choices]
    header = "In doubt", "Question and answers", "Run it with"
    return TableToWrite("Doubts", header, rows, questions, title=["Doubts about the job table"])


def title_with_unit(title: str, scenario: Scenario) -> str:
    """The title of a column of times."""
    return f"{title} ({scenario.time_unit})" if scenario.time_unit else title


def instants(scenario: Scenario, columns: Columns, *names: str) -> dict[str, Any]:
    """Some of a plan's columns under their titles: as dates with a calendar, and else as times."""
    if scenario.calendar:
        return {name.capitalize(): columns[f"{name}_at"] for name in names}
    return {title_with_unit(name.capitalize(), scenario): columns[name] for name in names}
