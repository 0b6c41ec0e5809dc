"""Releases above the lanes and due dates below. A late job has a red line up to its finish."""

from collections import Counter
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.model.time.clock import NEVER, Floats, Ints, to_unit_array
from cellsim.report import palette
from cellsim.report.charts.canvas import plain_text
from cellsim.report.charts.lane_layout import DUE_HEIGHT, DUE_TOP, MAX_BARS, lanes_of
from cellsim.report.short_names import short_names

# Known from the outset, so a video shows these in every frame.
GIVEN = "given dates"

_RELEASE_HEIGHT = 0.5
_WIDEST_PITCH = 0.24
_MOST_LATE_JOBS_NAMED = 5
_MOST_JOBS_MARKED = 12  # each with a marker of its own
_MOST_MARKERS = 36
_MOST_LATE_LINES = 60


def draw_dates(ax: Axes, record: RunRecord, colour_indices: Ints) -> None:
    """``colour_indices`` has a colour for each job of the sequence."""
    plan = record.jobs
    colours = np.array(palette.FILLS)[colour_indices]
    shown = np.arange(0, len(plan), 1 + (len(plan) - 1) // MAX_BARS)
    if record.scenario.book.has_releases:
        top = lanes_of(record.activities)[0]
        floor = top.centre + top.height / 2 + 0.13
        places = shown[plan.release[shown] > 0]
        times = to_unit_array(plan.release[places])
        heights = floor + _stacked(times, _RELEASE_HEIGHT)
        if len(plan) > _MOST_JOBS_MARKED:
            heights = np.array([floor])
            _draw_counts(ax, times, floor, "v")
        else:
            _markers(ax, times, heights, "v", colours[places].tolist(), "none")
        ax.set_ylim(top=heights.max(initial=floor) + 0.14)
    if record.scenario.book.has_due_dates:
        end = ax.get_xlim()[1]
        places = shown[(plan.due[shown] != NEVER) & (to_unit_array(plan.due[shown]) <= end)]
        if len(plan) > _MOST_JOBS_MARKED:
            _draw_many_due_dates(ax, record)
        else:
            _draw_due_dates(ax, record, places, colours[places].tolist())


def _draw_counts(ax: Axes, times: Floats, height: float, shape: str) -> None:
    """One marker for the dates that fall close together, with their number beside it."""
    reach = ax.get_xlim()[1] / _MOST_MARKERS
    groups: list[list[float]] = []
    for time in np.sort(times).tolist():
        if not groups or time - groups[-1][0] > reach:
            groups.append([])
        groups[-1].append(time)
    firsts = np.array([group[0] for group in groups])
    _markers(ax, firsts, np.full(len(groups), height), shape, [palette.MUTED] * len(groups), "none")
    for group in groups:
        style: dict[str, Any] = {"va": "center", "size": 9, "color": palette.MUTED, "gid": GIVEN}
        ax.annotate(
            f"{len(group):,}", (group[0], height), (6, 0), textcoords="offset points", **style
        )


def _draw_many_due_dates(ax: Axes, record: RunRecord) -> None:
    """The due dates by number, and under them a line for each late job, or for the latest."""
    plan = record.jobs
    due = np.maximum(0, to_unit_array(plan.due))
    _draw_counts(ax, due[due <= ax.get_xlim()[1]], DUE_TOP - 0.1, "D")
    late = plan.latest_first[:_MOST_LATE_LINES]
    finish = to_unit_array(plan.finish[late])
    names = short_names(plan.names).names if len(plan.latest_first) <= _MOST_LATE_JOBS_NAMED else ()
    margin = ax.get_xlim()[1] * 0.012
    levels = _levels(due[late], finish + margin * (6 if names else 1), np.ones(len(late), np.bool_))
    pitch = min(_WIDEST_PITCH, (DUE_HEIGHT - 0.45) / max(1, levels.max(initial=0)))
    heights = DUE_TOP - 0.42 - pitch * levels
    ax.hlines(
        heights, due[late], finish, palette.OVERDUE, linewidths=min(1.8, 20 * pitch), gid="late"
    )
    if names:
        for place, end, height in zip(late, finish, heights, strict=True):
            _name_a_late_job(ax, names[place], (due[place], end), height)


def _name_a_late_job(ax: Axes, name: str, span: tuple[float, float], height: float) -> None:
    due, finish = span
    has_room = finish < 0.89 * ax.get_xlim()[1]
    ax.annotate(
        shorten(name, 16),
        (finish if has_room else due, height),
        (4 if has_room else -8, 0),
        textcoords="offset points",
        ha="left" if has_room else "right",
        va="center",
        size=9,
        color=palette.OVERDUE,
        **plain_text(),
    )


def _draw_due_dates(ax: Axes, record: RunRecord, places: Ints, colours: list[str]) -> None:
    plan = record.jobs
    due = np.maximum(0, to_unit_array(plan.due[places]))
    finish = to_unit_array(plan.finish[places])
    is_late = plan.lateness[places] > 0
    are_named = is_late.sum() <= _MOST_LATE_JOBS_NAMED
    # A late job has a level to itself for as long as it is late.
    margin = ax.get_xlim()[1] * 0.012
    ends = np.where(is_late, finish + margin * (9 if are_named else 0), due) + margin
    levels = _levels(due, ends, is_late)
    pitch = min(_WIDEST_PITCH, (DUE_HEIGHT - 0.15) / max(1, levels.max(initial=0)))
    heights = DUE_TOP - 0.1 - pitch * levels
    edges = np.where(is_late, palette.OVERDUE, "none").tolist()
    _markers(ax, due, heights, "D", colours, edges)
    late = np.flatnonzero(is_late).tolist()
    lines = [[(due[at], heights[at]), (finish[at], heights[at])] for at in late]
    ax.add_collection(
        LineCollection(lines, colors=palette.OVERDUE, linewidths=min(1.8, 20 * pitch), gid="late")
    )
    if are_named:
        for at in late:
            _name_a_late_job(ax, plan.names[places[at]], (due[at], finish[at]), heights[at])


def _levels(starts: Floats, ends: Floats, is_late: np.ndarray) -> Ints:
    """The first free level for each span. Late jobs stand below the others."""
    levels = np.zeros(len(starts), dtype=np.int64)
    for group in (~is_late, is_late):
        taken = levels[~is_late].max(initial=-1) + 1 if group is is_late else 0
        free_from: list[float] = []
        for at in sorted(np.flatnonzero(group).tolist(), key=starts.__getitem__):
            level = next(
                (n for n, time in enumerate(free_from) if time < starts[at]), len(free_from)
            )
            free_from[level : level + 1] = [ends[at]]
            levels[at] = taken + level
    return levels


def _stacked(times: Floats, room: float) -> Floats:
    """Heights that keep markers at one instant apart."""
    seen: Counter[float] = Counter()
    levels = []
    for time in times.tolist():
        levels.append(seen[time])
        seen[time] += 1
    return np.multiply(levels, min(0.16, room / max([1, *levels])), dtype=np.float64)


def _markers(
    ax: Axes, times: Floats, heights: Floats, shape: str, colours: list[str], edges: str | list[str]
) -> None:
    size = 70 if shape == "v" else 36
    ax.scatter(times, heights, size, colours or None, marker=shape, edgecolors=edges, zorder=4).set(
        linewidth=0.9, clip_on=False, gid=GIVEN
    )


def legend_of_dates(record: RunRecord) -> dict[str, Line2D]:
    """The keys for what ``draw_dates`` drew."""
    book = record.scenario.book
    keys = {}
    if book.has_releases:
        keys["release"] = Line2D([], [], marker="v", linestyle="", color=palette.MUTED)
    if book.has_due_dates:
        keys["due"] = Line2D([], [], marker="D", linestyle="", color=palette.MUTED, markersize=5)
    if len(record.jobs.latest_first):
        keys["late"] = Line2D([], [], color=palette.OVERDUE, linewidth=1.8)
    return keys
