"""A run as a video or as a page."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from cellsim.analysis.own_run import OwnRecord
from cellsim.analysis.run_record import RunRecord
from cellsim.experiments.sequencing import solve_with
from cellsim.experiments.showing import Showing, watching_page, write_text
from cellsim.io.write.output_files import write_all
from cellsim.messages.errors import InputError, notice, option
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.scenario import Scenario
from cellsim.optimizers.registry import find
from cellsim.optimizers.rest import RemainingJobs
from cellsim.report.picture import Show, picture_of
from cellsim.report.player.page import page, why_no_page
from cellsim.report.player.watching import page_to_watch
from cellsim.report.text.run_summary import run_summary
from cellsim.theory.bounds.strongest import objective_bound

_SECONDS_FOR_THE_BEST_SEQUENCE = 2.0
_ONLY_PLAYS = "This page only plays the run, since its editor cannot take jobs for one machine."


def plan_animation(
    scenario: Scenario, showing: Showing, hide_best: bool = False
) -> Callable[[RunRecord, bool], None]:
    """Refuse bad settings before any long work, and return the function that writes the file.

    That takes the run, and whether to show its critical path.
    """
    is_a_page = showing.clip.suffix == ".html"
    if hide_best and not is_a_page:
        raise InputError(f"{option('hide_best')} is for a page. Name an html file.")
    if is_a_page:
        check_page_limits(scenario)

    def write(record: RunRecord, critical_path: bool) -> None:
        if is_a_page:
            text = page_of(record, showing.seconds, hide_best, critical_path)
            write_all({showing.path: partial(write_text, text)})
        else:
            showing.write(Show.of(picture_of(record, critical_path)))

    return write


def check_page_limits(scenario: Scenario) -> None:
    """Refuse a scenario that is too large for a page."""
    if reason := why_no_page(scenario):
        raise InputError(f"{reason}. The Gantt chart and the video have no such limit.")


def page_of(
    record: RunRecord,
    seconds: float | None = None,
    hide_best: bool = False,
    critical_path: bool = True,
) -> str:
    """Build the HTML of a run's page.

    A cell of the user's own, or one with jobs for one machine, can be watched but not changed.
    """
    if isinstance(record, OwnRecord):
        return watching_page(Show.of(picture_of(record)), seconds)
    if record.scenario.book.has_one_machine_jobs:
        if hide_best:
            record.scenario.check_has_no_one_machine_jobs("a page to practise on")
        show = Show.of(picture_of(record, critical_path))
        return page_to_watch(show, run_summary(record), seconds, _ONLY_PLAYS)
    best = _best_known(record.solution)
    if hide_best and record.solution.score == best.score:
        notice("the page starts in an order that is as good as the one that it hides.")
    return page(record, best, seconds, hide_best, critical_path)


def write_page(record: RunRecord, path: Path) -> None:
    """Write a run's page to a file."""
    write_text(page_of(record), path)


def _best_known(solution: SolutionRecord) -> SolutionRecord:
    if solution.promises or solution.scenario.has_forbidden_changes:
        # The page's editor knows neither promises nor forbidden changes.
        rest = RemainingJobs(solution.scenario)
        if len(rest.free):
            return replace(solution, bound=rest.whole_bound(objective_bound(rest.scenario)))
    if solution.optimal or solution.optimizer == "auto":
        return solution
    found = solve_with(solution.scenario, find("auto"), _SECONDS_FOR_THE_BEST_SEQUENCE, None)
    better = min(solution, found, key=lambda each: each.rank)
    return replace(better, bound=max(found.bound, solution.bound, key=lambda bound: bound.score))
