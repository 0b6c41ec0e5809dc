"""Finds a job by its name as a person or a spreadsheet may have retyped it."""

import re
from collections import Counter
from collections.abc import Sequence
from unicodedata import normalize


class JobFinder:
    """Case, spacing and leading zeros do not count, and 3 or Job 3 stands for J3."""

    def __init__(self, names: Sequence[str], has_lots: bool = False) -> None:
        self._has_lots = has_lots
        self._exact = {name: index for index, name in enumerate(names)}
        keys = list(map(self._key, names))
        uses = Counter(keys)
        self._loose = {key: index for index, key in enumerate(keys) if uses[key] == 1}

    @staticmethod
    def _key(name: str) -> str:
        folded = " ".join(normalize("NFKC", name).removeprefix("'").casefold().split())
        number = re.fullmatch(r"(?:job|j)? ?0*(\d+)(?:\.0)?", folded)
        return number[1] if number else folded

    def find(self, cell: str) -> int | None:
        """The index of the job that a cell names, or None."""
        if cell not in self._exact and self._has_lots:
            cell = re.sub(r" ?#[0-9]+$", "", cell)  # one of its parts
        return self._exact[cell] if cell in self._exact else self._loose.get(self._key(cell))

    def score(self, cells: Sequence[str]) -> tuple[int, int]:
        """How many different jobs the cells name: at all, and exactly."""
        return len({self.find(cell) for cell in cells} - {None}), len(self._exact.keys() & cells)
