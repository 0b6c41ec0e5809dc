"""A named file's content, in the form that the readers take."""

import os
from pathlib import Path
from typing import NamedTuple

from cellsim.io.tables.formats.refused import check_bytes
from cellsim.io.tables.formats.workbook import is_workbook
from cellsim.io.text_file import STANDARD_INPUT, decoded, read_bytes
from cellsim.messages.errors import InputError, UnfitFileError


class Content(NamedTuple):
    """A workbook's bytes, a text, or Python data; and notes on how it was decoded."""

    data: object
    notes: list[str]


def content_of(path: Path, encoding: str | None) -> Content:
    """A workbook's bytes, or else the file's text."""
    return content_in(read_bytes(path), encoding)


def content_in(data: bytes, encoding: str | None) -> Content:
    """These bytes if they are a workbook, or else their text."""
    check_bytes(data)
    return Content(data, []) if is_workbook(data) else Content(*decoded(data, encoding))


def workbook_or_text(data: bytes) -> object:
    """The content of a file for which no option names an encoding, such as a plan or a hand-in."""
    try:
        return content_in(data, None).data
    except UnfitFileError:
        raise
    except InputError:
        raise UnfitFileError("this is neither a workbook nor a CSV file in UTF-8.") from None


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
