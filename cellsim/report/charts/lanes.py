"""The lanes of a Gantt chart: bars for the machines and vehicles, levels for the buffers."""

from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from cellsim.analysis.kpis import occupancy
from cellsim.analysis.run_record import RunRecord
from cellsim.model.results.timetable import Timetable
from cellsim.model.stage import Span
from cellsim.model.time.clock import Floats, Ints, to_unit_array
from cellsim.report import palette
from cellsim.report.charts.bar_labels import BarLabels
from cellsim.report.charts.canvas import plain_text
from cellsim.report.charts.lane_layout import (
    BUFFER_HEIGHT,
    MAX_BARS,
    PITCH,
    ChartLane,
    buffer_floors,
    draw_bars,
    draw_boxes,
    lane_title,
    lanes_bottom,
    lanes_of,
    spans_in,
)
from cellsim.report.short_names import short_names
from cellsim.rules.activities import BLOCKED, RETURNING, SETTING_UP, STAYS, WORKING

BLOCKED_STYLE: dict[str, Any] = {
    "facecolor": palette.BLOCKED,
    "edgecolor": palette.INK,
    "hatch": "///",
    "linewidth": 0,
}
DOWN_STYLE: dict[str, Any] = {
    "facecolor": "#FDEDE5E6",
    "edgecolor": palette.CURSOR,
    "hatch": "xx",
    "linewidth": 0.6,
}
OFF_SHIFT_STYLE: dict[str, Any] = {"facecolor": palette.OFF_SHIFT, "linewidth": 0}
REPAIR_STYLE: dict[str, Any] = {
    "facecolor": palette.CURSOR,
    "edgecolor": "white",
    "hatch": "xx",
    "linewidth": 0,
}

SETUP_STYLE: dict[str, Any] = {
    "facecolor": palette.SETUP,
    "edgecolor": palette.MUTED,
    "hatch": "....",
    "linewidth": 0.5,
}

_SLICES = 200
_MOST_PARTS_OF_LOTS = 200  # more would only be a shimmer of stripes
_MOST_LOTS_OUTLINED = 120
_MOST_BLOCKINGS_NAMED = 12
# Below this share of work, a lot's name stands partly on its pale colour.
_MOSTLY_FILLED = 0.7


def draw_lanes(ax: Axes, record: RunRecord, colour_indices: Ints) -> None:
    """The work, the set-ups, the blocking and the stops of every lane, and the lanes' names.

    ``colour_indices`` has a colour for each job of the sequence.
    """
    lanes = lanes_of(record)
    for lane in lanes:
        if len(record.jobs) <= MAX_BARS:
            _draw_jobs(ax, record, lane, colour_indices)
        else:
            _draw_busy_shares(ax, record, lane)
        if len(lane.unit.repairs):
            _draw_repairs(ax, record, lane)
        _draw_planned_stops(ax, record, lane)
    every = ceil(record.scenario.agv_count / 4)
    named = [lane for lane in lanes if lane.unit.number % every == 0]
    ax.set_yticks(
        [lane.centre for lane in named], [lane_title(lane.name) for lane in named], **plain_text()
    )
    ax.set_ylim(
        min([lanes_bottom(record), *buffer_floors(record).values()]) - 0.15,
        lanes[0].centre + PITCH / 2,
    )


def _draw_planned_stops(ax: Axes, record: RunRecord, lane: ChartLane) -> None:
    stops = record.scenario.stops
    end = record.jobs.horizon()
    for kind, by_resource, style in (
        ("down", stops.downtime, DOWN_STYLE),
        ("off shift", stops.off_shift, OFF_SHIFT_STYLE),
    ):
        if (windows := by_resource.get(lane.resource)) is not None:
            starts, ends = to_unit_array(windows[windows[:, 0] <= end]).T
            draw_bars(ax, (starts, ends), lane, zorder=2.5, gid=f"{lane.name} {kind}", **style)


class _Lots:
    """The jobs in one lane, each from the start of its first part to the end of its last."""

    def __init__(self, record: RunRecord, lane: ChartLane) -> None:
        self._record = record
        self._lane = lane
        order = record.solution.order
        jobs, _, edges = record.scenario.book.lots_in(order)
        lot_of_part = edges.searchsorted(lane.unit.positions, side="right") - 1
        place_of_lot = np.argsort(order)[jobs]
        self.place_of_part = place_of_lot[lot_of_part]
        lots, self._firsts = np.unique(lot_of_part, return_index=True)
        self.places = place_of_lot[lots]
        starts, ends = spans_in(record, lane, WORKING[lane.resource])
        self.spans = starts[self._firsts], np.maximum.reduceat(ends, self._firsts)

    def share(self, span: Span) -> Floats:
        """How much of each job's time in the lane goes to an activity."""
        starts, ends = spans_in(self._record, self._lane, span)
        first, last = self.spans
        total = np.add.reduceat(ends - starts, self._firsts)
        return np.asarray(np.minimum(1, total / np.maximum(last - first, 1e-9)))


def _draw_jobs(ax: Axes, record: RunRecord, lane: ChartLane, colour_indices: Ints) -> None:
    """A lot is one pale bar with one name, and its parts or their share are solid."""
    if not len(lane.unit.positions):
        return
    colours = np.array(palette.FILLS)[colour_indices]
    inks = np.array(list(map(palette.text_colour, palette.FILLS)))[colour_indices]
    lots = _Lots(record, lane)
    if record.scenario.book.has_lots:
        style = {"facecolor": colours[lots.places], "alpha": 0.28, "linewidth": 0}
        draw_bars(ax, lots.spans, lane, gid=f"{lane.name} lots", **style)
    if _shows_each_part(record):
        _draw_parts(ax, record, lane, colours[lots.place_of_part])
    else:
        _draw_lot_shares(ax, lane, lots, colours[lots.places])
    if record.scenario.book.has_lots and len(record.jobs) <= _MOST_LOTS_OUTLINED:
        draw_bars(
            ax, lots.spans, lane, facecolor="none", edgecolor="white", linewidth=0.8, zorder=2.1
        )
    if lane.resource in SETTING_UP:
        start, end = spans_in(record, lane, SETTING_UP[lane.resource])
        if (needed := end > start).any():
            draw_bars(
                ax, (start[needed], end[needed]), lane, gid=f"{lane.name} setup", **SETUP_STYLE
            )
    if lane.resource not in SETTING_UP and not _shows_each_part(record):
        return  # names would hide the shares, and stand on both machines already
    short = short_names(record.sequence).names
    names = [short[place] for place in lots.places]
    is_filled = lots.share(WORKING[lane.resource]) >= _MOSTLY_FILLED
    is_filled |= lots.spans[0] == lots.spans[1]
    label_inks = [
        ink if filled else None for ink, filled in zip(inks[lots.places], is_filled, strict=True)
    ]
    clear = _clear_of(lane.unit.stops, *lots.spans)
    ax.add_artist(BarLabels(names, label_inks, clear, lane.centre, lane.height))


def _shows_each_part(record: RunRecord) -> bool:
    return len(record.timetable) <= (
        _MOST_PARTS_OF_LOTS if record.scenario.book.has_lots else MAX_BARS
    )


def _draw_parts(ax: Axes, record: RunRecord, lane: ChartLane, colours: NDArray[np.str_]) -> None:
    """A bar for each part, hatched while it is blocked, and a thin one for each empty return."""
    gap = {"edgecolor": "white", "linewidth": 1.0 if len(record.timetable) <= 60 else 0.0}
    work = spans_in(record, lane, WORKING[lane.resource])
    draw_bars(ax, work, lane, facecolor=colours, gid=lane.name, **gap)
    start, end = spans_in(record, lane, BLOCKED[lane.resource])
    if (held := end > start).any():
        _draw_blocking(
            ax, record, (start[held], end[held]), lane._replace(height=0.7 * lane.height)
        )
    if lane.resource == "AGV":
        thin = lane._replace(height=lane.height / 4)
        returns = spans_in(record, lane, RETURNING)
        draw_bars(ax, returns, thin, facecolor=palette.EMPTY_RETURN, gid="empty returns", **gap)


def _draw_blocking(
    ax: Axes, record: RunRecord, spans: tuple[Floats, Floats], lane: ChartLane
) -> None:
    draw_bars(ax, spans, lane, gid=f"{lane.name} blocked", **_blocked_style(lane))
    count = len(spans[0])
    if count <= _MOST_BLOCKINGS_NAMED and not record.scenario.book.has_lots:
        ax.add_artist(
            BarLabels(["blocked"] * count, [None] * count, spans, lane.centre, lane.height)
        )


def _blocked_style(lane: ChartLane) -> dict[str, Any]:
    """A loaded part nearly always waits for Ma, so at the loading station that is no alarm."""
    return BLOCKED_STYLE | {"alpha": 0.3} if lane.resource == "loading" else BLOCKED_STYLE


def _draw_lot_shares(ax: Axes, lane: ChartLane, lots: _Lots, colours: NDArray[np.str_]) -> None:
    """Fill as much of each lot's height as each activity takes."""
    layers: dict[Span, dict[str, Any]] = {
        WORKING[lane.resource]: {"facecolor": colours, "gid": lane.name, "linewidth": 0},
        RETURNING: {"facecolor": palette.EMPTY_RETURN, "linewidth": 0},
        BLOCKED[lane.resource]: _blocked_style(lane),
    }
    floor = np.full(len(colours), lane.centre - lane.height / 2)
    for span, style in layers.items():
        if span != RETURNING or lane.resource == "AGV":
            top = np.minimum(floor + lane.height * lots.share(span), lane.centre + lane.height / 2)
            draw_boxes(ax, lots.spans, (floor, top), **style)
            floor = top


def _clear_of(windows: Ints, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Where a name can stand: the part of its bar before the first stop, or after the last."""
    stops, restarts = to_unit_array(windows).T
    first_end = np.minimum(end, np.append(stops, np.inf)[restarts.searchsorted(start, "right")])
    last_start = np.maximum(start, np.append(0, restarts)[stops.searchsorted(end)])
    early = first_end - start >= end - last_start
    return np.where(early, start, last_start), np.where(early, first_end, end)


def _draw_busy_shares(ax: Axes, record: RunRecord, lane: ChartLane) -> None:
    """For each slice of time, fill as much of the lane's height as each activity takes."""
    edges = _slices(record)
    floor = np.full(_SLICES, lane.centre - lane.height / 2)
    ax.axhspan(floor[0], floor[0] + lane.height, color=palette.GRID, linewidth=0)
    layers: list[tuple[Span, dict[str, Any]]] = [
        (WORKING[lane.resource], {"color": palette.BUSY, "gid": lane.name}),
        (RETURNING, {"color": palette.EMPTY_RETURN}),
        (BLOCKED[lane.resource], _blocked_style(lane)),
    ]
    if record.timeline.has_setups and lane.resource in SETTING_UP:
        layers.insert(1, (SETTING_UP[lane.resource], {**SETUP_STYLE, "linewidth": 0}))
    for span, style in layers:
        if span == RETURNING and lane.resource != "AGV":
            continue
        top = floor + lane.height * _busy_share(*spans_in(record, lane, span), edges)
        if (top > floor).any():
            ax.stairs(top, edges, baseline=floor, fill=True, **style)
        floor = top


def _draw_repairs(ax: Axes, record: RunRecord, lane: ChartLane) -> None:
    starts, ends = to_unit_array(lane.unit.repairs).T
    style = {"zorder": 2.4, "gid": f"{lane.name} repair", **REPAIR_STYLE}
    if max(len(starts), len(record.timetable)) <= MAX_BARS:
        draw_bars(ax, (starts, ends), lane, **style)
        return
    edges = _slices(record)
    floor = lane.centre - lane.height / 2
    top = floor + lane.height * _busy_share(starts, ends, edges)
    ax.stairs(top, edges, baseline=floor, fill=True, **style)


def _slices(record: RunRecord) -> Floats:
    return np.linspace(0, record.makespan or 1, _SLICES + 1)


def draw_buffer_levels(ax: Axes, record: RunRecord) -> None:
    """The parts waiting in each buffer over time, both on one scale."""
    fullest = max(record.kpis.ba.peak, record.kpis.bb.peak, 1)
    for buffer, floor in buffer_floors(record).items():
        edges, levels = _levels(record.timetable, *STAYS[buffer])
        tops = floor + BUFFER_HEIGHT * np.append(levels, levels[-1]) / fullest
        ax.fill_between(edges, floor, tops, step="post", color=palette.BUFFER, lw=0, zorder=2)
        ax.step(edges, tops, where="post", color=palette.MUTED, linewidth=0.9, gid=buffer)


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
