"""A scenario's keys in words, for the axes and legends of charts."""

from cellsim.messages.errors import shorten
from cellsim.messages.wording import as_a_label, capitalized
from cellsim.model.scenario import Scenario
from cellsim.model.settings import find_setting, setting_and_part

_OF_SETTINGS = {
    "pallets": "pallets",
    "loading_tray": "pieces on a tray",
    "t_ab": "loaded trip",
    "t_ba": "empty return",
    "agv_count": "vehicles",
    "ba": "places in Ba",
    "bb": "places in Bb",
    "interval": "time between jobs",
    "rule": "dispatch rule",
}
_OF_PARTS = {"mtbf": "mean time between failures", "mttr": "mean time to repair"}
_TIMES = {"t_ab", "t_ba", "interval", "loading_time", "unloading_time", *_OF_PARTS}
_SILENT_SECTIONS = ("calendar", "sequencing")


def key_words(scenario: Scenario, name: str) -> str:
    """``Places in Ba`` for buffers.ba, or ``Lathe: mean time to repair (min)``."""
    if not find_setting(name):
        return capitalized(name)
    setting, part = setting_and_part(name)
    section, _, key = setting.key.rpartition(".")
    words = _OF_PARTS.get(part) or " ".join(filter(None, [key.replace("_", " "), part]))
    owners = {resource.lower(): label for resource, label in scenario.labels.items()}
    if setting.keyword in _OF_SETTINGS:
        words = _OF_SETTINGS[setting.keyword]
    elif section in ("ma", "agv", "mb"):
        words = f"{owners[section]}: {words}"
    elif section not in _SILENT_SECTIONS:
        words = f"{section} {words}".strip()
    if {setting.keyword, part} & _TIMES and scenario.time_unit:
        words += f" ({shorten(scenario.time_unit, 20)})"
    return capitalized(words)


def value_words(value: object, letters: int) -> str:
    """A key's value, in at most so many letters."""
    return shorten("no limit" if value == "inf" else as_a_label(value), letters)
