"""From a scenario file's keys to a Scenario's arguments, whether they come from a file or --set."""

import re
import tomllib
from collections.abc import Mapping
from typing import Any

from cellsim.io.scenario_schema import ScenarioKeys, checked_keys
from cellsim.messages.errors import InputError, shorten
from cellsim.model.scenario import Scenario

_NAMED_BY_SECTION = ("count", "downtime", "variation", "failures")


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
            settings[f"{section}_{key}" if key in _NAMED_BY_SECTION else key] = value
    return settings


def changed(scenario: Scenario, changes: Mapping[str, object], flag: str = "--set") -> Scenario:
    """A copy with dotted keys such as ``buffers.ba`` changed. A value may be text, as typed."""
    settings: dict[str, Any] = {}
    tables = scenario.randomness.settings()
    # The distribution goes first, so that a cv given beside it is never dropped.
    for key in sorted(changes, key=lambda key: (key.count("."), key.endswith(".cv"))):
        for name, value in _settings_for(key, changes[key], flag).items():
            if name in tables and key.count(".") > 1:
                before = settings.get(name, tables[name])
                keeps = isinstance(before, Mapping) and value != {"distribution": "exponential"}
                value = {**before, **value} if keeps else value
            settings[name] = value
    return scenario.replace(**settings)


def _settings_for(key: str, value: object, flag: str) -> dict[str, Any]:
    if key.partition(".")[0] in ("jobs", "format", "table"):
        raise InputError(f"{flag} cannot change {shorten(key)}. Edit the file, or use its option.")
    document: Any = typed(key, value) if isinstance(value, str) else value
    for name in reversed(key.split(".")):
        document = {name: document}
    try:
        return settings_from(checked_keys({"jobs": "", **document}))
    except InputError as error:
        hint = re.sub(
            r"under \[(\w+)\]\.", lambda found: f"{found[0]} Write {found[1]}.KEY.", str(error)
        )
        raise InputError(f"{flag} {shorten(key)}: {hint}") from None


def typed(key: str, text: str) -> object:
    """A value as typed on the command line, where text needs no quotes."""
    if key in ("name", "time_unit"):
        return text
    if re.fullmatch(r"\.\d+", text):  # TOML wants 0.3 for .3
        return float(text)
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text.split(",") if key == "sequencing.sequence" else text
