"""The commands that set a class a task, and mark it."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import cellsim
from cellsim.cli.console import conclude, working
from cellsim.cli.options import CELL, option_in
from cellsim.cli.shared_options import key_and_value
from cellsim.teaching.classes.record import TASKS

_cell_option = option_in(CELL)
_list_option = option_in("Class list")
_gradebook_option = option_in("Gradebook")

_JOBS_HELP = "How many jobs a timetable or a sequence has; 7 if not given."
_SET_HELP = "A setting of every cell, such as buffers.ba=0 or agv.count=2. May be repeated."
_LIKE_HELP = "Cells like this scenario: its settings, and times in the range of its own."
_MARKS_HELP = "The marks, as csv or xlsx; or the gradebook's copy."
_GRADEBOOK_HELP = "An export of Moodle, Canvas or Blackboard. Its copy gets the marks."


def assign(
    roster: Annotated[Path, Argument(metavar="ROSTER", help="The class list: xlsx, CSV or text.")],
    folder: Annotated[
        Path, Option("-o", "--output", metavar="DIR", help="The folder for the sheets and keys.")
    ] = Path("assignment"),
    task: Annotated[str, Option(metavar="KIND", help=f"{', '.join(TASKS)}.")] = "timetable",
    seed: Annotated[
        int | None, Option(metavar="N", help="The same seed gives the same cells again.")
    ] = None,
    jobs: Annotated[int | None, _cell_option("N", _JOBS_HELP, "-n", "--jobs")] = None,
    changes: Annotated[list[str] | None, _cell_option("KEY=VALUE", _SET_HELP, "--set")] = None,
    like: Annotated[str | None, _cell_option("SCENARIO", _LIKE_HELP)] = None,
    labs: Annotated[bool, Option("--labs", help="Also write each student's page.")] = False,
    pdf: Annotated[bool, Option("--pdf", help="Also write all sheets as one PDF.")] = False,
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
            jobs=jobs,
            changes=dict(key_and_value(each, "--set") for each in changes or []),
            like=like,
            labs=labs,
            pdf=pdf,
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
        Path | None, Option("-o", "--output", metavar="FILE", help=_MARKS_HELP)
    ] = None,
    marked: Annotated[
        Path | None, Option(metavar="DIR|ZIP", help="Each student's marked sheet, with its key.")
    ] = None,
    gradebook: Annotated[Path | None, _gradebook_option("FILE", _GRADEBOOK_HELP)] = None,
    column: Annotated[str | None, _gradebook_option("NAME", "Its column for the marks.")] = None,
    out_of: Annotated[float | None, _gradebook_option("N", "The points for full marks.")] = None,
) -> None:
    """Mark the worksheets that a class has handed in."""
    with working():
        marks = cellsim.mark(
            folder,
            hand_ins,
            output,
            gradebook=gradebook,
            column=column,
            out_of=out_of,
            marked=marked,
        )
    conclude([f"{marks}\n"], True, list(filter(None, [output, marked])))
