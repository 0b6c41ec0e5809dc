"""The JSON of replicate, sweep and compare. docs/outputs.md describes it."""

from collections.abc import Iterator
from math import isfinite
from typing import Any

from cellsim.analysis.job_outlook import JobOutlook
from cellsim.analysis.ranking import Ranking
from cellsim.analysis.sample import Sample
from cellsim.analysis.sweep_grid import SweepGrid
from cellsim.model.results.solution import SolutionRecord
from cellsim.report.data.run_json import (
    as_json,
    estimate_fields,
    heading_fields,
    json_object,
    nested_estimates,
    plan_fields,
    validation_fields,
)


def replications_json(sample: Sample) -> Iterator[str]:
    """The text of ``replicate --json``, in pieces."""
    fields = heading_fields(sample.scenario) | _replication_fields(sample) | _sample_fields(sample)
    return json_object(fields)


def sweep_json(grid: SweepGrid[Sample]) -> Iterator[str]:
    """The text of ``sweep --json``, in pieces."""

    def cell(index: int) -> str:
        fields = {"settings": grid.settings(index), **_sample_fields(grid.cells[index])}
        fields["change"] = (change := grid.change(index)) and {
            "from": {change.key: change.before},
            **estimate_fields(change.makespan),
            "objective": {"name": grid.goal.name, **estimate_fields(change.objective)},
        }
        if change and change.clock_time:
            fields["change"]["clock_time"] = estimate_fields(change.clock_time)
        return as_json(fields)

    first = grid.cells[0]
    replicated = _replication_fields(first) if grid.is_random else {}
    return json_object(
        heading_fields(first.scenario)
        | replicated
        | {"interrupted": grid.interrupted, "keys": list(grid.values)}
        | {"cells": map(cell, range(len(grid)))}
    )


def comparison_json(ranking: Ranking[SolutionRecord, Sample]) -> Iterator[str]:
    """The text of ``compare --json``, in pieces."""
    samples = ranking.replications
    results = list(map(_result_fields, ranking.solutions, ranking.values))
    for result, sample in zip(results, samples, strict=False):
        result["replicated"] = estimate_fields(sample.makespan)
        result["difference"] = estimate_fields(sample.makespan.minus(samples[0].makespan))
        result["objective"] |= estimate_fields(sample.objective)
        behind = sample.objective.minus(samples[0].objective)
        result["objective"]["difference"] = estimate_fields(behind)
        result["deadline"] = _deadline_fields(sample)
        result["validation"] = validation_fields(sample.validation)
    best = ranking.best
    return json_object(
        heading_fields(best.scenario)
        | ({**_replication_fields(samples[0]), "planned_on": "nominal times"} if samples else {})
        | {"lower_bound": best.lower_bound, "objective": best.objective._asdict()}
        | {"results": map(as_json, results)}
    )


def _result_fields(solution: SolutionRecord, values: dict[str, float]) -> dict[str, Any]:
    keys = ("optimizer", "makespan", "gap", "optimal", "seconds", "sequence")
    fields = {key: getattr(solution, key) for key in keys}
    if not isfinite(solution.gap):
        fields["gap"] = None
    if solution.finish_at:
        fields["finish_at"] = solution.finish_at
    fields["rule"] = solution.rule and solution.rule.name
    return fields | {"objective": solution.objective._asdict(), "objectives": values}


def _replication_fields(sample: Sample) -> dict[str, Any]:
    counted = {"seed": sample.seed, "replications": len(sample), "confidence": sample.confidence}
    return counted | {"interrupted": sample.interrupted}


def _sample_fields(sample: Sample) -> dict[str, Any]:
    return {
        "makespan": estimate_fields(sample.makespan),
        "best": sample.best,
        "worst": sample.worst,
        "deadline": _deadline_fields(sample),
        **plan_fields(sample.solution, "nominal_makespan"),
        **({"finish_at": sample.finish_at} if sample.finish_at else {}),
        "objective": sample.solution.objective._asdict() | estimate_fields(sample.objective),
        "validation": {**validation_fields(sample.validation), "replication": sample.worst},
        "kpis": nested_estimates(sample.kpis),
        "jobs": list(map(_job_fields, sample.jobs)),
    }


def _job_fields(job: JobOutlook) -> dict[str, Any]:
    fields = job._asdict()
    if job.on_time:
        fields["on_time"] = {"probability": job.on_time.probability, "ci": job.on_time.ci}
    if job.promise_at is None:
        del fields["due_at"], fields["promise_at"]
    return fields


def _deadline_fields(sample: Sample) -> dict[str, Any] | None:
    if not (chance := sample.on_time):
        return None
    return {"time": sample.deadline, "probability": chance.probability, "ci": chance.ci}
