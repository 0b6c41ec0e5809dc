"""SOURCE and the options on how to read it, declared once for all the commands that take them."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Argument, Option

import cellsim
from cellsim.cli.console import working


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
    arguments: dict[str, Any] = locals() | {"changes": dict(map(_key_and_value, changes or []))}
    return cellsim.load(**arguments)


def _key_and_value(change: str) -> tuple[str, str]:
    key, equals, value = change.partition("=")
    if not equals:
        raise cellsim.InputError(f"--set takes KEY=VALUE, such as buffers.ba=2, not {change!r}.")
    return key.strip(), value.strip()


def takes_scenario(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's first parameter, a scenario, with the arguments that load one."""
    loading = inspect.signature(_load).parameters
    _, *own = inspect.signature(command).parameters.values()

    @wraps(command)
    def with_source(**arguments: Any) -> None:
        with working():
            scenario = _load(**{name: arguments.pop(name) for name in loading})
        command(scenario, **arguments)

    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in (*loading.values(), *own)]
    vars(with_source)["__signature__"] = inspect.Signature(parameters)
    with_source.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_source
