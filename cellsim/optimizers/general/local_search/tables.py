"""A scenario's rules and jobs as arrays of whole numbers, which compiled code can read.

Nothing here states a rule of the cell. The terms are those of the table of rules, and the matrices
come from its NumPy interpreter.
"""

from typing import NamedTuple

import numpy as np

from cellsim.model.jobs.itineraries import FREE, Itinerary
from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.route import RESOURCE_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import NEVER, Ints
from cellsim.optimizers.general.parameters import ANNEALING
from cellsim.rules.activities import OCCUPIED
from cellsim.rules.many_runs import as_table
from cellsim.rules.table import RELEASE, counts_for, finish_of
from cellsim.rules.whole_jobs import JobStepper, max_plus_product


class CellTables(NamedTuple):
    """A *state* has the instants that later parts wait for, then a 0, then a window's index for
    each resource with downtime. The *slots* of a part are those instants, its release, and its own.

    Attributes
    ----------
    terms, first_term
        A row for each term: the slot that it sets, the slot that it follows, its column of
        ``times``, and its row of ``windows``. The last two are -1 where it has none. The terms of
        an itinerary run from its ``first_term`` to that of the next.
    sources
        By itinerary, for each instant of the next state, its slot.
    itinerary, has_one_machine_jobs
        That of each job; and whether the two machines can have different last jobs.
    start, finish, ends
        The state before the first job; by job, the index of its finish in the state after it; and
        the indices of the instants of which one is the makespan.
    family, kind_after
        By the job before: its family, and the kind of set-up that it leads to in another family.
        Kind 0 is no set-up.
    times
        For a full part and for a last one, by job: the time of each operation and station. Further
        columns of ``terms`` are those of ``setups``.
    parts, short_trays
        By job: its parts, and 1 if the last has fewer pieces.
    setups, setup_class
        By kind and class, the time of each set-up; and by job, its class.
    windows, free
        By resource: its downtime, and the first and last index at which the state says when it is
        free. All of a job's work there lies between the old first and the new last.
    whole_jobs
        By kind and job, the max-plus matrix from a state to the one after the job. With jobs for
        one machine it has only Ma's set-up, and after all those kinds come the same for Mb's.
    doubled_parts
        By job and k, that for 2**k of its later, full parts. Neither matrix allows for downtime,
        and both are empty if they would be too large.
    """

    terms: Ints
    first_term: Ints
    sources: Ints
    itinerary: Ints
    has_one_machine_jobs: bool
    start: Ints
    finish: Ints
    ends: Ints
    family: Ints
    kind_after: Ints
    times: Ints
    setups: Ints
    setup_class: Ints
    parts: Ints
    short_trays: Ints
    release: Ints
    windows: Ints
    free: Ints
    whole_jobs: Ints
    doubled_parts: Ints


def tables_of(job_stepper: JobStepper) -> CellTables:
    """The tables of the stepper's scenario."""
    scenario = job_stepper.scenario
    book = scenario.book
    stepper = job_stepper.stepper
    start = stepper.start(1)
    rows = [(name, back) for name, each in start.items() for back in range(len(each), 0, -1)]
    rules = [stepper.by_itinerary.get(itinerary, {}) for itinerary in Itinerary]
    instants = dict.fromkeys(name for each in rules for name in each)
    slots = [*rows, (RELEASE, 0), *((name, 0) for name in instants)]
    slot_of = {slot: index for index, slot in enumerate(slots)}
    stopping = [name for name, windows in scenario.downtime_ticks.items() if len(windows)]
    kind_after, setup_class, setups = _setup_tables(scenario)
    of_parts = scenario.ticks, scenario.times.last_part
    times = [each.by_operation() | scenario.station_ticks for each in of_parts]
    work_index = {name: index for index, name in enumerate([*times[0], *book.setups])}
    stop_index = {name: index for index, name in enumerate(stopping)}
    terms = [
        (
            slot_of[name, 0],
            slot_of[term.instant, term.back],
            work_index.get(term.work, -1),
            stop_index.get(RESOURCE_OF_WORK.get(term.work, ""), -1),
        )
        for each in rules
        for name, own in each.items()
        for term in own
    ]
    term_counts = [sum(map(len, each.values())) for each in rules]
    sources = [
        [slot_of[name, back - counts_for(name, itinerary)] for name, back in rows]
        for itinerary in Itinerary
    ]
    finishes = np.array([slot_of[finish_of(each), 1] if each else -1 for each in rules])
    free_at = [FREE[name] if FREE.get(name) in start else OCCUPIED[name][1] for name in stopping]
    free = [(slot_of[name, len(start[name])], slot_of[name, 1]) for name in free_at]
    whole_jobs, doubled_parts = _matrices(job_stepper, setups, setup_class)
    family = book.family_numbers
    return CellTables(
        terms=_packed(terms),
        first_term=_packed(np.cumsum([0, *term_counts])),
        sources=_packed(sources),
        itinerary=_packed(book.itinerary),
        has_one_machine_jobs=book.has_one_machine_jobs,
        start=_packed([*as_table(start)[:, 0], 0, *[0] * len(stopping)]),
        finish=_packed(finishes[book.itinerary]),
        ends=_packed([slot_of[name, 1] for name in stepper.ends]),
        family=_packed(np.zeros(len(scenario) + 1) if family is None else family),
        kind_after=_packed(kind_after),
        times=_packed([np.column_stack(np.broadcast_arrays(*each.values())) for each in times]),
        setups=_packed(setups),
        setup_class=_packed(setup_class),
        parts=_packed(book.parts),
        short_trays=_packed(book.ends_in_a_short_tray),
        release=_packed(book.release),
        windows=_padded([scenario.downtime_ticks[name] for name in stopping]),
        free=_packed(free).reshape(-1, 2),
        whole_jobs=_packed(whole_jobs),
        doubled_parts=_packed(doubled_parts),
    )


def _packed(values: object) -> Ints:
    """Numba compiles anew for an array of another type or layout, so all must be alike."""
    return np.array(values, dtype=np.int64, order="C")


def _setup_tables(scenario: Scenario) -> tuple[Ints, Ints, Ints]:
    """Jobs of one kind lead to the same set-ups, and jobs of one class get the same."""
    setups = scenario.book.setups.values()
    if not setups:
        zeros = np.zeros(len(scenario) + 1, dtype=np.int64)
        return zeros, zeros, np.zeros((1, 1, 0), dtype=np.int64)
    # A machine that is set up for some of the jobs makes the start a kind of its own.
    is_set_up = [each.family == each.family[NO_JOB] for each in setups]
    is_the_start = np.append(
        np.zeros(len(scenario), dtype=np.bool_), np.any(is_set_up, axis=0)[:-1].any()
    )
    rows = np.column_stack([*(each.row for each in setups), is_the_start])
    columns = np.column_stack(
        [rows[:-1], *(each.own for each in setups), *(each[:-1] for each in is_set_up)]
    )
    _, of_each_kind, kinds = np.unique(rows, axis=0, return_index=True, return_inverse=True)
    _, of_each_class, classes = np.unique(columns, axis=0, return_index=True, return_inverse=True)
    times = np.zeros((len(of_each_kind) + 1, len(of_each_class), len(setups)), dtype=np.int64)
    for index, each in enumerate(setups):
        times[1:, :, index] = each.on_a_change(of_each_kind[:, None], of_each_class)
        times[kinds.ravel()[NO_JOB] + 1, :, index] = each.as_the_first()[of_each_class]
    return kinds.ravel() + 1, classes.ravel(), times


def _padded(windows: list[Ints]) -> Ints:
    """Each resource's windows, and after them one that never comes."""
    padded = np.full((len(windows), max(map(len, windows), default=0) + 1, 2), NEVER)
    for rows, own in zip(padded, windows, strict=True):
        rows[: len(own)] = own
    return _packed(padded)


def _matrices(job_stepper: JobStepper, setups: Ints, setup_class: Ints) -> tuple[Ints, Ints]:
    """Both with the new instant before the old one, as compiled code goes through them."""
    size = job_stepper.stepper.state_size
    book = job_stepper.scenario.book
    doubled = np.empty((0, size, size, 0), dtype=np.int64)
    whole = np.empty((0, size + 1, size, 0), dtype=np.int64)
    if (lots := job_stepper.lot_matrices) is not None:
        doubled = lots.doubled
    if book.has_one_machine_jobs and book.setups:
        setups = np.vstack([setups * [1, 0], setups * [0, 1]])
    cells = len(setups) * len(book.names) * size**2
    if lots is not None and cells <= ANNEALING.most_matrix_cells:
        by_kind = (dict(zip(book.setups, each[setup_class].T, strict=True)) for each in setups)
        firsts = map(job_stepper.first_part_matrix, by_kind)
        whole = np.array([max_plus_product(first, lots.rest) for first in firsts])
    return whole.transpose(0, 3, 2, 1), doubled.transpose(3, 0, 2, 1)
