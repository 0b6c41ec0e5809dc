"""The Gantt chart of a run: its frame, its critical path and its legend."""

from math import nan
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import to_units
from cellsim.report import palette
from cellsim.report.charts import lanes
from cellsim.report.charts.axes import draw_titles
from cellsim.report.charts.calendar_axis import draw_calendar_axis
from cellsim.report.charts.canvas import Canvas, legend_of, plain_text, without_tex
from cellsim.report.charts.job_dates import GIVEN, draw_dates, legend_of_dates
from cellsim.report.charts.lane_layout import (
    BUFFER_HEIGHT,
    DUE_HEIGHT,
    DUE_TOP,
    MAX_BARS,
    buffer_floors,
    lanes_of,
)
from cellsim.report.short_names import short_names
from cellsim.report.text.descriptions import instant_words, noun_for_parts, subtitle

_MOST_LEGS_JOINED = 25
_LONGEST_SUBTITLE = 155
_WAITING = "{}s waiting in a buffer"
_SHORTEST = {
    "AGV returning empty": "AGV empty",
    **{_WAITING.format(noun): "in a buffer" for noun in ("job", "part", "tray")},
}
_SHORTER = {
    "job on a machine or the AGV": "job",
    "share of the time with a job": "share with a job",
}


@without_tex()
def gantt(record: RunRecord, ax: Axes | None = None) -> Figure:
    """Draw the chart on ``ax``, or on a new figure the shape of a slide."""
    if ax is None:
        ax = Canvas(figsize=(12.8, 6.4), facecolor="white").add_axes(
            frame_for(record, bottom=0.175, top=0.855)
        )
    draw_chart(ax, record)
    _draw_titles(ax, record)
    return ax.figure.figure


def frame_for(record: RunRecord, bottom: float, top: float) -> tuple[float, float, float, float]:
    """The chart's place in a figure, with room for long lane names and for a legend of families."""
    left = 0.095 if record.scenario.book.has_due_dates else 0.085
    if _has_long_lane_names(record):
        left = 0.11
    bottom += 0.045 if palette.family_colours(record.scenario) else 0
    return left, bottom, 0.95 - left, top - bottom


def _has_long_lane_names(record: RunRecord) -> bool:
    return max(len(record.scenario.labels[machine]) for machine in ("Ma", "Mb")) > 7


def draw_chart(ax: Axes, record: RunRecord) -> None:
    """Draw all of a run's Gantt chart but its titles."""
    by_job = len(record.jobs) <= MAX_BARS
    colour_indices = palette.colours_by_job(record.scenario, record.solution.order)[
        record.solution.order
    ]
    lanes.draw_lanes(ax, record, colour_indices)
    lanes.draw_buffer_levels(ax, record)
    path = draw_critical_path(ax, record)
    _draw_row_names(ax, record)
    draw_time_axis(ax, to_units(record.jobs.horizon()), record.scenario)
    draw_dates(ax, record, colour_indices)
    if by_job and (families := family_samples(record.scenario)):
        legend = _legend(ax, families, lines_below=6.3, size=11)
        ax.add_artist(legend)
        legend.set(clip_on=False, gid=GIVEN)
    _draw_legend(ax, _legend_entries(record, path, by_job))


def family_samples(scenario: Scenario) -> dict[str, Any]:
    """The entries of a legend of the families' colours."""
    colours = palette.family_colours(scenario)
    letters = max(10, 100 // max(1, len(colours)))
    labels = [shorten(family, letters) for family in colours]
    if len(set(labels)) < len(labels):
        labels = list(short_names(list(colours)).names)
    fills = (palette.FILLS[index] for index in colours.values())
    return {label: Patch(facecolor=fill) for label, fill in zip(labels, fills, strict=True)}


def draw_critical_path(ax: Axes, record: RunRecord) -> Line2D:
    """A line under the bars that set the makespan."""
    legs = record.critical_path.legs
    lane_of = {(lane.resource, lane.unit.number): lane for lane in lanes_of(record)}
    # Among many legs the lines between the lanes would hide the chart, so NaN breaks them.
    breaks = [nan] if len(legs) > _MOST_LEGS_JOINED else []
    times = []
    heights = []
    for leg in legs:
        lane = lane_of[leg.resource, leg.vehicle]
        times += [leg.start, leg.end, *breaks]
        heights += [lane.centre - 0.64 * lane.height] * 2 + breaks
    style = {"linewidth": 2.2, "solid_joinstyle": "miter", "solid_capstyle": "butt"}
    line = Line2D(times, heights, color=palette.INK, zorder=3, gid="critical path")
    line.set(clip_on=False, **style)
    return ax.add_line(line)


def _draw_row_names(ax: Axes, record: RunRecord) -> None:
    scenario = record.scenario
    peaks = {"Ba": record.kpis.ba.peak, "Bb": record.kpis.bb.peak}
    is_crowded = scenario.book.has_due_dates or bool(scenario.station_ticks)
    gap = ", " if is_crowded else "\n"
    heights = [floor + BUFFER_HEIGHT / 2.5 for floor in buffer_floors(record).values()]
    names = [
        f"{buffer}{gap}peak {peak:,}" if size is None else f"{buffer}{gap}{peak:,} of {size:,}"
        for (buffer, peak), size in zip(peaks.items(), (scenario.ba, scenario.bb), strict=True)
        if size != 0
    ]
    if scenario.book.has_due_dates:
        heights.append(DUE_TOP - DUE_HEIGHT / 3)
        names.append(f"Due\n{len(record.jobs.latest_first):,} late")
    ax.set_yticks(heights, names, minor=True)
    ax.tick_params(
        axis="y",
        which="major",
        length=0,
        pad=8,
        labelsize=12 if _has_long_lane_names(record) else 15,
        colors=palette.INK,
    )
    small = 9.5 if is_crowded or max(peaks.values()) >= 10_000 else 11
    ax.tick_params(axis="y", which="minor", length=0, pad=8, labelsize=small, colors=palette.INK)


def draw_time_axis(ax: Axes, end: float, scenario: Scenario, begin: float = 0) -> None:
    """The axis from ``begin`` to ``end``, and its grid."""
    ax.set(xlim=(begin, end or 1), facecolor="white")
    ax.tick_params(axis="x", labelsize=12, colors=palette.MUTED)
    ticks = 12 if end < 10**6 else 6
    ax.xaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda time, _: amount(time)))
    ax.grid(axis="x", color=palette.GRID)
    ax.set_axisbelow(True)
    ax.spines[["left", "right", "top"]].set_visible(False)
    ax.spines["bottom"].set_color(palette.MUTED)
    unit = shorten(scenario.time_unit, 20)
    label = f"Time ({unit})" if unit else "Time (in the unit of the job times)"
    ax.set_xlabel(label, fontsize=13, color=palette.INK, **plain_text())
    if scenario.calendar and end:
        draw_calendar_axis(ax, scenario.calendar, begin, end)


def _draw_titles(ax: Axes, record: RunRecord) -> None:
    name = shorten(record.scenario.name, 44) or "Cell"
    title = f"{name}: makespan {record.in_words(record.makespan)}"
    if record.scenario.calendar:
        end = instant_words(record.scenario, record.timetable.makespan_ticks, is_end=True)
        title = f"{name}: finished {end}"
    draw_titles(ax, title, chart_subtitle(record))


def chart_subtitle(record: RunRecord) -> str:
    """How the jobs were sequenced and, if there is room, how their names are shortened."""
    words = subtitle(record.solution, record.realization)
    example = len(record.jobs) <= MAX_BARS and short_names(record.sequence).example
    longer = f"{words}; {example}"
    return longer if example and len(longer) <= _LONGEST_SUBTITLE else words


def _legend_entries(record: RunRecord, path: Line2D, by_job: bool) -> dict[str, Any]:
    """A label and a sample for each kind of mark that this chart has."""
    work = palette.JOB_COLOURS[:3] if by_job else (palette.BUSY,)
    empty = Line2D([], [], color=palette.EMPTY_RETURN, linewidth=5, solid_capstyle="butt")
    entries: dict[str, Any] = {
        "job on a machine or the AGV" if by_job else "share of the time with a job": tuple(
            Patch(facecolor=colour) for colour in work
        ),
        "AGV returning empty": empty if by_job else Patch(facecolor=palette.EMPTY_RETURN),
        "critical path": path,
    }
    if by_job and palette.family_colours(record.scenario):
        del entries[next(iter(entries))]
    if buffer_floors(record):
        waiting = _WAITING.format(noun_for_parts(record.scenario))
        entries[waiting] = Patch(facecolor=palette.BUFFER, edgecolor=palette.MUTED)
    kpis = record.kpis
    if kpis.ma.setup + kpis.mb.setup:
        entries["set-up"] = Patch(**lanes.SETUP_STYLE)
    if any(kpis.of(resource).blocked for resource in record.scenario.resources):
        entries["blocked"] = Patch(**lanes.BLOCKED_STYLE)
    if record.scenario.stops.downtime:
        entries["down"] = Patch(**lanes.DOWN_STYLE)
    if record.scenario.stops.off_shift:
        entries["off shift"] = Patch(**lanes.OFF_SHIFT_STYLE)
    if kpis.ma.repair + kpis.agv.repair + kpis.mb.repair:
        entries["repair"] = Patch(**lanes.REPAIR_STYLE)
    return entries | legend_of_dates(record)


def _draw_legend(ax: Axes, entries: dict[str, Any]) -> None:
    """One row under the chart. The more entries it has, the shorter and closer they are."""
    labels = list(entries)
    if len(entries) > 6:
        labels = [_SHORTER.get(label, label) for label in labels]
    if len(entries) > 7:
        labels = [_SHORTEST.get(label, label) for label in labels]
    samples = dict(zip(labels, entries.values(), strict=True))
    _legend(ax, samples, lines_below=4.1, size=11.5 if len(entries) < 10 else 10.5)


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
