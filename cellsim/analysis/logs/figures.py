"""The key figures of any activities. Shares and means are from their begin to their end."""

from math import nan
from typing import NamedTuple

import numpy as np

from cellsim.analysis.kpis import FlowTime, Level
from cellsim.model.results.activities import BLOCKED, NOBODY, STOPS, Activities, Lane, Track, joined
from cellsim.model.time.clock import Floats

IDLE = "idle"


class Waiting(NamedTuple):
    """The queue of one resource.

    ``mean`` and ``longest`` are of the wait at one visit; a visit without a wait counts too.
    ``peak`` and ``mean_length`` count the jobs in the queue.
    """

    mean: float
    longest: float
    peak: int
    mean_length: float


def shares_of(activities: Activities, stage: str) -> dict[str, float]:
    """The share of a resource's time for each kind of activity that it has, and for being idle."""
    lanes = activities.lanes_of(stage)
    whole = len(lanes) * (activities.end - activities.begin or 1)
    shares: dict[str, float] = {}
    for lane in lanes:
        for kind, time in _time_by_kind(lane, activities.begin, activities.end).items():
            shares[kind] = shares.get(kind, 0) + time / whole
    # The rounding keeps the noise of floats from showing as a sliver of idle time.
    return {kind: share for kind, share in shares.items() if share} | {
        IDLE: max(0, round(1 - sum(shares.values()), 12))
    }


def _time_by_kind(lane: Lane, begin: float, end: float) -> dict[str, float]:
    """Time in which the unit is stopped counts as that, and as nothing else."""
    times = {}
    for kind, track in lane.tracks.items():
        earlier_stops = STOPS[: STOPS.index(kind)] if kind in STOPS else STOPS
        stopped = joined(*map(lane.track, earlier_stops)).merged()
        start, finish = np.clip(track.start, begin, end), np.clip(track.end, begin, end)
        lost = stopped.time_until(finish) - stopped.time_until(start)
        times[kind] = float((finish - start - lost).sum())
    return times


def busiest(activities: Activities) -> tuple[str, float]:
    """The resource that is in use for most of the time that it is up, and that share."""

    def use(shares: dict[str, float]) -> float:
        up = 1 - sum(shares.get(kind, 0) for kind in STOPS)
        return (up - shares[IDLE] - shares.get(BLOCKED, 0)) / (up or 1)

    uses = {
        stage.name: round(use(shares_of(activities, stage.name)), 12)
        for stage in activities.route.resources
    }
    return max(uses.items(), key=lambda pair: pair[1])


def waiting_at(activities: Activities, stage: str) -> Waiting:
    """The figures of a stage's queue."""
    waits = activities.queues[stage]
    served = [track for lane in activities.lanes_of(stage) for track in lane.tracks.values()]
    count = _visits_in(joined(*served)) if served else len(activities.job_of_part)
    count = max(count, len(waits.start))  # some may still be waiting when the model is stopped
    lengths = waits.end - waits.start
    level = level_of(activities, waits)
    return Waiting(
        float(lengths.sum()) / max(1, count), float(lengths.max(initial=0)), level.peak, level.mean
    )


def _visits_in(track: Track) -> int:
    """Activities of one part that follow each other without a pause are one visit."""
    held = track.rows(track.parts != NOBODY)
    parts, starts, ends = held.rows(np.lexsort([held.start, held.parts]))
    goes_on = (parts[1:] == parts[:-1]) & (starts[1:] <= ends[:-1])
    return len(parts) - int(goes_on.sum())


def level_of(activities: Activities, track: Track, weights: np.ndarray | None = None) -> Level:
    """How many of a track's activities are under way: at most, and on average."""
    if weights is None:
        weights = np.ones(len(track.start))
    moments, steps = np.concatenate([track.start, track.end]), np.concatenate([weights, -weights])
    so_far = np.cumsum(steps[np.lexsort([steps, moments])])
    time = float(((track.end - track.start) * weights).sum())
    return Level(round(so_far.max(initial=0)), time / (activities.end - activities.begin or 1))


def work_in_process(activities: Activities) -> Level:
    """The jobs between their entry and their finish. On trays, each piece counts."""
    return level_of(activities, activities.in_process, activities.pieces)


def pieces_finished(activities: Activities) -> Floats:
    """For each part, its pieces; 0 if it is unfinished."""
    count = len(activities.job_of_part)
    pieces = np.ones(count) if activities.pieces is None else activities.pieces.copy()
    pieces[list(activities.unfinished)] = 0
    return pieces


def flow_time_of(activities: Activities) -> FlowTime:
    """The time from a job's entry to its finish. It is not a number if none has finished."""
    pieces = pieces_finished(activities)
    if not pieces.any():
        return FlowTime(nan, nan)
    times = activities.in_process.end - activities.in_process.start
    return FlowTime(float(np.average(times, weights=pieces)), float(times[pieces > 0].max()))
