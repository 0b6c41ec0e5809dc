"""A table that a platform has exported as text, in which cells change and no other byte does."""

import codecs
import re
from collections.abc import Mapping

from cellsim.io.tables.formats.refused import check_bytes
from cellsim.io.tables.formats.workbook import is_workbook
from cellsim.messages.errors import InputError, UnfitFileError

Place = tuple[int, int]  # a row and a column

_QUOTED = r'"[^"]*(?:""[^"]*)*"'
_DELIMITERS = ",;\t"
_LINES_SAMPLED = 10
_UTF_16 = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


class Export:
    """``rows`` has the text of each cell. Short rows are filled up with blanks."""

    def __init__(self, data: bytes) -> None:
        check_bytes(data)
        if is_workbook(data):
            raise UnfitFileError("this is a workbook, and the platforms take marks only as text.")
        self._codec, self._text = _decoded_without_loss(data)
        self._delimiter = _delimiter_of(self._text)
        self._spans = _spans_of_the_cells(self._text, self._delimiter)
        rows = [[_unquoted(self._text[span]) for span in row] for row in self._spans]
        width = max(map(len, rows))
        self.rows = [row + [""] * (width - len(row)) for row in rows]

    def with_cells(self, texts: Mapping[Place, str]) -> bytes:
        """The file with other texts in these cells. A cell that had quotes keeps them."""
        pieces = []
        copied_up_to = 0
        for row in sorted({row for row, _ in texts}):
            spans = self._spans[row]
            cells = [self._text[span] for span in spans]
            for column in range(len(self.rows[row])):
                if (row, column) in texts:
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = self._written(texts[row, column], cells[column])
            pieces += [self._text[copied_up_to : spans[0].start], self._delimiter.join(cells)]
            copied_up_to = spans[-1].stop
        pieces.append(self._text[copied_up_to:])
        return "".join(pieces).encode(self._codec, "surrogateescape")

    def _written(self, text: str, old_cell: str) -> str:
        needs_quotes = any(each in text for each in f'{self._delimiter}" \r\n')
        if needs_quotes or old_cell.startswith('"'):
            return '"' + text.replace('"', '""') + '"'
        return text


def _decoded_without_loss(data: bytes) -> tuple[str, str]:
    """The codec and the text. In an unknown code page only the names look wrong."""
    codec = _UTF_16.get(data[:2], "utf-8")
    try:
        text = data.decode(codec)
    except UnicodeError:
        codec = "utf-8" if data.startswith(codecs.BOM_UTF8) else "cp1252"
        text = data.decode(codec, "surrogateescape")
    if "\0" in text:
        raise UnfitFileError("this is no text in a known encoding.")
    return codec, text


def _delimiter_of(text: str) -> str:
    lines = re.sub(_QUOTED, "", text).splitlines()
    return max(_DELIMITERS, key="".join(lines[:_LINES_SAMPLED]).count)


def _spans_of_the_cells(text: str, delimiter: str) -> list[list[slice]]:
    cell = re.compile(rf'({_QUOTED}|(?!")[^{delimiter}\r\n]*)({delimiter}|\r*\n|\r|\Z)')
    rows: list[list[slice]] = [[]]
    start = int(text.startswith("\ufeff"))
    while found := cell.match(text, start):
        rows[-1].append(slice(*found.span(1)))
        if not found[2]:
            return rows
        if found[2] != delimiter:
            rows.append([])
        start = found.end()
    raise InputError(f"row {len(rows)} has a stray quotation mark. Export the file anew.")


def _unquoted(cell: str) -> str:
    return (cell[1:-1].replace('""', '"') if cell.startswith('"') else cell).strip()
