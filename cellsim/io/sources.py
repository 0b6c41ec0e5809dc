"""Turns whatever a user names as the source into a scenario."""

import os
import re
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from cellsim.io.examples import example_paths
from cellsim.io.file_content import beside, content_of, label_of
from cellsim.io.scenarios.changes import changed, dotted
from cellsim.io.tables.options import Preset, TableOptions
from cellsim.io.tables.reader import read_table, say_how_it_was_read
from cellsim.io.text_file import STANDARD_INPUT
from cellsim.messages.errors import (
    InputError,
    did_you_mean,
    naming,
    notice,
    option,
    printable,
    shorten,
)
from cellsim.model.objectives import checked_objective
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SETTINGS, TRAVEL_TIMES, find_setting
from cellsim.model.shifts import checked_start

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "Scenario | str | os.PathLike[str] | Collection[Any] | pd.DataFrame"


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
    columns: str | Mapping[str, str | int] | None = None,
    ignore: str | Sequence[str | int] | None = None,
    date_order: str | None = None,
    start: str | date | None = None,
    objective: str | None = None,
) -> Scenario:
    """Read a scenario.

    Parameters
    ----------
    source
        A scenario file, a job table, ``"-"`` for standard input, the name of a bundled example, a
        ``Scenario``, or a table as a list, a dict, an array or a DataFrame.
    t_ab, t_ba
        Travel times that replace the source's own.
    changes
        Other settings to replace, by key or by keyword: ``{"buffers.ba": 2, "agv_count": 3}``.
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
        The titles of an order book's columns, where they do not tell: ``{"due": "Termin"}``; and
        those of columns to leave aside.
    date_order
        ``"dmy"`` or ``"mdy"``, for dates such as 03/04/2026.
    start
        The date and time at which the cell's clock shows 0. A table's dates need it.
    objective
        What the sequence is to make least, in place of the source's own choice.

    Returns
    -------
    Scenario
        The cell and its jobs.

    Raises
    ------
    InputError
        If the source cannot be read, or can be read in two ways. The message names the place.

    Examples
    --------
    >>> cellsim.load("gearbox", changes={"buffers.ba": 2}).ba
    2
    """
    options = TableOptions(
        machines,
        instance,
        sheet,
        jobs_in,
        first_row,
        decimal,
        encoding,
        columns,
        ignore,
        date_order,
    )
    times = {
        key: time for key, time in zip(TRAVEL_TIMES, (t_ab, t_ba), strict=True) if time is not None
    }
    changes = dotted(changes or {})
    if start is not None:
        changes["start"] = checked_start(start, option("start"))
    new_start = changes.get("start", changes.get("calendar.start"))
    if objective is not None:
        changes["objective"] = checked_objective(objective, option("objective"))
    new_objective = changes.get("objective", changes.get("sequencing.objective"))
    preset = Preset(str(changes.get("time_unit", "")), new_start, new_objective)
    if isinstance(source, Scenario):
        if unused := options.given():
            raise InputError(f"{min(unused)} is for job tables, but the source is a Scenario.")
        scenario = source
    elif isinstance(source, str | os.PathLike):
        path = _locate(source)
        scenario, stated = _read_file(path, options, preset)
        _mention_missing_travel(label_of(path), [*stated, *times, *changes])
    else:
        with naming("the table"):
            scenario = read_table(source, "the table", options, preset, [])
        _mention_missing_travel("the table", [*times, *changes])
    if changes:
        scenario = changed(scenario, changes, "changes")
    return scenario.replace(**times) if times else scenario


def _mention_missing_travel(label: str, stated: list[str]) -> None:
    settings = list(map(find_setting, stated))
    if missing := [keyword for keyword in TRAVEL_TIMES if SETTINGS[keyword] not in settings]:
        notice(
            f"{label} gives no travel time {' or '.join(missing)}, so the cell runs with "
            f"{' = '.join(missing)} = 0. Use {' and '.join(map(option, missing))} to change that."
        )


def _read_file(path: Path, options: TableOptions, preset: Preset) -> tuple[Scenario, set[str]]:
    """The scenario, and the keys of the settings that the file states."""
    label = label_of(path)

    def read_named_table(name: str, chosen: TableOptions, settings: Preset) -> Scenario:
        table = beside(path.parent, name)
        about_the_table: list[str] = []
        with naming(label_of(table)):
            cells = content_of(table, chosen, about_the_table)
            jobs = read_table(cells, label_of(table), chosen, settings, about_the_table)
        return jobs.replace(files=[table])

    remarks: list[str] = []
    with naming(label):
        content = content_of(path, options, remarks)
        if isinstance(content, str) and _is_scenario_file(path, content):
            from cellsim.io.scenarios.toml_file import parse_scenario  # pydantic loads slowly

            scenario, stated = parse_scenario(
                content, path.parent, options, preset, read_named_table
            )
            if remarks:
                say_how_it_was_read(label, remarks)
                scenario = scenario.replace(notes=dict.fromkeys([*scenario.notes, *remarks]))
        else:
            scenario = read_table(content, label, options, preset, remarks)
            stated = set()
    stem = "" if path == STANDARD_INPUT else shorten(path.stem, 100)
    name = scenario.name or printable(stem)
    return scenario.replace(name=name, files=[path, *scenario.files]), stated


def _locate(source: str | os.PathLike[str]) -> Path:
    path = Path(source)
    bundled = example_paths()
    # Path.exists() raises on a name that is too long, where this returns False.
    exists = os.path.exists(path)  # noqa: PTH110
    is_folder = os.path.isdir(path)  # noqa: PTH112
    if path == STANDARD_INPUT or (exists and not is_folder):
        return path
    if str(source) in bundled:
        return bundled[str(source)]
    if is_folder:
        raise InputError(f"{path} is a folder. Name a scenario file or a job table in it.")
    raise InputError(
        f"{shorten(str(path), 200)}: there is no such file or example."
        f"{did_you_mean(str(source), bundled)} 'cellsim examples' lists the examples."
    )


def _is_scenario_file(path: Path, text: str) -> bool:
    # Notepad likes to add .txt to a name, so the content counts too.
    has_jobs_key = re.search(r"""(?m)^(jobs *= *["'[]|\[\[jobs\]\])""", text[:10_000])
    return path.suffix.lower() == ".toml" or bool(has_jobs_key)
