"""The commands that set a class a task, and mark it."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import cellsim
from cellsim.cli.console import conclude, working
from cellsim.cli.options import option_in
from cellsim.teaching.classes.record import TASKS

_list_option = option_in("Class list")


def assign(
    roster: Annotated[Path, Argument(metavar="ROSTER", help="The class list: xlsx, CSV or text.")],
    folder: Annotated[
        Path, Option("-o", "--output", metavar="DIR", help="The folder for the sheets and keys.")
    ] = Path("assignment"),
    task: Annotated[str, Option(metavar="KIND", help=f"{', '.join(TASKS)}.")] = "timetable",
    seed: Annotated[
        int | None, Option(metavar="N", help="The same seed gives the same cells again.")
    ] = None,
    labs: Annotated[bool, Option("--labs", help="Also write each student's page.")] = False,
    column: Annotated[str | None, _list_option("NAME", "The column with the ids.")] = None,
    sheet: Annotated[str | None, _list_option("NAME", "Which sheet.")] = None,
    encoding: Annotated[str | None, _list_option("NAME", "The text encoding.")] = None,
) -> None:
    """Write a worksheet and its key for each student of a class."""
    with working():
        assignment = cellsim.assign(
            roster,
            folder,
            task=task,
            seed=seed,
            labs=labs,
            column=column,
            sheet=sheet,
            encoding=encoding,
        )
    conclude([f"{assignment}\n"], True, [])


def mark(
    folder: Annotated[Path, Argument(metavar="DIR", help="The folder that assign wrote.")],
    hand_ins: Annotated[
        Path, Argument(metavar="HANDINS", help="A folder or a zip with the students' files.")
    ],
    output: Annotated[
        Path | None, Option("-o", "--output", metavar="FILE", help="The marks: csv or xlsx.")
    ] = None,
) -> None:
    """Mark the worksheets that a class has handed in."""
    with working():
        marks = cellsim.mark(folder, hand_ins, output)
    conclude([f"{marks}\n"], True, [output] if output else [])
