"""The key figures of a run. Shares and means are taken from time 0 to the makespan."""

from dataclasses import dataclass

import numpy as np

from cellsim.model.clock import TICKS_PER_UNIT, Ints, to_units
from cellsim.model.equipment import Equipment
from cellsim.model.timetable import Timetable
from cellsim.theory.calendar import calendars


@dataclass(frozen=True)
class MachineKpis:
    """A machine's shares of the time; busy, blocked, starved and down add up to 1.

    ``idle`` is the last three together.
    """

    busy: float
    idle: float
    blocked: float
    starved: float
    down: float


@dataclass(frozen=True)
class AgvKpis:
    """A vehicle's mean shares: loaded, empty, waiting, blocked and down add up to 1.

    ``busy`` is the first two together, and ``starved`` is the machines' word for waiting.
    """

    busy: float
    loaded: float
    empty: float
    waiting: float
    blocked: float
    starved: float
    down: float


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
        Of ``"Ma"``, ``"AGV"`` and ``"Mb"``, the one busy for most of the time that it is up; of
        equals, the first.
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


def measure(timetable: Timetable, equipment: Equipment) -> Kpis:
    """Compute the key figures."""
    at, makespan = timetable.ticks, timetable.makespan_ticks
    span = makespan or 1  # a run that takes no time counts as idle

    clocks, units = calendars(equipment), {"Ma": 1, "AGV": equipment.vehicles, "Mb": 1}

    def total(start: str, end: str, resource: str | None = None) -> int:
        # The AGV's last return can outlast the run.
        begins, ends = at[start], np.minimum(at[end], makespan)
        if resource:
            begins, ends = map(clocks[resource].uptime, (begins, ends))
        return _exact_sum(ends - begins)

    def level(enter: str, leave: str) -> Level:
        peak = occupancy(at[enter], at[leave], at[enter]).max()
        return Level(int(peak), total(enter, leave) / span)

    loaded, empty = total("T_a", "T_b", "AGV"), total("U", "R", "AGV")
    busy = {"Ma": total("S_a", "F_a", "Ma"), "AGV": loaded + empty, "Mb": total("S_b", "F_b", "Mb")}
    held = {"Ma": total("F_a", "D_a", "Ma"), "AGV": total("T_b", "U", "AGV"), "Mb": 0}
    up = {name: units[name] * int(clock.uptime(span)) for name, clock in clocks.items()}

    def shares(name: str) -> MachineKpis:
        whole = units[name] * span
        starved = up[name] - busy[name] - held[name]
        parts = busy[name], whole - busy[name], held[name], starved, whole - up[name]
        return MachineKpis(*(part / whole for part in parts))

    agv, fleet_time = shares("AGV"), units["AGV"] * span
    return Kpis(
        ma=shares("Ma"),
        agv=AgvKpis(
            agv.busy,
            loaded / fleet_time,
            empty / fleet_time,
            agv.starved,
            agv.blocked,
            agv.starved,
            agv.down,
        ),
        mb=shares("Mb"),
        ba=level("D_a", "T_a"),
        bb=level("U", "S_b"),
        flow_time=FlowTime(
            total("S_a", "F_b") / (len(timetable) * TICKS_PER_UNIT),
            to_units((at["F_b"] - at["S_a"]).max()),
        ),
        wip=level("S_a", "F_b"),
        throughput=len(timetable) * TICKS_PER_UNIT / makespan if makespan else None,
        bottleneck=max(busy, key=lambda name: busy[name] / (up[name] or 1)),
    )


def occupancy(enter: Ints, leave: Ints, moments: Ints) -> Ints:
    """How many jobs are inside at each moment. One that enters and leaves at once never is."""
    entered = np.searchsorted(enter, moments, side="right")
    return (entered - np.searchsorted(leave, moments, side="right")).astype(np.int64, copy=False)


def _exact_sum(ticks: Ints) -> int:
    # A million long waits overflow 64 bits, so the two halves are summed apart.
    return (int((ticks >> 32).sum()) << 32) + int((ticks & 0xFFFFFFFF).sum())
