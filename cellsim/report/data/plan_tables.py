"""The plan of a run as a file, and its load."""

from pathlib import Path
from typing import Any

from cellsim.analysis.changes import KINDS, LATER, NEWLY_LATE, SOONER, JobChange
from cellsim.analysis.load import has_a_load
from cellsim.analysis.run_record import RunRecord
from cellsim.io.write.csv_file import write_columns
from cellsim.io.write.run_tables import timetable_sheet
from cellsim.io.write.xlsx_file import TableToWrite, is_xlsx, write_workbook
from cellsim.messages.wording import counted, rounded
from cellsim.model.jobs.carried_columns import Tells
from cellsim.model.stage import Kind
from cellsim.report.data.dispatch_lists import dispatch_list
from cellsim.report.data.sheets import (
    doubts_sheet,
    instants,
    sheet_of_jobs,
    start_sentence,
    title_with_unit,
    warnings_of,
)
from cellsim.report.text.change_words import move_words
from cellsim.report.text.descriptions import instant_words, late_by_words
from cellsim.report.text.layout import description_lines
from cellsim.report.text.plan_words import causes_and_remedies
from cellsim.report.text.run_summary import rows_for_paper

# More rows would take seconds and megabytes.
_MOST_PARTS_IN_A_PLAN = 20_000
_ON_THE_PLAN = (Tells.PART, Tells.CUSTOMER, Tells.PRIORITY, Tells.DESCRIPTION)
_AMONG_THE_CHANGES = (Tells.CUSTOMER, Tells.PART, Tells.DESCRIPTION, Tells.PRIORITY)
# With these, the plan can be read again after it has been sorted.
_FOR_READING_IT_AGAIN = {
    "only": "Only",
    "place_in_sequence": "Place in sequence",
    "place_at_mb": "Place at Mb",
    "fixed_first": "Fixed first",
    "ma_set_up_for": "Ma set up for",
    "mb_set_up_for": "Mb set up for",
}


def write_plan(record: RunRecord, path: Path) -> None:
    """CSV has all of the plan's columns. A workbook is made for reading and printing."""
    if not is_xlsx(path):
        write_columns(path, record.jobs.columns())
        return
    scenario = record.scenario
    finish = instant_words(scenario, record.timetable.makespan_ticks, is_end=True)
    about = [f"{scenario.name or 'Cell'}. {start_sentence(scenario)}Finished at {finish}."]
    sheets = [doubts_sheet(scenario), _plan_sheet(record, finish), _changes_sheet(record)]
    sheets += [dispatch_list(record, each, about) for each in scenario.route.of_kind(Kind.MACHINE)]
    if has_a_load(scenario):
        sheets.append(_load_sheet(record))
    rows = [
        *rows_for_paper(record),
        ("Scenario", ". ".join(description_lines(scenario, scenario.notes_in_brief))),
    ]
    timetables = []
    if len(record.timetable) <= _MOST_PARTS_IN_A_PLAN:
        rows.append(("Each part", "The hidden sheet Timetable has a row for each part."))
        timetables.append(timetable_sheet(record.timetable)._replace(is_hidden=True))
    else:
        too_many = "There are too many parts for this workbook. --timetable has a row for each."
        rows.append(("Each part", too_many))
    title = [f"{scenario.name or 'Cell'}: summary"]
    labelled = [(label or None, text) for label, text in rows]
    sheets.append(TableToWrite("Summary", ("What", "Result"), labelled, title=title))
    write_workbook(path, [*sheets, *timetables])


def write_load_table(record: RunRecord, path: Path) -> None:
    """Write a row for each machine and week, as CSV or as a workbook."""
    if is_xlsx(path):
        write_workbook(path, [_load_sheet(record), doubts_sheet(record.scenario)])
    else:
        write_columns(path, record.load.columns())


def _plan_sheet(record: RunRecord, finish: str) -> TableToWrite:
    scenario = record.scenario
    plan = record.jobs
    columns = plan.columns() | plan.state_columns()
    shown = {
        "Quantity": columns["quantity"],
        **instants(scenario, columns, "start", "finish", "due"),
    }
    unprinted: dict[str, Any] = {}
    if scenario.book.has_releases:
        if scenario.calendar:
            columns["release_at"] = scenario.calendar.dates_at(plan.release)
        unprinted |= instants(scenario, columns, "release")
    if scenario.calendar:
        shown["Late by"] = [
            late_by_words(record, place) if is_late else None
            for place, is_late in enumerate(plan.lateness > 0)
        ]
    else:
        shown[title_with_unit("Lateness", scenario)] = columns["lateness"]
    if late := plan.latest_first.tolist():
        reasons = dict(zip(late, causes_and_remedies(record, late), strict=True))
        by_place = [reasons.get(place, (None, None)) for place in range(len(plan))]
        shown["Why"] = [cause for cause, _ in by_place]
        unprinted["What would help"] = [remedy or None for _, remedy in by_place]
    unprinted |= {
        title: columns[key] for key, title in _FOR_READING_IT_AGAIN.items() if key in columns
    }
    verdict = f"{counted(len(plan), 'job')}, finished at {finish}"
    if scenario.book.has_due_dates:
        verdict += f"; {len(late):,} late"
    title = [f"{scenario.name or 'Cell'}: plan", f"{start_sentence(scenario)}{verdict}."]
    names = {"Job": columns["job"]}
    sheet = sheet_of_jobs("Plan", record.solution, names, shown, _ON_THE_PLAN, unprinted)
    return sheet._replace(title=title, marked=set(late))


def _changes_sheet(record: RunRecord) -> TableToWrite:
    """Without an earlier plan it has no row, and so is not written."""
    scenario = record.scenario

    def is_within_its_day(change: JobChange) -> bool:
        is_a_move = change.change in (LATER, SOONER)
        return is_a_move and scenario.calendar is not None and not change.is_on_another_day

    changes = sorted(
        record.changes or (), key=lambda each: (is_within_its_day(each), KINDS.index(each.change))
    )
    names = [change.job for change in changes]
    shown: dict[str, Any] = {"Change": [each.why_gone or each.change for each in changes]}
    if changes and scenario.book.has_due_dates:
        ((title, dates),) = instants(scenario, record.jobs.columns(), "due").items()
        shown[title] = list(map(dict(zip(record.jobs.names, dates, strict=True)).get, names))
    shown["Finish before"] = [each.finish_before for each in changes]
    shown["Finish now"] = [each.finish for each in changes]
    shown["Moved"] = [
        move_words(scenario, each.moved_by) if each.moved_by else None for each in changes
    ]
    heading = ["Changes since the last plan"]
    if small := sum(map(is_within_its_day, changes)):
        heading.append(f"Not printed: {counted(small, 'job')} that moved within the same day.")
    sheet = sheet_of_jobs("Changes", record.solution, {"Job": names}, shown, _AMONG_THE_CHANGES)
    return sheet._replace(
        title=heading,
        marked={row for row, change in enumerate(changes) if change.change == NEWLY_LATE},
        printed_rows=range(len(changes) - small),
    )


def _load_sheet(record: RunRecord) -> TableToWrite:
    scenario = record.scenario
    weeks = list(record.load)
    rows = [
        (
            each.machine,
            each.week or "no due date",
            *(hours and rounded(hours, 1) for hours in each[2:]),
        )
        for each in weeks
    ]
    header = (
        "Machine",
        "Week from",
        "Due (h)",
        "Of that, set-ups (h)",
        "Available (h)",
        "Backlog (h)",
    )
    title = [
        f"{scenario.name or 'Cell'}: load",
        f"{start_sentence(scenario)}Work counts in the week in which it is due, or in the first "
        "if it is overdue. The backlog is all that is due so far, less all the time so far.",
    ]
    return TableToWrite(
        "Load",
        header,
        rows,
        marked={row for row, each in enumerate(weeks) if each.backlog_hours},
        ruled={row for row in range(1, len(weeks)) if weeks[row].machine != weeks[row - 1].machine},
        title=title,
        warnings=warnings_of(record.solution),
        year=scenario.start.year if scenario.start else None,
    )
