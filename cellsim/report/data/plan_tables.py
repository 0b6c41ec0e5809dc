"""The plan as a file: a row for each job of a run, or of its replications."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from textwrap import wrap
from typing import Any

from cellsim.analysis.changes import KINDS, NEWLY_LATE
from cellsim.analysis.job_outlook import JobOutlook
from cellsim.analysis.run_record import RunRecord
from cellsim.analysis.sample import Sample
from cellsim.io.write.csv_file import write_columns
from cellsim.io.write.run_tables import timetable_sheet
from cellsim.io.write.xlsx_file import TableToWrite, is_xlsx, write_workbook
from cellsim.model.scenario import Scenario
from cellsim.report.text.change_words import move_words
from cellsim.report.text.layout import description
from cellsim.report.text.plan_words import reason_words
from cellsim.report.text.run_summary import run_blocks

# Finding a job's critical path takes a step for each part before it.
_MOST_STEPS_ON_REASONS = 2_000_000


def write_plan(record: RunRecord, path: Path) -> None:
    """CSV has all of the plan's columns. A workbook is made for reading, with two more sheets."""
    if not is_xlsx(path):
        write_columns(path, record.jobs.columns())
        return
    rows = [("Scenario", description(record.scenario).replace("\n", " "))]
    rows += [row for block in run_blocks(record) for row in block]
    summary = TableToWrite("Summary", ("What", "Result"), _wrapped(rows))
    sheets = [
        _plan_sheet(record),
        _changes_sheet(record),
        summary,
        timetable_sheet(record.timetable),
    ]
    write_workbook(path, [_doubts_sheet(record.scenario), *sheets])


def write_outlook(sample: Sample, path: Path) -> None:
    """Write a row for each job of many replications, as CSV or as a workbook."""
    write_columns(path, outlook_columns(sample), "Plan", [_doubts_sheet(sample.scenario)])


def _doubts_sheet(scenario: Scenario) -> TableToWrite:
    """It stands before the plan. Without a doubt it has no row, and so is not written."""
    rows: list[tuple[str | None, str, str | None]] = []
    questions = set()
    for doubt in scenario.doubts:
        for about, line in _wrapped([(doubt.about, doubt.question)], width=70):
            questions.add(len(rows))
            rows.append((about, line, None))
        rows += [(None, f"If {choice.means}", choice.for_a_shell()) for choice in doubt.choices]
    return TableToWrite(
        "Doubts", ("In doubt", "Question and answers", "Run it with"), rows, questions
    )


def _wrapped(rows: Iterable[tuple[str, str]], width: int = 100) -> Iterable[tuple[str | None, str]]:
    for label, text in rows:
        for number, line in enumerate(wrap(text, width, break_on_hyphens=False)):
            yield (label or None) if number == 0 else None, line


def _plan_sheet(record: RunRecord) -> TableToWrite:
    scenario = record.scenario
    plan = record.jobs
    columns = plan.columns()
    shown = {"Job": columns["job"], "Quantity": columns["quantity"]}
    if scenario.book.has_releases:
        if scenario.calendar:
            columns["release_at"] = scenario.calendar.dates_at(plan.release)
        shown |= _instants(scenario, columns, "release")
    shown |= _instants(scenario, columns, "start", "finish", "due")
    shown[_with_unit("Lateness", scenario)] = columns["lateness"]
    late = plan.latest_first.tolist()
    if late:
        reasons: list[str | None] = [None] * len(plan)
        for rank, place in enumerate(late):
            reasons[place] = "late"
            if rank * len(record.timetable) < _MOST_STEPS_ON_REASONS:
                reasons[place] = f"late: {reason_words(record, record.path_to(place))}"
        shown["Why"] = reasons
    return TableToWrite("Plan", list(shown), zip(*shown.values(), strict=True), set(late))


def _changes_sheet(record: RunRecord) -> TableToWrite:
    """Without an earlier plan it has no row, and so is not written."""
    changes = sorted(record.changes or (), key=lambda each: KINDS.index(each.change))
    rows = [
        (*change[:-1], move_words(record.scenario, change.moved_by) if change.moved_by else None)
        for change in changes
    ]
    newly_late = {row for row, change in enumerate(changes) if change.change == NEWLY_LATE}
    header = "Job", "Change", "Finish before", "Finish now", "Moved"
    return TableToWrite("Changes", header, rows, newly_late)


def _instants(scenario: Scenario, columns: Mapping[str, Any], *names: str) -> dict[str, Any]:
    """Columns under their titles: as dates if there is a calendar, and else as times."""
    if scenario.calendar:
        return {name.capitalize(): columns[f"{name}_at"] for name in names}
    return {_with_unit(name.capitalize(), scenario): columns[name] for name in names}


def _with_unit(title: str, scenario: Scenario) -> str:
    return f"{title} ({scenario.time_unit})" if scenario.time_unit else title


def outlook_columns(sample: Sample) -> dict[str, list[Any]]:
    """A row for each job, with its chance of being on time and the finish to promise."""
    columns = {name: [getattr(job, name) for job in sample.jobs] for name in JobOutlook._fields}
    columns["on_time"] = [chance and chance.probability for chance in columns["on_time"]]
    if sample.scenario.calendar is None:
        del columns["due_at"], columns["promise_at"]
    return columns
