"""What the user sees of a sheet, in each kind of workbook: hidden rows and number formats."""

import io
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
import xlwt
from python_calamine import CalamineWorkbook

import cellsim

HEADER = ["Part", "Saw", "Drill"]
MINUTE = 1 / 1440


def with_format(cell):
    return cell if isinstance(cell, tuple) else (cell, "General")


def xlsx(rows, hidden_rows=(), hidden_columns=()):
    with xlsxwriter.Workbook("jobs.xlsx") as book:
        sheet = book.add_worksheet()
        for down, row in enumerate(rows):
            sheet.set_row(down, options={"hidden": down in hidden_rows})
            for across, (value, shown) in enumerate(map(with_format, row)):
                sheet.write(down, across, value, book.add_format({"num_format": shown}))
        for column in hidden_columns:
            sheet.set_column(column, column, options={"hidden": True})
    return "jobs.xlsx"


def xls(rows, hidden_rows=(), hidden_columns=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Jobs")
    for down, row in enumerate(rows):
        sheet.row(down).hidden = down in hidden_rows
        for across, (value, shown) in enumerate(map(with_format, row)):
            sheet.write(down, across, value, xlwt.easyxf(num_format_str=shown))
    for column in hidden_columns:
        sheet.col(column).hidden = True
    book.save("jobs.xls")
    return "jobs.xls"


def strict(*arguments, **keywords):
    with zipfile.ZipFile(xlsx(*arguments, **keywords)) as usual:
        members = {name: usual.read(name).decode() for name in usual.namelist()}
    with zipfile.ZipFile("strict.xlsx", "w") as archive:
        for name, text in members.items():
            for part in ("spreadsheetml", "officeDocument"):
                old = f"schemas.openxmlformats.org/{part}/2006/"
                text = text.replace(old, f"purl.oclc.org/ooxml/{part}/")
            archive.writestr(name, text)
    return "strict.xlsx"


def ods_with(tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile("jobs.ods", "w") as archive:
        archive.writestr("content.xml", f"<office:content {spaces}>{tables}</office:content>")
    return "jobs.ods"


def ods_cell(shown, kind="string", stored=""):
    value = f'office:{"time-value" if kind == "time" else "value"}="{stored}"'
    start = f'<table:table-cell office:value-type="{kind}" {value}>'
    return f"{start}<text:p>{shown}</text:p></table:table-cell>"


def ods(rows, hidden_rows=(), hidden_columns=()):
    def visibility(is_hidden):
        return f'table:visibility="{"filter" if is_hidden else "visible"}"'

    def cell(value):
        if isinstance(value, str):
            return value if value.startswith("<") else ods_cell(value)
        return ods_cell(value, "float", value)

    parts = [f"<table:table-column {visibility(at in hidden_columns)}/>" for at in range(9)]
    for down, row in enumerate(rows):
        cells = "".join(map(cell, row)) + '<table:table-cell table:number-columns-repeated="999"/>'
        parts.append(
            f"<table:table-row {visibility(down in hidden_rows)}>{cells}</table:table-row>"
        )
    parts.append('<table:table-row table:number-rows-repeated="1048000"/>')
    return ods_with(f'<table:table table:name="Jobs">{"".join(parts)}</table:table>')


def html(rows, hidden_rows=(), hidden_columns=()):
    def style(is_hidden):
        return ' style="display: none"' if is_hidden else ""

    lines = ["<html><body><h1>Export</h1><table>"]
    for down, row in enumerate(rows):
        cells = (f"<td{style(at in hidden_columns)}>{value}" for at, value in enumerate(row))
        lines.append(f"<tr{style(down in hidden_rows)}>{''.join(cells)}")
    Path("export.xls").write_text("\n".join(lines) + "</table>", encoding="utf-8")
    return "export.xls"


def read(path, **options):
    cell = cellsim.load(path, t_ab=0, t_ba=0, **options)
    return list(cell.names), cell.pa.tolist(), cell.pb.tolist()


EVERY_KIND = pytest.mark.parametrize("kind", [xlsx, xls, strict, ods, html])
EXCEL = pytest.mark.parametrize("kind", [xlsx, xls])


@EVERY_KIND
@pytest.mark.parametrize("total", [[], ["Total", 5, 11], ["Total", 13, 12]])
def test_hidden_rows_are_left_aside_and_counted(kind, total):
    path = kind([HEADER, ["A", 3, 5], ["B", 8, 1], ["C", 2, 6], total], hidden_rows=[2])
    assert read(path) == (["A", "C"], [3, 2], [5, 6])
    assert "left aside 1 hidden or filtered row" in cellsim.load(path).notes


@EVERY_KIND
def test_a_hidden_column_is_no_machine_unless_it_is_named(kind):
    path = kind([["Part", "Old", "Saw", "Drill"], ["A", 9, 3, 5]], hidden_columns=[1])
    assert read(path) == (["A"], [3], [5])
    assert "left aside the hidden Old" in cellsim.load(path).notes
    assert read(path, machines="Old,Drill") == (["A"], [9], [5])


@EVERY_KIND
def test_a_hidden_job_in_a_column(kind):
    path = kind([["Job", "A", "B", "C"], ["M1", 3, 8, 2], ["M2", 5, 1, 6]], hidden_columns=[2])
    assert read(path) == (["A", "C"], [3, 2], [5, 6])


def test_an_error_mentions_the_rows_that_were_not_seen():
    with pytest.raises(cellsim.InputError, match=r"no jobs .* without 1 hidden or filtered row"):
        cellsim.load(xlsx([HEADER, ["A", 3, 5]], hidden_rows=[1]))


@EXCEL
@pytest.mark.parametrize(
    ("title", "cell", "minutes"),
    [
        ("Saw", (90, '0" s"'), 1.5),
        ("Saw", (90, r"0.0\ \s\e\c"), 1.5),
        ("Saw", (2, '#,##0.00 "h";[Red]-0'), 120),
        ("Saw", (30, 'General" pcs/h"'), 2),
        ("Saw", (270 * MINUTE, "h:mm"), 270),
        ("Saw (mm:ss)", (270 * MINUTE, "h:mm"), 4.5),
        ("Saw (mm:ss)", (1530 * MINUTE, "[h]:mm:ss"), 25.5),
        ("Saw (mm:ss)", (4.5 * MINUTE, "mm:ss"), 4.5),
        ("Saw (mm:ss)", (120 * MINUTE, "[mm]:ss"), 120),
        ("Saw", (1500 * MINUTE, "[h]:mm:ss"), 1500),
        ("Saw", (1500 * MINUTE, "h:mm"), 1500),
        ("Saw (min)", (0.3 - 0.1 - 0.2, "General"), 0),
    ],
)
def test_a_number_format_states_the_unit(kind, title, cell, minutes):
    assert read(kind([["Part", title, "Drill (min)"], ["A", cell, 5]])) == (["A"], [minutes], [5])


@EXCEL
@pytest.mark.parametrize("shown", ['#,##0.00 "€"', "[$$-409]0.00", "0%", '0" kg"'])
def test_money_and_shares_are_no_times(kind, shown):
    assert read(kind([["Part", "X", "Saw", "Drill"], ["A", (9, shown), 3, 5]]))[1:] == ([3], [5])


def test_what_libreoffice_shows_states_the_unit():
    row = [ods_cell("9,00 €", "currency", 9), ods_cell("90 s", "float", 90)]
    row.append(ods_cell("04:30", "time", "PT04H30M00S"))
    path = ods([["Part", "X", "Saw", "Drill (mm:ss)"], ["A", *row]])
    assert read(path) == (["A"], [1.5], [4.5])


def test_a_few_bytes_of_ods_cannot_fill_the_memory():
    cell = ods_cell("x").replace(">", ' table:number-columns-repeated="9999">', 1)
    row = f'<table:table-row table:number-rows-repeated="999999">{cell}</table:table-row>'
    with pytest.raises(cellsim.InputError, match="12,000,000 cells"):
        cellsim.load(ods_with(f"<table:table>{row}</table:table>"))


def test_a_page_with_a_layout_merged_titles_and_its_own_code_page(write):
    page = (
        '<html><meta charset="windows-1251"><table><tr><td>Menu<td><table>'
        "<tr><th rowspan=2>Part<th colspan=2>Time (min)<tr><th>Saw<th>Drill"
        "<tr><td>Шкив &amp;<br>Co<td><b>3</b><script>9</script><td>&nbsp;5</table></table>"
    )
    cell = cellsim.load(write("export.xls", page.encode("cp1251")))
    assert (cell.names, cell.pa[0], cell.pb[0], cell.time_unit) == (("Шкив & Co",), 3, 5, "min")


@EXCEL
@pytest.mark.parametrize(
    ("cell", "name"),
    [((42, "00000"), "00042"), ((7, '"WO-"0000'), "WO-0007"), ((4711, "0"), "4711")],
)
def test_a_name_is_what_its_format_shows(kind, cell, name):
    assert read(kind([HEADER, [cell, 3, 5]]))[0] == [name]


@EXCEL
@pytest.mark.parametrize(
    ("cell", "minutes"), [((1.5, "[h]"), 2160), ((90 * MINUTE, "[m]"), 90), ((4000, "0,"), 4)]
)
def test_a_format_that_scales_a_number(kind, cell, minutes):
    assert read(kind([["Part", "Saw (min)", "Drill (min)"], ["A", cell, 5]]))[1] == [minutes]


DUE_TABLE = ["Part", "Saw (min)", "Drill (min)", "Due"]


def due_in(path):
    (due,) = cellsim.load(path, start="2027-01-11T06:00", strict=True).jobs.in_use()["due"]
    return due


@EXCEL
@pytest.mark.parametrize("serial", [46399, 46399.75, 46784])
@pytest.mark.parametrize(
    "shown",
    ["dd.mm.yyyy", "m/d/yy h:mm", "d-mmm", "[$-F800]dddd, mmmm dd", 'yyyy"年"m"月"d"日"', "mmm-yy"],
)
def test_a_date_is_the_one_that_calamine_reads(kind, serial, shown):
    path = kind([DUE_TABLE, ["A", 3, 5, (serial, shown)]])
    second_opinion = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()[1][3]
    assert due_in(path) == second_opinion


@pytest.mark.parametrize("number", [27, 28, 29, 30, 31, 34, 35, 36, *range(50, 59)])
def test_the_built_in_dates_of_east_asia(number):
    # Such a file gives only the number of its format, since each country shows it in its own way.
    with zipfile.ZipFile(xlsx([DUE_TABLE, ["A", 3, 5, (46399, 14)]])) as usual:
        members = {name: usual.read(name).decode() for name in usual.namelist()}
    with zipfile.ZipFile("asia.xlsx", "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text.replace('numFmtId="14"', f'numFmtId="{number}"'))
    assert due_in("asia.xlsx") == date(2027, 1, 12)


def test_a_page_is_read_as_a_browser_shows_it(write):
    page = (
        "<style>.sort {display: none}</style><table><tr><th>Part<th>Saw<th>Drill"
        "<tfoot><tr><td>Total<td>11<td>6</tfoot><tbody>"
        '<tr><td>A<td><span class="sort">0003</span>3<td>5<tr><td>B<td>8<td><i hidden>9</i>1'
    )
    assert read(write("export.html", page)) == (["A", "B"], [3, 8], [5, 1])


@pytest.mark.parametrize(
    ("label", "codec", "name"),
    [
        ("iso-8859-1", "cp1252", "Ø 20 € „a“"),
        ("gb2312", "gbk", "鎔 轴"),
        ("x-sjis", "cp932", "① 軸"),
        ("ks_c_5601-1987", "cp949", "똠 축"),
    ],
)
def test_a_page_names_its_encoding_as_browsers_know_it(write, label, codec, name):
    page = f'<meta charset="{label}"><table><tr><td>Part<td>Saw<td>Drill<tr><td>{name}<td>3<td>5'
    assert read(write("export.html", page.encode(codec)))[0] == [name]


def test_a_binary_workbook_is_refused_by_name(write):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("xl/workbook.bin", "")
    with pytest.raises(cellsim.InputError, match="xlsb"):
        cellsim.load(write("jobs.xlsb", content.getvalue()))


def cells_of(path):
    return [list(sheet.values) for sheet in openpyxl.load_workbook(path)]


def test_a_timetable_as_a_workbook_keeps_names_as_text():
    cell = cellsim.Scenario([1.5, 2, 1], [2, 1, 1], names=["007", "=1+1", "#N/A"], t_ab=1)
    cellsim.run(cell, "given").save(timetable="times.xlsx")
    assert cells_of("times.xlsx")[0][1] == ("007", 0, 1.5, 1.5, 2.5, 2.5, 4.5)
    assert {each.data_type for each in openpyxl.load_workbook("times.xlsx").active["A"]} == {"s"}
    assert cellsim.check(cell, "times.xlsx").ok


def test_an_experiments_table_goes_on_in_further_sheets(monkeypatch):
    monkeypatch.setattr("cellsim.io.write.xlsx_file._ROWS_OF_A_SHEET", 3)
    found = cellsim.replicate("breakdowns", replications=5, seed=1)
    found.save(table="rows.xlsx")
    first, second = cells_of("rows.xlsx")
    makespans = [row[first[0].index("makespan")] for row in first[1:] + second[1:]]
    assert makespans == pytest.approx(found.makespan.values)


def test_a_sweep_as_a_workbook(cli):
    cli("sweep", "second-agv", "--vary", "agv.count=1,2", "--csv", "fleet.xlsx")
    assert [row[:2] for row in cells_of("fleet.xlsx")[0][1:]] == [(1, 85), (2, 49)]
