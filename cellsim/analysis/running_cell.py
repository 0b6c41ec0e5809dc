"""What an earlier plan says about the cell at a new plan's start."""

import json
from datetime import datetime
from itertools import compress

from cellsim.messages.errors import shorten, some_of
from cellsim.messages.wording import counted, date_words
from cellsim.model.doubts import Choice
from cellsim.model.jobs.itineraries import Itinerary
from cellsim.model.results.earlier_plan import EarlierPlan
from cellsim.model.route import MA, MB
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SET_UP_FOR, SETTINGS
from cellsim.model.time.calendar import wall_seconds


def queue_at_mb(scenario: Scenario, earlier: EarlierPlan, kept: list[str]) -> list[str]:
    """The work that waits for Mb: as the scenario names it, then as the earlier plan has it.

    A job for Mb alone keeps its turn among that work if it is one of those ``kept``.
    """
    book = scenario.book
    in_the_queue = [scenario.names[job] for job in book.queue.tolist()]
    named = {*scenario.mb_queue, *scenario.first}
    by_the_user = [name for name in in_the_queue if name in named]
    return list(dict.fromkeys([*by_the_user, *_as_planned(scenario, earlier, kept), *in_the_queue]))


def _as_planned(scenario: Scenario, earlier: EarlierPlan, kept: list[str]) -> list[str]:
    """The waiting work in the earlier plan's order, with the kept jobs for Mb alone ahead of it."""
    waiting = set(compress(scenario.names, scenario.book.waiting))
    for_mb_alone = set(compress(scenario.names, scenario.book.itinerary == Itinerary.MB_ONLY))
    joining = for_mb_alone & set(kept)
    # If the same work is still waiting, the earlier plan's own queue still holds.
    queue_holds = waiting <= set(earlier.queue)
    if queue_holds or len(waiting) == 1:
        joining &= set(earlier.queue)
    before = [*earlier.queue, *earlier.jobs] if queue_holds else earlier.jobs
    queue = [name for name in dict.fromkeys(before) if name in waiting or name in joining]
    while queue and queue[-1] not in waiting:
        queue.pop()
    return queue


def stale_input(scenario: Scenario, earlier: EarlierPlan) -> str | None:
    """A warning if the start and the jobs' progress do not fit each other and the earlier plan."""
    if scenario.start is None:
        return None
    start = date_words(scenario.start, scenario.start)
    left = dict(zip(scenario.names, scenario.book.quantity.tolist(), strict=True))
    moved_on = [
        name
        for name, job in earlier.jobs.items()
        if name not in left or left[name] < (job.quantity or 0)
    ]
    if _first_start(earlier) < scenario.start:
        finishes = [job.finish for job in earlier.jobs.values() if isinstance(job.finish, datetime)]
        if moved_on or min(finishes) > scenario.start:
            return None
        return (
            f"The jobs may be stale: by the earlier plan some are finished before {start}, but "
            "none has progressed or left the list."
        )
    if moved_on:
        return (
            f"The start may be stale: it is still {start}, but since the earlier plan "
            f"{counted(len(moved_on), 'job')} progressed or left the list "
            f"({some_of(moved_on, 3)}). If time has passed, give the new start."
        )
    if _began_later(scenario, earlier):
        began = date_words(_first_start(earlier), scenario.start)
        return f"The start may be stale: it is {start}, but the earlier plan began at {began}."
    return None


def _first_start(earlier: EarlierPlan) -> datetime:
    return min(job.start for job in earlier.jobs.values() if isinstance(job.start, datetime))


def _began_later(scenario: Scenario, earlier: EarlierPlan) -> bool:
    """Whether working time passes before the earlier plan's first job, and not for its release."""
    assert scenario.calendar
    began = _first_start(earlier)
    job = next(name for name, each in earlier.jobs.items() if each.start == began)
    release = scenario.book.release[scenario.names.index(job)]
    return bool(scenario.calendar.ticks_at(wall_seconds([began]))[0] > release)


def proposed_state(scenario: Scenario, earlier: EarlierPlan) -> Choice | None:
    """The settings for the cell's state by the earlier plan, but for those that are given."""
    if scenario.start is None:
        return None
    if _first_start(earlier) < scenario.start:
        words, set_up_for, first = _state_since_then(scenario, earlier)
    else:
        words = "the cell began with set-ups or first jobs that are not given now"
        set_up_for, first = dict(earlier.set_up_for), list(earlier.first)
    settings = [
        f"{SETTINGS[SET_UP_FOR[machine]].key}={family}"
        for machine, family in set_up_for.items()
        if scenario.book.setups and not scenario.get(SET_UP_FOR[machine])
    ]
    is_open = set(scenario.names)
    first = [job for job in dict.fromkeys(first) if job in is_open]
    if first and not scenario.first:
        listed = json.dumps(first) if any("," in name for name in first) else ",".join(first)
        settings.append(f"{SETTINGS['first'].key}={listed}")
    return Choice.of(words, changes=settings) if settings else None


def _state_since_then(
    scenario: Scenario, earlier: EarlierPlan
) -> tuple[str, dict[str, str], list[str]]:
    """What is on the machines at a later start: in words, as their families, and as jobs."""
    assert scenario.start
    families = {job.name: job.family for job in scenario.left_out}
    families |= dict(zip(scenario.names, scenario.book.families, strict=True))
    words = []
    set_up_for = {}
    running = []
    for machine, (job, is_on_it) in _last_begun(earlier, scenario.start).items():
        if is_on_it and job in scenario.names:
            running.append(job)
        verb = "has" if job in running else "last had"
        words.append(f"{scenario.labels[machine]} {verb} {shorten(job, 24)}")
        if job in families:
            set_up_for[machine] = families[job]
    return " and ".join(reversed(words)), set_up_for, running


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
