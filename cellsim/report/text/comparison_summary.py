"""A comparison of optimizers in words."""

from collections.abc import Iterable, Sequence

from cellsim.analysis.ranking import Ranking
from cellsim.analysis.sample import Sample
from cellsim.messages.errors import shorten
from cellsim.messages.wording import (
    amount,
    clock_time_words,
    date_words,
    percent,
    sooner_or_later,
)
from cellsim.model.objectives import LATE_JOBS, MAKESPAN, OBJECTIVES
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.report.text.layout import columns, heading, paragraph
from cellsim.report.text.objective_words import (
    gap_words,
    objective_title,
    objective_unit,
    objective_words,
    scope_of_a_proof,
)
from cellsim.report.text.replication_summary import footnote, validation_words


def comparison_summary(ranking: Ranking[SolutionRecord, Sample]) -> str:
    """Tables with a row for each optimizer: on nominal times, and on any replications."""
    best = ranking.best
    scenario = best.scenario
    samples = ranking.replications
    target = "optimum" if best.bound.attained else "lower bound"
    if samples:
        target = f"nominal {target}"
    bound = amount(best.objective.lower_bound, objective_unit(scenario))
    proof = f"{best.bound.reason}{scope_of_a_proof(scenario)}"
    notes = [f"Gaps are to the {target} of {bound}, proved by {proof}."]
    if scenario.goal is not MAKESPAN:
        notes.insert(0, f"The objective is the {objective_words(scenario)}.")
    tables = []
    if scenario.is_order_book or not samples:
        tables.append(_nominal_table(ranking))
        weighted = "" if (scenario.book.weight == TICKS_PER_UNIT).all() else " weighted"
        sums = "Lead time is a{} sum"
        if scenario.book.has_due_dates:
            late = objective_title(scenario, LATE_JOBS).lower()
            sums = f"Lead time, tardiness and {late} are{{}} sums"
        notes.append(f"{sums.format(weighted)} over the jobs.")
    if scenario.calendar:
        tables.append(_finish_table(ranking))
    if samples:
        tables.append(_replicated_table(samples))
        notes += [
            footnote(samples[0]),
            "All sequences meet the same draws, and ~ marks a difference too small to measure.",
            f"Validation {validation_words(samples)}.",
        ]
    return "\n\n".join([heading(scenario), *tables, paragraph(" ".join(notes))])


def _nominal_table(ranking: Ranking[SolutionRecord, Sample]) -> str:
    labels = [
        objective_title(ranking.best.scenario, OBJECTIVES[name]) for name in ranking.values[0]
    ]
    titles = [["Optimizer", *labels, "Gap", "Seconds"]]
    if ranking.best.scenario.book.has_due_dates:
        # So many columns fit into a terminal only with their titles on two lines.
        halves = [title.rpartition(" ") for title in titles[0]]
        titles = [[upper for upper, _, _ in halves], [lower for _, _, lower in halves]]
    rows = [
        _row(solution, values.values())
        for solution, values in zip(ranking.solutions, ranking.values, strict=True)
    ]
    return columns(titles + rows, flush_left=[0], gap=3 if len(titles) == 1 else 2)


def _finish_table(ranking: Ranking[SolutionRecord, Sample]) -> str:
    """When each sequence is finished on nominal times, and how that differs on the wall clock."""
    start = ranking.best.scenario.start
    rows = [["Optimizer", "Finished", "Against the first"]]
    for solution in ranking.solutions:
        assert solution.finish_at
        assert ranking.best.finish_at
        seconds = (solution.finish_at - ranking.best.finish_at).total_seconds()
        moved = sooner_or_later(clock_time_words(seconds), seconds)
        finish = date_words(solution.finish_at, start)
        rows.append([shorten(solution.optimizer, 30), finish, moved if seconds else ""])
    return columns(rows, flush_left=[0, 2])


def _row(solution: SolutionRecord, values: Iterable[float]) -> list[str]:
    gap = "optimal" if solution.optimal else gap_words(solution)
    return [shorten(solution.optimizer, 30), *map(amount, values), gap, f"{solution.seconds:.3f}"]


def _replicated_table(samples: Sequence[Sample]) -> str:
    best = samples[0]
    mean = f"Mean {objective_title(best.scenario, best.scenario.goal).lower()}"
    rows = [["Optimizer", "Nominal", "Gap", "Seconds", mean, "Against the best"]]
    if best.on_time:
        rows[0].append("On time")
    for sample in samples:
        behind = sample.objective.minus(best.objective)
        difference = "0 "
        if behind.values.any():
            difference = behind.in_words(signed=True) + (" " if behind.measurable else "~")
        nominal = _row(sample.solution, [sample.solution.objective.value])
        rows.append([*nominal, sample.objective.in_words(), difference])
        if sample.on_time:
            rows[-1].append(percent(sample.on_time.probability))
    if best.scenario.is_order_book:
        rows = [[row[0], *row[4:]] for row in rows]  # the table above has the others
    return columns(rows, flush_left=[0])
