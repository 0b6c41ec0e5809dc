"""The checks that a user's list of jobs must pass."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from cellsim.messages.errors import InputError, shorten
from cellsim.model.clock import TICKS_PER_UNIT, Floats, Ints
from cellsim.model.limits import MAX_TOTAL_TIME, check_job_count
from cellsim.model.names import checked_names, default_name
from cellsim.model.times import Times, checked_ticks


def checked_jobs(
    pa: Iterable[float], pb: Iterable[float], names: Iterable[str | int] | None
) -> tuple[tuple[str, ...], Ints, Ints]:
    """The names, and the times in ticks."""
    on_a, on_b = _listed(pa, "pa"), _listed(pb, "pb")
    count = len(on_a)
    if len(on_b) != count:
        raise InputError(f"pa has {count} times but pb has {len(on_b)}. Each job needs both.")
    check_job_count(count)
    given = list(map(default_name, range(count))) if names is None else _listed(names, "names")
    if len(given) != count:
        raise InputError(f"there are {count} jobs but {len(given)} names.")
    jobs = checked_names(given)
    return (
        jobs,
        checked_ticks(on_a, lambda job: f"pa of job '{jobs[job]}'"),
        checked_ticks(on_b, lambda job: f"pb of job '{jobs[job]}'"),
    )


def check_total(ticks: Times) -> None:
    """Refuse times that could overflow the clock."""
    work = np.sum(ticks.pa + ticks.pb + ticks.t_rnd, dtype=np.float64) / TICKS_PER_UNIT
    if work > MAX_TOTAL_TIME:
        raise InputError(
            f"the processing and travel times add up to {work:.3g}, above the limit of "
            f"{MAX_TOTAL_TIME:.0e}. Use a larger time unit."
        )


def _listed(values: Iterable[object], label: str) -> Sequence[object] | Floats:
    if isinstance(values, np.ndarray) and values.ndim:
        return values
    # Text, sets and mappings can be iterated, but not as one value a job in order.
    if isinstance(values, str | bytes | set | Mapping) or not np.iterable(values):
        raise InputError(f"{label} must be a list with one entry a job: {shorten(repr(values))}.")
    return list(values)
