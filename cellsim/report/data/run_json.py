"""The JSON of solve and run, and the parts that others share. docs/outputs.md describes it."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from itertools import starmap
from typing import Any

import numpy as np

from cellsim.analysis.offers import Offers
from cellsim.analysis.plan import Plan
from cellsim.analysis.run_record import RunRecord
from cellsim.analysis.validation import Validation
from cellsim.io.write.run_tables import timetable_header, timetable_rows
from cellsim.model.doubts import Choice, Doubt
from cellsim.model.results.estimate import Estimate
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.scenario import Scenario

FORMAT = 1

_JOBS_AT_ONCE = 10_000


def solution_json(solution: SolutionRecord) -> Iterator[str]:
    """The text of ``solve --json``, in pieces."""
    return json_object(heading_fields(solution.scenario) | plan_fields(solution, "makespan"))


def run_json(record: RunRecord, why: Sequence[str] = ()) -> Iterator[str]:
    """The text of ``run --json``, in pieces, so that a million rows are never held at once."""
    timetable = record.timetable
    if record.scenario.is_order_book and timetable.parts is None:
        timetable = replace(timetable, parts=np.ones(len(timetable), dtype=np.int64))
    rows = timetable_rows(timetable, map(json.dumps, timetable.jobs), blank="null")
    fields = heading_fields(record.scenario) | plan_fields(record.solution, "makespan")
    if record.realization.is_random:
        fields |= {"makespan": record.makespan, "nominal_makespan": record.solution.makespan}
        nominal = {"nominal_value": record.solution.objective.value}
        fields["objective"] = record.objective._asdict() | nominal
        fields |= {"seed": record.seed, "replication": record.replication}
    fields |= {
        "jobs": _job_objects(record.jobs),
        "timetable": _objects(timetable_header(timetable), rows),
        "validation": validation_fields(record.validation),
        "kpis": record.kpis.as_dict(),
        "critical_path": list(map(vars, record.critical_path.legs)),
    }
    if record.changes is not None:
        fields["changes"] = [change._asdict() for change in record.changes]
    if calendar := record.scenario.calendar:
        fields["finish_at"] = calendar.date_at(record.timetable.makespan_ticks, is_end=True)
    if why:
        fields["why"] = {job: list(map(vars, record.why(job).legs)) for job in why}
    return json_object(fields)


def promise_json(offers: Offers) -> Iterator[str]:
    """The text of ``promise --json``, in pieces."""
    fields = heading_fields(offers.result.scenario) | {"notes": offers.notes, "job": offers.job}
    fields |= offers.keeping_promises._asdict()
    fields |= {"promises_kept": offers.promises_kept, "is_proved": offers.is_proved}
    fields["in_the_same_order"] = offers.in_the_same_order._asdict()
    fields["earliest"] = offers.earliest._asdict()
    return json_object(fields)


def _objects(keys: Iterable[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """JSON objects from rows whose values print as JSON."""
    template = "{{" + ", ".join(f'"{key}": {{}}' for key in keys) + "}}"
    return starmap(template.format, rows)


def _job_objects(plan: Plan) -> Iterator[str]:
    for first in range(0, len(plan), _JOBS_AT_ONCE):
        columns = plan.columns(slice(first, first + _JOBS_AT_ONCE))
        names = map(json.dumps, columns.pop("job"))
        # One call for a whole column is many times quicker than one for each value.
        texts = (as_json(column)[1:-1].split(", ") for column in columns.values())
        yield from _objects(["job", *columns], zip(names, *texts, strict=True))


def as_json(value: object) -> str:
    """JSON, with dates in the ISO form."""
    return json.dumps(value, default=lambda each: getattr(each, "isoformat", each.__str__)())


def heading_fields(scenario: Scenario) -> dict[str, Any]:
    """The keys that every JSON result starts with."""
    return {
        "format": FORMAT,
        "name": scenario.name,
        "time_unit": scenario.time_unit,
        "notes": scenario.notes,
        "doubts": list(map(_doubt_fields, scenario.doubts)),
    }


def _doubt_fields(doubt: Doubt) -> dict[str, Any]:
    choices = list(map(_choice_fields, doubt.choices))
    return {"about": doubt.about, "question": doubt.question, "choices": choices}


def _choice_fields(choice: Choice) -> dict[str, Any]:
    return {"means": choice.means, "options": choice.options}


def plan_fields(solution: SolutionRecord, makespan_key: str) -> dict[str, Any]:
    """The keys for a sequence and what is proved about it."""
    fields: dict[str, Any] = {
        "optimizer": solution.optimizer,
        "rule": solution.rule and solution.rule.name,
        "sequence": solution.sequence,
        makespan_key: solution.makespan,
        "lower_bound": solution.lower_bound,
        "objective": solution.objective._asdict(),
        "optimal": solution.optimal,
        "proof": solution.proof,
        "solvable_cases": solution.solvable_cases,
    }
    if solution.scenario.first:
        fields["first"] = solution.scenario.first
    if solution.warnings or solution.remarks:
        fields["notes"] = solution.notes
    if solution.promises:
        fields["promises"] = solution.promises._asdict()
    if solution.earlier_plan and (proposal := solution.earlier_plan.proposal):
        fields["proposed"] = _choice_fields(proposal)
    if solution.finish_at:
        fields["finish_at"] = solution.finish_at
    if solution.baseline:
        fields["baseline"] = solution.baseline._asdict()
        fields["was_still_improving"] = solution.was_still_improving
    if solution.scenario.randomness:
        fields["planned_on"] = "nominal times"
    if outlook := solution.outlook:
        estimates = {name: estimate_fields(each) for name, each in vars(outlook).items()}
        fields["outlook"] = {"replications": len(outlook.makespan.values), **estimates}
    return fields


def validation_fields(validation: Validation) -> dict[str, Any]:
    """The keys for a validation's verdict and its first mismatches."""
    return {**asdict(validation), "ok": validation.ok}


def estimate_fields(estimate: Estimate) -> dict[str, Any]:
    """The keys of an estimate. With one value, spread and interval are null: JSON has no NaN."""
    several = len(estimate.values) > 1
    return {
        "mean": estimate.mean,
        "std": estimate.std if several else None,
        "ci": estimate.ci if several else None,
        "min": float(estimate.values.min()),
        "max": float(estimate.values.max()),
        "quantiles": estimate.quantiles,
    }


def nested_estimates(estimates: Mapping[str, Estimate | None]) -> dict[str, Any]:
    """The keys of each estimate. A name such as ``ma.busy`` stands for ``busy`` within ``ma``."""
    nested: dict[str, Any] = {}
    for name, estimate in estimates.items():
        group, _, figure = name.partition(".")
        fields = estimate and estimate_fields(estimate)
        nested[group] = {**nested.get(group, {}), figure: fields} if figure else fields
    return nested


def json_object(fields: dict[str, Any]) -> Iterator[str]:
    """Write JSON in pieces, a key a line. An iterator as a value yields a list's items."""
    for index, (key, value) in enumerate(fields.items()):
        yield f'{"," if index else "{"}\n  "{key}": '
        if isinstance(value, Iterator):
            yield from (f"{',' if at else '['}\n    {item}" for at, item in enumerate(value))
            yield "\n  ]"
        else:
            yield as_json(value)
    yield "\n}\n"
