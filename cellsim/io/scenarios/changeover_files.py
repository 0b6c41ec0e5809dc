"""Changeover tables that a scenario names, or that stand on a sheet beside its jobs."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import permutations
from pathlib import Path
from typing import Any, NamedTuple

from cellsim.io.file_content import content_of, file_and_sheet, label_of
from cellsim.io.tables import machine_words
from cellsim.io.tables.changeovers.doubts import doubts_about, filled_in, with_forbidden_changes
from cellsim.io.tables.changeovers.entries import machine_names, machines_listed, read_changeovers
from cellsim.io.tables.changeovers.shape import has_times, is_a_changeover_table
from cellsim.io.tables.formats.containers import sheet_with_numbers, sheets_in, whole_grid
from cellsim.io.tables.formats.sheets import Sheet
from cellsim.io.tables.grid import SAMPLE
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.reader import JobTable, say_how_it_was_read
from cellsim.io.tables.values.units import ColumnUnit
from cellsim.messages.errors import InputError, naming, some_of
from cellsim.model.doubts import Choice, Doubt
from cellsim.model.scenario import Scenario
from cellsim.model.sequenced import families_in_use
from cellsim.model.settings import CHANGEOVERS, FORBIDDEN, SETTINGS, find_setting

KEYWORDS = list(CHANGEOVERS.values())

_MOST_MACHINES = 3  # whose pairs are offered as choices


class Surroundings(NamedTuple):
    """What helps to find and read a changeover table: the user's options and the job table."""

    options: TableOptions = TableOptions()
    jobs: JobTable | None = None

    def sheets(self) -> list[Sheet]:
        """The sheets beside the jobs that look like changeover tables."""
        return self.jobs.changeover_sheets if self.jobs else []

    def side_named(self, text: str) -> int | None:
        """0 or 1, if a text names Ma or Mb."""
        pairs = [tuple(CHANGEOVERS)]
        if self.jobs:
            pairs.insert(0, self.jobs.case.mapping.machine_titles(self.jobs.case.table))
        tests = (machine_words.machine_named, machine_words.shares_a_word)
        sides = (test(text, (ma, mb)) for ma, mb in pairs for test in tests)
        return next((side for side in sides if side is not None), None)

    def sides_of(self, sheet: Sheet) -> set[int]:
        """The machines that a sheet names, in its own name or in its cells."""
        sides = map(self.side_named, [sheet.name, *machine_names(sheet.read(None))])
        return {side for side in sides if side is not None}


def changeover_side(name: str) -> int | None:
    """0 or 1, if a setting's name is that of a machine's whole changeover table."""
    setting = find_setting(name)
    is_whole = setting and setting.keyword in KEYWORDS and name in (setting.keyword, setting.key)
    return KEYWORDS.index(setting.keyword) if setting and is_whole else None


def with_settings(
    scenario: Scenario,
    settings: Mapping[str, Any],
    folder: Path,
    around: Surroundings = Surroundings(),  # noqa: B008
) -> Scenario:
    """A copy with these settings. A changeover table may be a sheet, or a file in ``folder``."""
    texts = {name: value for name, value in settings.items() if isinstance(value, str)}
    sides = {name: changeover_side(name) for name, text in texts.items() if text != "none"}
    named = {name: side for name, side in sides.items() if side is not None}
    scenario = scenario.replace(**{name: settings[name] for name in settings if name not in named})
    for name, side in named.items():
        scenario = _with_table(scenario, side, settings[name], folder, around)
    return scenario


def _with_table(
    scenario: Scenario, side: int, name: str, folder: Path, around: Surroundings
) -> Scenario:
    options = around.options
    sheet_name, _, picked = name.partition("#")
    sheets = [each for each in around.sheets() if each.name.casefold() == sheet_name.casefold()]
    label = f"sheet {sheet_name!r}"
    files = list(scenario.files)
    notes: list[str] = []
    if not sheets:
        path, picked = file_and_sheet(folder, name)
        label = label_of(path)
        sheet_name = path.name
        files.append(path)
        with naming(label):
            data, notes = content_of(path, options.encoding if around.jobs else None)
            sheets = sheets_in(data, TableOptions(), "changeover")

    def is_its_machine(text: str) -> bool | None:
        if is_picked:
            return text.casefold() == picked.casefold() or None
        named = around.side_named(text)
        return None if named is None else named == side

    key = SETTINGS[KEYWORDS[side]].key
    is_picked = picked and picked.casefold() not in (each.name.casefold() for each in sheets)
    with naming(label):
        grid = whole_grid(_sheet_for(side, sheets, picked, around), sheets, notes)
        unit = ColumnUnit.named(options.units.get(key, options.units.get("changeover", "")))
        families = dict.fromkeys(families_in_use(scenario))
        found = read_changeovers(
            grid, families, is_its_machine, scenario.time_unit, unit, options.decimal
        )
    found, forbidden = with_forbidden_changes(found, scenario, side, options)
    changes: dict[str, Any] = {key: filled_in(found.times, scenario, options)}
    notes = [f"{sheet_name}: {note}" for note in found.notes]
    if forbidden:
        keyword = list(FORBIDDEN.values())[side]
        stated = scenario.get(keyword) or {}
        changes[keyword] = {
            family: [*stated.get(family, ()), *forbidden.get(family, ())]
            for family in {**stated, **forbidden}
        }
    if options.titles is not None and all(note.startswith("passed over") for note in found.notes):
        changes["routine_notes"] = [*scenario.routine_notes, *notes]
    elif found.notes:
        say_how_it_was_read(label, found.notes)
    doubts = doubts_about(
        found, scenario, side, sheet_name, options, around.jobs and around.jobs.case
    )
    return scenario.replace(
        **changes,
        files=files,
        notes=dict.fromkeys([*scenario.notes, *notes]),
        doubts=[*scenario.doubts, *(doubt for doubt in doubts if doubt not in scenario.doubts)],
    )


def _sheet_for(side: int, sheets: Sequence[Sheet], picked: str, around: Surroundings) -> Sheet:
    """The sheet that is picked by name, or the only changeover table that is for this machine."""
    for sheet in sheets:
        if len(sheets) == 1 or (picked and sheet.name.casefold() == picked.casefold()):
            return sheet
    tables = [
        each for each in sheets if each.is_visible and is_a_changeover_table(each.read(SAMPLE))
    ]
    own = [each for each in tables if side in around.sides_of(each)] or tables
    if len(own) > 1:
        names = some_of([each.name for each in own])
        raise InputError(
            f"several sheets hold changeovers. Put # and one of them after its name: {names}."
        )
    return own[0] if own else sheet_with_numbers(sheets)


def found_beside_the_jobs(
    around: Surroundings, stated: Collection[int | None]
) -> tuple[dict[str, str], list[Doubt]]:
    """The settings that use the sheets which name a machine, unless its table is ``stated``.

    With none stated, a sheet that names no machine is a doubt.
    """
    settings: dict[str, str] = {}
    doubts = []
    for sheet in around.sheets():
        if sheet.name in around.options.ignore or not has_times(sheet.read(None)):
            continue
        sides = [side for side in sorted(around.sides_of(sheet)) if side not in stated]
        keys = [SETTINGS[KEYWORDS[side]].key for side in sides]
        if keys and not settings.keys() & keys:
            settings |= dict.fromkeys(keys, sheet.name)
        elif not stated:
            question = "Which machine is this changeover table for? It was left aside."
            ignoring = Choice.of("it does not matter", ignore=sheet.name)
            doubts.append(Doubt(sheet.name, question, [*_uses_of(sheet, around), ignoring]))
    return settings, doubts


def _uses_of(sheet: Sheet, around: Surroundings) -> Iterator[Choice]:
    """The ways to use a sheet whose machines, if it names any, are not known by those names."""
    assert around.jobs
    ma, mb = around.jobs.case.mapping.machine_titles(around.jobs.case.table)
    for_ma, for_mb = (f"{SETTINGS[keyword].key}={sheet.name}" for keyword in KEYWORDS)
    names = machines_listed(sheet.read(None))
    for first, second in permutations(names[:_MOST_MACHINES], 2):
        changes = [f"{for_ma}#{first}", f"{for_mb}#{second}"]
        yield Choice.of(f"{first} is {ma} and {second} is {mb}", changes=changes)
    if len(names) < 2:
        yield Choice.of(f"it is for {ma}", changes=for_ma)
        yield Choice.of(f"it is for {mb}", changes=for_mb)
        yield Choice.of("it is for both", changes=[for_ma, for_mb])
