"""The promises of many replications as a file, with a row for each job."""

from pathlib import Path
from typing import Any

import numpy as np

from cellsim.analysis.job_outlook import PROMISED_SHARE, JobOutlook
from cellsim.analysis.sample import Sample
from cellsim.io.write.csv_file import write_columns
from cellsim.io.write.xlsx_file import is_xlsx, write_workbook
from cellsim.messages.wording import rounded
from cellsim.model.jobs.carried_columns import Tells
from cellsim.model.time.clock import to_ticks
from cellsim.report.data.sheets import doubts_sheet, instants, sheet_of_jobs, start_sentence
from cellsim.report.text.descriptions import overdue_words, replication_words

_WANTED = (Tells.CUSTOMER, Tells.PART, Tells.PRIORITY, Tells.DESCRIPTION)


def outlook_columns(sample: Sample) -> dict[str, list[Any]]:
    """A row for each job, with its chance of being on time and the finish to promise."""
    columns = {name: [getattr(job, name) for job in sample.jobs] for name in JobOutlook._fields}
    columns["on_time"] = [chance and chance.probability for chance in columns["on_time"]]
    if sample.scenario.calendar is None:
        del columns["due_at"], columns["promise_at"]
    return columns


def write_outlook(sample: Sample, path: Path) -> None:
    """CSV has the columns for a script. A workbook is made for reading and printing."""
    columns = outlook_columns(sample)
    if not is_xlsx(path):
        write_columns(path, columns)
        return
    scenario = sample.scenario
    if calendar := scenario.calendar:
        means = to_ticks(np.array(columns["mean_finish"]))
        columns["mean finish_at"] = calendar.dates_at(means, is_end=True)
    columns["mean finish"] = [round(each, 2) for each in columns["mean_finish"]]
    columns["promise"] = [round(each, 2) for each in columns["promise"]]
    shown = instants(scenario, columns, "due")
    shown["On time (%)"] = [each and rounded(100 * each, 1) for each in columns["on_time"]]
    shown |= instants(scenario, columns, "mean finish", "promise")
    at_risk = [job.due is not None and job.promise > job.due for job in sample.jobs]
    if scenario.calendar and scenario.book.has_due_dates:
        shown["Promise late by"] = [
            overdue_words(job.promise_at, job.due_at)
            if is_late and job.promise_at and job.due_at
            else None
            for job, is_late in zip(sample.jobs, at_risk, strict=True)
        ]
    title = [
        f"{scenario.name or 'Cell'}: promises",
        f"{start_sentence(scenario)}A promise is kept in {PROMISED_SHARE:.0%} of "
        f"{replication_words(len(sample), sample.seed)}. On time is the chance of meeting the due "
        "date. A job is red if its promise is after that date.",
    ]
    marked = {row for row, is_late in enumerate(at_risk) if is_late}
    sheet = sheet_of_jobs("Plan", sample.solution, {"Job": columns["job"]}, shown, _WANTED, {})
    write_workbook(path, [doubts_sheet(scenario), sheet._replace(title=title, marked=marked)])
