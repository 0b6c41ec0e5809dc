"""Reads a source of any kind, and applies the user's changes to it."""

import os
import re
from pathlib import Path
from typing import Any, NamedTuple

from cellsim.io.examples import example_paths
from cellsim.io.file_content import (
    Content,
    beside,
    content_of,
    content_of_any,
    file_behind,
    label_of,
)
from cellsim.io.scenarios.changeover_files import (
    Surroundings,
    changeover_side,
    found_beside_the_jobs,
    with_settings,
)
from cellsim.io.scenarios.changes import checked_settings, dotted
from cellsim.io.tables.formats.refused import SCENARIO_TEXT
from cellsim.io.tables.options import Preset, TableOptions
from cellsim.io.tables.reader import JobTable, read_table, say_how_it_was_read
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
from cellsim.messages.wording import counted
from cellsim.model.doubts import doubts_in_words
from cellsim.model.objectives import checked_objective
from cellsim.model.results.solution import SolutionRecord
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SET_UP_FOR, SETTINGS, TRAVEL_TIMES, find_setting
from cellsim.model.time.shifts import checked_start

# The options that also bear on the changeover tables of a scenario that lists its jobs.
_NOT_ONLY_FOR_JOB_TABLES = {"encoding", "strict", "units", "assume"}
_COPY_THE_TIMES = "Copy its times into a table with the header job,pa,pb and a row for each job."


class Loaded(NamedTuple):
    """A source that has been read.

    ``around`` has its job table, if any, and all the options that it was read with. ``settings``
    are those that its file, its workbook's other sheets and the user's changes give.
    """

    scenario: Scenario
    around: Surroundings
    settings: dict[str, Any]
    is_a_scenario_file: bool = False


def read_source(source: Any, **arguments: Any) -> Loaded:
    """Do the work of ``load``, which describes the arguments."""
    options = TableOptions.checked(arguments)
    changes = dotted(arguments.get("changes") or {})
    for keyword, check in (("start", checked_start), ("objective", checked_objective)):
        if arguments.get(keyword) is not None:
            changes[keyword] = check(arguments[keyword], option(keyword))
    start = checked_start(changes.get("start", changes.get("calendar.start")), option("start"))
    objective = changes.get("objective", changes.get("sequencing.objective"))
    preset = Preset(str(changes.get("time_unit", "")), start, objective)
    other_table = changes.pop("jobs") if isinstance(changes.get("jobs"), str | Path) else None
    changes = checked_settings(changes, "changes")
    times = {key: arguments[key] for key in TRAVEL_TIMES if arguments.get(key) is not None}
    if solution := solution_in(source):
        source = solution.scenario.replace(sequence=solution.sequence)
    if isinstance(source, Scenario):
        _check_needs_no_table(options, "the source is a Scenario")
        loaded = Loaded(source, Surroundings(options), {})
    else:
        path = _locate(source) if isinstance(source, str | os.PathLike) else file_behind(source)
        label = "the table" if path is None else label_of(path)
        with naming(label, if_unfit=_COPY_THE_TIMES):
            loaded = _read(source, path, options, preset, changes, other_table)
        _mention_missing_travel(label, [*loaded.settings, *times, *changes])
    if other_table is not None and not (loaded.is_a_scenario_file and loaded.around.jobs):
        raise InputError(
            f"{option('changes')} cannot change jobs, unless a scenario file names its job table."
        )
    scenario = loaded.scenario
    for settings in filter(None, (changes, times)):
        scenario = with_settings(scenario, settings, Path(), loaded.around)
    if loaded.around.options.strict and not all(each.is_minor for each in scenario.doubts):
        raise InputError(
            f"the table is in doubt, which {option('strict')} does not allow.\n"
            f"{doubts_in_words(scenario.doubts)}"
        )
    return loaded._replace(scenario=scenario, settings=loaded.settings | changes | times)


def solution_in(source: object) -> SolutionRecord | None:
    """The source if it is a solution, or the solution of a result."""
    solution = getattr(source, "solution", source)
    return solution if isinstance(solution, SolutionRecord) else None


def _check_needs_no_table(options: TableOptions, reason: str) -> None:
    if unused := options.given().keys() - _NOT_ONLY_FOR_JOB_TABLES:
        raise InputError(f"{option(min(unused))} is for job tables, but {reason}.")


def _mention_missing_travel(label: str, stated: list[str]) -> None:
    settings = list(map(find_setting, stated))
    if missing := [keyword for keyword in TRAVEL_TIMES if SETTINGS[keyword] not in settings]:
        notice(
            f"{label} gives no travel time {' or '.join(missing)}, so the cell runs with "
            f"{' = '.join(missing)} = 0. Use {' and '.join(map(option, missing))} to change that."
        )


def _read(
    source: object,
    path: Path | None,
    options: TableOptions,
    preset: Preset,
    changes: dict[str, Any],
    other_table: str | Path | None,
) -> Loaded:
    content = content_of_any(source, path, options.encoding)
    if isinstance(content.data, str) and _is_scenario_file(path, content.data):
        loaded = _read_scenario_file(content, path, options, preset, other_table)
    else:
        table = _read_job_table(content, path, options, preset, Path())
        loaded = Loaded(table.scenario, Surroundings(options, table), {})
    stated = set(map(changeover_side, (*loaded.settings, *changes))) - {None}
    found, doubts = found_beside_the_jobs(loaded.around, stated)
    scenario = loaded.scenario.replace(
        notes=[
            *loaded.scenario.notes,
            *(f"{key} from sheet {name!r}" for key, name in found.items()),
        ],
        doubts=[*loaded.scenario.doubts, *doubts],
    )
    settings = loaded.settings | found
    # A table that the user replaces is not even read, so that it leaves no doubt behind.
    replaced = set(map(changeover_side, changes)) - {None}
    own = {name: value for name, value in settings.items() if changeover_side(name) not in replaced}
    # A changeover table keeps only the rows that can be needed, which depends on these.
    tooling = [SETTINGS[keyword] for keyword in SET_UP_FOR.values()]
    for name in [name for name in changes if find_setting(name) in tooling]:
        own = {key: own[key] for key in own if find_setting(key) is not find_setting(name)}
        own[name] = changes[name]
    scenario = with_settings(scenario, own, path.parent if path else Path(), loaded.around)
    if path:
        stem = "" if path == STANDARD_INPUT else shorten(path.stem, 100)
        scenario = scenario.replace(
            name=scenario.name or printable(stem), files=[path, *scenario.files]
        )
    return loaded._replace(scenario=scenario, settings=settings)


def _read_scenario_file(
    content: Content,
    path: Path | None,
    given: TableOptions,
    preset: Preset,
    other_table: str | Path | None,
) -> Loaded:
    """``other_table`` takes the place of the job table that the file names."""
    from cellsim.io.scenarios.toml_file import parse_scenario  # pydantic loads slowly

    file = parse_scenario(str(content.data), preset)
    options = given.over(file.options)
    table = None
    if isinstance(file.jobs, Scenario):
        _check_needs_no_table(options, "this file lists its jobs")
        scenario = file.jobs
    else:
        own_folder = path.parent if path else Path()
        jobs = beside(own_folder, file.jobs) if other_table is None else Path(other_table)
        folder = own_folder if given.parts is None else Path()
        with naming(label_of(jobs), if_unfit=_COPY_THE_TIMES):
            table = _read_job_table(
                content_of(jobs, options.encoding), jobs, options, file.preset, folder
            )
        scenario = table.scenario.replace(files=[jobs, *table.scenario.files])
    if content.notes:
        say_how_it_was_read(label_of(path) if path else "the scenario", content.notes)
        scenario = scenario.replace(notes=dict.fromkeys([*scenario.notes, *content.notes]))
    return Loaded(scenario, Surroundings(options, table), file.settings, is_a_scenario_file=True)


def _read_job_table(
    content: Content, path: Path | None, options: TableOptions, preset: Preset, folder: Path
) -> JobTable:
    table = read_table(content, options, preset, folder)
    if notes := table.scenario.notes_in_brief:
        label = "the table" if path is None else label_of(path)
        say_how_it_was_read(label, [counted(len(table.scenario), "job"), *notes])
    return table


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


def _is_scenario_file(path: Path | None, text: str) -> bool:
    # Notepad likes to add .txt to a name, so the content counts too.
    has_jobs_key = re.search(SCENARIO_TEXT, text[:10_000], re.MULTILINE)
    return bool(has_jobs_key) or (path is not None and path.suffix.lower() == ".toml")
