"""A named file's content, in the form that the readers take."""

import os
from pathlib import Path
from typing import NamedTuple

from cellsim.io.tables.formats.refused import check_bytes
from cellsim.io.tables.formats.workbook import is_workbook
from cellsim.io.text_file import STANDARD_INPUT, decoded, read_bytes


class Content(NamedTuple):
    """A workbook's bytes, a text, or Python data; and notes on how it was decoded."""

    data: object
    notes: list[str]


def content_of(path: Path, encoding: str | None) -> Content:
    """A workbook's bytes, or else the file's text."""
    data = read_bytes(path)
    check_bytes(data)
    return Content(data, []) if is_workbook(data) else Content(*decoded(data, encoding))


def label_of(path: Path) -> str:
    """A file as messages name it."""
    return "standard input" if path == STANDARD_INPUT else str(path)


def file_and_sheet(folder: Path, name: str) -> tuple[Path, str]:
    """The two halves of book.xlsx#Sheet. A file's own name may have a # too."""
    file, mark, sheet = name.rpartition("#")
    if mark and not os.path.isfile(beside(folder, name)):  # noqa: PTH113
        return beside(folder, file), sheet
    return beside(folder, name), ""


def beside(folder: Path, name: str) -> Path:
    """A file that another one names, perhaps with backslashes."""
    return folder / name.replace("\\", "/")
