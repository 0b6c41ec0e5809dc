"""The sheets of a workbook of any kind."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from cellsim.io.tables.formats.ods import ods_sheets
from cellsim.io.tables.formats.refused import check_archive
from cellsim.io.tables.formats.sheets import Sheet
from cellsim.io.tables.formats.xls import xls_sheets
from cellsim.io.tables.formats.xlsx import xlsx_sheets
from cellsim.messages.errors import InputError, shorten
from cellsim.model.limits import MAX_UNPACKED_BYTES

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """Whether the bytes start as a workbook's do, whatever the file is called."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def workbook_sheets(data: bytes) -> list[Sheet]:
    """Open a workbook. Its cells are read only when they are asked for."""
    with _blaming_the_file():
        return [sheet._replace(read=_blaming_the_file()(sheet.read)) for sheet in _sheets(data)]


@contextmanager
def _blaming_the_file() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and other things that are not read
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged file can make the libraries raise nearly anything
        raise InputError(
            f"this workbook cannot be read ({shorten(' '.join(str(error).split()), 100)}). If it "
            "has a password or is not an Excel file, save it as a plain xlsx or as CSV."
        ) from None


def _sheets(data: bytes) -> list[Sheet]:
    if not data.startswith(_ZIP):
        return xls_sheets(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB. "
            "Save the sheet as CSV."
        )
    check_archive(archive.namelist())
    if "content.xml" in archive.namelist():
        return ods_sheets(archive.open("content.xml"))
    return xlsx_sheets(data)
