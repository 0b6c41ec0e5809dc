"""A run as a video or as a page."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from cellsim.analysis.run_record import RunRecord
from cellsim.experiments.solve import solve_with
from cellsim.io.write.output_files import check_suffix, check_targets, write_all
from cellsim.messages.errors import InputError, notice, option
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.scenario import Scenario
from cellsim.optimizers.registry import find
from cellsim.report.picture import Show, picture_of
from cellsim.report.player.page import page, why_no_page
from cellsim.report.video.clip import DEFAULT_SECONDS, Clip

_SECONDS_FOR_THE_BEST_SEQUENCE = 2.0


def plan_animation(
    scenario: Scenario,
    file: str | os.PathLike[str],
    seconds: float | None,
    fps: float,
    width: int,
    hide_best: bool = False,
) -> Callable[[RunRecord], None]:
    """Refuse bad settings before any long work, and return the function that writes the file."""
    path = Path(file)
    suffix = check_suffix(path, "animation", (".gif", ".mp4", ".html"))
    clip = Clip(suffix, DEFAULT_SECONDS if seconds is None else seconds, fps, width)
    check_targets([path], scenario.files)
    if suffix != ".html":
        if hide_best:
            raise InputError(f"{option('hide_best')} is for a page. Name an html file.")
        return lambda record: write_all(
            {path: lambda draft: clip.write(Show.of(picture_of(record)), draft)}
        )
    check_page_limits(scenario)
    return lambda record: write_all(
        {path: lambda draft: write_page(record, draft, seconds, hide_best)}
    )


def check_page_limits(scenario: Scenario) -> None:
    """Refuse a scenario that is too large for a page."""
    if reason := why_no_page(scenario):
        raise InputError(f"{reason}. The Gantt chart and the video have no such limit.")


def page_of(record: RunRecord, seconds: float | None = None, hide_best: bool = False) -> str:
    """Build the HTML of a run's interactive page."""
    best = _best_known(record.solution)
    if hide_best and record.solution.score == best.score:
        notice("the page starts in an order that is as good as the one that it hides.")
    return page(record, best, seconds, hide_best)


def write_page(
    record: RunRecord, path: Path, seconds: float | None = None, hide_best: bool = False
) -> None:
    """Write a run's interactive page to a file."""
    path.write_text(page_of(record, seconds, hide_best), encoding="utf-8", newline="\n")


def _best_known(solution: SolutionRecord) -> SolutionRecord:
    if solution.optimal or solution.optimizer == "auto":
        return solution
    found = solve_with(solution.scenario, find("auto"), _SECONDS_FOR_THE_BEST_SEQUENCE, None)
    better = min(solution, found, key=lambda each: each.rank)
    return replace(better, bound=max(found.bound, solution.bound, key=lambda bound: bound.score))
