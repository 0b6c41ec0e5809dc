"""The commands that sequence or run one cell once."""

from pathlib import Path
from typing import Annotated, Any

import cellsim
from cellsim.cli import options
from cellsim.cli.console import conclude, working
from cellsim.cli.options import file_option, output_option
from cellsim.cli.shared_options import takes_scenario, takes_sequencing
from cellsim.experiments.outputs import plan_outputs, write_outputs
from cellsim.model.jobs.names import indices_of
from cellsim.report.data.run_json import run_json
from cellsim.report.text.run_summary import run_summary

_WHY_HELP = "Say why this job is finished no sooner. May be repeated."
_UTILISATION_HELP = "Draw work in process and utilisation over time: png, svg or pdf."
_PREVIOUS_HELP = "An earlier plan (xlsx, csv or json): say what has moved since."
_PROMISES_HELP = "The earlier plan's jobs that can stay on time must."
_COLUMNS_HELP = "Which of your table's columns the plan prints: Customer,Remarks."
_DAYS_HELP = "Which days of the dispatch lists it prints: 2, or 2027-01-11..2027-01-13."
_LOAD_HELP = "Save the hours that are due in each week: xlsx, csv, png, svg or pdf."
_ORDERS_HELP = "Draw a row for each order: png, svg or pdf."


@takes_scenario
@takes_sequencing
def run(
    scenario: cellsim.Scenario,
    sequencing: dict[str, Any],
    seed: options.Seed = None,
    replication: options.Replication = None,
    previous: Annotated[Path | None, options.sequencing_option("FILE", _PREVIOUS_HELP)] = None,
    keep_until: options.KeepUntil = None,
    keep_promises: Annotated[
        bool | None,
        options.sequencing_option(None, _PROMISES_HELP, "--keep-promises/--no-keep-promises"),
    ] = None,
    gantt: Annotated[Path | None, file_option("Draw the Gantt chart: png, svg or pdf.")] = None,
    order_gantt: Annotated[Path | None, file_option(_ORDERS_HELP)] = None,
    trace: Annotated[Path | None, file_option("Save every event: csv or jsonl.")] = None,
    timetable: Annotated[Path | None, file_option("Save the instants: csv or xlsx.")] = None,
    report: Annotated[Path | None, file_option("Write the interactive page: html.")] = None,
    plan: Annotated[Path | None, file_option("Save a row for each job: xlsx or csv.")] = None,
    print_columns: Annotated[str | None, output_option("TITLES", _COLUMNS_HELP)] = None,
    print_days: Annotated[str | None, output_option("DAYS", _DAYS_HELP)] = None,
    load: Annotated[Path | None, file_option(_LOAD_HELP)] = None,
    utilisation: Annotated[Path | None, file_option(_UTILISATION_HELP)] = None,
    why: Annotated[list[str] | None, output_option("JOB", _WHY_HELP)] = None,
    out: Annotated[Path | None, output_option("DIR", "Write the usual files into DIR.")] = None,
    as_json: options.AsJson = False,
) -> None:
    """Sequence the jobs, simulate the cell, validate and summarize."""
    with working():
        if print_columns is not None:
            scenario = scenario.replace(**{"print.columns": options.split_names(print_columns)})
        if print_days is not None:
            scenario = scenario.replace(**{"print.days": print_days})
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
            load=load,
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
            keep_promises=keep_promises,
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
