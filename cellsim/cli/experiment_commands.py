"""The commands that run many sequences, replications or cells."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import cellsim
from cellsim.cli import options
from cellsim.cli.console import conclude, working
from cellsim.cli.options import file_option, option_in, sequencing_option, split_names
from cellsim.cli.shared_options import (
    grid_of,
    takes_replications,
    takes_scenario,
    takes_sequencing,
)
from cellsim.experiments.outputs import plan_outputs, plan_table_and_plot
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT
from cellsim.flows.flow import DEFAULT_PRECISION
from cellsim.model.results.estimate import DEFAULT_CONFIDENCE

_HISTOGRAM_HELP = "Draw the histogram: png, svg or pdf."
_NAMES_HELP = f"Compare only these, with commas between: {options.OPTIMIZER_CHOICES}"
_RULES_HELP = f"Add dispatch rules, with commas between: {options.RULE_CHOICES}"
_PRECISION_HELP = "Go on until the times and the throughput are this exact."
_VARY_HELP = "A scenario key and its values: agv.count=1,2,3 or agv.t_ab=2..8:0.5. May be repeated."


def _table_option(row: str) -> Any:
    return file_option(f"Save a row for each {row}: csv or xlsx.", "--table", "--csv")


@takes_scenario
@takes_replications
def compare(
    scenario: cellsim.Scenario,
    replicating: dict[str, Any],
    optimizer: Annotated[list[str] | None, sequencing_option("NAMES", _NAMES_HELP)] = None,
    sequence: options.JobOrder = None,
    rule: Annotated[list[str] | None, sequencing_option("NAMES", _RULES_HELP)] = None,
    previous: options.IssuedPlan = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    gantt: Annotated[Path | None, file_option("Stack their charts: png, svg or pdf.")] = None,
    as_json: options.AsJson = False,
) -> None:
    """Put optimizers side by side; in a random cell, on the same random draws."""
    with working():
        plan_outputs(scenario, None, gantt=gantt)
        names = split_names(",".join(optimizer)) if optimizer else None
        rules = split_names(",".join(rule)) if rule else None
        comparison = cellsim.compare(
            scenario,
            names,
            sequence=split_names(sequence),
            rules=rules,
            previous=previous,
            time_limit=time_limit,
            **replicating,
        )
        valid = _all_valid(comparison.replications)
        written = [comparison.save(gantt=gantt)] if gantt is not None and valid else []
    conclude([comparison.to_json() if as_json else f"{comparison}\n"], valid, written)


@takes_scenario
@takes_replications
@takes_sequencing
def replicate(
    scenario: cellsim.Scenario,
    replicating: dict[str, Any],
    sequencing: dict[str, Any],
    previous: options.IssuedPlan = None,
    table: Annotated[Path | None, _table_option("replication")] = None,
    plot: Annotated[Path | None, file_option(_HISTOGRAM_HELP, "--plot", "--histogram")] = None,
    plan: Annotated[Path | None, file_option("Save each job's chance and promise.")] = None,
    as_json: options.AsJson = False,
) -> None:
    """Run many replications of one sequence: means, spreads and intervals."""
    with working():
        plan_table_and_plot(scenario, table, plot, plan=plan, previous=previous)
        found = cellsim.replicate(scenario, **sequencing, **replicating, previous=previous)
        written = found.save(table=table, plot=plot, plan=plan) if found.validation.ok else []
    conclude([found.to_json() if as_json else f"{found}\n"], found.validation.ok, written)


@takes_scenario
@takes_replications
@takes_sequencing
def sweep(
    scenario: cellsim.Scenario,
    replicating: dict[str, Any],
    vary: Annotated[list[str], option_in("What if")("KEY=V1,V2,...", _VARY_HELP)],
    sequencing: dict[str, Any],
    previous: options.IssuedPlan = None,
    table: Annotated[Path | None, _table_option("cell")] = None,
    plot: Annotated[Path | None, file_option("Draw a line or heat maps: png, svg or pdf.")] = None,
    as_json: options.AsJson = False,
) -> None:
    """Ask what if: sequence and run every combination of some keys' values."""
    with working():
        grid = grid_of(vary)
        shape = [len(values) for values in grid.values()]
        plan_table_and_plot(scenario, table, plot, shape, previous=previous)
        found = cellsim.sweep(scenario, grid, **sequencing, **replicating, previous=previous)
        valid = _all_valid(found.cells)
        written = found.save(table=table, plot=plot) if valid else []
    conclude([found.to_json() if as_json else f"{found}\n"], valid, written)


@takes_scenario
def flow(
    scenario: cellsim.Scenario,
    vary: Annotated[list[str] | None, option_in("What if")("KEY=V1,V2,...", _VARY_HELP)] = None,
    rule: options.RuleName = None,
    precision: Annotated[
        str, option_in(options.RANDOMNESS)("MARGIN", _PRECISION_HELP)
    ] = DEFAULT_PRECISION,
    time_limit: Annotated[
        float, option_in(options.RANDOMNESS)("SECONDS", "For each flow.")
    ] = DEFAULT_TIME_LIMIT,
    confidence: options.Confidence = DEFAULT_CONFIDENCE,
    seed: options.Seed = None,
    workers: options.WorkerCount = None,
    cluster: options.Cluster = None,
    table: Annotated[Path | None, _table_option("flow")] = None,
    plot: Annotated[
        Path | None, file_option("Draw it over time, or as curves: png, svg or pdf.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Run the cell without end: throughput, lead time and queues, beside the textbooks'."""
    with working():
        plan_table_and_plot(scenario, table, plot)
        found = cellsim.flow(
            scenario,
            rule,
            vary=grid_of(vary) if vary else None,
            precision=precision,
            confidence=confidence,
            time_limit=time_limit,
            seed=seed,
            workers=workers,
            cluster=cluster,
        )
        valid = _all_valid([found] if isinstance(found, cellsim.Flow) else found.cells)
        written = found.save(table=table, plot=plot) if valid else []
    conclude([found.to_json() if as_json else f"{found}\n"], valid, written)


def _all_valid(samples: Sequence[cellsim.Replications | cellsim.Flow]) -> bool:
    return all(each.validation.ok for each in samples)
