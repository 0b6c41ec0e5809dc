"""The commands that show runs in motion, and draw logs."""

import sys
from itertools import product
from pathlib import Path
from typing import Annotated, Any

import typer

import cellsim
from cellsim.cli import options
from cellsim.cli.console import VALIDATION_FAILED, conclude, working
from cellsim.cli.options import file_option, option_in, output_option
from cellsim.cli.shared_options import grid_of, key_and_value, takes_scenario, takes_sequencing
from cellsim.experiments.animation import plan_animation
from cellsim.experiments.draw import show_of
from cellsim.experiments.run import seed_for
from cellsim.experiments.showing import Showing, summary_of
from cellsim.experiments.solve import solve_or_take_as_issued
from cellsim.io.scenarios.changes import changed
from cellsim.messages.wording import as_a_label
from cellsim.model.doubts import doubts_in_words
from cellsim.model.settings import SEQUENCING
from cellsim.report.video.clip import DEFAULT_FPS, DEFAULT_WIDTH

_log_option = option_in("Log")

_STREAM_HELP = "Show so many jobs of the flow, as they arrive."
_HIDE_HELP = "For practice, not exams: the page starts in the given order, and hides the best."
_ANIMATION_HELP = "A gif, an mp4, an html page to play with, or a png for a still."
_VARY_HELP = "Play up to three cells side by side: agv.count=1,2."
_PATH_HELP = "Leave out the critical path."
_DRAWING_HELP = "A png, svg or pdf for the chart; a gif, an mp4 or an html page in motion."
_LOGS_HELP = "Tables of job, resource, start and finish; traces; or a plan's workbook."

_Seconds = Annotated[float | None, output_option("N", "How long it plays; a video takes 15.")]
_Fps = Annotated[float, output_option("N", "A video's frames a second.")]
_Width = Annotated[int, output_option("PIXELS", "A video's width.")]
_At = Annotated[str | None, output_option("TIME", "The time or the date of a still.")]


@takes_scenario
@takes_sequencing
def animate(
    scenario: cellsim.Scenario,
    output: Annotated[Path, file_option(_ANIMATION_HELP, "-o", "--output")],
    sequencing: dict[str, Any],
    previous: options.IssuedPlan = None,
    seed: options.Seed = None,
    replication: options.Replication = None,
    vary: Annotated[list[str] | None, output_option("KEY=V1,V2", _VARY_HELP)] = None,
    stream: Annotated[int | None, option_in(options.CELL)("JOBS", _STREAM_HELP)] = None,
    seconds: _Seconds = None,
    fps: _Fps = DEFAULT_FPS,
    width: _Width = DEFAULT_WIDTH,
    at: _At = None,
    hide_best: Annotated[bool, output_option(None, _HIDE_HELP, "--hide-best")] = False,
    no_critical_path: Annotated[
        bool, output_option(None, _PATH_HELP, "--no-critical-path")
    ] = False,
) -> None:
    """Show the cell in motion. Several optimizers, as in johnson,auto, play side by side."""
    with working():
        showing = Showing.checked(
            output, scenario.files, is_animation=True, seconds=seconds, fps=fps, width=width, at=at
        )
        variants = _variants(scenario, sequencing, vary or [], showing)
        if len(variants) == 1:
            plan_animation(scenario, showing, hide_best)
        elif hide_best:
            raise cellsim.InputError("--hide-best is for the page of one run.")
        is_random = stream is not None or any(cell.randomness for cell, _ in variants.values())
        if is_random and not replication:
            seed = seed_for(seed, is_random=True)
        results = [
            _run(cell, way, previous, seed, replication, stream, hide_best)
            for cell, way in variants.values()
        ]
        if len(results) == 1:
            plan_animation(results[0].scenario, showing, hide_best)(
                results[0], not no_critical_path
            )
        else:
            showing.write(show_of(results, list(variants), not no_critical_path))
    if scenario.doubts:
        print(doubts_in_words(scenario.doubts), file=sys.stderr)
    message = f"Wrote {output}"
    if is_random:
        message += f", with seed {seed}" + (
            "" if stream else f" and replication {replication or 1}"
        )
    print(message, file=sys.stderr)


def _variants(
    scenario: cellsim.Scenario, sequencing: dict[str, Any], vary: list[str], showing: Showing
) -> dict[str, tuple[cellsim.Scenario, dict[str, Any]]]:
    """Each run's cell and way of sequencing, by the name that tells it from the others."""
    grid = grid_of(vary) if vary else {}
    ways = {
        way: [*(options.split_names(sequencing[way]) or (None,))] for way in ("optimizer", "rule")
    }
    combinations = list(product(*ways.values(), *grid.values()))
    showing.check_count(len(combinations))
    variants = {}
    for optimizer, rule, *values in combinations:
        changes = dict(zip(grid, values, strict=True))
        chosen = {"optimizer": optimizer, "rule": rule}
        words = [str(name) for way, name in chosen.items() if len(ways[way]) > 1]
        words += [f"{key} = {as_a_label(value)}" for key, value in changes.items()]
        variants[", ".join(words)] = (
            changed(scenario, changes, "vary") if changes else scenario,
            sequencing | chosen,
        )
    return variants


def _run(
    scenario: cellsim.Scenario,
    sequencing: dict[str, Any],
    previous: Path | None,
    seed: int | None,
    replication: int | None,
    stream: int | None,
    hide_best: bool,
) -> cellsim.Result:
    if stream is None and previous is not None:
        solution = solve_or_take_as_issued(scenario, previous, **sequencing, seed=seed)
        result = cellsim.run(solution, seed=seed, replication=replication)
    elif stream is None:
        is_chosen = any(
            sequencing[way] or scenario.get(way) not in (None, "auto") for way in SEQUENCING
        )
        if hide_best and not is_chosen:
            sequencing = sequencing | {"optimizer": "given"}
        result = cellsim.run(scenario, **sequencing, seed=seed, replication=replication)
    elif sequencing["optimizer"] or sequencing["sequence"] or replication or previous:
        raise cellsim.InputError("--stream takes only --rule and --seed to choose its run.")
    else:
        result = cellsim.stretch(scenario, stream, sequencing["rule"], seed=seed)
    if not result.validation.ok:
        raise typer.Exit(VALIDATION_FAILED)
    return result


def draw(
    logs: Annotated[list[Path], typer.Argument(metavar="LOG...", help=_LOGS_HELP)],
    output: Annotated[Path, file_option(_DRAWING_HELP, "-o", "--output")],
    columns: Annotated[
        list[str] | None, _log_option("ROLE=TITLE", "A column's role. May be repeated.")
    ] = None,
    time_unit: Annotated[str, _log_option("UNIT", "What times that are numbers count.")] = "",
    start: Annotated[str | None, _log_option("DATE", "When such times are 0.")] = None,
    shifts: Annotated[
        str | None, _log_option("HOURS", 'Leave out the nights: "Mon-Fri 6-22".')
    ] = None,
    sheet: Annotated[str | None, _log_option("NAME", "Which sheet, by name or number.")] = None,
    decimal: Annotated[str | None, _log_option("MARK", "point or comma.")] = None,
    date_order: Annotated[str | None, _log_option("ORDER", "dmy or mdy.")] = None,
    encoding: Annotated[str | None, _log_option("NAME", "The text encoding.")] = None,
    seconds: _Seconds = None,
    fps: _Fps = DEFAULT_FPS,
    width: _Width = DEFAULT_WIDTH,
    at: _At = None,
) -> None:
    """Draw any log as a chart, a video or a page. Several stand on one time axis."""
    with working():
        showing = Showing.checked(
            output, logs, is_animation=False, seconds=seconds, fps=fps, width=width, at=at
        )
        showing.check_count(len(logs))
        roles = dict(
            key_and_value(each, "--columns") for text in columns or [] for each in _pairs_in(text)
        )
        reading: dict[str, Any] = {"time_unit": time_unit, "start": start, "shifts": shifts}
        reading |= {
            "sheet": sheet,
            "decimal": decimal,
            "date_order": date_order,
            "encoding": encoding,
        }
        show = show_of([cellsim.load_log(log, columns=roles, **reading) for log in logs])
        showing.write(show)
    conclude([f"{summary_of(show)}\n"], True, [output])


def _pairs_in(text: str) -> list[str]:
    """A title may have a comma of its own."""
    pieces = text.split(",")
    return pieces if all("=" in piece for piece in pieces) else [text]
