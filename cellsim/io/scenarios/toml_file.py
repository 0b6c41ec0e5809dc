"""Reads a TOML scenario file."""

import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from cellsim.io.scenarios.changeover_files import with_settings
from cellsim.io.scenarios.changes import check_names_no_code, dotted
from cellsim.io.scenarios.schema import checked_document
from cellsim.io.tables.options import Preset, TableOptions
from cellsim.messages.errors import InputError, option, shorten
from cellsim.model.jobs import COLUMNS, Column
from cellsim.model.limits import MAX_JOBS, check_job_count
from cellsim.model.objectives import checked_objective
from cellsim.model.scenario import Scenario
from cellsim.model.shifts import checked_start

_HINTS = {
    r"[“”‘’]": "Use straight quotes.",  # noqa: RUF001
    r'"[^"]*\\': "In a path, write / for each backslash.",
    r"=\s*\d+,\d": "Write decimals with a point, like 7.5.",
    r"=\s*\d{4}-\d\d-\d\d(?![T ]\d\d:\d\d[^:])": "Check that there is such a day.",
    r"\d\d:\d\d\s*($|[,}#])": 'Put a time of day in quotes, or add its seconds: "06:00".',
}


def parse_scenario(
    text: str,
    folder: Path,
    options: TableOptions,
    preset: Preset,
    read_table: Callable[[str, TableOptions, Preset], Scenario],
) -> tuple[Scenario, set[str]]:
    """The scenario, and the keys of the settings that the file states.

    ``read_table`` loads a job table by its name. The preset's start and objective replace the
    file's own, but its time unit serves only if the file has none, since other times are in that.
    """
    if text.count("pa") > MAX_JOBS:
        # Parsing that much TOML is slow, so an oversized file is refused first.
        check_job_count(max(1, len(re.findall(r"(?m)(?:^|[{,])[ \t]*pa[ \t]*=", text))))
    document = checked_document(_parse_toml(text))
    document.pop("format", None)
    jobs = document.pop("jobs")
    chosen = document.pop("table", {}) | options.given()
    settings = dotted(document)
    stated = set(settings)
    check_names_no_code(settings)
    own_start = settings.pop("calendar.start", None)
    start = checked_start(preset.start or own_start, "calendar.start")
    own_objective = settings.pop("sequencing.objective", None)
    objective = checked_objective(preset.objective or own_objective, "sequencing.objective")
    preset = Preset(settings.pop("time_unit", "") or preset.time_unit, start, objective)
    if isinstance(jobs, str):
        scenario = read_table(jobs, TableOptions(**chosen), preset)
    elif unused := chosen.keys() - {"encoding"}:
        raise InputError(f"{option(min(unused))} is for job tables, but this file lists its jobs.")
    else:
        keys = set().union(*jobs)
        listed = {name: each for name, each in COLUMNS.items() if each.key in keys or not jobs}
        columns = {keyword: _values(column, jobs) for keyword, column in listed.items()}
        scenario = Scenario(**columns, **preset._asdict())
    return with_settings(scenario, settings, folder), stated


def _values(column: Column, jobs: list[dict[str, Any]]) -> list[Any]:
    if column.default is None:
        return [job[column.key] for job in jobs]
    return [job.get(column.key, column.default(index)) for index, job in enumerate(jobs)]


def _parse_toml(text: str) -> dict[str, Any]:
    try:
        # Text copied from a web page has no-break spaces around its equals signs.
        return tomllib.loads(re.sub("\xa0(?==)|(?<==)\xa0", " ", text))
    except (ValueError, RecursionError) as error:
        message = f"this is not valid TOML: {shorten(str(error), 200)}."
        if found := re.search(r"at line (\d+)", str(error)):
            line = text.split("\n")[int(found[1]) - 1].strip()
            hints = [hint for pattern, hint in _HINTS.items() if re.search(pattern, line[:500])]
            message = " ".join([message, f"That line is {shorten(line, 60)!r}.", *hints[:1]])
        raise InputError(message) from None
