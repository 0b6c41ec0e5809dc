"""What the textbooks say of a flow, and whether that is exact for this cell."""

from collections.abc import Iterator
from math import ceil, floor, isclose
from typing import NamedTuple

from cellsim.flows.queueing.loads import Loads
from cellsim.model.chance.randomness import Variation
from cellsim.model.route import AGV, MA

EXACT = "exact"
BOUND = "bound"
APPROXIMATION = "approximation"


class Textbook(NamedTuple):
    """One model's figures. ``kind`` says if they are exact, a bound or an approximation."""

    key: str
    title: str
    kind: str
    figures: dict[str, float]


def textbook_figures(loads: Loads, in_arrival_order: bool) -> dict[str, Textbook]:
    """The models that apply to a cell, by their keys."""
    models = [_bottleneck_model(loads, in_arrival_order), *_vehicles(loads)]
    if loads.demand is None and loads.cell.pallets and loads.raw_time:
        models += [_practical_worst_case(loads), _mean_value_analysis(loads)]
    if loads.demand and loads.demand * max(loads.total.values()) < 1:
        models.append(_queues(loads, loads.demand, in_arrival_order))
    return {each.key: each for each in models}


def best_case(loads: Loads, pallets: float, pace: float) -> float:
    """The most throughput that so many pallets allow, if the bottleneck takes ``pace`` a part."""
    return 1 / max(loads.raw_time / pallets, pace)


def practical_worst_case(loads: Loads, pallets: float) -> float:
    """Hopp and Spearman's throughput for a balanced line with exponential times."""
    pace = max(loads.total.values())
    return pallets / (max(loads.raw_time, pace) + (pallets - 1) * pace)


def _with_pallets(loads: Loads, throughput: float) -> dict[str, float]:
    """``throughput`` is in parts, and comes back in pieces."""
    pallets = loads.cell.pallets
    return {"throughput": throughput * loads.pieces_a_part} | (
        {"pallet_cycle": pallets / throughput} if pallets else {}
    )


def _bottleneck_model(loads: Loads, in_arrival_order: bool) -> Textbook:
    cell = loads.cell
    # Another rule may save set-ups, so they are no part of its bound.
    pace = max((loads.total if in_arrival_order else loads.work).values())
    if not pace:
        return Textbook("bottleneck", "Bottleneck model", EXACT, {"throughput": loads.demand or 0})
    most = best_case(loads, cell.pallets or float("inf"), pace)
    figures = _with_pallets(loads, min(most, loads.demand or most))
    figures["critical_pallets"] = loads.raw_time / pace
    is_regular = loads.has_one_product and not cell.randomness and not cell.reserves
    is_free = not cell.pallets and cell.ba is cell.bb is None and in_arrival_order
    is_free &= not cell.loading_time  # that station and Ma can hold each other up
    is_free &= cell.agv_count == 1 or not cell.randomness.affects(AGV.name)
    return Textbook(
        "bottleneck", "Bottleneck model", EXACT if is_regular or is_free else BOUND, figures
    )


def _is_exponential(variation: Variation | None) -> bool:
    if variation is None:
        return False
    return variation.distribution in ("exponential", "gamma") and variation.cv == 1


def _is_a_line_of_exponentials(loads: Loads) -> bool:
    """Whether the cell is a row of single stations with exponential times, and never blocks."""
    cell = loads.cell
    most_waiting = cell.pallets - 1 if cell.pallets else float("inf")
    never_blocks = all(places is None or places >= most_waiting for places in (cell.ba, cell.bb))
    variations = [cell.randomness.variation.get(name) for name in loads.work if loads.work[name]]
    are_exponential = all(map(_is_exponential, variations))
    is_one_station = not cell.t_ba and (cell.agv_count == 1 or not cell.t_ab)
    is_plain = loads.has_one_product and not cell.randomness.failures and not cell.reserves
    return never_blocks and are_exponential and is_one_station and is_plain


def _practical_worst_case(loads: Loads) -> Textbook:
    assert loads.cell.pallets
    longest = max(loads.work.values())
    is_balanced = all(isclose(each, longest) for each in loads.work.values() if each)
    kind = EXACT if is_balanced and _is_a_line_of_exponentials(loads) else APPROXIMATION
    figures = _with_pallets(loads, practical_worst_case(loads, loads.cell.pallets))
    return Textbook("practical_worst_case", "Practical worst case", kind, figures)


def _mean_value_analysis(loads: Loads) -> Textbook:
    """Mean value analysis of a closed network (Reiser and Lavenberg, 1980).

    A part that comes to a station finds there what a cell with one pallet less holds on average.
    So the figures for each number of pallets follow from those for the number before.
    """
    assert loads.cell.pallets
    ahead = dict.fromkeys(loads.work, 0.0)
    unhindered = loads.raw_time + loads.setups[MA.name]
    for pallets in range(1, loads.cell.pallets + 1):
        waits = {name: loads.total[name] * ahead[name] for name in loads.work}
        throughput = pallets / (unhindered + sum(waits.values()))
        ahead = {name: throughput * (loads.total[name] + waits[name]) for name in loads.work}
    kind = EXACT if _is_a_line_of_exponentials(loads) else APPROXIMATION
    return Textbook("mva", "Mean value analysis", kind, _with_pallets(loads, throughput))


def queueing_lead_time(loads: Loads, demand: float) -> float:
    """Kingman's (1961) wait at each resource, linked as in Hopp and Spearman's Factory Physics."""
    cell = loads.cell
    arriving = cell.demand_variation.cv**2 if cell.demand_variation else 0
    lead_time = loads.raw_time + loads.setups[MA.name] * loads.parts_a_job
    lead_time += (loads.parts_a_job - 1) * max(loads.work.values())
    for name in loads.work:
        if service := loads.total[name] * loads.parts_a_job:
            load = demand * loads.total[name]
            serving = max(0, loads.second_moment(name) / service**2 - 1)
            lead_time += (arriving + serving) / 2 * load / (1 - load) * service
            arriving = load**2 * serving + (1 - load**2) * arriving
    return lead_time


def _queues(loads: Loads, demand: float, in_arrival_order: bool) -> Textbook:
    cell = loads.cell
    figures = {"lead_time": queueing_lead_time(loads, demand)}
    if _is_exponential(cell.demand_variation) and in_arrival_order:
        if _is_a_line_of_exponentials(loads) and loads.parts_a_job == 1 and not cell.pallets:
            return Textbook("jackson", "Jackson network", EXACT, figures)
        is_one_queue = loads.work[MA.name] == sum(loads.work.values()) and not cell.book.setups
        if is_one_queue and (cell.mix == "random" or len(cell) == 1):
            return Textbook("kingman", "Pollaczek-Khinchine", EXACT, figures)
    return Textbook("kingman", "Kingman's formula", APPROXIMATION, figures)


def _vehicles(loads: Loads) -> Iterator[Textbook]:
    """How many the demand needs; or, if a job is always waiting, to keep up with the machines."""
    machines = max(load for name, load in loads.total.items() if name != AGV.name)
    rate = loads.demand or (1 / machines if machines else 0)
    if load := rate * loads.work[AGV.name] * loads.cell.agv_count:
        is_regular = loads.demand is None or not loads.cell.demand_variation
        needed = ceil(load - 1e-9) if is_regular else floor(load + 1e-9) + 1
        yield Textbook("vehicles", "Vehicles needed", BOUND, {"load": load, "needed": needed})
