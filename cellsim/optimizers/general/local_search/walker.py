"""Drives the compiled annealing from Python. Importing this module loads Numba."""

from collections.abc import Callable, Iterator
from functools import cache
from math import inf

import numpy as np

from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.optimizers.general.local_search.annealing import Walk, anneal
from cellsim.optimizers.general.local_search.compiler import WHY_NOT_COMPILED, with_a_notice
from cellsim.optimizers.general.local_search.moves import MODULUS
from cellsim.optimizers.general.local_search.surrogate import Surrogate, surrogate_for
from cellsim.optimizers.general.local_search.tables import CellTables, tables_of
from cellsim.optimizers.general.parameters import ANNEALING, SCHEDULES
from cellsim.optimizers.search import stopwatch
from cellsim.rules.whole_jobs import JobStepper

IS_COMPILED = not WHY_NOT_COMPILED


@cache
def get_ready() -> None:
    """Load the machine code, or make it. Any scenario will do, since all have the same types."""
    scenario = Scenario(pa=[1], pb=[1], t_ab=1, t_ba=1)
    with with_a_notice():
        Walker(scenario, tables_of(JobStepper(scenario)), seed=0).finishes(np.arange(1))


class Walker:
    """Anneals one sequence after another, and remembers the best that it has passed.

    Attributes
    ----------
    step_cost
        The work of adding one job, in the units by which the searches share out their turns.
    improved_at
        When its best value last fell, by the stopwatch.
    """

    def __init__(self, scenario: Scenario, cell: CellTables, seed: int) -> None:
        self._scenario = scenario
        self._cell = cell
        self._schedule = SCHEDULES[scenario.goal.name]
        if scenario.deadlines is not None:
            # The gradient at a window's end knows nothing of the deadlines behind it.
            moves = self._schedule.moves._replace(whole_sequence=1.0)
            self._schedule = self._schedule._replace(moves=moves)
        state_of_the_draws = np.random.default_rng(seed).integers(1, MODULUS, size=1)
        self._walk = _new_walk(cell, np.arange(len(scenario)), state_of_the_draws)
        self._surrogate = surrogate_for(scenario, 0, 1.0)
        self._mean_job = _mean_job(scenario)
        self.step_cost = _step_cost(cell)
        self.improved_at = stopwatch.now()

    @property
    def best_order(self) -> Ints:
        """The best sequence so far."""
        return self._walk.best_order.copy()

    @property
    def best_rank(self) -> tuple[float, ...]:
        """Its value and its makespan, on a scale that all walkers of a scenario share."""
        return tuple(self._walk.best)

    def finishes(self, order: Ints) -> Ints:
        """When each job of a sequence is finished, in ticks. The walk stays where it is."""
        walk = _new_walk(self._cell, order, self._walk.seed.copy())
        self._anneal(self._surrogate, walk, 0.0, 0)
        return walk.states[np.arange(1, len(order) + 1), self._cell.finish[order]]

    def cool(self, order: Ints, work: float, time_used: Callable[[], float]) -> Iterator[int]:
        """Cool from this order, and yield the work of each stint.

        The cooling ends with the work, or when the share of ``time_used`` reaches 1.
        """
        self._walk.order[:] = order
        self._anneal(self._surrogate, self._walk, 0.0, 0)
        hot, cold, _ = self._schedule
        jobs = len(order)
        stint = max(3 * jobs, min(ANNEALING.longest_stint, work / 20) / self.step_cost)
        done = progress = 0.0
        while progress < 1:
            record = self._walk.best[0]
            surrogate = surrogate_for(self._scenario, record, self._mean_job)
            temperature = self._mean_job * hot * (cold / hot) ** progress
            self._anneal(surrogate, self._walk, temperature, int(stint))
            if self._walk.best[0] < record:
                self.improved_at = stopwatch.now()
            done += stint * self.step_cost
            yield int(stint * self.step_cost)
            progress = max(done / work, time_used())

    def _anneal(self, surrogate: Surrogate, walk: Walk, temperature: float, work: int) -> None:
        anneal(self._cell, surrogate, self._schedule.moves, walk, temperature, work)


def _mean_job(scenario: Scenario) -> float:
    """A job's mean time at its slowest step, with half of its own set-ups."""
    book = scenario.book
    lots = scenario.times.lot
    for_a_part = max([lots.t_rnd / scenario.agv_count, *scenario.station_ticks.values()])
    times = np.maximum(np.maximum(lots.pa, lots.pb), book.parts * for_a_part)
    setups = sum(each.own.mean() for each in book.setups.values()) / 2
    return max(1.0, float(times.mean() + setups))


def _new_walk(cell: CellTables, order: Ints, seed: Ints) -> Walk:
    order = np.array(order, dtype=np.int64)
    states = np.tile(cell.start, (len(order) + 1, 1))
    costs = np.zeros(len(states))
    return Walk(
        order=order,
        states=states,
        costs=costs,
        gradients=np.zeros((len(states), cell.sources.shape[1] + 1)),
        tried_order=order.copy(),
        tried_states=states.copy(),
        tried_costs=costs.copy(),
        best_order=order.copy(),
        best=np.full(2, inf),
        slots=np.zeros(max(len(cell.start), cell.terms[:, 0].max() + 1), dtype=np.int64),
        seed=seed,
    )


def _step_cost(cell: CellTables) -> float:
    """From how many sums a job takes: by its matrix, or else part by part."""
    size = cell.sources.shape[1]
    for_a_part = 4 * (cell.first_term[1] + size)
    sums = for_a_part * cell.parts.mean()
    if len(cell.whole_jobs):
        sums = size**2 * (1 + cell.has_one_machine_jobs)
    elif len(cell.doubled_parts):
        sums = for_a_part + size**2 * np.log2(cell.parts).mean() / 2
    slowness = 1 if IS_COMPILED else ANNEALING.slowness_of_python
    return float(slowness * (1 + sums / ANNEALING.sums_a_unit_of_work))
