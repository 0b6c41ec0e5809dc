"""The activities of a run of the built-in cell, read off its timetable by the route's spans."""

import numpy as np

from cellsim.analysis.timeline import Server, Timeline
from cellsim.model.results.activities import (
    BLOCKED,
    DOWN,
    EMPTY,
    OFF_SHIFT,
    REPAIR,
    SETUP,
    TRAVEL,
    WORK,
    Activities,
    Lane,
    Track,
)
from cellsim.model.scenario import Scenario
from cellsim.model.stage import Span, Stage
from cellsim.model.time.clock import Ints, to_unit_array, to_units
from cellsim.rules.table import RELEASE

_KIND_OF_STATE = {"busy": WORK, "loaded": TRAVEL, "setup": SETUP, "blocked": BLOCKED}


def spans_drawn(stage: Stage) -> list[tuple[str, Span, bool]]:
    """Each kind of activity of a stage, its span, and whether the part is on the stage meanwhile.

    A vehicle's return is one activity, even if it has to follow a slower vehicle.
    """
    assert stage.stay is not None
    spans: list[tuple[str, Span, bool]] = []
    has_the_part = False
    for state, span, _ in stage.activities:
        if state == "empty":
            return [*spans, (EMPTY, (span[0], stage.activities[-1].span[1]), False)]
        has_the_part |= span[0] == stage.stay[0]
        spans.append((_KIND_OF_STATE[state], span, has_the_part))
    return spans


def activities_of_a_run(scenario: Scenario, order: Ints, timeline: Timeline) -> Activities:
    """The parts are numbered by their positions in the sequence."""
    route = scenario.route
    book = scenario.book
    everyone = np.arange(len(timeline.timetable))
    travelling = timeline.travelling()
    releases = np.zeros_like(everyone) if timeline.releases is None else timeline.releases
    at = {**timeline.at, RELEASE: releases}

    def track(span: Span, parts: Ints) -> Track:
        start, end = (to_unit_array(at[instant][parts]) for instant in span)
        return Track(parts, start, end)

    def lane(stage: Stage, unit: Server) -> Lane:
        tracks = planned_stops(scenario, stage.name) | {REPAIR: _windows(unit.repairs)}
        for kind, span, has_the_part in spans_drawn(stage):
            spent = track(span, unit.positions)
            if kind in (SETUP, BLOCKED):
                spent = spent.taking_time()
            tracks[kind] = spent if has_the_part else Track.of_nobody(spent.start, spent.end)
        return Lane(stage, unit.number, tracks)

    return Activities(
        route,
        tuple(
            lane(stage, unit) for stage in route.resources for unit in timeline.units[stage.name]
        ),
        {
            stage.name: track(stage.queue, travelling).taking_time()
            for stage in route
            if stage.queue
        },
        scenario.names,
        book.jobs_in(order),
        track(route.in_the_cell, everyone),
        begin=0,
        end=to_units(timeline.timetable.makespan_ticks),
        pieces=book.pieces_by_position(order).astype(float) if book.has_trays else None,
    )


def planned_stops(scenario: Scenario, resource: str) -> dict[str, Track]:
    """A resource's downtime and its time off shift, as far as it has any."""
    stops = {DOWN: scenario.stops.downtime, OFF_SHIFT: scenario.stops.off_shift}
    return {kind: _windows(each[resource]) for kind, each in stops.items() if resource in each}


def _windows(ticks: Ints) -> Track:
    return Track.of_nobody(*to_unit_array(ticks).T)
