"""Work in process and utilisation over time."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT, Floats, Ints
from cellsim.report import palette
from cellsim.report.charts.axes import draw_frame, draw_legend, titled_figure, with_its_unit
from cellsim.report.charts.canvas import without_tex
from cellsim.report.charts.gantt import draw_time_axis
from cellsim.report.text.descriptions import noun_for_pieces
from cellsim.rules.activities import ACTIVITIES, IN_THE_CELL

_MOST_WINDOWS = 60
_PARTS_A_WINDOW = 4
_STEPS_A_WINDOW = 10
_STYLES = {"Ma": "-", "AGV": ":", "Mb": "--", "loading": "-.", "unloading": "-."}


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
        spans = [each.span for each in ACTIVITIES[resource] if each.work]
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
    book = record.scenario.book
    pieces = book.part_pieces[book.parts_in(record.solution.order)]
    wip = _time_within(entries, exits, edges, pieces) / widths
    window = record.in_words(float(f"{record.makespan / windows:.2g}"))
    words = f"means over a sliding window of {window}; in use is working or setting up"
    shares = {name: in_use(name) for name in timeline.units}
    figure = wip_and_use(record.scenario, words, middles / TICKS_PER_UNIT, wip, shares)
    draw_time_axis(figure.axes[1], record.makespan, record.scenario)
    return figure


def _time_within(starts: Ints, ends: Ints, edges: Ints, pieces: Ints | int = 1) -> Floats:
    """The time that rising spans spend between each pair of edges, counted for each piece."""
    weights = np.broadcast_to(pieces, len(starts)).astype(float)

    def since(instants: Ints) -> Floats:
        passed = instants.searchsorted(edges)
        count, total = (
            np.append(0, np.cumsum(each))[passed] for each in (weights, weights * instants)
        )
        time: Floats = count * edges - total
        return time

    so_far = since(starts) - since(ends)
    within: Floats = so_far[1] - so_far[0]
    return within


def wip_and_use(
    scenario: Scenario, words: str, times: Floats, wip: Floats, shares: Mapping[str, Floats]
) -> Figure:
    """A figure with the work in process above, and the use of each resource below."""
    title = f"{shorten(scenario.name, 36) or 'Cell'}: work in process and utilisation"
    figure = titled_figure(title, words)
    above: Axes = figure.add_subplot(2, 1, 1)
    below: Axes = figure.add_subplot(2, 1, 2, sharex=above)
    above.plot(times, wip, color=palette.INK, linewidth=2)
    above.set(xlim=(0, times[-1] or 1), ylim=(0, 1.15 * wip.max() or 1))
    draw_frame(above, "", f"{noun_for_pieces(scenario).title()}s in the cell")
    above.tick_params(axis="x", which="both", labelbottom=False)
    for name, series in shares.items():
        below.plot(times, series, _STYLES[name], color=palette.OF_RESOURCE[name], lw=2, label=name)
    below.set_ylim(0, 1.04)
    below.yaxis.set_major_formatter(PercentFormatter(1))
    draw_frame(below, with_its_unit("Time", scenario.time_unit), "In use")
    draw_legend(below, loc="lower right", bbox_to_anchor=(1, 0.98), ncols=len(shares))
    return figure
