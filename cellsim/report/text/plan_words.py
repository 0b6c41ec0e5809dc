"""A run's jobs in words: which are late, and why."""

from collections import Counter

from cellsim.analysis.critical_path import CriticalPath
from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.messages.wording import counted
from cellsim.model.time.clock import NEVER, to_units
from cellsim.report.text.descriptions import instant_words

_LATE_JOBS_NAMED = 12


def late_words(record: RunRecord) -> str:
    """Which jobs are late and by how much, the latest first."""
    plan = record.jobs
    late = plan.latest_first.tolist()
    if not late:
        return f"none of {counted(len(plan), 'job')}"
    named = [
        f"{shorten(plan.names[place], 24)} by {record.in_words(to_units(plan.lateness[place]))}"
        for place in late[:_LATE_JOBS_NAMED]
    ]
    words = f"{len(late):,} of {len(plan):,}: {', '.join(named)}"
    if len(late) > len(named):
        words += f", and {len(late) - len(named):,} more (--plan has all)"
    return words


def why_rows(record: RunRecord, place: int) -> list[tuple[str, str]]:
    """Labelled rows on why the job at a place in the sequence is finished no sooner."""
    plan = record.jobs
    path = record.path_to(place)
    finish = instant_words(record.scenario, int(plan.finish[place]), is_end=True)
    if record.realization.is_random and not record.scenario.calendar:
        finish = record.in_words(to_units(plan.finish[place]))
    verdict = f"{shorten(plan.names[place], 24)} is finished at {finish}"
    if plan.due[place] != NEVER:
        lateness = to_units(plan.lateness[place])
        verdict += f", {record.in_words(lateness)} late" if lateness > 0 else ", on time"
    return [
        ("Why", f"{verdict}: {reason_words(record, path)}"),
        ("", str(path)),
        ("", path_totals(record, path)),
    ]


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
    totals |= work | {name: time for name, time in others.items() if time}
    text = " + ".join(f"{name} {record.in_words(abs(time))}" for name, time in totals.items())
    for what, waits in Counter(leg.waited_for for leg in legs if leg.waited_for).items():
        text += f"; {counted(waits, 'wait')} for {what}"
    return text
