"""Work in process and utilisation over time, in a flow with its warm-up."""

import numpy as np
from matplotlib.figure import Figure

from cellsim.flows.record import FlowRecord
from cellsim.flows.report.summary import growth_words
from cellsim.flows.runs.sums import STATES
from cellsim.report import palette
from cellsim.report.charts.axes import draw_legend
from cellsim.report.charts.canvas import without_tex
from cellsim.report.charts.over_time import draw_steps, wip_and_use

_WARM_UPS_SHOWN = 8


@without_tex()
def flow_over_time(flow: FlowRecord) -> Figure:
    """The mean over the first runs, from the empty cell on."""
    ends, figures = flow.history
    shown = slice(max(16, int(ends.searchsorted(_WARM_UPS_SHOWN * flow.warm_up_time))))
    bounds = np.append(0, ends[shown])
    shares = {
        name: (figures[f"{key}.busy"] + figures.get(f"{key}.setup", 0))[shown]
        for name in flow.scenario.resources
        for key in [name.lower()]
    }
    words = (
        f"the mean of many runs with seed {flow.seed}"
        if flow.runs > 1
        else "nothing is left to chance"
    )
    words = f"{words}; in use is working or setting up" if flow.stable else growth_words(flow)
    budgets = {name: _budget(flow, name) for name in flow.scenario.resources}
    figure = wip_and_use(flow.scenario, words, bounds, figures["wip"][shown], shares, budgets)
    above, below, _ = figure.axes
    if flow.loads.demand and not flow.scenario.book.has_lots:
        present = flow.loads.demand * figures["lead_time"][shown]  # by Little's law
        above.lines[0].set_label("in the cell")
        draw_steps(above, bounds, present, color=palette.SOFT, label="with the queue before it")
        above.set(ylim=(0, 1.15 * present.max() or 1), ylabel="Jobs")
    for ax in (above, below):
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


def _budget(flow: FlowRecord, resource: str) -> dict[str, float]:
    found = {state: flow.kpis[f"{resource.lower()}.{state}"] for state in STATES[resource]}
    return {state: share.mean for state, share in found.items() if share}
