"""The groups of options that several commands take, each declared once."""

from inspect import signature
from typing import Annotated, Any

from typer import Argument

import cellsim
from cellsim.cli import options
from cellsim.cli.options import RANDOMNESS, grouped, option_in, split_names
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT
from cellsim.io.scenarios.varied_values import checked_grid
from cellsim.io.tables.options import ASSUMPTIONS
from cellsim.model.objectives import OBJECTIVES
from cellsim.model.results.estimate import DEFAULT_CONFIDENCE

_cell = option_in(options.CELL)
_table = option_in(options.JOB_TABLE)
_random = option_in(RANDOMNESS)

_SOURCE_HELP = "A scenario file, a job table (- for standard input), or an example's name."
_SET_HELP = "Change a scenario key, such as buffers.ba=2 or agv.count=2. May be repeated."
_COLUMNS_HELP = "A column's role: due=Termin,quantity=Los. May be repeated."
_IGNORE_HELP = "Columns or sheets to leave aside: Qty,Release. May be repeated."
_PARTS_HELP = "A second table, with the times of each part."
_SKIP_HELP = "Rows to leave out: Status=Done. May be repeated."
_UNITS_HELP = "A column's unit: Turn=s, or Due=date. May be repeated."
_READ_AS_HELP = 'What a text in a column stands for: "Due: ASAP=0". May be repeated.'
_ASSUME_HELP = f"What to fill in, such as zero_time=skip. The keys are {', '.join(ASSUMPTIONS)}."
_OBJECTIVE_HELP = f"What to make least: {', '.join(OBJECTIVES)}."
_FIRST_HELP = "Jobs that go first, in this order: H2,H1. Only the others are sequenced."
_COUNT_HELP = "How many; 1,000 if not given. With --precision, the most."


def _reading(
    t_ab: Annotated[float | None, _cell("TIME", "The AGV's loaded trip.")] = None,
    t_ba: Annotated[float | None, _cell("TIME", "The AGV's empty return.")] = None,
    start: Annotated[str | None, _cell("DATE", "When the cell starts: 2026-12-21T06:00.")] = None,
    objective: Annotated[str | None, options.sequencing_option("NAME", _OBJECTIVE_HELP)] = None,
    first: Annotated[str | None, options.sequencing_option("JOBS", _FIRST_HELP)] = None,
    changes: Annotated[list[str] | None, _cell("KEY=VALUE", _SET_HELP, "--set")] = None,
    machines: Annotated[str | None, _table("A,B", "Ma and Mb, by number or title.")] = None,
    columns: Annotated[list[str] | None, _table("ROLE=TITLE", _COLUMNS_HELP)] = None,
    ignore: Annotated[list[str] | None, _table("TITLES", _IGNORE_HELP)] = None,
    parts: Annotated[str | None, _table("FILE_OR_SHEET", _PARTS_HELP)] = None,
    times_per: Annotated[str | None, _table("BASIS", "part, order or so many parts.")] = None,
    skip: Annotated[list[str] | None, _table("TITLE=TEXT", _SKIP_HELP)] = None,
    units: Annotated[list[str] | None, _table("TITLE=UNIT", _UNITS_HELP)] = None,
    read_as: Annotated[list[str] | None, _table("RULE", _READ_AS_HELP)] = None,
    assume: Annotated[list[str] | None, _table("KEY=VALUE", _ASSUME_HELP)] = None,
    strict: Annotated[bool, _table(None, "Refuse a table that is in doubt.", "--strict")] = False,
    header_row: Annotated[int | None, _table("N", "The row that has the titles.")] = None,
    instance: Annotated[str | None, _table("N", "Which instance, by number or name.")] = None,
    sheet: Annotated[str | None, _table("NAME", "Which sheet, by name or number.")] = None,
    jobs_in: Annotated[str | None, _table("WAY", "rows or columns.")] = None,
    first_row: Annotated[str | None, _table("KIND", "header, sizes or times.")] = None,
    decimal: Annotated[str | None, _table("MARK", "point or comma.")] = None,
    date_order: Annotated[str | None, _table("ORDER", "dmy or mdy.")] = None,
    encoding: Annotated[str | None, _table("NAME", "The text encoding, such as cp1251.")] = None,
) -> dict[str, Any]:
    arguments: dict[str, Any] = dict(locals())
    arguments["changes"] = dict(key_and_value(each, "--set") for each in changes or [])
    if arguments.pop("first") is not None:
        arguments["changes"]["sequencing.first"] = split_names(first)
    return arguments | {"strict": strict or None}


@grouped("reading", _reading)
def _load(
    source: Annotated[str, Argument(metavar="SOURCE", help=_SOURCE_HELP)], reading: dict[str, Any]
) -> cellsim.Scenario:
    return cellsim.load(source, **reading)


def key_and_value(text: str, flag: str) -> tuple[str, str]:
    """The two sides of KEY=VALUE."""
    key, equals, value = text.partition("=")
    if not equals:
        raise cellsim.InputError(f"{flag} takes KEY=VALUE, such as buffers.ba=2, not {text!r}.")
    return key.strip(), value.strip()


def grid_of(vary: list[str]) -> dict[str, tuple[object, ...]]:
    """The values of each key that ``--vary`` names."""
    grid = checked_grid(dict(key_and_value(each, "--vary") for each in vary))
    if len(grid) < len(vary):
        raise cellsim.InputError("--vary names a key twice. List all of its values in one.")
    return grid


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


READING_OPTIONS = frozenset(signature(_reading).parameters)
takes_reading = grouped("reading", _reading)
takes_scenario = grouped("scenario", _load)
takes_sequencing = grouped("sequencing", _sequencing)
takes_replications = grouped("replicating", _replications)
