"""The one declaration of a job's columns.

The constructor's keywords, the jobs in a scenario file, a plug-in's ``Problem``, equality and
``scenario.features`` all follow from ``COLUMNS``.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from cellsim.messages.errors import InputError, shorten
from cellsim.model.features import LOTS, ONE_MACHINE_JOBS, RELEASES, SETUPS, TRAYS, WAITING
from cellsim.model.jobs.column_checks import (
    Moments,
    check_progress,
    check_skipped_machines,
    checked_due_dates,
    checked_families,
    checked_only,
    checked_pieces_done,
    checked_quantities,
    checked_releases,
    checked_trays,
    is_blank,
)
from cellsim.model.jobs.names import checked_names, default_name
from cellsim.model.limits import check_job_count
from cellsim.model.time.clock import to_unit_array
from cellsim.model.time.times import checked_ticks


class JobColumn(NamedTuple):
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
    feature
        What a value other than the default brings into the scenario. If none is named, the column
        is a feature of its own, for which nothing is proved. None if no proof depends on it.
    is_always_there
        Whether it is kept and saved even if every job has the default.
    sets_instants
        Whether two jobs that differ only here can take different times. A family counts through
        its set-ups, and a due date and a weight through the objective.
    """

    key: str
    kind: Any = float
    default: Callable[[int], object] | None = None
    check: Callable[[Any, Callable[[int], str]], Any] = checked_ticks
    read: Callable[[Any], Any] = to_unit_array
    feature: str | None = ""
    is_always_there: bool = False
    sets_instants: bool = True


def _always(value: object) -> Callable[[int], object]:
    return lambda _: value


_no_time = partial(JobColumn, feature=None, sets_instants=False)

COLUMNS = {
    "names": _no_time("name", str | int, default_name, checked_names, tuple, is_always_there=True),
    "pa": JobColumn("pa", feature=None, is_always_there=True),
    "pb": JobColumn("pb", feature=None, is_always_there=True),
    "only": JobColumn("only", Any, _always(None), checked_only, tuple, ONE_MACHINE_JOBS),
    "quantity": JobColumn("quantity", Any, _always(1), checked_quantities, np.copy, LOTS),
    "tray": JobColumn("tray", Any, _always(None), checked_trays, tuple, TRAYS),
    "done": JobColumn("done", Any, _always(0), checked_pieces_done, tuple, LOTS),
    "done_a": JobColumn("done_a", Any, _always(None), checked_pieces_done, tuple, WAITING),
    "family": _no_time("family", str | int, _always(None), checked_families, tuple),
    "setup_a": JobColumn("setup_a", default=_always(0), feature=SETUPS),
    "setup_b": JobColumn("setup_b", default=_always(0), feature=SETUPS),
    "release": JobColumn("release", Any, _always(0), checked_releases, Moments.as_given, RELEASES),
    "due": _no_time("due", Any, _always(None), checked_due_dates, Moments.as_given),
    "weight": _no_time("weight", default=_always(1)),
    "share": _no_time("share", default=_always(1)),
}

# The value of ``only`` under which a job needs no such time.
SKIPPED_UNDER = {"pa": "mb", "pb": "ma"}


@dataclass(frozen=True, eq=False)
class Jobs:
    """The checked columns, by keyword. One in which every job has the default is left out."""

    columns: Mapping[str, Any]

    @classmethod
    def checked(cls, given: Mapping[str, Any]) -> "Jobs":
        """Check a user's columns. A column or a value that is None takes its default."""
        count = len(pa := _listed(given["pa"], "pa"))
        if given.get("only") is not None:
            given = {**given, "only": _listed(given["only"], "only")}
        columns: dict[str, Any] = {}
        for keyword, column in COLUMNS.items():
            values = pa if keyword == "pa" else given.get(keyword)
            if values is None and not column.is_always_there:
                continue
            if values is None and column.default:
                values = list(map(column.default, range(count)))
            values = _listed(values, keyword)
            if len(values) != count:
                raise InputError(
                    f"pa has {count} times but {keyword} has {len(values)}. Each job needs both."
                )
            check_job_count(count)
            if keyword in SKIPPED_UNDER and given.get("only") is not None:
                values = _with_no_time_where_skipped(values, keyword, given["only"])
            if column.is_always_there or column.default is None:
                columns[keyword] = column.check(values, namer(keyword, columns))
                continue
            defaults = list(map(column.default, range(count)))
            filled = [b if is_blank(a) else a for a, b in zip(values, defaults, strict=True)]
            kept = column.check(filled, namer(keyword, columns))
            if list(column.read(kept)) != defaults:
                columns[keyword] = kept
        check_progress(columns)
        check_skipped_machines(columns)
        return cls(columns)

    def read(self, keyword: str) -> Any:
        """A column as the user gave it. An array is the caller's own copy."""
        column = COLUMNS[keyword]
        if keyword in self.columns or column.default is None:
            return column.read(self.columns[keyword])
        defaults = list(map(column.default, range(len(self.columns["pa"]))))
        return column.read(column.check(defaults, str))

    def in_use(self) -> dict[str, Any]:
        """The paper's columns and any other that is not all defaults, as the user gave them."""
        return {keyword: self.read(keyword) for keyword in self.columns}

    def features(self) -> set[str]:
        """What the columns in use bring into the scenario."""
        named = {keyword: COLUMNS[keyword].feature for keyword in self.columns}
        return {feature or keyword for keyword, feature in named.items() if feature is not None}

    def equals(self, other: "Jobs") -> bool:
        """Whether both list the same jobs in the same order."""
        return self.columns.keys() == other.columns.keys() and all(
            list(self.read(keyword)) == list(other.read(keyword)) for keyword in self.columns
        )


def namer(keyword: str, columns: Mapping[str, Any]) -> Callable[[int], str]:
    """A function that names one job's value in a message."""
    return lambda job: f"{keyword} of job '{columns['names'][job]}'"


def _with_no_time_where_skipped(
    times: Sequence[object], keyword: str, only: Sequence[object]
) -> Sequence[object]:
    """A job may leave out its time on the machine that it skips."""
    filled = list(times)
    for job, (time, machine) in enumerate(zip(times, only, strict=False)):
        if is_blank(time) and str(machine).strip().lower() == SKIPPED_UNDER[keyword]:
            filled[job] = 0
    return filled


def _listed(values: Any, label: str) -> Sequence[object]:
    if isinstance(values, np.ndarray) and values.ndim:
        return values  # type: ignore[return-value]
    # Text, sets and mappings can be iterated, but not as one value a job in order.
    if isinstance(values, str | bytes | set | Mapping) or not np.iterable(values):
        raise InputError(f"{label} must be a list with one entry a job: {shorten(repr(values))}.")
    return list(values)
