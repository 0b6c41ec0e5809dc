"""The tables of an HTML page, which many business systems export under the name .xls."""

import re
from html.parser import HTMLParser

from cellsim.io.tables.formats.sheets import STRUCK, Sheet, SheetBuilder
from cellsim.io.tables.grid import HTML, check_cell_count

_WIDEST_SPAN = 1_000
_HIDES = re.compile(r"(?i)display\s*:\s*none|visibility\s*:\s*(?:collapse|hidden)")
_STRIKES = re.compile(r"(?i)line-through")
_STRIKING_TAGS = ("s", "strike", "del")
_WITHOUT_AN_END = ("br", "img", "input", "hr", "wbr", "col")
_CLASS_RULE = re.compile(r"(?<![^\s,}>])\w*\.([\w-]+)\s*\{([^{}]*)\}")

Attributes = dict[str, str | None]


def is_html(text: str) -> bool:
    """Whether the text is markup with a table in it, whatever the file is called."""
    return bool(re.match(r"\s*<[!?a-zA-Z]", text) and re.search(r"(?i)<t[dh][\s>]", text))


def html_sheets(text: str) -> list[Sheet]:
    """Each table as a sheet, which is named by its caption or its number."""
    sheets = "".join(re.findall(r"(?is)<style\b[^<>]*>([^<]*(?:<!--[^<]*)?)", text))
    parser = _Parser(
        dict(_CLASS_RULE.findall(re.sub(r"@media[^{}]*\{(?:[^{}]*\{[^{}]*\})*", "", sheets)))
    )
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
        self.row_is_struck = False
        self.group_is_hidden = False
        self.is_in_the_foot = False
        self.foot: list[tuple[list[str], bool]] = []  # it is shown last, wherever it is written
        self.hiding: list[str] = []  # the open tags of a hidden part of the cell
        self.declared_columns = 0
        self.covered_until: dict[int, int] = {}  # the last row that a merged cell reaches

    def start_row(self, attributes: Attributes) -> None:
        self.end_row()
        self.row = []
        self.row_is_hidden = _is_hidden(attributes) or self.group_is_hidden
        self.row_is_struck = _is_struck(attributes)

    def start_group(self, tag: str, attributes: Attributes) -> None:
        self.end_row()
        self.group_is_hidden = _is_hidden(attributes)
        self.is_in_the_foot = tag == "tfoot"

    def end_row(self) -> None:
        if self.row is not None:
            cells = list(map(_cell_text, self.row))
            if self.is_in_the_foot:
                self.foot.append((cells, self.row_is_hidden))
            else:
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
        height = _span(attributes, "rowspan")
        if not self.is_in_the_foot:
            self.sheet.merge(columns.start, height, len(columns))
        if height > 1:
            self.covered_until |= dict.fromkeys(columns, number + height - 1)
        if _is_hidden(attributes) and not self.row_is_hidden:
            self.sheet.hidden_columns.update(column + 1 for column in columns)
        row += [[] for _ in columns]
        self.text = row[columns.start]
        self.hiding = []
        if self.row_is_struck or _is_struck(attributes):
            self.text.append(STRUCK)
        return len(row) - before

    def start_inside_a_cell(self, tag: str, attributes: Attributes) -> None:
        if tag not in _WITHOUT_AN_END and (self.hiding or _is_hidden(attributes)):
            self.hiding.append(tag)
        elif tag in ("br", "p", "div", "sup"):  # a footnote's mark must not become a digit
            self.text.append(" ")
        elif tag in _STRIKING_TAGS or _is_struck(attributes):
            self.text += [" ", STRUCK]

    def declare_columns(self, attributes: Attributes) -> None:
        first = self.declared_columns + 1
        self.declared_columns += _span(attributes, "span")
        if _is_hidden(attributes):
            self.sheet.hidden_columns.update(range(first, self.declared_columns + 1))

    def finished(self, number: int) -> Sheet:
        self.end_row()
        for cells, is_hidden in self.foot:
            self.sheet.add_row(cells, is_hidden)
        name = " ".join("".join(self.caption).split()) or f"table {number}"
        return self.sheet.finished(name, self.is_visible, HTML)


class _Parser(HTMLParser):
    def __init__(self, style_of_class: dict[str, str]) -> None:
        super().__init__()
        self._style_of_class = style_of_class
        self.tables: list[_Table] = []
        self._open: list[_Table] = []
        self._cell_count = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        styles = [
            self._style_of_class.get(name) for name in (attributes.get("class") or "").split()
        ]
        attributes["style"] = ";".join(filter(None, [attributes.get("style"), *styles]))
        if tag == "table" or (tag in ("tr", "td", "th") and not self._open):
            self._open.append(_Table(is_visible=not _is_hidden(attributes)))
            self.tables.append(self._open[-1])
        if not self._open:
            return
        table = self._open[-1]
        if tag == "tr":
            table.start_row(attributes)
        elif tag in ("td", "th"):
            self._cell_count += table.start_cell(attributes)
            check_cell_count(self._cell_count)
        elif tag in ("thead", "tbody", "tfoot"):
            table.start_group(tag, attributes)
        elif tag == "col":
            table.declare_columns(attributes)
        elif tag == "caption":
            table.text = table.caption
        else:
            table.start_inside_a_cell(tag, attributes)

    def handle_endtag(self, tag: str) -> None:
        if not self._open:
            return
        table = self._open[-1]
        if tag == "table":
            self._open.pop()
        elif tag == "tr":
            table.end_row()
        elif tag in ("thead", "tbody", "tfoot"):
            table.start_group("tbody", {})
        elif tag in ("td", "th", "caption"):
            table.text = []
        elif table.hiding[-1:] == [tag]:
            table.hiding.pop()
        elif tag in _STRIKING_TAGS:
            table.text.append(" ")  # an old value must not run into the new one beside it

    def handle_data(self, data: str) -> None:
        if self._open and not self._open[-1].hiding and self.cdata_elem not in ("script", "style"):
            self._open[-1].text.append(data)


def _cell_text(pieces: list[str]) -> str:
    whole = "".join(pieces)
    text = re.sub(r"[ \t\n]+", " ", whole.replace(STRUCK, "").strip())
    return text + STRUCK if text and whole.lstrip().startswith(STRUCK) else text


def _is_struck(attributes: Attributes) -> bool:
    return bool(_STRIKES.search(attributes.get("style") or ""))


def _is_hidden(attributes: Attributes) -> bool:
    return "hidden" in attributes or bool(_HIDES.search(attributes.get("style") or ""))


def _span(attributes: Attributes, name: str) -> int:
    found = re.match(r"\s*([1-9][0-9]{0,5})", attributes.get(name) or "")
    return min(int(found[1]), _WIDEST_SPAN) if found else 1
