"""A cell, its jobs, and how to sequence them."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cellsim.messages.errors import InputError, did_you_mean
from cellsim.model.clock import Floats, Ints, to_unit_array, to_units
from cellsim.model.data_frames import data_frame
from cellsim.model.equipment import Downtime, Equipment, Places
from cellsim.model.jobs import check_total, checked_jobs
from cellsim.model.names import (
    check_text,
    indices_of,
    order_from_names,
)
from cellsim.model.randomness import Keys, Randomness
from cellsim.model.times import Times, checked_travel_ticks

if TYPE_CHECKING:
    import pandas as pd

_JOB_KEYS = ("pa", "pb", "names")
_SETTINGS = ("t_ab", "t_ba", "name", "time_unit", "optimizer", "sequence", "files")


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Scenario:
    """A cell and its jobs. It checks its own data and never changes.

    Parameters
    ----------
    pa, pb
        Each job's processing time on Ma and on Mb.
    t_ab, t_ba
        The AGV's loaded trip and its empty return.
    ba, bb
        The places in each buffer; unlimited if left out.
    agv_count, dispatch
        The number of vehicles, and whether one leaves at once (``"eager"``) or only when its job
        has a place at the far end (``"reserved"``).
    ma_downtime, agv_downtime, mb_downtime
        ``[start, end]`` windows in which work pauses.
    ma_variation, agv_variation, mb_variation
        How the times vary, such as ``{"distribution": "lognormal", "cv": 0.2}``.
    ma_failures, agv_failures, mb_failures
        The mean working time between failures and to repair: ``{"mtbf": 200, "mttr": 15}``.
    names
        The jobs' names; J1, J2, ... if left out.
    name, time_unit
        Shown in summaries and charts.
    optimizer, sequence
        How to sequence the jobs when a run does not say: a registered optimizer's name, or a
        fixed order of job names.
    files
        The files that it was read from. Results are never saved over them.
    """

    names: tuple[str, ...]
    name: str
    time_unit: str
    optimizer: str | None
    sequence: tuple[str, ...] | None
    files: tuple[Path, ...]
    ticks: Times
    equipment: Equipment
    randomness: Randomness

    def __init__(
        self,
        pa: Iterable[float],
        pb: Iterable[float],
        *,
        t_ab: float = 0,
        t_ba: float = 0,
        ba: Places = None,
        bb: Places = None,
        agv_count: int = 1,
        dispatch: str = "eager",
        ma_downtime: Downtime = (),
        agv_downtime: Downtime = (),
        mb_downtime: Downtime = (),
        ma_variation: Keys = None,
        agv_variation: Keys = None,
        mb_variation: Keys = None,
        ma_failures: Keys = None,
        agv_failures: Keys = None,
        mb_failures: Keys = None,
        names: Iterable[str | int] | None = None,
        name: str = "",
        time_unit: str = "",
        optimizer: str | None = None,
        sequence: Iterable[str | int] | None = None,
        files: Iterable[Path] = (),
    ) -> None:
        jobs, on_a, on_b = checked_jobs(pa, pb, names)
        self._settle(jobs, on_a, on_b, t_ab, t_ba, name, time_unit, optimizer, sequence, files)
        self._equip(
            Equipment.checked(ba, bb, agv_count, dispatch, ma_downtime, agv_downtime, mb_downtime),
            Randomness.checked(
                ma_variation=ma_variation,
                agv_variation=agv_variation,
                mb_variation=mb_variation,
                ma_failures=ma_failures,
                agv_failures=agv_failures,
                mb_failures=mb_failures,
            ),
        )

    def _equip(self, equipment: Equipment, randomness: Randomness) -> None:
        if randomness:
            randomness.check_fits(self.ticks)
        vars(self).update(equipment=equipment, randomness=randomness)

    def _settle(
        self,
        names: tuple[str, ...],
        pa: Ints,
        pb: Ints,
        t_ab: float,
        t_ba: float,
        name: str,
        time_unit: str,
        optimizer: str | None,
        sequence: Iterable[str | int] | None,
        files: Iterable[Path],
    ) -> None:
        check_text(name, "the scenario's name")
        check_text(time_unit, "time_unit")
        ticks = Times(
            pa, pb, checked_travel_ticks(t_ab, "t_ab"), checked_travel_ticks(t_ba, "t_ba")
        )
        check_total(ticks)
        check_one_way_to_sequence(optimizer, sequence)
        if sequence is not None:
            sequence = tuple(names[job] for job in order_from_names(sequence, names))
        vars(self).update(
            names=names,
            name=name,
            time_unit=time_unit,
            optimizer=optimizer,
            sequence=sequence,
            ticks=ticks,
            files=tuple(Path(file).resolve() for file in files),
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

    @property
    def t_rnd(self) -> float:
        """The AGV's round trip."""
        return to_units(self.ticks.t_rnd)

    @property
    def ba(self) -> int | None:
        """The places in Ba; None if unlimited."""
        return self.equipment.ba

    @property
    def bb(self) -> int | None:
        """The places in Bb; None if unlimited."""
        return self.equipment.bb

    @property
    def agv_count(self) -> int:
        """The number of vehicles."""
        return self.equipment.agv_count

    @property
    def dispatch(self) -> str:
        """Their rule: eager or reserved."""
        return self.equipment.dispatch

    def to_dataframe(self) -> "pd.DataFrame":
        """The columns job, pa and pb. Needs pandas."""
        return data_frame({"job": list(self.names), "pa": self.pa, "pb": self.pb})

    def with_jobs(self, names: Iterable[str | int]) -> "Scenario":
        """A copy with only these jobs, listed in this order."""
        jobs = indices_of(names, self.names, "the list")
        chosen = [self.names[job] for job in jobs]
        return self.replace(
            pa=self.pa[jobs], pb=self.pb[jobs], names=chosen, optimizer=self.optimizer
        )

    def nominal(self) -> "Scenario":
        """A copy without variation and failures."""
        return self.replace(**dict.fromkeys(self.randomness.settings()))

    def replace(self, **changes: Any) -> "Scenario":
        """A copy with some of the constructor's arguments changed: ``replace(t_ab=5)``."""
        settings = {key: getattr(self, key) for key in _SETTINGS}
        equipment, chance = self.equipment.settings(), self.randomness.settings()
        if unknown := changes.keys() - (known := [*settings, *equipment, *chance, *_JOB_KEYS]):
            key = min(unknown)
            raise InputError(f"a scenario has no '{key}'.{did_you_mean(key, known)}")
        equipment = {key: changes.pop(key, value) for key, value in equipment.items()}
        chance = {key: changes.pop(key, value) for key, value in chance.items()}
        if changes.keys() & {"optimizer", "sequence"}:
            settings.update(optimizer=None, sequence=None)
        if changes.keys() & set(_JOB_KEYS):
            jobs = {key: getattr(self, key) for key in _JOB_KEYS}
            return Scenario(**(jobs | settings | equipment | chance | changes))
        # The jobs are checked already, and there may be a million.
        changed = copy(self)
        changed._settle(self.names, self.ticks.pa, self.ticks.pb, **(settings | changes))
        changed._equip(Equipment.checked(**equipment), Randomness.checked(**chance))
        return changed


def check_one_way_to_sequence(optimizer: object, sequence: object) -> None:
    """Refuse an optimizer together with a fixed sequence: one of them would be ignored."""
    if optimizer is not None and sequence is not None:
        raise InputError("both an optimizer and a sequence are given. Keep one of them.")
