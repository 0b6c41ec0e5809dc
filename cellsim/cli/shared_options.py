"""The groups of options that several commands take, each declared once."""

from typing import Annotated, Any

from typer import Argument

import cellsim
from cellsim.cli import options
from cellsim.cli.options import RANDOMNESS, grouped, option_in, split_names
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT
from cellsim.model.estimate import DEFAULT_CONFIDENCE
from cellsim.model.objectives import OBJECTIVES

_cell = option_in("Cell")
_table = option_in("Job table")
_random = option_in(RANDOMNESS)

_SOURCE_HELP = "A scenario file, a job table (- for standard input), or an example's name."
_SET_HELP = "Change a scenario key, such as buffers.ba=2 or agv.count=2. May be repeated."
_COLUMNS_HELP = "Columns whose titles do not tell: due=Termin,quantity=Los."
_OBJECTIVE_HELP = f"What to make least: {', '.join(OBJECTIVES)}."
_COUNT_HELP = "How many; 1,000 if not given. With --precision, the most."


def _load(
    source: Annotated[str, Argument(metavar="SOURCE", help=_SOURCE_HELP)],
    t_ab: Annotated[float | None, _cell("TIME", "The AGV's loaded trip.")] = None,
    t_ba: Annotated[float | None, _cell("TIME", "The AGV's empty return.")] = None,
    start: Annotated[str | None, _cell("DATE", "When the cell starts: 2026-12-21T06:00.")] = None,
    objective: Annotated[str | None, options.sequencing_option("NAME", _OBJECTIVE_HELP)] = None,
    changes: Annotated[list[str] | None, _cell("KEY=VALUE", _SET_HELP, "--set")] = None,
    machines: Annotated[str | None, _table("A,B", "Ma and Mb, by number or title.")] = None,
    columns: Annotated[str | None, _table("KEY=TITLE", _COLUMNS_HELP)] = None,
    ignore: Annotated[str | None, _table("TITLES", "Columns to leave aside: Qty,Release.")] = None,
    instance: Annotated[str | None, _table("N", "Which instance, by number or name.")] = None,
    sheet: Annotated[str | None, _table("NAME", "Which sheet, by name or number.")] = None,
    jobs_in: Annotated[str | None, _table("WAY", "rows or columns.")] = None,
    first_row: Annotated[str | None, _table("KIND", "header, sizes or times.")] = None,
    decimal: Annotated[str | None, _table("MARK", "point or comma.")] = None,
    date_order: Annotated[str | None, _table("ORDER", "dmy or mdy.")] = None,
    encoding: Annotated[str | None, _table("NAME", "The text encoding, such as cp1251.")] = None,
) -> cellsim.Scenario:
    arguments: dict[str, Any] = dict(locals())
    arguments["changes"] = dict(key_and_value(each, "--set") for each in changes or [])
    return cellsim.load(**arguments)


def key_and_value(text: str, flag: str) -> tuple[str, str]:
    """The two sides of KEY=VALUE."""
    key, equals, value = text.partition("=")
    if not equals:
        raise cellsim.InputError(f"{flag} takes KEY=VALUE, such as buffers.ba=2, not {text!r}.")
    return key.strip(), value.strip()


def _sequencing(
    optimizer: options.OptimizerName = None,
    sequence: options.JobOrder = None,
    rule: options.RuleName = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
) -> dict[str, Any]:
    return locals() | {"sequence": split_names(sequence)}


def _replications(
    replications: Annotated[int | None, _random("N", _COUNT_HELP, "-n", "--replications")] = None,
    precision: Annotated[
        str | None, _random("MARGIN", "Go on until the mean is this exact: 0.5, or 1%.")
    ] = None,
    deadline: Annotated[float | None, _random("TIME", "Give the chance of meeting it.")] = None,
    confidence: options.Confidence = DEFAULT_CONFIDENCE,
    seed: options.Seed = None,
    workers: options.WorkerCount = None,
    cluster: options.Cluster = None,
) -> dict[str, Any]:
    return locals()


takes_scenario = grouped("scenario", _load)
takes_sequencing = grouped("sequencing", _sequencing)
takes_replications = grouped("replicating", _replications)
