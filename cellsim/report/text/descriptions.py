"""Phrases on a cell, a solution or an experiment, which summaries and pictures share."""

from collections.abc import Sequence
from datetime import date, datetime

from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import ON_THE_SCREEN, shorten, some_of
from cellsim.messages.wording import (
    amount,
    capitalized,
    clock_time_words,
    counted,
    date_words,
    shift_words,
)
from cellsim.model.chance.realization import Realization
from cellsim.model.features import RELEASES, SETUPS
from cellsim.model.jobs.itineraries import ONLY_MACHINE
from cellsim.model.objectives import MAKESPAN
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.route import RESOURCES, STATION_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.settings import OWN_SHIFTS, SET_UP_FOR
from cellsim.model.time.calendar import wall_seconds
from cellsim.model.time.clock import to_units
from cellsim.report.text.objective_words import (
    gap_words,
    objective_unit,
    scope_of_a_proof,
    value_words,
)

DUE_DATES_ARE_IGNORED = (
    "The makespan takes no notice of due dates. To plan by them, use --objective tardiness."
)


def replication_words(count: int, seed: int) -> str:
    """Say what an experiment rests on: ``1,000 replications with seed 7``."""
    return f"{counted(count, 'replication')} with seed {seed}"


def interval_words(confidence: float) -> str:
    """Say what the ± in an experiment's figures stands for."""
    return f"± is the {100 * confidence:g}% confidence interval"


def subtitle(solution: SolutionRecord, realization: Realization) -> str:
    """One line on how a sequence was chosen and how good it is.

    It names no bound, since a picture is shown to people who have not yet learnt what that is.
    """
    how = {"fixed": "in a fixed order", "given": "in the given order", "random": "in random order"}
    how["as issued"] = "in the order that was issued"
    by_optimizer = f"sequenced by {shorten(solution.optimizer, 26)}"
    jobs = size_words(solution.scenario)
    quality = _verdict_without_bounds(solution)
    planned = amount(solution.makespan, solution.scenario.time_unit)
    if solution.scenario.goal is not MAKESPAN:
        planned = value_words(solution)
        quality = f"{planned}, {quality if solution.optimal else 'not proved optimal'}"
    if realization.is_random:
        drawn = f"seed {realization.seed}, replication {realization.replication}"
        quality = f"{drawn}; {planned} on nominal times"
        if solution.optimal:
            quality += ", optimal for those"
    return f"{jobs} {how.get(solution.optimizer, by_optimizer)}; {quality}"


def _verdict_without_bounds(solution: SolutionRecord) -> str:
    scope = scope_of_a_proof(solution.scenario, bool(solution.promises))
    if solution.optimal:
        return f"proved optimal{scope}"
    if solution.bound.attained:
        optimum = amount(solution.objective.lower_bound, objective_unit(solution.scenario))
        return f"{gap_words(solution)} above the optimum of {optimum}{scope}"
    return "not proved optimal"


def noun_for_parts(scenario: Scenario) -> str:
    """What to call the things that move through the cell: a job, unless there are lots."""
    if scenario.book.has_trays:
        return "tray"
    return "part" if scenario.book.has_lots else "job"


def noun_for_pieces(scenario: Scenario) -> str:
    """What throughput and work in process count."""
    return "piece" if scenario.book.has_trays else noun_for_parts(scenario)


def size_words(scenario: Scenario, *variants: Scenario) -> str:
    """``8 jobs``, ``40 jobs of 5,000 parts``, or ``40 jobs of 5,000 pieces on 260 trays``.

    The trays are left out if one of the scenario's variants has another number of them.
    """
    book = scenario.book
    jobs = counted(len(scenario), "job")
    if any(each.book.part_count != book.part_count for each in variants):
        return f"{jobs} of {book.piece_count:,} pieces"
    if book.has_trays:
        return f"{jobs} of {book.piece_count:,} pieces on {counted(book.part_count, 'tray')}"
    return f"{jobs} of {book.part_count:,} parts" if book.has_lots else jobs


def instant_words(scenario: Scenario, ticks: int, is_end: bool = False) -> str:
    """An instant as a date if there is a calendar, and else as a time."""
    if scenario.calendar:
        return date_words(scenario.calendar.date_at(ticks, is_end), scenario.calendar.start)
    return amount(to_units(ticks), scenario.time_unit)


def due_words(record: RunRecord, place: int) -> str:
    """The due date of the job at a place in the sequence."""
    if record.scenario.calendar and (due := record.jobs.due_at[place]):
        return date_words(due, record.scenario.start)
    return amount(to_units(record.jobs.due[place]), record.scenario.time_unit)


def late_by_words(record: RunRecord, place: int) -> str:
    """How late a job is: with a calendar, in days and hours on the wall clock."""
    plan = record.jobs
    if (calendar := record.scenario.calendar) and (due := plan.due_at[place]):
        return overdue_words(calendar.date_at(plan.finish[place], is_end=True), due)
    return record.in_words(to_units(plan.lateness[place]))


def overdue_words(finish: datetime, due: date) -> str:
    """The clock time from a due date to a finish. A bare date lasts until its midnight."""
    due_second, finish_second = wall_seconds([due, finish], day_ends=True).tolist()
    return clock_time_words(finish_second - due_second)


def calendar_words(scenario: Scenario) -> str:
    """Say when the cell works. The text is empty without a calendar."""
    if scenario.start is None:
        return ""
    start = date_words(scenario.start, scenario.start)
    words = f"From {start}, {shift_words(scenario.shifts or ()) or 'round the clock'}"
    if scenario.holidays:
        words += f", {counted(len(scenario.holidays), 'holiday')}"
    if scenario.overtime:
        words += f", {counted(len(scenario.overtime), 'period')} of overtime"
    for machine, keyword in OWN_SHIFTS.items():
        if shifts := scenario.get(keyword):
            words += f"; {scenario.labels[machine]} only {shift_words(shifts)}"
    return f"{words}; times count working time"


def start_words(scenario: Scenario) -> str:
    """Say what a running cell holds at the start. The text is empty for an empty cell."""
    book = scenario.book
    parts = []
    if book.waiting_count:
        pieces = counted(int(book.waiting.sum()), noun_for_pieces(scenario))
        jobs = some_of([scenario.names[job] for job in book.queue.tolist() if book.waiting[job]])
        parts.append(f"Bb holds {pieces} of {jobs}" if book.has_lots else f"Bb holds {jobs}")
    for machine, keyword in SET_UP_FOR.items():
        if family := scenario.get(keyword):
            parts.append(f"{scenario.labels[machine]} is set up for {shorten(family)}")
    return f"At the start, {'; '.join(parts)}" if parts else ""


def reading_words(notes: Sequence[str]) -> str:
    """Say how the user's file was read. The text is empty if that took no guess."""
    return f"As read: {'; '.join(notes)}." if notes else ""


def unsaid(notes: Sequence[str]) -> list[str]:
    """The notes that no notice has put on the reader's screen already."""
    shown = ON_THE_SCREEN.get() or set()
    return [note for note in notes if not {note, note.partition(": ")[2]} & shown]


def equipment_words(scenario: Scenario) -> str:
    """Say how a cell differs from the paper's. The text is empty if it does not."""
    places = {"Ba": scenario.ba, "Bb": scenario.bb}
    parts = [f"{name} holds {size:,}" for name, size in places.items() if size is not None]
    if scenario.pallets:
        parts.append(counted(scenario.pallets, "pallet"))
    for work in scenario.station_ticks:
        parts.append(
            f"{STATION_OF_WORK[work]} takes {amount(scenario.get(work), scenario.time_unit)}"
        )
    if of_jobs := [each for each in (SETUPS, RELEASES) if each in scenario.features]:
        parts.append(f"jobs with {' and '.join(of_jobs)}")
    for itinerary, machine in ONLY_MACHINE.items():
        if count := int((scenario.book.itinerary == itinerary).sum()):
            parts.append(f"{counted(count, 'job')} for {scenario.labels[machine.name]} alone")
    if scenario.split:
        parts.append("lots split")
    if scenario.agv_count > 1:
        parts.append(f"{scenario.agv_count} vehicles")
    if scenario.reserves:
        parts.append("reserved dispatch")
    if down := [name for name, windows in scenario.by_resource("downtime").items() if windows]:
        parts.append(f"downtime on {'/'.join(map(scenario.labels.__getitem__, down))}")
    return capitalized(", ".join(parts))


def randomness_words(scenario: Scenario) -> list[str]:
    """A line on the variation and one on the failures, where there are any."""
    randomness = scenario.randomness
    varying: dict[str, list[str]] = {}
    failing: dict[str, list[str]] = {}
    for name in RESOURCES:
        if varies := randomness.variation.get(name):
            varying.setdefault(f"{varies.distribution}, cv {varies.cv:g}", []).append(
                scenario.labels[name]
            )
        if fails := randomness.failures.get(name):
            words = f"mtbf {amount(fails.mtbf)}, mttr {amount(fails.mttr)}"
            failing.setdefault(words, []).append(scenario.labels[name])
    return [
        title + "; ".join(f"{'/'.join(names)} {words}" for words, names in resources.items())
        for title, resources in (("Variation: ", varying), ("Failures: ", failing))
        if resources
    ]
