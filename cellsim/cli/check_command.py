"""The command that grades a timetable."""

from typing import Annotated

from typer import Argument

import cellsim
from cellsim.cli import options
from cellsim.cli.console import conclude, working
from cellsim.cli.shared_options import takes_scenario
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT

_TIMETABLE_HELP = "A table with a row a job, in sequence, and any of S_a, F_a, T_a, T_b, S_b, F_b."


_option = options.option_in("Timetable")


@takes_scenario
def check(
    scenario: cellsim.Scenario,
    timetable: Annotated[str, Argument(metavar="TIMETABLE", help=_TIMETABLE_HELP)],
    tolerance: Annotated[float, _option("TIME", "By how much a rounded value may be off.")] = 0,
    timetable_sheet: Annotated[str | None, _option("NAME", "Which sheet.")] = None,
    timetable_decimal: Annotated[str | None, _option("MARK", "point or comma.")] = None,
    timetable_encoding: Annotated[str | None, _option("NAME", "The text encoding.")] = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    seed: options.Seed = None,
    replication: options.Replication = None,
    as_json: options.AsJson = False,
) -> None:
    """Grade a timetable made by hand or by another simulator."""
    with working():
        grade = cellsim.check(
            scenario,
            timetable,
            tolerance=tolerance,
            timetable_sheet=timetable_sheet,
            timetable_decimal=timetable_decimal,
            timetable_encoding=timetable_encoding,
            time_limit=time_limit,
            seed=seed,
            replication=replication,
        )
    conclude([grade.to_json() if as_json else f"{grade}\n"], grade.ok, [])
