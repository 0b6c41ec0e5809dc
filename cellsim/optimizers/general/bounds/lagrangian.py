"""A bound on a sum of costs, by Lagrangian relaxation of the machines' capacity (Fisher, 1976).

The rule that a machine takes one job at a time is dropped. In its place, each period of a machine's
time has a Lagrange multiplier, and a job pays a penalty: the multipliers of the periods that it
uses. Each job then takes the finish at which its cost and its penalty together are least, whatever
the others do. The sum over the jobs, less the multipliers of all the time that is left, is a lower
bound for any multipliers. docs/proofs.md says why only the latest slot before a finish counts.
"""

from functools import reduce

import numpy as np

from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.time.clock import Floats, Ints
from cellsim.optimizers.general.beam.branching import Branching, Children
from cellsim.optimizers.general.beam.layer import Layer, Mask
from cellsim.optimizers.general.bounds.multipliers import (
    Multipliers,
    RelaxedJobs,
    tuned_multipliers,
)
from cellsim.optimizers.general.parameters import BOUNDS
from cellsim.optimizers.search.incumbent import Steps


def lagrangian_bounds(
    branching: Branching, order: Ints, rounds: int
) -> Steps[list["LagrangianBound"]]:
    """Tune multipliers for some groups of machines, starting from a good sequence."""
    evaluator = branching.evaluator
    scenario = evaluator.scenario
    machines = branching.machines
    finishes = (evaluator.finishes(order) / scenario.time_step)[np.argsort(order)]
    heads = machines.heads(scenario)
    lengths = machines.work
    if (family := scenario.book.family_numbers) is not None:
        lengths = lengths + machines.least_setups(scenario) / np.bincount(family[:-1])[family[:-1]]
    # On several machines at once, multipliers must fall with time. That does not suit releases.
    is_plain = not scenario.book.has_releases and family is None
    groups = [[0, 1, 2]] if is_plain else [[row] for row in machines.most_telling()]
    bounds = []
    for rows in groups:
        work = RelaxedJobs(heads[rows], machines.work[rows], machines.tail[rows])
        with_setups = work._replace(length=lengths[rows])
        multipliers = yield from tuned_multipliers(with_setups, evaluator.costs, finishes, rounds)
        bounds.append(LagrangianBound(branching, rows, work, multipliers))
    return bounds


class LagrangianBound:
    """Tables by machine, instant and job. An entry holds for any time up to the next instant."""

    def __init__(
        self, branching: Branching, rows: list[int], work: RelaxedJobs, multipliers: Multipliers
    ) -> None:
        scenario = branching.evaluator.scenario
        self._rows = rows
        self._work = work
        self._costs = branching.evaluator.costs
        horizon = multipliers.instants[-1] + np.abs(work.tail).max()
        self._cell = np.ceil(horizon * len(scenario) / BOUNDS.most_table_cells)
        self._last = int(horizon / self._cell) + 1
        grid = np.arange(self._last + 1) * self._cell
        self._now = np.tile(grid[:, None], (len(work.length), 1, 1))
        self._multipliers = Multipliers(grid, multipliers.up_to(self._now[:, :, 0]))
        self._all_penalty = self._multipliers.so_far[:, -1].sum()

        # Finishes are whole time steps, so the last one of a cell is a time step short of the next.
        latest_start = self._now + self._cell - 1 - (work.tail + work.length)[:, None]
        for_slots = self._least_penalty(latest_start - self._cell, work.length).sum(axis=0)
        totals = self._costs.at_least(self._now[0]) + for_slots
        finishes = np.ceil(self._soonest(self._now)[1] - self._costs.time_slack)
        self._own = np.take_along_axis(
            _from_then_on(totals)[None], self._instants(finishes), axis=1
        )
        self._if_next = self._cost_and_penalty_to_its_end(self._now)
        self._family = scenario.book.family_numbers
        if self._family is not None:
            self._add_setups(branching, self._family[:-1])

    def _add_setups(self, branching: Branching, family: Ints) -> None:
        """For one machine: what each job's total rises by, if a set-up must come before it."""
        scenario = branching.evaluator.scenario
        self._by_family = np.argsort(family, kind="stable")
        self._firsts = np.unique(family[self._by_family], return_index=True)[1]
        setup = branching.machines.least_setups(scenario)[self._rows]
        set_up = self._now + setup[:, None]
        self._if_next_after_a_setup = self._cost_and_penalty_to_its_end(set_up)
        afterwards = np.take_along_axis(self._own, self._instants(set_up), axis=1)
        (totals,) = afterwards + self._least_penalty(self._now, setup)
        releases = scenario.book.release[self._by_family] / scenario.time_step
        first_release = np.minimum.reduceat(releases, self._firsts)[family]
        begins = self._instants(np.maximum(self._now[0], first_release))
        extra = np.take_along_axis(_from_then_on(totals), begins, axis=0) - self._own[0]
        self._for_a_setup = np.ascontiguousarray(extra[:, self._by_family])

    def _least_penalty(self, earliest: Floats, length: Floats) -> Floats:
        """The least penalty for a slot that begins within a cell's length of ``earliest``."""
        length = length[:, None]
        # The penalty bends only where the slot's start or its end passes an instant.
        delays = 0, self._cell, -earliest % self._cell, -(earliest + length) % self._cell
        starts = (earliest + delay for delay in delays)
        multipliers = (
            self._multipliers.up_to(start + length) - self._multipliers.up_to(start)
            for start in starts
        )
        least: Floats = reduce(np.minimum, multipliers)
        least[:, -1] = 0  # the last instant stands for all later ones, whose time is free
        return least

    def _soonest(self, ready: Floats) -> tuple[Floats, Floats]:
        """When each job's work would end if it came next, and when it would be finished."""
        ends = np.maximum(ready, self._work.head[:, None]) + self._work.length[:, None]
        return ends, ends + self._work.tail[:, None]

    def _cost_and_penalty_to_its_end(self, ready: Floats) -> Floats:
        ends, finishes = self._soonest(ready)
        return np.stack([self._costs.at_least(finishes), self._multipliers.up_to(ends)], axis=2)

    def _instants(self, times: Floats) -> Ints:
        instants: Ints = np.clip(times / self._cell, 0, self._last).astype(np.int64)
        return instants

    def __call__(self, children: Children) -> Floats:
        is_open = children.is_open[children.parents]
        is_open[np.arange(len(is_open)), children.jobs] = False
        return self._of_open_jobs(is_open, children.ready[self._rows], children.jobs)[None]

    def at_the_start(self) -> float:
        """The bound on whole sequences."""
        everything = np.ones((1, self._own.shape[2]), dtype=np.bool_)
        ready = self._work.head.min(axis=1, keepdims=True) * (self._family is None)
        return float(self._of_open_jobs(everything, ready, np.array([NO_JOB]))[0])

    def _of_open_jobs(self, is_open: Mask, ready: Floats, last_jobs: Ints) -> Floats:
        instants = self._instants(ready)
        own = _largest(self._own, instants)
        penalty_left = self._all_penalty - self._multipliers.up_to(ready).sum(axis=0)
        bounds: Floats = np.einsum("sj,sj->s", own, is_open) - penalty_left
        if self._family is not None:
            # Each other family needs a set-up, which comes before whichever job minds it most.
            elsewhere = (is_open & self._changes_family(last_jobs))[:, self._by_family]
            by_job = self._for_a_setup.take(instants[0], axis=0) * elsewhere
            bounds += np.maximum.reduceat(by_job, self._firsts, axis=1).sum(axis=1)
        return bounds

    def _changes_family(self, last_jobs: Ints) -> Mask:
        assert self._family is not None
        changes: Mask = self._family[:-1] != self._family[last_jobs, None]
        return changes

    def ahead(self, parents: Layer, ready: Floats, is_open: Mask) -> Floats:
        """A bound for each parent and next job, which spares most children their step."""
        instants = self._instants(ready[self._rows])
        own = _largest(self._own, instants)
        first = _as_the_next(self._if_next, instants)
        if self._family is not None:
            after_a_setup = _as_the_next(self._if_next_after_a_setup, instants)
            first = np.where(self._changes_family(parents.last_job), after_a_setup, first)
        of_all = parents.cost + np.einsum("pj,pj->p", own, is_open) - self._all_penalty
        bounds: Floats = first - own + of_all[:, None]
        return bounds


def _from_then_on(totals: Floats) -> Floats:
    return np.minimum.accumulate(totals[::-1])[::-1]


def _rows(tables: Floats, instants: Ints) -> list[Floats]:
    return [table.take(now, axis=0) for table, now in zip(tables, instants, strict=True)]


def _largest(tables: Floats, instants: Ints) -> Floats:
    """By sequence and job: the largest of the machines' entries."""
    return reduce(np.maximum, _rows(tables, instants))


def _as_the_next(tables: Floats, instants: Ints) -> Floats:
    """A job's own cost, and the penalty of all the time that is lost to the others."""
    rows = _rows(tables, instants)
    cost = reduce(np.maximum, (each[:, 0] for each in rows))
    return reduce(np.add, (each[:, 1] for each in rows), cost)
