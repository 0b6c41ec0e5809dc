"""Lower bounds on any objective that need no search. docs/proofs.md has the reasoning.

Each rule takes one of the single machines, and says what its jobs must cost at the least.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from cellsim.model.costs import Costs
from cellsim.model.objectives import (
    LATE_JOBS,
    LEAD_TIME,
    MAKESPAN,
    MAX_LATENESS,
    TARDINESS,
    Objective,
)
from cellsim.model.results.solution import Bound
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import NEVER, Floats, Ints
from cellsim.theory.bounds.one_machine import SingleMachines

ONE_MACHINE = "the bound of one machine"

_MOST_JOBS_TO_INTERRUPT = 5_000  # that takes a loop over the jobs


class JobsOnAMachine(NamedTuple):
    """The jobs on one machine: when each can begin at the soonest, its work, and its tail.

    ``setup`` is the least that it takes to come to the job's ``family``.
    """

    head: Floats
    work: Floats
    tail: Floats
    setup: Floats
    family: Ints | None


def bounds_from_one_machine(scenario: Scenario, objective: Objective) -> list[Bound]:
    """For each rule that suits the objective, its best bound over the single machines."""
    costs = Costs(scenario, objective)
    machines = SingleMachines.of(scenario)
    heads = machines.heads(scenario)
    rows = zip(heads, machines.work, machines.tail, machines.least_setups(scenario), strict=True)
    each_machine = [JobsOnAMachine(*row, scenario.book.family_numbers) for row in rows]
    return [
        Bound(int(max(costs.nothing, costs.rounded_up(least))) * costs.score_of_one, reason)
        for reason, rule in RULES[costs.objective.name].items()
        for least in [max(rule(jobs, costs) for jobs in each_machine)]
    ]


def _each_job_alone(jobs: JobsOnAMachine, costs: Costs) -> float:
    least = costs.at_least(jobs.head + jobs.work + jobs.tail)
    return float(least.sum() if costs.objective.is_a_sum else least.max())


def _jackson(jobs: JobsOnAMachine, costs: Costs) -> float:
    """The machine always works on the most urgent job at hand, and may interrupt another for it."""
    urgency = jobs.tail - costs.origin
    if np.ptp(jobs.head) == 0 or len(urgency) > _MOST_JOBS_TO_INTERRUPT:
        order = np.argsort(-urgency)
        return float((jobs.head.min() + np.cumsum(jobs.work[order]) + urgency[order]).max())
    order = np.argsort(jobs.head)
    heads = jobs.head[order].tolist()
    arrivals = zip(heads, [*heads[1:], np.inf], urgency[order], jobs.work[order], strict=True)
    at_hand: list[tuple[float, float]] = []
    worst = -np.inf
    for now, next_arrival, own_urgency, work in arrivals:
        heappush(at_hand, (-own_urgency, work))
        while at_hand and now < next_arrival:
            key, left = heappop(at_hand)
            now += left
            if now > next_arrival:
                heappush(at_hand, (key, now - next_arrival))
            else:
                worst = max(worst, now - key)
    return float(worst)


def smith_order(work: Floats | Ints, weight: Floats | Ints) -> Ints:
    """The jobs by rising work for each unit of weight. Those of no weight come last."""
    ratios = np.divide(work, weight, out=np.full(len(work), np.inf), where=weight > 0)
    return np.argsort(ratios, kind="stable")


def _smith(jobs: JobsOnAMachine, costs: Costs) -> float:
    """Smith's order makes the weighted sum of finishes least. Tardiness is at least lateness."""
    counted = costs.origin < NEVER / costs.time_step
    weight = np.where(counted, costs.weight, 0)
    order = smith_order(jobs.work, weight)
    finishes = jobs.head.min() + np.cumsum(jobs.work[order]) + jobs.tail[order]
    return float((weight[order] * (finishes - np.where(counted, costs.origin, 0)[order])).sum())


def _shortest_against_earliest(jobs: JobsOnAMachine, costs: Costs) -> float:
    """The k-th finish is no sooner than the k shortest jobs, and is best met by the k-th date."""
    finishes = jobs.head.min() + np.cumsum(np.sort(jobs.work))
    lateness = finishes - np.sort(costs.origin - jobs.tail)
    return float(costs.weight.min() * np.maximum(lateness, 0).sum())


def _work_and_setups_due(jobs: JobsOnAMachine, costs: Costs) -> float:
    """Of the jobs that are due by a date, the last ends after all their work and set-ups.

    It counts from time 0, since Mb can set up while a job is still on its way.
    """
    dates = costs.origin - jobs.tail
    by_date = np.argsort(dates)
    needed = jobs.work[by_date]
    if jobs.family is not None:
        firsts = np.unique(jobs.family[by_date], return_index=True)[1]
        needed[firsts] += jobs.setup[by_date[firsts]]
    lateness = np.cumsum(needed) - dates[by_date]
    if costs.objective.is_a_sum:
        lateness = np.maximum(lateness, 0) * np.minimum.accumulate(costs.weight[by_date])
    return float(lateness.max())


def _overload(jobs: JobsOnAMachine, costs: Costs) -> float:
    """At the most overloaded due date, some jobs must go: at best those of least weight a time."""
    dates = costs.origin - jobs.tail + costs.time_slack
    by_date = np.argsort(dates)
    excess = jobs.head.min() + np.cumsum(jobs.work[by_date]) - dates[by_date]
    due = by_date[: excess.argmax() + 1]
    due = due[smith_order(costs.weight[due], jobs.work[due])]
    due = due[jobs.work[due] > 0]
    shed_work = np.append(0, np.cumsum(jobs.work[due]))
    return float(np.interp(excess.max(), shed_work, np.append(0, np.cumsum(costs.weight[due]))))


_ALONE = {"the jobs' own times": _each_job_alone}
_SMITH = {"Smith's rule on one machine": _smith}
_DUE = {"the work and set-ups that are due by one date": _work_and_setups_due}
RULES: dict[str, dict[str, Callable[[JobsOnAMachine, Costs], float]]] = {
    MAKESPAN.name: {ONE_MACHINE: _jackson},
    MAX_LATENESS.name: {**_ALONE, "Jackson's rule on one machine": _jackson, **_DUE},
    LEAD_TIME.name: {**_ALONE, **_SMITH},
    TARDINESS.name: {
        **_ALONE,
        **_SMITH,
        "the shortest jobs first": _shortest_against_earliest,
        **_DUE,
    },
    LATE_JOBS.name: {**_ALONE, "the overload of one machine": _overload},
}
