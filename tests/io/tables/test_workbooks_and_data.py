import zipfile
from collections import namedtuple
from datetime import date, time, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlsxwriter
import xlwt

import cellsim

ROWS = [["job", "pa", "pb"], ["A", 4, 7.5], ["B", 9, 3], ["C", 2, 1.125]]
FRAME = pd.DataFrame(ROWS[1:], columns=ROWS[0])
TIMES = [4, 9, 2], [7.5, 3, 1.125]


def times_in(source, **options):
    scenario = cellsim.load(source, **options)
    return scenario.pa.tolist(), scenario.pb.tolist()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    return "book.xlsx"


def test_the_only_sheet_with_times_is_found(caplog):
    path = workbook(About=[["Times from the shop floor"]], Jobs=[["Plan"], [], *ROWS])
    assert times_in(path) == TIMES
    assert "sheet 'Jobs'" in caplog.text


def test_among_several_the_user_picks():
    path = workbook(May=ROWS, June=ROWS[:2])
    with pytest.raises(cellsim.InputError, match=r"`sheet`: 1 = May, 2 = June"):
        cellsim.load(path)
    assert times_in(path, sheet="june") == times_in(path, sheet="2") == ([4], [7.5])


def test_cells_formatted_as_times():
    rows = [ROWS[0], [4711, time(0, 4, 30), timedelta(hours=25)]]
    assert times_in(workbook(Jobs=rows)) == ([4.5], [1500])
    assert cellsim.load("book.xlsx").names == ("4711",)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=B2*2", "is a formula with no stored value"),
        ("#DIV/0!", "is '#DIV/0!'"),
        (date(2026, 5, 7), "is '2026-05-07"),
        (True, "is 'True'"),
    ],
)
def test_a_bad_cell_is_named(cell, message):
    with pytest.raises(cellsim.InputError, match=f"row 5, column C: pb of job 'D' {message}"):
        cellsim.load(workbook(Jobs=[*ROWS, ["D", 1, cell]]))


def test_a_formulas_stored_value_is_read_but_a_scripts_placeholder_is_not():
    for name, stored in (("saved.xlsx", [8]), ("scripted.xlsx", [])):
        with xlsxwriter.Workbook(name) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["pa", "pb"])
            sheet.write(1, 0, 4)
            sheet.write_formula(1, 1, "=A2*2", None, *stored)
    assert times_in("saved.xlsx") == ([4], [8])
    with pytest.raises(cellsim.InputError, match="no stored value"):
        cellsim.load("scripted.xlsx")


def test_totals_that_were_never_calculated_are_still_totals():
    assert times_in(workbook(Jobs=[*ROWS, ["Total", "=SUM(B2:B4)", "=SUM(C2:C4)"]])) == TIMES


def test_the_old_excel_format():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Jobs")
    for row, column in np.ndindex(4, 3):
        sheet.write(row, column, ROWS[row][column])
    book.save("old.xls")
    assert times_in("old.xls") == TIMES
    sheet.write(4, 0, "D")
    sheet.write(4, 1, 1)
    sheet.row(4).set_cell_error(2, "#DIV/0!")
    book.save("old.xls")
    with pytest.raises(cellsim.InputError, match=r"row 5, column C.*#DIV/0!"):
        cellsim.load("old.xls")


def test_a_workbook_that_unpacks_to_too_much_is_refused():
    with (
        zipfile.ZipFile("bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as sheet,
    ):
        for _ in range(257):
            sheet.write(bytes(2**20))
    with pytest.raises(cellsim.InputError, match="unpacks to more than the limit of 256 MB"):
        cellsim.load("bomb.xlsx")


@pytest.mark.parametrize(
    "table",
    [
        ROWS,
        list(zip(*TIMES, strict=True)),
        TIMES,
        np.array(TIMES, dtype=np.float32).T,
        {"pb": TIMES[1], "pa": np.array(TIMES[0])},
        [namedtuple("Job", "pb name pa")(pb, name, pa) for name, pa, pb in ROWS[1:]],
        FRAME,
        FRAME.set_index("job"),
        FRAME.set_index("job").T,
        FRAME.melt("job", var_name="machine", value_name="time"),
        FRAME.to_dict("records"),
        FRAME.to_dict(),
        FRAME.to_dict("split"),
        FRAME.set_index("job").to_dict("index"),
        FRAME.to_records(index=False),
        FRAME[["pa", "pb"]].apply(pd.to_timedelta, unit="min"),
        pd.DataFrame(np.array(TIMES).T),
    ],
)
def test_pythons_own_tables(table):
    assert times_in(table) == TIMES
    assert cellsim.run(table, t_ab=1, t_ba=1).validation.ok


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (FRAME.replace([9, 3], np.nan), "row 2, column 2: pa of job 'B' is empty"),
        ([1, 2, 3], "row 1 is 1, not a list"),
        (None, "a table is a list of rows or records"),
        ({"pa": [1, 2, 3], "pb": [4, 5]}, "pa has 3 values, but pb has 2"),
    ],
)
def test_bad_data(table, message):
    with pytest.raises(cellsim.InputError, match=message):
        cellsim.load(table)
