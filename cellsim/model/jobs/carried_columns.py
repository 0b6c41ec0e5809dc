"""The columns of a job table that change no plan, but that its reader wants to see again."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

# Beyond this, nobody reads a plan row by row.
MOST_JOBS_CARRIED = 100_000


class CarriedColumn(NamedTuple):
    """A column's title, and its text for each job by name."""

    title: str
    texts: Mapping[str, str]

    def of(self, names: Sequence[str]) -> list[str | None]:
        """The texts of these jobs. A part of a split lot has that of its lot."""
        return [
            self.texts.get(name, self.texts.get(name.rpartition(" #")[0])) or None for name in names
        ]
