"""The JSON of replicate, sweep and compare. docs/outputs.md describes it."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from cellsim.analysis.job_outlook import JobOutlook
from cellsim.analysis.sample import Sample
from cellsim.analysis.sweep_grid import Grid
from cellsim.model.solution import SolutionRecord
from cellsim.report.run_json import (
    as_json,
    estimate_fields,
    heading_fields,
    json_object,
    plan_fields,
    validation_fields,
)


def replications_json(sample: Sample) -> Iterator[str]:
    """The text of ``replicate --json``, in pieces."""
    fields = heading_fields(sample.scenario) | _replication_fields(sample) | _sample_fields(sample)
    return json_object(fields)


def sweep_json(grid: Grid[Sample]) -> Iterator[str]:
    """The text of ``sweep --json``, in pieces."""

    def cell(index: int) -> str:
        fields = {"settings": grid.settings(index), **_sample_fields(grid.cells[index])}
        fields["change"] = (change := grid.change(index)) and {
            "from": {change.key: change.before},
            **estimate_fields(change.makespan),
        }
        return as_json(fields)

    first = grid.cells[0]
    replicated = _replication_fields(first) if grid.is_random else {}
    return json_object(
        heading_fields(first.scenario)
        | replicated
        | {"interrupted": grid.interrupted, "keys": list(grid.values)}
        | {"cells": map(cell, range(len(grid)))}
    )


def comparison_json(
    solutions: Sequence[SolutionRecord], samples: Sequence[Sample]
) -> Iterator[str]:
    """The text of ``compare --json``, in pieces. Only a random scenario has samples."""
    keys = ("optimizer", "makespan", "gap", "optimal", "seconds", "sequence")
    results = [{key: getattr(each, key) for key in keys} for each in solutions]
    for result, sample in zip(results, samples, strict=False):
        result["replicated"] = estimate_fields(sample.makespan)
        result["difference"] = estimate_fields(sample.makespan.minus(samples[0].makespan))
        result["deadline"] = _deadline_fields(sample)
        result["validation"] = validation_fields(sample.validation)
    return json_object(
        heading_fields(solutions[0].scenario)
        | ({**_replication_fields(samples[0]), "planned_on": "nominal times"} if samples else {})
        | {"lower_bound": solutions[0].lower_bound, "results": map(json.dumps, results)}
    )


def _replication_fields(sample: Sample) -> dict[str, Any]:
    counted = {"seed": sample.seed, "replications": len(sample), "confidence": sample.confidence}
    return counted | {"interrupted": sample.interrupted}


def _sample_fields(sample: Sample) -> dict[str, Any]:
    kpis: dict[str, Any] = {}
    for name, estimate in sample.kpis.items():
        group, _, figure = name.partition(".")
        fields = estimate_fields(estimate)
        kpis[group] = kpis.get(group, {}) | ({figure: fields} if figure else fields)
    return {
        "makespan": estimate_fields(sample.makespan),
        "best": sample.best,
        "worst": sample.worst,
        "deadline": _deadline_fields(sample),
        **plan_fields(sample.solution, "nominal_makespan"),
        "validation": {**validation_fields(sample.validation), "replication": sample.worst},
        "kpis": kpis,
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
