"""What a cell can make, and which of its queues grow without end.

An unlimited buffer cuts the cell into stages, unless pallets hold it together. Each stage has its
own capacity, and the queue before it grows if more comes in than that.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import isclose
from typing import Any, NamedTuple

import numpy as np

from cellsim.flows.queueing.loads import Loads
from cellsim.flows.record import BEFORE_UNLOADING, LOADING, Capacity
from cellsim.flows.runs.stream import has_random_arrivals
from cellsim.flows.sampling import Effort, Sampler
from cellsim.model.dispatch import FIFO
from cellsim.model.jobs.columns import COLUMNS
from cellsim.model.results.estimate import Estimate
from cellsim.model.route import MACHINE_OF_SETUP, RESOURCE_OF_WORK, UNLOADING
from cellsim.model.scenario import Scenario
from cellsim.model.settings import CHANGEOVERS
from cellsim.model.stage import Kind
from cellsim.model.time.clock import Floats

_FOR_A_CLOSE_CALL = "0.1%"
_GAIN_THAT_COUNTS = 0.02


class _Rate(NamedTuple):
    """The parts that arrive, or that a stage can make, in a time unit; and by row, a job's time."""

    parts: Estimate
    by_row: Floats
    is_random: bool


def stages(cell: Scenario) -> dict[str, list[str]]:
    """The resources of each stage, by the queue before it."""
    found: dict[str, list[str]] = {LOADING: []}
    for stage in cell.route:
        # Pallets, or a buffer that can fill up, tie a resource to those before it.
        if not cell.pallets and stage.kind is Kind.BUFFER and stage.places is None:
            found[stage.name] = []
        if not cell.pallets and stage.units and stage.name == UNLOADING.name:
            found[BEFORE_UNLOADING] = []
        if stage.units:
            found[next(reversed(found))].append(stage.name)
    return found


def capacity_of(loads: Loads, effort: Effort) -> Capacity:
    """For jobs in the order of their arrival. It counts parts."""
    cell = loads.cell
    inflow = None
    if loads.demand:
        beats = np.full(len(cell), cell.interval, dtype=float)
        inflow = _Rate(_exactly(loads.demand), beats, has_random_arrivals(cell))
    growing = []
    rates = {}
    for queue, resources in stages(cell).items():
        if not any(loads.total[name] for name in resources):
            continue
        rate = rates[queue] = _rate(loads, resources, effort, inflow)
        if inflow is None:
            if queue != LOADING:
                growing.append(queue)
        elif _outruns(inflow, rate, loads):
            growing.append(queue)
        if inflow is None or rate.parts.mean < inflow.parts.mean:
            inflow = rate
    slowest = min(rates, key=lambda queue: rates[queue].parts.mean)
    bottleneck = bottleneck_among(stages(cell)[slowest], loads, rates[slowest].parts, effort)
    return Capacity(rates[slowest].parts, bottleneck, tuple(growing))


def bottleneck_among(resources: Sequence[str], loads: Loads, made: Estimate, effort: Effort) -> str:
    """The resource with the most load; or the pallets, if the cell would make more without them.

    Where times vary, pallets hold a cell back well beyond their critical number.
    """
    busiest = max(resources, key=loads.total.__getitem__)
    cell = loads.cell
    if not cell.pallets:
        return busiest
    if loads.raw_time / cell.pallets > loads.total[busiest]:
        return "pallets"
    at_least = (made.mean + np.nan_to_num(made.margin)) * (1 + _GAIN_THAT_COUNTS)
    if at_least >= 1 / loads.total[busiest]:
        return busiest
    unlimited = capacity_of(Loads(cell.replace(pallets=None, interval=None)), effort)
    return "pallets" if unlimited.throughput.mean > at_least else busiest


def _exactly(value: float) -> Estimate:
    return Estimate(np.full(2, value))


def _outruns(inflow: _Rate, stage: _Rate, loads: Loads) -> bool:
    """Even at a load of exactly 1, any chance makes a queue wander off."""
    if not isclose(inflow.parts.mean, stage.parts.mean):
        return inflow.parts.mean > stage.parts.mean
    if inflow.is_random or stage.is_random:
        return True
    in_the_mix = loads.share > 0
    return loads.cell.mix == "random" and not np.allclose(
        inflow.by_row[in_the_mix], stage.by_row[in_the_mix]
    )


def _rate(loads: Loads, resources: list[str], effort: Effort, inflow: _Rate | None) -> _Rate:
    cell = loads.cell
    busiest = max(resources, key=loads.total.__getitem__)
    is_random = any(map(cell.randomness.affects, resources))
    by_row = cell.book.parts * loads.by_row[busiest] + loads.setups[busiest] * loads.parts_a_job
    has_random_setups = cell.mix == "random" and loads.setups[busiest] > 0
    catches_up = cell.route[busiest].units > 1 and is_random
    if len(resources) == 1 and not catches_up:
        return _Rate(_exactly(1 / loads.total[busiest]), by_row, is_random or has_random_setups)
    alone = Loads(_only(cell, resources))
    made = _made_by(alone, effort)
    if inflow and abs(made.mean - inflow.parts.mean) < 2 * made.margin:
        closer = replace(effort.request, precision=_FOR_A_CLOSE_CALL)
        made = _made_by(alone, replace(effort, request=closer))
    return _Rate(made, by_row, is_random or has_random_setups)


def _made_by(loads: Loads, effort: Effort) -> Estimate:
    sampler = Sampler(loads, FIFO, ["throughput"], 0, effort).sample()
    if sampler.interrupted:
        raise KeyboardInterrupt
    return sampler.throughput


def _only(cell: Scenario, resources: list[str]) -> Scenario:
    """The cell with a job always waiting, in which the other resources take no time."""
    changes: dict[str, Any] = {}
    for work, resource in RESOURCE_OF_WORK.items():
        if resource in resources:
            continue
        if work in MACHINE_OF_SETUP:
            changes |= {work: None, CHANGEOVERS[resource]: None}
        else:
            changes[work] = np.zeros(len(cell)) if work in COLUMNS else 0
    return cell.replace(interval=None, **changes)
