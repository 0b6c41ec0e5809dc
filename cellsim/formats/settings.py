"""From a scenario file's keys to a Scenario's arguments, whether they come from a file or --set."""

import re
import tomllib
from collections.abc import Mapping
from typing import Any

from cellsim.formats.scenario_schema import ScenarioKeys, checked_keys
from cellsim.model.errors import InputError, shorten


def settings_from(keys: ScenarioKeys) -> dict[str, Any]:
    """The arguments that these keys state, other than the jobs."""
    if ":" in keys.get("sequencing", {}).get("optimizer", ""):
        raise InputError(
            "[sequencing]: a scenario file can name a registered optimizer, but never code to "
            "run. Remove the key, and pass your own function with --optimizer."
        )
    document: dict[str, Any] = dict(keys)
    settings: dict[str, Any] = {
        key: document[key] for key in ("name", "time_unit") if key in document
    }
    for section in ("agv", "ma", "mb", "buffers", "sequencing"):
        for key, value in document.get(section, {}).items():
            settings[f"{section}_{key}" if key in ("count", "downtime") else key] = value
    return settings


def settings_from_changes(changes: Mapping[str, object]) -> dict[str, Any]:
    """The same for dotted keys such as ``buffers.ba``. A value may still be text, as typed."""
    settings: dict[str, Any] = {}
    for key, value in changes.items():
        if key.partition(".")[0] in ("jobs", "format", "table"):
            raise InputError(
                f"--set cannot change {shorten(key)}. Edit the file, or use its option."
            )
        if isinstance(value, str) and key not in ("name", "time_unit"):
            value = _typed(key, value)
        *sections, name = key.split(".")
        document: dict[str, Any] = {name: "inf" if value is None else value}
        for section in reversed(sections):
            document = {section: document}
        try:
            settings |= settings_from(checked_keys({"jobs": "", **document}))
        except InputError as error:
            hint = re.sub(
                r"under \[(\w+)\]\.", lambda found: f"{found[0]} Write {found[1]}.KEY.", str(error)
            )
            raise InputError(f"--set {shorten(key)}: {hint}") from None
    return settings


def _typed(key: str, text: str) -> object:
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text.split(",") if key == "sequencing.sequence" else text
