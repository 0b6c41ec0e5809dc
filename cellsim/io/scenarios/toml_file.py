"""Reads a TOML scenario file."""

import re
import tomllib
from typing import Any, NamedTuple

from cellsim.io.scenarios.changes import check_names_no_code, dotted
from cellsim.io.scenarios.schema import checked_document
from cellsim.io.tables.options import Preset, TableOptions
from cellsim.messages.errors import InputError, options_spelt, shorten
from cellsim.model.jobs.columns import COLUMNS, JobColumn
from cellsim.model.limits import MAX_JOBS, check_job_count
from cellsim.model.objectives import checked_objective
from cellsim.model.scenario import Scenario
from cellsim.model.time.shifts import checked_start

_HINTS = {
    r"[“”‘’]": "Use straight quotes.",  # noqa: RUF001
    r'"[^"]*\\': "In a path, write / for each backslash.",
    r"=\s*\d+,\d": "Write decimals with a point, like 7.5.",
    r"=\s*\d{4}-\d\d-\d\d(?![T ]\d\d:\d\d[^:])": "Check that there is such a day.",
    r"\d\d:\d\d\s*($|[,}#])": 'Put a time of day in quotes, or add its seconds: "06:00".',
}


class ScenarioFile(NamedTuple):
    """What a file says. ``jobs`` is the name of a job table, or the jobs that the file lists."""

    jobs: str | Scenario
    options: TableOptions
    preset: Preset
    settings: dict[str, Any]


def parse_scenario(text: str, preset: Preset) -> ScenarioFile:
    """Read a scenario file, but none of the files that it names.

    The preset's start and objective replace the file's own, but its time unit serves only if the
    file has none, since other times are in that.
    """
    if text.count("pa") > MAX_JOBS:
        # Parsing that much TOML is slow, so an oversized file is refused first.
        check_job_count(max(1, len(re.findall(r"(?m)(?:^|[{,])[ \t]*pa[ \t]*=", text))))
    document = checked_document(_parse_toml(text))
    document.pop("format", None)
    jobs = document.pop("jobs")
    with options_spelt(lambda key, _: f"[table]: {key}"):
        options = TableOptions.checked(document.pop("table", {}))
    settings = dotted(document)
    check_names_no_code(settings)
    own_start = settings.pop("calendar.start", None)
    start = checked_start(preset.start or own_start, "calendar.start")
    own_objective = settings.pop("sequencing.objective", None)
    objective = checked_objective(preset.objective or own_objective, "sequencing.objective")
    preset = Preset(settings.pop("time_unit", "") or preset.time_unit, start, objective)
    if not isinstance(jobs, str):
        keys = set().union(*jobs)
        listed = {
            name: each
            for name, each in COLUMNS.items()
            if each.key in keys or not each.default or not jobs
        }
        columns: dict[str, Any] = {
            keyword: _values(column, jobs) for keyword, column in listed.items()
        }
        jobs = Scenario(**columns, **preset._asdict())
    return ScenarioFile(jobs, options, preset, settings)


def _values(column: JobColumn, jobs: list[dict[str, Any]]) -> list[Any]:
    if column.default is None:
        return [job.get(column.key) for job in jobs]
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
