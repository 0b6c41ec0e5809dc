"""The columns of a job table that change no plan, but that its reader wants to see again."""

from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

# Beyond this, nobody reads a plan row by row.
MOST_JOBS_CARRIED = 100_000


class Tells(Enum):
    """What a column says about an order."""

    CUSTOMER = auto()
    PART = auto()
    DESCRIPTION = auto()
    PRIORITY = auto()
    REMARK = auto()


class CarriedColumn(NamedTuple):
    """A column's title, its text for each job by name, and what it tells if that is known."""

    title: str
    texts: Mapping[str, str]
    tells: Tells | None = None

    def of(self, names: Sequence[str]) -> list[str | None]:
        """The texts of these jobs. A part of a split lot has that of its lot."""
        return [
            self.texts.get(name, self.texts.get(name.rpartition(" #")[0])) or None for name in names
        ]
