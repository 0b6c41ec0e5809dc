"""The load of each machine, week by week."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cellsim.analysis.load import WeekOfLoad
from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.messages.wording import date_words
from cellsim.model.route import MACHINES
from cellsim.report import palette
from cellsim.report.charts.axes import draw_frame, draw_legend, titled_figure
from cellsim.report.charts.canvas import plain_text, without_tex

_MOST_WEEKS_NAMED = 8
_MOST_WEEKS_WITH_FIGURES = 12


@without_tex()
def load_chart(record: RunRecord) -> Figure:
    """For each machine: bars for the hours that are due, a step for those it has, the backlog."""
    scenario = record.scenario
    title = f"{shorten(scenario.name, 60) or 'Cell'}: load by week"
    figure = titled_figure(
        title, "Work counts in the week in which it is due, or now if it is overdue"
    )
    panels = figure.subplots(1, len(MACHINES), sharey=True)
    for ax, machine in zip(panels, MACHINES, strict=True):
        label = scenario.labels[machine.name]
        weeks = [each for each in record.load if each.machine == label]
        _draw_weeks(ax, weeks)
        names = [
            date_words(each.week, scenario.start)[4:] if each.week else "no date" for each in weeks
        ]
        every = -(-len(weeks) // _MOST_WEEKS_NAMED)
        ax.set_xticks(range(0, len(weeks), every), names[::every])
        ax.set_title(label, size=14, color=palette.INK, **plain_text())
        draw_frame(ax, "Week from", "Hours" if machine is MACHINES[0] else "")
    panels[0].set_ylim(0, 1.25 * panels[0].get_ylim()[1])
    draw_legend(panels[0], loc="upper left", ncols=2)
    return figure


def _draw_weeks(ax: Axes, weeks: list[WeekOfLoad]) -> None:
    places = np.arange(len(weeks))
    due, setups, available, backlog = np.array([each[2:] for each in weeks], dtype=float).T
    ax.bar(places, due - setups, 0.6, color=palette.BUSY, label="work due", gid="work")
    ax.bar(places, setups, 0.6, due - setups, color=palette.SOFT, label="set-ups", gid="set-ups")
    ax.hlines(available, places - 0.42, places + 0.42, palette.INK, label="hours available", lw=2)
    ax.plot(places, backlog, "o-", color=palette.OVERDUE, label="backlog", gid="backlog")
    for place in np.flatnonzero(backlog > 0) if len(weeks) <= _MOST_WEEKS_WITH_FIGURES else ():
        ax.annotate(
            f"{backlog[place]:,.0f} h",
            (place, backlog[place]),
            (0, 9),
            textcoords="offset points",
            ha="center",
            color=palette.OVERDUE,
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 1.5},
        )
