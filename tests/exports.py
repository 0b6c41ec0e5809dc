"""Small exports for tests, each written as text: " / " ends a row and ";" a cell."""

import html
import re
import zipfile
from pathlib import Path

import xlsxwriter
import xlwt

import cellsim

START = "2027-01-11T06:00"
STRUCK = "~"  # a cell that begins with this is struck through


def rows_of(text):
    return [row.split(";") for row in text.split(" / ")]


def typed(cell):
    """A cell as a spreadsheet would store it, and whether it is struck through."""
    text = cell.removeprefix(STRUCK)
    is_a_number = re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", text)
    return float(text) if is_a_number else text, cell.startswith(STRUCK)


def csv(text, name="jobs"):
    Path(f"{name}.csv").write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
    return f"{name}.csv"


def xlsx(sheets, name="jobs"):
    with xlsxwriter.Workbook(f"{name}.xlsx") as book:
        strike = book.add_format({"font_strikeout": True})
        for title, text in _named(sheets).items():
            sheet = book.add_worksheet(title)
            for down, across, value, is_struck in _cells(text):
                sheet.write(down, across, value, strike if is_struck else None)
    return f"{name}.xlsx"


def xls(sheets, name="jobs"):
    book = xlwt.Workbook()
    styles = xlwt.easyxf(), xlwt.easyxf("font: struck_out on")
    for title, text in _named(sheets).items():
        sheet = book.add_sheet(title)
        for down, across, value, is_struck in _cells(text):
            sheet.write(down, across, value, styles[is_struck])
    book.save(f"{name}.xls")
    return f"{name}.xls"


def ods(sheets, name="jobs"):
    def cell(text):
        value, is_struck = typed(text)
        style = ' table:style-name="struck"' if is_struck else ""
        number = f' office:value-type="float" office:value="{value}"'
        shown = html.escape(text.removeprefix(STRUCK))
        kind = number if isinstance(value, float) else ""
        return f"<table:table-cell{style}{kind}><text:p>{shown}</text:p></table:table-cell>"

    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "style", "table", "text")
    )
    content = (
        f'<office:document-content {spaces}><style:style style:name="struck">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style>'
    )
    for title, text in _named(sheets).items():
        content += f'<table:table table:name="{title}">'
        for row in rows_of(text):
            content += f"<table:table-row>{''.join(map(cell, row))}</table:table-row>"
        content += "</table:table>"
    with zipfile.ZipFile(f"{name}.ods", "w") as archive:
        archive.writestr("content.xml", content + "</office:document-content>")
    return f"{name}.ods"


def page(sheets, name="jobs"):
    def cell(text):
        shown = html.escape(text.removeprefix(STRUCK))
        return f"<td><s>{shown}</s>" if text.startswith(STRUCK) else f"<td>{shown}"

    content = "<html>"
    for title, text in _named(sheets).items():
        rows = "".join(f"<tr>{''.join(map(cell, row))}" for row in rows_of(text))
        content += f"<table><caption>{title}</caption>{rows}</table>"
    Path(f"{name}.html").write_text(content, encoding="utf-8")
    return f"{name}.html"


WORKBOOKS = [xlsx, xls, ods, page]
CONTAINERS = [csv, *WORKBOOKS]


def _named(sheets):
    return {"Jobs": sheets} if isinstance(sheets, str) else sheets


def _cells(text):
    for down, row in enumerate(rows_of(text)):
        yield from ((down, at, *typed(cell)) for at, cell in enumerate(row) if cell)


def jobs_of(scenario, *keywords):
    """The jobs as tuples of the name, both times, the quantity and any further columns."""
    columns = [getattr(scenario, each) for each in ("names", "pa", "pb", "quantity", *keywords)]
    return list(zip(*map(list, columns), strict=True))


def settled(source, means, **options):
    """The scenario after the one choice whose words hold ``means``. That must end its doubt."""
    doubts = cellsim.load(source, **options).doubts
    offered = [(doubt, each) for doubt in doubts for each in doubt.choices if means in each.means]
    assert len(offered) == 1, doubts
    doubt, choice = offered[0]
    scenario = cellsim.load(source, **options | choice.keywords)
    assert doubt not in scenario.doubts
    return scenario
