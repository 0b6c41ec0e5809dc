"""CSV files that both scripts and spreadsheets read."""

import csv
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from cellsim.io.write.xlsx_file import TableToWrite, is_xlsx, write_workbook

Columns = Mapping[str, Any]  # arrays of numbers, or lists of anything


def as_spreadsheet_text(text: str) -> str:
    """A spreadsheet would run some texts as formulas; an apostrophe makes them text."""
    return "'" + text if text[:1] in tuple("=+-@") else text


def write_csv(
    path: Path, header: Sequence[str], rows: Iterable[Sequence[object]], texts: Iterable[str]
) -> None:
    """Write a CSV file. ``texts`` are the user's words in it, which decide the encoding."""
    # Excel needs a byte-order mark to see UTF-8. Plain ASCII goes without, which suits scripts.
    encoding = "ascii" if all(map(str.isascii, texts)) else "utf-8-sig"
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows(rows)


def write_columns(path: Path, columns: Columns) -> None:
    """Write a CSV file or, if the path ends in .xlsx, a workbook.

    In CSV, numbers get six decimals, like the clock, or six significant digits if that is more.
    """
    if is_xlsx(path):
        rows = zip(*map(_values, columns.values()), strict=True)
        write_workbook(path, [TableToWrite("Table", list(columns), rows)])
        return
    lists = [column for column in columns.values() if isinstance(column, list)]
    texts = [value for column in lists for value in column if isinstance(value, str)]
    write_csv(path, list(columns), zip(*map(_cells, columns.values()), strict=True), texts)


def _values(column: Any) -> Any:
    return column.data if isinstance(column, np.ndarray) else column


def _cells(column: Any) -> Iterator[object]:
    for value in _values(column):
        if isinstance(value, float):
            yield f"{value:.6g}" if -0.1 < value < 0.1 else f"{value:.6f}".rstrip("0").rstrip(".")
        elif isinstance(value, date):
            yield value.isoformat()
        else:
            yield as_spreadsheet_text(value) if isinstance(value, str) else value
