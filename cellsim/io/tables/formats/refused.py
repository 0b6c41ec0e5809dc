"""Files that hold times in a form that cellsim does not read. Each is refused by its name."""

import re
from collections.abc import Collection

from cellsim.messages.errors import InputError

_SAVE_AGAIN = "Open it in a spreadsheet, and save it as xlsx or CSV."
_COPY_OUT = "Copy its times into a table with the header job,pa,pb and a row for each job."

_TEXTS = {
    r"^[ \t]*(?:param|set)\b[^;=]{0,200}:=": f"an AMPL data file. {_COPY_OUT}",
    r"^[ \t]*\w+ *=\s*(?:\[\s*\||array\dd *\()": f"a MiniZinc data file. {_COPY_OUT}",
    r"^[ \t]*\w+ *=\s*(?:#?[\[{]\s*[\[<{]|#\[|\[[^\[\]]*\] *;)": (
        f"the data of an OPL or MiniZinc model, or of a program. {_COPY_OUT}"
    ),
    r"\A\s*<[^\0]*<(?:\w+:)?Worksheet ": f"an XML Spreadsheet 2003 file. {_SAVE_AGAIN}",
    r"\A\s*<[^\0]*<office:document ": f"a flat OpenDocument file. {_SAVE_AGAIN}",
    r"\A\s*<[^\0]*<frameset": f"a web page whose sheets are other files. {_SAVE_AGAIN}",
    r"\A(?:.+\n){0,5}MIME-Version:": f"a web archive (MHTML). {_SAVE_AGAIN}",
    r"\A\{\\rtf": f"a rich text document. {_COPY_OUT}",
}
_MEMBERS = {
    "xl/workbook.bin": f"a binary workbook (xlsb). {_SAVE_AGAIN}",
    "Index/Document.iwa": "a Numbers document. Export it to Excel or CSV.",
    "word/document.xml": f"a Word document. {_COPY_OUT}",
}


def check_bytes(data: bytes) -> None:
    """Refuse a PDF, which is neither a workbook nor text."""
    if data.startswith(b"%PDF-"):
        raise InputError(f"this is a PDF document. {_COPY_OUT}")


def check_text(text: str) -> None:
    """Refuse a text that would otherwise be split into cells that mean nothing."""
    for pattern, what in _TEXTS.items():
        if re.search(pattern, text[:20_000], re.MULTILINE):
            raise InputError(f"this is {what}")
    if re.match(r"\s*<(?:\?xml|!|\w+[^<>]*>\s*<)", text[:20_000]):
        raise InputError(f"this is XML or HTML without a table. {_COPY_OUT}")


def check_archive(members: Collection[str]) -> None:
    """Refuse a zip file that is no xlsx or ODS workbook, if its members tell what it is."""
    for member, what in _MEMBERS.items():
        if member in members:
            raise InputError(f"this is {what}")
