"""The lanes of a Gantt chart: bars for the machines and vehicles, levels for the queues."""

from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from cellsim.model.results.activities import (
    BLOCKED,
    DOWN,
    EMPTY,
    NOBODY,
    OFF_SHIFT,
    REPAIR,
    STOPS,
    TRAVEL,
    WORK,
    Track,
    joined,
)
from cellsim.model.stage import Kind
from cellsim.model.time.clock import Floats
from cellsim.report import palette
from cellsim.report.charts.bar_labels import BarLabels
from cellsim.report.charts.canvas import plain_text
from cellsim.report.charts.lane_layout import (
    BUFFER_HEIGHT,
    MAX_BARS,
    PITCH,
    ChartLane,
    draw_bars,
    draw_boxes,
    lane_title,
    lanes_bottom,
    lanes_of,
    queue_floors,
)
from cellsim.report.charts.looks import looks_of, style_on
from cellsim.report.picture import Picture

_SLICES = 200
_MOST_PARTS_OF_LOTS = 200  # more would only be a shimmer of stripes
_MOST_BARS_OUTLINED = 60
_MOST_LOTS_OUTLINED = 120
_MOST_BARS_NAMED_BY_KIND = 12
# Below this share of work, a lot's name stands partly on its pale colour.
_MOSTLY_FILLED = 0.7
_VEIL = 0.3
# Work without a job has the last of these.
_FILLS = np.array([*palette.FILLS, palette.BUSY])


def shows_each_job(picture: Picture) -> bool:
    """Whether the chart has bars. Otherwise it shows shares of each slice of time."""
    return len(picture.activities.jobs) <= MAX_BARS


def draw_lanes(ax: Axes, picture: Picture) -> None:
    """All the activities of every lane, and the lanes' names."""
    rows = lanes_of(picture.activities)
    for row in rows:
        _LanePainter(ax, picture, row).draw()
    named = [row for row in rows if row.lane.unit % ceil(row.lane.stage.units / 4) == 0]
    titles = [lane_title(row.lane.name) for row in named]
    ax.set_yticks([row.centre for row in named], titles, **plain_text())
    lowest = min([lanes_bottom(picture), *queue_floors(picture).values()])
    ax.set_ylim(lowest - 0.15, rows[0].centre + PITCH / 2)


class _LanePainter:
    """Draws one lane in as much detail as its size allows."""

    def __init__(self, ax: Axes, picture: Picture, row: ChartLane) -> None:
        self._ax = ax
        self._picture = picture
        self._activities = picture.activities
        self._row = row
        self._lane = row.lane
        self._looks = looks_of(picture.activities)
        self._work = joined(self._lane.track(WORK), self._lane.track(TRAVEL))
        part_count = len(self._activities.job_of_part)
        self._shows_each_part = not self._activities.has_lots or part_count <= _MOST_PARTS_OF_LOTS
        self._has_many_parts = part_count > MAX_BARS

    def draw(self) -> None:
        others = [kind for kind in self._looks if kind not in STOPS]
        if not shows_each_job(self._picture):
            self._draw_shares_of_slices(others)
        else:
            as_shares = [] if self._shows_each_part else [EMPTY, BLOCKED]
            if len(self._work.start):
                self._draw_jobs(as_shares)
            for kind in others:
                if kind not in as_shares:
                    self._draw_kind(kind)
        self._draw_kind(DOWN)
        self._draw_kind(OFF_SHIFT)
        if self._has_many_parts or len(self._lane.track(REPAIR).start) > MAX_BARS:
            self._fill_slices(self._lane.track(REPAIR), self._floor, self._style(REPAIR))
        else:
            self._draw_kind(REPAIR)

    @property
    def _floor(self) -> float:
        return self._row.centre - self._row.height / 2

    def _style(self, kind: str) -> dict[str, Any]:
        name = "empty returns" if kind == EMPTY else f"{self._lane.name} {kind}"
        return style_on(self._lane.stage, kind, self._looks[kind]) | {"gid": name}

    def _draw_kind(self, kind: str) -> None:
        track = self._lane.track(kind)
        end = self._picture.horizon if kind in STOPS else self._activities.end
        track = track.rows(track.start <= end)
        if not (count := len(track.start)):
            return
        look = self._looks[kind]
        row = self._row.thinner(look.height)
        spans = track.start, track.end if kind in STOPS else np.minimum(track.end, end)
        draw_bars(self._ax, spans, row, **self._style(kind))
        if look.is_named and count <= _MOST_BARS_NAMED_BY_KIND and not self._activities.has_lots:
            self._ax.add_artist(BarLabels([kind] * count, [None] * count, spans, *row[1:]))

    def _draw_jobs(self, as_shares: list[str]) -> None:
        """A lot is one pale bar with one name, and its parts or their share are solid."""
        ax, row, work = self._ax, self._row, self._work
        has_lots = self._activities.has_lots
        jobs = np.append(self._activities.job_of_part, NOBODY)[work.parts]
        fills = _FILLS[np.append(self._picture.colours, NOBODY)[jobs]]
        is_first = np.append(True, jobs[1:] != jobs[:-1]) | (not has_lots)
        firsts = np.flatnonzero(is_first)
        lots = work.start[firsts], np.maximum.reduceat(work.end, firsts)
        if has_lots:
            pale = {"facecolor": fills[firsts], "alpha": 0.28, "linewidth": 0}
            draw_bars(ax, lots, row, gid=f"{self._lane.name} lots", **pale)
        if self._shows_each_part:
            gap = float(len(work.start) <= _MOST_BARS_OUTLINED)
            style = {"facecolor": fills, "edgecolor": "white", "linewidth": gap}
            draw_bars(ax, (work.start, work.end), row, gid=self._lane.name, **style)
        else:
            self._draw_shares_of_lots(lots, fills[firsts], as_shares)
        if has_lots and len(firsts) <= _MOST_LOTS_OUTLINED:
            draw_bars(ax, lots, row, facecolor="none", edgecolor="white", linewidth=0.8, zorder=2.1)
        if self._picture.families:
            self._tell_neighbours_apart(lots, fills[firsts])
        # Elsewhere names would hide the shares, and they stand on the machines already.
        if self._shows_each_part or self._lane.stage.kind is Kind.MACHINE:
            self._name(lots, jobs[firsts].tolist(), fills[firsts].tolist())

    def _tell_neighbours_apart(self, lots: tuple[Floats, Floats], fills: NDArray[np.str_]) -> None:
        """In a run of jobs with one colour, every other one is paler."""
        places = np.arange(len(fills))
        begins_a_run = np.append(True, fills[1:] != fills[:-1])
        is_paler = (places - np.maximum.accumulate(places * begins_a_run)) % 2 == 1
        if is_paler.any():
            start, end = lots
            veil = {"facecolor": "white", "alpha": _VEIL, "linewidth": 0, "zorder": 2.05}
            draw_bars(
                self._ax, (start[is_paler], end[is_paler]), self._row, gid="neighbours", **veil
            )

    def _name(self, lots: tuple[Floats, Floats], jobs: list[int], fills: list[str]) -> None:
        names = (*self._picture.short_names.names, "")
        ink_on = {fill: palette.text_colour(fill) for fill in set(fills)}
        is_filled = (_share(self._work, lots) >= _MOSTLY_FILLED) | (lots[0] == lots[1])
        inks = [
            ink_on[fill] if filled else None for fill, filled in zip(fills, is_filled, strict=True)
        ]
        clear = _clear_of(self._lane.stops, *lots)
        self._ax.add_artist(BarLabels([names[job] for job in jobs], inks, clear, *self._row[1:]))

    def _draw_shares_of_lots(
        self, lots: tuple[Floats, Floats], fills: NDArray[np.str_], kinds: list[str]
    ) -> None:
        """Fill as much of each lot's height as each activity takes."""
        layers = [(self._work, {"facecolor": fills, "gid": self._lane.name, "linewidth": 0})]
        layers += [(self._lane.track(kind), self._style(kind)) for kind in kinds]
        floor = np.full(len(fills), self._floor)
        for track, style in layers:
            if len(track.start):
                top = floor + self._row.height * _share(track, lots)
                draw_boxes(self._ax, lots, (floor, top), **style)
                floor = top

    def _draw_shares_of_slices(self, kinds: list[str]) -> None:
        """For each slice of time, fill as much of the lane's height as each activity takes."""
        self._ax.axhspan(self._floor, self._floor + self._row.height, color=palette.GRID, lw=0)
        style = {"color": palette.BUSY, "gid": self._lane.name}
        floor = self._fill_slices(self._work, self._floor, style)
        for kind in kinds:
            floor = self._fill_slices(
                self._lane.track(kind), floor, self._style(kind) | {"linewidth": 0}
            )

    def _fill_slices(self, track: Track, floor: Floats | float, style: dict[str, Any]) -> Floats:
        """Give the upper edge of what was filled."""
        edges = np.linspace(self._activities.begin, self._activities.end or 1, _SLICES + 1)
        top: Floats = floor + self._row.height * _share(track, (edges[:-1], edges[1:]))
        if (top > floor).any():
            self._ax.stairs(top, edges, baseline=floor, fill=True, **style)
        return top


def _share(track: Track, spans: tuple[Floats, Floats]) -> Floats:
    """How much of each span is taken up by activities, which do not overlap."""
    start, end = spans
    if not len(track.start):
        return np.zeros(len(start))
    done = np.cumsum(track.end - track.start)
    moments = np.column_stack([track.start, track.end]).ravel()
    so_far = np.column_stack([np.append(0, done[:-1]), done]).ravel()
    within = np.interp(end, moments, so_far) - np.interp(start, moments, so_far)
    return np.asarray(np.minimum(1, within / np.maximum(end - start, 1e-300)))


def _clear_of(stops: Track, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Where a name can stand: the part of its bar before the first stop, or after the last."""
    next_stop = np.append(stops.start, np.inf)[stops.end.searchsorted(start, "right")]
    last_restart = np.append(-np.inf, stops.end)[stops.start.searchsorted(end)]
    first_end, last_start = np.minimum(end, next_stop), np.maximum(start, last_restart)
    early = first_end - start >= end - last_start
    return np.where(early, start, last_start), np.where(early, first_end, end)


def draw_queue_levels(ax: Axes, picture: Picture) -> dict[str, int]:
    """The parts in each queue over time, all on one scale. Gives the peak of each."""
    activities = picture.activities
    floors = queue_floors(picture)
    levels = {stage: activities.queues[stage].levels() for stage in floors}
    peaks = {stage: int(counts.max(initial=0)) for stage, (_, counts) in levels.items()}
    for stage, floor in floors.items():
        changes, counts = levels[stage]
        if not len(changes) or changes[0] > activities.begin:
            changes, counts = np.append(activities.begin, changes), np.append(0, counts)
        if len(changes) > 5 * _SLICES:
            # Each slice shows its highest level, so that no peak is lost.
            slices = np.linspace(activities.begin, changes[-1], 5 * _SLICES, endpoint=False)
            firsts = np.unique(np.searchsorted(changes, slices))
            changes, counts = changes[firsts], np.maximum.reduceat(counts, firsts)
        edges = np.append(changes, activities.end)
        tops = floor + BUFFER_HEIGHT * np.append(counts, counts[-1]) / max(1, *peaks.values())
        ax.fill_between(edges, floor, tops, step="post", color=palette.BUFFER, lw=0, zorder=2)
        ax.step(edges, tops, where="post", color=palette.MUTED, linewidth=0.9, gid=stage)
    return peaks
