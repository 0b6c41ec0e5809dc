"""Grading a timetable made by hand or by another simulator."""

from dataclasses import replace
from math import inf
from numbers import Real

from cellsim.experiments.log import Log
from cellsim.experiments.result import Result
from cellsim.experiments.run import checked_replication, simulated
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT, solve
from cellsim.io.sources import Source, load
from cellsim.io.timetables.source import TimetableSource, load_submission
from cellsim.messages.errors import InputError, notice, option
from cellsim.model.limits import MAX_CHECKED_JOBS, MAX_TIME
from cellsim.model.results.activities import TRAVEL, WORK
from cellsim.model.results.log_rows import events_of
from cellsim.model.results.submission import BLANK, Submission
from cellsim.model.results.trace import Event
from cellsim.model.route import AGV
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.report.text.descriptions import noun_for_parts
from cellsim.teaching.grade_report import grade_json, grade_summary
from cellsim.teaching.marking import GradeRecord, mark


class Grade(GradeRecord):
    """The verdict on a timetable. ``print(grade)`` gives the report.

    Attributes
    ----------
    ok, complete
        Whether every value that is filled in is right, and whether no cell is left blank.
    marks
        The counts, ``first_wrong``, ``slips`` and ``carried``.
    result, best, excess
        The right run of its sequence, the best solution known, and their difference in the
        objective.
    notes
        What was inferred or left aside when the jobs and the timetable were read.
    """

    def __repr__(self) -> str:
        return grade_summary(self)

    def to_json(self) -> str:
        """Give all of it as JSON.

        Returns
        -------
        str
            What ``cellsim check --json`` prints.

        Examples
        --------
        >>> import json
        >>> text = cellsim.check("gearbox", cellsim.run("gearbox").timetable).to_json()
        >>> json.loads(text)["ok"]
        True
        """
        return "".join(grade_json(self))


def check(
    source: Source,
    timetable: "TimetableSource | Log",
    *,
    tolerance: float = 0,
    timetable_sheet: str | int | None = None,
    timetable_decimal: str | None = None,
    timetable_encoding: str | None = None,
    t_ab: float | None = None,
    t_ba: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int | None = None,
    replication: int | None = None,
) -> Grade:
    """Grade a timetable. Its rows give the sequence, and it may hold any of the instants.

    Parameters
    ----------
    source
        A scenario file, a job table, a bundled example's name, a ``Scenario``, or anything else
        that ``load`` takes. For a table that needs options, pass what ``load`` returns.
    timetable
        A file, or a table as ``load`` takes one. A cell that is blank or None is not graded. It may
        also be an event log, with rows of time, resource, job and event; or a ``Log``.
    tolerance
        By how much a value may be off, for a timetable that was rounded.
    timetable_sheet, timetable_decimal, timetable_encoding
        The timetable's sheet in a workbook, its decimal mark (``"point"`` or ``"comma"``), and its
        text encoding.
    t_ab, t_ba
        Travel times that replace the source's own.
    time_limit
        Seconds to search for the optimum.
    seed, replication
        In a random cell, the replication that the timetable is for. By default the times are
        nominal.

    Returns
    -------
    Grade
        The verdict, with each slip and its rule. A wrong value raises nothing.

    Raises
    ------
    InputError
        If the source or the timetable cannot be read, or the timetable does not list each job once.

    Examples
    --------
    >>> cell = cellsim.Scenario(pa=[3, 1], pb=[6, 2], t_ab=3, t_ba=3)
    >>> grade = cellsim.check(cell, {"job": ["J1", "J2"], "T_a": [3, 6]})
    >>> grade.ok, grade.marks.first_wrong.mistake
    (False, 'forgot-return')
    """
    if not isinstance(tolerance, Real) or not 0 <= tolerance < inf:
        raise InputError(f"the tolerance must be a time of 0 or more, not {tolerance!r}.")
    slack = round(min(tolerance, MAX_TIME) * TICKS_PER_UNIT)
    scenario = load(source, t_ab=t_ab, t_ba=t_ba).as_sequenced
    scenario.check_has_no_one_machine_jobs("checking a timetable")
    if (rows := scenario.book.part_count) > MAX_CHECKED_JOBS:
        raise InputError(
            f"check takes at most {MAX_CHECKED_JOBS:,} {noun_for_parts(scenario)}s, not {rows:,}."
        )
    draws = seed, checked_replication(scenario, seed, replication)
    if scenario.randomness and seed is None:
        remedy = f"For a replication, give its {option('seed')}."
        notice(f"the timetable is checked on nominal times. {remedy}")
    options = timetable_sheet, timetable_decimal, timetable_encoding
    table = _events_of(timetable) if isinstance(timetable, Log) else timetable
    submission = load_submission(table, scenario, *options)
    result = _run_of(submission, scenario, draws)
    marks = mark(submission, result, slack)
    out_of_order = False
    if marks.first_wrong and (by_time := _sorted_by_time(submission)):
        out_of_order = not mark(by_time, _run_of(by_time, scenario, draws), slack).first_wrong
    found = solve(scenario, "auto", time_limit=time_limit)
    own = replace(result.solution, bound=found.bound)
    best = min(found, own, key=lambda each: each.rank)
    notes = (*scenario.notes, *(f"timetable: {note}" for note in submission.notes))
    return Grade(marks, replace(result, solution=own), best, out_of_order, notes)


def _run_of(submission: Submission, scenario: Scenario, draws: tuple[int | None, int]) -> Result:
    for_ma = submission.order[scenario.book.waiting_count :].tolist()
    sequence = [scenario.names[job] for job in dict.fromkeys(for_ma)]
    return simulated(solve(scenario, sequence=sequence), *draws)


def _sorted_by_time(submission: Submission) -> Submission | None:
    """The timetable with its rows sorted by time; None if they already are."""
    whole = [column for column in submission.columns.values() if (column != BLANK).all()]
    if not whole or (whole[0][1:] >= whole[0][:-1]).all():
        return None
    return submission.in_order(whole[0].argsort(kind="stable"))


def _events_of(log: Log) -> list[Event]:
    """The ends of each job's work and trips, by the names that a trace has for them."""
    events = []
    for resource, part, kind, start, finish, _ in log._rows_so_far():
        if part and kind in (WORK, TRAVEL):
            is_a_trip = resource.casefold() == AGV.key
            opening, closing = events_of(TRAVEL if is_a_trip else WORK)
            events += [
                Event(start, resource, part[0], opening),
                Event(finish, resource, part[0], closing),
            ]
    if not events:
        raise InputError("the log has no work on any job. Run the model first, with env.run().")
    return sorted(events, key=lambda event: event.time)
