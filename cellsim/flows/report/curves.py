"""Several flows as curves: against the pallets, against the load, or against any other setting."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from cellsim.flows.queueing.models import best_case, practical_worst_case, queueing_lead_time
from cellsim.flows.record import FlowGrid, FlowRecord
from cellsim.flows.report.summary import LABELS, basis_words, rate_unit
from cellsim.messages.errors import shorten
from cellsim.messages.wording import figure
from cellsim.model.settings import SETTINGS, find_setting
from cellsim.report import palette
from cellsim.report.charts.axes import draw_frame, titled_figure, with_its_unit
from cellsim.report.charts.canvas import plain_text, without_tex
from cellsim.report.text.key_words import key_words, value_words

_THEORY: dict[str, Any] = {"color": palette.MUTED, "linewidth": 1.6, "zorder": 1}
_COLOURS = (palette.BUSY, *palette.JOB_COLOURS[1:])


@without_tex()
def flow_curves(grid: FlowGrid[FlowRecord]) -> Figure:
    """The first key runs across, and each combination of the others is a line."""
    key = next(iter(grid.values))
    has_arrivals = [bool(cell.loads.demand) for cell in grid.cells]
    is_closed = not any(has_arrivals) and any(cell.pallet_cycle for cell in grid.cells)
    if find_setting(key) is SETTINGS["pallets"] and is_closed:
        return _against_pallets(grid)
    if find_setting(key) is SETTINGS["interval"] and all(has_arrivals):
        return _against_load(grid)
    return _against_any_key(grid, key, "lead_time" if any(has_arrivals) else "flow_time")


def _against_any_key(grid: FlowGrid[FlowRecord], key: str, time: str) -> Figure:
    picture = _titled(grid, "what if")
    values = grid.values[key]
    is_numeric = all(isinstance(value, int | float) for value in values)
    places = [each[key] if is_numeric else values.index(each[key]) for each in grid.settings]
    names = "throughput", time
    for ax, name in zip(picture.subplots(1, 2), names, strict=True):
        is_joined = any(isinstance(value, int | float) for value in values)
        _draw_lines(ax, grid, places, name, key_words(grid.cells[0].scenario, key), is_joined)
        if all(isinstance(value, int) for value in values):
            ax.xaxis.set_major_locator(MaxNLocator(integer=True))
        if not is_numeric:
            labels = [value_words(value, 14) for value in values]
            ax.set_xticks(range(len(values)), labels, **plain_text())
            ax.set_xlim(-0.5, len(values) - 0.5)
    _finish(picture)
    return picture


def _against_pallets(grid: FlowGrid[FlowRecord]) -> Figure:
    picture = _titled(grid, "what the pallets do")
    left, right = picture.subplots(1, 2)
    places = [cell.scenario.pallets or np.nan for cell in grid.cells]
    has_curves = _share_one_theory(grid.cells)
    _draw_lines(left, grid, places, "throughput", "Pallets", is_joined=not has_curves)
    _draw_lines(right, grid, places, "pallet_cycle", "Pallets", is_joined=not has_curves)
    loads = grid.cells[0].loads
    pace = max(loads.total.values())
    critical = loads.raw_time / pace
    most = np.nanmax(places) + 0.5
    pallets = np.union1d(np.linspace(1, most, 200), [np.clip(critical, 1, most)])
    curves = {
        "best case": ("-", [best_case(loads, each, pace) for each in pallets]),
        "practical worst case": ("--", [practical_worst_case(loads, each) for each in pallets]),
    }
    if has_curves:
        for label, (style, throughput) in curves.items():
            left.plot(
                pallets, np.multiply(throughput, loads.pieces_a_part), style, label=label, **_THEORY
            )
            right.plot(pallets, pallets / throughput, style, **_THEORY)
        for ax in (left, right) if critical < most else ():
            label = f"critical number: {figure(critical)}"
            ax.axvline(critical, color=palette.CURSOR, linestyle=":", label=label)
    for ax in (left, right):
        ax.set_xlim(0, most)
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    _finish(picture)
    return picture


def _against_load(grid: FlowGrid[FlowRecord]) -> Figure:
    picture = _titled(grid, "lead time against load")
    ax = picture.subplots()
    loads = [cell.load or 0 for cell in grid.cells]
    across = "Load: the demand as a share of the capacity"
    _draw_lines(ax, grid, loads, "lead_time", across, is_joined=not _share_one_theory(grid.cells))
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.set_xlim(0, max(1, *loads) + 0.03)
    ax.axvline(1, color=palette.CURSOR, linestyle=":", label="capacity")
    highest = max((cell.lead_time.ci[1] for cell in grid.cells if cell.lead_time), default=0)
    queues = [
        (cell, model)
        for cell in grid.cells
        for model in cell.theory.values()
        if "lead_time" in model.figures
    ]
    if queues and _share_one_theory(grid.cells):
        cell, model = queues[0]
        demands = np.linspace(0, 0.999, 400) / max(cell.loads.total.values())
        lead_times = [queueing_lead_time(cell.loads, demand) for demand in demands]
        label = f"{model.title} ({model.kind})"
        shares = demands * cell.loads.pieces_a_part / cell.capacity.throughput.mean
        ax.plot(shares, lead_times, label=label, **_THEORY)
    _finish(picture)
    ax.set_ylim(0, 1.2 * highest or None)
    return picture


def _share_one_theory(cells: Sequence[FlowRecord]) -> bool:
    """Whether the other keys leave the textbook curves as they are."""

    def givens(cell: FlowRecord) -> object:
        arrivals = cell.loads.demand and (cell.scenario.demand_variation, cell.scenario.randomness)
        return cell.loads.total, cell.loads.raw_time, bool(arrivals) and arrivals

    return all(givens(cell) == givens(cells[0]) for cell in cells)


def _titled(grid: FlowGrid[FlowRecord], topic: str) -> Figure:
    name = shorten(grid.cells[0].scenario.name, 44) or "Cell"
    return titled_figure(
        f"{name}: {topic}", basis_words(grid.cells).replace("± is", "bars are").rstrip(".")
    )


def _draw_lines(
    ax: Axes,
    grid: FlowGrid[FlowRecord],
    places: Sequence[Any],
    name: str,
    across: str,
    is_joined: bool = True,
) -> None:
    """Each line's points, with their intervals. A cross at the top marks a mean that is missing."""
    lines: dict[str, list[int]] = {}
    for index, settings in enumerate(grid.settings):
        others = [
            f"{key_words(grid.cells[0].scenario, key)} = {value_words(value, 20)}"
            for key, value in settings.items()
        ][1:]
        lines.setdefault(", ".join(others) or "simulated", []).append(index)
    for (label, indices), colour in zip(lines.items(), cycle(_COLOURS), strict=False):
        indices.sort(key=places.__getitem__)
        at = np.array([places[index] for index in indices], dtype=float)
        found = [getattr(grid.cells[index], name) for index in indices]
        means, margins = np.array(
            [(each.mean, each.margin) if each else (np.nan, 0) for each in found]
        ).T
        style = "o-" if is_joined else "o"
        ax.errorbar(at, means, margins, fmt=style, color=colour, lw=2, ms=8, capsize=4, label=label)
        missing = at[np.isnan(means) & ~np.isnan(at)]
        if len(missing):
            top: dict[str, Any] = {
                "transform": ax.get_xaxis_transform(),
                "markersize": 9,
                "markeredgewidth": 2,
            }
            ax.plot(missing, np.full(len(missing), 0.97), "x", color=colour, label="no mean", **top)
    first = grid.cells[0]
    unit = rate_unit(first) if name == "throughput" else first.scenario.time_unit
    label = "Cycle time of a pallet" if name == "pallet_cycle" else LABELS[name]
    draw_frame(ax, across, with_its_unit(label, unit))


def _finish(picture: Figure) -> None:
    """Start each axis at 0, and list each kind of line once, below the axes."""
    entries: dict[str, Any] = {}
    for ax in picture.axes:
        ax.set_ylim(0, 1.06 * ax.get_ylim()[1])
        handles, labels = ax.get_legend_handles_labels()
        entries = dict(zip(labels, handles, strict=True)) | entries
    if len(entries) > 1:
        columns = max(1, min(4, 140 // max(map(len, entries))))
        legend = picture.legend(
            list(entries.values()),
            list(entries),
            loc="outside lower center",
            ncols=columns,
            fontsize=12,
            frameon=False,
        )
        for text in legend.get_texts():
            text.set(**plain_text())
