"""A named file's content, in the form that the readers take."""

import os
from io import TextIOBase
from pathlib import Path
from typing import NamedTuple

from cellsim.io.tables.formats.refused import check_bytes
from cellsim.io.tables.formats.workbook import is_workbook
from cellsim.io.text_file import STANDARD_INPUT, checked_size, decoded, read_bytes
from cellsim.messages.errors import InputError, UnfitFileError
from cellsim.model.limits import MAX_FILE_BYTES


class Content(NamedTuple):
    """A workbook's bytes, a text, or Python data; and notes on how it was decoded."""

    data: object
    notes: list[str]


def content_of(path: Path, encoding: str | None) -> Content:
    """A workbook's bytes, or else the file's text."""
    return content_in(read_bytes(path), encoding)


def bytes_in(source: object) -> bytes | None:
    """The content of bytes or of an open file; None for any other source."""
    if isinstance(source, bytes | bytearray | memoryview):
        return checked_size(bytes(source))
    if not callable(read := getattr(source, "read", None)):
        return None
    try:
        data = read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"the open file cannot be read: {error}.") from None
    return checked_size(data.encode() if isinstance(data, str) else bytes(data))


def file_behind(source: object) -> Path | None:
    """The file that a source names or has open, if there is one."""
    if isinstance(source, str | os.PathLike):
        return Path(source)
    name = getattr(source, "name", None) if hasattr(source, "read") else None
    return Path(name) if isinstance(name, str) and os.path.isfile(name) else None  # noqa: PTH113


def content_of_any(source: object, path: Path | None, encoding: str | None) -> Content:
    """The content of bytes, an open file, or else the file at a path. Other data stays as it is."""
    if (data := bytes_in(source)) is not None:
        return content_in(data, "utf-8" if isinstance(source, TextIOBase) else encoding)
    return Content(source, []) if path is None else content_of(path, encoding)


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
