"""When can we promise it?"""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from cellsim.analysis.offers import Offers, offer_of
from cellsim.experiments.replanning import Previous, after_a_plan, as_issued
from cellsim.experiments.result import Result
from cellsim.experiments.run import simulated
from cellsim.experiments.sequencing import check_time_limit, solve_with
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT
from cellsim.io.sources import Source, load
from cellsim.messages.errors import InputError, option, shorten
from cellsim.model.jobs.carried_columns import Tells
from cellsim.model.jobs.names import indices_of
from cellsim.model.limits import check_seed
from cellsim.model.results.earlier_plan import EarlierPlan
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Ints
from cellsim.optimizers.earliest_finish import EarliestFinish, Sequences
from cellsim.optimizers.problem import Answer, Problem
from cellsim.optimizers.registry import Sequencer
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.report.data.run_json import promise_json
from cellsim.report.text.promise_summary import promise_summary

MAX_PROMISE_JOBS = 10_000  # the job is tried at every place
_NEW_ORDER = "New order"
# What a further order for the same part has in common with an earlier one.
_OF_THE_PART = ("pa", "pb", "only", "tray", "setup_a", "setup_b")


@dataclass(frozen=True, eq=False, repr=False)
class Promise(Offers):
    """When one job can be finished. ``print(promise)`` gives the summary.

    Attributes
    ----------
    job, finish, finish_at, sequence
        The job; its earliest finish that keeps the other promises, as a time and as a date; and the
        sequence that gives it.
    keeping_promises, in_the_same_order, earliest
        That answer; the same if the other jobs must keep their order; and the earliest finish of
        all. Each has ``finish``, ``finish_at``, ``sequence``, the names of the jobs that are
        ``newly_late`` or ``later_still``, and the other jobs' ``tardiness_rise``.
    promises_kept, is_proved
        How many other jobs had to stay on time; and whether no sooner finish allows that.
    result
        The first answer as a validated run on nominal times, whose plan can be saved.
    """

    result: Result

    def __repr__(self) -> str:
        return promise_summary(self)

    def to_json(self) -> str:
        """Give all of it as JSON.

        Returns
        -------
        str
            What ``cellsim promise --json`` prints.

        Examples
        --------
        >>> import json
        >>> plan = cellsim.run("due-dates")
        >>> text = cellsim.promise("due-dates", plan, like=plan.sequence[0]).to_json()
        >>> json.loads(text)["job"]
        'New order'
        """
        return "".join(promise_json(self))


def promise(
    source: Source,
    previous: Previous,
    job: str | None = None,
    *,
    like: str | None = None,
    quantity: int | None = None,
    release: float | str | date | None = None,
    keep_until: str | date | float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int | None = None,
) -> Promise:
    """Find a job's earliest finish that keeps the promises of an earlier plan.

    Another job is promised if it was on time in that plan, and still is in that plan's order with
    the new jobs last.

    Parameters
    ----------
    source
        A scenario file, a job table, a bundled example's name, a ``Scenario``, or anything else
        that ``load`` takes. For a table that needs options, pass what ``load`` returns.
    previous
        The plan that was issued: a ``Result``, or a file in xlsx, CSV or JSON.
    job
        The job's name. With ``like``, what to call the new one.
    like, quantity, release
        For an order that is not in the table: a job for the same part; how many pieces, by default
        as many as that job has; and when it may begin, by default at once.
    keep_until
        The earlier plan's jobs that start before this date or time go first.
    time_limit
        Seconds that the searches may take in all.
    seed
        For the searches; 0 by default.

    Returns
    -------
    Promise
        That finish, and beside it the earliest of all with the jobs that would pay for it.

    Raises
    ------
    InputError
        If the source or the plan cannot be read, or there is no such job.

    Examples
    --------
    >>> cell = cellsim.Scenario(pa=[4, 4], pb=[1, 1], due=[5, 20])
    >>> found = cellsim.promise(cell, cellsim.run(cell, "edd"), like="J1")
    >>> found.finish, found.earliest.finish, found.earliest.newly_late
    (9, 5, ('J1',))
    """
    check_time_limit(time_limit)
    check_seed(seed)
    scenario, name = _with_the_job(load(source), job, like, quantity, release)
    scenario, earlier = after_a_plan(scenario, previous, keep_until)
    if earlier is None:
        raise InputError(f"a promise goes on from a plan. Name that with {option('previous')}.")
    whole = scenario.as_sequenced
    _check_can_be_asked(whole, name)
    index = indices_of([name], whole.names, option("job"))[0]
    if index in whole.fixed_jobs:
        order = solve_with(scenario, as_issued(earlier), time_limit, seed, earlier).order
        found = Sequences(order, order, order, order, promised=0, is_proved=True)
    else:
        found = _sequences(Problem(whole, time_limit, seed or 0), earlier, name)

    evaluator = Evaluator(whole)

    def finishes(order: Ints) -> Ints:
        by_job = np.zeros(len(whole), dtype=np.int64)
        by_job[order] = evaluator.finishes(order)
        return by_job

    is_in_the_plan = name in earlier.jobs or index in whole.fixed_jobs
    before = finishes(found.as_planned if is_in_the_plan else _last(found.as_planned, index))
    best, unmoved, earliest = (
        offer_of(whole, index, order, before, finishes(order))
        for order in (found.resequenced, found.slotted_in, found.at_any_cost)
    )
    chosen = Sequencer("promise", lambda problem: Answer(problem.rest.own_order(found.resequenced)))
    as_it_is = scenario.replace(keep_promises=False)
    result = simulated(solve_with(as_it_is, chosen, time_limit, seed, earlier))
    return Promise(name, best, unmoved, earliest, found.promised, found.is_proved, result)


def _last(order: Ints, job: int) -> Ints:
    return np.append(order[order != job], job)


def _sequences(problem: Problem, earlier: EarlierPlan, name: str) -> Sequences:
    """The answers as sequences of all the jobs, with those that are fixed."""
    found = EarliestFinish(problem, earlier, problem.names.index(name)).sequences()
    as_planned, slotted_in, resequenced, at_any_cost = map(problem.rest.whole_order, found[:4])
    return Sequences(as_planned, slotted_in, resequenced, at_any_cost, *found[4:])


def _check_can_be_asked(scenario: Scenario, name: str) -> None:
    if len(scenario) > MAX_PROMISE_JOBS:
        raise InputError(
            f"a promise takes at most {MAX_PROMISE_JOBS:,} jobs, not {len(scenario):,}."
        )
    for job in scenario.left_out:
        if job.name == name and name not in scenario.names:
            raise InputError(f"{shorten(name)} is not planned: it is {job.reason or 'left out'}.")
    if scenario.split and name not in scenario.names:
        remedy = option("changes", "sequencing.split=false")
        raise InputError(f"a promise is for a job that runs in one piece. Use {remedy}.")


def _with_the_job(
    scenario: Scenario,
    job: str | None,
    like: str | None,
    quantity: int | None,
    release: float | str | date | None,
) -> tuple[Scenario, str]:
    """The scenario with the job that is asked about, and that job's name."""
    if like is None:
        if quantity is not None or release is not None:
            raise InputError(
                f"{option('quantity')} and {option('release')} describe an order that is not in "
                f"the table. Name a job for the same part with {option('like')}."
            )
        if job is None:
            raise InputError(
                f"say which job with {option('job')}, or describe a new one with {option('like')}."
            )
        return scenario, str(job)
    name = _NEW_ORDER if job is None else str(job)
    if name in scenario.names:
        raise InputError(
            f"there is a job {shorten(name)!r} already. Give the new one another name."
        )
    if like not in scenario.names:
        _check_can_be_asked(scenario, like)
    (model,) = indices_of([like], scenario.names, option("like"))
    own: dict[str, Any] = {keyword: scenario.jobs.read(keyword)[model] for keyword in _OF_THE_PART}
    own |= {"names": name, "family": scenario.book.families[model], "release": release}
    own["quantity"] = scenario.quantity[model] if quantity is None else quantity
    keywords = dict.fromkeys([*scenario.jobs.columns, *own])
    columns = {each: [*scenario.jobs.read(each), own.get(each)] for each in keywords}
    carried = [
        column._replace(texts={**column.texts, name: column.texts.get(like, "")})
        if column.tells in (Tells.PART, Tells.DESCRIPTION)
        else column
        for column in scenario.carried_columns
    ]
    return scenario.replace(**columns, sequence=None, carried_columns=carried), name
