"""A zip with a file for each student, in the form in which Moodle hands each student their own."""

import zipfile
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cellsim.io.platforms.names import participant_number

_COMMENT = b"Written by cellsim"


class StudentFile(NamedTuple):
    """A file's name and content, and the names of its student, the most reliable first."""

    name: str
    content: Callable[[], bytes]
    names_of_the_student: Sequence[str]

    def write(self, path: Path) -> None:
        """Write it as a file of its own."""
        path.write_bytes(self.content())


def write_class_zip(files: Iterable[StudentFile], path: Path) -> None:
    """A file of one of Moodle's participants goes into the folder that Moodle looks for."""
    with zipfile.ZipFile(path, "w") as archive:
        archive.comment = _COMMENT
        for file in files:
            numbers = filter(None, map(participant_number, file.names_of_the_student))
            number = next(numbers, None)
            folder = f"Participant_{number}_assignsubmission_file_/" if number else ""
            archive.writestr(folder + file.name, file.content())


def is_a_class_zip(path: Path) -> bool:
    """Whether ``write_class_zip`` wrote this file, so that writing it again loses nothing."""
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        return archive.comment == _COMMENT
    return False
