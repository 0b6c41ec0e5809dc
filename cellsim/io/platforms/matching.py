"""Finds which row of a gradebook is which student's."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cellsim.io.platforms.names import Directory, Naming, namings_in
from cellsim.io.platforms.other_rows import is_no_student
from cellsim.messages.errors import InputError, shorten, some_of


class Matches(NamedTuple):
    """The rows of each student, all the names in each row, and the names in nobody's rows.

    ``titles`` are those of the columns that decided.
    """

    rows_of: dict[str, list[int]]
    names: dict[int, list[str]]
    strangers: list[str]
    titles: list[str]


def match_rows(
    titles: Sequence[str], body: Mapping[int, list[str]], directory: Directory
) -> Matches:
    """A row's id decides, and its name only if it has no id. So a namesake gets nobody's mark."""
    rows = {at: row for at, row in body.items() if not is_no_student(row)}
    namings = namings_in(titles, list(rows.values()))
    deciding = _known_to(directory, namings)
    matches = Matches({}, {}, [], [])
    used = set()
    for place, row in enumerate(rows):
        matches.names[row] = [each.names[place] for each in namings if each.names[place]]
        naming = next((each for each in deciding if each.names[place]), None)
        if naming and (student := directory.find(naming.names[place])):
            matches.rows_of.setdefault(student, []).append(row)
            used.add(naming.title)
        elif names := matches.names[row]:
            matches.strangers.append(shorten(names[0]))
    if not matches.rows_of:
        raise InputError(
            f"none of its students ({some_of(matches.strangers, 3) or 'it has none'}) has a sheet "
            "in this assignment. Is it the export of this class? It needs a column with the ids, "
            "the addresses or the names of the class list."
        )
    return matches._replace(titles=[each.title for each in deciding if each.title in used])


def _known_to(directory: Directory, namings: Sequence[Naming]) -> list[Naming]:
    """The columns that hold names of the class list: the ids first, and the best known of those.

    A platform's own numbers may equal a few ids by chance, so a few are not enough.
    """
    counts = [len(set(filter(None, map(directory.find, each.names)))) for each in namings]
    known = [
        (count, naming)
        for count, naming in zip(counts, namings, strict=True)
        if count and count >= min(max(counts), sum(map(bool, naming.names))) / 2
    ]
    known.sort(key=lambda pair: (not pair[1].is_an_id, -pair[0]))
    return [naming for _, naming in known]
