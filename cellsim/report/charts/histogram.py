"""The histogram of the makespan over many replications."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from cellsim.analysis.sample import Sample
from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount, percent, rough_amount, with_unit
from cellsim.report import palette
from cellsim.report.charts.axes import draw_frame, draw_titles
from cellsim.report.charts.canvas import Canvas, plain_text, without_tex
from cellsim.report.text.descriptions import interval_words, replication_words


@without_tex()
def histogram(sample: Sample, ax: Axes | None = None) -> Figure:
    """The share of the replications at each makespan, with the plan, mean and deadline."""
    if ax is None:
        ax = Canvas(figsize=(11, 5.8), facecolor="white").add_axes((0.085, 0.12, 0.885, 0.72))
    makespan = sample.makespan
    unit = sample.scenario.time_unit
    planned = sample.solution.makespan
    edges = _edges(sample)
    shares = np.histogram(makespan.values, edges)[0] / len(sample)
    late = edges[:-1] >= (np.inf if sample.deadline is None else sample.deadline)
    colours = np.where(late, palette.LATE, palette.SOFT)
    ax.bar(edges[:-1], shares, np.diff(edges), align="edge", color=colours, ec="white", lw=0.6)
    rarely = makespan.quantiles[0.95]
    marks = {
        f"planned: {amount(planned, unit)}": (planned, palette.MUTED, "--"),
        f"mean: {with_unit(makespan.in_words(), unit)}": (makespan.mean, palette.INK, "-"),
        f"95% end by {rough_amount(rarely, makespan.mean, unit)}": (rarely, palette.INK, ":"),
    }
    if sample.on_time and sample.deadline is not None:
        words = (
            f"deadline {amount(sample.deadline, unit)}: {percent(sample.on_time.probability)} met"
        )
        marks[words] = sample.deadline, palette.CURSOR, "-"
    for label, (time, colour, style) in marks.items():
        ax.axvline(time, color=colour, linestyle=style, linewidth=2, label=label)
    legend = ax.legend(loc="upper right", fontsize=12, framealpha=1, edgecolor=palette.GRID)
    for text in legend.get_texts():
        text.set(**plain_text())
    ax.set_ylim(0, 1.35 * shares.max())
    ax.yaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{100 * share:.3g}%"))
    draw_frame(
        ax, f"Makespan ({shorten(unit, 20)})" if unit else "Makespan", "Share of the replications"
    )
    title = f"{shorten(sample.scenario.name, 44) or 'Cell'}: makespan"
    level = interval_words(sample.confidence)
    draw_titles(ax, title, f"{replication_words(len(sample), sample.seed)}; {level}")
    return ax.figure.figure


def _edges(sample: Sample) -> np.typing.NDArray[np.float64]:
    low = sample.makespan.values.min()
    high = sample.makespan.values.max()
    width = (high - low) / np.clip(np.sqrt(len(sample)), 5, 70) or max(high, 1) / 100
    # An edge lies just past the deadline, so that every bar is wholly on time or wholly late.
    anchor = low - width / 2 if sample.deadline is None else np.nextafter(sample.deadline, np.inf)
    steps = np.arange((low - anchor) // width - 1, (high - anchor) // width + 3)
    edges: np.typing.NDArray[np.float64] = anchor + width * steps
    return edges
