"""SOURCE and the options on how to read it, declared once for all the commands that take them."""

from typing import Annotated, Any

from typer import Argument, Option

import cellsim
from cellsim.cli.options import grouped


def _cell(text: str) -> Any:
    return Option(metavar="TIME", help=text, rich_help_panel="Cell")


def _table(metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text, rich_help_panel="Job table")


_SOURCE_HELP = "A scenario file, a job table (- for standard input), or an example's name."
_SET_HELP = "Change a scenario key, such as buffers.ba=2 or agv.count=2. May be repeated."


def _load(
    source: Annotated[str, Argument(metavar="SOURCE", help=_SOURCE_HELP)],
    t_ab: Annotated[float | None, _cell("The AGV's loaded trip.")] = None,
    t_ba: Annotated[float | None, _cell("The AGV's empty return.")] = None,
    changes: Annotated[
        list[str] | None,
        Option("--set", metavar="KEY=VALUE", help=_SET_HELP, rich_help_panel="Cell"),
    ] = None,
    machines: Annotated[str | None, _table("A,B", "Ma and Mb, by number or title.")] = None,
    instance: Annotated[str | None, _table("N", "Which instance, by number or name.")] = None,
    sheet: Annotated[str | None, _table("NAME", "Which sheet, by name or number.")] = None,
    jobs_in: Annotated[str | None, _table("WAY", "rows or columns.")] = None,
    first_row: Annotated[str | None, _table("KIND", "header, sizes or times.")] = None,
    decimal: Annotated[str | None, _table("MARK", "point or comma.")] = None,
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


takes_scenario = grouped("scenario", _load)
