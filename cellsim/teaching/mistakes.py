"""The usual mistakes, each as the wrong rules that someone who makes it works by."""

from collections.abc import Collection
from dataclasses import replace

from cellsim.model.realization import Realization
from cellsim.model.scenario import Scenario
from cellsim.model.times import Times
from cellsim.teaching.worked_rules import Rules, Term

ADVICE = {
    "forgot-return": "The empty return is forgotten: the AGV must drive back (t_ba) before it can "
    "take the next job.",
    "ignored-agv": "The AGV is taken to be always at hand, but a job must wait until it is back.",
    "ignored-mb": "Mb is taken to be free, but it is still busy with the job before.",
    "left-too-soon": "The AGV leaves as soon as it is back, but the job is not yet finished on Ma.",
    "started-too-soon": "Mb starts as soon as it is free, but the job has not yet arrived.",
    "forgot-trip": "The loaded trip (t_ab) is left out.",
    "round-trip": "The job is charged a whole round trip, but it arrives after t_ab alone.",
    "swapped-trips": "t_ab and t_ba are swapped: t_ab is the loaded trip, t_ba the empty return.",
    "swapped-machines": "pa and pb are swapped: pa is the time on Ma, pb the time on Mb.",
    "late-return": "The AGV waits at Bb until it is called, but it drives back at once, and it "
    "starts at Ba.",
    "earlier-of-two": "The earlier of two times is taken, but a step must wait for the later.",
    "no-buffer": "Ma waits for the AGV, but it can put the job in Ba and go on.",
    "ignored-blocking": "Blocking is left out, but a job cannot move on until it has a place.",
    "one-vehicle": "Only one vehicle is used, but the fleet carries the jobs in turn.",
    "ignored-downtime": "The downtime is left out, but work pauses through it.",
    "listed-order": "This uses the time of the job that is listed in this place, not of this job.",
}


def mistakes(
    day: Realization, listed: Times, scenario: Scenario, stated: Collection[str]
) -> dict[str, Rules]:
    """By their keys in ``ADVICE``, the likeliest first.

    ``listed`` has the jobs as the scenario lists them.
    """
    right, fleet = Rules.of(day, scenario, stated), scenario.agv_count
    ready, returned, *place = right.terms["T_a"]
    times = right.durations

    def in_a_cell_with(**changes: object) -> Rules:
        return Rules.of(day, scenario.replace(**changes), stated)

    def with_times(**changes: list[int]) -> Rules:
        return replace(right, durations={**times, **changes})

    nothing = [0] * len(listed)
    called = Term("F_a", 0, ("t_ba",))
    return {
        "forgot-return": with_times(t_ba=nothing),
        "ignored-agv": right.with_terms(T_a=(ready, *place)),
        "ignored-mb": right.with_terms(S_b=(Term("T_b"),)),
        "left-too-soon": right.with_terms(T_a=(returned,)),
        "started-too-soon": right.with_terms(S_b=(Term("F_b", 1),)),
        "forgot-trip": with_times(t_ab=nothing),
        "round-trip": right.with_terms(T_b=(Term("T_a", 0, ("t_ab", "t_ba")),)),
        "swapped-trips": with_times(t_ab=list(times["t_ba"]), t_ba=list(times["t_ab"])),
        "swapped-machines": with_times(pa=list(times["pb"]), pb=list(times["pa"])),
        "late-return": right.with_terms(T_a=(called, Term("U", fleet, ("t_ba",)), *place)),
        "earlier-of-two": replace(right, pick=min),
        "no-buffer": in_a_cell_with(ba=0),
        "ignored-blocking": in_a_cell_with(ba=None, bb=None),
        "one-vehicle": in_a_cell_with(agv_count=1),
        "ignored-downtime": in_a_cell_with(ma_downtime=(), agv_downtime=(), mb_downtime=()),
        "listed-order": with_times(pa=listed.pa.tolist(), pb=listed.pb.tolist()),
    }
