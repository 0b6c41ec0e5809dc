"""The key figures of a run. Shares and means are taken from time 0 to the makespan."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any

import numpy as np

from cellsim.analysis.timeline import Timeline
from cellsim.model.route import ROUTE, STATION_OF_WORK
from cellsim.model.stage import Span
from cellsim.model.time.clock import TICKS_PER_UNIT, Ints, to_units
from cellsim.rules.activities import ACTIVITIES, IN_THE_CELL, LEVELS, time_budget


@dataclass(frozen=True)
class MachineKpis:
    """A machine's shares of the time; busy, setup, blocked, starved and down add up to 1.

    ``idle`` is the last three together. ``repair`` is the part of ``down`` due to failures, and
    ``off_shift`` the part that lies outside the machine's own shifts.
    """

    busy: float
    idle: float
    blocked: float
    starved: float
    down: float
    repair: float
    setup: float = 0
    off_shift: float = 0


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
    """A number of parts over time."""

    peak: int
    mean: float


@dataclass(frozen=True)
class FlowTime:
    """The mean and the longest of the times that parts or jobs take."""

    mean: float
    max: float


@dataclass(frozen=True)
class Kpis:
    """The key figures of a run.

    Attributes
    ----------
    flow_time, wip
        The time from a piece's entry into the cell to its finish, and the pieces in between.
    ba, bb
        The parts in each buffer. A tray is one part.
    lead_time
        The time from a job's release to the finish of its last part.
    throughput
        Pieces per time unit; None if the run takes no time.
    bottleneck
        Of loading, Ma, AGV, Mb and unloading, the name of the one that is busy or setting up for
        most of the time that it is up; of equals, the first.
    loading, unloading
        The shares of a station, as those of a machine; None if it takes no time.
    own
        The shares of each further stage in a cell of your own, by its name.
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
    lead_time: FlowTime
    loading: MachineKpis | None = None
    unloading: MachineKpis | None = None
    own: Mapping[str, MachineKpis | AgvKpis] = field(default_factory=dict, hash=False)

    def of(self, resource: str) -> MachineKpis | AgvKpis:
        """The shares of one of the scenario's resources."""
        shares: MachineKpis | AgvKpis = self.own.get(resource) or getattr(self, resource.lower())
        return shares

    def as_dict(self) -> dict[str, Any]:
        """The figures by name, without those of a station that takes no time."""
        unused = [name for name in (*STATION_OF_WORK.values(), "own") if not getattr(self, name)]
        return {name: each for name, each in asdict(self).items() if name not in unused}


def measure(timeline: Timeline, lead_times: Ints, pieces: Ints | None = None) -> Kpis:
    """Compute the key figures. With trays, ``pieces`` has those of the part at each position."""
    count = len(timeline.timetable) if pieces is None else int(pieces.sum())
    makespan = timeline.timetable.makespan_ticks
    budgets = [_TimeBudget(timeline, resource) for resource in timeline.units]
    shares: dict[str, Any] = {each.resource.lower(): each.shares() for each in budgets}
    flow_times = timeline.at[IN_THE_CELL[1]] - timeline.at[IN_THE_CELL[0]]
    travelling = timeline.travelling()
    return Kpis(
        **shares,
        ba=_level(timeline, LEVELS["ba"], travelling),
        bb=_level(timeline, LEVELS["bb"], travelling),
        wip=_level(timeline, LEVELS["wip"], slice(None), pieces),
        flow_time=_mean_and_longest(flow_times, pieces),
        throughput=count * TICKS_PER_UNIT / makespan if makespan else None,
        bottleneck=max(budgets, key=lambda each: each.use).resource,
        lead_time=_mean_and_longest(lead_times),
    )


def _mean_and_longest(ticks: Ints, pieces: Ints | None = None) -> FlowTime:
    count = len(ticks) if pieces is None else int(pieces.sum())
    return FlowTime(_exact_sum(ticks, pieces) / (count * TICKS_PER_UNIT), to_units(ticks.max()))


class _TimeBudget:
    """Where the time of one resource went, in ticks, summed over its machine or its vehicles."""

    def __init__(self, timeline: Timeline, resource: str) -> None:
        units = timeline.units[resource]
        length = timeline.timetable.makespan_ticks or 1  # a run that takes no time counts as idle
        self.resource = resource
        self.whole = len(units) * length
        up = sum(int(unit.clock.uptime(length)) for unit in units)
        spent: Counter[str] = Counter()
        for state, span, _ in ACTIVITIES[resource]:
            if state != "setup" or timeline.has_setups:
                spent[state] += _uptime_in(timeline, resource, span)
        self.ticks = time_budget(spent, self.whole, down=self.whole - up)
        self.ticks["waiting"] = self.ticks["starved"]
        self.ticks["repair"] = len(units) * int(timeline.planned[resource].uptime(length)) - up
        self.ticks["off_shift"] = timeline.off_shift_between(resource, 0, length)
        self.use = (self.whole - self.ticks["idle"]) / (up or 1)

    def shares(self) -> MachineKpis | AgvKpis:
        """Each state's share of the whole time."""
        kind = AgvKpis if ROUTE[self.resource].is_vehicle else MachineKpis
        return kind(**{each.name: self.ticks[each.name] / self.whole for each in fields(kind)})


def _uptime_in(timeline: Timeline, resource: str, span: Span) -> int:
    makespan = timeline.timetable.makespan_ticks  # the AGV's last returns can outlast the run
    total = 0
    for unit in timeline.units[resource]:
        starts, ends = (np.minimum(timeline.at[name][unit.positions], makespan) for name in span)
        total += _exact_sum(unit.clock.uptime(ends) - unit.clock.uptime(starts))
    return total


def _level(
    timeline: Timeline, span: Span, positions: Ints | slice, pieces: Ints | None = None
) -> Level:
    enter, leave = (timeline.at[instant][positions] for instant in span)
    mean = _exact_sum(leave - enter, pieces) / (timeline.timetable.makespan_ticks or 1)
    inside = _count_by(enter, enter, pieces) - _count_by(leave, enter, pieces)
    return Level(int(inside.max(initial=0)), mean)


def _count_by(instants: Ints, moments: Ints, pieces: Ints | None) -> Ints:
    """How many parts, or how many of their pieces, have had an instant by each moment."""
    if pieces is None:
        return np.sort(instants, kind="stable").searchsorted(moments, side="right")
    order = np.argsort(instants, kind="stable")
    so_far = np.append(0, np.cumsum(pieces[order]))
    return so_far[instants[order].searchsorted(moments, side="right")]


def _exact_sum(ticks: Ints, pieces: Ints | None = None) -> int:
    # A million long waits overflow 64 bits, so the two halves are summed apart.
    high, low = ticks >> 32, ticks & 0xFFFFFFFF
    if pieces is not None:
        high, low = high * pieces, low * pieces
    return (int(high.sum()) << 32) + int(low.sum())
