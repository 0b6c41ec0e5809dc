"""The arguments that several commands share."""

import csv
import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Option

from cellsim.cli.console import working
from cellsim.optimizers.registry import BUILT_IN

Command = Callable[..., None]

SEQUENCING = "Sequencing"
OUTPUT = "Output"
RANDOMNESS = "Random days"

OPTIMIZER_CHOICES = (
    f"{', '.join(BUILT_IN)}, cp-sat, or your own as file.py:function or module:function."
)

OptimizerName = Annotated[
    str | None,
    Option(metavar="NAME", help=OPTIMIZER_CHOICES, rich_help_panel=SEQUENCING),
]
JobOrder = Annotated[
    str | None,
    Option(metavar="JOBS", help="A fixed order, such as H2,H1,H3.", rich_help_panel=SEQUENCING),
]
TimeLimit = Annotated[
    float,
    Option(metavar="SECONDS", help="How long a search may take.", rich_help_panel=SEQUENCING),
]
Seed = Annotated[
    int | None,
    Option(metavar="N", help="Fixes every random draw.", rich_help_panel=RANDOMNESS),
]
Replication = Annotated[
    int | None,
    Option(metavar="R", help="Which of the seed's days, from 1.", rich_help_panel=RANDOMNESS),
]
AsJson = Annotated[
    bool, Option("--json", help="Print JSON in place of the summary.", rich_help_panel=OUTPUT)
]


def file_option(text: str) -> Any:
    """An output file."""
    return Option(metavar="FILE", help=text, rich_help_panel=OUTPUT)


def grouped(name: str, build: Callable[..., object]) -> Callable[[Command], Command]:
    """A decorator that replaces a command's parameter with the options that build its value."""
    shared = inspect.signature(build).parameters

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_options(**arguments: Any) -> None:
            with working():
                value = build(**{key: arguments.pop(key) for key in shared})
            command(**{name: value}, **arguments)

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
