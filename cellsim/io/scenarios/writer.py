"""Writes a scenario file."""

import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from cellsim.io.write.output_files import check_suffix, check_targets, write_all
from cellsim.model.jobs.columns import COLUMNS
from cellsim.model.scenario import Scenario
from cellsim.model.sequenced import families_in_use
from cellsim.model.settings import SETTINGS, TRAVEL_TIMES


def scenario_text(scenario: Scenario) -> str:
    """The scenario as TOML, with its jobs listed in it."""
    import tomli_w

    from cellsim.io.scenarios.schema import FORMAT  # pydantic loads slowly

    if scenario.left_out:  # the file has no such jobs, so it may not name their families
        scenario = scenario.replace(**scenario.changeovers_among(set(families_in_use(scenario))))
    sections = settings_by_section(scenario)
    document = {"format": FORMAT, **sections.pop("")}
    columns = scenario.jobs.in_use()
    jobs: list[dict[str, Any]] = [{} for _ in scenario.names]
    for keyword, values in columns.items():
        column = COLUMNS[keyword]
        for index, value in enumerate(map(_plain, values)):
            if column.is_always_there or not column.default or value != column.default(index):
                jobs[index][column.key] = value
    document["jobs"] = jobs
    return tomli_w.dumps(document | sections)


def settings_by_section(scenario: Scenario) -> dict[str, dict[str, Any]]:
    """The settings that a file must state. Those at its top are under the blank name."""
    sections: dict[str, dict[str, Any]] = {"": {}}
    for keyword, value in scenario.settings.items():
        setting = SETTINGS[keyword]
        # A file that leaves out its travel times gets a notice when it is read.
        if value != setting.default or keyword in TRAVEL_TIMES:
            section, _, key = setting.key.rpartition(".")
            sections.setdefault(section, {})[key] = "none" if value is None else _plain(value)
    return sections


def _plain(value: object) -> object:
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(value)
    if isinstance(value, np.integer):
        return int(value)
    return dict(value) if isinstance(value, Mapping) else value


def save_scenario(scenario: Scenario, file: str | os.PathLike[str]) -> Path:
    """Write a scenario file that ``load`` reads back.

    Parameters
    ----------
    scenario
        The scenario. Its jobs are listed in the file.
    file
        A path that ends in toml.

    Returns
    -------
    Path
        The file.

    Raises
    ------
    InputError
        If the file has another ending, is one that the scenario was read from, or cannot be
        written.

    Examples
    --------
    >>> cell = cellsim.load("gearbox")
    >>> cellsim.load(cellsim.save_scenario(cell, "cell.toml")) == cell
    True
    """
    path = Path(file)
    check_suffix(path, "scenario", (".toml",))
    check_targets([path], scenario.files)
    write_all({path: partial(write_scenario, scenario)})
    return path


def write_scenario(scenario: Scenario, path: Path) -> None:
    """Write a scenario file to a path that has been checked already."""
    path.write_text(scenario_text(scenario), encoding="utf-8", newline="\n")
