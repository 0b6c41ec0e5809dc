"""The key figures of a run. Shares and means are taken from time 0 to the makespan."""

from dataclasses import dataclass

import numpy as np

from cellsim.model.clock import TICKS_PER_UNIT, Ints, to_units
from cellsim.model.timetable import Timetable


@dataclass(frozen=True)
class MachineKpis:
    """A machine's shares of the time; they add up to 1."""

    busy: float
    idle: float


@dataclass(frozen=True)
class AgvKpis:
    """The AGV's shares: loaded, empty and waiting add up to 1, and busy is the first two."""

    busy: float
    loaded: float
    empty: float
    waiting: float


@dataclass(frozen=True)
class Level:
    """A number of jobs over time."""

    peak: int
    mean: float


@dataclass(frozen=True)
class FlowTime:
    """The time from a job's start on Ma to its finish on Mb."""

    mean: float
    max: float


@dataclass(frozen=True)
class Kpis:
    """The key figures of a run.

    Attributes
    ----------
    wip
        Work in process: the jobs between their start on Ma and their finish on Mb.
    throughput
        Jobs per time unit; None if the run takes no time.
    bottleneck
        The busiest of ``"Ma"``, ``"AGV"`` and ``"Mb"``; of equals, the first.
    """

    ma: MachineKpis
    agv: AgvKpis
    mb: MachineKpis
    ba: Level
    bb: Level
    flow_time: FlowTime
    wip: Level
    throughput: float | None
    bottleneck: str


def measure(timetable: Timetable) -> Kpis:
    """Compute the key figures."""
    at, makespan = timetable.ticks, timetable.makespan_ticks
    span = makespan or 1  # a run that takes no time counts as idle

    def total(start: str, end: str) -> int:
        # The AGV's last return can outlast the run.
        return _exact_sum(np.minimum(at[end], makespan) - at[start])

    def level(enter: str, leave: str) -> Level:
        peak = occupancy(at[enter], at[leave], at[enter]).max()
        return Level(int(peak), total(enter, leave) / span)

    loaded, empty = total("T_a", "T_b"), total("U", "R")
    busy = {"Ma": total("S_a", "F_a"), "AGV": loaded + empty, "Mb": total("S_b", "F_b")}
    shares = {name: (ticks / span, (span - ticks) / span) for name, ticks in busy.items()}
    return Kpis(
        ma=MachineKpis(*shares["Ma"]),
        agv=AgvKpis(shares["AGV"][0], loaded / span, empty / span, shares["AGV"][1]),
        mb=MachineKpis(*shares["Mb"]),
        ba=level("D_a", "T_a"),
        bb=level("U", "S_b"),
        flow_time=FlowTime(
            total("S_a", "F_b") / (len(timetable) * TICKS_PER_UNIT),
            to_units((at["F_b"] - at["S_a"]).max()),
        ),
        wip=level("S_a", "F_b"),
        throughput=len(timetable) * TICKS_PER_UNIT / makespan if makespan else None,
        bottleneck=max(busy, key=busy.__getitem__),
    )


def occupancy(enter: Ints, leave: Ints, moments: Ints) -> Ints:
    """How many jobs are inside at each moment. One that enters and leaves at once never is."""
    entered = np.searchsorted(enter, moments, side="right")
    return (entered - np.searchsorted(leave, moments, side="right")).astype(np.int64, copy=False)


def _exact_sum(ticks: Ints) -> int:
    # A million long waits overflow 64 bits, so the two halves are summed apart.
    return (int((ticks >> 32).sum()) << 32) + int((ticks & 0xFFFFFFFF).sum())
