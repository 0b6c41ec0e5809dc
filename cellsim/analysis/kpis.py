"""The key figures of a run. Shares and means are taken from time 0 to the makespan."""

from collections import Counter
from dataclasses import dataclass, fields

import numpy as np

from cellsim.analysis.timeline import Timeline
from cellsim.model.time.clock import TICKS_PER_UNIT, Ints, to_units
from cellsim.model.time.times import RESOURCES
from cellsim.rules.activities import ACTIVITIES, IN_THE_CELL, LEVELS, Span, time_budget


@dataclass(frozen=True)
class MachineKpis:
    """A machine's shares of the time; busy, setup, blocked, starved and down add up to 1.

    ``idle`` is the last three together, and ``repair`` is the part of ``down`` due to failures.
    """

    busy: float
    idle: float
    blocked: float
    starved: float
    down: float
    repair: float
    setup: float = 0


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
        The time from a part's entry into the cell to its finish on Mb, and the parts in between.
    lead_time
        The time from a job's release to the finish of its last part.
    throughput
        Parts per time unit; None if the run takes no time.
    bottleneck
        Of ``"Ma"``, ``"AGV"`` and ``"Mb"``, the one that is busy or setting up for most of the time
        that it is up; of equals, the first.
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


def measure(timeline: Timeline, lead_times: Ints) -> Kpis:
    """Compute the key figures."""
    parts = len(timeline.timetable)
    makespan = timeline.timetable.makespan_ticks
    ma, agv, mb = (_TimeBudget(timeline, resource) for resource in RESOURCES)
    flow_times = timeline.at[IN_THE_CELL[1]] - timeline.at[IN_THE_CELL[0]]
    return Kpis(
        ma=MachineKpis(**ma.shares(MachineKpis)),
        agv=AgvKpis(**agv.shares(AgvKpis)),
        mb=MachineKpis(**mb.shares(MachineKpis)),
        **{name: _level(timeline, span) for name, span in LEVELS.items()},
        flow_time=_mean_and_longest(flow_times),
        throughput=parts * TICKS_PER_UNIT / makespan if makespan else None,
        bottleneck=max(ma, agv, mb, key=lambda each: each.use).resource,
        lead_time=_mean_and_longest(lead_times),
    )


def _mean_and_longest(ticks: Ints) -> FlowTime:
    return FlowTime(_exact_sum(ticks) / (len(ticks) * TICKS_PER_UNIT), to_units(ticks.max()))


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
        self.use = (self.whole - self.ticks["idle"]) / (up or 1)

    def shares(self, kind: type[MachineKpis | AgvKpis]) -> dict[str, float]:
        """The share of the whole time for each field of a class of key figures."""
        return {each.name: self.ticks[each.name] / self.whole for each in fields(kind)}


def _uptime_in(timeline: Timeline, resource: str, span: Span) -> int:
    makespan = timeline.timetable.makespan_ticks  # the AGV's last returns can outlast the run
    total = 0
    for unit in timeline.units[resource]:
        starts, ends = (np.minimum(timeline.at[name][unit.positions], makespan) for name in span)
        total += _exact_sum(unit.clock.uptime(ends) - unit.clock.uptime(starts))
    return total


def _level(timeline: Timeline, span: Span) -> Level:
    enter, leave = (timeline.at[instant] for instant in span)
    mean = _exact_sum(leave - enter) / (timeline.timetable.makespan_ticks or 1)
    return Level(int(occupancy(enter, leave, enter).max()), mean)


def occupancy(enter: Ints, leave: Ints, moments: Ints) -> Ints:
    """How many parts are inside at each moment. One that enters and leaves at once never is."""
    entered = np.searchsorted(enter, moments, side="right")
    return (entered - np.searchsorted(leave, moments, side="right")).astype(np.int64, copy=False)


def _exact_sum(ticks: Ints) -> int:
    # A million long waits overflow 64 bits, so the two halves are summed apart.
    return (int((ticks >> 32).sum()) << 32) + int((ticks & 0xFFFFFFFF).sum())
