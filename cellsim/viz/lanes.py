"""The lanes of a Gantt chart: bars for the machines and the AGV, levels for the buffers."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from cellsim.analysis.kpis import occupancy
from cellsim.analysis.record import RunRecord
from cellsim.model.clock import Floats, Ints, to_unit_array
from cellsim.model.timetable import Timetable
from cellsim.viz import palette
from cellsim.viz.bar_labels import BarLabels

LANE_CENTRE = {"Ma": 4.3, "AGV": 3.2, "Mb": 2.1}
LANE_INSTANTS = {"Ma": ("S_a", "F_a"), "AGV": ("T_a", "T_b"), "Mb": ("S_b", "F_b")}
BAR_HEIGHT = 0.72
BUFFER_FLOOR = {"Ba": 0.72, "Bb": 0.0}
BUFFER_INSTANTS = {"Ba": ("D_a", "T_a"), "Bb": ("U", "S_b")}
BUFFER_HEIGHT = 0.52

# With more jobs a bar is thinner than a pixel, so lanes show how busy each slice of time is.
MAX_BARS = 1_000
_SLICES = 200


def draw_job_bars(ax: Axes, record: RunRecord, colour_indices: Ints) -> None:
    """A bar for each job in each lane, and a thin grey one for each empty return."""
    timetable = record.timetable
    colours = [palette.JOB_COLOURS[i] for i in colour_indices]
    inks = {colour: palette.text_colour(colour) for colour in palette.JOB_COLOURS}
    gap = 1.0 if len(timetable) <= 60 else 0.0
    for lane, (start, end) in LANE_INSTANTS.items():
        spans, centre = (timetable[start], timetable[end]), LANE_CENTRE[lane]
        _bars(ax, spans, centre, BAR_HEIGHT, facecolors=colours, linewidths=gap, gid=lane)
        label_colours = [inks[colour] for colour in colours]
        ax.add_artist(BarLabels(timetable.jobs, label_colours, spans, centre, BAR_HEIGHT))
    returns = timetable["U"], np.minimum(timetable["R"], record.makespan)
    style = {"facecolors": palette.EMPTY_RETURN, "linewidths": gap, "gid": "empty returns"}
    _bars(ax, returns, LANE_CENTRE["AGV"], BAR_HEIGHT / 4, **style)


def draw_busy_shares(ax: Axes, record: RunRecord) -> None:
    """For each slice of time, fill as much of each lane's height as the resource works."""
    timetable = record.timetable
    edges = np.linspace(0, record.makespan or 1, _SLICES + 1)

    def height(start: str, end: str) -> Floats:
        return BAR_HEIGHT * _busy_share(timetable[start], timetable[end], edges)

    for lane, instants in LANE_INSTANTS.items():
        floor = LANE_CENTRE[lane] - BAR_HEIGHT / 2
        ax.axhspan(floor, floor + BAR_HEIGHT, color=palette.GRID, linewidth=0)
        top = floor + height(*instants)
        ax.stairs(top, edges, baseline=floor, fill=True, color=palette.BUSY, gid=lane)
        if lane == "AGV":
            empty = top + height("U", "R")
            ax.stairs(empty, edges, baseline=top, fill=True, color=palette.EMPTY_RETURN)


def draw_buffer_levels(ax: Axes, record: RunRecord) -> None:
    """The jobs waiting in each buffer over time, both on one scale."""
    fullest = max(record.kpis.ba.peak, record.kpis.bb.peak, 1)
    for buffer, floor in BUFFER_FLOOR.items():
        edges, levels = _levels(record.timetable, *BUFFER_INSTANTS[buffer])
        tops = floor + BUFFER_HEIGHT * np.append(levels, levels[-1]) / fullest
        ax.fill_between(edges, floor, tops, step="post", color=palette.BUFFER, lw=0, zorder=2)
        ax.step(edges, tops, where="post", color=palette.MUTED, linewidth=0.9, gid=buffer)


def _bars(
    ax: Axes, spans: tuple[Floats, Floats], centre: float, height: float, **style: Any
) -> None:
    # One collection a lane: an artist a bar would take thirty times as long.
    start, end = spans
    corners = np.empty((len(start), 4, 2))
    corners[:, :, 0] = np.column_stack([start, start, end, end])
    corners[:, :, 1] = centre + np.array([-1, 1, 1, -1]) * height / 2
    bars = PolyCollection(list(corners), edgecolors="white", zorder=2, **style)
    ax.add_collection(bars, autolim=False)


def _busy_share(start: Floats, end: Floats, edges: Floats) -> Floats:
    done = np.cumsum(end - start)
    moments = np.column_stack([start, end]).ravel()
    work = np.column_stack([done - (end - start), done]).ravel()
    return np.diff(np.interp(edges, moments, work)) / np.diff(edges)


def _levels(timetable: Timetable, enter: str, leave: str) -> tuple[Floats, Floats]:
    entries, exits = timetable.ticks[enter], timetable.ticks[leave]
    changes = np.unique(np.concatenate([[0], entries, exits]))
    levels = occupancy(entries, exits, changes)
    if len(timetable) > MAX_BARS:
        # Each slice shows its highest level, so that no peak is lost.
        slices = np.linspace(0, changes[-1], 5 * _SLICES, endpoint=False)
        firsts = np.unique(np.searchsorted(changes, slices))
        changes, levels = changes[firsts], np.maximum.reduceat(levels, firsts)
    edges = np.append(changes, timetable.makespan_ticks)
    return to_unit_array(edges), levels.astype(np.float64)
