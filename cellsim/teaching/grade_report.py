"""A graded timetable in words and as JSON."""

from collections.abc import Iterator
from dataclasses import asdict

from cellsim.messages.errors import shorten, some_of
from cellsim.messages.wording import amount, counted, percent
from cellsim.model.objectives import MAKESPAN
from cellsim.report.data.run_json import heading_fields, json_object
from cellsim.report.text.layout import heading, labelled, sequence_words
from cellsim.report.text.objective_words import objective_unit, objective_words, scope_of_a_proof
from cellsim.teaching.examination import Finding
from cellsim.teaching.marking import GradeRecord

_SLIPS_SHOWN = 5


def grade_summary(grade: GradeRecord) -> str:
    """The verdict, the slips with their rules, and what the sequence is worth."""
    marks = grade.marks
    run = grade.result
    blocks = [[("Verdict", _verdict(grade))]]
    if grade.rows_out_of_order:
        hint = "The values are right for the sequence of their times. Sort the rows by time."
        blocks[0].append(("", hint))
    for number, slip in enumerate(marks.slips[:_SLIPS_SHOWN]):
        rows = [("Also wrong" if number else "First wrong", statement_of(slip)), ("", slip.rule)]
        if slip.advice:
            is_new = all(earlier.advice != slip.advice for earlier in marks.slips[:number])
            rows.append(("", slip.advice if is_new else "The same mistake again."))
        blocks.append(rows)
    others = {
        "More slips": (marks.slips[_SLIPS_SHOWN:], marks.slip_count - _SLIPS_SHOWN),
        "Carried forward": (marks.carried, marks.carried_count),
    }
    blocks.append([(label, _places(*each)) for label, each in others.items() if each[0]])
    blocks.append(
        [
            ("Sequence", sequence_words(run.sequence, 150)),
            ("Right makespan", run.in_words(run.makespan)),
            ("Optimum", _distance(grade)),
        ]
    )
    return "\n\n".join(
        [heading(run.scenario, grade.notes), *(labelled(rows) for rows in blocks if rows)]
    )


def grade_json(grade: GradeRecord) -> Iterator[str]:
    """The text of ``check --json``, in pieces."""
    run = grade.result
    best = grade.best
    return json_object(
        heading_fields(run.scenario)
        | {"notes": grade.notes}
        | {"ok": grade.ok, "complete": grade.complete}
        | {**asdict(grade.marks), "rows_out_of_order": grade.rows_out_of_order}
        | {"sequence": run.sequence, "makespan": run.makespan, "optimal": run.solution.optimal}
        | {"best_makespan": best.makespan, "lower_bound": best.lower_bound, "excess": grade.excess}
        | {"objective": run.solution.objective._asdict() | {"best_value": best.objective.value}}
    )


def _verdict(grade: GradeRecord) -> str:
    marks = grade.marks
    total = marks.right + marks.slip_count + marks.carried_count
    blank = f"; {marks.blank:,} left blank" if marks.blank else ""
    if grade.ok and not grade.complete:
        return (
            f"unfinished: no mistake in {counted(total, 'value')} of {total + marks.blank:,}{blank}"
        )
    if grade.ok:
        return "right: the one value" if total == 1 else f"right: all {total:,} values"
    return (
        f"wrong: {counted(marks.slip_count, 'fresh slip')}, "
        f"{marks.carried_count:,} only carried forward, {marks.right:,} of {total:,} right{blank}"
    )


def statement_of(slip: Finding) -> str:
    """Which value is wrong, and what it should be."""
    return (
        f"job {shorten(slip.job)}: {slip.instant} is {amount(slip.given)}, "
        f"but the right value is {amount(slip.expected)}"
    )


def _places(findings: tuple[Finding, ...], count: int) -> str:
    shown = some_of([f"{each.instant} of {each.job}" for each in findings[:8]], 8)
    return f"{shown} and {count - 8:,} more" if count > 8 else shown


def _distance(grade: GradeRecord) -> str:
    best = grade.best
    scenario = best.scenario
    _, value, bound = best.objective
    unit = objective_unit(scenario)
    opening = "on nominal times, " if scenario.randomness else ""
    limit = f"; no sequence can take less than {amount(bound, unit)}"
    if scenario.goal is not MAKESPAN:
        opening += f"by {objective_words(scenario)}, "
        limit = f"; no sequence can get below {amount(bound, unit)}"
    if not grade.excess and best.optimal:
        proof = f"{best.bound.reason}{scope_of_a_proof(scenario)}"
        return f"{opening}this sequence is optimal, proved by {proof}"
    if not grade.excess:
        return f"{opening}no better sequence was found{limit}"
    above = amount(grade.excess, unit)
    if value > 0:
        above += f" ({percent(grade.excess / value)})"
    known = amount(value, unit)
    target = f"the optimum of {known}" if best.optimal else f"the best one found, {known}{limit}"
    return f"{opening}this sequence is {above} above {target}"
