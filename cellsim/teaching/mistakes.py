"""The usual mistakes, each as the wrong rules that someone who makes it works by."""

from collections.abc import Collection
from dataclasses import replace
from operator import add

from cellsim.analysis.run_record import RunRecord
from cellsim.model.features import DOWNTIME
from cellsim.model.settings import SETTINGS
from cellsim.rules.table import Term
from cellsim.teaching.worked_rules import WorkedRules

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
    "ignored-pallets": "The pallets are left out, but a job cannot start on Ma until one is free.",
    "ignored-setups": "The set-up is left out, but a machine needs it when the family changes.",
    "ignored-release": "The release is left out, but a job cannot enter the cell before it.",
    "ignored-loading": "The loading time is left out, but Ma can take only a loaded part.",
    "ignored-unloading": "The unloading time is left out, but only then is a part finished.",
    "time-of-a-piece": "This takes the time of one piece, but a machine works on the whole tray.",
    "listed-order": "This uses the time of the job that is listed in this place, not of this job.",
}


# Mistakes that can be made only in a cell that has these times.
_USES = {
    "ignored-setups": "setup_a",
    "ignored-release": "release",
    "ignored-loading": "loading_time",
    "ignored-unloading": "unloading_time",
}


def mistakes(run: RunRecord, stated: Collection[str]) -> dict[str, WorkedRules]:
    """The rules of each mistake, by its key in ``ADVICE``, the likeliest first."""
    right = WorkedRules.of(run, stated)
    finished, returned, *place = right.terms["T_a"]
    arrived, mb_free = right.terms["S_b"]
    trip = right.terms["T_b"][:1]
    times = right.durations
    no_time = [0] * len(run.timetable)
    round_trips = list(map(add, times["t_ab"], times["t_ba"]))
    listed = run.scenario.times.parts
    called = Term("F_a", work="t_ba")
    sets_off_empty = Term("U", returned.back, work="t_ba")
    no_downtime = {
        name: each.default for name, each in SETTINGS.items() if each.feature == DOWNTIME
    }
    wrong = {
        "forgot-return": right.with_times(t_ba=no_time),
        "ignored-agv": right.with_terms(T_a=[finished, *place]),
        "ignored-mb": right.with_terms(S_b=[arrived]),
        "left-too-soon": right.with_terms(T_a=[returned]),
        "started-too-soon": right.with_terms(S_b=[mb_free]),
        "forgot-trip": right.with_times(t_ab=no_time),
        "round-trip": right.with_terms(T_b=trip).with_times(t_ab=round_trips),
        "swapped-trips": right.with_times(t_ab=times["t_ba"], t_ba=times["t_ab"]),
        "swapped-machines": right.with_times(pa=times["pb"], pb=times["pa"]),
        "late-return": right.with_terms(T_a=[called, sets_off_empty, *place]),
        "ignored-pallets": WorkedRules.of(run, stated, pallets=None),
        "ignored-setups": right.with_times(setup_a=no_time, setup_b=no_time),
        "ignored-release": right.with_times(release=no_time),
        "ignored-loading": right.with_times(loading_time=no_time),
        "ignored-unloading": right.with_times(unloading_time=no_time),
        "earlier-of-two": replace(right, pick=min),
        "no-buffer": WorkedRules.of(run, stated, ba=0),
        "ignored-blocking": WorkedRules.of(run, stated, ba=None, bb=None),
        "one-vehicle": WorkedRules.of(run, stated, agv_count=1),
        "ignored-downtime": WorkedRules.of(run, stated, **no_downtime),
        "listed-order": right.with_times(pa=listed.pa.tolist(), pb=listed.pb.tolist()),
    }
    if (book := run.scenario.book).has_trays:
        order = run.solution.order
        piece = run.scenario.times.piece.in_order(book.jobs_in(order))
        wrong["time-of-a-piece"] = right.with_times(pa=piece.pa.tolist(), pb=piece.pb.tolist())
    return {name: rules for name, rules in wrong.items() if _USES.get(name, "pa") in times}
