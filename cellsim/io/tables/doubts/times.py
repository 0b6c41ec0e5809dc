"""Doubts about the machines' times: what they are for, and whether they are times at all."""

from collections.abc import Iterator

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.detect.detector import stated_basis
from cellsim.io.tables.doubts.case import Case
from cellsim.io.tables.join import key_of
from cellsim.io.tables.mapping import SETUPS, TIMES
from cellsim.io.tables.titles import has
from cellsim.io.tables.values.units import ColumnUnit
from cellsim.messages.errors import shorten, some_of
from cellsim.model.doubts import Choice, Doubt
from cellsim.model.time.clock import Floats
from cellsim.model.time.units import HOUR, SECOND, unit_spelt

# With fewer jobs than this, a pattern must be very close not to be chance.
_MANY_JOBS = 8
_LONG_FOR_ONE_PART = 1800  # seconds


def times_for_the_order(case: Case) -> Iterator[Doubt]:
    """Times that grow with the quantity, or are titled like an order's duration."""
    columns = [case.mapping.columns[role].at for role in TIMES]
    titles = [case.table.titles[at] for at in columns]
    is_said = all(stated_basis(case.table, at) for at in columns) or titles == list(TIMES)
    ordered = case.reading.ordered
    if is_said or case.options.times_per or "base" in case.mapping.times_per or ordered.max() == 1:
        return
    times = case.scenario.pa + case.scenario.pb
    if _grow_with(times, ordered.astype(float)):
        seen = "The times grow with the quantity."
    elif all(has(title, "duration") for title in titles) or _are_many_hours(case, times):
        seen = "The title does not say what a time is for."
    else:
        return
    yield Doubt(
        " and ".join(dict.fromkeys(shorten(case.table.label(at), 60) for at in columns)),
        f"{seen} Is it that of one part, or of the whole order? It was read as one part's.",
        [
            Choice.of("a time is for the whole order", times_per="order"),
            Choice.of("a time is for one part", times_per="part"),
        ],
    )


def _grow_with(times: Floats, quantities: Floats) -> bool:
    """Whether the times for each part would differ less among the jobs than the times do."""
    own, count = (np.log(each[times > 0]) for each in (times, quantities))
    if len(own) < 3 or not np.ptp(own) or not np.ptp(count):
        return False
    least = 0.8 if len(own) < _MANY_JOBS else 2 / np.sqrt(len(own))
    return bool(np.std(own - count) < np.std(own) and np.corrcoef(own, count)[0, 1] > least)


def _are_many_hours(case: Case, times: Floats) -> bool:
    unit = unit_spelt(case.scenario.time_unit)
    is_in_hours = case.mapping.columns["pa"].unit.unit == HOUR
    if not is_in_hours or not unit or not unit.seconds:
        return False
    return bool(np.median(times) * unit.seconds > _LONG_FOR_ONE_PART)


def not_two_machines(case: Case) -> Iterator[Doubt]:
    """Two columns that are more like a start and an end, a plan and its outcome, or two counts."""
    mapping = case.mapping
    titles = mapping.machine_titles(case.table)
    if mapping.has_a_row_per_operation or case.is_stated("pa"):
        return
    if not case.table.has_header or all(map(meanings.names_a_machine, titles)):
        return
    has_a_unit = bool(mapping.columns["pa"].unit)
    seen = _pattern(case.scenario.pa, case.scenario.pb, has_a_unit)
    is_actual = all(has(title, "actual") for title in titles)
    if not seen and not is_actual and any(map(meanings.may_be_a_machine_after_all, titles)):
        seen = "The titles sound like something else."
    if seen:
        yield Doubt(
            " and ".join(shorten(title, 60) for title in titles),
            f"{seen} They were read as the times on two machines. If they are not, the table "
            "needs a column with each machine's time, or a table of parts beside it.",
            [Choice.of("they are the times on two machines", machines=",".join(mapping.machines))],
        )


def _pattern(first: Floats, second: Floats, has_a_unit: bool) -> str:
    count = len(first)
    if count < 3 or not np.ptp(first) or not np.ptp(second):
        return ""
    if _are_start_and_end(first, second):
        return "One always lies behind the other, and leads on to the next job, like an end."
    if _nearly_agree(first, second):
        return "They nearly agree, like a plan and its outcome."
    are_counts = not has_a_unit and not (np.append(first, second) % 1).any()
    if are_counts and (second <= first).all() and 4 * (second == first).sum() >= count:
        return "One never exceeds the other and often equals it, like parts ordered and shipped."
    return ""


def _are_start_and_end(first: Floats, second: Floats) -> bool:
    starts, ends = np.sort(first), np.sort(second)
    chains = 2 * np.isin(first, second).sum() > len(first) and (np.diff(starts) > 0).all()
    runs_on = len(first) > 4 and (starts[1:] >= ends[:-1]).all()
    return bool((second > first).all() and (chains or runs_on))


def _nearly_agree(first: Floats, second: Floats) -> bool:
    differences = np.abs(first - second) / np.maximum(np.maximum(first, second), 1e-9)
    go_together = len(first) < _MANY_JOBS or np.corrcoef(first, second)[0, 1] > 0.8
    return bool(differences.max() < 0.25 and differences.mean() < 0.12 and go_together)


def setups_without_a_unit(case: Case) -> Iterator[Doubt]:
    """Plants that time a cycle in seconds still tend to time a set-up in minutes."""
    columns = [case.mapping.columns[role] for role in SETUPS if role in case.mapping.columns]
    bare = [
        column.at
        for column in columns
        if column.unit.unit == SECOND and column.at not in case.survey.stated_units
        if not ColumnUnit.in_title(case.table.titles[column.at])
        if all(cell[-1].isdigit() for cell in case.survey.sample(column.at))
    ]
    if titles := [case.table.reference(at) for at in dict.fromkeys(bare)]:
        yield Doubt(
            " and ".join(titles),
            "The set-ups have no unit. They were read in seconds, like the machines' times.",
            [
                Choice.of(f"they are in {unit}", units=[f"{title}={unit}" for title in titles])
                for unit in ("min", "s")
            ],
        )


def idle_setups(case: Case) -> Iterator[Doubt]:
    """Set-ups on a machine where the job has no work."""
    jobs = list(dict.fromkeys(case.reading.idle_setups))
    if jobs and "idle_setup" not in case.mapping.assume:
        yield Doubt(
            some_of([case.scenario.names[job] for job in jobs]),
            "There is a set-up on a machine whose time for the job is 0. It was dropped.",
            [
                Choice.of("a machine without work is not set up", assume="idle_setup=drop"),
                Choice.of("it is set up all the same", assume="idle_setup=keep"),
            ],
        )


def other_work_centres(case: Case) -> Iterator[Doubt]:
    """Jobs that lack a row for one machine, but have one for a third. That may stand in for it."""
    mapping = case.mapping
    if not mapping.has_a_row_per_operation or "missing_operation" in mapping.assume:
        return
    body = case.table.body
    name, machine = (mapping.columns[role].at for role in ("name", "machine"))
    rows = case.reading.rows
    jobs = body.cells[body.heads_of_rows(name), name].tolist()
    known = {"", *map(key_of, mapping.machines)}
    for side, skipped in enumerate(mapping.machines):
        lacking = set(body.cells[rows.first[rows.skips(side)], name].tolist())
        visits = zip(jobs, body.cells[:, machine].tolist(), strict=True)
        others = {at: job for job, at in visits if job in lacking and key_of(at) not in known}
        for other, job in list(others.items())[:1]:
            same = f"{case.table.reference(machine)}: {other}={skipped}"
            yield Doubt(
                shorten(other),
                f"Job {shorten(job)} has a row for this, and none for {shorten(skipped)}. It was "
                f"planned without {shorten(skipped)}.",
                [
                    Choice.of(f"it is another name for {shorten(skipped)}", read_as=same),
                    Choice.of("that is right", assume="missing_operation=skip"),
                ],
            )
