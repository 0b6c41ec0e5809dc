"""Changes to a scenario's settings, as a file, ``--set`` or ``--vary`` states them."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cellsim.io.scenarios.changeover_files import with_settings
from cellsim.messages.errors import InputError, naming, option, shorten
from cellsim.model import checks
from cellsim.model.scenario import Scenario
from cellsim.model.settings import LISTS_OF_JOBS, SETTINGS, find_setting, setting_and_part


def changed(scenario: Scenario, changes: Mapping[str, object], keyword: str) -> Scenario:
    """A copy with some settings changed. ``keyword`` is the argument that brought the changes."""
    return with_settings(scenario, checked_settings(changes, keyword), Path())


def checked_settings(changes: Mapping[str, object], keyword: str) -> dict[str, Any]:
    """Changes by their keys. A value may be text, as typed on the command line."""
    values = {}
    for name, value in changes.items():
        if name.partition(".")[0] in ("jobs", "format", "table"):
            remedy = "Edit the file, or use its option."
            raise InputError(f"{option(keyword)} cannot change {shorten(name)}. {remedy}")
        values[name] = typed(name, value) if isinstance(value, str) else value
    settings = dotted(values)
    with naming(option(keyword)):
        for name in settings:
            setting_and_part(name)
        check_names_no_code(settings)
    return settings


def dotted(document: Mapping[str, Any]) -> dict[str, Any]:
    """Spread each whole section, such as ``agv``, into keys such as ``agv.count``."""
    settings = {}
    for name, value in document.items():
        if isinstance(value, Mapping) and not find_setting(name):
            settings.update({f"{name}.{key}": each for key, each in value.items()})
        else:
            settings[name] = value
    return settings


def check_names_no_code(settings: Mapping[str, Any]) -> None:
    """Refuse ``file.py:function`` as a setting, so that a scenario never runs its sender's code."""
    for name, value in settings.items():
        if find_setting(name) is SETTINGS["optimizer"] and ":" in str(value):
            raise InputError(
                "[sequencing]: a scenario file can name a registered optimizer, but never code to "
                f"run. Remove the key, and pass your own function with {option('optimizer')}."
            )


def typed(name: str, text: str) -> object:
    """A setting's value as typed on the command line, where text needs no quotes."""
    if (setting := find_setting(name)) and setting.check is checks.text:
        return text
    if setting and setting.check is checks.family and not text.startswith(("'", '"')):
        return text  # the family 1.10 is not 1.1
    if re.fullmatch(r"\.\d+", text):  # TOML wants 0.3 for .3
        return float(text)
    lists_jobs = find_setting(name) in map(SETTINGS.get, ("sequence", *LISTS_OF_JOBS))
    if lists_jobs and not text.startswith("["):
        return text.split(",") if text else []
    with_seconds = re.sub(r"(?<=\d{4}-\d\d-\d\d[T ])\d\d:\d\d(?!:)", r"\g<0>:00", text)
    try:
        return tomllib.loads(f"value = {with_seconds}")["value"]
    except (ValueError, RecursionError):
        return text.split(",") if lists_jobs else text
