"""The lanes of a Gantt chart: bars for the machines and vehicles, levels for the buffers."""

from math import ceil
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from cellsim.analysis.kpis import occupancy
from cellsim.analysis.run_record import RunRecord
from cellsim.analysis.timeline import Unit
from cellsim.model.clock import Floats, Ints, to_unit_array
from cellsim.model.timetable import Timetable
from cellsim.report import palette
from cellsim.report.charts.bar_labels import BarLabels
from cellsim.rules.activities import BLOCKED, RETURNING, STAYS, WORKING, Span

BUFFER_FLOOR = {"Ba": 0.72, "Bb": 0.0}
BUFFER_HEIGHT = 0.52
BLOCKED_STYLE: dict[str, Any] = {"facecolor": "white", "hatch": "////", "linewidth": 0.8}
DOWN_STYLE: dict[str, Any] = {
    "facecolor": "#FDEDE5E6",
    "edgecolor": palette.CURSOR,
    "hatch": "xx",
    "linewidth": 0.6,
}
REPAIR_STYLE: dict[str, Any] = {
    "facecolor": palette.CURSOR,
    "edgecolor": "white",
    "hatch": "xx",
    "linewidth": 0,
}

# With more jobs a bar is thinner than a pixel, so lanes show how busy each slice of time is.
MAX_BARS = 1_000
_SLICES = 200
_MB_CENTRE = 2.1
_PITCH = 1.1
_BAR_SHARE = 0.655


class Lane(NamedTuple):
    """The row of one machine or vehicle."""

    name: str
    resource: str
    unit: Unit
    centre: float
    height: float


def lanes_of(record: RunRecord) -> list[Lane]:
    """Ma, each vehicle, and Mb. A large fleet shares the height of three lanes."""
    (ma,), fleet, (mb,) = record.timeline.units.values()
    pitch = _PITCH * min(1, 3 / len(fleet))
    top = _MB_CENTRE + _PITCH / 2 + len(fleet) * pitch
    lanes = [Lane("Ma", "Ma", ma, top + _PITCH / 2, _PITCH * _BAR_SHARE)]
    for unit in fleet:
        name = f"AGV {unit.number + 1}" if len(fleet) > 1 else "AGV"
        lanes.append(Lane(name, "AGV", unit, top - (unit.number + 0.5) * pitch, pitch * _BAR_SHARE))
    return [*lanes, Lane("Mb", "Mb", mb, _MB_CENTRE, _PITCH * _BAR_SHARE)]


def draw_lanes(ax: Axes, record: RunRecord, colour_indices: Ints) -> None:
    """The work, the blocking and the stops of every lane, and the lanes' names."""
    lanes = lanes_of(record)
    for lane in lanes:
        if len(record.timetable) <= MAX_BARS:
            _draw_job_bars(ax, record, lane, colour_indices[lane.unit.positions])
        else:
            _draw_busy_shares(ax, record, lane)
        if len(lane.unit.repairs):
            _draw_repairs(ax, record, lane)
        if len(windows := record.scenario.downtime_ticks[lane.resource]):
            starts, ends = to_unit_array(windows).T
            _bars(ax, (starts, ends), lane, zorder=2.5, gid=f"{lane.name} down", **DOWN_STYLE)
    ma, *fleet, mb = lanes
    named = [ma, *fleet[:: ceil(len(fleet) / 4)], mb]
    ax.set_yticks([lane.centre for lane in named], [lane.name for lane in named])
    ax.set_ylim(-0.15, ma.centre + _PITCH / 2)


def _spans(record: RunRecord, lane: Lane, span: Span) -> tuple[Floats, Floats]:
    start, end = (record.timeline.at[instant][lane.unit.positions] for instant in span)
    return to_unit_array(start), to_unit_array(np.minimum(end, record.timetable.makespan_ticks))


def _draw_job_bars(ax: Axes, record: RunRecord, lane: Lane, colour_indices: Ints) -> None:
    """A bar for each job, hatched while it is blocked, and a thin one for each empty return."""
    colours = np.array(palette.JOB_COLOURS)[colour_indices]
    inks = np.array(list(map(palette.text_colour, palette.JOB_COLOURS)))[colour_indices]
    gap = {"edgecolor": "white", "linewidth": 1.0 if len(record.timetable) <= 60 else 0.0}
    work = _spans(record, lane, WORKING[lane.resource])
    _bars(ax, work, lane, facecolor=colours, gid=lane.name, **gap)
    names = [record.timetable.jobs[position] for position in lane.unit.positions]
    clear = _clear_of(lane.unit.stops, *work)
    ax.add_artist(BarLabels(names, inks.tolist(), clear, lane.centre, lane.height))
    start, end = _spans(record, lane, BLOCKED[lane.resource])
    if (held := end > start).any():
        style = {"edgecolor": colours[held], "gid": f"{lane.name} blocked", **BLOCKED_STYLE}
        _bars(ax, (start[held], end[held]), lane._replace(height=0.7 * lane.height), **style)
    if lane.resource == "AGV":
        thin = lane._replace(height=lane.height / 4)
        returns = _spans(record, lane, RETURNING)
        _bars(ax, returns, thin, facecolor=palette.EMPTY_RETURN, gid="empty returns", **gap)


def _clear_of(windows: Ints, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Where a name can stand: the part of its bar before the first stop, or after the last."""
    stops, restarts = to_unit_array(windows).T
    first_end = np.minimum(end, np.append(stops, np.inf)[restarts.searchsorted(start, "right")])
    last_start = np.maximum(start, np.append(0, restarts)[stops.searchsorted(end)])
    early = first_end - start >= end - last_start
    return np.where(early, start, last_start), np.where(early, first_end, end)


def _draw_busy_shares(ax: Axes, record: RunRecord, lane: Lane) -> None:
    """For each slice of time, fill as much of the lane's height as each activity takes."""
    edges = _slices(record)
    floor = np.full(_SLICES, lane.centre - lane.height / 2)
    ax.axhspan(floor[0], floor[0] + lane.height, color=palette.GRID, linewidth=0)
    layers: list[tuple[Span, dict[str, Any]]] = [
        (WORKING[lane.resource], {"color": palette.BUSY, "gid": lane.name}),
        (RETURNING, {"color": palette.EMPTY_RETURN}),
        (BLOCKED[lane.resource], {**BLOCKED_STYLE, "edgecolor": palette.BUSY, "linewidth": 0}),
    ]
    for span, style in layers:
        if span == RETURNING and lane.resource != "AGV":
            continue
        top = floor + lane.height * _busy_share(*_spans(record, lane, span), edges)
        if (top > floor).any():
            ax.stairs(top, edges, baseline=floor, fill=True, **style)
        floor = top


def _draw_repairs(ax: Axes, record: RunRecord, lane: Lane) -> None:
    starts, ends = to_unit_array(lane.unit.repairs).T
    style = {"zorder": 2.4, "gid": f"{lane.name} repair", **REPAIR_STYLE}
    if max(len(starts), len(record.timetable)) <= MAX_BARS:
        _bars(ax, (starts, ends), lane, **style)
        return
    edges = _slices(record)
    floor = lane.centre - lane.height / 2
    top = floor + lane.height * _busy_share(starts, ends, edges)
    ax.stairs(top, edges, baseline=floor, fill=True, **style)


def _slices(record: RunRecord) -> Floats:
    return np.linspace(0, record.makespan or 1, _SLICES + 1)


def draw_buffer_levels(ax: Axes, record: RunRecord) -> None:
    """The jobs waiting in each buffer over time, both on one scale."""
    fullest = max(record.kpis.ba.peak, record.kpis.bb.peak, 1)
    for buffer, floor in BUFFER_FLOOR.items():
        edges, levels = _levels(record.timetable, *STAYS[buffer])
        tops = floor + BUFFER_HEIGHT * np.append(levels, levels[-1]) / fullest
        ax.fill_between(edges, floor, tops, step="post", color=palette.BUFFER, lw=0, zorder=2)
        ax.step(edges, tops, where="post", color=palette.MUTED, linewidth=0.9, gid=buffer)


def _bars(ax: Axes, spans: tuple[Floats, Floats], lane: Lane, **style: Any) -> None:
    # One collection a lane: an artist a bar would take thirty times as long.
    start, end = spans
    corners = np.empty((len(start), 4, 2))
    corners[:, :, 0] = np.column_stack([start, start, end, end])
    corners[:, :, 1] = lane.centre + np.array([-1, 1, 1, -1]) * lane.height / 2
    style.setdefault("zorder", 2)
    ax.add_collection(PolyCollection(list(corners), **style), autolim=False)


def _busy_share(start: Floats, end: Floats, edges: Floats) -> Floats:
    if not len(start):
        return np.zeros(len(edges) - 1)
    done = np.cumsum(end - start)
    moments = np.column_stack([start, end]).ravel()
    work = np.column_stack([done - (end - start), done]).ravel()
    return np.diff(np.interp(edges, moments, work)) / np.diff(edges)


def _levels(timetable: Timetable, enter: str, leave: str) -> tuple[Floats, Floats]:
    entries = timetable.ticks[enter]
    exits = timetable.ticks[leave]
    changes = np.unique(np.concatenate([[0], entries, exits]))
    levels = occupancy(entries, exits, changes)
    if len(timetable) > MAX_BARS:
        # Each slice shows its highest level, so that no peak is lost.
        slices = np.linspace(0, changes[-1], 5 * _SLICES, endpoint=False)
        firsts = np.unique(np.searchsorted(changes, slices))
        changes = changes[firsts]
        levels = np.maximum.reduceat(levels, firsts)
    edges = np.append(changes, timetable.makespan_ticks)
    return to_unit_array(edges), levels.astype(np.float64)
