"""From a file's bytes to text."""

import codecs
from pathlib import Path

from cellsim.model.errors import InputError, notice
from cellsim.model.limits import MAX_FILE_BYTES

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_text(path: Path, encoding: str | None = None) -> str:
    """The file's text, with every kind of line end turned into a line feed."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}.") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB.")
    if data.startswith(_WORKBOOK_SIGNATURES):
        raise InputError("this is a workbook or an archive. Save the sheet as CSV, and run that.")
    # Old Windows tools end a file with Ctrl-Z.
    text = _decode(data, encoding, path).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError(
            "this is not text, or it is UTF-16 without a byte-order mark. "
            "Save it as UTF-8, or try --encoding utf-16-le."
        )
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes, encoding: str | None, path: Path) -> str:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    if known := encoding or marked:
        try:
            return data.decode(known)
        except LookupError:
            raise InputError(f"there is no text encoding '{known}'. Try utf-8 or cp1252.") from None
        except UnicodeError:
            raise InputError(f"the file is not valid {known}. Check --encoding.") from None
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line} is neither UTF-8 nor Windows-1252. Name its encoding with --encoding."
        ) from None
    if "\0" not in text:
        notice(
            f"{path} is not UTF-8, so it was read as Windows-1252. "
            "If names look wrong, set --encoding."
        )
    return text
