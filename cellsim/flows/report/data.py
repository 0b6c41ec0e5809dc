"""Flows as JSON, and as columns for CSV files and DataFrames. docs/outputs.md describes both."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from cellsim.flows.record import HEADLINES, FlowGrid, FlowRecord
from cellsim.io.write.csv_file import Columns
from cellsim.messages.wording import as_typed
from cellsim.report.data.run_json import (
    as_json,
    estimate_fields,
    heading_fields,
    json_object,
    nested_estimates,
    validation_fields,
)


def flow_json(flow: FlowRecord) -> Iterator[str]:
    """The text of ``flow --json``, in pieces."""
    return json_object(heading_fields(flow.scenario) | _fields(flow))


def flow_grid_json(grid: FlowGrid[FlowRecord]) -> Iterator[str]:
    """The text of ``flow --vary --json``, in pieces."""
    first = grid.cells[0]
    cells = zip(grid.settings, grid.cells, strict=True)
    return json_object(
        heading_fields(first.scenario)
        | {"notes": grid.notes, "seed": first.seed, "keys": list(grid.values)}
        | {"cells": (as_json({"settings": settings, **_fields(cell)}) for settings, cell in cells)}
    )


def _fields(flow: FlowRecord) -> dict[str, Any]:
    headlines = {name: getattr(flow, name) for name in HEADLINES}
    return {
        "seed": flow.seed,
        "confidence": flow.confidence,
        "rule": flow.rule.name,
        "stable": flow.stable,
        "demand": flow.demand,
        "load": flow.load,
        "capacity": estimate_fields(flow.capacity.throughput),
        "bottleneck": flow.capacity.bottleneck,
        "growing": flow.capacity.growing,
        "warm_up": flow.warm_up,
        "warm_up_time": flow.warm_up_time,
        "runs": flow.runs,
        "parts": flow.parts,
        "settled": flow.is_settled,
        "precise": flow.is_precise,
        "interrupted": flow.interrupted,
        **nested_estimates(headlines),
        "kpis": nested_estimates(flow.kpis),
        "theory": {key: {"kind": each.kind, **each.figures} for key, each in flow.theory.items()},
        "validation": validation_fields(flow.validation),
    }


def flow_columns(settings: Sequence[Mapping[str, object]], flows: Sequence[FlowRecord]) -> Columns:
    """The columns of a table with a row for each flow."""
    rows = list(map(_row, settings, flows))
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}


def _row(settings: Mapping[str, object], flow: FlowRecord) -> dict[str, Any]:
    row: dict[str, Any] = {
        key: value if isinstance(value, int | float) else as_typed(value)
        for key, value in settings.items()
    }
    row |= {"stable": flow.stable, "load": flow.load, "bottleneck": flow.capacity.bottleneck}
    for name in HEADLINES:
        found = getattr(flow, name)
        values = (found.mean, *found.ci) if found else (None, None, None)
        row |= dict(zip((name, f"{name}_low", f"{name}_high"), values, strict=True))
    row |= {name: found.mean if found else None for name, found in flow.kpis.items()}
    for key, model in flow.theory.items():
        row |= {f"{key}.{name}": value for name, value in model.figures.items()}
    return row | {"warm_up": flow.warm_up, "parts": flow.parts, "seed": flow.seed}
