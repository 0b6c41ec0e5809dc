"""Replications and sweeps as columns, for CSV files and DataFrames."""

from math import isfinite
from typing import Any

import numpy as np

from cellsim.analysis.sample import Sample
from cellsim.analysis.sweep_grid import SweepGrid
from cellsim.io.write.csv_file import Columns
from cellsim.messages.wording import as_typed
from cellsim.model.objectives import MAKESPAN
from cellsim.model.results.estimate import Estimate


def replication_columns(sample: Sample) -> Columns:
    """The columns of a table with a row for each replication."""
    return {"replication": np.arange(1, len(sample) + 1), **sample.figures}


def sweep_columns(grid: SweepGrid[Sample]) -> Columns:
    """The columns of a table with a row for each cell. In a random sweep they hold means."""
    rows = [_row(grid, index) for index in range(len(grid))]
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}


def _row(grid: SweepGrid[Sample], index: int) -> dict[str, Any]:
    cell = grid.cells[index]
    change = grid.change(index)

    def with_interval(name: str, estimate: Estimate | None) -> dict[str, float | None]:
        low, high = estimate.ci if estimate and isfinite(estimate.margin) else (None, None)
        interval = {f"{name}_low": low, f"{name}_high": high} if grid.is_random else {}
        return {name: estimate.mean if estimate else None, **interval}

    row: dict[str, Any] = {
        key: value if isinstance(value, int | float) else as_typed(value)
        for key, value in grid.settings(index).items()
    }
    row |= with_interval("makespan", cell.makespan)
    row |= with_interval("change", change.makespan if change else None)
    row["change_from"] = change and f"{change.key}={as_typed(change.before)}"
    if grid.is_random:
        row["makespan_std"] = cell.makespan.std if len(cell) > 1 else None
        row |= {"nominal_makespan": cell.solution.makespan, "replications": len(cell)}
        row["seed"] = cell.seed
    row |= {"lower_bound": cell.solution.lower_bound, "optimal": cell.solution.optimal}
    if grid.goal is not MAKESPAN or grid.has_several_objectives:
        row |= with_interval("objective_value", cell.objective)
        row["objective_lower_bound"] = cell.solution.objective.lower_bound
    if grid.goal is not MAKESPAN:
        row |= with_interval("objective_change", change.objective if change else None)
    if cell.on_time:
        row["on_time"] = cell.on_time.probability
    row |= {name: estimate.mean for name, estimate in cell.kpis.items()}
    if grid.has_several_calendars:
        row["finish_at"] = cell.finish_at
        row |= with_interval("clock_time_change", change.clock_time if change else None)
    return row
