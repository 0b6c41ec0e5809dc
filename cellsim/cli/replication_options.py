"""The options on replications, declared once for all the commands that take them."""

from typing import Annotated, Any

from typer import Option

from cellsim.cli.options import RANDOMNESS, Seed, grouped
from cellsim.model.estimate import DEFAULT_CONFIDENCE


def _option(metavar: str, text: str, *names: str) -> Any:
    return Option(*names, metavar=metavar, help=text, rich_help_panel=RANDOMNESS)


def _days(
    replications: Annotated[
        int | None,
        _option(
            "N", "How many; 1,000 if not given. With --precision, the most.", "-n", "--replications"
        ),
    ] = None,
    precision: Annotated[
        str | None, _option("MARGIN", "Go on until the mean is this exact: 0.5, or 1%.")
    ] = None,
    deadline: Annotated[float | None, _option("TIME", "Give the chance of meeting it.")] = None,
    confidence: Annotated[float, _option("SHARE", "The intervals' level.")] = DEFAULT_CONFIDENCE,
    seed: Seed = None,
    workers: Annotated[
        int | None, _option("N", "Processes; by default all, where they pay.")
    ] = None,
    cluster: Annotated[str | None, _option("ADDRESS", "A Dask scheduler to work on.")] = None,
) -> dict[str, Any]:
    return locals()


takes_replications = grouped("days", _days)
