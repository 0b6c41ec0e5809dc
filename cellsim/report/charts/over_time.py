"""Work in process and utilisation over time: of one run, and of a flow with its warm-up."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from cellsim.analysis.flow_record import FlowRecord
from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.model.clock import TICKS_PER_UNIT, Floats, Ints
from cellsim.model.scenario import Scenario
from cellsim.model.times import RESOURCES
from cellsim.report import palette
from cellsim.report.charts.axes import draw_frame, draw_legend, titled_figure, with_its_unit
from cellsim.report.charts.canvas import without_tex
from cellsim.report.charts.gantt import draw_time_axis
from cellsim.report.descriptions import noun_for_parts
from cellsim.report.flow_summary import growth_words
from cellsim.rules.activities import DRIVING_EMPTY, IN_THE_CELL, SETTING_UP, WORKING

_MOST_WINDOWS = 60
_PARTS_A_WINDOW = 4
_STEPS_A_WINDOW = 10
_WARM_UPS_SHOWN = 8
_STYLES = {"Ma": "-", "AGV": ":", "Mb": "--"}


@without_tex()
def run_over_time(record: RunRecord) -> Figure:
    """Each point is a mean over a window that slides along the run."""
    timeline = record.timeline
    end = record.timetable.makespan_ticks or 1
    windows = min(_MOST_WINDOWS, max(4, len(record.timetable) // _PARTS_A_WINDOW))
    middles = np.linspace(0, end, windows * _STEPS_A_WINDOW + 1)
    edges = np.clip([middles - end / windows / 2, middles + end / windows / 2], 0, end).astype(
        np.int64
    )
    widths = np.maximum(edges[1] - edges[0], 1)

    def in_use(resource: str) -> Floats:
        spans = [WORKING[resource], SETTING_UP.get(resource, DRIVING_EMPTY)]
        ticks = np.zeros(len(middles))
        for unit in timeline.units[resource]:
            for span in spans:
                starts, ends = (
                    unit.clock.uptime(timeline.at[name][unit.positions]) for name in span
                )
                ticks += _time_within(starts, ends, unit.clock.uptime(edges))
        shares: Floats = ticks / widths / len(timeline.units[resource])
        return shares

    entries, exits = (timeline.at[name] for name in IN_THE_CELL)
    wip = _time_within(entries, exits, edges) / widths
    window = record.in_words(float(f"{record.makespan / windows:.2g}"))
    words = f"means over a sliding window of {window}; in use is working or setting up"
    shares = {name: in_use(name) for name in RESOURCES}
    figure = _figure(record.scenario, words, middles / TICKS_PER_UNIT, wip, shares)
    draw_time_axis(figure.axes[1], record.makespan, record.scenario)
    return figure


def _time_within(starts: Ints, ends: Ints, edges: Ints) -> Floats:
    """The time that rising spans spend between each pair of edges."""

    def since(instants: Ints) -> Floats:
        passed = instants.searchsorted(edges)
        time: Floats = (
            passed * edges.astype(float) - np.append(0, np.cumsum(instants, dtype=float))[passed]
        )
        return time

    so_far = since(starts) - since(ends)
    within: Floats = so_far[1] - so_far[0]
    return within


@without_tex()
def flow_over_time(flow: FlowRecord) -> Figure:
    """The mean over the first runs, from the empty cell on."""
    ends, figures = flow.history
    shown = slice(max(16, int(ends.searchsorted(_WARM_UPS_SHOWN * flow.warm_up_time))))
    middles = ((np.append(0, ends[:-1]) + ends) / 2)[shown]

    def from_empty(series: Floats) -> Floats:
        return np.append(0, series[shown])

    shares = {
        name: from_empty(figures[f"{key}.busy"] + figures.get(f"{key}.setup", 0))
        for name in RESOURCES
        for key in [name.lower()]
    }
    words = (
        f"the mean of many runs with seed {flow.seed}"
        if flow.runs > 1
        else "nothing is left to chance"
    )
    words = f"{words}; in use is working or setting up" if flow.stable else growth_words(flow)
    figure = _figure(
        flow.scenario, words, np.append(0, middles), from_empty(figures["wip"]), shares
    )
    above, below = figure.axes
    if flow.loads.demand and not flow.scenario.book.has_lots:
        present = from_empty(flow.loads.demand * figures["lead_time"])  # by Little's law
        above.lines[0].set_label("in the cell")
        above.plot(
            np.append(0, middles),
            present,
            color=palette.SOFT,
            lw=2,
            label="with the queue before it",
        )
        above.set(ylim=(0, 1.15 * present.max() or 1), ylabel="Jobs")
    for ax in figure.axes:
        ax.axvspan(
            0,
            flow.warm_up_time,
            color=palette.GRID,
            lw=0,
            zorder=0,
            label="warm-up" if ax is above else None,
        )
    if flow.wip:
        above.axhline(
            flow.wip.mean,
            color=palette.CURSOR,
            lw=1.2,
            label=f"in the long run: {flow.wip.in_words()}",
        )
    draw_legend(above, loc="lower right", bbox_to_anchor=(1, 0.98), ncols=4)
    below.xaxis.set_major_formatter("{x:,.7g}")
    return figure


def _figure(
    scenario: Scenario, words: str, times: Floats, wip: Floats, shares: Mapping[str, Floats]
) -> Figure:
    title = f"{shorten(scenario.name, 36) or 'Cell'}: work in process and utilisation"
    figure = titled_figure(title, words)
    above: Axes = figure.add_subplot(2, 1, 1)
    below: Axes = figure.add_subplot(2, 1, 2, sharex=above)
    above.plot(times, wip, color=palette.INK, linewidth=2)
    above.set(xlim=(0, times[-1] or 1), ylim=(0, 1.15 * wip.max() or 1))
    draw_frame(above, "", f"{noun_for_parts(scenario).title()}s in the cell")
    above.tick_params(axis="x", which="both", labelbottom=False)
    for name, series in shares.items():
        below.plot(times, series, _STYLES[name], color=palette.OF_RESOURCE[name], lw=2, label=name)
    below.set_ylim(0, 1.04)
    below.yaxis.set_major_formatter(PercentFormatter(1))
    draw_frame(below, with_its_unit("Time", scenario.time_unit), "In use")
    draw_legend(below, loc="lower right", bbox_to_anchor=(1, 0.98), ncols=3)
    return figure
