"""Replications, sweeps and comparisons in words."""

from collections.abc import Sequence

import numpy as np

from cellsim.analysis.sample import Sample
from cellsim.analysis.sweep_grid import Grid
from cellsim.messages.errors import shorten
from cellsim.messages.wording import (
    amount,
    as_typed,
    counted,
    figure,
    percent,
    rough_amount,
    with_unit,
)
from cellsim.model.estimate import Estimate
from cellsim.model.solution import SolutionRecord
from cellsim.report.descriptions import interval_words, replication_words
from cellsim.report.layout import columns, heading, labelled, paragraph
from cellsim.report.run_summary import plan_rows

_BARS = "_.:|"  # lowest first; every console has these
_HISTOGRAM_WIDTH, _HISTOGRAM_HEIGHT = 56, 4
_KPI_LABELS = {
    **{"ba.mean": "Jobs in Ba", "bb.mean": "Jobs in Bb", "wip.mean": "Work in process"},
    **{"flow_time.mean": "Mean flow time", "throughput": "Throughput"},
}


def replications_summary(sample: Sample) -> str:
    """The plan, what chance makes of it, and how to watch its worst day."""
    makespan, unit = sample.makespan, sample.scenario.time_unit

    def time(value: float, unit: str = "") -> str:
        return rough_amount(value, makespan.mean, unit)

    rows = [*plan_rows(sample.solution, 150), ("Mean makespan", _mean_words(sample))]
    if len(sample) > 1:
        shown = [f"{share:.0%} {time(makespan.quantiles[share])}" for share in (0.05, 0.5, 0.95)]
        rows.append(("Spread", f"standard deviation {time(makespan.std, unit)}"))
        rows.append(("Quantiles", ", ".join([*shown, f"99% {time(makespan.quantiles[0.99])}"])))
    if sample.on_time and sample.deadline is not None:
        low, high = map(percent, sample.on_time.ci)
        chance = f"{percent(sample.on_time.probability)} (interval {low} to {high})"
        rows.append(("Deadline", f"{amount(sample.deadline, unit)} is met with chance {chance}"))
    rows.append(("Worst day", f"{time(makespan.values.max(), unit)}; {_how_to_replay(sample)}"))
    rows.append(("Validation", _validation_words([sample])))
    blocks = heading(sample.scenario), labelled(rows), _histogram(makespan), _kpi_table(sample)
    return "\n\n".join(block for block in (*blocks, _footnote(sample)) if block)


def sweep_summary(grid: Grid[Sample]) -> str:
    """A row a cell, with what each step saves or costs."""
    first, unit = grid.cells[0], grid.cells[0].scenario.time_unit
    title = f"{shorten(first.scenario.name, 60) or 'Cell'}: {counted(len(first.scenario), 'job')}"
    titles = ["Mean makespan", "Nominal"] if grid.is_random else ["Makespan"]
    titles += ["On time"] * (first.deadline is not None)
    rows = [[*grid.values, *titles, "Change"]]
    for index, cell in enumerate(grid.cells):
        row = [shorten(as_typed(value), 24) for value in grid.settings(index).values()]
        row += [cell.makespan.in_words()] * grid.is_random
        row.append(amount(cell.solution.makespan) + " *"[not cell.solution.optimal])
        if cell.on_time:
            chance = cell.on_time.probability
            row.append(percent(chance) if grid.is_random else "yes" if chance else "no")
        rows.append([*row, _change_words(grid, index, unit)])
    notes = "Each change is from the row above, unless it says otherwise."
    if not all(cell.solution.optimal for cell in grid.cells):
        notes += f" A * marks a sequence not proved optimal{' on nominal times' * grid.is_random}."
    notes += f" {_footnote(first)} All cells meet the same days." * grid.is_random
    table = columns(rows, ">" * (len(rows[0]) - 1) + "<")
    checks = paragraph(f"Validation {_validation_words(grid.cells)}.")
    return "\n\n".join([paragraph(title), table, f"{paragraph(notes)}\n{checks}"])


def comparison_summary(solutions: Sequence[SolutionRecord], samples: Sequence[Sample]) -> str:
    """A row an optimizer. All the solutions share one bound; only random ones have samples."""
    first, unit = solutions[0], solutions[0].scenario.time_unit
    rows = [["Optimizer", "Nominal" if samples else "Makespan", "Gap", "Seconds", ""]]
    for each in solutions:
        figures = amount(each.makespan), percent(each.gap), f"{each.seconds:.3f}"
        rows.append([shorten(each.optimizer, 30), *figures, "optimal" * each.optimal])
    target = f"{'nominal ' * bool(samples)}{'optimum' if first.bound.attained else 'lower bound'}"
    notes = (
        f"Gaps are to the {target} of {amount(first.lower_bound, unit)}, "
        f"proved by {first.bound.reason}."
    )
    if not samples:
        return "\n\n".join([heading(first.scenario), columns(rows, "<>>><"), paragraph(notes)])
    rows[0][4:] = ["Mean makespan", "Against the best", *["On time"] * bool(samples[0].on_time)]
    for row, sample in zip(rows[1:], samples, strict=True):
        behind = sample.makespan.minus(samples[0].makespan)
        words = behind.in_words(signed=True) + " ~"[not behind.measurable]
        row[4:] = [sample.makespan.in_words(), words if behind.values.any() else "0 "]
        row += [percent(sample.on_time.probability)] if sample.on_time else []
    notes += (
        f" {_footnote(samples[0])} All sequences meet the same days, and ~ marks a difference too"
        f" small to measure. Validation {_validation_words(samples)}."
    )
    table = columns(rows, "<" + ">" * (len(rows[0]) - 1))
    return "\n\n".join([heading(first.scenario), table, paragraph(notes)])


def _footnote(sample: Sample) -> str:
    level = f"; {interval_words(sample.confidence)}" * (len(sample) > 1)
    return f"From {replication_words(len(sample), sample.seed)}{level}."


def _mean_words(sample: Sample) -> str:
    words = with_unit(sample.makespan.in_words(), sample.scenario.time_unit)
    excess = sample.makespan.mean / (sample.solution.makespan or 1) - 1
    if not sample.makespan.std > 0:
        return words
    return f"{words}, {percent(abs(excess))} {'above' if excess > 0 else 'below'} the plan"


def _how_to_replay(sample: Sample) -> str:
    words = f"watch it with run --seed {sample.seed} --replication {sample.worst}"
    if sample.solution.cut_short:
        words += ", and give this sequence with --sequence, since the search was cut short"
    return words


def _validation_words(samples: Sequence[Sample]) -> str:
    if failed := [each for each in samples if not each.validation.ok]:
        return str(failed[0].validation)
    if samples[0].validation.against != "simpy":
        return "ok: each cell's SimPy run matches the formulas"
    return str(samples[0].validation) + ", in each" * (len(samples) > 1)


def _change_words(grid: Grid[Sample], index: int, unit: str) -> str:
    if (change := grid.change(index)) is None:
        return ""
    gain = change.makespan
    if not gain.values.any():
        words = "none"
    elif grid.is_random and not gain.measurable:
        words = f"nothing measurable ({gain.in_words(signed=True)})"
    else:
        verb = "costs" if gain.mean > 0 else "saves"
        words = with_unit(f"{verb} {gain.in_words(float(np.sign(gain.mean)))}", unit)
    if not index % grid.shape[-1] and len(grid.shape) > 1:
        words += f", from {change.key} = {shorten(as_typed(change.before), 24)}"
    return words


def _histogram(makespan: Estimate) -> str:
    low, high = makespan.values.min(), makespan.values.max()
    if high - low < 1e-9 * high or low == high:
        return ""
    bins = min(_HISTOGRAM_WIDTH, 7 * 2 ** int(np.log10(len(makespan.values))))
    counts = np.histogram(makespan.values, bins)[0].repeat(_HISTOGRAM_WIDTH // bins)
    heights = np.ceil(counts * len(_BARS) * _HISTOGRAM_HEIGHT / counts.max()).astype(int)
    lines = [
        "".join(
            (" " + _BARS)[part] for part in np.clip(heights - level * len(_BARS), 0, len(_BARS))
        )
        for level in reversed(range(_HISTOGRAM_HEIGHT))
    ]
    left, right = (rough_amount(time, makespan.mean) for time in (low, high))
    lines.append(left + right.rjust(_HISTOGRAM_WIDTH - len(left)))
    return "\n".join(f"{'':17}{line}".rstrip() for line in lines)


def _kpi_table(sample: Sample) -> str:
    rows = [["", "Mean", "Std. dev.", "5%", "95%"]]
    for name, estimate in sample.kpis.items():
        resource, _, state = name.partition(".")
        if name in _KPI_LABELS:
            label, scale = _KPI_LABELS[name], 1
        elif state == "busy" or estimate.mean:
            label, scale = f"{resource.title().replace('Agv', 'AGV')} {state}, %", 100
        else:
            continue
        spread = np.nan_to_num(estimate.std), estimate.quantiles[0.05], estimate.quantiles[0.95]
        rows.append([label, estimate.in_words(scale), *(figure(scale * each) for each in spread)])
    return columns(rows, "<>>>>")
