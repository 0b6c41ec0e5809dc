"""What an earlier plan says about the cell at a new plan's start."""

import json
from datetime import datetime

from cellsim.messages.errors import shorten, some_of
from cellsim.messages.wording import counted, date_words
from cellsim.model.doubts import Choice
from cellsim.model.jobs.itineraries import Itinerary
from cellsim.model.results.earlier_plan import EarlierPlan
from cellsim.model.route import MA, MB
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SET_UP_FOR, SETTINGS


def queue_at_mb(scenario: Scenario, earlier: EarlierPlan, kept: list[str]) -> list[str]:
    """The work that waits for Mb: as the scenario names it, then as the earlier plan has it.

    A job for Mb alone keeps its turn among that work if it is one of those ``kept``.
    """
    book = scenario.book
    in_the_queue = [scenario.names[job] for job in book.queue.tolist()]
    named = {*scenario.mb_queue, *scenario.first}
    waiting = {scenario.names[job] for job in book.waiting.nonzero()[0].tolist()}
    for_mb_alone = {
        scenario.names[job] for job in (book.itinerary == Itinerary.MB_ONLY).nonzero()[0]
    }
    # If the same work is still waiting, the earlier plan's own queue still holds.
    before = [*(earlier.queue if waiting <= set(earlier.queue) else ()), *earlier.jobs]
    may_join = waiting | (for_mb_alone & set(kept))
    as_planned = list(dict.fromkeys(name for name in before if name in may_join))
    if waiting <= set(earlier.queue) or len(waiting) == 1:
        as_planned = [name for name in as_planned if name in waiting or name in earlier.queue]
    while as_planned and as_planned[-1] not in waiting:
        as_planned.pop()
    by_the_user = [name for name in in_the_queue if name in named]
    return list(dict.fromkeys([*by_the_user, *as_planned, *in_the_queue]))


def stale_start(scenario: Scenario, earlier: EarlierPlan) -> str | None:
    """A warning if work has been done since the earlier plan, though no time has passed."""
    if scenario.start is None or _first_start(earlier) < scenario.start:
        return None
    left = dict(zip(scenario.names, scenario.book.quantity.tolist(), strict=True))
    moved_on = [
        name
        for name, job in earlier.jobs.items()
        if name not in left or left[name] < (job.quantity or 0)
    ]
    if not moved_on:
        return None
    return (
        f"The start may be stale: it is still {date_words(scenario.start, scenario.start)}, "
        f"but since the earlier plan {counted(len(moved_on), 'job')} progressed or left the list "
        f"({some_of(moved_on, 3)}). If time has passed, give the new start."
    )


def _first_start(earlier: EarlierPlan) -> datetime:
    return min(job.start for job in earlier.jobs.values() if isinstance(job.start, datetime))


def proposed_state(scenario: Scenario, earlier: EarlierPlan) -> Choice | None:
    """The settings for what the earlier plan has on each machine, but for those that are given."""
    if scenario.start is None or _first_start(earlier) >= scenario.start:
        return None
    families = {job.name: job.family for job in scenario.left_out}
    families |= dict(zip(scenario.names, scenario.book.families, strict=True))
    is_open = set(scenario.names)
    words = []
    settings = []
    running = []
    for machine, (job, is_on_it) in _last_begun(earlier, scenario.start).items():
        label = scenario.labels[machine]
        if is_on_it and job in is_open:
            running.append(job)
        words.append(f"{label} {'has' if job in running else 'last had'} {shorten(job, 24)}")
        if scenario.book.setups and job in families and not scenario.get(SET_UP_FOR[machine]):
            settings.append(f"{SETTINGS[SET_UP_FOR[machine]].key}={families[job]}")
    if running and not scenario.first:
        first = list(dict.fromkeys(running))
        listed = json.dumps(first) if any("," in name for name in first) else ",".join(first)
        settings.append(f"{SETTINGS['first'].key}={listed}")
    return Choice.of(" and ".join(reversed(words)), changes=settings) if settings else None


def _last_begun(earlier: EarlierPlan, now: datetime) -> dict[str, tuple[str, bool]]:
    """For Mb and then Ma: the last job that has come to it, and whether that is unfinished."""
    found = {}
    for machine in (MB, MA):
        begun = [
            (name, isinstance(job.finish, datetime) and job.finish > now)
            for name, job in earlier.jobs.items()
            if job.only in (None, machine.key)
            and isinstance(job.start, datetime)
            and job.start < now
        ]
        # Ma is ahead, with the last job to have entered. Mb has the first that is not finished.
        unfinished = [each for each in begun if each[1]] if machine is MB else []
        if begun:
            found[machine.name] = unfinished[0] if unfinished else begun[-1]
    return found
