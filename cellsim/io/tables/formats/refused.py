"""Files in a form that cellsim does not read. Each is refused by the name of that form."""

import re
from collections.abc import Collection

from cellsim.messages.errors import InputError, UnfitFileError

SCENARIO_TEXT = r"""^(jobs *= *["'[]|\[\[jobs\]\])"""
_SAVE_AGAIN = "Open it in a spreadsheet, and save it as xlsx or CSV."

_OTHER_SPREADSHEETS = {
    r"\A\s*<[^\0]*<(?:\w+:)?Worksheet ": "an XML Spreadsheet 2003 file",
    r"\A\s*<[^\0]*<office:document ": "a flat OpenDocument file",
    r"\A\s*<[^\0]*<frameset": "a web page whose sheets are other files",
    r"\A(?:.+\n){0,5}MIME-Version:": "a web archive (MHTML)",
}
_NO_TABLES = {
    SCENARIO_TEXT: "a scenario file",
    r"^[ \t]*(?:param|set)\b[^;=]{0,200}:=": "an AMPL data file",
    r"^[ \t]*\w+ *=\s*(?:\[\s*\||array\dd *\()": "a MiniZinc data file",
    r"^[ \t]*\w+ *=\s*(?:#?[\[{]\s*[\[<{]|#\[|\[[^\[\]]*\] *;)": (
        "the data of an OPL or MiniZinc model, or of a program"
    ),
    r"\A\{\\rtf": "a rich text document",
    r"\A\s*<(?:\?xml|!|\w+[^<>]*>\s*<)": "XML or HTML without a table",
}
_FIRST_BYTES = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|....ftyp(?:hei|mif|avif)": "a picture",
}


def check_bytes(data: bytes) -> None:
    """Refuse a PDF or a picture, which is neither a workbook nor text."""
    for pattern, what in _FIRST_BYTES.items():
        if re.match(pattern, data, re.DOTALL):
            raise UnfitFileError(f"this is {what}.")


def check_text(text: str) -> None:
    """Refuse a text that would otherwise be split into cells that mean nothing."""
    top = text[:20_000]
    for pattern, what in _OTHER_SPREADSHEETS.items():
        if re.search(pattern, top, re.MULTILINE):
            raise InputError(f"this is {what}. {_SAVE_AGAIN}")
    for pattern, what in _NO_TABLES.items():
        if re.search(pattern, top, re.MULTILINE):
            raise UnfitFileError(f"this is {what}.")


def check_archive(members: Collection[str]) -> None:
    """Refuse a zip file that is no xlsx or ODS workbook, if its members tell what it is."""
    if "xl/workbook.bin" in members:
        raise InputError(f"this is a binary workbook (xlsb). {_SAVE_AGAIN}")
    if "Index/Document.iwa" in members:
        raise InputError("this is a Numbers document. Export it to Excel or CSV.")
    if "word/document.xml" in members:
        raise UnfitFileError("this is a Word document.")
