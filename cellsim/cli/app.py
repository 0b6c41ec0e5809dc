"""The ``cellsim`` command, and which commands it has."""

from typing import Annotated, Any

import typer
from typer import Option
from typer.core import TyperCommand, TyperGroup

import cellsim
from cellsim.cli.check_command import check
from cellsim.cli.class_commands import assign, mark
from cellsim.cli.console import end_on_sigterm_as_on_ctrl_c, say_nothing_twice, tolerate_any_console
from cellsim.cli.experiment_commands import compare, flow, replicate, sweep
from cellsim.cli.init_command import init
from cellsim.cli.options import SHARED_PANELS, Command
from cellsim.cli.picture_commands import animate, draw
from cellsim.cli.promise_command import promise
from cellsim.cli.run_commands import run, solve
from cellsim.cli.scenario_commands import examples, generate
from cellsim.cli.shared_options import READING_OPTIONS

_EXAMPLES: dict[Command, str] = {
    init: "init orders.xlsx -o cell.toml",
    run: "run jobs.csv --t-ab 4 --t-ba 3 --gantt gantt.png",
    solve: "solve gearbox --optimizer johnson",
    promise: "promise cell.toml --previous plan.xlsx --like WO-101 --quantity 50",
    animate: "animate gearbox -o gearbox.gif --seconds 10",
    draw: "draw plan.xlsx what-happened.csv -o week.png",
    compare: "compare gearbox --optimizer johnson,neh,rule.py:mine",
    replicate: "replicate breakdowns -n 5000 --deadline 240",
    sweep: "sweep breakdowns --vary buffers.ba=0..4 --plot ba.png",
    flow: "flow pallet-loop --vary loading.pallets=1..12 --plot pallets.png",
    check: "check gearbox my-timetable.xlsx",
    assign: "assign class.xlsx -o week-1 --seed 7",
    mark: "mark week-1 hand-ins.zip -o marks.csv",
    generate: "generate bimodal -n 200 --seed 1 -o cell.toml",
}


class _PlainFlags:
    """Keeps typer from printing a type such as <str> beside flags and arguments in ``--help``."""

    def get_params(self, ctx: Any) -> list[Any]:
        parameters: list[Any] = super().get_params(ctx)  # type: ignore[misc]
        for parameter in parameters:
            if getattr(parameter, "is_flag", False):
                parameter.metavar = ""
            elif parameter.param_type_name == "argument":
                parameter.display_type_rich = lambda ctx: None
        return parameters


class _Command(_PlainFlags, TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        """``--help`` lists the options in this order."""
        return sorted(super().get_params(ctx), key=_place_in_the_help)


def _place_in_the_help(parameter: Any) -> tuple[int, bool]:
    """Arguments and a command's own panels come first. In a panel, the scenario's keys are last."""
    panel = getattr(parameter, "rich_help_panel", None)
    place = SHARED_PANELS.index(panel) if panel in SHARED_PANELS else -1
    return place, parameter.name in READING_OPTIONS


class _Group(_PlainFlags, TyperGroup):
    pass


app = typer.Typer(
    cls=_Group,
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


for _command, _example in _EXAMPLES.items():
    app.command(cls=_Command, epilog=f"Example:  cellsim {_example}")(_command)
app.command(cls=_Command)(examples)


def main() -> None:
    """The ``cellsim`` command."""
    tolerate_any_console()
    say_nothing_twice()
    end_on_sigterm_as_on_ctrl_c()
    app(prog_name="cellsim")
