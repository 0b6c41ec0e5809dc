"""The exercises of lessons 6 to 12, on designing and running a cell."""

from collections.abc import Callable
from itertools import count
from typing import Any

import numpy as np

from cellsim.experiments.replicate import replicate
from cellsim.experiments.run import run
from cellsim.experiments.solve import solve
from cellsim.flows.flow import flow
from cellsim.flows.results import Flow
from cellsim.io.sources import load
from cellsim.messages.wording import amount, percent
from cellsim.model.results.timetable import INSTANTS
from cellsim.model.scenario import Scenario
from cellsim.teaching.check import check
from cellsim.teaching.course.hints import Judge, a_number, one_of
from cellsim.teaching.grade_report import statement_of


def _is_the_cheapest(design: list[int]) -> str:
    far = load("agv-bound")

    def makespan(vehicles: int, ba: int, bb: int) -> float:
        return solve(far.replace(agv_count=vehicles, ba=ba, bb=bb)).makespan

    def cost(vehicles: int, ba: int, bb: int) -> float:
        return 10 * vehicles + 3 * (ba + bb)

    if (theirs := makespan(*design)) > 50:
        return f"That cell takes {amount(theirs, 'min')}, which is too long."
    others = ((extra + 1, ba, bb) for extra, ba, bb in np.ndindex(3, 3, 3))
    if any(cost(*each) < cost(*design) and makespan(*each) <= 50 for each in others):
        return f"It is in time and costs {cost(*design)}, but a cheaper one is in time too."
    return ""


def _is_a_fair_promise(time: float) -> str:
    chance = replicate("castings", replications=5000, seed=1).chance_by(time).probability
    if abs(chance - 19 / 20) < 0.007:
        return ""
    return f"You would keep that promise {percent(chance)} of the time. Find the 0.95 quantile."


def _best_change_of_the_pumps() -> str:
    choices: dict[str, dict[str, Any]] = {
        "a second AGV": {"agv.count": 2},
        "a place in Bb": {"buffers.bb": 1},
        "quicker repairs": {"mb.failures.mttr": 7.5},
    }
    pumps = load("breakdowns")
    return min(
        choices, key=lambda name: replicate(pumps.replace(**choices[name]), seed=1).makespan.mean
    )


def _a_log_of_five_jobs(hint: str, **changes: Any) -> Judge:
    def judge(log: Any) -> str:
        cell = load("johnson-fails", changes=changes)
        grade = check(cell, log)
        if grade.marks.first_wrong:
            return f"For {statement_of(grade.marks.first_wrong)}. {hint}"
        is_whole = grade.marks.right >= len(INSTANTS) * len(cell)
        if not is_whole or grade.result.sequence != cell.names:
            return "The log needs every event of every job, in the listed order."
        return ""

    return judge


def _has_one_late_job(sequence: list[str]) -> str:
    late = [each.job for each in run("due-dates", sequence=sequence).jobs.late]
    hint = "Give up one long order, and put it last."
    return f"In that sequence, {', '.join(late)} are late. {hint}" if len(late) > 1 else ""


def _price_of_the_due_dates() -> float:
    return solve(load("due-dates", objective="tardiness")).makespan - solve("due-dates").makespan


def _flow(source: Scenario | str, *rule: Any, precision: str = "1%") -> Flow:
    found = flow(source, *rule, seed=1, precision=precision)
    assert isinstance(found, Flow)
    return found


def _fewest_pallets(cell: Scenario, throughput: float) -> int:
    flows = ((pallets, _flow(cell.replace(pallets=pallets))) for pallets in count(1))
    return next(pallets for pallets, each in flows if each.throughput.mean >= throughput)


def _has_a_lead_time_of_an_hour(interval: float) -> str:
    cell = load("near-full-load", changes={"interval": interval})
    lead_time = _flow(cell, precision="3%").lead_time
    if lead_time is None:
        return "With that interval the cell cannot keep up. Let the jobs arrive less often."
    if abs(lead_time.mean - 60) < 5:
        return ""
    remedy = "longer" if lead_time.mean > 60 else "shorter"
    return f"That gives a lead time of {lead_time.mean:.0f} min. Try a {remedy} interval."


def _beats_fifo_by_half(rule: Callable[..., Any]) -> str:
    if not callable(rule):
        return "Write a function of your own, and give its name without quotes or brackets."
    theirs, fifo = (
        _flow("family-batches", each, precision="10%").lead_time for each in (rule, "fifo")
    )
    assert fifo is not None
    hint = "Prefer a job whose family is cell.family, since it needs no set-up."
    if theirs is None:
        return f"Under your rule the cell cannot keep up. {hint}"
    if theirs.mean < fifo.mean / 2:
        return ""
    return f"Your rule gives {theirs.mean:.0f} min, and fifo {fifo.mean:.0f} min. {hint}"


def _flanges(**changes: Any) -> Scenario:
    """The cell of lesson 12's exercises."""
    times: dict[str, Any] = {
        "t_ab": 4,
        "t_ba": 3,
        "loading_time": 9,
        "unloading_time": 5,
        "loading_tray": 4,
    }
    return Scenario(pa=[1.5], pb=[1], quantity=[24], **times).replace(**changes)


def _smallest_tray_at_full_rate() -> int:
    rate_of_ma = 1 / _flanges().pa[0]
    flows = ((tray, _flow(_flanges(loading_tray=tray, pallets=9))) for tray in count(1))
    return next(tray for tray, each in flows if each.throughput.mean > 0.999 * rate_of_ma)


EXERCISES: dict[str, Judge] = {
    "6.1": a_number(
        lambda: run(load("tight-buffers").replace(ba=None, bb=None), "johnson").kpis.bb.peak,
        "How full did Bb get when it had no limit?",
        {2: "Two places give the short makespan, but the AGV is still blocked for a while."},
    ),
    "6.2": a_number(
        lambda: run("brackets").kpis.flow_time.mean,
        "Solve Little's law for the flow time.",
        {0.05: "That is the product of the two figures, but the flow time is their quotient."},
        within=1,
    ),
    "6.3": _is_the_cheapest,
    "7.1": _is_a_fair_promise,
    "7.2": a_number(
        lambda: 5000 * 5**2,
        "Four times the replications halve the width.",
        {25_000: "That is about five times as many, but the width falls with the square root."},
        within=15_000,
    ),
    "7.3": one_of(
        _best_change_of_the_pumps,
        {
            "a second AGV": "A second AGV helps, but another change helps more.",
            "a place in Bb": "A place helps while Mb is down, but another change helps more.",
            "quicker repairs": "Replicate each with the same seed, and compare the means.",
        },
    ),
    "8.1": _a_log_of_five_jobs("A store takes a capacity.", ba=1),
    "8.2": _a_log_of_five_jobs("Start the same process twice.", agv_count=2),
    "8.3": _a_log_of_five_jobs(
        "Ma gets a pallet before it starts, and Mb puts it back.", pallets=2
    ),
    "9.1": a_number(
        _price_of_the_due_dates,
        "Compare the makespans in two rows of the table.",
        {202: "That is the whole makespan. By how much is it above the shortest one?"},
    ),
    "9.2": _has_one_late_job,
    "10.1": a_number(
        lambda: (6 + 2 + 4) / 6,
        "Divide T0 by the time that the bottleneck takes for a part.",
        {
            2.5: "That has the empty return in T0, but it is no part of a part's way.",
            2.4: "That takes the AGV for the bottleneck, but one machine needs longer for a part.",
        },
        within=0.01,
    ),
    "10.2": a_number(
        lambda: _fewest_pallets(load("pallet-loop"), 0.9 / 5),
        "Mb could make a part every 5 min.",
        {3: "Three would do with fixed times, but these times vary. Read it off the curve."},
    ),
    "11.1": _has_a_lead_time_of_an_hour,
    "11.2": _beats_fifo_by_half,
    "12.1": one_of(
        lambda: str(run(_flanges()).kpis.bottleneck),
        {
            "loading": "Work out each resource's minutes for one tray.",
            "Ma": "Ma is the slower machine, but compare its minutes for a tray with the others'.",
            "AGV": "The AGV needs its round trip for a tray, but another resource needs longer.",
            "Mb": "Mb is quicker than Ma. Work out each resource's minutes for one tray.",
            "unloading": "Unloading is quicker than the AGV's round trip.",
        },
    ),
    "12.2": a_number(
        _smallest_tray_at_full_rate,
        "Ma must need at least as long for a tray as the stations and the AGV do.",
        {5: "That is enough for the AGV, but not yet for the loading station."},
    ),
    "12.3": a_number(
        lambda: _fewest_pallets(_flanges(loading_tray=6), 30 / 60),
        "Multiply the trays that are wanted in a minute by T0, and round up.",
        {2.75: "That is the right product, but pallets come in whole numbers."},
    ),
    "12.4": a_number(
        lambda: 1.5 * (1 + 20 / 80),
        "Divide the time by the availability.",
        {1.2: "That multiplies by the availability, but failures make the time longer."},
        within=0.05,
    ),
}
