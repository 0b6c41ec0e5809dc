"""A row for each order: its wait, its time on each machine, its due date, and how late it is."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.messages.wording import counted
from cellsim.model.jobs.itineraries import comes_to
from cellsim.model.route import MACHINES
from cellsim.model.time.clock import NEVER, Floats, to_unit_array, to_units
from cellsim.report import palette
from cellsim.report.charts.calendar_axis import overtime_within
from cellsim.report.charts.canvas import (
    Canvas,
    legend_of,
    plain_text,
    save_figure,
    save_pages,
    without_tex,
)
from cellsim.report.charts.gantt import draw_time_axis, family_samples
from cellsim.report.charts.lane_layout import draw_boxes
from cellsim.report.text.descriptions import due_words, instant_words, late_by_words

_ROWS_A_PAGE = 40
_MOST_ROWS_ON_ONE_PAGE = 50
# In inches.
_WIDTH = 13.0
_ROW = 0.18
_TALLEST_ROW = 0.42
_ABOVE = 1.5
_BELOW = 0.75
_FOR_A_LETTER = 0.082
_FOR_THE_DATES = 2.35
_HALVES = ((-0.4, 0.0), (0.0, 0.4))  # of a row, downwards, for the two machines


def write_order_gantt(record: RunRecord, path: Path) -> None:
    """Write png or svg as one picture, and pdf on as many pages as it takes."""
    if path.suffix.lower() == ".pdf" and len(record.jobs) > _MOST_ROWS_ON_ONE_PAGE:
        save_pages(_pages(record), path)
    else:
        save_figure(order_gantt(record), path)


def _pages(record: RunRecord) -> Iterator[Figure]:
    count = len(record.jobs)
    firsts = range(0, count, _ROWS_A_PAGE)
    for number, first in enumerate(firsts, 1):
        places = slice(first, min(count, first + _ROWS_A_PAGE))
        yield order_gantt(record, places, f"; page {number} of {len(firsts)}")


@without_tex()
def order_gantt(record: RunRecord, places: slice = slice(None), page: str = "") -> Figure:
    """The jobs at some places of the sequence, on an axis that spans just their work."""
    plan = record.jobs
    names = [shorten(name, 26) for name in plan.names[places]]
    rows = _ROWS_A_PAGE if page else len(names)
    pitch = float(np.clip(4.5 / rows, _ROW, _TALLEST_ROW))
    height = _ABOVE + rows * pitch + _BELOW
    left = 0.55 + _FOR_A_LETTER * max(map(len, names)) * (1 if pitch < 0.25 else 1.25)
    right = _FOR_THE_DATES if record.scenario.book.has_due_dates else 0.4
    figure = Canvas(figsize=(_WIDTH, height), facecolor="white")
    ax = figure.add_axes(
        (left / _WIDTH, _BELOW / height, 1 - (left + right) / _WIDTH, rows * pitch / height)
    )
    on_machines = _spans_on_the_machines(record, places)
    begin = 0.0 if not places.start else to_units(plan.start[places].min())
    end = to_units(plan.finish[places].max() if page else plan.horizon())
    ax.set_ylim(rows - 0.5, -0.5)
    draw_time_axis(ax, end, record.scenario, begin)
    size = 8.5 if pitch < 0.25 else 10.5
    ax.set_yticks(range(len(names)), names, size=size, color=palette.INK, **plain_text())
    ax.tick_params(axis="y", length=0, pad=17)
    _draw_rows(ax, record, places, on_machines)
    if record.scenario.book.has_due_dates:
        _draw_due_dates(ax, record, places, size)
    _draw_head(figure, record, page)
    return figure


def _spans_on_the_machines(record: RunRecord, places: slice) -> list[tuple[Floats, Floats]]:
    """From the start of each job's first part on a machine to the end of its last.

    Both are NaN on a machine that the job skips.
    """
    at = record.timeline.at
    first, last = (
        each[places] for each in record.scenario.book.positions_in(record.solution.order)
    )
    spans = []
    for machine in MACHINES:
        start, end = machine.working
        is_on_it = comes_to(machine.name, record.timeline.itineraries[last])
        begins, ends = (to_unit_array(each) for each in (at[start][first], at[end][last]))
        spans.append((np.where(is_on_it, begins, np.nan), np.where(is_on_it, ends, np.nan)))
    return spans


def _draw_rows(
    ax: Axes, record: RunRecord, places: slice, on_machines: list[tuple[Floats, Floats]]
) -> None:
    order = record.solution.order
    rows = np.arange(len(order[places]))
    begin, end = ax.get_xlim()
    banded = rows[::2]
    whole = np.full(len(banded), begin), np.full(len(banded), end)
    draw_boxes(ax, whole, (banded - 0.5, banded + 0.5), facecolor=palette.PANEL, lw=0, zorder=0)
    on_the_last_machine = np.fmax.reduce([starts for starts, _ in on_machines])
    release = np.minimum(to_unit_array(record.jobs.release[places]), on_the_last_machine)
    ax.hlines(
        rows, release, on_the_last_machine, palette.BUFFER, linewidth=1, zorder=1.5, gid="wait"
    )
    for machine, (starts, ends), (top, bottom) in zip(MACHINES, on_machines, _HALVES, strict=True):
        colour = palette.OF_MACHINE[machine.name]
        style = {"facecolor": colour, "edgecolor": colour, "linewidth": 0.3, "gid": machine.name}
        own = rows[~np.isnan(starts)]
        draw_boxes(ax, (starts[own], ends[own]), (own + top, own + bottom), **style)
    if palette.family_colours(record.scenario):
        fills = np.array(palette.FILLS)[
            palette.colours_by_job(record.scenario, order)[order[places]]
        ]
        beside = ax.get_yaxis_transform()
        ax.scatter(
            np.full(len(rows), -0.012),
            rows,
            45,
            fills,
            marker="s",
            transform=beside,
            clip_on=False,
            lw=0,
        )


def _draw_due_dates(ax: Axes, record: RunRecord, places: slice, size: float) -> None:
    plan = record.jobs
    begin, end = ax.get_xlim()
    due = to_unit_array(plan.due[places])
    rows = np.arange(len(due))
    is_late = plan.lateness[places] > 0
    finish = to_unit_array(plan.finish[places])
    lines = rows[is_late], np.maximum(due[is_late], begin), finish[is_late]
    ax.hlines(*lines, palette.OVERDUE, linewidth=1.4, zorder=3, gid="late")
    colours = np.where(is_late, palette.OVERDUE, palette.INK)
    is_shown = (begin <= due) & (due <= end)
    style: dict[str, Any] = {"zorder": 4, "clip_on": False, "edgecolors": "white", "lw": 0.5}
    ax.scatter(due[is_shown], rows[is_shown], 34, colours[is_shown], marker="D", gid="due", **style)

    def write(inches: float, row: float, words: str, colour: str, **more: Any) -> None:
        place = {"xycoords": ax.get_yaxis_transform(), "textcoords": "offset points"}
        text = {"size": size, "color": colour, "va": "center", **place, **plain_text(), **more}
        ax.annotate(words, (1, row), (72 * inches, 0), annotation_clip=False, **text)

    write(0.15, -1.1, "Due", palette.INK, weight="bold")
    write(_FOR_THE_DATES - 0.12, -1.1, "Late by", palette.INK, weight="bold", ha="right")
    for row, place in enumerate(range(len(plan))[places]):
        if plan.due[place] != NEVER:
            write(0.15, row, due_words(record, place), colours[row])
        if is_late[row]:
            write(
                _FOR_THE_DATES - 0.12,
                row,
                late_by_words(record, place),
                palette.OVERDUE,
                ha="right",
            )


def _draw_head(figure: Figure, record: RunRecord, page: str) -> None:
    scenario = record.scenario
    finish = instant_words(scenario, record.timetable.makespan_ticks, is_end=True)
    words = f"{counted(len(record.jobs), 'order')}, finished at {finish}"
    entries: dict[str, Any] = {"waiting": Line2D([], [], color=palette.BUFFER, linewidth=1.5)}
    for machine, colour in palette.OF_MACHINE.items():
        entries[f"on {scenario.labels[machine]}"] = Patch(facecolor=colour)
    if scenario.book.has_due_dates:
        words += f"; {len(record.jobs.latest_first):,} late"
        entries["due"] = Line2D([], [], marker="D", linestyle="", color=palette.INK, markersize=5)
        entries["late"] = Line2D([], [], color=palette.OVERDUE, linewidth=1.4)
    if overtime_within(scenario.calendar, 0, record.makespan):
        entries["overtime"] = Patch(facecolor=palette.OVERTIME)
    if scenario.doubts:
        words += "; the job table is in doubt"
    inches = figure.dpi_scale_trans
    top = figure.get_figheight()
    title = f"{shorten(scenario.name, 60) or 'Cell'}: order by order"
    figure.text(
        0.3, top - 0.42, title, size=17, color=palette.INK, transform=inches, **plain_text()
    )
    figure.text(
        0.3,
        top - 0.7,
        words + page,
        size=11.5,
        color=palette.MUTED,
        transform=inches,
        **plain_text(),
    )
    for depth, samples in (
        (0.8, entries),
        (1.06, family_samples(palette.family_colours(scenario))),
    ):
        if samples:
            legend_of(
                figure,
                samples,
                loc="upper left",
                bbox_to_anchor=(0.2, top - depth),
                bbox_transform=inches,
                fontsize=9.5,
                handlelength=1.4,
                handletextpad=0.5,
                columnspacing=1.3,
            )
