"""A run's jobs in words: which are late, and why."""

from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from cellsim.analysis.critical_path import CriticalPath
from cellsim.analysis.load import WeekOfLoad
from cellsim.analysis.own_run import OwnRecord
from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten, some_of
from cellsim.messages.wording import amount, counted, date_words, rounded
from cellsim.model.time.calendar import wall_seconds
from cellsim.model.time.clock import NEVER, to_units
from cellsim.report.lateness import Lateness, PriceOfGoingFirst, lateness_of
from cellsim.report.text.descriptions import instant_words, late_by_words
from cellsim.report.text.objective_words import cost_words, objective_words

_LATE_JOBS_NAMED = 12


def late_words(record: RunRecord, among: Collection[str] | None = None) -> str:
    """Which of all the jobs, or of some, are late and by how much, the latest first."""
    plan = record.jobs
    late = _latest_on_the_wall_clock_first(record)
    count = len(plan)
    if among is not None:
        # A part of a split lot is what its lot is.
        is_one = [name in among or name.rpartition(" #")[0] in among for name in plan.names]
        late = [place for place in late if is_one[place]]
        count = sum(is_one)
    if not late:
        return f"none of {counted(count, 'job')}"
    named = [
        f"{shorten(plan.names[place], 24)} by {late_by_words(record, place)}"
        for place in late[:_LATE_JOBS_NAMED]
    ]
    words = f"{len(late):,} of {count:,}: {', '.join(named)}"
    if len(late) > len(named):
        words += f", and {len(late) - len(named):,} more (--plan has all)"
    return words


def _latest_on_the_wall_clock_first(record: RunRecord) -> list[int]:
    plan = record.jobs
    late = plan.latest_first
    if (calendar := record.scenario.calendar) and len(late):
        due = record.scenario.due_dates(record.solution.order[late])
        seconds = calendar.wall_at(plan.finish[late], is_end=True) - wall_seconds(
            filter(None, due), day_ends=True
        )
        late = late[np.argsort(-seconds, kind="stable")]
    places: list[int] = late.tolist()
    return places


def load_words(record: RunRecord) -> str:
    """Which machines have more work due than time, and when that is worst. Empty if none has."""
    worst: dict[str, WeekOfLoad] = {}
    behind = [week for week in record.load if week.backlog_hours]
    for week in sorted(behind, key=lambda each: each.backlog_hours or 0):
        worst[week.machine] = week
    return "; ".join(
        f"{machine} has {amount(rounded(each.backlog_hours or 0, 1), 'h')} more work due than time "
        f"by the end of the week from {date_words(each.week, record.scenario.start)}"
        for machine, each in worst.items()
        if each.week
    )


def why_rows(record: RunRecord, place: int, with_its_path: bool) -> list[tuple[str, str]]:
    """Labelled rows on why the job at a place in the sequence is late, or finished no sooner."""
    plan = record.jobs
    finish = instant_words(record.scenario, int(plan.finish[place]), is_end=True)
    if record.realization.is_random and not record.scenario.calendar:
        finish = record.in_words(to_units(plan.finish[place]))
    verdict = f"{shorten(plan.names[place], 24)} is finished at {finish}"
    if plan.lateness[place] > 0:
        verdict += f". {' '.join(filter(None, causes_and_remedies(record, [place])[0]))}"
    else:
        verdict += "." if plan.due[place] == NEVER else ", on time."
    if not with_its_path:
        return [("Why", verdict)]
    path = record.path_to(place)
    return [
        ("Why", verdict),
        ("", f"Its time goes to this: {reason_words(record, path)}"),
        ("", str(path)),
        ("", path_totals(record, path)),
    ]


def causes_and_remedies(record: RunRecord, places: Sequence[int]) -> list[tuple[str, str]]:
    """For each of some late jobs: why it is late, and what could be done, if anything."""
    if isinstance(record, OwnRecord):
        return [("The reason is not known for a cell of your own.", "")] * len(places)
    found = zip(places, lateness_of(record, places), strict=True)
    return [(_cause(record, place, each), _remedy(record, each)) for place, each in found]


def _cause(record: RunRecord, place: int, lateness: Lateness) -> str:
    plan = record.jobs
    if plan.release[place] >= max(1, plan.due[place]):
        release = instant_words(record.scenario, int(plan.release[place]), is_end=False)
        return f"It is not released before its due date, but only at {release}."
    if plan.due[place] <= 0:
        return "It was overdue at the start already."
    if lateness.as_planned <= 0:
        return "It is on time as planned, but variation or failures held it up."
    if lateness.if_first is None:
        return "It is among the jobs whose places are fixed."
    if lateness.if_first > 0:
        return "It could not be on time even if it went first."
    overtaken = [plan.names[each] for each in lateness.gave_way_to]
    return f"It gave way to {some_of(overtaken, 3) or 'the jobs ahead'}."


def _remedy(record: RunRecord, lateness: Lateness) -> str:
    if (
        lateness.if_first is None
        or lateness.if_first >= lateness.as_planned
        or lateness.as_planned <= 0
    ):
        return ""
    gain = "put it on time" if lateness.if_first <= 0 else "make it less late"
    price = _price_words(record, lateness.price) if lateness.price else ""
    return f"Going first would {gain}{price}."


def _price_words(record: RunRecord, price: PriceOfGoingFirst) -> str:
    scenario = record.scenario
    effects = []
    if len(price.newly_late):
        named = some_of([record.sequence[place] for place in price.newly_late.tolist()], 2)
        effects.append(f"make {named} late")
    if price.rise:
        size = cost_words(scenario, abs(price.rise), price.objective)
        verb = "raise" if price.rise > 0 else "lower"
        effects.append(f"{verb} the {objective_words(scenario, price.objective)} by {size}")
    if not effects:
        return ", and cost nothing"
    return (
        f", {'but' if price.rise > 0 or len(price.newly_late) else 'and'} {' and '.join(effects)}"
    )


def reason_words(record: RunRecord, path: CriticalPath) -> str:
    """Split the time up to a job's finish into a release, the jobs ahead, and its own work."""
    first = path.legs[0]
    own = path.legs[-1].end - first.start - path.for_other_jobs
    shares = []
    if first.start:
        whose = "its release"
        if first.first_job != path.job:
            whose = f"the release of {shorten(first.first_job, 24)}"
        shares.append(f"{record.in_words(first.start)} until {whose}")
    if path.for_other_jobs:
        shares.append(f"{record.in_words(path.for_other_jobs)} for the jobs ahead")
    return ", ".join([*shares, f"{record.in_words(own)} for its own work"])


def path_totals(record: RunRecord, path: CriticalPath) -> str:
    """What a path's time goes to."""
    legs = path.legs
    work = dict.fromkeys(record.scenario.resources, 0.0)
    for leg in legs:
        work[leg.resource] += leg.end - leg.start - leg.down - leg.setup
    others = {
        "set-ups": sum(leg.setup for leg in legs),
        "downtime": round(sum(leg.down - leg.repair - leg.off_shift for leg in legs), 6),
        "off shift": sum(leg.off_shift for leg in legs),
        "repairs": sum(leg.repair for leg in legs),
    }
    totals = {"release": legs[0].start} if legs[0].start else {}
    totals |= {record.scenario.labels[resource]: time for resource, time in work.items()}
    totals |= {name: time for name, time in others.items() if time}
    text = " + ".join(f"{name} {record.in_words(abs(time))}" for name, time in totals.items())
    for what, waits in Counter(leg.waited_for for leg in legs if leg.waited_for).items():
        text += f"; {counted(waits, 'wait')} for {what}"
    return text
