"""What the page needs to let a reader change a scenario, and to write it as a file again."""

import json
from collections.abc import Mapping
from datetime import date
from hashlib import blake2b
from math import inf
from typing import Any

from cellsim.io.tables.meanings import ROLES
from cellsim.io.tables.titles import kinds_by_word
from cellsim.model.route import MACHINE_OF_SETUP
from cellsim.model.scenario import Scenario
from cellsim.model.settings import CHANGEOVERS, LISTS_OF_JOBS, SEQUENCING, SETTINGS
from cellsim.model.time.clock import NEVER, TICKS_PER_UNIT
from cellsim.model.time.units import SPELLINGS
from cellsim.report.data.run_json import FORMAT

_IN_FIELDS = (
    "t_ab",
    "t_ba",
    "ba",
    "bb",
    "pallets",
    "agv_count",
    "dispatch",
    "objective",
    "loading_time",
    "unloading_time",
    "loading_tray",
)
# The page writes its own order, and its jobs are split already.
_NOT_KEPT = {*SEQUENCING, "split", *LISTS_OF_JOBS, *_IN_FIELDS, *CHANGEOVERS.values()}
# Beside those of the roles, the page needs these kinds of word to read a pasted table.
_KINDS_IN_A_PASTE = ("money", "remark", "description", "index", "past", "actual", "average")


def editable_data(scenario: Scenario) -> dict[str, object]:
    """The jobs and changeovers in ticks; and a file's keys, with the values of the fixed ones."""
    tables = {setup: CHANGEOVERS[machine] for setup, machine in MACHINE_OF_SETUP.items()}
    fixed = {
        SETTINGS[keyword].key: _as_in_a_file(value)
        for keyword, value in (scenario.settings | _machine_names(scenario)).items()
        if keyword not in _NOT_KEPT and value != SETTINGS[keyword].default
    }
    data: dict[str, object] = {
        "jobs": _columns(scenario),
        "changeovers": {
            setup: [
                (before, after, round(time * TICKS_PER_UNIT))
                for before, row in (scenario.get(keyword) or {}).items()
                for after, time in row.items()
            ]
            for setup, keyword in tables.items()
        },
        "file": {
            "keys": {keyword: SETTINGS[keyword].key for keyword in _IN_FIELDS},
            "changeovers": {setup: SETTINGS[keyword].key for setup, keyword in tables.items()},
            "dates": _dates(scenario),
            "fixed": {"format": FORMAT, **fixed},
        },
    }
    cell = json.dumps([data, [scenario.get(keyword) for keyword in (*_IN_FIELDS, "first")]])
    # A reader's changes carry this, so that they are never laid over other jobs or another cell.
    fingerprint = blake2b(cell.encode(), digest_size=4).hexdigest()
    doubts = [f"{doubt.about}: {doubt.question}" for doubt in scenario.doubts]
    return data | {"fingerprint": fingerprint, "doubts": doubts, "titles": _titles()}


def _machine_names(scenario: Scenario) -> dict[str, str]:
    """A file that lists its jobs has no table whose titles could name the machines."""
    titles = zip(("ma_name", "mb_name"), scenario.machine_titles, strict=False)
    return {keyword: scenario.get(keyword) or title for keyword, title in titles}


def _titles() -> dict[str, object]:
    """The command's words and rules for the titles of a job table."""
    kinds = {kind for _, needed, allowed in ROLES for kind in (*needed, *allowed)}
    return {
        "words": kinds_by_word(*kinds, *_KINDS_IN_A_PASTE),
        "roles": ROLES,
        "units": [(forms, unit.seconds) for unit, forms in SPELLINGS.items()],
    }


def _columns(scenario: Scenario) -> dict[str, Any]:
    """The columns that are in use, with dates as times on the cell's clock."""
    columns: dict[str, Any] = {"name": scenario.names}
    for keyword, values in scenario.jobs.columns.items():
        if keyword in ("release", "due"):
            ticks = getattr(scenario.book, keyword).tolist()
            columns[keyword] = [None if time == NEVER else time for time in ticks]
        elif keyword != "names":
            columns[keyword] = values if isinstance(values, tuple) else values.tolist()
    return columns


def _dates(scenario: Scenario) -> dict[str, dict[int, Any]]:
    """The releases and due dates that were given as dates, by job."""
    columns = {key: scenario.jobs.columns.get(key) for key in ("release", "due")}
    return {key: _as_in_a_file(each.dates) if each else {} for key, each in columns.items()}


def _as_in_a_file(value: Any) -> Any:
    """A setting in the terms that JSON and TOML share. JSON has no dates, so they are marked."""
    if isinstance(value, Mapping):
        return {key: _as_in_a_file(each) for key, each in value.items()}
    if isinstance(value, tuple | list):
        return list(map(_as_in_a_file, value))
    if isinstance(value, date):
        return {"$date": value.isoformat()}
    if value is None:
        return "none"
    return "inf" if value == inf else value
