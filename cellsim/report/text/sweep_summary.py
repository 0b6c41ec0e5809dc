"""A sweep in words."""

import numpy as np

from cellsim.analysis.sample import Sample
from cellsim.analysis.sweep_grid import SweepGrid
from cellsim.messages.errors import shorten
from cellsim.messages.wording import (
    amount,
    as_a_label,
    date_words,
    percent,
    with_unit,
)
from cellsim.model.objectives import LATE_JOBS, MAKESPAN
from cellsim.model.results.estimate import Estimate
from cellsim.report.text.change_words import move_words
from cellsim.report.text.descriptions import (
    DUE_DATES_ARE_IGNORED,
    reading_words,
    size_words,
    unsaid,
)
from cellsim.report.text.layout import columns, paragraph, under_the_doubts
from cellsim.report.text.objective_words import objective_title, objective_unit, objective_words
from cellsim.report.text.replication_summary import footnote, validation_words


def sweep_summary(grid: SweepGrid[Sample]) -> str:
    """A table with a row for each cell, and what each step saves or costs."""
    first = grid.cells[0]
    name = shorten(first.scenario.name, 60) or "Cell"
    title = f"{name}: {size_words(*(cell.scenario for cell in grid.cells))}"
    rows = [[*grid.values, *_titles(grid), "Change"]]
    rows += [_sweep_row(grid, index) for index in range(len(grid))]
    table = columns(rows, flush_left=[len(rows[0]) - 1])
    checks = paragraph(f"Validation {validation_words(grid.cells)}.")
    top = "\n".join(paragraph(line) for line in (title, reading_words(unsaid(grid.notes))) if line)
    return "\n\n".join(
        [under_the_doubts(first.scenario, top), table, f"{paragraph(_footnotes(grid))}\n{checks}"]
    )


def _titles(grid: SweepGrid[Sample]) -> list[str]:
    label = objective_title(grid.cells[0].scenario, grid.goal)
    titles = [f"Mean {label.lower()}", "Nominal"] if grid.is_random else [label]
    if grid.goal is not MAKESPAN and not grid.is_dated:
        titles.append("Makespan")
    if grid.has_several_objectives:
        titles.append("Objective")
    if grid.is_dated:
        titles.append("Finished")
    if grid.cells[0].on_time:
        titles.append("On time")
    if _counts_late_jobs(grid):
        titles.append("Late jobs")
    return titles


def _footnotes(grid: SweepGrid[Sample]) -> str:
    first = grid.cells[0]
    notes = "Each change is from the row above, unless it says otherwise."
    if grid.goal is not MAKESPAN or grid.has_several_objectives:
        notes += f" It is in the {objective_words(first.scenario, grid.goal)}."
    if grid.is_dated:
        notes += " Sooner and later are in clock time, and all other times in working time."
    if grid.is_dated and grid.is_random:
        notes += " Half of the replications are finished by the date shown."
    if any(cell.solution.ignored_due_dates for cell in grid.cells):
        notes += f" {DUE_DATES_ARE_IGNORED}"
    if not all(cell.solution.optimal for cell in grid.cells):
        caveat = " on nominal times" if grid.is_random else ""
        notes += f" A * marks a sequence not proved optimal{caveat}."
    if grid.is_random:
        notes += f" {footnote(first)} All cells meet the same draws."
    return notes


def _sweep_row(grid: SweepGrid[Sample], index: int) -> list[str]:
    cell = grid.cells[index]
    row = [shorten(as_a_label(value), 36) for value in grid.settings(index).values()]
    if grid.is_random:
        row.append(grid.outcome(cell).in_words())
    mark = " " if cell.solution.optimal else "*"
    if grid.has_several_objectives:
        row += [amount(cell.solution.makespan), cell.objective.in_words() + mark]
    else:
        row.append(amount(grid.nominal_outcome(cell)) + mark)
    if grid.is_dated and cell.finish_at:
        row.append(date_words(cell.finish_at, grid.cells[0].scenario.start))
    elif grid.goal is not MAKESPAN:
        row.append(cell.makespan.in_words())
    if cell.on_time and grid.is_random:
        row.append(percent(cell.on_time.probability))
    elif cell.on_time:
        row.append("yes" if cell.on_time.probability else "no")
    if _counts_late_jobs(grid):
        late = sum(1 - job.on_time.probability for job in cell.jobs if job.on_time)
        row.append(f"{late:,.1f}" if grid.is_random else f"{late:,.0f}")
    return [*row, _change_words(grid, index, objective_unit(cell.scenario, grid.goal))]


def _counts_late_jobs(grid: SweepGrid[Sample]) -> bool:
    return grid.cells[0].scenario.book.has_due_dates and grid.goal is not LATE_JOBS


def _change_words(grid: SweepGrid[Sample], index: int, unit: str) -> str:
    if (change := grid.change(index)) is None:
        return ""
    phrases = []
    if change.objective.values.any() and not (grid.is_dated and grid.goal is MAKESPAN):
        phrases.append(_gain_words(change.objective, unit, grid.is_random))
    if change.clock_time and change.clock_time.values.any():
        moved = move_words(grid.cells[index].scenario, change.clock_time.mean)
        is_clear = change.clock_time.measurable or not grid.is_random
        phrases.append(f"ends {moved}" if is_clear else "ends at much the same time")
    words = "; ".join(phrases) or "none"
    if not index % grid.shape[-1] and len(grid.shape) > 1:
        words += f", from {change.key} = {shorten(as_a_label(change.before), 36)}"
    return words


def _gain_words(gain: Estimate, unit: str, is_random: bool) -> str:
    if is_random and not gain.measurable:
        return f"nothing measurable ({gain.in_words(signed=True)})"
    verb = "costs" if gain.mean > 0 else "saves"
    return with_unit(f"{verb} {gain.in_words(float(np.sign(gain.mean)))}", unit)
