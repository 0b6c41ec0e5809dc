"""The tables of an HTML page, which many business systems export under the name .xls."""

import re
from html.parser import HTMLParser

from cellsim.io.tables.formats.sheets import Sheet, SheetBuilder
from cellsim.io.tables.grid import check_cell_count

_WIDEST_SPAN = 1_000
_HIDES = re.compile(r"(?i)display\s*:\s*none|visibility\s*:\s*(?:collapse|hidden)")

Attributes = dict[str, str | None]


def is_html(text: str) -> bool:
    """Whether the text is markup with a table in it, whatever the file is called."""
    return bool(re.match(r"\s*<[!?a-zA-Z]", text) and re.search(r"(?i)<t[dh][\s>]", text))


def html_sheets(text: str) -> list[Sheet]:
    """Each table as a sheet, which is named by its caption or its number."""
    parser = _Parser()
    parser.feed(text)
    parser.close()
    return [table.finished(number) for number, table in enumerate(parser.tables, 1)]


class _Table:
    """A table so far. End tags may be left out, so a row ends where the next one begins."""

    def __init__(self, is_visible: bool) -> None:
        self.is_visible = is_visible
        self.sheet = SheetBuilder()
        self.caption: list[str] = []
        self.text: list[str] = []  # where text goes now
        self.row: list[list[str]] | None = None
        self.row_is_hidden = False
        self.group_is_hidden = False
        self.declared_columns = 0
        self.covered_until: dict[int, int] = {}  # the last row that a merged cell reaches

    def start_row(self, is_hidden: bool) -> None:
        self.end_row()
        self.row = []
        self.row_is_hidden = is_hidden or self.group_is_hidden

    def end_row(self) -> None:
        if self.row is not None:
            cells = [re.sub(r"[ \t\n]+", " ", "".join(pieces).strip()) for pieces in self.row]
            self.sheet.add_row(cells, self.row_is_hidden)
        self.row = None
        self.text = []

    def start_cell(self, attributes: Attributes) -> int:
        """Begin a cell, and count the places that this adds."""
        row = self.row = self.row or []
        before = len(row)
        number = len(self.sheet.rows)
        while self.covered_until.get(len(row), -1) >= number:
            row.append([])
        columns = range(len(row), len(row) + _span(attributes, "colspan"))
        if (height := _span(attributes, "rowspan")) > 1:
            self.covered_until |= dict.fromkeys(columns, number + height - 1)
        if _is_hidden(attributes) and not self.row_is_hidden:
            self.sheet.hidden_columns.update(column + 1 for column in columns)
        row += [[] for _ in columns]
        self.text = row[columns.start]
        return len(row) - before

    def declare_columns(self, attributes: Attributes) -> None:
        first = self.declared_columns + 1
        self.declared_columns += _span(attributes, "span")
        if _is_hidden(attributes):
            self.sheet.hidden_columns.update(range(first, self.declared_columns + 1))

    def finished(self, number: int) -> Sheet:
        self.end_row()
        name = " ".join("".join(self.caption).split()) or f"table {number}"
        return self.sheet.finished(name, self.is_visible)


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self._open: list[_Table] = []
        self._cell_count = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag == "table" or (tag in ("tr", "td", "th") and not self._open):
            self._open.append(_Table(is_visible=not _is_hidden(attributes)))
            self.tables.append(self._open[-1])
        if not self._open:
            return
        table = self._open[-1]
        if tag == "tr":
            table.start_row(_is_hidden(attributes))
        elif tag in ("td", "th"):
            self._cell_count += table.start_cell(attributes)
            check_cell_count(self._cell_count)
        elif tag in ("thead", "tbody", "tfoot"):
            table.group_is_hidden = _is_hidden(attributes)
        elif tag == "col":
            table.declare_columns(attributes)
        elif tag == "caption":
            table.text = table.caption
        elif tag in ("br", "p", "div", "sup"):  # a footnote's mark must not become a digit
            table.text.append(" ")

    def handle_endtag(self, tag: str) -> None:
        if not self._open:
            return
        if tag == "table":
            self._open.pop()
        elif tag == "tr":
            self._open[-1].end_row()
        elif tag in ("td", "th", "caption"):
            self._open[-1].text = []

    def handle_data(self, data: str) -> None:
        if self._open and self.cdata_elem not in ("script", "style"):
            self._open[-1].text.append(data)


def _is_hidden(attributes: Attributes) -> bool:
    return "hidden" in attributes or bool(_HIDES.search(attributes.get("style") or ""))


def _span(attributes: Attributes, name: str) -> int:
    found = re.match(r"\s*([1-9][0-9]{0,5})", attributes.get(name) or "")
    return min(int(found[1]), _WIDEST_SPAN) if found else 1
