"""The key figures of a run. Shares and means are taken from time 0 to the makespan."""

from dataclasses import dataclass

import numpy as np

from cellsim.analysis.timeline import Timeline
from cellsim.model.clock import TICKS_PER_UNIT, Ints, to_units


@dataclass(frozen=True)
class MachineKpis:
    """A machine's shares of the time; busy, blocked, starved and down add up to 1.

    ``idle`` is the last three together, and ``repair`` is the part of ``down`` due to failures.
    """

    busy: float
    idle: float
    blocked: float
    starved: float
    down: float
    repair: float


@dataclass(frozen=True)
class AgvKpis:
    """A vehicle's mean shares: loaded, empty, waiting, blocked and down add up to 1.

    ``busy`` is the first two together, and ``starved`` is the machines' word for waiting. Following
    a slower vehicle counts as blocked.
    """

    busy: float
    loaded: float
    empty: float
    waiting: float
    blocked: float
    starved: float
    down: float
    repair: float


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


def measure(timeline: Timeline) -> Kpis:
    """Compute the key figures."""
    at, timetable = timeline.at, timeline.timetable
    makespan = timetable.makespan_ticks
    span = makespan or 1  # a run that takes no time counts as idle

    def total(start: str, end: str) -> int:
        return _exact_sum(at[end] - at[start])

    def while_up(resource: str, start: str, end: str) -> int:
        spent = 0
        for unit in timeline.units[resource]:
            # The AGV's last returns can outlast the run.
            begins, ends = (np.minimum(at[name][unit.positions], makespan) for name in (start, end))
            spent += _exact_sum(unit.clock.uptime(ends) - unit.clock.uptime(begins))
        return spent

    def level(enter: str, leave: str) -> Level:
        peak = occupancy(at[enter], at[leave], at[enter]).max()
        return Level(int(peak), total(enter, leave) / span)

    loaded, empty = while_up("AGV", "T_a", "out"), while_up("AGV", "U", "back")
    busy = {"Ma": while_up("Ma", "S_a", "F_a"), "AGV": loaded + empty}
    busy["Mb"] = while_up("Mb", "S_b", "F_b")
    held = {"Ma": while_up("Ma", "F_a", "D_a"), "Mb": 0}
    held["AGV"] = while_up("AGV", "out", "U") + while_up("AGV", "back", "R")
    units = {name: len(each) for name, each in timeline.units.items()}
    up = {
        name: sum(int(unit.clock.uptime(span)) for unit in each)
        for name, each in timeline.units.items()
    }

    def shares(name: str) -> MachineKpis:
        whole = units[name] * span
        starved = up[name] - busy[name] - held[name]
        repair = units[name] * int(timeline.planned[name].uptime(span)) - up[name]
        parts = busy[name], whole - busy[name], held[name], starved, whole - up[name], repair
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
            agv.repair,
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
