"""Several runs or logs, a small Gantt chart each, on one time axis."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount
from cellsim.model.objectives import MAKESPAN
from cellsim.model.results.activities import EMPTY
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.stage import Route
from cellsim.report import palette
from cellsim.report.charts.canvas import Canvas, legend_of, plain_text, without_tex
from cellsim.report.charts.gantt import (
    draw_critical_path,
    draw_time_axis,
    family_samples,
    kind_samples,
)
from cellsim.report.charts.lane_layout import lanes_high
from cellsim.report.charts.lanes import draw_lanes
from cellsim.report.picture import Picture, picture_of
from cellsim.report.text.objective_words import gap_words, objective_unit, value_words

# In inches.
_WIDTH = 12.8
_LANE, _TALLEST_LANE = 0.3, 0.6
_FOR_ALL_LANES = 3.3
_GAP = 0.38
_TOP = 0.8
_BOTTOM = 1.15

_PATH_WIDTH = 1.3  # in points


def draw_small_chart(ax: Axes, picture: Picture, span: tuple[float, float], is_last: bool) -> None:
    """The lanes and the critical path alone. Only the last of a stack has the axis's numbers."""
    begin, end = span
    draw_lanes(ax, picture)
    draw_critical_path(ax, picture).set_linewidth(_PATH_WIDTH)
    draw_time_axis(ax, end, picture, begin)
    ax.set_ylim(bottom=1.5)
    ax.tick_params(axis="y", length=0, labelsize=10.5, colors=palette.MUTED)
    ax.set_yticks(
        ax.get_yticks(),
        [each.get_text().replace("\n", " ") for each in ax.get_yticklabels()],
        **plain_text(),
    )
    if not is_last:
        ax.set_xlabel("")
        ax.tick_params(axis="x", which="both", length=0, labelbottom=False)
        ax.spines["bottom"].set_visible(False)


def small_margin(routes: Iterable[Route]) -> float:
    """The share of a figure's width that the names of such a chart's lanes need."""
    longest = max(len(stage.unit_name(0)) for route in routes for stage in route.resources)
    return max(0.055, 0.015 + 0.0072 * min(longest, 24))


def samples_of(picture: Picture) -> dict[str, Any]:
    """The entries of the legend under such a chart."""
    samples = kind_samples(picture)
    if EMPTY in samples:
        samples["returning empty"] = samples.pop(EMPTY)
    if picture.path:
        samples["critical path"] = Line2D([], [], color=palette.INK, linewidth=_PATH_WIDTH)
    return samples | family_samples(picture.families)


def span_of(pictures: Sequence[Picture]) -> tuple[float, float]:
    """The time axis that these pictures share."""
    begin = min(each.activities.begin for each in pictures)
    return begin, begin + 1.005 * (max(each.activities.end for each in pictures) - begin)


@without_tex()
def stacked_gantt(pictures: Sequence[Picture], title: str, subtitle: str) -> Figure:
    """A chart for each picture, under its own title."""
    routes = [picture.activities.route for picture in pictures]
    captions = [picture.title for picture in pictures]
    return _stack(pictures, routes, title, subtitle, captions, span_of(pictures))


@without_tex()
def compared_gantt(solutions: Sequence[SolutionRecord], records: Iterable[RunRecord]) -> Figure:
    """A chart for each solution, the best first. To spare memory, one run is kept at a time."""
    best = solutions[0]
    scenario = best.scenario
    colours = palette.colours_by_job(scenario, best.order)
    pictures = (replace(picture_of(record), colours=colours) for record in records)
    title = f"{shorten(scenario.name, 60) or 'Cell'}: sequences compared"
    if scenario.randomness:
        title += " on nominal times"
    target = "optimum" if best.bound.attained else "lower bound"
    bound = amount(best.objective.lower_bound, objective_unit(scenario))
    key = f"The dashed line is the {target}, {bound}."
    if scenario.goal is not MAKESPAN:
        key = f"The {target} is {bound}."
    span = 0, 1.005 * max(solution.makespan for solution in solutions)
    captions = list(map(_caption, solutions))
    figure = _stack(pictures, [scenario.route] * len(solutions), title, key, captions, span)
    if scenario.goal is MAKESPAN:
        for ax in figure.axes:
            ax.axvline(best.lower_bound, color=palette.CURSOR, ls="--", linewidth=1.3, zorder=5)
    return figure


def _stack(
    pictures: Iterable[Picture],
    routes: Sequence[Route],
    title: str,
    subtitle: str,
    captions: Sequence[str],
    span: tuple[float, float],
) -> Figure:
    lane = min(_TALLEST_LANE, max(_LANE, _FOR_ALL_LANES / sum(map(lanes_high, routes))))
    talls = [lane * lanes_high(route) for route in routes]
    height = _TOP + sum(talls) + len(talls) * _GAP + _BOTTOM
    figure = Canvas(figsize=(_WIDTH, height), facecolor="white")
    left = small_margin(routes)
    bottom = height - _TOP
    samples: dict[str, Any] = {}
    for row, (picture, tall, caption) in enumerate(zip(pictures, talls, captions, strict=True), 1):
        bottom -= tall + _GAP
        ax = figure.add_axes((left, bottom / height, 0.955 - left, tall / height))
        draw_small_chart(ax, picture, span, is_last=row == len(talls))
        ax.set_title(caption, loc="left", pad=4, size=12.5, **plain_text())
        samples |= samples_of(picture)
    draw_legend_below(figure, samples)
    figure.text(0.055, 1 - 0.42 / height, title, size=18, color=palette.INK, **plain_text())
    figure.text(0.055, 1 - 0.72 / height, subtitle, size=12, color=palette.MUTED, **plain_text())
    return figure


def draw_legend_below(figure: Figure, samples: Mapping[str, Any]) -> None:
    """One row at the foot of a stack of charts."""
    if samples:
        legend_of(figure, samples, loc="lower center", labelcolor=palette.INK, columnspacing=1.2)


def _caption(solution: SolutionRecord) -> str:
    quality = "optimal" if solution.optimal else f"+{gap_words(solution)}"
    makespan = amount(solution.makespan, solution.scenario.time_unit)
    words = f"{makespan} ({quality})"
    if solution.scenario.goal is not MAKESPAN:
        words = f"{value_words(solution)} ({quality}), makespan {makespan}"
    return f"{shorten(solution.optimizer, 40)}: {words}"
