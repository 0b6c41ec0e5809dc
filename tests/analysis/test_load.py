"""The hours that are due on each machine in each week, against the hours that it works."""

from datetime import date, datetime

import openpyxl
import pandas as pd
import pytest

import cellsim
from cellsim.report.charts.load import load_chart

# It starts on a Wednesday, with 24 hours left in that week. Each later week has 40.
CELL = cellsim.Scenario(
    names=["Overdue", "Friday", "Next week", "Undated"],
    pa=[5, 10, 0, 1],
    pb=[1, 0, 25, 2],
    only=[None, "ma", "mb", None],
    quantity=[1, 3, 2, 1],
    setup_a=[1, 2, 0, 0],
    setup_b=[0, 0, 4, 0],
    due=[date(2027, 1, 4), date(2027, 1, 15), date(2027, 1, 24), None],
    start=datetime(2027, 1, 13, 6),
    time_unit="h",
    shifts=[{"days": "Mon-Fri", "from": "06:00", "to": "14:00"}],
    mb_downtime=[[datetime(2027, 1, 19, 6), datetime(2027, 1, 20, 14)]],
    overtime=[[datetime(2027, 1, 23, 6), datetime(2027, 1, 23, 9)]],
    optimizer="given",
)
FIRST, SECOND = date(2027, 1, 11), date(2027, 1, 18)
BY_HAND = [
    ("Ma", FIRST, 38, 3, 24, 14),
    ("Ma", SECOND, 0, 0, 43, 0),
    ("Ma", None, 1, 0, None, None),
    ("Mb", FIRST, 1, 0, 24, 0),
    ("Mb", SECOND, 54, 4, 27, 4),
    ("Mb", None, 2, 0, None, None),
]


def test_the_load_by_hand():
    result = cellsim.run(CELL)
    assert list(result.load) == BY_HAND
    assert "Ma has 14 h more work due than time" in " ".join(str(result).split())


def test_the_files_have_the_same_hours(cli):
    cellsim.save_scenario(CELL, "cell.toml")
    cli("run", "cell.toml", "--load", "load.csv", "--plan", "plan.xlsx")
    assert list(pd.read_csv("load.csv")["due_hours"]) == [row[2] for row in BY_HAND]
    rows = list(openpyxl.load_workbook("plan.xlsx")["Load"].values)[-len(BY_HAND) :]
    assert [row[2:] for row in rows] == [row[2:] for row in BY_HAND]


def test_the_chart_has_the_same_hours():
    figure = load_chart(cellsim.run(CELL))
    tops = [max(bar.get_y() + bar.get_height() for bar in ax.patches) for ax in figure.axes]
    assert tops == [38, 54]


@pytest.mark.parametrize(
    ("cell", "lack"), [("due-dates", "--start"), ("dated.toml", "no job has one")]
)
def test_a_load_needs_a_calendar_and_due_dates(cli, cell, lack):
    cellsim.save_scenario(CELL.replace(due=None), "dated.toml")
    assert lack in cli("run", cell, "--load", "load.csv").stderr
