"""The commands that sequence or run one cell once."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

import cellsim
from cellsim.cli import options
from cellsim.cli.console import VALIDATION_FAILED, conclude, working
from cellsim.cli.options import file_option, option_in, output_option
from cellsim.cli.shared_options import takes_scenario, takes_sequencing
from cellsim.experiments.animation import plan_animation
from cellsim.experiments.outputs import plan_outputs, write_outputs
from cellsim.experiments.run import seed_for
from cellsim.model.doubts import doubts_in_words
from cellsim.model.jobs.names import indices_of
from cellsim.model.settings import SEQUENCING
from cellsim.report.data.run_json import run_json
from cellsim.report.text.run_summary import run_summary
from cellsim.report.video.clip import DEFAULT_FPS, DEFAULT_WIDTH

_WHY_HELP = "Say why this job is finished no sooner. May be repeated."
_UTILISATION_HELP = "Draw work in process and utilisation over time: png, svg or pdf."
_PREVIOUS_HELP = "An earlier plan (xlsx, csv or json): say what has moved since."
_KEEP_HELP = "The earlier plan's jobs that start before this go first."
_ORDERS_HELP = "Draw a row for each order: png, svg or pdf."
_STREAM_HELP = "Show so many jobs of the flow, as they arrive."
_HIDE_HELP = "For practice, not exams: the page starts in the given order, and hides the best."
_ANIMATION_HELP = "A gif, an mp4, or an html page to play with."


@takes_scenario
@takes_sequencing
def run(
    scenario: cellsim.Scenario,
    sequencing: dict[str, Any],
    seed: options.Seed = None,
    replication: options.Replication = None,
    previous: Annotated[Path | None, options.sequencing_option("FILE", _PREVIOUS_HELP)] = None,
    keep_until: Annotated[str | None, options.sequencing_option("DATE", _KEEP_HELP)] = None,
    gantt: Annotated[Path | None, file_option("Draw the Gantt chart: png, svg or pdf.")] = None,
    order_gantt: Annotated[Path | None, file_option(_ORDERS_HELP)] = None,
    trace: Annotated[Path | None, file_option("Save every event: csv or jsonl.")] = None,
    timetable: Annotated[Path | None, file_option("Save the instants: csv or xlsx.")] = None,
    report: Annotated[Path | None, file_option("Write the interactive page: html.")] = None,
    plan: Annotated[Path | None, file_option("Save a row for each job: xlsx or csv.")] = None,
    utilisation: Annotated[Path | None, file_option(_UTILISATION_HELP)] = None,
    why: Annotated[list[str] | None, output_option("JOB", _WHY_HELP)] = None,
    out: Annotated[Path | None, output_option("DIR", "Write the usual files into DIR.")] = None,
    as_json: options.AsJson = False,
) -> None:
    """Sequence the jobs, simulate the cell, validate and summarize."""
    with working():
        paths = plan_outputs(
            scenario,
            out,
            previous,
            gantt=gantt,
            trace=trace,
            timetable=timetable,
            report=report,
            plan=plan,
            utilisation=utilisation,
            order_gantt=order_gantt,
        )
        why = why or []
        indices_of(why, scenario.as_sequenced.names, "--why")
        result = cellsim.run(
            scenario,
            **sequencing,
            seed=seed,
            replication=replication,
            previous=previous,
            keep_until=keep_until,
        )
        if result.validation.ok:
            write_outputs(result, paths)
    text = run_json(result, why) if as_json else [run_summary(result, why), "\n"]
    conclude(text, result.validation.ok, paths.values())


@takes_scenario
@takes_sequencing
def solve(
    scenario: cellsim.Scenario,
    sequencing: dict[str, Any],
    seed: options.Seed = None,
    as_json: options.AsJson = False,
) -> None:
    """Sequence the jobs, without simulating."""
    with working():
        solution = cellsim.solve(scenario, **sequencing, seed=seed)
    conclude([solution.to_json() if as_json else f"{solution}\n"], True, [])


@takes_scenario
@takes_sequencing
def animate(
    scenario: cellsim.Scenario,
    output: Annotated[Path, file_option(_ANIMATION_HELP, "-o", "--output")],
    sequencing: dict[str, Any],
    seed: options.Seed = None,
    replication: options.Replication = None,
    stream: Annotated[int | None, option_in(options.CELL)("JOBS", _STREAM_HELP)] = None,
    seconds: Annotated[
        float | None, output_option("N", "How long it plays; a video takes 15.")
    ] = None,
    fps: Annotated[float, output_option("N", "A video's frames a second.")] = DEFAULT_FPS,
    width: Annotated[int, output_option("PIXELS", "A video's width.")] = DEFAULT_WIDTH,
    hide_best: Annotated[bool, output_option(None, _HIDE_HELP, "--hide-best")] = False,
) -> None:
    """Show the cell in motion, as a video or as an interactive page."""
    with working():
        write = plan_animation(scenario, output, seconds, fps, width, hide_best)
        if stream is None:
            is_chosen = any(
                sequencing[way] or scenario.get(way) not in (None, "auto") for way in SEQUENCING
            )
            if hide_best and not is_chosen:
                sequencing["optimizer"] = "given"
            result = cellsim.run(scenario, **sequencing, seed=seed, replication=replication)
        elif sequencing["optimizer"] or sequencing["sequence"] or replication:
            raise cellsim.InputError("--stream takes only --rule and --seed to choose its run.")
        else:
            seed = seed_for(seed, is_random=True)
            result = cellsim.stretch(scenario, stream, sequencing["rule"], seed=seed)
            write = plan_animation(result.scenario, output, seconds, fps, width, hide_best)
        if not result.validation.ok:
            raise typer.Exit(VALIDATION_FAILED)
        write(result)
    if scenario.doubts:
        print(doubts_in_words(scenario.doubts), file=sys.stderr)
    message = f"Wrote {output}"
    if stream is not None:
        message += f", with seed {seed}"
    elif result.realization.is_random:
        message += f", with seed {result.seed} and replication {result.replication}"
    print(message, file=sys.stderr)
