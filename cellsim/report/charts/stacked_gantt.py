"""Several sequences of one scenario, a small Gantt chart each, on one time axis."""

from collections.abc import Iterable, Sequence

from matplotlib.figure import Figure

from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount
from cellsim.model.features import PAPER
from cellsim.model.objectives import MAKESPAN
from cellsim.model.results.solution import SolutionRecord
from cellsim.report import palette
from cellsim.report.charts import lanes
from cellsim.report.charts.canvas import Canvas, legend_of, plain_text, without_tex
from cellsim.report.charts.gantt import draw_critical_path, draw_time_axis, family_samples
from cellsim.report.text.descriptions import gap_words, objective_unit, value_words

# In inches.
_WIDTH = 12.8
_LANE = 0.3
_GAP = 0.38
_TOP = 0.8
_BOTTOM = 0.75
_FOR_THE_FAMILIES = 0.4


@without_tex()
def stacked_gantt(solutions: Sequence[SolutionRecord], records: Iterable[RunRecord]) -> Figure:
    """Draw a chart for each solution. Their ``records`` are used one at a time, to spare memory."""
    best = solutions[0]
    scenario = solutions[0].scenario
    tall = _LANE * (2 + len(scenario.station_ticks) + min(3, scenario.agv_count))
    families = family_samples(scenario)
    below = _BOTTOM + (_FOR_THE_FAMILIES if families else 0)
    height = _TOP + len(solutions) * (tall + _GAP) + below
    figure = Canvas(figsize=(_WIDTH, height), facecolor="white")
    if families:
        legend_of(figure, families, loc="lower center", labelcolor=palette.INK)
    colour_of_job = palette.colours_by_job(scenario, best.order)
    left = 0.055 if scenario.labels["Ma"] == "Ma" and scenario.labels["Mb"] == "Mb" else 0.1
    longest = max(solution.makespan for solution in solutions)
    for row, record in enumerate(records, start=1):
        bottom = height - _TOP - row * (tall + _GAP)
        ax = figure.add_axes((left, bottom / height, 0.955 - left, tall / height))
        lanes.draw_lanes(ax, record, colour_of_job[record.solution.order])
        draw_critical_path(ax, record).set_linewidth(1.3)
        draw_time_axis(ax, 1.005 * longest, scenario)
        if scenario.goal is MAKESPAN:
            ax.axvline(best.lower_bound, color=palette.CURSOR, ls="--", linewidth=1.3, zorder=5)
        ax.set_ylim(bottom=1.5)
        ax.tick_params(axis="y", length=0, labelsize=10.5, colors=palette.MUTED)
        ax.set_title(_caption(record.solution), loc="left", pad=4, size=12.5, **plain_text())
        if row < len(solutions):
            ax.set_xlabel("")
            ax.tick_params(axis="x", which="both", length=0, labelbottom=False)
            ax.spines["bottom"].set_visible(False)
    target = "optimum" if best.bound.attained else "lower bound"
    others = "" if scenario.uses_only(PAPER) else " Stripes: blocked. Crosses: down."
    if scenario.book.setups:
        others = f" Dots: set-up.{others}"
    bound = amount(best.objective.lower_bound, objective_unit(scenario))
    key = f"The dashed line is the {target}, {bound}."
    if scenario.goal is not MAKESPAN:
        key = f"The {target} is {bound}."
    key += f" Dark line: critical path. Grey: AGV returning empty.{others}"
    title = f"{shorten(scenario.name, 60) or 'Cell'}: sequences compared"
    if scenario.randomness:
        title += " on nominal times"
    figure.text(0.055, 1 - 0.42 / height, title, size=18, color=palette.INK, **plain_text())
    figure.text(
        0.055,
        1 - 0.72 / height,
        key,
        size=12 if len(key) < 140 else 10.5,
        color=palette.MUTED,
        **plain_text(),
    )
    return figure


def _caption(solution: SolutionRecord) -> str:
    quality = "optimal" if solution.optimal else f"+{gap_words(solution)}"
    makespan = amount(solution.makespan, solution.scenario.time_unit)
    words = f"{makespan} ({quality})"
    if solution.scenario.goal is not MAKESPAN:
        words = f"{value_words(solution)} ({quality}), makespan {makespan}"
    return f"{shorten(solution.optimizer, 40)}: {words}"
