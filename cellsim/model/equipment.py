"""What takes a cell beyond the paper: finite buffers, a fleet, dispatch and downtime."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from numbers import Integral
from typing import Any

import numpy as np

from cellsim.messages.errors import InputError, shorten
from cellsim.model.clock import to_units
from cellsim.model.limits import MAX_DOWNTIME_WINDOWS, MAX_VEHICLES, check_count
from cellsim.model.times import checked_ticks

Windows = tuple[tuple[int, int], ...]  # in ticks, sorted, and apart from each other
Places = int | float | str | None
Downtime = Iterable[Iterable[float]]

DISPATCH_RULES = ("eager", "reserved")


@dataclass(frozen=True)
class Equipment:
    """The defaults are the paper's cell. A buffer of None is unlimited."""

    ba: int | None = None
    bb: int | None = None
    agv_count: int = 1
    dispatch: str = "eager"
    ma_downtime: Windows = ()
    agv_downtime: Windows = ()
    mb_downtime: Windows = ()

    @classmethod
    def checked(
        cls,
        ba: Places = None,
        bb: Places = None,
        agv_count: int = 1,
        dispatch: str = "eager",
        ma_downtime: Downtime = (),
        agv_downtime: Downtime = (),
        mb_downtime: Downtime = (),
    ) -> "Equipment":
        """From a user's values."""
        check_count(agv_count, "agv.count", MAX_VEHICLES)
        if dispatch not in DISPATCH_RULES:
            raise InputError(
                f"agv.dispatch must be eager or reserved, not {shorten(repr(dispatch))}."
            )
        downtime = {"ma": ma_downtime, "agv": agv_downtime, "mb": mb_downtime}
        windows = (_windows(given, f"{name}.downtime") for name, given in downtime.items())
        return cls(_places(ba, "ba"), _places(bb, "bb"), int(agv_count), dispatch, *windows)

    def settings(self) -> dict[str, Any]:
        """The arguments of ``checked`` that give this equipment."""
        downtime = {
            f"{name.lower()}_downtime": [[to_units(start), to_units(end)] for start, end in windows]
            for name, windows in self.downtime.items()
        }
        fleet = {"agv_count": self.agv_count, "dispatch": self.dispatch}
        return {"ba": self.ba, "bb": self.bb, **fleet, **downtime}

    @property
    def downtime(self) -> dict[str, Windows]:
        """Each resource's windows."""
        return {"Ma": self.ma_downtime, "AGV": self.agv_downtime, "Mb": self.mb_downtime}

    @property
    def has_downtime(self) -> bool:
        """Whether anything is ever down."""
        return any(self.downtime.values())

    @property
    def reserves(self) -> bool:
        """Whether a vehicle may have to wait at Ba for a place in Bb."""
        return self.dispatch == "reserved" and self.bb is not None

    @property
    def is_papers(self) -> bool:
        """Whether Lemma 1 and Corollary 3 apply."""
        return (self.ba, self.bb, self.agv_count, self.has_downtime) == (None, None, 1, False)


def _places(value: Any, name: str) -> int | None:
    if value is None or value in ("inf", inf):
        return None
    if isinstance(value, bool) or not isinstance(value, Integral) or not 0 <= int(value) <= 10**9:
        raise InputError(
            f'buffers.{name} must be a whole number of 0 or more, or "inf", '
            f"not {shorten(repr(value))}."
        )
    return int(value)


def _windows(given: Downtime, label: str) -> Windows:
    pairs = (
        [list(pair) if np.iterable(pair) else [] for pair in given] if np.iterable(given) else [[]]
    )
    if any(len(pair) != 2 for pair in pairs):
        raise InputError(f"{label} must be a list of [start, end] pairs, such as [[120, 150]].")
    if len(pairs) > MAX_DOWNTIME_WINDOWS:
        raise InputError(f"{label} has more than {MAX_DOWNTIME_WINDOWS:,} windows, the limit.")
    try:
        ends = [time for pair in pairs for time in pair]
        ticks = checked_ticks(ends, lambda at: f"a time in window {at // 2 + 1} of {label}")
    except InputError as error:
        raise InputError(str(error)) from None
    merged: list[tuple[int, int]] = []
    for start, end in sorted(ticks.reshape(-1, 2).tolist()):
        if end < start:
            raise InputError(
                f"{label} has the window [{to_units(start)}, {to_units(end)}], which ends before "
                "it starts. Write [start, end], not [start, length]."
            )
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        elif start < end:
            merged.append((start, end))
    return tuple(merged)
