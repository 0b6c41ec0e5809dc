"""Workbooks as other programs meet them."""

import zipfile

import pytest
from python_calamine import CalamineWorkbook

import cellsim
from cellsim.io.write import xlsx_file

ODD_NAMES = ["<r>&</r>", "=1+1", "007", "http://x.org"]


@pytest.mark.parametrize("is_large", [False, True])
def test_text_stays_text_and_only_a_large_workbook_has_it_inline(monkeypatch, is_large):
    if is_large:
        monkeypatch.setattr(xlsx_file, "_MOST_CELLS_IN_MEMORY", 20)
    cell = cellsim.Scenario([1] * 4, [2] * 4, names=ODD_NAMES)
    cellsim.run(cell, "given").save(timetable="t.xlsx")
    rows = CalamineWorkbook.from_path("t.xlsx").get_sheet_by_index(0).to_python()
    assert [row[0] for row in rows[1:]] == ODD_NAMES
    assert (b"inlineStr" in zipfile.ZipFile("t.xlsx").read("xl/worksheets/sheet1.xml")) == is_large


@pytest.mark.parametrize("name", ["\U0001f527 Turning centre with a long name", "\U0001f527" * 24])
def test_a_sheets_name_fits_as_excel_counts(name):
    cellsim.run(cellsim.load("lots").replace(ma_name=name), "given").save(plan="plan.xlsx")
    written = CalamineWorkbook.from_path("plan.xlsx").sheet_names[1]
    assert written.startswith(f"Dispatch Ma {name[:8]}")
    assert 30 <= len(written.encode("utf-16-le")) // 2 <= 31
