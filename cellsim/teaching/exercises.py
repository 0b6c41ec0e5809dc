"""For teaching: worksheets, and answers that check themselves."""

from collections.abc import Mapping
from functools import partial
from math import isclose
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from cellsim.experiments.outputs import OptionalPath
from cellsim.experiments.run import simulated
from cellsim.experiments.solve import solve
from cellsim.io.scenarios.writer import write_scenario
from cellsim.io.sources import Source, load
from cellsim.io.write.output_files import planned_paths, write_all
from cellsim.messages.errors import InputError
from cellsim.model.limits import MAX_WORKSHEET_JOBS
from cellsim.report.text.descriptions import noun_for_parts
from cellsim.teaching.worksheet import write_worksheet

_SHEETS = (".csv", ".xlsx")
_SUFFIXES = {"scenario": (".toml",), "worksheet": _SHEETS, "answer key": _SHEETS}


def save_worksheet(
    source: Source,
    worksheet: OptionalPath = None,
    *,
    answer_key: OptionalPath = None,
    scenario_file: OptionalPath = None,
) -> list[Path]:
    """Write an exercise: a timetable to work out by hand.

    The rows are in the scenario's fixed sequence if it has one, or else as it lists its jobs.

    Parameters
    ----------
    source
        A scenario file, a job table, a bundled example's name, a ``Scenario``, or anything else
        that ``load`` takes. For a table that needs options, pass what ``load`` returns.
    worksheet, answer_key
        The timetable to fill in, and the same filled in: csv or xlsx.
    scenario_file
        A toml file with the cell, which ``check`` needs to grade the worksheet.

    Returns
    -------
    list of Path
        The files that were written.

    Raises
    ------
    InputError
        If there are too many jobs, or a file cannot be written. None is changed then.

    Examples
    --------
    >>> sheet, key = cellsim.save_worksheet("gearbox", "sheet.xlsx", answer_key="key.xlsx")
    >>> cellsim.check("gearbox", key).ok
    True
    """
    scenario = load(source)
    scenario.check_has_no_one_machine_jobs("a worksheet")
    if (rows := scenario.book.part_count) > MAX_WORKSHEET_JOBS:
        raise InputError(
            f"a worksheet has at most {MAX_WORKSHEET_JOBS:,} {noun_for_parts(scenario)}s, "
            f"not {rows:,}."
        )
    record = simulated(solve(scenario, None if scenario.sequence else "given"))
    files = {"scenario": scenario_file, "worksheet": worksheet, "answer key": answer_key}
    paths = planned_paths(files, _SUFFIXES, scenario.files)
    writers = {
        "scenario": partial(write_scenario, scenario),
        "worksheet": partial(write_worksheet, record, answers=False),
        "answer key": partial(write_worksheet, record, answers=True),
    }
    write_all({path: writers[kind] for kind, path in paths.items()})
    return list(paths.values())


def check_answer(answer: Any, right: Any, *, within: float = 1e-6, hint: str = "") -> None:
    """Print whether an exercise's answer is right, without giving the right one away.

    Parameters
    ----------
    answer
        ``...``, alone or in a list, stands for no answer yet.
    right
        The right answer, or a function that says whether an answer is right.
    within
        By how much a number may be off.
    hint
        Printed after a wrong answer.

    Examples
    --------
    >>> cellsim.check_answer(13, 14, hint="Does the AGV come back?")
    Not yet. Does the AGV come back?
    """
    if is_blank(answer):
        print("No answer yet. Put yours in place of the three dots, and run the cell again.")
    elif right(answer) if callable(right) else is_same(answer, right, within):
        print("Right.")
    else:
        print(f"Not yet. {hint}".rstrip())


def is_blank(answer: Any) -> bool:
    """Whether an answer still has the three dots."""
    return answer is ... or (
        isinstance(answer, list | tuple) and any(part is ... for part in answer)
    )


def is_same(answer: Any, right: Any, within: float) -> bool:
    """Whether two answers are equal, but for case and for numbers that differ by ``within``."""
    answer = _plain(answer)
    right = _plain(right)
    if isinstance(right, str):
        return isinstance(answer, str) and answer.strip().casefold() == right.casefold()
    if isinstance(right, Real):
        return isinstance(answer, Real) and isclose(answer, right, rel_tol=0, abs_tol=within)
    if isinstance(right, Mapping):
        fits = isinstance(answer, Mapping) and answer.keys() == right.keys()
        return fits and all(is_same(answer[key], right[key], within) for key in right)
    if isinstance(right, list | tuple):
        fits = isinstance(answer, list | tuple) and len(answer) == len(right)
        return fits and all(is_same(a, r, within) for a, r in zip(answer, right, strict=True))
    return bool(answer == right)


def _plain(value: Any) -> Any:
    """NumPy's and pandas' values as Python's own."""
    if isinstance(value, range) or hasattr(value, "__array__"):
        return np.asarray(value).tolist()
    return value
