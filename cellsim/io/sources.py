"""Turns whatever a user names as the source into a scenario."""

import os
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from cellsim.io.loading import read_source, solution_in
from cellsim.messages.errors import notice
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = (
    "Scenario | SolutionRecord | str | os.PathLike[str] | IO[Any] | Collection[Any] | pd.DataFrame"
)
# KEY=VALUE as on the command line, a list of those, or a dict.
Pairs: TypeAlias = str | Sequence[str] | Mapping[str, Any]


def load(
    source: Source,
    *,
    t_ab: float | None = None,
    t_ba: float | None = None,
    changes: Mapping[str, object] | None = None,
    machines: str | Sequence[str | int] | None = None,
    instance: str | int | None = None,
    sheet: str | int | None = None,
    jobs_in: str | None = None,
    first_row: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    columns: Pairs | None = None,
    ignore: str | Sequence[str | int] | None = None,
    date_order: str | None = None,
    start: str | date | None = None,
    objective: str | None = None,
    parts: "Source | None" = None,
    header_row: int | None = None,
    times_per: str | int | None = None,
    units: Pairs | None = None,
    skip: Pairs | None = None,
    read_as: Pairs | None = None,
    assume: Pairs | None = None,
    strict: bool | None = None,
) -> Scenario:
    """Read a scenario.

    Parameters
    ----------
    source
        A scenario file, a job table, ``"-"`` for standard input, the name of a bundled example, a
        ``Scenario``, or a table as a list, a dict, an array or a DataFrame. A file may also be
        open, or be its bytes. A ``Solution`` gives its scenario, with its sequence fixed.
    t_ab, t_ba
        Travel times that replace the source's own.
    changes
        Other settings to replace, by key or by keyword: ``{"buffers.ba": 2, "agv_count": 3}``.
        ``"jobs"`` names another job table for a scenario file's mapping.
    machines
        Which two of a table's machines are Ma and Mb, by 1-based number or by title.
    instance, sheet
        Which instance of a benchmark file, or sheet of a workbook, by 1-based number or by name.
    jobs_in, first_row, decimal
        For a table that can be read in two ways: ``"rows"`` or ``"columns"``; ``"header"``,
        ``"sizes"`` or ``"times"``; ``"point"`` or ``"comma"``.
    encoding
        The files' text encoding, if it is neither Unicode nor Windows-1252.
    columns, ignore
        The title of each role's column, where titles do not tell: ``{"due": "Termin"}``; and the
        titles of columns or sheets to leave aside.
    date_order
        ``"dmy"`` or ``"mdy"``, for dates such as 03/04/2026.
    start
        The date and time at which the cell's clock shows 0. A table's dates need it.
    objective
        What the sequence is to make least, in place of the source's own choice.
    parts
        A second table with the times of each part: a sheet of the same workbook, a file, or data.
    header_row
        The number of the row that has the titles.
    times_per
        What a time is for: ``"part"``, ``"order"``, or a number of parts.
    units
        The unit of a column's numbers: ``{"Turn": "s"}``. ``"date"`` says that they are dates.
    skip
        Rows to leave out: ``{"Status": ["Done", "Cancelled"]}``.
    read_as
        What a text in a column stands for: ``{"Due": {"ASAP": 0}}``.
    assume
        How to fill in what a table leaves open: ``{"missing_changeover": "longest"}``.
    strict
        Whether a doubt is an error. Otherwise the scenario has its ``doubts``.

    Returns
    -------
    Scenario
        The cell and its jobs.

    Raises
    ------
    InputError
        If the source cannot be read, or is in doubt under ``strict``. The message names the place.

    Examples
    --------
    >>> cellsim.load("gearbox", changes={"buffers.ba": 2}).ba
    2
    """
    scenario = read_source(**locals()).scenario
    for doubt in () if isinstance(source, Scenario) or solution_in(source) else scenario.doubts:
        notice(doubt)
    return scenario
