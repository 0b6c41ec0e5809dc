"""The plan as a file: a row for each job of a run, or of its replications."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from textwrap import wrap
from typing import Any

from cellsim.analysis.changes import KINDS, NEWLY_LATE
from cellsim.analysis.job_outlook import PROMISED_SHARE, JobOutlook
from cellsim.analysis.run_record import RunRecord
from cellsim.analysis.sample import Sample
from cellsim.io.write.csv_file import write_columns
from cellsim.io.write.run_tables import timetable_sheet
from cellsim.io.write.xlsx_file import TableToWrite, is_xlsx, write_workbook
from cellsim.messages.errors import some_of
from cellsim.messages.wording import counted, date_words
from cellsim.model.scenario import Scenario
from cellsim.model.stage import Kind
from cellsim.report.data.dispatch_lists import dispatch_list
from cellsim.report.text.change_words import move_words
from cellsim.report.text.descriptions import (
    instant_words,
    late_by_words,
    overdue_words,
    replication_words,
)
from cellsim.report.text.layout import description_lines
from cellsim.report.text.plan_words import reasons_for_lateness
from cellsim.report.text.run_summary import run_blocks

# More rows would take seconds and megabytes.
_MOST_PARTS_IN_A_PLAN = 20_000
_CARRIED_COLUMNS_PRINTED = 4


def write_plan(record: RunRecord, path: Path) -> None:
    """CSV has all of the plan's columns. A workbook is made for reading and printing."""
    if not is_xlsx(path):
        write_columns(path, record.jobs.columns())
        return
    scenario = record.scenario
    finish = instant_words(scenario, record.timetable.makespan_ticks, is_end=True)
    about = [f"{scenario.name or 'Cell'}. {_start_words(scenario)}Finished at {finish}."]
    sheets = [_plan_sheet(record, finish), _changes_sheet(record)]
    sheets += [
        dispatch_list(record, machine, about)._replace(warnings=_warnings(scenario))
        for machine in scenario.route.of_kind(Kind.MACHINE)
    ]
    rows = [("Scenario", ". ".join(description_lines(scenario)))]
    rows += [row for block in run_blocks(record) for row in block]
    if len(record.timetable) <= _MOST_PARTS_IN_A_PLAN:
        rows.append(("Each part", "The hidden sheet Timetable has a row for each part."))
        timetable = [timetable_sheet(record.timetable)._replace(is_hidden=True)]
    else:
        rows.append(
            (
                "Each part",
                "There are too many parts for this workbook. --timetable has a row for each.",
            )
        )
        timetable = []
    summary = TableToWrite("Summary", ("What", "Result"), _wrapped(rows))
    write_workbook(path, [_doubts_sheet(scenario), *sheets, summary, *timetable])


def write_outlook(sample: Sample, path: Path) -> None:
    """Write a row for each job of many replications, as CSV or as a workbook."""
    columns = outlook_columns(sample)
    if not is_xlsx(path):
        write_columns(path, columns)
        return
    scenario = sample.scenario
    for name in ("mean_finish", "promise", "on_time"):
        columns[name] = [
            each and round(each, 4 if name == "on_time" else 2) for each in columns[name]
        ]
    at_risk = [job.due is not None and job.promise > job.due for job in sample.jobs]
    if scenario.calendar and scenario.book.has_due_dates:
        columns["promise_late_by"] = [
            overdue_words(job.promise_at, job.due_at)
            if is_late and job.promise_at and job.due_at
            else None
            for job, is_late in zip(sample.jobs, at_risk, strict=True)
        ]
    title = [
        f"{scenario.name or 'Cell'}: promises",
        f"{_start_words(scenario)}A promise is kept in {PROMISED_SHARE:.0%} of "
        f"{replication_words(len(sample), sample.seed)}. on_time is the chance of meeting the due "
        "date. A job is red if its promise is after that date.",
    ]
    marked = {row for row, is_late in enumerate(at_risk) if is_late}
    write_workbook(path, [_doubts_sheet(scenario), _jobs_sheet(scenario, columns, marked, title)])


def _start_words(scenario: Scenario) -> str:
    return f"Starts {date_words(scenario.start, None)}. " if scenario.start else ""


def _warnings(scenario: Scenario) -> list[str]:
    abouts = list(dict.fromkeys(doubt.about for doubt in scenario.doubts))
    if not abouts:
        return []
    return [f"The job table is in doubt about {some_of(abouts)}. See the sheet Doubts."]


def _jobs_sheet(
    scenario: Scenario,
    columns: Mapping[str, Sequence[Any]],
    marked: Collection[int],
    title: Sequence[str],
) -> TableToWrite:
    """The user's own columns follow the names. Of many, only the first are printed."""
    (first_title, names), *others = columns.items()
    taken = {
        each.partition(" (")[0].casefold()
        for each in (*columns, "job", "start", "finish", "lateness")
    }
    carried = []
    for column in scenario.carried_columns:
        is_taken = column.title.partition(" (")[0].casefold().removesuffix("_at") in taken
        carried.append((f"Your {column.title}" if is_taken else column.title, column.of(names)))
    printed = [(first_title, names), *carried[:_CARRIED_COLUMNS_PRINTED], *others]
    header, values = zip(*printed, *carried[_CARRIED_COLUMNS_PRINTED:], strict=True)
    rows = list(zip(*values, strict=True))
    return TableToWrite(
        "Plan",
        header,
        rows,
        marked,
        title=title,
        warnings=_warnings(scenario),
        printed_columns=len(printed),
        year=scenario.start.year if scenario.start else None,
    )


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


def _plan_sheet(record: RunRecord, finish: str) -> TableToWrite:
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
    if late and scenario.calendar:
        shown["Late by"] = [
            late_by_words(record, place) if is_late else None
            for place, is_late in enumerate(plan.lateness > 0)
        ]
    if late:
        reasons = dict(zip(late, reasons_for_lateness(record, late), strict=True))
        shown["Why"] = list(map(reasons.get, range(len(plan))))
    verdict = f"{counted(len(plan), 'job')}, finished at {finish}"
    if scenario.book.has_due_dates:
        verdict += f"; {len(late):,} late"
    if "Late by" in shown:
        verdict += ". Lateness counts working time, and Late by counts clock time"
    title = [f"{scenario.name or 'Cell'}: plan", f"{_start_words(scenario)}{verdict}."]
    return _jobs_sheet(scenario, shown, set(late), title)


def _changes_sheet(record: RunRecord) -> TableToWrite:
    """Without an earlier plan it has no row, and so is not written."""
    changes = sorted(record.changes or (), key=lambda each: KINDS.index(each.change))
    rows = [
        (*change[:-1], move_words(record.scenario, change.moved_by) if change.moved_by else None)
        for change in changes
    ]
    newly_late = {row for row, change in enumerate(changes) if change.change == NEWLY_LATE}
    header = "Job", "Change", "Finish before", "Finish now", "Moved"
    return TableToWrite("Changes", header, rows, newly_late, title=["Changes since the last plan"])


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
