"""The commands that give the user a scenario to start from."""

import re
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import cellsim
from cellsim.cli.console import conclude, working
from cellsim.generators.families import FAMILIES
from cellsim.io.scenarios.writer import scenario_text
from cellsim.messages.errors import shorten
from cellsim.messages.wording import counted

_DEFAULT_JOBS = 21
_JOBS_ON_A_WORKSHEET = 7
_JOBS_HELP = f"How many jobs; {_DEFAULT_JOBS}, or {_JOBS_ON_A_WORKSHEET} on a worksheet."


def generate(
    family: Annotated[str, Argument(metavar="FAMILY", help=f"{', '.join(FAMILIES)}.")],
    jobs: Annotated[
        int | None,
        Option("-n", "--jobs", metavar="N", help=_JOBS_HELP),
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="Which of the family's scenarios.")] = 0,
    numbers: Annotated[
        str | None,
        Option(metavar="LIST", help="For reduction: the numbers to split, such as 4,5,6,7,8,12."),
    ] = None,
    output: Annotated[
        Path | None,
        Option("-o", "--output", metavar="FILE", help="A toml file; printed if not given."),
    ] = None,
    worksheet: Annotated[
        Path | None, Option(metavar="FILE", help="Also a timetable to fill in: csv or xlsx.")
    ] = None,
    answer_key: Annotated[
        Path | None, Option(metavar="FILE", help="Also that timetable filled in: csv or xlsx.")
    ] = None,
) -> None:
    """Write a random scenario, and a worksheet on it if you like."""
    by_hand = worksheet is not None or answer_key is not None
    written = []
    with working():
        if numbers is None:
            usual = _JOBS_ON_A_WORKSHEET if by_hand else _DEFAULT_JOBS
            scenario = cellsim.generate(family, usual if jobs is None else jobs, seed)
        elif family != "reduction" or jobs is not None:
            raise cellsim.InputError("--numbers goes with the family reduction, and without -n.")
        else:
            scenario = cellsim.reduction_cell(map(_whole, re.findall(r"[^\s,;]+", numbers)))
        if by_hand:
            written = cellsim.save_worksheet(
                scenario, worksheet, answer_key=answer_key, scenario_file=output
            )
        elif output is not None:
            written = [cellsim.save_scenario(scenario, output)]
    conclude([scenario_text(scenario)] if output is None else [], True, written)


def _whole(word: str) -> int:
    try:
        return int(word)
    except ValueError:
        raise cellsim.InputError(f"--numbers: {shorten(word)!r} is not a whole number.") from None


def examples(
    folder: Annotated[
        Path | None, Argument(metavar="DIR", help="Copy them here, to read and to edit.")
    ] = None,
) -> None:
    """List the bundled scenarios, or copy them into a folder."""
    if folder is None:
        lessons = cellsim.examples()
        width = max(map(len, lessons))
        conclude((f"{name:{width}}  {lesson}\n" for name, lesson in lessons.items()), True, [])
        return
    with working():
        copied = cellsim.copy_examples(folder)
    conclude([f"Copied {counted(len(copied), 'file')} to {folder}\n"], True, [])
