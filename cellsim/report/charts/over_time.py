"""Work in process and utilisation over time."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.model.results.activities import BLOCKED, STOPS, Lane, Track, joined
from cellsim.model.scenario import Scenario
from cellsim.model.stage import Stage
from cellsim.model.time.clock import Floats
from cellsim.report import palette
from cellsim.report.charts.axes import draw_frame, draw_legend, titled_figure, with_its_unit
from cellsim.report.charts.canvas import plain_text, without_tex
from cellsim.report.charts.gantt import draw_time_axis
from cellsim.report.text.descriptions import noun_for_pieces

_MOST_WINDOWS = 60
_PARTS_A_WINDOW = 4
_WIDE_ENOUGH = 0.035
_COLOUR_OF_STATE = {
    "busy": palette.BUSY,
    "setup": palette.SOFT,
    "blocked": palette.LATE,
    "starved": palette.GRID,
    "down": palette.CURSOR,
}
# The lines of the resources take these in turn.
_LINE_STYLES = ("-", ":", "--", "-.")
_LINE_COLOURS = (palette.BUSY, palette.PALLET, *palette.JOB_COLOURS[1::2], palette.JOB_COLOURS[6])


@without_tex()
def run_over_time(record: RunRecord) -> Figure:
    """Each step is the mean over one of some equal periods of the run."""
    activities = record.activities
    windows = min(_MOST_WINDOWS, max(4, len(activities.job_of_part) // _PARTS_A_WINDOW))
    bounds = np.linspace(0, activities.end or 1, windows + 1)

    def in_use(stage: Stage) -> Floats:
        time = sum(_time_in_use(lane, bounds) for lane in activities.lanes_of(stage.name))
        return np.asarray(np.diff(time) / np.diff(bounds) / stage.units)

    wip = np.diff(activities.in_process.time_until(bounds, activities.pieces)) / np.diff(bounds)
    window = record.in_words(float(f"{record.makespan / windows:.2g}"))
    words = f"means over periods of about {window}; in use is working or setting up"
    shares = {stage.name: in_use(stage) for stage in activities.route.resources}
    budgets = {name: vars(record.kpis.of(name)) for name in shares}
    figure = wip_and_use(record.scenario, words, bounds, wip, shares, budgets)
    draw_time_axis(figure.axes[1], record.makespan, record.scenario)
    return figure


def _time_in_use(lane: Lane, moments: Floats) -> Floats:
    """For each moment, how long the unit has been in use by then. That stands still in a stop."""

    def uptime(times: Floats) -> Floats:
        return times - lane.stops.time_until(times)

    tracks = (track for kind, track in lane.tracks.items() if kind not in (BLOCKED, *STOPS))
    parts, start, end = joined(*tracks)
    return Track(parts, uptime(start), uptime(end)).time_until(uptime(moments))


def wip_and_use(
    scenario: Scenario,
    words: str,
    bounds: Floats,
    wip: Floats,
    in_use: Mapping[str, Floats],
    budgets: Mapping[str, Mapping[str, float]],
) -> Figure:
    """The work in process and each resource's use between ``bounds``, and its time by state."""
    title = f"{shorten(scenario.name, 36) or 'Cell'}: work in process and utilisation"
    figure = titled_figure(title, words, height=8.6)
    above, below, bars = figure.subplots(3, 1, height_ratios=(3, 3, 0.55 * len(budgets)))
    below.sharex(above)
    draw_steps(above, bounds, wip, color=palette.INK)
    above.set(xlim=(0, bounds[-1] or 1), ylim=(0, 1.15 * wip.max() or 1))
    draw_frame(above, "", f"{noun_for_pieces(scenario).title()}s in the cell")
    above.tick_params(axis="x", which="both", labelbottom=False, length=0)
    looks = zip(cycle(_LINE_STYLES), cycle(_LINE_COLOURS))
    for (name, series), (dashes, colour) in zip(in_use.items(), looks, strict=False):
        style = {"linestyle": dashes, "color": colour}
        draw_steps(below, bounds, series, label=scenario.labels.get(name, name), **style)
    below.set_ylim(0, 1.04)
    below.yaxis.set_major_formatter(PercentFormatter(1))
    draw_frame(below, with_its_unit("Time", scenario.time_unit), "In use")
    draw_legend(below, loc="lower right", bbox_to_anchor=(1, 0.98), ncols=len(in_use))
    _draw_budgets(bars, scenario, budgets)
    return figure


def draw_steps(ax: Axes, bounds: Floats, means: Floats, **style: Any) -> None:
    """A level line for each period. A slope between two would show values that were never seen."""
    ax.step(bounds, np.append(means, means[-1]), where="post", linewidth=2, **style)


def _draw_budgets(ax: Axes, scenario: Scenario, budgets: Mapping[str, Mapping[str, float]]) -> None:
    """A bar for each resource, split by where its time goes."""
    rows = np.arange(len(budgets))
    left = np.zeros(len(budgets))
    for state, colour in _COLOUR_OF_STATE.items():
        shares = np.array([budget.get(state, 0) for budget in budgets.values()])
        if shares.any() or state in ("busy", "blocked", "starved"):
            label = state.replace("setup", "set-ups")
            drawn = ax.barh(rows, shares, 0.72, left, color=colour, label=label)
            words = [f"{share:.0%}" if share >= _WIDE_ENOUGH else "" for share in shares]
            ax.bar_label(
                drawn, words, label_type="center", color=palette.text_colour(colour), size=11
            )
            left = left + shares
    names = [shorten(scenario.labels.get(name, name), 12) for name in budgets]
    ax.set_yticks(rows, names, size=12, color=palette.INK, **plain_text())
    ax.set(xlim=(0, 1), ylim=(len(rows) - 0.5, -0.5), xticks=[], frame_on=False)
    ax.tick_params(length=0)
    draw_legend(ax, loc="lower right", bbox_to_anchor=(1, 0.95), ncols=len(_COLOUR_OF_STATE))
