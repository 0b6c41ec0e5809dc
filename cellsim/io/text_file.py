"""From a file's bytes to text."""

import codecs
import re
import sys
from contextlib import nullcontext, suppress
from pathlib import Path

from cellsim.messages.errors import InputError, option
from cellsim.model.limits import MAX_FILE_BYTES

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_DECLARED = re.compile(rb"""(?is)\s*<.*?charset=["']?([\w-]+)""")  # in HTML
# Under these names, browsers know more characters than Python's codecs do.
_WIDER_CODECS = {"gbk": "gb18030", "shift_jis": "cp932", "euc-kr": "cp949", "big5": "big5hkscs"}
STANDARD_INPUT = Path("-")


def read_bytes(path: Path) -> bytes:
    """A file's content, or that of standard input."""
    try:
        with nullcontext(sys.stdin.buffer) if path == STANDARD_INPUT else path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"the file cannot be read: {getattr(error, 'strerror', error)}.") from None
    return checked_size(data)


def checked_size(data: bytes) -> bytes:
    """A file's content, unless it is too large."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB.")
    return data


def decoded(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text with line feeds for all line ends, and a note if its encoding is a guess."""
    text = _decoded_for_sure(data, encoding)
    notes = []
    if text is None:
        text = _as_windows_1252(data)
        notes.append(f"read as Windows-1252 (if names look wrong, set {option('encoding')})")
    # Old Windows tools end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line} holds a NUL byte, so this is not text. Save it as CSV.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), notes


def _decoded_for_sure(data: bytes, encoding: str | None) -> str | None:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    if known := encoding or marked or _unmarked_utf_16(data):
        try:
            return data.decode(known)
        except LookupError:
            raise InputError(f"there is no text encoding '{known}'. Try utf-8 or cp1252.") from None
        except UnicodeError:
            raise InputError(
                f"the file is not valid {known}. Check {option('encoding')}."
            ) from None
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        if declared := _DECLARED.match(data[:4000]):
            with suppress(LookupError, UnicodeError):
                return data.decode(_as_browsers_read(declared[1].decode()))
        # Other code pages seldom spell valid UTF-8 by chance, so this is UTF-8 with a flaw.
        text = data[:100_000].decode("utf-8", "replace")
        if 0 < 3 * text.count("\ufffd") <= sum(not character.isascii() for character in text):
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line} has a stray byte amid UTF-8. Retype it.") from None
    return None


def _as_browsers_read(label: str) -> str:
    """The codec for a page's label, by the WHATWG's list: iso-8859-1 means Windows-1252 there."""
    import webencodings

    encoding = webencodings.lookup(label)
    if encoding is None:
        return label
    return _WIDER_CODECS.get(encoding.name, str(encoding.codec_info.name))


def _as_windows_1252(data: bytes) -> str:
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line} is neither UTF-8 nor Windows-1252. "
            f"Name its encoding with {option('encoding')}."
        ) from None


def _unmarked_utf_16(data: bytes) -> str | None:
    """Recognize UTF-16 without its mark: digits and separators leave every other byte zero."""
    even, odd = (data[start:400:2].count(0) / max(1, len(data[start:400:2])) for start in (0, 1))
    if odd > 0.3 > 10 * even:
        return "utf-16-le"
    return "utf-16-be" if even > 0.3 > 10 * odd else None
