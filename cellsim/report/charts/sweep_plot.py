"""The objective over a sweep: a line for one key, and heat maps for more."""

from collections.abc import Sequence
from math import ceil, prod
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure

from cellsim.analysis.sample import Sample
from cellsim.analysis.sweep_grid import SweepGrid
from cellsim.messages.errors import shorten
from cellsim.model.objectives import MAKESPAN
from cellsim.model.results.estimate import Estimate
from cellsim.model.time.clock import TICKS_PER_UNIT, Floats
from cellsim.model.time.shifts import DAY
from cellsim.report import palette
from cellsim.report.charts.axes import draw_frame, titled_figure
from cellsim.report.charts.canvas import plain_text, without_tex
from cellsim.report.text.descriptions import interval_words, replication_words
from cellsim.report.text.key_words import key_words, value_words
from cellsim.report.text.objective_words import objective_unit, objective_words

_MOST_LABELS = 12
_MOST_LABELS_WRAPPED = 4


@without_tex()
def sweep_plot(grid: SweepGrid[Sample]) -> Figure:
    """The first key runs across, the second up, and any others get a map for each combination."""
    maps = prod(grid.shape[2:])
    first = grid.cells[0]
    across = maps if maps <= 3 else ceil(maps**0.5)
    down = ceil(maps / across)
    width, height = (11, 6) if maps == 1 else (1.5 + 4.6 * across, 1.2 + 3.8 * down)
    words = "each cell is sequenced anew"
    if grid.is_random:
        level = interval_words(first.confidence)
        words = f"{replication_words(len(first), first.seed)}; {level}; {words}"
    title = f"{shorten(first.scenario.name, 44) or 'Cell'}: what if"
    figure = titled_figure(title, words, width, height)
    axes = [figure.add_subplot(down, across, number + 1) for number in range(maps)]
    label = objective_words(first.scenario, grid.goal)
    label = f"Mean {label}" if grid.is_random else label.capitalize()
    if unit := shorten(objective_unit(first.scenario, grid.goal), 20):
        label += f" ({unit})"
    if _is_in_clock_time(grid):
        label = "Days from the start until all is done"
    if len(grid.shape) == 1:
        _draw_line(axes[0], grid, label)
    else:
        _draw_maps(figure, axes, grid, label)
    return figure


def _is_in_clock_time(grid: SweepGrid[Sample]) -> bool:
    return grid.has_several_calendars and grid.goal is MAKESPAN


def _outcome(grid: SweepGrid[Sample], cell: Sample) -> Estimate:
    if not _is_in_clock_time(grid) or cell.scenario.calendar is None:
        return grid.outcome(cell)
    units_a_day = DAY * cell.scenario.calendar.ticks_a_second / TICKS_PER_UNIT
    return Estimate(np.round(grid.clock_time(cell).values / units_a_day, 2), cell.confidence)


def _write_values(ax: Axes, places: Floats, outcomes: list[Estimate], margins: Floats) -> None:
    """Each outcome in words, above its error bar."""
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1, "alpha": 0.85}
    size = 11 if len(outcomes) <= 8 else 8.5
    for place, outcome, margin in zip(places, outcomes, margins, strict=True):
        top = (place, outcome.mean + margin)
        words = outcome.in_words()
        ax.annotate(
            words, top, (0, 10), textcoords="offset points", ha="center", size=size, bbox=box
        )


def _draw_line(ax: Axes, grid: SweepGrid[Sample], label: str) -> None:
    ((key, values),) = grid.values.items()
    numeric = all(isinstance(value, int | float) for value in values)
    places = np.array(values if numeric else range(len(values)), dtype=float)
    order = places[: len(grid)].argsort()
    cells = [grid.cells[index] for index in order]
    at = places[order]
    means = [_outcome(grid, cell).mean for cell in cells]
    margins = np.nan_to_num([_outcome(grid, cell).margin for cell in cells], posinf=0)
    # Names such as "eager" have nothing between them, so no line joins them.
    joined = "-" if any(isinstance(value, int | float) for value in values) else "none"
    style: dict[str, Any] = {
        "linestyle": joined,
        "linewidth": 2,
        "markersize": 6 if len(grid) < 40 else 0,
    }
    bars = margins if grid.is_random else None
    ax.errorbar(at, means, bars, color=palette.BUSY, marker="o", capsize=6, label="mean", **style)
    if grid.is_random and not _is_in_clock_time(grid):
        nominal = [grid.nominal_outcome(cell) for cell in cells]
        style["linestyle"] = joined.replace("-", "--")
        ax.plot(
            at, nominal, color=palette.EMPTY_RETURN, marker="s", label="on nominal times", **style
        )
        ax.legend(fontsize=12, frameon=False, ncols=2, loc="lower right", bbox_to_anchor=(1, 1))
    roomy = (
        len(values) <= _MOST_LABELS
        and np.diff(np.sort(places)).min(initial=np.inf) >= np.ptp(places) / 12
    )
    if roomy or not numeric:
        _name_ticks(ax.xaxis, places, values)
    if roomy:
        _write_values(ax, at, [_outcome(grid, cell) for cell in cells], margins)
    ax.margins(0.08, 0.14)
    draw_frame(ax, key_words(grid.cells[0].scenario, key), label)


def _draw_maps(figure: Figure, axes: Sequence[Axes], grid: SweepGrid[Sample], label: str) -> None:
    means = np.full(prod(grid.shape), np.nan)
    means[: len(grid)] = [_outcome(grid, cell).mean for cell in grid.cells]
    indices = np.arange(means.size).reshape(*grid.shape[:2], -1)
    scale = Normalize(np.nanmin(means), np.nanmax(means))
    colours = ListedColormap(colormaps["YlGnBu"](np.linspace(0.03, 0.55, 256)))  # light under text
    (across, columns), (up, rows), *others = grid.values.items()
    scenario = grid.cells[0].scenario
    room_across, room_up = (75, 95) if len(axes) == 1 else (36, 55)
    size = min(13, room_across / len(columns), room_up / len(rows))
    for ax, shown in zip(axes, indices.T, strict=True):
        image = ax.imshow(means[shown], colours, scale, aspect="auto", origin="lower")
        for (row, column), index in np.ndenumerate(shown):
            if size >= 6 and index < len(grid):
                words = _outcome(grid, grid.cells[index]).in_words().replace(" ±", "\n±")
                ax.text(column, row, words, ha="center", va="center", size=size, color="black")
        _name_ticks(ax.xaxis, np.arange(len(columns)), columns)
        _name_ticks(ax.yaxis, np.arange(len(rows)), rows)
        draw_frame(ax, key_words(scenario, across), key_words(scenario, up))
        ax.grid(visible=False)
        settings = grid.settings(int(shown[0, 0]))
        caption = "\n".join(
            f"{key_words(scenario, key)} = {value_words(settings[key], 20)}" for key, _ in others
        )
        ax.set_title(caption, size=12, color=palette.INK, **plain_text())
    if size < 6 and grid.is_random:
        label += f", each within ± {max(_outcome(grid, cell).margin for cell in grid.cells):.2g}"
    bar = figure.colorbar(image, ax=list(axes), aspect=30, pad=0.02)
    bar.set_label(label, size=12, color=palette.INK, **plain_text())


def _name_ticks(axis: Axis, places: np.typing.NDArray[np.number], values: Sequence[object]) -> None:
    every = ceil(len(values) / _MOST_LABELS)
    names = [value_words(value, 36) for value in values[::every]]
    if len(names) <= _MOST_LABELS_WRAPPED:
        names = [fill(name, 20, break_on_hyphens=False) for name in names]
    longest_lines = (max(map(len, name.splitlines())) for name in names)
    crowded = axis.axis_name == "x" and sum(longest_lines) > 45  # type: ignore[attr-defined]
    slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if crowded else {}
    axis.set_ticks(places[::every], names, **slant, **plain_text())
