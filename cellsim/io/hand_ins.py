"""Finds the files that a class has handed in, in a folder or a zip, however they are nested."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from cellsim.io.file_content import workbook_or_text
from cellsim.io.tables.formats.containers import sheets_in
from cellsim.io.tables.grid import Grid
from cellsim.io.tables.options import TableOptions
from cellsim.io.text_file import read_bytes
from cellsim.messages.errors import InputError
from cellsim.model.limits import MAX_HAND_IN_BYTES, MAX_HAND_INS

_ROWS_READ = 500
_MOST_NESTED_ZIPS = 2  # the platform's, and a student's own inside it
_LEFT_BY_THE_SYSTEM = re.compile(r"(?i)(?:^|/)(?:__MACOSX/|[.]|~[$]|thumbs.db$|desktop.ini$)")
_IN_EVERY_WORKBOOK = {"[Content_Types].xml", "content.xml", "Index/Document.iwa"}
_FAULTS_OF_A_ZIP = (zipfile.BadZipFile, zlib.error, RuntimeError, OSError, EOFError, ValueError)


class HandIn(NamedTuple):
    """A file, with its path below the folder or zip. ``content`` may raise an InputError."""

    name: str
    content: Callable[[], bytes]

    def grids(self) -> list[Grid]:
        """The tops of the sheets that the student sees."""
        content = workbook_or_text(self.content())
        sheets = sheets_in(content, TableOptions.checked({}), "timetable")
        return [sheet.read(_ROWS_READ) for sheet in sheets if sheet.is_visible]


def hand_ins_at(path: Path) -> list[HandIn]:
    """Every file in a folder or a zip, by name. Any other file is a hand-in itself."""
    if not path.exists():
        raise InputError(f"there is no {path}. Name the folder or the zip with the hand-ins.")
    if path.is_dir():
        files = (each for each in path.rglob("*") if each.is_file())
        named = ((each.relative_to(path).as_posix(), each) for each in files)
        found = (each for name, file in named for each in _in_file(name, file, f"{name}/"))
    else:
        found = (each for each in _in_file(path.name, path, ""))
    hand_ins = list(islice(found, MAX_HAND_INS + 1))
    if len(hand_ins) > MAX_HAND_INS:
        raise InputError(f"{path} holds more than {MAX_HAND_INS:,} files, which is the limit.")
    return sorted(hand_ins, key=lambda each: each.name)


def _in_file(name: str, path: Path, prefix: str) -> Iterator[HandIn]:
    if prefix and _LEFT_BY_THE_SYSTEM.search(name):
        return
    if archive := _as_an_archive(path):
        yield from _in_archive(archive, prefix, depth=1)
    else:
        yield HandIn(name, partial(_read_file, path))


def _in_archive(archive: zipfile.ZipFile, prefix: str, depth: int) -> Iterator[HandIn]:
    for member in archive.infolist():
        name = member.filename.replace("\\", "/").removeprefix("./")
        if member.is_dir() or _LEFT_BY_THE_SYSTEM.search(name):
            continue
        hand_in = HandIn(prefix + name, partial(_read_member, archive, member))
        may_be_a_zip = depth < _MOST_NESTED_ZIPS and name.lower().endswith(".zip")
        if may_be_a_zip and (inner := _archive_in(hand_in)):
            yield from _in_archive(inner, f"{hand_in.name}/", depth + 1)
        else:
            yield hand_in


def _archive_in(hand_in: HandIn) -> zipfile.ZipFile | None:
    try:
        return _as_an_archive(io.BytesIO(hand_in.content()))
    except InputError:
        return None  # it is named as unreadable when its turn comes


def _as_an_archive(file: Path | io.BytesIO) -> zipfile.ZipFile | None:
    """The opened zip. A workbook is a zip too, but no archive of files."""
    try:
        archive = zipfile.ZipFile(file)
    except _FAULTS_OF_A_ZIP:
        return None
    if _IN_EVERY_WORKBOOK.isdisjoint(archive.namelist()):
        return archive
    archive.close()
    return None


def _read_file(path: Path) -> bytes:
    _check_size(path.stat().st_size)
    return read_bytes(path)


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    _check_size(member.file_size)
    try:
        return archive.read(member)
    except _FAULTS_OF_A_ZIP:
        raise InputError("it cannot be unpacked. The zip has a password, or is damaged.") from None


def _check_size(size: int) -> None:
    if size > MAX_HAND_IN_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_HAND_IN_BYTES // 2**20} MB.")
