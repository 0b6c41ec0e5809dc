"""The use of XlsxWriter: how a workbook reaches the disk, and how text stays text."""

import io
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any


@contextmanager
def new_workbook(path: Path, is_large: bool = False) -> Iterator[Any]:
    """A workbook to fill, which is then written to the path. A full disk raises an OSError."""
    packed = io.BytesIO()
    with _workbook_in_little_memory(packed) if is_large else workbook_in(packed) as book:
        yield book
    path.write_bytes(packed.getbuffer())


@contextmanager
def workbook_in(packed: io.BytesIO) -> Iterator[Any]:
    """A workbook to fill, which is then written to a file in memory."""
    from xlsxwriter import Workbook  # loads slowly

    book = Workbook(packed, {"in_memory": True})
    yield book
    book.close()


@contextmanager
def _workbook_in_little_memory(packed: io.BytesIO) -> Iterator[Any]:
    """Its rows go to scratch files. Apple's viewers may show no text of such a workbook."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = Workbook(packed, {"constant_memory": True, "tmpdir": scratch})
        try:
            yield book
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for sheet in book.worksheets():
                with suppress(OSError):  # after a failure, the library leaves it open
                    sheet.row_data_fh.close()


def write_text(sheet: Any, row: int, column: int, text: str, look: Any = None) -> None:
    """Write a cell that is never taken for a formula, a number, a link or markup."""
    if text.startswith("<r>") and text.endswith("</r>"):  # the library would take it for XML
        sheet.write_rich_string(row, column, "<", "r", text[2:], *filter(None, [look]))
    else:
        sheet.write_string(row, column, text, look)
