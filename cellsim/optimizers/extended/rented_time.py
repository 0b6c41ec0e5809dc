"""A bound on a sum of costs, by Fisher's Lagrangian relaxation on the single machines.

A machine's time is for rent, and each job takes the slot in which its cost and its rent together
are least, whatever the others do. The sum of those, less the rent for all the time that is left,
is a lower bound at any rents.
"""

import numpy as np

from cellsim.model.clock import Floats, Ints
from cellsim.model.setups import NO_JOB
from cellsim.optimizers.extended.branching import Branching, Children
from cellsim.optimizers.extended.layer import Layer, Mask
from cellsim.optimizers.extended.rents import Rents, Work, tuned_rents
from cellsim.optimizers.incumbent import Steps

_MOST_CELLS = 2**17  # instants times jobs, for one machine
_FINEST_CELL = 1 / 2


def rented_time(branching: Branching, order: Ints, rounds: int) -> Steps["RentedTime"]:
    """Tune the rents on the most telling machines, starting from a good sequence."""
    pricing = branching.pricing
    scenario = pricing.scenario
    machines = branching.machines
    finishes = (pricing.finishes(order) / scenario.grain)[np.argsort(order)]
    rows = machines.most_telling()
    heads = scenario.book.release / scenario.grain + machines.lead_in[rows]
    work = Work(heads, machines.work[rows], machines.tail[rows])
    shared = work
    if (family := scenario.book.family_numbers) is not None:
        shares = machines.least_setups(scenario)[rows] / np.bincount(family[:-1])[family[:-1]]
        shared = work._replace(length=work.length + shares)
    rents = yield from tuned_rents(shared, pricing.costs, finishes, rounds)
    return RentedTime(branching, rows, work, rents)


class RentedTime:
    """Tables by machine, instant and job. An entry holds for any time up to the next instant."""

    def __init__(self, branching: Branching, rows: list[int], work: Work, rents: Rents) -> None:
        scenario = branching.pricing.scenario
        self._rows = rows
        self._work = work
        self._cost_at = branching.pricing.costs.at_least
        horizon = rents.instants[-1]
        self._cell = 2 ** np.ceil(np.log2(max(horizon * len(scenario) / _MOST_CELLS, _FINEST_CELL)))
        self._last = int(horizon / self._cell) + 1
        grid = np.arange(self._last + 1) * self._cell
        self._now = np.tile(grid[:, None], (len(rows), 1, 1))
        self._rents = Rents(grid, rents.up_to(self._now[:, :, 0]))
        self._rent_left = self._rents.so_far[:, -1:] - self._rents.so_far

        finishes = np.maximum(self._now, work.head[:, None]) + (work.length + work.tail)[:, None]
        self._own = self._best_slot(self._cost_at(finishes), work.head, work.length)
        self._if_next = self._cost_and_rent_to_its_end(self._now)
        self._family = scenario.book.family_numbers
        if self._family is not None:
            family = self._family[:-1]
            self._by_family = np.argsort(family, kind="stable")
            self._firsts = np.unique(family[self._by_family], return_index=True)[1]
            setup = branching.machines.least_setups(scenario)[rows]
            self._if_next_after_a_setup = self._cost_and_rent_to_its_end(self._now + setup[:, None])
            releases = scenario.book.release[self._by_family] / scenario.grain
            first_release = np.minimum.reduceat(releases, self._firsts)[family]
            set_up = np.minimum((self._now + setup[:, None]) // self._cell, self._last)
            afterwards = np.take_along_axis(self._own, set_up.astype(np.int64), axis=1)
            extra = self._best_slot(afterwards, first_release[None], setup) - self._own
            self._for_a_setup = np.ascontiguousarray(extra[:, :, self._by_family])

    def _cost_and_rent_to_its_end(self, ready: Floats) -> Floats:
        ends = np.maximum(ready, self._work.head[:, None]) + self._work.length[:, None]
        return self._cost_at(ends + self._work.tail[:, None]) + self._rents.up_to(ends)

    def _best_slot(self, costs: Floats, head: Floats, length: Floats) -> Floats:
        """The least cost and rent together, for a slot that begins at each instant or later."""
        length = length[:, None]
        # Within a cell the rent bends only where the slot's end passes an instant.
        starts = self._now, self._now + -length % self._cell, self._now + self._cell
        rents = [self._rents.up_to(start + length) - self._rents.up_to(start) for start in starts]
        totals = costs + np.minimum.reduce(rents)
        is_too_soon = (self._now + self._cell <= head[:, None]) & (self._now < self._now[0, -1])
        totals = np.where(is_too_soon, np.inf, totals)
        return np.ascontiguousarray(np.minimum.accumulate(totals[:, ::-1], axis=1)[:, ::-1])

    def _instants(self, ready: Floats) -> Ints:
        instants: Ints = np.minimum(ready[self._rows] / self._cell, self._last).astype(np.int64)
        return instants

    def __call__(self, children: Children) -> Floats:
        is_open = children.is_open[children.parents]
        is_open[np.arange(len(is_open)), children.jobs] = False
        return self._of_open_jobs(is_open, self._instants(children.ready), children.jobs)

    def at_the_start(self) -> float:
        """The bound on whole sequences."""
        everything = np.ones((1, self._own.shape[2]), dtype=np.bool_)
        start = np.zeros((len(self._rows), 1), dtype=np.int64)
        return float(self._of_open_jobs(everything, start, np.array([NO_JOB])).max())

    def _of_open_jobs(self, is_open: Mask, instants: Ints, last_jobs: Ints) -> Floats:
        counted = is_open.astype(float)
        bounds = -np.take_along_axis(self._rent_left, instants, axis=1)
        for bound, own, now in zip(bounds, self._own, instants, strict=True):
            bound += np.einsum("sj,sj->s", own.take(now, axis=0), counted)
        if self._family is not None:
            # Each other family needs a set-up, which comes before whichever job minds it most.
            elsewhere = (is_open & self._changes_family(last_jobs))[:, self._by_family]
            for bound, extra, now in zip(bounds, self._for_a_setup, instants, strict=True):
                by_job = extra.take(now, axis=0) * elsewhere
                bound += np.maximum.reduceat(by_job, self._firsts, axis=1).sum(axis=1)
        return bounds

    def _changes_family(self, last_jobs: Ints) -> Mask:
        assert self._family is not None
        changes: Mask = self._family[:-1] != self._family[last_jobs, None]
        return changes

    def ahead(self, parents: Layer, ready: Floats, is_open: Mask) -> Floats:
        """A bound for each parent and next job, which spares most children their step."""
        bounds = np.full(is_open.shape, -np.inf)
        for machine, now in enumerate(self._instants(ready)):
            own = self._own[machine].take(now, axis=0)
            first = self._if_next[machine].take(now, axis=0)
            if self._family is not None:
                after_a_setup = self._if_next_after_a_setup[machine].take(now, axis=0)
                first = np.where(self._changes_family(parents.last_job), after_a_setup, first)
            of_all = np.einsum("pj,pj->p", own, is_open) - self._rent_left[machine, 0]
            np.maximum(bounds, first - own + (parents.cost + of_all)[:, None], out=bounds)
        return bounds
