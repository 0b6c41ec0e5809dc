"""Starts a scenario from a job table, or from nothing."""

import os
import shutil
from collections.abc import Callable
from contextlib import ExitStack
from datetime import date, datetime, time
from functools import partial
from inspect import signature
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from cellsim.io.loading import Loaded, read_source
from cellsim.io.scenarios.commented import commented_scenario
from cellsim.io.scenarios.template import write_template
from cellsim.io.sources import load
from cellsim.io.tables.read.jobs import passing_idle
from cellsim.io.text_file import STANDARD_INPUT
from cellsim.io.write.output_files import check_suffix, check_targets, while_writing, write_all
from cellsim.messages.errors import InputError, option, some_of, without_notices
from cellsim.model.doubts import Choice, Doubt
from cellsim.model.scenario import Scenario
from cellsim.model.time.shifts import checked_start
from cellsim.report.text.mapping_summary import mapping_summary, next_steps

Options = dict[str, Any]
# Takes a function that reads the table with some options, and those so far. Gives better ones.
Interview = Callable[[Callable[[Options], Loaded], Options], Options]

_USUAL_START = time(6)


class Draft(NamedTuple):
    """What ``init`` made. It prints as its summary.

    Attributes
    ----------
    files, scenario
        The files that were written, and the scenario that they hold.
    summary
        How the table was understood, and what to do next.
    """

    files: list[Path]
    scenario: Scenario
    summary: str

    def __str__(self) -> str:
        return self.summary


def init(
    source: str | os.PathLike[str] | None = None,
    file: str | os.PathLike[str] = "cell.toml",
    *,
    force: bool = False,
    **options: Any,
) -> Draft:
    """Write a commented scenario that states how a job table is read.

    Parameters
    ----------
    source
        The job table's file. Without one, a workbook to fill in is written beside the scenario.
    file
        The scenario's path, which ends in toml.
    force
        Whether to replace a scenario that is there. A workbook is never replaced.
    **options
        Any keywords of ``load``. They are saved in the scenario. A table with dates starts today
        unless there is a ``start``, and one with due dates is judged by tardiness.

    Returns
    -------
    Draft
        It has the ``files`` and the ``scenario``, and prints as the mapping and the first jobs.

    Raises
    ------
    InputError
        If the table cannot be read, or a file is there already.

    Examples
    --------
    >>> cellsim.init(file="new.toml").scenario.objective
    'tardiness'
    """
    signature(load).bind(source, **options)
    return write_draft(source, Path(file), force, options)


def write_draft(
    source: str | os.PathLike[str] | None,
    target: Path,
    force: bool,
    options: Options,
    interview: Interview | None = None,
) -> Draft:
    """Do the work of ``init``, and let an ``interview`` add to the options."""
    check_suffix(target, "scenario", (".toml",))
    table = target.with_suffix(".xlsx") if source is None else Path(source)
    if table == STANDARD_INPUT:
        raise InputError("a scenario needs its job table as a file, not on standard input.")
    if source is None and os.path.lexists(table):
        raise InputError(
            f"{table} is there already. Name it as the job table, or choose another name."
        )
    if os.path.lexists(target) and not force:
        raise InputError(
            f"{target} is there already. Choose another name, or replace it with {option('force')}."
        )
    writers: dict[Path, Callable[[Path], Any]] = {}
    with ExitStack() as cleanup:
        read = table
        if source is None:
            start = checked_start(options.get("start"), option("start")) or date.today()
            with while_writing(table):
                read = Path(cleanup.enter_context(TemporaryDirectory()), table.name)
                write_template(read, start)
            writers[table] = partial(shutil.copyfile, read)
        if interview:
            options = interview(partial(_read, read), options)
        loaded = _read(read, options)
        check_targets([target, *writers], loaded.scenario.files)
        text = commented_scenario(loaded, table, target)
        writers[target] = lambda path: path.write_text(text, encoding="utf-8", newline="\n")
        write_all(writers)
    assert loaded.around.jobs
    scenario = loaded.scenario.replace(files=[target, table])
    summary = mapping_summary(scenario, loaded.around.jobs.case)
    return Draft(
        list(writers), scenario, f"{summary}\n\n{next_steps(scenario, target, source is None)}"
    )


def about_zero_times(loaded: Loaded) -> Doubt | None:
    """The question whether a time of 0 skips its machine, unless the table leaves no such one."""
    assert loaded.around.jobs
    case = loaded.around.jobs.case
    names = passing_idle(case.scenario, case.reading.rows)
    if not names or "zero_time" in case.options.assume:
        return None
    return Doubt(
        some_of(names, 3),
        "One machine's time is 0. Does such a job come to that machine at all?",
        [
            Choice.of("it skips that machine, and is carried by hand", assume="zero_time=skip"),
            Choice.of("it passes through the whole cell", assume="zero_time=pass"),
        ],
    )


def _read(table: Path, options: Options) -> Loaded:
    """Read a table. Its dates get a start, and its due dates an objective, where none is given.

    A table with due dates also keeps its promises, unless the user says otherwise.
    """
    with without_notices():
        loaded = read_source(table, **options)
        if loaded.is_a_scenario_file:
            raise InputError(f"{table} is a scenario already. Name a job table.")
        choices = [choice for doubt in loaded.scenario.doubts for choice in doubt.choices]
        if needs := next((each.keywords for each in choices if "start" in each.keywords), None):
            changes = needs.get("changes", {}) | (options.get("changes") or {})
            start = datetime.combine(date.today(), _USUAL_START)
            loaded = read_source(table, **options | {"start": start, "changes": changes})
    is_chosen = loaded.settings.keys() & {"objective", "sequencing.objective"}
    if loaded.scenario.book.has_due_dates and not is_chosen:
        loaded = loaded._replace(scenario=loaded.scenario.replace(objective="tardiness"))
    is_chosen = loaded.settings.keys() & {"keep_promises", "sequencing.keep_promises"}
    if loaded.scenario.book.has_due_dates and not is_chosen:
        loaded = loaded._replace(scenario=loaded.scenario.replace(keep_promises=True))
    return loaded
