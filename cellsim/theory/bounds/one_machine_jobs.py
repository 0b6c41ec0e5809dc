"""Lower bounds for a book in which some jobs skip a machine. docs/proofs.md has the reasoning."""

from copy import copy

import numpy as np
from numpy.typing import NDArray

from cellsim.model.costs import Costs
from cellsim.model.features import EXTENDED, ONE_MACHINE_JOBS, ORDER_BOOK
from cellsim.model.jobs.itineraries import FREE, has_work_on, travels
from cellsim.model.objectives import Objective
from cellsim.model.results.solution import Bound
from cellsim.model.route import MA, MACHINE_OF_SETUP, MB
from cellsim.model.scenario import Scenario
from cellsim.theory.bounds.objective_bounds import RULES, JobsOnAMachine

VALID_FOR = EXTENDED | ORDER_BOOK | {ONE_MACHINE_JOBS}


def bounds_from_each_machine(scenario: Scenario, objective: Objective) -> list[Bound]:
    """Each rule on a machine's own jobs. The jobs that skip it cost what they would alone."""
    costs = Costs(scenario, objective)
    machines = _machines(scenario)
    has_work = {name: has_work_on(name, scenario.book.itinerary) for name in machines}
    finishes = [
        np.where(has_work[name], jobs.head + jobs.work + jobs.tail, 0)
        for name, jobs in machines.items()
    ]
    alone = costs.at_least(np.max(finishes, axis=0))

    def least_cost(machine: str, reason: str) -> float:
        own = has_work[machine]
        least = costs.nothing
        if own.any():
            rule = RULES[objective.name][reason]
            least = rule(_some_of(machines[machine], own), _costs_of(costs, own))
        if objective.is_a_sum:
            return float(max(least, 0) + alone[~own].sum())
        return float(max(least, alone.max()))

    return [
        Bound(int(max(costs.nothing, costs.rounded_up(least))) * costs.score_of_one, reason)
        for reason in RULES[objective.name]
        for least in [max(least_cost(machine, reason) for machine in machines)]
    ]


def _machines(scenario: Scenario) -> dict[str, JobsOnAMachine]:
    """All the jobs on Ma and on Mb. Only the entries of a machine's own jobs mean anything."""
    book = scenario.book
    times = scenario.times
    is_travelling = travels(book.itinerary)
    loading = scenario.station_ticks.get("loading_time", 0) * is_travelling
    unloading = scenario.station_ticks.get("unloading_time", 0) * is_travelling
    trip = scenario.ticks.t_ab * is_travelling
    lead_ins = {MA.name: loading, MB.name: loading + times.first_part.pa + trip}
    work = {MA.name: times.lot.pa, MB.name: times.lot.pb}
    tails = {MA.name: trip + times.last_part.pb + unloading, MB.name: unloading}
    machines = {}
    for name, machine in MACHINE_OF_SETUP.items():
        free = scenario.start_state.instant(FREE[machine], 1)
        head = np.maximum(book.release + lead_ins[machine], free)
        setup = book.setups[name].least_of_the_family() if book.setups else np.zeros_like(head)
        ticks = head, work[machine], tails[machine], setup
        head, length, tail, setup = (each / scenario.time_step for each in ticks)
        machines[machine] = JobsOnAMachine(head, length, tail, setup, book.family_numbers)
    return machines


def _some_of(jobs: JobsOnAMachine, some: NDArray[np.bool_]) -> JobsOnAMachine:
    family = None if jobs.family is None else jobs.family[:-1][some]
    return JobsOnAMachine(
        jobs.head[some], jobs.work[some], jobs.tail[some], jobs.setup[some], family
    )


def _costs_of(costs: Costs, some: NDArray[np.bool_]) -> Costs:
    own = copy(costs)
    own.origin, own.weight = costs.origin[some], costs.weight[some]
    return own
