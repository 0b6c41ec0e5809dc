"""Replications, sweeps and comparisons in words."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from cellsim.analysis.job_outlook import PROMISED_SHARE
from cellsim.analysis.sample import Sample
from cellsim.analysis.sweep_grid import Grid
from cellsim.messages.errors import shorten
from cellsim.messages.wording import (
    amount,
    as_typed,
    date_words,
    figure,
    percent,
    rough_amount,
    with_unit,
)
from cellsim.model.estimate import Estimate
from cellsim.model.solution import SolutionRecord
from cellsim.report.descriptions import (
    interval_words,
    noun_for_parts,
    reading_words,
    replication_words,
    size_words,
)
from cellsim.report.layout import columns, heading, labelled, paragraph
from cellsim.report.run_summary import plan_rows

_BARS = " _.:|"  # from empty to full; every console has these
_HISTOGRAM_WIDTH = 56
_HISTOGRAM_HEIGHT = 4
_JOBS_SHOWN = 12
_KPI_LABELS = {
    "ba.mean": "Jobs in Ba",
    "bb.mean": "Jobs in Bb",
    "wip.mean": "Work in process",
    "flow_time.mean": "Mean flow time",
    "lead_time.mean": "Mean lead time",
    "throughput": "Throughput",
}


def replications_summary(sample: Sample) -> str:
    """The plan, what chance makes of it, and how to watch its worst replication."""
    makespan = sample.makespan
    unit = sample.scenario.time_unit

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
    return "\n\n".join(block for block in (*blocks, _job_table(sample), _footnote(sample)) if block)


def sweep_summary(grid: Grid[Sample]) -> str:
    """A table with a row for each cell, and what each step saves or costs."""
    first = grid.cells[0]
    name = shorten(first.scenario.name, 60) or "Cell"
    title = f"{name}: {size_words(first.scenario)}"
    titles = ["Mean makespan", "Nominal"] if grid.is_random else ["Makespan"]
    if first.on_time:
        titles.append("On time")
    if first.scenario.book.has_due_dates:
        titles.append("Late jobs")
    rows = [[*grid.values, *titles, "Change"]]
    rows += [_sweep_row(grid, index) for index in range(len(grid))]
    notes = "Each change is from the row above, unless it says otherwise."
    if not all(cell.solution.optimal for cell in grid.cells):
        caveat = " on nominal times" if grid.is_random else ""
        notes += f" A * marks a sequence not proved optimal{caveat}."
    if grid.is_random:
        notes += f" {_footnote(first)} All cells meet the same days."
    table = columns(rows, flush_left=[len(rows[0]) - 1])
    checks = paragraph(f"Validation {_validation_words(grid.cells)}.")
    top = "\n".join(paragraph(line) for line in (title, reading_words(grid.notes)) if line)
    return "\n\n".join([top, table, f"{paragraph(notes)}\n{checks}"])


def _sweep_row(grid: Grid[Sample], index: int) -> list[str]:
    cell = grid.cells[index]
    row = [shorten(as_typed(value), 24) for value in grid.settings(index).values()]
    if grid.is_random:
        row.append(cell.makespan.in_words())
    mark = " " if cell.solution.optimal else "*"
    row.append(amount(cell.solution.makespan) + mark)
    if cell.on_time and grid.is_random:
        row.append(percent(cell.on_time.probability))
    elif cell.on_time:
        row.append("yes" if cell.on_time.probability else "no")
    if cell.scenario.book.has_due_dates:
        late = sum(1 - job.on_time.probability for job in cell.jobs if job.on_time)
        row.append(f"{late:,.1f}" if grid.is_random else f"{late:,.0f}")
    return [*row, _change_words(grid, index, grid.cells[0].scenario.time_unit)]


def comparison_summary(solutions: Sequence[SolutionRecord], samples: Sequence[Sample]) -> str:
    """A table with a row for each optimizer. Only a random scenario has samples."""
    first = solutions[0]
    target = "optimum" if first.bound.attained else "lower bound"
    bound = f"{amount(first.lower_bound, first.scenario.time_unit)}, proved by {first.bound.reason}"
    if samples:
        titles = ["Optimizer", "Nominal", "Gap", "Seconds", "Mean makespan", "Against the best"]
        if samples[0].on_time:
            titles.append("On time")
        rows = [_replicated_row(sample, best=samples[0]) for sample in samples]
        notes = (
            f"Gaps are to the nominal {target} of {bound}. {_footnote(samples[0])} All sequences "
            "meet the same days, and ~ marks a difference too small to measure. "
            f"Validation {_validation_words(samples)}."
        )
        table = columns([titles, *rows], flush_left=[0])
    else:
        titles = ["Optimizer", "Makespan", "Gap", "Seconds", ""]
        rows = [[*_nominal_row(each), "optimal" if each.optimal else ""] for each in solutions]
        notes = f"Gaps are to the {target} of {bound}."
        table = columns([titles, *rows], flush_left=[0, 4])
    return "\n\n".join([heading(first.scenario), table, paragraph(notes)])


def _nominal_row(solution: SolutionRecord) -> list[str]:
    figures = amount(solution.makespan), percent(solution.gap), f"{solution.seconds:.3f}"
    return [shorten(solution.optimizer, 30), *figures]


def _replicated_row(sample: Sample, best: Sample) -> list[str]:
    behind = sample.makespan.minus(best.makespan)
    difference = "0 "
    if behind.values.any():
        difference = behind.in_words(signed=True) + (" " if behind.measurable else "~")
    row = [*_nominal_row(sample.solution), sample.makespan.in_words(), difference]
    if sample.on_time:
        row.append(percent(sample.on_time.probability))
    return row


def _footnote(sample: Sample) -> str:
    words = f"From {replication_words(len(sample), sample.seed)}"
    if len(sample) > 1:
        words += f"; {interval_words(sample.confidence)}"
    return f"{words}."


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
    verdict = str(samples[0].validation)
    return f"{verdict}, in each" if len(samples) > 1 else verdict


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
    low = makespan.values.min()
    high = makespan.values.max()
    if high - low < 1e-9 * high or low == high:
        return ""
    bins = min(_HISTOGRAM_WIDTH, 7 * 2 ** int(np.log10(len(makespan.values))))
    counts = np.histogram(makespan.values, bins)[0].repeat(_HISTOGRAM_WIDTH // bins)
    full = len(_BARS) - 1
    heights = np.ceil(counts * full * _HISTOGRAM_HEIGHT / counts.max()).astype(int)
    lines = []
    for level in reversed(range(_HISTOGRAM_HEIGHT)):
        parts = np.clip(heights - level * full, 0, full)
        lines.append("".join(_BARS[part] for part in parts))
    left, right = (rough_amount(time, makespan.mean) for time in (low, high))
    lines.append(left + right.rjust(_HISTOGRAM_WIDTH - len(left)))
    return "\n".join(f"{'':17}{line}".rstrip() for line in lines)


def _job_table(sample: Sample) -> str:
    """Each job's chance and promise; of many jobs, those that are most at risk."""
    if sample.finishes is None:
        return ""
    jobs = list(sample.jobs)
    notes = f"A promise is kept in {PROMISED_SHARE:.0%} of the replications."
    if len(jobs) > _JOBS_SHOWN:
        jobs.sort(key=lambda job: job.on_time.probability if job.on_time else 2)
        notes += (
            f" These are the {_JOBS_SHOWN} jobs most at risk, of {len(jobs):,}; --plan has all."
        )
    if (kept := sample.finishes.shape[1]) < len(sample):
        notes += f" The jobs' figures are from the first {kept:,}."

    def instant(time: float | None, moment: date | None) -> str:
        if moment:
            return date_words(moment)
        return "" if time is None else rough_amount(time, sample.makespan.mean)

    rows = [["Job", "Due", "On time", "Promise"]]
    for job in jobs[:_JOBS_SHOWN]:
        chance = percent(job.on_time.probability) if job.on_time else ""
        due = instant(job.due, job.due_at)
        rows.append([shorten(job.job, 26), due, chance, instant(job.promise, job.promise_at)])
    return f"{columns(rows, flush_left=[0])}\n{paragraph(notes)}"


def _kpi_table(sample: Sample) -> str:
    rows = [["", "Mean", "Std. dev.", "5%", "95%"]]
    for name, estimate in sample.kpis.items():
        resource, _, state = name.partition(".")
        if name in _KPI_LABELS:
            label = _KPI_LABELS[name].replace("Job", noun_for_parts(sample.scenario).title())
            scale = 1
        elif state == "busy" or estimate.mean:
            label = f"{resource.title().replace('Agv', 'AGV')} {state}, %"
            label = label.replace("setup", "set-ups")
            scale = 100
        else:
            continue
        spread = np.nan_to_num(estimate.std), estimate.quantiles[0.05], estimate.quantiles[0.95]
        rows.append([label, estimate.in_words(scale), *(figure(scale * each) for each in spread)])
    return columns(rows, flush_left=[0])
