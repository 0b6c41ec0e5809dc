"""The Gantt chart: its frame, its critical path and its legend."""

from collections.abc import Mapping
from math import nan
from typing import Any, Protocol

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount
from cellsim.model.results.activities import EMPTY
from cellsim.model.stage import Kind
from cellsim.model.time.calendar import Calendar
from cellsim.report import palette
from cellsim.report.charts.axes import draw_titles
from cellsim.report.charts.calendar_axis import draw_calendar_axis, overtime_within
from cellsim.report.charts.canvas import Canvas, legend_of, plain_text, without_tex
from cellsim.report.charts.job_dates import GIVEN, draw_dates, legend_of_dates
from cellsim.report.charts.lane_layout import (
    BUFFER_HEIGHT,
    DUE_HEIGHT,
    DUE_TOP,
    lanes_high,
    lanes_of,
    queue_floors,
)
from cellsim.report.charts.lanes import draw_lanes, draw_queue_levels, shows_each_job
from cellsim.report.charts.looks import looks_of
from cellsim.report.picture import Picture
from cellsim.report.short_names import short_names

# In inches.
_SLIDE = (12.8, 6.4)
_ABOVE, _BELOW = 0.93, 1.12
_FOR_THE_FAMILIES = 0.29
_LEAST_FOR_A_ROW = 0.46

_MOST_LEGS_JOINED = 25
_LONGEST_SUBTITLE = 155
_MOST_OWN_KINDS_LISTED = 5


class HasAClock(Protocol):
    """A scenario or a picture."""

    @property
    def time_unit(self) -> str:
        """The unit of its times; empty if it has none."""

    @property
    def calendar(self) -> Calendar | None:
        """What turns its times into dates, if anything does."""


@without_tex()
def gantt(picture: Picture, ax: Axes | None = None) -> Figure:
    """Draw the chart on ``ax``, or on a new figure: a slide, unless there are too many rows."""
    if ax is None:
        width, height = _SLIDE
        height = max(height, _ABOVE + _BELOW + _LEAST_FOR_A_ROW * rows_high(picture))
        below = _BELOW + _FOR_THE_FAMILIES * bool(picture.families)
        left = left_margin(picture)
        frame = left, below / height, 0.95 - left, 1 - (_ABOVE + below) / height
        ax = Canvas(figsize=(width, height), facecolor="white").add_axes(frame)
    draw_chart(ax, picture)
    draw_titles(ax, picture.title, chart_subtitle(picture))
    return ax.figure.figure


def rows_high(picture: Picture) -> float:
    """The chart's height, in lanes."""
    queues = len(picture.activities.queues_to_show)
    return lanes_high(picture.activities.route) + 0.66 * queues + picture.has_due_dates


def left_margin(picture: Picture) -> float:
    """The share of a figure's width that the rows' names need."""
    if _has_long_names(picture):
        return 0.11
    return 0.095 if picture.has_due_dates else 0.085


def _has_long_names(picture: Picture) -> bool:
    return max(len(lane.name) for lane in picture.activities.lanes) > 7


def draw_chart(ax: Axes, picture: Picture) -> None:
    """Draw all of a Gantt chart but its titles."""
    draw_lanes(ax, picture)
    _draw_row_names(ax, picture, peaks=draw_queue_levels(ax, picture))
    path = draw_critical_path(ax, picture)
    draw_time_axis(ax, picture.horizon, picture, picture.activities.begin)
    if picture.run:
        draw_dates(ax, picture.run, picture.colours[picture.run.solution.order])
    if shows_each_job(picture) and picture.families:
        legend = _legend(ax, family_samples(picture.families), lines_below=6.3, size=11)
        ax.add_artist(legend)
        legend.set(clip_on=False, gid=GIVEN)
    entries = _legend_entries(picture, path)
    _legend(ax, entries, lines_below=4.1, size=11.5 if len(entries) < 10 else 10.5)


def family_samples(colours: Mapping[str, int]) -> dict[str, Any]:
    """The entries of a legend of the families' colours."""
    letters = max(10, 100 // max(1, len(colours)))
    labels = [shorten(family, letters) for family in colours]
    if len(set(labels)) < len(labels):
        labels = list(short_names(list(colours)).names)
    fills = (palette.FILLS[index] for index in colours.values())
    return {label: Patch(facecolor=fill) for label, fill in zip(labels, fills, strict=True)}


def draw_critical_path(ax: Axes, picture: Picture) -> Line2D:
    """A line under the bars that set the makespan. It is empty if the picture has no path."""
    row_of = {(row.lane.stage.name, row.lane.unit): row for row in lanes_of(picture.activities)}
    # Among many legs the lines between the lanes would hide the chart, so NaN breaks them.
    breaks = [nan] if len(picture.path) > _MOST_LEGS_JOINED else []
    times = []
    heights = []
    for leg in picture.path:
        row = row_of[leg.resource, leg.vehicle]
        times += [leg.start, leg.end, *breaks]
        heights += [row.centre - 0.64 * row.height] * 2 + breaks
    style = {"linewidth": 2.2, "solid_joinstyle": "miter", "solid_capstyle": "butt"}
    line = Line2D(times, heights, color=palette.INK, zorder=3, gid="critical path")
    line.set(clip_on=False, **style)
    return ax.add_line(line)


def _draw_row_names(ax: Axes, picture: Picture, peaks: Mapping[str, int]) -> None:
    route = picture.activities.route
    has_stations = any(station.units for station in route.of_kind(Kind.STATION))
    is_crowded = picture.has_due_dates or has_stations
    heights = [floor + BUFFER_HEIGHT / 2.5 for floor in queue_floors(picture).values()]
    names = []
    for name, peak in peaks.items():
        stage = route[name]
        level = f"peak {peak:,}" if stage.places is None else f"{peak:,} of {stage.places:,}"
        gap = ", " if is_crowded and len(stage.label) <= 4 else "\n"
        label = (
            shorten(stage.label, 15)
            if stage.kind is Kind.BUFFER
            else f"for {shorten(stage.label, 11)}"
        )
        names.append(f"{label}{gap}{level}")
    if picture.run and picture.has_due_dates:
        heights.append(DUE_TOP - DUE_HEIGHT / 3)
        names.append(f"Due\n{len(picture.run.jobs.latest_first):,} late")
    ax.set_yticks(heights, names, minor=True, **plain_text())
    large = 12 if _has_long_names(picture) else 15
    small = 9.5 if is_crowded or len(peaks) > 2 or max(peaks.values(), default=0) >= 10_000 else 11
    for which, size in (("major", large), ("minor", small)):
        ax.tick_params(axis="y", which=which, length=0, pad=8, labelsize=size, colors=palette.INK)


def draw_time_axis(ax: Axes, end: float, clock: HasAClock, begin: float = 0) -> None:
    """The axis from ``begin`` to ``end``, and its grid."""
    ax.set(xlim=(begin, end if end > begin else begin + 1), facecolor="white")
    ax.tick_params(axis="x", labelsize=12, colors=palette.MUTED)
    ticks = 12 if end < 10**6 else 6
    ax.xaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda time, _: amount(time)))
    ax.grid(axis="x", color=palette.GRID)
    ax.set_axisbelow(True)
    ax.spines[["left", "right", "top"]].set_visible(False)
    ax.spines["bottom"].set_color(palette.MUTED)
    unit = shorten(clock.time_unit, 20)
    label = f"Time ({unit})" if unit else "Time (in the unit of the job times)"
    ax.set_xlabel(label, fontsize=13, color=palette.INK, **plain_text())
    if clock.calendar and end > begin:
        draw_calendar_axis(ax, clock.calendar, begin, end)


def chart_subtitle(picture: Picture) -> str:
    """The picture's subtitle and, if there is room, how the jobs' names are shortened."""
    example = shows_each_job(picture) and picture.short_names.example
    longer = f"{picture.subtitle}; {example}"
    return longer if example and len(longer) <= _LONGEST_SUBTITLE else picture.subtitle


def kind_samples(picture: Picture) -> dict[str, Any]:
    """A sample for each kind of activity in the picture that is not work on a job."""
    activities = picture.activities
    listed = [
        kind
        for kind in activities.kinds
        if kind not in activities.own_kinds[_MOST_OWN_KINDS_LISTED:]
    ]
    looks = looks_of(activities)
    return {
        shorten(kind, 16): Patch(**look.style) for kind, look in looks.items() if kind in listed
    }


def _legend_entries(picture: Picture, path: Line2D) -> dict[str, Any]:
    """A label and a sample for each kind of mark that this chart has. Many get shorter labels."""
    by_job = shows_each_job(picture)
    kinds = kind_samples(picture)
    # Each entry has its label, a shorter one, and its sample.
    entries: list[tuple[str, str, Any]] = []
    if not by_job:
        entries.append(
            ("share of the time with a job", "share with a job", Patch(facecolor=palette.BUSY))
        )
    elif not picture.families:
        fills = tuple(Patch(facecolor=colour) for colour in palette.JOB_COLOURS[:3])
        entries.append(("work on a job", "job", fills))
    if patch := kinds.pop(EMPTY, None):
        line = Line2D([], [], color=palette.EMPTY_RETURN, linewidth=5, solid_capstyle="butt")
        entries.append(("returning empty", "empty", line if by_job else patch))
    if picture.path:
        entries.append(("critical path", "critical path", path))
    if picture.activities.queues_to_show:
        level = Patch(facecolor=palette.BUFFER, edgecolor=palette.MUTED)
        entries.append((f"{picture.noun}s waiting", "waiting", level))
    others = kinds | (legend_of_dates(picture.run) if picture.run else {})
    if overtime_within(picture.calendar, picture.activities.begin, picture.horizon):
        others["overtime"] = Patch(facecolor=palette.OVERTIME)
    are_many = len(entries) + len(others) > 7
    return {short if are_many else label: sample for label, short, sample in entries} | others


def _legend(ax: Axes, entries: dict[str, Any], lines_below: float, size: float) -> Legend:
    return legend_of(
        ax,
        entries,
        handler_map={tuple: HandlerTuple(ndivide=None, pad=0)},
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=lines_below,
        fontsize=size,
        handlelength=2 if len(entries) < 9 else 1.4,
        columnspacing=2 if len(entries) < 5 else 1,
        handletextpad=0.8 if len(entries) < 5 else 0.4,
        labelcolor=palette.INK,
    )
