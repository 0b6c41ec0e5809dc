"""Each cell of the plan's workbook, against the rules worked out by hand."""

import json
from datetime import date, datetime, timedelta
from itertools import groupby

import numpy as np
import openpyxl
import pandas as pd
import pytest
from by_hand import SHIFTS, begins_at, ends_at, worked, worked_book
from pytest import approx  # noqa: PT013

import cellsim

BOOKS = pytest.mark.parametrize("number", range(24))


def sheets_of(result):
    result.save(plan="plan.xlsx")
    return openpyxl.load_workbook("plan.xlsx")


def rows_in(sheet):
    """Each row below the titles, and under "red" whether it is marked."""
    titles, *rows = sheet.iter_rows(min_row=int(sheet.freeze_panes[1:]) - 1)
    return [
        {title.value: cell.value for title, cell in zip(titles, row, strict=True)}
        | {"red": row[0].fill.fgColor.rgb == "FFFFE1DE"}
        for row in rows
    ]


def heading_of(sheet):
    above = sheet.iter_rows(max_row=int(sheet.freeze_panes[1:]) - 2)
    return " ".join(row[0].value for row in above)


def with_or_without_dates(number):
    has_dates = number % 2
    return worked_book(number, **(SHIFTS if has_dates else {})), has_dates


@BOOKS
def test_the_plan(number):
    run, has_dates = with_or_without_dates(number)
    sheet = sheets_of(run.result)["Plan"]
    begins, ends = (begins_at, ends_at) if has_dates else (int, int)
    for row, job in zip(rows_in(sheet), run.jobs, strict=True):
        expected = {
            "Job": job.name,
            "Quantity": sum(part["pieces"] for part in job.parts),
            "Start": begins(job.last_lot[0]["entered"]),
            "Finish": ends(job.finish),
            "Due": None if job.due is None else ends(job.due),
            "red": job.is_late,
        }
        if not has_dates:
            expected["Lateness"] = None if job.due is None else job.finish - job.due
        if any(each.release for each in run.jobs):
            expected["Release"] = begins(job.release)
        late_by, why = row.pop("Late by", None), row.pop("Why", None)
        for title in "What would help", "Place in sequence", "Place at Mb":
            row.pop(title, None)
        state = {"Ma set up for": "ma_set_up_for", "Mb set up for": "mb_set_up_for"}
        assert all(row.pop(title, None) == run.book.get(key) for title, key in state.items())
        assert bool(row.pop("Fixed first", None)) == (job.name in run.book.get("first", ()))
        assert row == expected
        assert (bool(why), bool(late_by)) == (job.is_late, bool(has_dates and job.is_late))
        if late_by:
            counts = dict(zip(late_by.split()[1::2], map(int, late_by.split()[::2]), strict=True))
            span = timedelta(days=counts.get("d", 0), hours=counts.get("h", 0))
            assert span == ends(job.finish) - ends(job.due)
    finish = run.makespan
    if has_dates:
        finish = f"{ends(finish):%a} {ends(finish).day} {ends(finish):%b %H:%M}"
    assert f"{len(run.jobs)} jobs, finished at {finish}" in heading_of(sheet)
    if any(job.due is not None for job in run.jobs):
        assert f"; {sum(job.is_late for job in run.jobs)} late" in heading_of(sheet)


def tasks_by_hand(run, machine, has_dates):
    """The start, end, job and pieces of each task, in the order of the parts."""
    start, end = ("S_a", "F_a") if machine == "Ma" else ("S_b", "F_b")
    mb_is_free = 0
    tasks = []
    its_parts = [part for part in run.parts if machine == "Mb" or not part["waits"]]

    def lot_and_day(part):
        return part["job"], part["waits"], has_dates and part[start] // 8

    for _, (first, *others) in groupby(its_parts, lot_and_day):
        lot = [first, *others]
        setup = (first["E"], first["S_a"])
        if machine == "Mb":
            setup = (max(mb_is_free, first["E"]), first["Mb set up"])
        if setup[1] > setup[0]:
            tasks.append((*setup, first["job"], None))
        tasks.append((first[start], lot[-1][end], first["job"], sum(p["pieces"] for p in lot)))
        mb_is_free = lot[-1]["F_b"]
    return tasks


@BOOKS
def test_the_dispatch_lists(number):
    run, has_dates = with_or_without_dates(number)
    book = sheets_of(run.result)
    due = {job.name: job.due for job in run.jobs}
    for machine in ("Ma", "Mb"):
        expected = []
        for start, end, job, pieces in tasks_by_hand(run, machine, has_dates):
            name = f"J{job + 1}"
            task = "Run" if pieces else f"Set up for {run.book['family'][job] or name}"
            row = {"From": start, "To": end, "Job": name, "Task": task, "Pieces": pieces}
            if has_dates:
                begun, ended = begins_at(start), ends_at(end)
                row |= {"Day": begun.replace(hour=0), "From": f"{begun:%H:%M}"}
                row["To"] = (
                    f"{ended:%H:%M}" if ended.date() == begun.date() else f"{ended:%a %H:%M}"
                )
                if any(each is not None for each in run.book.get("due", ())):
                    row["Due"] = None if due[name] is None else ends_at(due[name])
            expected.append(row | {"Done": "\u2610", "red": False})
        name = f"Dispatch {machine}"
        assert (rows_in(book[name]) if name in book else []) == expected


@pytest.mark.parametrize("number", range(6))
def test_the_timetable_and_the_summary(number):
    run = worked_book(number)
    book = sheets_of(run.result)
    assert book["Timetable"].sheet_state == "hidden"
    for row, part in zip(rows_in(book["Timetable"]), run.parts, strict=True):
        assert (row.pop("job"), row.pop("red")) == (f"J{part['job'] + 1}", False)
        assert row == {instant: part[instant] for instant in row}
    summary = {row["What"]: row["Result"] for row in rows_in(book["Summary"])}
    assert summary["Makespan"].startswith(str(run.makespan))
    assert summary["Sequence"] == ", ".join(job.name for job in run.jobs)


def test_a_line_parts_the_days_and_the_most_telling_columns_are_carried(write):
    rows = ["Job,Plant,Customer,Colour,Drawing,Remark,Finish note,Turn (h),Mill (h),Qty"]
    rows += [f"J{n},P,C{n // 2},red,D{n},rush,n,3,1,2" for n in (1, 2, 3)]
    cell = cellsim.load(write("jobs.csv", "\n".join(rows)), changes=SHIFTS)
    book = sheets_of(cellsim.run(cell, "given"))
    sheet = book["Dispatch Ma Turn"]
    tasks = rows_in(sheet)
    assert list(tasks[0])[-4:] == ["Drawing", "Remark", "Done", "red"]
    assert [(row["Job"], row["Drawing"], row["Day"].day) for row in tasks] == [
        *[("J1", "D1", 11), ("J2", "D2", 11)],
        *[("J2", "D2", 12), ("J3", "D3", 12)],
    ]
    ruled = [row[0].border.top.style == "medium" for row in list(sheet.rows)[-4:]]
    assert ruled == [False, False, True, False]
    plan = rows_in(book["Plan"])
    assert list(plan[0])[:5] == ["Job", "Plant", "Customer", "Drawing", "Quantity"]
    assert [(row["Customer"], row["Remark"]) for row in plan] == [(f"C{n}", "rush") for n in "011"]


def test_times_bear_their_unit_and_a_users_column_takes_no_title_of_the_plan(write):
    table = write("jobs.csv", "Job,pa (min),pb (min),Finish (surface) (old)\nA,1,2,matt\n")
    book = sheets_of(cellsim.run(table))
    (row,) = rows_in(book["Plan"])
    assert (row["Your Finish (surface) (old)"], row["Finish (min)"]) == ("matt", 3)
    assert list(rows_in(book["Dispatch Mb"])[0].items())[:2] == [("From (min)", 1), ("To (min)", 3)]


def test_a_doubt_reaches_the_workbook_and_the_json_with_its_options(write):
    result = cellsim.run(write("jobs.csv", "Job,pa,pb,Status\nA,1,2,Parked\nB,3,4,Open\n"))
    book = sheets_of(result)
    assert "in doubt about Status" in heading_of(book["Plan"])
    assert "--skip Status=Parked" in [row["Run it with"] for row in rows_in(book["Doubts"])]
    (doubt,) = json.loads(result.to_json())["doubts"]
    assert ["--skip", "Status=Parked"] in [choice["options"] for choice in doubt["choices"]]


def test_the_changes():
    book = {"pa": [4, 2, 3, 1], "pb": [1] * 4, "t_ab": 0, "t_ba": 0, "due": [6, 4, 99, 99]}
    monday = worked(book, "given").result
    cell = cellsim.Scenario([4, 2, 3, 5], [1] * 4, names=["J1", "J2", "J3", "N"], due=book["due"])
    tuesday = cellsim.run(cell, sequence=["J2", "J1", "N", "J3"], previous=monday)
    assert [tuple(row.values()) for row in rows_in(sheets_of(tuesday)["Changes"])] == [
        ("J1", "newly late", 6, 5, 7, "2 later", True),
        ("J2", "no longer late", 4, 7, 3, "4 sooner", False),
        ("N", "new", 99, None, 12, None, False),
        ("J4", "gone", None, 11, None, None, False),
        ("J3", "later", 99, 10, 15, "5 later", False),
    ]


@pytest.mark.parametrize("has_dates", [False, True])
def test_the_promises(has_dates):
    cell = cellsim.Scenario([4] * 4, [1] * 4, due=[30, 9, None, 18], ma_variation={"cv": 0.3})
    cell = cell.replace(optimizer="given", **(SHIFTS if has_dates else {}))
    runs = [cellsim.run(cell, seed=1, replication=number + 1) for number in range(40)]
    cellsim.replicate(cell, replications=40, seed=1).save(plan="promises.xlsx")
    sheet = rows_in(openpyxl.load_workbook("promises.xlsx")["Plan"])
    cellsim.replicate(cell, replications=40, seed=1).save(plan="promises.csv")
    rows = pd.read_csv("promises.csv").replace({np.nan: None}).to_dict("records")
    assert [shown["red"] for shown in sheet] == [False, True, False, True]
    for row, shown, name, due in zip(rows, sheet, cell.names, [30, 9, None, 18], strict=True):
        finishes = sorted(run.jobs[name].finish for run in runs)
        on_time = due and sum(each <= due for each in finishes) / 40
        assert (row["job"], row["due"], row["on_time"]) == (name, due, on_time)
        assert row["mean_finish"] == approx(sum(finishes) / 40, abs=0.005)
        assert finishes[37] - 0.005 <= row["promise"] <= finishes[38] + 0.005
        assert (shown["Job"], shown["On time (%)"]) == (name, due and approx(100 * on_time))
        for key, title in ("mean_finish", "Mean finish"), ("promise", "Promise"):
            if has_dates:
                moment = begins_at(row[key]) + timedelta(hours=row[key] % 1)
                assert abs(shown[title] - moment) < timedelta(minutes=1)
            else:
                assert shown[title] == approx(row[key], abs=0.005)
        assert bool(shown.get("Promise late by")) == (has_dates and shown["red"])


@pytest.mark.parametrize("number", range(1, 12, 2))
def test_the_json_has_the_same_plan(number):
    run = worked_book(number, **SHIFTS)
    printed = json.loads(run.result.to_json())
    assert datetime.fromisoformat(printed["finish_at"]) == ends_at(run.makespan)
    for row, job in zip(printed["jobs"], run.jobs, strict=True):
        assert (row["job"], row["finish"], row["due"]) == (job.name, job.finish, job.due)
        assert datetime.fromisoformat(row["finish_at"]) == ends_at(job.finish)
    for row, part in zip(printed["timetable"], run.parts, strict=True):
        assert row.pop("job") == f"J{part['job'] + 1}"
        assert row == {instant: part[instant] for instant in row}


@pytest.mark.parametrize(("last", "may_be_releases"), [(8, False), (13, True)])
def test_unused_dates_may_be_releases_unless_all_lie_before_the_start(write, last, may_be_releases):
    rows = [f"J{day},1,2,{date(2027, 1, day)}" for day in (4, 5, last)]
    table = write("jobs.csv", "\n".join(["job,pa (h),pb (h),Date", *rows]))
    (doubt,) = cellsim.load(table, start="2027-01-11").doubts
    assert any("release=" in str(each.options) for each in doubt.choices) == may_be_releases


@pytest.mark.parametrize(("last", "may_be_releases"), [("01/02/2026", False), ("01/02/2027", True)])
def test_a_date_is_before_the_start_only_in_both_of_its_readings(write, last, may_be_releases):
    table = write("jobs.csv", f"job,pa (h),pb (h),Date\nA,1,2,01/01/2026\nB,2,1,{last}\n")
    (doubt,) = cellsim.load(table, start="2027-01-11").doubts
    assert any("release=" in str(each.options) for each in doubt.choices) == may_be_releases
