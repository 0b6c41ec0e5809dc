"""What is where at one instant, once everything that happens at that instant has happened."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from cellsim.model.results.activities import (
    BLOCKED,
    EMPTY,
    NOBODY,
    REPAIR,
    SETUP,
    STOPS,
    TRAVEL,
    WORK,
    Activities,
    Lane,
    Track,
)
from cellsim.model.time.clock import Ints

# What a unit is said to be doing. Any other kind of activity is its own word.
STATE_WORDS = {
    WORK: "working",
    TRAVEL: "loaded",
    SETUP: "setting up",
    EMPTY: "returning empty",
    REPAIR: "under repair",
}


class UnitState(NamedTuple):
    """What a machine or a vehicle is doing, in words, and the part that it has, if any.

    ``progress`` is how much of that is done, from 0 to 1. For a vehicle it is where it is.
    """

    progress: float
    state: str
    part: int | None = None


class Snapshot(NamedTuple):
    """The parts in each stage's queue and the state of its units; and the parts that are done."""

    queues: Mapping[str, Ints]
    units: Mapping[str, list[UnitState]]
    done: Ints
    work_in_process: int


def snapshot(activities: Activities, time: float) -> Snapshot:
    """All the stages at one instant."""
    queues = {stage: _parts_in(waits, time) for stage, waits in activities.queues.items()}
    units = {
        stage.name: _states_of(activities.lanes_of(stage.name), time)
        for stage in activities.route.resources
    }
    parts, entries, finishes = activities.in_process
    is_done = finishes <= time
    done = parts[is_done][np.argsort(finishes[is_done], kind="stable")]
    return Snapshot(queues, units, done, int((entries <= time).sum()) - len(done))


def _parts_in(waits: Track, time: float) -> Ints:
    return waits.parts[(waits.start <= time) & (time < waits.end)]


def _states_of(lanes: list[Lane], time: float) -> list[UnitState]:
    states, turns = map(list, zip(*(_state_of(lane, time) for lane in lanes), strict=True))
    if not lanes[0].stage.keeps_order:
        return states
    # In the built-in cell a vehicle gets no further than those ahead of it on the same trip.
    furthest_out, furthest_back = 1.0, 0.0
    for unit in sorted(range(len(lanes)), key=turns.__getitem__):
        state = states[unit]
        if state.part is not None:
            furthest_out = min(furthest_out, state.progress)
            states[unit] = state._replace(progress=furthest_out)
        elif state.progress:
            furthest_back = max(furthest_back, state.progress)
            states[unit] = state._replace(progress=furthest_back)
    return states


def _state_of(lane: Lane, time: float) -> tuple[UnitState, float]:
    """The state, and the unit's turn among those that do the same."""
    rows = {kind: _row_at(track, time) for kind, track in lane.tracks.items()}
    under_way = {kind: row for kind, row in rows.items() if row is not None}
    stop = next((kind for kind in STOPS if kind in under_way), None)
    # One activity may lie within another, as rework does within work.
    kinds = sorted(
        under_way.keys() - STOPS, key=lambda each: lane.tracks[each].start[under_way[each]]
    )
    if not kinds:
        idle = "waiting" if lane.stage.is_vehicle else "idle"
        return UnitState(0, STATE_WORDS.get(stop, stop) if stop else idle), 0
    kind = kinds[-1]
    _, start, end = (column[under_way[kind]] for column in lane.tracks[kind])
    part = int(max(lane.tracks[each].parts[under_way[each]] for each in kinds))
    progress = 1.0 if kind == BLOCKED else _progress(lane, start, end, time)
    if lane.stage.is_vehicle and kind not in (TRAVEL, BLOCKED):
        progress = 1 - progress if kind == EMPTY else 0
    words = STATE_WORDS.get(stop or kind, stop or kind)
    if part == NOBODY:
        return UnitState(progress, words), start
    return UnitState(progress, words, part), part


def _row_at(track: Track, time: float) -> int | None:
    row = int(track.start.searchsorted(time, side="right")) - 1
    return row if row >= 0 and time < track.end[row] else None


def _progress(lane: Lane, start: float, end: float, time: float) -> float:
    """The share of an activity that is done. It stands still while the unit is down."""
    moments = np.array([start, time, end])
    begun, so_far, ended = moments - lane.stops.time_until(moments)
    return float((so_far - begun) / (ended - begun)) if ended > begun else 0
