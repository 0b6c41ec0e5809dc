"""Replications in words."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from cellsim.analysis.job_outlook import PROMISED_SHARE
from cellsim.analysis.sample import Sample, finished_by
from cellsim.messages.errors import shorten
from cellsim.messages.wording import (
    amount,
    capitalized,
    clock_time_words,
    date_words,
    figure,
    percent,
    rough_amount,
    sooner_or_later,
    with_unit,
)
from cellsim.model.objectives import MAKESPAN
from cellsim.model.results.estimate import Estimate
from cellsim.report.text.descriptions import interval_words, noun_for_parts, replication_words
from cellsim.report.text.layout import columns, heading, labelled, paragraph
from cellsim.report.text.objective_words import objective_unit, objective_words
from cellsim.report.text.run_summary import plan_rows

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

    rows = plan_rows(sample.solution, 150)
    if sample.scenario.goal is not MAKESPAN:
        mean = with_unit(sample.objective.in_words(), objective_unit(sample.scenario))
        rows.append(("Mean objective", f"{objective_words(sample.scenario)} {mean}"))
    rows.append(("Mean makespan", _mean_words(sample)))
    if len(sample) > 1:
        shown = [f"{share:.0%} {time(makespan.quantiles[share])}" for share in (0.05, 0.5, 0.95)]
        rows.append(("Spread", f"standard deviation {time(makespan.std, unit)}"))
        rows.append(("Quantiles", ", ".join([*shown, f"99% {time(makespan.quantiles[0.99])}"])))
    if sample.scenario.calendar:
        rows.append(("Finished", _finish_words(sample)))
    if sample.on_time and sample.deadline is not None:
        low, high = map(percent, sample.on_time.ci)
        chance = f"{percent(sample.on_time.probability)} (interval {low} to {high})"
        rows.append(("Deadline", f"{amount(sample.deadline, unit)} is met with chance {chance}"))
    rows.append(
        ("Worst makespan", f"{time(makespan.values.max(), unit)}; {_how_to_replay(sample)}")
    )
    rows.append(("Validation", validation_words([sample])))
    blocks = heading(sample.scenario), labelled(rows), _histogram(makespan), _kpi_table(sample)
    return "\n\n".join(block for block in (*blocks, _job_table(sample), footnote(sample)) if block)


def footnote(sample: Sample) -> str:
    """Say what the figures rest on."""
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


def _finish_words(sample: Sample) -> str:
    """The planned date, and those that half and nearly all of the replications make."""
    scenario = sample.scenario
    planned = sample.solution.finish_at
    assert planned
    words = [f"planned for {date_words(planned, scenario.start)}"]
    for share in (0.5, PROMISED_SHARE):
        moment = finished_by(sample, share) or planned
        seconds = (moment - planned).total_seconds()
        moved = f" ({sooner_or_later(clock_time_words(seconds), seconds)})"
        words.append(
            f"{share:.0%} by {date_words(moment, scenario.start)}{moved if seconds else ''}"
        )
    return "; ".join(words)


def _how_to_replay(sample: Sample) -> str:
    words = f"watch it with run --seed {sample.seed} --replication {sample.worst}"
    if sample.solution.cut_short:
        words += ", and give this sequence with --sequence, since the search was cut short"
    return words


def validation_words(samples: Sequence[Sample]) -> str:
    """Say whether each sample agrees with SimPy."""
    if failed := [each for each in samples if not each.validation.ok]:
        return str(failed[0].validation)
    if samples[0].validation.against != "simpy":
        if samples[0].solution.rule and samples[0].scenario.randomness:
            return "ok: every replication ran in SimPy, and matches the recurrences"
        return "ok: each cell's SimPy run matches the formulas"
    verdict = str(samples[0].validation)
    return f"{verdict}, in each" if len(samples) > 1 else verdict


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
            return date_words(moment, sample.scenario.start)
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
            if name in ("wip.mean", "throughput") and sample.scenario.book.has_trays:
                label += ", pieces"
            scale = 1
        elif state == "busy" or estimate.mean:
            (own,) = (each for each in sample.scenario.resources if each.lower() == resource)
            state = state.replace("setup", "set-ups")
            if own in sample.scenario.stops.off_shift:
                state = state.replace("down", "down or off shift")
            label = f"{capitalized(sample.scenario.labels[own])} {state}, %"
            scale = 100
        else:
            continue
        spread = np.nan_to_num(estimate.std), estimate.quantiles[0.05], estimate.quantiles[0.95]
        rows.append([label, estimate.in_words(scale), *(figure(scale * each) for each in spread)])
    return columns(rows, flush_left=[0])
