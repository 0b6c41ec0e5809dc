"""The arguments that several commands share."""

import csv
import inspect
from collections.abc import Callable
from functools import partial, wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from cellsim.cli.console import working
from cellsim.model.dispatch import RULES
from cellsim.optimizers.registry import BUILT_IN

Command = Callable[..., Any]

# The panels of --help that several commands have, with what most people want first.
SHARED_PANELS = ("Output", "Sequencing", "Cell", "Randomness", "Reading a job table")
OUTPUT, SEQUENCING, CELL, RANDOMNESS, JOB_TABLE = SHARED_PANELS

OPTIMIZER_CHOICES = (
    f"{', '.join(BUILT_IN)}, cp-sat, or your own as file.py:function or module:function."
)


def option_in(panel: str) -> Callable[..., Any]:
    """A function that declares an option in one panel of ``--help``."""

    def declare(metavar: str | None, text: str, *flags: str) -> Any:
        return Option(*flags, metavar=metavar, help=text, rich_help_panel=panel)

    return declare


sequencing_option = option_in(SEQUENCING)
output_option = option_in(OUTPUT)
file_option = partial(output_option, "FILE")

OptimizerName = Annotated[str | None, sequencing_option("NAME", OPTIMIZER_CHOICES)]
RULE_CHOICES = f"{', '.join(RULES)}, or your own as file.py:function."
RuleName = Annotated[str | None, sequencing_option("NAME", f"A dispatch rule: {RULE_CHOICES}")]
JobOrder = Annotated[str | None, sequencing_option("JOBS", "A fixed order, such as H2,H1,H3.")]
KeepUntil = Annotated[
    str | None,
    sequencing_option("DATE", "The earlier plan's jobs that start before this go first."),
]
IssuedPlan = Annotated[
    Path | None,
    sequencing_option("FILE", "Take a plan that was issued: xlsx, csv or json.", "--previous"),
]
TimeLimit = Annotated[float, sequencing_option("SECONDS", "How long a search may take.")]
Seed = Annotated[int | None, option_in(RANDOMNESS)("N", "Fixes every random draw.")]
Replication = Annotated[
    int | None, option_in(RANDOMNESS)("R", "Which of the seed's replications, from 1.")
]
Confidence = Annotated[float, option_in(RANDOMNESS)("SHARE", "The intervals' level.")]
WorkerCount = Annotated[
    int | None, option_in(RANDOMNESS)("N", "Processes; by default all, where they pay.")
]
Cluster = Annotated[str | None, option_in(RANDOMNESS)("ADDRESS", "A Dask scheduler to work on.")]
AsJson = Annotated[bool, output_option(None, "Print JSON in place of the summary.", "--json")]


def grouped(name: str, build: Callable[..., object]) -> Callable[[Command], Command]:
    """A decorator that replaces a command's parameter with the options that build its value."""
    shared = inspect.signature(build).parameters

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_options(**arguments: Any) -> Any:
            with working():
                value = build(**{key: arguments.pop(key) for key in shared})
            return command(**{name: value}, **arguments)

        parameters = [
            each.replace(kind=each.KEYWORD_ONLY)
            for own in inspect.signature(command).parameters.values()
            for each in (shared.values() if own.name == name else [own])
        ]
        vars(with_options)["__signature__"] = inspect.Signature(parameters)
        with_options.__annotations__ = {each.name: each.annotation for each in parameters}
        return with_options

    return decorate


def split_names(text: str | None) -> list[str] | None:
    """A comma-separated list. A name that holds a comma goes in double quotes, as in CSV."""
    if text is None:
        return None
    rows = csv.reader(text.splitlines(), skipinitialspace=True)
    return [name.strip() for row in rows for name in row if name.strip()]
