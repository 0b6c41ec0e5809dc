"""Adds one more job to partial sequences, by the table of rules."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from cellsim.model.features import ONE_MACHINE_JOBS
from cellsim.model.jobs.columns import COLUMNS
from cellsim.model.jobs.setups import NO_JOB
from cellsim.model.scenario import Scenario, column_of
from cellsim.model.start_state import StartState
from cellsim.model.time.clock import Floats, Ints
from cellsim.optimizers.general import validity
from cellsim.optimizers.general.beam.layer import Layer, Mask, as_mask, as_words
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.rules.many_runs import State, as_state, as_table
from cellsim.theory.bounds.one_machine import Instants, SingleMachines, least_durations


class Ranked:
    """A number for each job, of which the least among the open jobs is often asked for."""

    def __init__(self, values: np.typing.NDArray[np.number]) -> None:
        self._order = np.argsort(values, kind="stable")
        self._sorted = values[self._order]

    def least_of_the_rest(self, is_open: Mask, parents: Ints, jobs: Ints) -> Floats:
        """For each child: the least among its parent's open jobs, but for the one that it took."""
        in_order = is_open[:, self._order]
        first = in_order.argmax(axis=1)
        in_order[np.arange(len(first)), first] = False
        second = in_order.argmax(axis=1)
        first = first[parents]
        least: Floats = self._sorted[np.where(self._order[first] == jobs, second[parents], first)]
        return least


@dataclass
class Children:
    """Sequences that are one job longer than their parents. ``is_open`` has a row a parent.

    ``soonest`` has the instants before which no open job's first part can come.
    """

    is_open: Mask
    parents: Ints
    jobs: Ints
    previous: Ints
    cost: Floats
    state: State
    soonest: Instants
    machines: SingleMachines

    @cached_property
    def ready(self) -> Floats:
        """When each of the single machines is ready for the open jobs."""
        return self.machines.ready(self.soonest)

    @cached_property
    def _is_open_as_numbers(self) -> Floats:
        return self.is_open.astype(float)

    def sum_of_the_rest(self, values: Floats) -> Floats:
        """Each row of values by job, summed over each child's open jobs."""
        # einsum keeps to one thread, where a matrix product would start more than it can use.
        sums = np.einsum("vj,pj->vp", values, self._is_open_as_numbers)
        rest: Floats = sums.take(self.parents, axis=1) - values.take(self.jobs, axis=1)
        return rest

    def least_of_the_rest(self, ranked: Ranked) -> Floats:
        """The least value among each child's open jobs."""
        return ranked.least_of_the_rest(self.is_open, self.parents, self.jobs)


class Branching:
    """Makes the children of partial sequences."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        scenario = evaluator.scenario
        self.machines = SingleMachines.of(_as_if_all_travelled(scenario))
        self._shape = evaluator.stepper.start(0)
        self._may_level = validity.LEVELLING.holds(scenario, evaluator.objective)
        self._pa = Ranked(scenario.ticks.pa)
        self._release = Ranked(scenario.book.release)
        self._twins = _twins(evaluator)
        self._waiting_for = [
            [
                instant
                for instant, terms in evaluator.stepper.rules.items()
                if any(term.instant == name and term.back >= back for term in terms)
            ]
            for name, earlier in self._shape.items()
            for back in range(len(earlier), 0, -1)
        ]

    def root(self) -> Layer:
        """The empty sequence."""
        state = as_table(self.evaluator.stepper.start(1))
        everything = as_words(np.ones((1, len(self.evaluator)), dtype=np.bool_))
        nothing = np.array([self.evaluator.costs.nothing])
        last_job = np.array([NO_JOB])
        no_parent = np.array([-1])
        scores = nothing, np.array([-np.inf]), np.zeros(1)
        return Layer(state, everything, last_job, last_job, no_parent, *scores)

    def children(self, layer: Layer, sieve: Callable[[Mask], Mask]) -> Children:
        """Add the open jobs that pass the sieve. Of jobs that are alike, the first goes first."""
        evaluator = self.evaluator
        is_open = as_mask(layer.open_jobs, len(evaluator))
        to_try = sieve(is_open)
        if len(self._twins[0]):
            earlier, later = self._twins
            to_try = to_try.copy()
            to_try[:, later] &= ~is_open[:, earlier]
        parents, jobs = np.divmod(np.flatnonzero(to_try), len(evaluator))
        state = as_state(layer.state.take(parents, axis=1), self._shape)
        previous = layer.previous.take(parents, axis=-1)
        finishes = evaluator.job_stepper.step(state, previous, jobs)
        previous = evaluator.scenario.book.previous_after(previous, jobs)
        cost = evaluator.costs.after(layer.cost[parents], jobs, finishes)
        pa = self._pa.least_of_the_rest(is_open, parents, jobs)
        release: Floats | int = 0
        if evaluator.scenario.book.has_releases:
            release = self._release.least_of_the_rest(is_open, parents, jobs)
        soonest = evaluator.stepper.instants(
            state, least_durations(evaluator.scenario, pa, release)
        )
        return Children(is_open, parents, jobs, previous, cost, state, soonest, self.machines)

    def makespans(self, children: Children) -> Ints:
        """When all of each child's jobs are finished, in ticks."""
        return self.evaluator.stepper.makespans(children.state)

    def ready(self, layer: Layer) -> Floats:
        """When each of the single machines is ready for a layer's open jobs."""
        state = as_state(layer.state, self._shape)
        durations = least_durations(self.evaluator.scenario, 0, 0)
        return self.machines.ready(self.evaluator.stepper.instants(state, durations))

    def levelled_state(self, children: Children, some: Ints) -> Ints:
        """Some children's states, with each instant put off until something could wait for it.

        That changes no later instant, and lets far more states be compared with each other.
        """
        if not self._may_level:
            return as_table(children.state)[:, some]
        soonest = {name: children.soonest[name][some] for name in self.evaluator.stepper.rules}
        rows = (times[some] for earlier in children.state.values() for times in earlier)
        return np.array(
            [
                np.maximum(row, reduce(np.minimum, map(soonest.__getitem__, waiting)))
                for row, waiting in zip(rows, self._waiting_for, strict=True)
            ]
        )


def _as_if_all_travelled(scenario: Scenario) -> Scenario:
    """With jobs for one machine, the single machines give no bound, but still rank sequences."""
    if ONE_MACHINE_JOBS not in scenario.features:
        return scenario
    return scenario.starting_from(StartState()).replace(only=None)


def _twins(evaluator: Evaluator) -> tuple[Ints, Ints]:
    """Pairs of jobs that differ in nothing but their names: the earlier ones, and the later."""
    scenario = evaluator.scenario
    book = scenario.book
    given = [each for each in scenario.jobs.columns if COLUMNS[each].sets_instants]
    given = [keyword for keyword in given if keyword != "only"]  # its itinerary can be sorted
    values = [column_of(keyword, scenario) for keyword in given]
    values += [book.itinerary, book.weight, evaluator.objective.origins(book)]
    if scenario.deadlines is not None:
        values.append(scenario.deadlines)
    if book.family_numbers is not None:
        values.append(book.family_numbers[:-1])
    if not validity.TWINS.holds(scenario, evaluator.objective):
        values.append(np.arange(len(scenario)))  # which tells all jobs apart
    columns = [np.unique(each, return_inverse=True)[1] for each in values]
    order = np.lexsort(columns)
    table = np.array(columns)[:, order]
    alike = np.flatnonzero((table[:, 1:] == table[:, :-1]).all(axis=0))
    return order[alike], order[alike + 1]
