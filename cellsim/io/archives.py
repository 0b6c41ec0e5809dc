"""Opens a zip of files, and notices if it is not whole."""

import io
import zipfile
from contextlib import nullcontext
from pathlib import Path

from cellsim.messages.errors import InputError

_IN_EVERY_WORKBOOK = {"[Content_Types].xml", "content.xml", "Index/Document.iwa"}
_END_RECORD = b"PK\x05\x06"
_LONGEST_END = 2**16 + 22  # that record, and a comment behind it
_PLACE_OF_THE_COUNT = 10
_TOO_MANY_TO_COUNT = 0xFFFF


def open_archive(file: Path | io.BytesIO, name: str) -> zipfile.ZipFile | None:
    """The opened zip, or None for any other file. A workbook is a zip, but no archive of files."""
    archive = _opened_if_whole(file)
    if archive is None:
        if name.lower().endswith(".zip"):
            raise InputError("the zip is cut short or damaged. Get a new copy of it.")
        return None
    if _IN_EVERY_WORKBOOK.isdisjoint(archive.namelist()):
        return archive
    archive.close()
    return None


def _opened_if_whole(file: Path | io.BytesIO) -> zipfile.ZipFile | None:
    """``ZipFile`` alone takes a zip that is cut short for the last workbook inside it.

    It also passes in silence over files whose entries are damaged.
    """
    try:
        stated_count = _stated_count(file)
        archive = zipfile.ZipFile(file)
    except Exception:  # damage can make the library raise nearly anything
        return None
    members = archive.infolist()
    start = min((member.header_offset for member in members), default=0)
    if start == 0 and stated_count in (len(members), _TOO_MANY_TO_COUNT):
        return archive
    archive.close()
    return None


def _stated_count(file: Path | io.BytesIO) -> int:
    """How many files the zip's last record says that it has."""
    with file.open("rb") if isinstance(file, Path) else nullcontext(file) as stream:
        size = stream.seek(0, io.SEEK_END)
        stream.seek(max(0, size - _LONGEST_END))
        tail = stream.read()
    place = tail.rindex(_END_RECORD) + _PLACE_OF_THE_COUNT
    return int.from_bytes(tail[place : place + 2], "little")
