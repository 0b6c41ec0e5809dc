"""A named file's content, in the form that the readers take."""

from pathlib import Path

from cellsim.io.tables.formats.refused import check_bytes
from cellsim.io.tables.formats.workbook import is_workbook
from cellsim.io.tables.options import TableOptions
from cellsim.io.text_file import STANDARD_INPUT, decoded, read_bytes


def content_of(path: Path, options: TableOptions, remarks: list[str]) -> str | bytes:
    """A workbook's bytes, or else the file's text."""
    data = read_bytes(path)
    check_bytes(data)
    return data if is_workbook(data) else decoded(data, options.encoding, remarks)


def label_of(path: Path) -> str:
    """A file as messages name it."""
    return "standard input" if path == STANDARD_INPUT else str(path)


def beside(folder: Path, name: str) -> Path:
    """A file that another one names, perhaps with backslashes."""
    return folder / name.replace("\\", "/")
