"""From a sequencer's answer to a solution whose values and bounds are worked out afresh."""

from dataclasses import replace
from numbers import Real

import numpy as np

from cellsim.experiments.replanning import AS_ISSUED
from cellsim.messages.errors import InputError, some_of
from cellsim.model.limits import check_seed
from cellsim.model.objectives import MAKESPAN
from cellsim.model.results.earlier_plan import EarlierPlan
from cellsim.model.results.solution import Baseline, Bound, SolutionRecord
from cellsim.model.scenario import Scenario
from cellsim.model.sequenced import notes_on_the_tooling
from cellsim.model.time.clock import NEVER, Ints
from cellsim.optimizers.forbidden import forbidden_changes, with_deterrents
from cellsim.optimizers.problem import Answer, Problem, variant_of
from cellsim.optimizers.registry import BUILT_IN, SEARCHES, Sequencer
from cellsim.optimizers.rest import NO_CHOICE, RemainingJobs
from cellsim.optimizers.search import stopwatch
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.optimizers.steady import SteadySearch
from cellsim.report.data.run_json import solution_json
from cellsim.report.text.run_summary import solution_summary
from cellsim.theory.bounds.strongest import lower_bound, objective_bound
from cellsim.theory.kise.corollary3 import solvable_cases

_ONE_BATCH = "each job is run once; the demand is left aside, since only flow uses it"


class Solution(SolutionRecord):
    """A sequence of a scenario's jobs. ``print(solution)`` gives its summary.

    The values, the bounds and the proof are for the nominal times.

    Attributes
    ----------
    scenario, optimizer
        What was sequenced, and by whom; ``"fixed"`` if the user gave the order, and ``"rule fifo"``
        or the like for the order that a dispatch rule gives on nominal times.
    sequence, order
        The sequence as job names, and as 0-based job indices.
    makespan, lower_bound
        How long it takes, and how long any sequence must.
    finish_at
        When all is done, as a date; None without a calendar.
    objective, gap, optimal, proof
        The objective's ``name``, ``value`` and ``lower_bound``, and how far those are apart.
    solvable_cases
        The cases of Corollary 3 that hold in the scenario, from ``"i"`` to ``"iv"``.
    seconds
        The time that the optimizer took.
    interrupted, cut_short
        Whether Ctrl-C stopped it; and whether that or the time limit did, so that another run may
        give another sequence.
    baseline
        After a search without a proof, what the shop would get without it: the ``value`` of the
        ``optimizer`` ``"edd"``, or of ``"given"`` if no job has a due date. Otherwise it is None.
    was_still_improving
        Whether a search that was cut short found its best value in the second half of its time.
    promises
        Under ``keep_promises``: how many ``jobs`` were kept on time, and what that ``cost``.
    outlook
        From the optimizer ``robust``, what its sequence is worth under variation and failures.
    """

    def __repr__(self) -> str:
        return f"<Solution by {self.optimizer}: makespan={self.makespan}, optimal={self.optimal}>"

    def __str__(self) -> str:
        return solution_summary(self)

    def to_json(self) -> str:
        """Give all of it as JSON.

        Returns
        -------
        str
            What ``cellsim solve --json`` prints.

        Examples
        --------
        >>> import json
        >>> text = cellsim.solve("gearbox").to_json()
        >>> json.loads(text)["makespan"]
        64.5
        """
        return "".join(solution_json(self))


def with_order(solution: Solution, order: Ints) -> Solution:
    """The solution with the order that its rule gave in one replication, evaluated anew."""
    score, makespan = Evaluator(solution.scenario).score_and_makespan(order)
    return replace(solution, order=order, score=score, makespan_ticks=makespan)


def check_time_limit(time_limit: float) -> None:
    """Refuse anything but some seconds."""
    if not isinstance(time_limit, Real) or not time_limit > 0:
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit}.")


def solve_with(
    scenario: Scenario,
    sequencer: Sequencer,
    time_limit: float,
    seed: int | None,
    earlier: EarlierPlan | None = None,
) -> Solution:
    """Get a sequence. Its values and bounds never rest on a plug-in's word."""
    check_time_limit(time_limit)
    check_seed(seed)
    scenario = with_notes_on_the_run(scenario)
    whole = scenario.as_sequenced
    if sequencer.valid_for is not None:
        kind = "dispatch" if sequencer.rule else "optimizer"
        whole.check_uses_only(sequencer.valid_for, f"the {kind} {sequencer.label}")
    if whole.stops.horizon != NEVER:
        whole.stops.check_ends_in_time(lower_bound(whole).score)
    if len(whole.fixed_jobs) == len(whole):
        solution = _without_a_choice(whole, sequencer)
    else:
        solution = _sequenced(scenario, sequencer, Problem(whole, time_limit, seed or 0), earlier)
    whole.stops.check_ends_in_time(solution.makespan_ticks)
    warnings = list(forbidden_changes(whole, solution.order))
    if whole.first and whole.book.has_releases and (jobs := RemainingJobs(whole).waited_for()):
        warnings.append(f"The cell waits for the release of {some_of(jobs)}, fixed to go first.")
    warnings += earlier.warnings if earlier else ()
    return replace(solution, earlier_plan=earlier, warnings=tuple(warnings))


def _without_a_choice(scenario: Scenario, sequencer: Sequencer) -> Solution:
    order = scenario.fixed_jobs
    score, makespan = Evaluator(scenario).score_and_makespan(order)
    bound = Bound(score, NO_CHOICE, attained=True)
    return Solution(scenario, sequencer.label, order, makespan, score, bound, makespan, (), 0.0)


def _sequenced(
    unsplit: Scenario, sequencer: Sequencer, problem: Problem, earlier: EarlierPlan | None
) -> Solution:
    rest = problem.rest
    scenario = rest.whole
    is_for_makespan = scenario.goal is MAKESPAN
    makespan_bound = None if is_for_makespan else lower_bound(rest.scenario)  # within the limit
    started = stopwatch.now()
    answer = _answer(sequencer, problem, earlier)
    seconds = stopwatch.now() - started
    order = answer.order
    if scenario is not unsplit.unfinished and sequencer.label in BUILT_IN and not answer.outlook:
        order = _with_parts_counting_up(order, unsplit.unfinished, rest)
    order = rest.whole_order(order)
    if is_for_makespan and answer.score is not None:
        score = makespan = answer.score
    else:
        score, makespan = Evaluator(scenario).score_and_makespan(order)
    bound = rest.whole_bound(answer.bound or objective_bound(rest.scenario))
    is_an_unproved_search = answer.was_still_improving is not None and score > bound.score
    is_a_search = sequencer.label in (*SEARCHES, "robust")
    ignores_due_dates = is_for_makespan and is_a_search and scenario.book.has_due_dates
    return Solution(
        scenario=scenario,
        optimizer=sequencer.label,
        order=order,
        makespan_ticks=makespan,
        score=score,
        bound=bound,
        makespan_bound=(makespan_bound or bound).score,
        solvable_cases=solvable_cases(scenario),
        seconds=seconds,
        interrupted=answer.interrupted,
        cut_short=answer.cut_short or (not problem.time_left() and not sequencer.rule),
        outlook=answer.outlook,
        rule=sequencer.rule,
        baseline=_baseline(problem) if is_an_unproved_search else None,
        was_still_improving=bool(answer.was_still_improving),
        ignored_due_dates=_late_jobs(scenario, order) if ignores_due_dates else 0,
        promises=answer.promises,
        remarks=answer.remarks,
    )


def _answer(sequencer: Sequencer, problem: Problem, earlier: EarlierPlan | None) -> Answer:
    """A search avoids forbidden changeovers, and goes on from any earlier plan."""
    if sequencer.label not in SEARCHES:
        answer = sequencer.answer(problem)
        if earlier and problem.scenario.keep_promises and sequencer.label != AS_ISSUED:
            remark = f"Only a search keeps promises, and {sequencer.label} is none."
            return replace(answer, remarks=(remark,))
        return answer
    if earlier:
        answer = SteadySearch(sequencer.answer, problem, earlier).answer()
    elif (deterred := with_deterrents(problem.scenario)) is not problem.scenario:
        answer = replace(sequencer.answer(variant_of(problem, deterred, 1, None)), score=None)
    else:
        return sequencer.answer(problem)
    if any(forbidden_changes(problem.scenario, answer.order)):
        return replace(answer, bound=None)  # it was for the deterrents
    return answer


def _late_jobs(scenario: Scenario, order: Ints) -> int:
    return int((Evaluator(scenario).finishes(order) > scenario.book.due[order]).sum())


def _baseline(problem: Problem) -> Baseline:
    scenario = problem.rest.whole
    optimizer = "edd" if scenario.book.has_due_dates else "given"
    order = problem.rest.whole_order(BUILT_IN[optimizer].answer(problem).order)
    score, _ = Evaluator(scenario).score_and_makespan(order)
    return Baseline(optimizer, scenario.goal.in_units(score))


def with_notes_on_the_run(scenario: Scenario) -> Scenario:
    """The scenario with notes on what a run leaves aside, or on what may be a slip."""
    notes = notes_on_the_tooling(scenario)
    if scenario.interval is not None:
        notes.append(_ONE_BATCH)
    notes = [note for note in notes if note not in scenario.notes]
    return scenario.replace(notes=(*scenario.notes, *notes)) if notes else scenario


def _with_parts_counting_up(order: Ints, unsplit: Scenario, rest: RemainingJobs) -> Ints:
    """The full parts of a split lot are alike, so let them pass as #1, #2, #3."""
    lots = np.arange(len(unsplit)).repeat(unsplit.book.parts)[rest.free]
    differs = (np.diff(lots, prepend=-1) != 0) | (
        np.diff(rest.scenario.book.quantity, prepend=0) != 0
    )
    return np.argsort(np.argsort(np.cumsum(differs)[order], kind="stable"))
