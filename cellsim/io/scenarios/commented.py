"""Writes a scenario file that a person is to read and to edit."""

import os
import re
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from cellsim.io.file_content import file_and_sheet
from cellsim.io.loading import Loaded
from cellsim.io.scenarios.changeover_files import KEYWORDS, changeover_side
from cellsim.io.scenarios.statement import Line, statement
from cellsim.io.scenarios.writer import settings_by_section
from cellsim.io.tables.reader import JobTable
from cellsim.messages.errors import quoted_for_a_shell
from cellsim.model.doubts import doubts_in_words
from cellsim.model.objectives import OBJECTIVES
from cellsim.model.settings import FORBIDDEN, SETTINGS, TRAVEL_TIMES, find_setting

_WIDTH = 100
_OVER_THE_SECTION = {
    "agv": "How long does the AGV take with a part (t_ab), and to drive back empty (t_ba)?",
    "calendar": "When does the plan start? Without shifts, the cell works round the clock.",
    "sequencing": f"What is a plan judged by? The choices are {', '.join(OBJECTIVES)}.",
}
# What a section shows as a comment where it lacks a key.
_EXAMPLES: dict[str, dict[str, Any]] = {
    "agv": {"t_ab": 2, "t_ba": 1},
    "calendar": {
        "start": "2027-01-11T06:00",
        "shifts": [{"days": "Mon-Fri", "from": "06:00", "to": "22:00"}],
    },
    "sequencing": {"objective": "makespan"},
}
_OVER_THE_DOUBTS = (
    "Each run will ask the following until it is settled. To settle a doubt for good, run "
    "cellsim init again with --force and the options of your answer."
)
_OVER_THE_KEY = {
    "ignore": "These are left aside.",
    "titles": "The columns as they were. One that comes or goes is a doubt.",
}


def commented_scenario(loaded: Loaded, source: Path, target: Path) -> str:
    """A scenario that names its job table, states how to read it, and asks what is still open."""
    from cellsim.io.scenarios.schema import FORMAT  # pydantic loads slowly

    table = loaded.around.jobs
    assert table is not None
    folder = target.resolve().parent
    sections = _sections(loaded, table, folder)
    top = {"format": FORMAT, **sections.pop(""), "jobs": _relative(source, folder)}
    lines = [*_comment(f"Run it with: cellsim run {quoted_for_a_shell(target.name)}"), ""]
    lines += [f"{key} = {_toml(value)}" for key, value in top.items()]
    if doubts := loaded.scenario.doubts:
        lines += ["", *_comment(_OVER_THE_DOUBTS), "#"]
        lines += [f"# {line}" for line in doubts_in_words(doubts, most=len(doubts)).splitlines()]
    lines += ["", "# How the job table is read.", "[table]"]
    for line in _table_lines(loaded, table, folder):
        lines += _comment(_OVER_THE_KEY.get(line.key[0], ""))
        text = f"{'.'.join(map(_key, line.key))} = {_toml(line.value)}"
        lines.append(f"{text:44} # {line.reason}" if line.reason else text)
    for section, keys in sections.items():
        lines += ["", *_comment(_OVER_THE_SECTION.get(section, "")), f"[{section}]"]
        lines += [f"{key} = {_toml(value)}" for key, value in keys.items()]
        examples = _EXAMPLES.get(section, {})
        lines += [f"# {key} = {_toml(examples[key])}" for key in examples if key not in keys]
    return "\n".join([*lines, ""])


def _sections(loaded: Loaded, table: JobTable, folder: Path) -> dict[str, dict[str, Any]]:
    """The scenario's settings, with each changeover table by its name."""
    sections: dict[str, dict[str, Any]] = {name: {} for name in ("", *_EXAMPLES)}
    sections |= settings_by_section(loaded.scenario)
    stated = list(map(find_setting, loaded.settings))
    for keyword in TRAVEL_TIMES:
        if SETTINGS[keyword] not in stated:
            del sections["agv"][keyword]
    sheets = [sheet.name.casefold() for sheet in table.changeover_sheets]
    for name, value in loaded.settings.items():
        if isinstance(value, str) and (side := changeover_side(name)) is not None:
            if value != "none" and value.partition("#")[0].casefold() not in sheets:
                path, sheet = file_and_sheet(Path(), value)
                value = _relative(path, folder) + (sheet and f"#{sheet}")
            section = SETTINGS[KEYWORDS[side]].key.partition(".")[0]
            sections.setdefault(section, {})["changeover"] = value
            if SETTINGS[list(FORBIDDEN.values())[side]] not in stated:
                sections[section].pop("forbidden", None)  # the table says that
    return sections


def _table_lines(loaded: Loaded, table: JobTable, folder: Path) -> Iterator[Line]:
    options = loaded.around.options
    if table.sheet:
        yield Line(("sheet",), table.sheet)
    if isinstance(table.parts, Path):
        _, sheet = file_and_sheet(Path(), str(options.parts))
        yield Line(("parts",), _relative(table.parts, folder) + (sheet and f"#{sheet}"))
    elif table.parts:
        yield Line(("parts",), table.parts)
    ignored_sheets = [name for name in options.ignore if name not in table.case.options.ignore]
    yield from statement(table.case, ignored_sheets, loaded.scenario.doubts)


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder)).as_posix()
    except ValueError:  # on Windows, it is on another drive
        return path.resolve().as_posix()


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent="# ", subsequent_indent="# ")


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _toml(name)


def _toml(value: Any) -> str:
    """A value on one line, where the library would spread a list or a table over several."""
    import tomli_w

    if isinstance(value, Mapping):
        return (
            "{ " + ", ".join(f"{_key(key)} = {_toml(each)}" for key, each in value.items()) + " }"
        )
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    text = tomli_w.dumps({"value": value}).removeprefix("value = ").rstrip("\n")
    return text.replace(" ", "T") if hasattr(value, "hour") else text
