"""What the plan's workbook prints: how large, on which pages, and which columns and days."""

import re
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from by_hand import SHIFTS
from drawn import parts, spans
from exports import csv

import cellsim

TITLES = "Order;Customer;Item no.;Description;Priority;Remarks;Buyer;Qty;Turn (h);Mill (h);Due"
A4_IN_INCHES = {"portrait": 8.27, "landscape": 11.69}


@pytest.fixture
def table():
    """Six orders with long texts. Each keeps the lathe busy for a day."""
    texts = "Northern Hydraulics and Pneumatics Ltd;184-3887-A-REV-C;" + "Flanged housing D126 " * 3
    remark = "certificate 3.1 is needed, and call sales before shipping it"
    rows = [
        f"PRD-2027-1000453{n};{texts};{n % 3 + 1};{remark};Desk {n};4;2;1;2027-01-1{n // 2 + 2}"
        for n in range(6)
    ]
    return csv(" / ".join([TITLES, *rows]))


def workbook(table, **settings):
    cell = cellsim.load(table, changes=SHIFTS | settings)
    before = cellsim.run(cell, sequence=cell.names[::-1])
    cellsim.run(cell, "given", previous=before).save(plan="plan.xlsx")
    return openpyxl.load_workbook("plan.xlsx")


def printed(sheet):
    """The titles of the printed columns, and the printed rows below them."""
    area = (
        sheet[sheet.print_area.split("!")[1].replace("$", "")] if sheet.print_area else sheet.rows
    )
    header_row = int(sheet.freeze_panes[1:]) - 1
    titles = [cell.value for cell in sheet[header_row]]
    rows = [[cell.value for cell in row] for row in area if row[0].row > header_row]
    return titles[: len(rows[0])], rows


def test_every_sheet_fits_the_paper_at_nine_points_or_more(table):
    book = workbook(table)
    shown = [sheet for sheet in book if sheet.sheet_state == "visible"]
    assert {"Plan", "Changes", "Load", "Summary"} < {sheet.title for sheet in shown}
    for sheet in shown:
        titles, _ = printed(sheet)
        width_of = {
            column: each.width
            for each in sheet.column_dimensions.values()
            for column in range(each.min, each.max + 1)
        }
        inches = sum(7 * width_of[column + 1] for column in range(len(titles))) / 96
        paper = A4_IN_INCHES[sheet.page_setup.orientation or "portrait"]
        room = paper - sheet.page_margins.left - sheet.page_margins.right
        is_fitted = sheet.sheet_properties.pageSetUpPr.fitToPage
        scale = room / inches if is_fitted else (sheet.page_setup.scale or 100) / 100
        assert 11 * scale >= 9
        assert inches * scale <= room + 0.001
        assert not any("_" in title for title in titles)
        numbers = [cell for row in sheet.values for cell in row if isinstance(cell, int | float)]
        assert min(numbers, default=0) >= 0


def test_a_dispatch_list_has_a_page_for_each_day_with_the_remarks_and_the_priority(table):
    sheet = workbook(table)["Dispatch Ma Turn"]
    titles, rows = printed(sheet)
    assert {"Remarks", "Priority", "Done"} < set(titles)
    assert [row[0].day for row in rows] == [11, 12, 13, 14, 15, 18]
    last_of_a_page = [sheet.cell(each.id, 1).value.day for each in sheet.row_breaks.brk]
    assert last_of_a_page == [11, 12, 13, 14, 15]


def test_the_changes_have_the_customer_the_part_and_the_due_date(table):
    titles, _ = printed(workbook(table)["Changes"])
    assert {"Customer", "Item no.", "Due"} < set(titles)


@pytest.mark.parametrize(
    ("days", "expected"),
    [(2, [11, 12]), ("2027-01-13", [13]), ("2027-01-15..2027-01-20", [15, 18])],
)
def test_the_user_chooses_the_days_and_the_columns(table, days, expected):
    sheet = workbook(table, print_days=days, print_columns="buyer, Remarks")["Dispatch Ma Turn"]
    titles, rows = printed(sheet)
    assert [row[0].day for row in rows] == expected
    assert titles[-4:] == ["Buyer", "Remarks", "Due", "Done"]


def test_an_unknown_column_is_refused_before_the_search(cli, table):
    done = cli(
        "run", table, "--start", "2027-01-11", "--print-columns", "Remark", "--plan", "p.xlsx"
    )
    assert re.search(r"'Remark'.*Did you mean .?Remarks", " ".join(done.stderr.split()))


def test_the_chart_tells_neighbours_of_one_family_apart_and_marks_overtime():
    saturday = date(2027, 1, 16)
    jobs = {"pa": [16] * 3, "pb": [0] * 3, "only": ["ma"] * 3, "family": list("xxy")}
    cell = cellsim.Scenario(**jobs, **SHIFTS, overtime=[[f"{saturday}T06:00", f"{saturday}T10:00"]])
    figure = cellsim.run(cell, "given").gantt()
    assert spans(figure, "neighbours") == [(16, 32)]
    bands = {(each.get_x(), each.get_x() + each.get_width()) for each in parts(figure, "overtime")}
    assert bands == {(40, 44)}


def test_a_saved_mapping_is_told_in_a_line_and_takes_another_days_table(cli, table):
    cli("init", table, "--start", "2027-01-11")
    assert "by the saved mapping" in cli("run", "cell.toml", "--optimizer", "edd").stdout
    header, *rows = Path(table).read_text().splitlines()
    csv(" / ".join([header, *rows[2:]]), "tuesday")
    assert len(cellsim.load("cell.toml", changes={"jobs": "tuesday.csv"})) == 4


def test_columns_that_were_asked_for_are_wrapped_to_fit_or_named_in_a_notice(table, caplog):
    wanted = ["Customer", "Description", "Remarks"]
    titles, _ = printed(workbook(table, print_columns=wanted)["Dispatch Ma Turn"])
    assert set(wanted) < set(titles)
    wanted += ["Item no.", "Priority", "Buyer"]
    titles, _ = printed(workbook(table, print_columns=wanted)["Plan"])
    assert "Buyer" not in titles
    assert "Plan has no room for the column Buyer" in caplog.text


def test_a_dispatch_list_marks_work_for_its_machine_alone_and_a_forbidden_change():
    jobs = {"pa": [1, 1], "pb": [1, 0], "only": [None, "ma"], "family": ["x", "y"]}
    cell = cellsim.Scenario(**jobs, setup_a=[0, 2], ma_forbidden={"x": ["y"]})
    cellsim.run(cell, "given").save(plan="plan.xlsx")
    _, rows = printed(openpyxl.load_workbook("plan.xlsx")["Dispatch Ma"])
    assert [row[3] for row in rows] == ["Run", "Set up for y (forbidden change)", "Run, only here"]
