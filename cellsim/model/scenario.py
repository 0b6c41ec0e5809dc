"""A cell, its jobs, and how to sequence them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cellsim.model.clock import TICKS_PER_UNIT, Floats, to_unit_array, to_units
from cellsim.model.errors import InputError, shorten
from cellsim.model.limits import MAX_TOTAL_TIME, check_job_count
from cellsim.model.names import check_text, checked_names, default_name, order_from_names
from cellsim.model.times import Times, checked_ticks, checked_travel_ticks


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Scenario:
    """A cell and its jobs. It checks its own data and never changes.

    Parameters
    ----------
    pa, pb
        Each job's processing time on Ma and on Mb.
    t_ab, t_ba
        The AGV's loaded trip and its empty return.
    names
        The jobs' names; J1, J2, ... if left out.
    name, time_unit
        Shown in summaries and charts.
    optimizer, sequence
        How to sequence the jobs when a run does not say: a registered optimizer's name, or a
        fixed order of job names.
    """

    names: tuple[str, ...]
    name: str
    time_unit: str
    optimizer: str | None
    sequence: tuple[str, ...] | None
    ticks: Times

    def __init__(
        self,
        pa: Iterable[float],
        pb: Iterable[float],
        *,
        t_ab: float = 0,
        t_ba: float = 0,
        names: Iterable[str | int] | None = None,
        name: str = "",
        time_unit: str = "",
        optimizer: str | None = None,
        sequence: Iterable[str | int] | None = None,
    ) -> None:
        on_a, on_b = _listed(pa, "pa"), _listed(pb, "pb")
        if len(on_a) != len(on_b):
            raise InputError(f"pa has {len(on_a)} times but pb has {len(on_b)}. Give one a job.")
        check_job_count(len(on_a))
        given = map(default_name, range(len(on_a))) if names is None else _listed(names, "names")
        given = list(given)
        if len(given) != len(on_a):
            raise InputError(f"there are {len(on_a)} jobs but {len(given)} names.")
        jobs = checked_names(given)
        check_text(name, "the scenario's name")
        check_text(time_unit, "time_unit")
        ticks = Times(
            checked_ticks(on_a, lambda job: f"pa of job '{jobs[job]}'"),
            checked_ticks(on_b, lambda job: f"pb of job '{jobs[job]}'"),
            checked_travel_ticks(t_ab, "t_ab"),
            checked_travel_ticks(t_ba, "t_ba"),
        )
        _check_total(ticks)
        fixed = None
        if sequence is not None:
            check_one_way_to_sequence(optimizer, sequence)
            fixed = tuple(jobs[job] for job in order_from_names(sequence, jobs))
        vars(self).update(
            names=jobs,
            name=name,
            time_unit=time_unit,
            optimizer=optimizer,
            sequence=fixed,
            ticks=ticks,
        )

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<Scenario {self.name!r}: {len(self)} jobs, t_ab={self.t_ab}, t_ba={self.t_ba}>"

    @property
    def pa(self) -> Floats:
        """Processing times on Ma, by job."""
        return to_unit_array(self.ticks.pa)

    @property
    def pb(self) -> Floats:
        """Processing times on Mb, by job."""
        return to_unit_array(self.ticks.pb)

    @property
    def t_ab(self) -> float:
        """The AGV's loaded trip from Ba to Bb."""
        return to_units(self.ticks.t_ab)

    @property
    def t_ba(self) -> float:
        """The AGV's empty return."""
        return to_units(self.ticks.t_ba)

    def replace(self, **changes: Any) -> "Scenario":
        """A copy with some of the constructor's arguments changed: ``replace(t_ab=5)``."""
        keys = ["pa", "pb", "t_ab", "t_ba", "names", "name", "time_unit"]
        if not {"optimizer", "sequence"} & changes.keys():
            keys += ["optimizer", "sequence"]
        return Scenario(**({key: getattr(self, key) for key in keys} | changes))


def check_one_way_to_sequence(optimizer: object, sequence: object) -> None:
    """Refuse an optimizer together with a fixed sequence: one of them would be ignored."""
    if optimizer is not None and sequence is not None:
        raise InputError("both an optimizer and a sequence are given. Keep one of them.")


def _listed(values: Iterable[object], label: str) -> Sequence[object] | Floats:
    if isinstance(values, np.ndarray) and values.ndim:
        return values
    # Text, sets and mappings can be iterated, but not as one value a job in order.
    if isinstance(values, str | bytes | set | Mapping) or not np.iterable(values):
        raise InputError(f"{label} must be a list with one entry a job: {shorten(repr(values))}.")
    return list(values)


def _check_total(ticks: Times) -> None:
    work = np.sum(ticks.pa + ticks.pb + ticks.t_rnd, dtype=np.float64) / TICKS_PER_UNIT
    if work > MAX_TOTAL_TIME:
        raise InputError(
            f"the processing and travel times add up to {work:.3g}, above the limit of "
            f"{MAX_TOTAL_TIME:.0e}. Use a larger time unit."
        )
