"""The plan that a planner gets back: as JSON, as CSV, as a workbook and in words."""

import csv
import json
from datetime import datetime

import openpyxl
import pytest

import cellsim

START = "2026-12-21T06:00"
BOOK = cellsim.Scenario(
    [4, 9],
    [7, 3],
    names=["A", "B"],
    quantity=[10, 1],
    family=["steel", None],
    setup_a=[15, 0],
    setup_b=[10, 5],
    release=[0, 30],
    due=[120, None],
    weight=[2, 1],
)


@pytest.mark.slow
def test_the_plan_as_json_csv_and_workbook(cli):
    cell = BOOK.replace(names=["=A", "007"], due=[80, None], t_ab=2, start=START, time_unit="min")
    path = cellsim.save_scenario(cell, "cell.toml")
    done = cli("run", path, "--optimizer", "given", "--json", "--plan", "plan.csv", "--out", "out")
    printed = json.loads(done.stdout)
    # 15 + 4 + 2 + 10 * 7
    first = {"job": "=A", "start": 0, "finish": 91, "due": 80, "lateness": 11}
    assert first.items() | {("finish_at", "2026-12-21T07:31:00")} <= printed["jobs"][0].items()
    assert (printed["jobs"][1]["due"], printed["timetable"][9]["part"]) == (None, 10)
    with open("plan.csv", newline="") as file:  # noqa: PTH123
        assert [row["lateness"] for row in csv.DictReader(file)] == ["11", ""]
    cli("run", path, "--optimizer", "given", "--plan", "plan.xlsx")
    book = openpyxl.load_workbook("plan.xlsx")
    dispatch_lists = "Dispatch Ma", "Dispatch Mb"
    assert book.sheetnames == ["Plan", *dispatch_lists, "Load", "Summary", "Timetable"]
    assert book["Timetable"].sheet_state == "hidden"
    *_, header, late, on_time = book["Plan"].rows
    finish = [title.value for title in header].index("Finish")
    assert (late[0].value, late[0].data_type, on_time[0].value) == ("=A", "s", "007")
    assert late[finish].value == datetime(2026, 12, 21, 7, 31)
    assert (late[0].fill.fill_type, on_time[0].fill.fill_type) == ("solid", None)
    assert cli("check", path, "out/timetable.csv").exit_code == 0


def test_the_summary_says_which_jobs_are_late_and_why(cli):
    cell = BOOK.replace(due=[120, 40], release=[0, 60], time_unit="min")
    summary = " ".join(str(cellsim.run(cell, sequence=["B", "A"])).split())
    assert "Late jobs 2 of 2: A by 38 min, B by 32 min" in summary
    assert "It gave way to B. Going first would put it on time" in summary
    assert "Ma busy 31.0%, set-ups 9.5%" in summary
    assert "H3 is finished at" in cli("run", "gearbox", "--why", "H3").stdout
    assert "no such job: 'H9'" in cli("run", "gearbox", "--why", "H9").stderr


def test_the_workbook_gives_each_late_job_its_own_reason():
    cell = cellsim.Scenario(
        [4, 9, 2, 6], [1, 1, 1, 1], names=list("ABCD"), release=[0, 0, 20, 0], due=[3, 99, 5, -1]
    )
    cellsim.run(cell, "given").save(plan="plan.xlsx")
    *_, titles, a, b, c, d = openpyxl.load_workbook("plan.xlsx")["Plan"].values
    why = titles.index("Why")
    assert "could not be on time even if it went first" in a[why]
    assert b[why] is None
    assert "released" in c[why]
    assert "overdue" in d[why]
