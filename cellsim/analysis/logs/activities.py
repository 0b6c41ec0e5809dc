"""The activities of a log: its rows by lane, the waits between them, and the route they show."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from cellsim.analysis.logs.interrupts import with_jobs_kept_during_stops
from cellsim.analysis.logs.order import is_one_way, usual_order
from cellsim.analysis.logs.units import by_unit
from cellsim.messages.errors import InputError
from cellsim.model.limits import MAX_LANES, MAX_RESOURCES
from cellsim.model.results.activities import (
    EMPTY,
    NOBODY,
    STOPS,
    TRAVEL,
    WAIT,
    WORK,
    Activities,
    Lane,
    Track,
)
from cellsim.model.results.log_rows import ARRIVAL, DEPARTURE, LogRow, PartKey
from cellsim.model.stage import Kind, Route, Stage

# In these, a job only says which unit is meant. It is somewhere else meanwhile, or so may be.
_WITHOUT_THE_JOB = (EMPTY, *STOPS)
_NOT_ON_A_UNIT = (WAIT, ARRIVAL, DEPARTURE)


def activities_of_a_log(
    rows: Sequence[LogRow],
    begin: float,
    stages: Mapping[str, Stage] = {},
    order: Sequence[str] = (),
    parts: Sequence[PartKey] = (),
    unfinished: Collection[PartKey] = (),
) -> Activities:
    """What is known already is given: some ``stages``, their ``order``, and how to number parts."""
    rows = with_jobs_kept_during_stops(rows)
    histories: dict[PartKey, list[LogRow]] = {part: [] for part in parts}
    for row in sorted(rows, key=lambda row: (row.start, row.finish)):
        if row.part and row.kind not in _WITHOUT_THE_JOB:
            histories.setdefault(row.part, []).append(row)
    if not any(histories.values()):
        raise InputError("the log has no activity of any job.")
    number_of = {part: number for number, part in enumerate(histories)}
    names, one_way = _resources_in_order(rows, histories, order)
    on_units: dict[str, list[LogRow]] = {name: [] for name in names}
    for row in rows:
        if row.kind not in _NOT_ON_A_UNIT:
            on_units[row.resource].append(row)
    waits = defaultdict(list)
    for wait in (wait for history in histories.values() for wait in _waits_in(history)):
        waits[wait.resource or names[0]].append(wait)
    route, lanes = _route_and_lanes(on_units, stages, number_of)
    in_process = _in_process(list(histories.values()), route)
    queued = [stage.name for stage in route if stage.name in waits or _has_a_queue(stage, stages)]
    jobs = {job: index for index, job in enumerate(dict.fromkeys(job for job, _ in histories))}
    return Activities(
        route,
        lanes,
        {name: _track(waits[name], number_of) for name in queued},
        tuple(jobs),
        np.array([jobs[job] for job, _ in histories], dtype=np.int64),
        in_process,
        begin,
        end=float(in_process.end.max()),
        is_one_way=one_way,
        unfinished=[number for part, number in number_of.items() if part in unfinished],
    )


def _resources_in_order(
    rows: Sequence[LogRow], histories: Mapping[PartKey, list[LogRow]], order: Sequence[str]
) -> tuple[list[str], bool]:
    used = list(dict.fromkeys(row.resource for row in rows if row.resource))
    if not used:
        raise InputError("the log has arrivals, but no activity of any job.")
    if len(used) > MAX_RESOURCES:
        raise InputError(f"a log can have {MAX_RESOURCES} resources, and this has {len(used):,}.")
    paths = [[row.resource for row in history if row.resource] for history in histories.values()]
    names = list(order) if set(used) <= set(order) else usual_order(used, paths)
    return names, is_one_way(names, paths)


def _waits_in(history: list[LogRow]) -> Iterator[LogRow]:
    """A part that is nowhere between two activities is waiting for the second."""
    busy_until = history[0].start if history else 0
    for row in history:
        if row.start > busy_until and row.kind != DEPARTURE:
            yield LogRow(row.resource, row.part, WAIT, busy_until, row.start)
        if row.kind == WAIT and row.finish > row.start:
            yield row
        busy_until = max(busy_until, row.finish)


def _route_and_lanes(
    on_units: Mapping[str, list[LogRow]],
    known: Mapping[str, Stage],
    number_of: Mapping[PartKey, int],
) -> tuple[Route, tuple[Lane, ...]]:
    stages = []
    lanes: list[Lane] = []
    for name, rows in on_units.items():
        units = by_unit(rows) if rows else []
        stage = known.get(name) or Stage(name, _kind_of(rows), name, units=0)
        units += [[] for _ in range(len(units), stage.units)]
        stage = replace(stage, units=len(units))
        stages.append(stage)
        if len(lanes) + len(units) > MAX_LANES:
            raise InputError(
                f"a log can have {MAX_LANES:,} units in all, but {name} alone has up to "
                f"{len(units):,} activities at once. If jobs only wait there, give those the "
                "kind wait."
            )
        lanes += [Lane(stage, unit, _tracks(own, number_of)) for unit, own in enumerate(units)]
    if not lanes:
        raise InputError("the log has only waits, and no work on any job.")
    return Route(tuple(stages)), tuple(lanes)


def _kind_of(rows: list[LogRow]) -> Kind:
    kinds = {row.kind for row in rows}
    if not kinds:
        return Kind.BUFFER
    return Kind.VEHICLE if TRAVEL in kinds and WORK not in kinds else Kind.MACHINE


def _has_a_queue(stage: Stage, known: Mapping[str, Stage]) -> bool:
    return stage.name not in known or stage.kind is Kind.BUFFER or stage.queue is not None


def _tracks(rows: list[LogRow], number_of: Mapping[PartKey, int]) -> dict[str, Track]:
    of_kind = defaultdict(list)
    for row in rows:
        of_kind[row.kind].append(row)
    tracks = {
        kind: _track(own, {} if kind in _WITHOUT_THE_JOB else number_of)
        for kind, own in of_kind.items()
    }
    return {kind: track.merged() if kind in STOPS else track for kind, track in tracks.items()}


def _track(rows: list[LogRow], number_of: Mapping[PartKey, int]) -> Track:
    rows.sort(key=lambda row: (row.start, row.finish))
    return Track(
        np.array(
            [number_of.get(row.part, NOBODY) if row.part else NOBODY for row in rows],
            dtype=np.int64,
        ),
        np.array([row.start for row in rows], dtype=float),
        np.array([row.finish for row in rows], dtype=float),
    )


def _in_process(histories: list[list[LogRow]], route: Route) -> Track:
    """A part that waits at the loading station is not yet in the cell."""
    first = route.stages[0]
    outside = first.name if first.kind is Kind.STATION else None

    def entry(history: list[LogRow]) -> float:
        inside = (
            row for row in history if row.resource != outside or row.kind not in _NOT_ON_A_UNIT
        )
        return next(inside, history[-1]).start

    starts = [entry(history) for history in histories]
    ends = [max(row.finish for row in history) for history in histories]
    return Track(
        np.arange(len(histories)), np.array(starts, dtype=float), np.array(ends, dtype=float)
    )
