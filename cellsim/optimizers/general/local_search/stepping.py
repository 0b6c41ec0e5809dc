"""The table of rules, interpreted by compiled code a whole job at a time. It is exact.

A job is one product with its max-plus matrix, unless that would run into downtime. The lot then
goes by the largest powers of two that fit before the window, and through it part by part.
"""

from cellsim.model.time.clock import Ints
from cellsim.optimizers.general.local_search.compiler import inner
from cellsim.optimizers.general.local_search.tables import CellTables


@inner
def kind_of_setup(cell: CellTables, previous: int, job: int) -> int:
    """The row of ``setups`` and of ``whole_jobs`` for a job that follows another."""
    return 0 if cell.family[previous] == cell.family[job] else cell.kind_after[previous]


@inner
def add_job(cell: CellTables, previous: int, job: int, old: Ints, new: Ints, slots: Ints) -> None:
    """Put the state after a job into ``new``. ``slots`` is room to work in."""
    kind = kind_of_setup(cell, previous, job)
    if len(cell.whole_jobs) and _jump(cell, cell.whole_jobs[kind, job], old, new):
        return
    copy(old, new, len(new))
    left = cell.parts[job]
    release = cell.release[job]
    while left:
        _add_part(cell, cell.times[int(left == 1), job], job, kind, release, new, slots)
        left -= 1
        kind = release = 0
        for power in range(cell.doubled_parts.shape[1] - 1, -1, -1):
            are_there = left - cell.short_trays[job] >= 1 << power
            if are_there and _jump(cell, cell.doubled_parts[job, power], new, slots):
                copy(slots, new, len(new))
                left -= 1 << power


@inner
def copy(source: Ints, target: Ints, count: int) -> None:
    """The first entries of an array. A slice would do, but takes long to compile."""
    for index in range(count):
        target[index] = source[index]


@inner
def _jump(cell: CellTables, matrix: Ints, old: Ints, new: Ints) -> bool:
    """Multiply a state by a matrix. False if the work would reach a window of downtime."""
    size = len(matrix)
    for row in range(size):
        latest = 0
        for column in range(matrix.shape[1]):
            latest = max(latest, old[column] + matrix[row, column])
        new[row] = latest
    new[size] = 0
    for resource in range(len(cell.free)):
        window = new[size + 1 + resource] = old[size + 1 + resource]
        if new[cell.free[resource, 1]] > cell.windows[resource, window, 0]:
            return False
    return True


@inner
def _add_part(
    cell: CellTables, times: Ints, job: int, kind: int, release: int, state: Ints, slots: Ints
) -> None:
    size = len(cell.sources)
    for slot in range(len(slots)):
        slots[slot] = state[slot] if slot < size else 0
    slots[size] = release
    for term in range(len(cell.terms)):
        time = slots[cell.terms[term, 1]]
        work = _work(cell, times, job, kind, cell.terms[term, 2])
        resource = cell.terms[term, 3]
        if resource >= 0 and work:
            time = _end_of_work(cell.windows[resource], state[size + 1 + resource], time, work)
        else:
            time += work
        slots[cell.terms[term, 0]] = max(slots[cell.terms[term, 0]], time)
    for row in range(size):
        state[row] = slots[cell.sources[row]]
    for resource in range(len(cell.free)):
        at = size + 1 + resource
        while cell.windows[resource, state[at], 1] <= state[cell.free[resource, 0]]:
            state[at] += 1


@inner
def _work(cell: CellTables, times: Ints, job: int, kind: int, column: int) -> int:
    operations = len(times)
    time: int = 0
    if column >= operations:
        time = cell.setups[kind, cell.setup_class[job], column - operations]
    elif column >= 0:
        time = times[column]
    return time


@inner
def _end_of_work(windows: Ints, window: int, time: int, work: int) -> int:
    """When work ends that pauses through the windows from this one on."""
    while time + work > windows[window, 0]:
        work -= max(0, windows[window, 0] - time)
        time = max(time, windows[window, 1])
        window += 1
    return time + work
