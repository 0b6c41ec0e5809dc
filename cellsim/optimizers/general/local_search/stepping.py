"""The table of rules, interpreted by compiled code a whole job at a time. It is exact.

A job is one product with its max-plus matrix, unless that would run into downtime. The lot then
goes by the largest powers of two that fit before the window, and through it part by part.
"""

from cellsim.model.jobs.itineraries import Itinerary
from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.time.clock import Ints
from cellsim.optimizers.general.local_search.compiler import inner
from cellsim.optimizers.general.local_search.tables import CellTables

_MA_ONLY = int(Itinerary.MA_ONLY)
_MB_ONLY = int(Itinerary.MB_ONLY)


@inner
def is_on_ma(cell: CellTables, job: int) -> bool:
    """Whether Ma works on a job."""
    return not cell.has_one_machine_jobs or cell.itinerary[job] != _MB_ONLY


@inner
def is_on_mb(cell: CellTables, job: int) -> bool:
    """Whether Mb works on a job."""
    return not cell.has_one_machine_jobs or cell.itinerary[job] != _MA_ONLY


@inner
def last_jobs(cell: CellTables, order: Ints, position: int) -> tuple[int, int]:
    """The last job on Ma and the last on Mb, before a position."""
    on_ma = on_mb = position - 1
    while on_ma >= 0 and not is_on_ma(cell, order[on_ma]):
        on_ma -= 1
    while on_mb >= 0 and not is_on_mb(cell, order[on_mb]):
        on_mb -= 1
    return _job_at(order, on_ma), _job_at(order, on_mb)


@inner
def _job_at(order: Ints, position: int) -> int:
    if position < 0:
        return NO_JOB
    job: int = order[position]
    return job


@inner
def kind_of_setup(cell: CellTables, previous: int, job: int) -> int:
    """The row of ``setups`` and of ``whole_jobs`` for a job that follows another."""
    return 0 if cell.family[previous] == cell.family[job] else cell.kind_after[previous]


@inner
def kind_on_mb(cell: CellTables, on_mb: int, job: int) -> int:
    """With jobs for one machine: the row of ``whole_jobs`` that has a job's set-up on Mb."""
    return len(cell.whole_jobs) - len(cell.setups) + kind_of_setup(cell, on_mb, job)


@inner
def add_job(
    cell: CellTables, on_ma: int, on_mb: int, job: int, old: Ints, new: Ints, slots: Ints
) -> None:
    """Put the state after a job into ``new``. ``slots`` is room to work in.

    ``on_ma`` and ``on_mb`` are the machines' last jobs.
    """
    kind = kind_of_setup(cell, on_ma, job)
    if len(cell.whole_jobs):
        _multiply(cell.whole_jobs[kind, job], old, new)
        if cell.has_one_machine_jobs:
            # No chain of work passes both set-ups, so the later of the two outcomes is right.
            _multiply(cell.whole_jobs[kind_on_mb(cell, on_mb, job), job], old, slots)
            for row in range(cell.sources.shape[1]):
                new[row] = max(new[row], slots[row])
        if _is_clear_of_downtime(cell, old, new):
            return
    copy(old, new, len(new))
    left = cell.parts[job]
    release = cell.release[job]
    kinds = kind, kind_of_setup(cell, on_mb, job)
    while left:
        _add_part(cell, cell.times[int(left == 1), job], job, kinds, release, new, slots)
        left -= 1
        kinds = 0, 0
        release = 0
        for power in range(cell.doubled_parts.shape[1] - 1, -1, -1):
            if left - cell.short_trays[job] >= 1 << power:
                _multiply(cell.doubled_parts[job, power], new, slots)
                if _is_clear_of_downtime(cell, new, slots):
                    copy(slots, new, len(new))
                    left -= 1 << power


@inner
def copy(source: Ints, target: Ints, count: int) -> None:
    """The first entries of an array. A slice would do, but takes long to compile."""
    for index in range(count):
        target[index] = source[index]


@inner
def _multiply(matrix: Ints, old: Ints, new: Ints) -> None:
    """The max-plus product of a matrix and a state."""
    for row in range(len(matrix)):
        latest = 0
        for column in range(matrix.shape[1]):
            latest = max(latest, old[column] + matrix[row, column])
        new[row] = latest


@inner
def _is_clear_of_downtime(cell: CellTables, old: Ints, new: Ints) -> bool:
    """Complete a state whose instants are a product. False if its work reaches a window."""
    size = cell.sources.shape[1]
    new[size] = 0
    for resource in range(len(cell.free)):
        window = new[size + 1 + resource] = old[size + 1 + resource]
        if new[cell.free[resource, 1]] > cell.windows[resource, window, 0]:
            return False
    return True


@inner
def _add_part(
    cell: CellTables,
    times: Ints,
    job: int,
    kinds: tuple[int, int],
    release: int,
    state: Ints,
    slots: Ints,
) -> None:
    size = cell.sources.shape[1]
    itinerary = cell.itinerary[job]
    for slot in range(len(slots)):
        slots[slot] = state[slot] if slot < size else 0
    slots[size] = release
    for term in range(cell.first_term[itinerary], cell.first_term[itinerary + 1]):
        time = slots[cell.terms[term, 1]]
        work = _work(cell, times, job, kinds, cell.terms[term, 2])
        resource = cell.terms[term, 3]
        if resource >= 0 and work:
            time = _end_of_work(cell.windows[resource], state[size + 1 + resource], time, work)
        else:
            time += work
        slots[cell.terms[term, 0]] = max(slots[cell.terms[term, 0]], time)
    for row in range(size):
        state[row] = slots[cell.sources[itinerary, row]]
    for resource in range(len(cell.free)):
        at = size + 1 + resource
        while cell.windows[resource, state[at], 1] <= state[cell.free[resource, 0]]:
            state[at] += 1


@inner
def _work(cell: CellTables, times: Ints, job: int, kinds: tuple[int, int], column: int) -> int:
    operations = len(times)
    time: int = 0
    if column >= operations:
        machine = column - operations
        time = cell.setups[kinds[machine], cell.setup_class[job], machine]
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
