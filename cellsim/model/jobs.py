"""The one declaration of a job's columns.

The constructor's keywords, the jobs in a scenario file, a plug-in's ``Problem``, equality and
``scenario.features`` all follow from ``COLUMNS``.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from cellsim.messages.errors import InputError, shorten
from cellsim.model.clock import to_unit_array
from cellsim.model.limits import check_job_count
from cellsim.model.names import checked_names, default_name
from cellsim.model.times import checked_ticks


class Column(NamedTuple):
    """Something that every job has. Unless it says otherwise, it is a time, kept in ticks.

    Attributes
    ----------
    key, kind
        Its name and its type in a job of a scenario file.
    default
        Gives the value of the job at an index. None if every job must state it.
    check, read
        Turn the user's values into what is kept, and back. ``check`` also takes a function that
        names the value at an index.
    in_the_paper
        Whether the paper's results allow for it. If not, a scenario that uses it has a feature
        named after it, for which nothing is proved until it is listed.
    """

    key: str
    kind: Any = float
    default: Callable[[int], object] | None = None
    check: Callable[[Any, Callable[[int], str]], Any] = checked_ticks
    read: Callable[[Any], Any] = to_unit_array
    in_the_paper: bool = False


COLUMNS = {
    "names": Column("name", str | int, default_name, checked_names, tuple, in_the_paper=True),
    "pa": Column("pa", in_the_paper=True),
    "pb": Column("pb", in_the_paper=True),
}


@dataclass(frozen=True, eq=False)
class Jobs:
    """A checked value of every column for every job, by the columns' keywords."""

    columns: Mapping[str, Any]

    @classmethod
    def checked(cls, given: Mapping[str, Any]) -> "Jobs":
        """Check a user's columns. One that is left out, or None, takes its default."""
        count = len(pa := _listed(given["pa"], "pa"))
        columns: dict[str, Any] = {}
        for keyword, column in COLUMNS.items():
            values = pa if keyword == "pa" else given.get(keyword)
            if values is None and column.default:
                values = list(map(column.default, range(count)))
            values = _listed(values, keyword)
            if len(values) != count:
                raise InputError(
                    f"pa has {count} times but {keyword} has {len(values)}. Each job needs both."
                )
            check_job_count(count)
            columns[keyword] = column.check(values, _namer(keyword, columns))
        return cls(columns)

    def read(self, keyword: str) -> Any:
        """A column as users see it. An array is the caller's own copy."""
        return COLUMNS[keyword].read(self.columns[keyword])

    def in_use(self) -> dict[str, Any]:
        """The paper's columns and any other that is not all defaults, as users see them."""
        return {keyword: self.read(keyword) for keyword in COLUMNS if self._uses(keyword)}

    def features(self) -> set[str]:
        """The keywords of the columns in use that the paper's results do not allow for."""
        others = (keyword for keyword, column in COLUMNS.items() if not column.in_the_paper)
        return set(filter(self._uses, others))

    def equals(self, other: "Jobs") -> bool:
        """Whether both list the same jobs in the same order."""
        return all(list(self.columns[name]) == list(other.columns[name]) for name in COLUMNS)

    def _uses(self, keyword: str) -> bool:
        column = COLUMNS[keyword]
        if column.in_the_paper or column.default is None:
            return True
        return any(value != column.default(job) for job, value in enumerate(self.read(keyword)))


def _namer(keyword: str, columns: Mapping[str, Any]) -> Callable[[int], str]:
    return lambda job: f"{keyword} of job '{columns['names'][job]}'"


def _listed(values: Any, label: str) -> Sequence[object]:
    if isinstance(values, np.ndarray) and values.ndim:
        return values  # type: ignore[return-value]
    # Text, sets and mappings can be iterated, but not as one value a job in order.
    if isinstance(values, str | bytes | set | Mapping) or not np.iterable(values):
        raise InputError(f"{label} must be a list with one entry a job: {shorten(repr(values))}.")
    return list(values)
