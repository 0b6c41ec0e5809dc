"""Finds the files that a class has handed in, in a folder or a zip, however they are nested."""

import io
import os
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from cellsim.io.archives import open_archive
from cellsim.io.file_content import workbook_or_text
from cellsim.io.platforms.file_names import is_a_receipt
from cellsim.io.tables.formats.containers import sheets_in
from cellsim.io.tables.grid import Grid
from cellsim.io.tables.options import TableOptions
from cellsim.io.text_file import read_bytes
from cellsim.messages.errors import InputError, naming
from cellsim.model.limits import MAX_HAND_IN_BYTES, MAX_HAND_INS

_ROWS_READ = 500
_MOST_NESTED_ZIPS = 2  # the platform's, and a student's own inside it
_LEFT_BY_THE_SYSTEM = re.compile(r"(?i)(?:^|/)(?:__MACOSX/|[.]|~[$]|thumbs.db$|desktop.ini$)")


class HandIn(NamedTuple):
    """A file, with its path below the folder or zip. ``content`` may raise an InputError."""

    name: str
    content: Callable[[], bytes]

    @classmethod
    def of_file(cls, name: str, path: Path) -> "HandIn":
        """A file on the disk."""
        return cls(name, partial(_read_file, path))

    def grids(self) -> list[Grid]:
        """The tops of the sheets that the student sees."""
        if not (data := self.content()).strip():
            raise InputError("the file is empty.")
        content = workbook_or_text(data)
        sheets = sheets_in(content, TableOptions.checked({}), "timetable")
        return [sheet.read(_ROWS_READ) for sheet in sheets if sheet.is_visible]


def hand_ins_at(path: Path) -> list[HandIn]:
    """Every file in a folder or a zip, by name, without receipts. Any other file is a hand-in."""
    if not path.exists():
        raise InputError(f"there is no {path}. Name the folder or the zip with the hand-ins.")
    found = _in_folder(path) if path.is_dir() else _in_lone_file(path)
    hand_ins = list(islice(found, MAX_HAND_INS + 1))
    if len(hand_ins) > MAX_HAND_INS:
        raise InputError(f"{path} holds more than {MAX_HAND_INS:,} files, which is the limit.")
    by_students = (each for each in hand_ins if not is_a_receipt(each.name))
    return sorted(by_students, key=lambda each: each.name)


def _in_lone_file(path: Path) -> Iterator[HandIn]:
    """If the zip of the whole class is damaged, any marks would call its students missing."""
    with naming(str(path)):
        archive = open_archive(path, path.name)
    if archive:
        return _in_archive(archive, "", depth=1)
    return iter([HandIn.of_file(path.name, path)])


def _in_folder(folder: Path) -> Iterator[HandIn]:
    for path in folder.rglob("*"):
        name = path.relative_to(folder).as_posix()
        # isfile() raises nothing, whatever is wrong with the file.
        if os.path.isfile(path) and not _LEFT_BY_THE_SYSTEM.search(name):  # noqa: PTH113
            yield from _unpacked(HandIn.of_file(name, path), path, depth=0)


def _in_archive(archive: zipfile.ZipFile, prefix: str, depth: int) -> Iterator[HandIn]:
    for member in archive.infolist():
        name = member.filename.replace("\\", "/").removeprefix("./")
        is_a_folder = name.endswith("/") and not member.file_size
        if is_a_folder or _LEFT_BY_THE_SYSTEM.search(name):
            continue
        hand_in = HandIn(prefix + name, partial(_read_member, archive, member))
        if depth < _MOST_NESTED_ZIPS and name.lower().endswith(".zip"):
            yield from _unpacked(hand_in, None, depth)
        else:
            yield hand_in


def _unpacked(hand_in: HandIn, path: Path | None, depth: int) -> Iterable[HandIn]:
    """The files in a hand-in that is a zip, or else the hand-in. ``path`` is its place on disk."""
    try:
        archive = open_archive(path or io.BytesIO(hand_in.content()), hand_in.name)
    except InputError as error:
        return [HandIn(hand_in.name, partial(_refuse, error))]
    return _in_archive(archive, f"{hand_in.name}/", depth + 1) if archive else [hand_in]


def _refuse(error: InputError) -> bytes:
    raise error


def _read_file(path: Path) -> bytes:
    _check_size(path.stat().st_size)
    return read_bytes(path)


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    _check_size(member.file_size)
    try:
        return archive.read(member)
    except Exception:  # each method of packing has errors of its own
        raise InputError("it cannot be unpacked. The zip has a password, or is damaged.") from None


def _check_size(size: int) -> None:
    if size > MAX_HAND_IN_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_HAND_IN_BYTES // 2**20} MB.")
