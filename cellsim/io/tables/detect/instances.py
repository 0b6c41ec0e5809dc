"""Benchmark files: a line with the numbers of jobs and machines, then the times, perhaps repeated.

Taillard's, OR-Library's and the VRF files are all of that kind.
"""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from cellsim.io.tables.detect.machines import choose_two
from cellsim.io.tables.grid import DATA, SAMPLE, SPACES, Grid
from cellsim.io.tables.mapping import BY_VALUES, Column, Mapping
from cellsim.io.tables.options import TableOptions, pick_instance
from cellsim.io.tables.values.numbers import is_number
from cellsim.messages.errors import InputError, option

_ANNOUNCEMENT = re.compile(r"(?i)number of jobs|instance (\S+)$")


class _Instance(NamedTuple):
    name: str
    jobs: int
    machines: int
    size_row: int
    times: Grid
    is_taillard: bool
    is_announced: bool


def instance_in(grid: Grid, options: TableOptions) -> Grid | None:
    """The chosen instance with a row a job and a column a machine; None for any other table."""
    instances = []
    if options.first_row not in ("header", "times") and options.header_row is None:
        instances = _after_a_count(grid) or _find(grid, options)
    if grid.origin == DATA and not instances:
        return None
    chosen, notes = pick_instance(options.instance, [each.name for each in instances] or [""])
    if not instances:
        return None
    instance = instances[chosen]
    return _by_job(instance._replace(times=instance.times.noting(*notes)), options)


def instance_mapping(times: Grid, options: TableOptions) -> Mapping:
    """The mapping of an instance, in which every column is a machine."""
    count = times.cells.shape[1]
    if count < 2:
        raise InputError("a job needs two times, but this instance has one machine.")
    ma, mb = choose_two([""] * count, options.wanted_machines(), range(count))
    columns = {"pa": Column(ma, BY_VALUES), "pb": Column(mb, BY_VALUES)}
    return Mapping(columns, (str(ma + 1), str(mb + 1)), decimal=options.decimal)


def _after_a_count(grid: Grid) -> list[_Instance]:
    """The instances, if the first line has just one number and that many of them follow."""
    if len(grid) < 3 or len(grid.row(0)) != 1 or not grid.cells[0, 0].isdigit():
        return []
    rest = grid.rows(slice(1, None))
    with suppress(InputError):
        found = _find(rest, TableOptions(first_row="sizes"))
        if str(len(found)) == grid.cells[0, 0]:
            return found
    return []


def _find(grid: Grid, options: TableOptions) -> list[_Instance]:
    found: list[_Instance] = []
    row = 0
    announced = None
    while row < len(grid) and (found or row < SAMPLE):
        cells = grid.row(row)
        if not all(map(is_number, cells)):
            announced = _ANNOUNCEMENT.match(" ".join(cells)) or announced
            row += 1
            continue
        sure = bool(found or announced or options.first_row)
        if not (match := _instance_at(grid, row, announced, sure)):
            break
        instance, row = match
        if not sure and len(cells) == instance.times.cells.shape[1]:
            return _if_surely_sizes(grid, instance, row)
        found.append(instance)
        announced = None
    if (found or options.first_row) and row < len(grid):
        raise InputError(f"{grid.place(row)} holds more times than the sizes above it announce.")
    return found


def _instance_at(
    grid: Grid, row: int, announced: re.Match[str] | None, sure: bool
) -> tuple[_Instance, int] | None:
    sizes, first = _sizes_at(grid, row, sure)
    width = len(grid.row(first)) if first < len(grid) else 0
    if not all(re.fullmatch("[0-9]{1,11}", size) for size in sizes):
        return None
    jobs = int(sizes[0])
    machines = int(sizes[1]) if len(sizes) > 1 else width
    is_taillard = len(sizes) == 5
    if min(jobs, machines) < 1 or (len(sizes) > 2 and not sure and len(sizes) == width):
        return None
    heights = _possible_heights(width, jobs, machines)
    for height in heights[::-1] if is_taillard else heights:
        if times := _block(grid, first, height, sizes):
            name = (announced and announced[1]) or ""
            instance = _Instance(name, jobs, machines, row, times, is_taillard, bool(announced))
            return instance, first + height
    if sure or (len(sizes) == 2 < width and grid.origin == SPACES and heights):
        raise InputError(
            f"{grid.place(row)} announces {jobs:,} jobs and {machines:,} machines, but the rows "
            "below it do not hold that many times. Check whether the file is complete."
        )
    return None


def _sizes_at(grid: Grid, row: int, sure: bool) -> tuple[list[str], int]:
    """The sizes, which may stand on two lines, and the first row of the times."""
    sizes = grid.row(row)
    first = row + 1
    if len(sizes) == 1 and first < len(grid) and len(grid.row(first)) == 1:
        sizes = [*sizes, *grid.row(first)]
        first += 1
    while sure and first < len(grid) and not any(map(is_number, grid.row(first))):
        first += 1
    return sizes, first


def _possible_heights(width: int, jobs: int, machines: int) -> list[int]:
    """How many rows the times have: one for each job, or one for each machine."""
    heights = [jobs] if width in (machines, 2 * machines) else []
    return [*heights, machines] if width == jobs else heights


def _block(grid: Grid, first: int, height: int, sizes: list[str]) -> Grid | None:
    """So many rows, if they are there and the next row is not one more of their kind."""
    times = grid.rows(slice(first, first + height)).trimmed()
    if len(times) < height:
        return None
    if first + height == len(grid):
        return times
    cells = grid.row(first + height)
    is_alike = len(cells) == len(grid.row(first)) != len(sizes) and is_number(cells[-1])
    return None if is_alike else times


def _if_surely_sizes(grid: Grid, instance: _Instance, end: int) -> list[_Instance]:
    """Decide whether a line like "5 2" above five rows of two gives sizes or is a sixth job."""
    if end < len(grid) or instance.size_row > 0 or instance.machines != 2 or grid.origin == DATA:
        return []
    line = grid.place(instance.size_row)
    if grid.origin != SPACES:
        raise InputError(
            f"{line} could be a job, or say that {instance.jobs:,} jobs on 2 machines follow. "
            f"Use {option('first_row', 'times')} for the first, "
            f"or {option('first_row', 'sizes')} for the second."
        )
    note = f"read {line} as the sizes (if it is a job, use {option('first_row', 'times')})"
    return [instance._replace(times=instance.times.noting(note))]


def _by_job(instance: _Instance, options: TableOptions) -> Grid:
    times = instance.times
    shape = (instance.jobs, instance.machines)
    _check_even(times)
    if times.cells.shape == (instance.jobs, 2 * instance.machines):
        return _without_machine_numbers(times).noting("machine and time pairs")
    readings = {"rows": times, "columns": times.transposed()}
    fitting = [way for way, grid in readings.items() if grid.cells.shape == shape]
    if options.jobs_in:
        return readings[options.jobs_in]
    if not fitting:
        raise InputError(
            f"the times from {times.place(0)} on do not have the sizes that stand above them. "
            "Are some cells blank?"
        )
    if len(fitting) > 1 and not instance.is_taillard:
        raise InputError(
            f"there are {instance.jobs} jobs and as many machines, so a row could be either. "
            f"Use {option('jobs_in', 'rows')} or {option('jobs_in', 'columns')}."
        )
    if instance.machines > 2 and not options.wanted_machines() and not instance.is_announced:
        other = "rows" if fitting[-1] == "columns" else "columns"
        raise InputError(
            f"if its first line gives the jobs and then the machines, there are "
            f"{instance.machines:,} machines, and the cell has two. Pick them, as in "
            f"{option('machines', '1,2')}. If the machines come first, add "
            f"{option('jobs_in', other)}."
        )
    return readings[fitting[-1]].noting(f"jobs in {fitting[-1]}")


def _check_even(times: Grid) -> None:
    counts = times.cells.astype(np.bool_).sum(axis=1)
    if len(uneven := np.flatnonzero(counts != counts[0])):
        row = int(uneven[0])
        raise InputError(
            f"{times.place(row)} has {counts[row]} values, but {times.place(0)} has {counts[0]}."
        )


def _without_machine_numbers(pairs: Grid) -> Grid:
    numbers = pairs.cells[:, ::2]
    start = int(numbers[0, 0] != "0")
    expected = np.array([str(start + at) for at in range(numbers.shape[1])], dtype=object)
    if len(wrong := np.argwhere(numbers != expected)):
        row, at = wrong[0].tolist()
        raise InputError(
            f"{pairs.place(row, 2 * at)} should be the machine number {expected[at]}. In a flow "
            "shop, every job visits the machines in the same order."
        )
    return pairs.columns(slice(1, None, 2))
