"""The commands."""

import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

import cellsim
from cellsim.cli import options
from cellsim.cli.check_command import check
from cellsim.cli.console import VALIDATION_FAILED, conclude, tolerate_any_console, working
from cellsim.cli.experiment_commands import compare, replicate, sweep
from cellsim.cli.options import OUTPUT, file_option, split_names
from cellsim.cli.scenario_commands import examples, generate
from cellsim.cli.source_options import takes_scenario
from cellsim.experiments.animation import plan_animation
from cellsim.experiments.outputs import plan_outputs, write_outputs
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT
from cellsim.report.run_json import run_json, solution_json
from cellsim.report.run_summary import solution_summary
from cellsim.report.video.clip import DEFAULT_FPS, DEFAULT_WIDTH

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"cellsim {cellsim.__version__}")
        raise typer.Exit


@app.callback(epilog="Start with:  cellsim run gearbox --gantt gantt.png")
def _cellsim(
    version: Annotated[
        bool, Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """Sequence, simulate and explain a flexible manufacturing cell.

    loading > machine Ma > buffer Ba > AGV > buffer Bb > machine Mb > unloading
    """


@app.command(epilog="Example:  cellsim run jobs.csv --t-ab 4 --t-ba 3 --gantt gantt.png")
@takes_scenario
def run(
    scenario: cellsim.Scenario,
    optimizer: options.OptimizerName = None,
    sequence: options.JobOrder = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    seed: options.Seed = None,
    replication: options.Replication = None,
    gantt: Annotated[Path | None, file_option("Draw the Gantt chart: png, svg or pdf.")] = None,
    trace: Annotated[Path | None, file_option("Save every event: csv or jsonl.")] = None,
    timetable: Annotated[Path | None, file_option("Save each job's six instants: csv.")] = None,
    report: Annotated[Path | None, file_option("Write the interactive page: html.")] = None,
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="Write all of these files into DIR.", rich_help_panel=OUTPUT),
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Sequence the jobs, simulate the cell, validate and summarize."""
    with working():
        paths = plan_outputs(
            scenario, out, gantt=gantt, trace=trace, timetable=timetable, report=report
        )
        result = cellsim.run(
            scenario,
            optimizer,
            sequence=split_names(sequence),
            time_limit=time_limit,
            seed=seed,
            replication=replication,
        )
        if result.validation.ok:
            write_outputs(result, paths)
    conclude(run_json(result) if as_json else [f"{result}\n"], result.validation.ok, paths.values())


@app.command(epilog="Example:  cellsim solve gearbox --optimizer johnson")
@takes_scenario
def solve(
    scenario: cellsim.Scenario,
    optimizer: options.OptimizerName = None,
    sequence: options.JobOrder = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    seed: options.Seed = None,
    as_json: options.AsJson = False,
) -> None:
    """Sequence the jobs, without simulating."""
    with working():
        solution = cellsim.solve(
            scenario, optimizer, sequence=split_names(sequence), time_limit=time_limit, seed=seed
        )
    sys.stdout.writelines(
        solution_json(solution) if as_json else [solution_summary(solution), "\n"]
    )


@app.command(epilog="Example:  cellsim animate gearbox -o gearbox.gif --seconds 10")
@takes_scenario
def animate(
    scenario: cellsim.Scenario,
    output: Annotated[
        Path,
        Option(
            "-o",
            "--output",
            metavar="FILE",
            help="A gif, an mp4, or an html page to play with.",
            rich_help_panel=OUTPUT,
        ),
    ],
    optimizer: options.OptimizerName = None,
    sequence: options.JobOrder = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    seed: options.Seed = None,
    replication: options.Replication = None,
    seconds: Annotated[
        float | None,
        Option(metavar="N", help="How long it plays; a video takes 15.", rich_help_panel=OUTPUT),
    ] = None,
    fps: Annotated[
        float, Option(metavar="N", help="A video's frames a second.", rich_help_panel=OUTPUT)
    ] = DEFAULT_FPS,
    width: Annotated[
        int, Option(metavar="PIXELS", help="A video's width.", rich_help_panel=OUTPUT)
    ] = DEFAULT_WIDTH,
) -> None:
    """Show the cell in motion, as a video or as an interactive page."""
    with working():
        write = plan_animation(scenario, output, seconds, fps, width)
        result = cellsim.run(
            scenario,
            optimizer,
            sequence=split_names(sequence),
            time_limit=time_limit,
            seed=seed,
            replication=replication,
        )
        if not result.validation.ok:
            raise typer.Exit(VALIDATION_FAILED)
        write(result)
    day = f", with seed {result.seed} and replication {result.replication}"
    print(f"Wrote {output}{day * result.realization.is_random}", file=sys.stderr)


app.command(epilog="Example:  cellsim compare gearbox --optimizer johnson,neh,rule.py:mine")(
    compare
)
app.command(epilog="Example:  cellsim replicate breakdowns -n 5000 --deadline 240")(replicate)
app.command(epilog="Example:  cellsim sweep breakdowns --vary buffers.ba=0..4 --plot ba.png")(sweep)
app.command(epilog="Example:  cellsim check gearbox my-timetable.xlsx")(check)
app.command(epilog="Example:  cellsim generate bimodal -n 200 --seed 1 -o cell.toml")(generate)
app.command()(examples)


def main() -> None:
    """The ``cellsim`` command."""
    tolerate_any_console()
    app(prog_name="cellsim")
