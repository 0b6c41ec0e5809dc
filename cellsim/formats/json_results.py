"""The JSON that the commands print. docs/files.md describes it."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from cellsim.analysis.record import RunRecord
from cellsim.formats.run_tables import timetable_rows
from cellsim.model.solution import Solution
from cellsim.model.timetable import INSTANTS

FORMAT = 1

_TIMETABLE_ROW = "{{" + ", ".join(f'"{key}": {{}}' for key in ("job", *INSTANTS)) + "}}"


def solution_json(solution: Solution) -> Iterator[str]:
    """The text of ``solve --json``, in pieces."""
    return _object(_solution_fields(solution))


def run_json(record: RunRecord) -> Iterator[str]:
    """The text of ``run --json``, in pieces, so that a million rows are never held at once."""
    rows = timetable_rows(record.timetable, map(json.dumps, record.sequence))
    return _object(
        {
            **_solution_fields(record.solution),
            "timetable": (_TIMETABLE_ROW.format(*row) for row in rows),
            "validation": {**asdict(record.validation), "ok": record.validation.ok},
            "kpis": asdict(record.kpis),
            "critical_path": [asdict(leg) for leg in record.critical_path.legs],
        }
    )


def comparison_json(solutions: Sequence[Solution]) -> Iterator[str]:
    """The text of ``compare --json``, in pieces."""
    keys = ("optimizer", "makespan", "gap", "optimal", "seconds", "sequence")
    results = (json.dumps({key: getattr(each, key) for key in keys}) for each in solutions)
    return _object(
        {
            "format": FORMAT,
            "name": solutions[0].scenario.name,
            "time_unit": solutions[0].scenario.time_unit,
            "lower_bound": solutions[0].lower_bound,
            "results": results,
        }
    )


def _solution_fields(solution: Solution) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "name": solution.scenario.name,
        "time_unit": solution.scenario.time_unit,
        "optimizer": solution.optimizer,
        "sequence": solution.sequence,
        "makespan": solution.makespan,
        "lower_bound": solution.lower_bound,
        "optimal": solution.optimal,
        "proof": solution.proof,
        "solvable_cases": solution.solvable_cases,
    }


def _object(fields: dict[str, Any]) -> Iterator[str]:
    """A key a line. A value that is an iterator yields the JSON texts of a list's items."""
    for index, (key, value) in enumerate(fields.items()):
        yield f'{"," if index else "{"}\n  "{key}": '
        if isinstance(value, Iterator):
            yield from (f"{',' if at else '['}\n    {item}" for at, item in enumerate(value))
            yield "\n  ]"
        else:
            yield json.dumps(value)
    yield "\n}\n"
