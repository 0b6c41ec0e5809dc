"""One flow from start to end: its capacity, its runs, and which figures have a mean."""

from dataclasses import replace
from typing import Any

import numpy as np

from cellsim.flows.capacity import bottleneck_among, capacity_of, stages
from cellsim.flows.first_jobs import checked_in_simpy
from cellsim.flows.queueing.loads import Loads
from cellsim.flows.queueing.models import textbook_figures
from cellsim.flows.record import BEFORE_UNLOADING, HEADLINES, LOADING, Capacity, History
from cellsim.flows.runs.sums import SHARES, figures_in
from cellsim.flows.sampling import Effort, Sampler
from cellsim.flows.steady_state import over_time, total
from cellsim.messages.errors import InputError, notice
from cellsim.model.dispatch import FIFO, Rule
from cellsim.model.features import DOWNTIME
from cellsim.model.limits import MAX_PLACES_IN_A_FLOW, MAX_TIME_A_JOB_IN_A_FLOW
from cellsim.model.results.estimate import Estimate
from cellsim.model.scenario import Scenario
from cellsim.model.settings import LISTS_OF_JOBS, OWN_SHIFTS, SET_UP_FOR, SETTINGS
from cellsim.model.time.clock import NEVER, to_unit_array

_OF_JOBS = {"lead_time", "lateness", "tardiness", "on_time"}
_OF_THE_CELL = {"flow_time", "wip"}
# What has no mean if a queue grows without end.
_LOST_WITH = {
    LOADING: _OF_JOBS,
    "Ba": _OF_JOBS | _OF_THE_CELL | {"ba.mean"},
    "Bb": _OF_JOBS | _OF_THE_CELL | {"bb.mean"},
    BEFORE_UNLOADING: _OF_JOBS | _OF_THE_CELL,
}
_HOPELESS_LOAD = 1.5  # without any set-up


def as_a_stream(scenario: Scenario, rule: Rule) -> Scenario:
    """The scenario as a flow runs it: due dates count from arrival; notes say what is unused."""
    _check_has_no_start(scenario)
    book = scenario.book
    has_an_order = scenario.optimizer not in (None, "auto") or scenario.sequence
    unused = {
        "downtime (it does not repeat)": DOWNTIME in scenario.features,
        "the calendar (times count working time)": scenario.start,
        "split (lots go whole)": scenario.split,
        "that some changeovers are forbidden": scenario.has_forbidden_changes,
        "the optimizer or sequence": has_an_order,
        "the objective": scenario.objective != SETTINGS["objective"].default,
        "the shares (the mix is cyclic)": scenario.mix == "cyclic" and np.ptp(book.share),
        "the rule (one job waits at a time)": rule is not FIFO and not scenario.interval,
    }
    left_aside = ", ".join(what for what, is_there in unused.items() if is_there)
    notes = [f"a flow leaves aside {left_aside}"] if left_aside else []
    if scenario.mix == "random" and not book.share.any():
        raise InputError("every job's share is 0. Give at least one a share above that.")
    allowances = np.where(book.due == NEVER, np.inf, to_unit_array(book.due - book.release))
    reset = "start", "shifts", "holidays", "overtime", "split", "objective", "optimizer"
    cell = scenario.without(frozenset({DOWNTIME})).replace(
        **{keyword: SETTINGS[keyword].default for keyword in reset},
        release=None,
        due=allowances if book.has_due_dates else None,
        notes=(*scenario.notes, *notes),
    )
    _check_size(Loads(cell))
    return cell


def _check_has_no_start(scenario: Scenario) -> None:
    """Refuse what describes one day of the cell, or one machine's week."""
    keywords = (*LISTS_OF_JOBS, *SET_UP_FOR.values(), *OWN_SHIFTS.values())
    keys = [key for key in ("done", "done_a") if key in scenario.jobs.columns]
    keys += [SETTINGS[keyword].key for keyword in keywords if scenario.get(keyword)]
    if keys:
        raise InputError(
            f"a flow measures the long run in working time, so it cannot take {' or '.join(keys)}. "
            "Leave that out, or use run."
        )


def _check_size(loads: Loads) -> None:
    cell = loads.cell
    for keyword in ("pallets", "ba", "bb"):
        if (cell.get(keyword) or 0) > MAX_PLACES_IN_A_FLOW:
            raise InputError(
                f"{SETTINGS[keyword].key} is above {MAX_PLACES_IN_A_FLOW:,}, the limit for a flow. "
                'For no limit, write "inf".'
            )
    work = sum(loads.total.values()) * loads.parts_a_job
    if not work:
        raise InputError("the jobs take no time, so there is no flow to measure.")
    if max(work, cell.interval or 0) > MAX_TIME_A_JOB_IN_A_FLOW:
        raise InputError(
            f"a mean job's work or the interval is above {MAX_TIME_A_JOB_IN_A_FLOW:,}, the limit "
            "for a flow. Use a larger time unit."
        )


def _sampled(loads: Loads, rule: Rule, effort: Effort) -> tuple[Capacity, Sampler]:
    """The capacity, and the runs: under the rule, or in arrival order where that is as good."""
    cell = loads.cell
    if not loads.demand and len(stages(cell)) == 1:  # the flow itself measures the capacity
        sampler = Sampler(loads, FIFO, _with_a_mean(cell, ()), 0, effort).sample()
        bottleneck = bottleneck_among(cell.resources, loads, sampler.throughput, effort)
        return Capacity(sampler.throughput, bottleneck, ()), sampler
    capacity = capacity_of(loads, effort)
    demand = loads.demand or 0
    least_load = demand * max(loads.work.values())
    has_a_choice = demand > 0 and (len(cell) > 1 or not rule.is_built_in)
    order_matters = rule is not FIFO and has_a_choice and _order_can_change_the_capacity(loads)
    if not order_matters or least_load > _HOPELESS_LOAD:
        in_effect = rule if has_a_choice and not capacity.growing else FIFO
        wanted = _with_a_mean(cell, capacity.growing)
        load = demand / capacity.throughput.mean
        return capacity, Sampler(loads, in_effect, wanted, load, effort).sample()
    # Another order can save or cost set-ups and blocking, so only the runs can tell.
    sampler = Sampler(loads, rule, _with_a_mean(cell, ()), least_load, effort).sample()
    if sampler.is_settled or (least_load < 1 and not sampler.falls_behind()):
        return capacity._replace(growing=()), sampler
    return Capacity(sampler.throughput, capacity.bottleneck, tuple(stages(cell))), sampler


def _order_can_change_the_capacity(loads: Loads) -> bool:
    can_block = len(stages(loads.cell)) < len(loads.cell.resources) and not loads.has_one_product
    return bool(loads.cell.book.setups) or can_block


def study(cell: Scenario, rule: Rule, effort: Effort) -> dict[str, Any]:
    """The fields of a ``FlowRecord``."""
    loads = Loads(cell)
    capacity, sampler = _sampled(loads, rule, effort)
    in_effect = sampler.rule
    kept = _with_a_mean(cell, capacity.growing if sampler.is_settled else tuple(_LOST_WITH))
    figures = {name: sampler.estimate(name) if name in kept else None for name in figures_in(cell)}
    if capacity.growing:
        figures["throughput"] = capacity.throughput
    assert figures["throughput"]
    figures["throughput"] = _in_pieces(figures["throughput"], loads)
    capacity = capacity._replace(throughput=_in_pieces(capacity.throughput, loads))
    validation = checked_in_simpy(cell, in_effect, effort.seed)
    if not validation.ok:
        notice(f"the flow does not match SimPy: {validation.mismatches[0]}.")
    ends = np.cumsum(total(sampler.bins, "time").mean(axis=1))
    return {
        "loads": loads,
        "rule": rule,
        "seed": effort.seed,
        "confidence": effort.request.confidence,
        "capacity": capacity,
        **{name: figures.pop(name) for name in HEADLINES},
        "kpis": figures,
        "theory": textbook_figures(loads, in_arrival_order=in_effect is FIFO),
        "warm_up": sampler.cut * sampler.bin_size,
        "warm_up_time": float(ends[sampler.cut - 1]),
        "runs": sampler.runs,
        "parts": sampler.runs * sampler.length,
        "history": History(
            ends, {name: over_time(sampler.bins, name) for name in ("wip", "lead_time", *SHARES)}
        ),
        "validation": validation,
        "is_settled": sampler.is_settled,
        "is_precise": sampler.is_precise,
        "interrupted": sampler.interrupted,
    }


def _in_pieces(parts: Estimate, loads: Loads) -> Estimate:
    return replace(parts, values=parts.values * loads.pieces_a_part)


def _with_a_mean(cell: Scenario, growing: tuple[str, ...]) -> set[str]:
    """The figures that exist, if these queues grow without end."""
    names = set(figures_in(cell)).difference(*(_LOST_WITH[queue] for queue in growing))
    if not cell.interval:
        names -= _OF_JOBS
    return names if cell.pallets else names - {"pallet_cycle"}
