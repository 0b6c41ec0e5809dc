"""The one declaration of a scenario's settings.

The constructor's keywords, the scenario file, ``--set``, ``--vary``, ``replace``, reading a value
back, equality and ``scenario.features`` all follow from the class ``Settings``.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from datetime import date, datetime
from typing import Any, NamedTuple

from cellsim.messages.errors import InputError, did_you_mean, shorten
from cellsim.model import checks
from cellsim.model.chance.randomness import (
    POISSON,
    Failures,
    Variation,
    checked_failures,
    checked_variation,
)
from cellsim.model.dispatch import checked_rule_name
from cellsim.model.features import (
    BUFFERS,
    DOWNTIME,
    FAILURES,
    FIRST,
    FLEET,
    PALLETS,
    RESERVED,
    SETUPS,
    STATIONS,
    TRAYS,
    VARIATION,
)
from cellsim.model.jobs.setups import Changeover, Forbidden, checked_changeover, checked_forbidden
from cellsim.model.objectives import checked_objective
from cellsim.model.printing import PrintedDays, checked_days, checked_titles
from cellsim.model.route import MACHINES
from cellsim.model.time.downtime import Windows, checked_overtime, checked_windows
from cellsim.model.time.shifts import Shifts, checked_holidays, checked_shifts, checked_start

# Takes a user's value and the name to call it by. Returns the value to keep, or raises InputError.
Check = Callable[[Any, str], Any]


def _key(key: str, default: object, check: Check, feature: str | None = "") -> Any:
    """Declare a setting, which a file writes as ``key``.

    Any value but the default brings in ``feature``. If none is named, the setting is a feature of
    its own, for which nothing is proved. None is for a setting that no proof depends on.
    """
    if feature == "":
        feature = key
    return field(default=default, metadata={"key": key, "check": check, "feature": feature})


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Settings:
    """All of a scenario but its jobs, in the order of a file. ``Scenario`` describes each."""

    name: str = _key("name", "", checks.text, None)
    time_unit: str = _key("time_unit", "", checks.text, None)

    pallets: int | None = _key("loading.pallets", None, checks.Places(least=1), PALLETS)
    loading_time: float = _key("loading.time", 0, checks.time, STATIONS)
    loading_tray: int = _key("loading.tray", 1, checks.tray, TRAYS)
    unloading_time: float = _key("unloading.time", 0, checks.time, STATIONS)

    t_ab: float = _key("agv.t_ab", 0, checks.time, None)
    t_ba: float = _key("agv.t_ba", 0, checks.time, None)
    agv_count: int = _key("agv.count", 1, checks.fleet_size, FLEET)
    dispatch: str = _key("agv.dispatch", "eager", checks.OneOf("eager", "reserved"), RESERVED)
    agv_downtime: Windows = _key("agv.downtime", (), checked_windows, DOWNTIME)
    agv_variation: Variation | None = _key("agv.variation", None, checked_variation, VARIATION)
    agv_failures: Failures | None = _key("agv.failures", None, checked_failures, FAILURES)

    ba: int | None = _key("buffers.ba", None, checks.Places(least=0), BUFFERS)
    bb: int | None = _key("buffers.bb", None, checks.Places(least=0), BUFFERS)

    ma_name: str = _key("ma.name", "", checks.text, None)
    ma_downtime: Windows = _key("ma.downtime", (), checked_windows, DOWNTIME)
    ma_variation: Variation | None = _key("ma.variation", None, checked_variation, VARIATION)
    ma_failures: Failures | None = _key("ma.failures", None, checked_failures, FAILURES)
    ma_changeover: Changeover | None = _key("ma.changeover", None, checked_changeover, SETUPS)
    ma_forbidden: Forbidden | None = _key("ma.forbidden", None, checked_forbidden, None)
    ma_set_up_for: str | None = _key("ma.set_up_for", None, checks.family, None)
    ma_shifts: Shifts | None = _key("ma.shifts", None, checked_shifts, DOWNTIME)

    mb_name: str = _key("mb.name", "", checks.text, None)
    mb_downtime: Windows = _key("mb.downtime", (), checked_windows, DOWNTIME)
    mb_variation: Variation | None = _key("mb.variation", None, checked_variation, VARIATION)
    mb_failures: Failures | None = _key("mb.failures", None, checked_failures, FAILURES)
    mb_changeover: Changeover | None = _key("mb.changeover", None, checked_changeover, SETUPS)
    mb_forbidden: Forbidden | None = _key("mb.forbidden", None, checked_forbidden, None)
    mb_set_up_for: str | None = _key("mb.set_up_for", None, checks.family, None)
    mb_queue: tuple[str, ...] = _key("mb.queue", (), checks.first_jobs, None)
    mb_shifts: Shifts | None = _key("mb.shifts", None, checked_shifts, DOWNTIME)

    start: datetime | None = _key("calendar.start", None, checked_start, None)
    shifts: Shifts | None = _key("calendar.shifts", None, checked_shifts, None)
    holidays: tuple[date, ...] = _key("calendar.holidays", (), checked_holidays, None)
    overtime: Windows = _key("calendar.overtime", (), checked_overtime, None)

    interval: float | None = _key("demand.interval", None, checks.interval, None)
    demand_variation: Variation | None = _key("demand.variation", POISSON, checked_variation, None)
    mix: str = _key("demand.mix", "random", checks.OneOf("random", "cyclic"), None)

    optimizer: str | None = _key("sequencing.optimizer", None, checks.optimizer_name, None)
    sequence: tuple[str, ...] | None = _key("sequencing.sequence", None, checks.job_names, None)
    rule: str | None = _key("sequencing.rule", None, checked_rule_name, None)
    objective: str = _key("sequencing.objective", "makespan", checked_objective, None)
    split: bool = _key("sequencing.split", False, checks.yes_or_no, None)
    first: tuple[str, ...] = _key("sequencing.first", (), checks.first_jobs, FIRST)
    keep_promises: bool = _key("sequencing.keep_promises", False, checks.yes_or_no, None)

    print_columns: tuple[str, ...] | None = _key("print.columns", None, checked_titles, None)
    print_days: PrintedDays = _key("print.days", None, checked_days, None)


class Setting(NamedTuple):
    """One field of ``Settings``: ``keyword`` is its name in Python, and ``key`` in a file."""

    keyword: str
    kind: Any
    default: Any
    key: str
    check: Check
    feature: str | None


SETTINGS = {
    each.name: Setting(each.name, each.type, each.default, **each.metadata)
    for each in fields(Settings)
}
TRAVEL_TIMES = ("t_ab", "t_ba")
CHANGEOVERS = {machine.name: f"{machine.key}_changeover" for machine in MACHINES}
FORBIDDEN = {machine.name: f"{machine.key}_forbidden" for machine in MACHINES}
# The settings that say something about changes from one family to another.
TABLES_OF_FAMILIES = (*CHANGEOVERS.values(), *FORBIDDEN.values())
SET_UP_FOR = {machine.name: f"{machine.key}_set_up_for" for machine in MACHINES}
OWN_SHIFTS = {machine.name: f"{machine.key}_shifts" for machine in MACHINES}
# The settings that list some of the jobs.
LISTS_OF_JOBS = ("first", "mb_queue")
SEQUENCING = frozenset({"optimizer", "sequence", "rule"})


def find_setting(name: str) -> Setting | None:
    """The setting that a keyword or a key names, or of which it names a part such as ``.cv``."""
    for setting in SETTINGS.values():
        if {name, name.rpartition(".")[0]} & {setting.keyword, setting.key}:
            return setting
    return None


def setting_and_part(name: str) -> tuple[Setting, str]:
    """Split ``ma.variation.cv`` into its setting and ``cv``. A whole setting has no part."""
    setting = find_setting(name)
    if setting is None:
        known = [*SETTINGS, *(each.key for each in SETTINGS.values())]
        raise InputError(f"a scenario has no {shorten(name)!r}.{did_you_mean(name, known)}")
    if name in (setting.keyword, setting.key):
        return setting, ""
    return setting, name.rpartition(".")[2]


def checked_changes(changes: Mapping[str, object], before: Settings) -> dict[str, Any]:
    """The new value of each setting that ``changes`` touches, by keyword.

    An error calls a setting what the user called it.
    """
    given: dict[tuple[Setting, str], str] = {}
    for name in changes:
        earlier = given.setdefault(setting_and_part(name), name)
        if earlier != name:
            raise InputError(f"{earlier} and {name} are one setting. Keep one of them.")
    values: dict[Setting, object] = {}
    labels: dict[Setting, str] = {}
    for setting, part in sorted(given, key=_order_of_changes):
        name = given[setting, part]
        value = changes[name]
        if part:
            whole = values.get(setting, getattr(before, setting.keyword))
            value = _with_part(whole, part, value)
        values[setting] = value
        labels[setting] = name.removesuffix(f".{part}")
    return {each.keyword: each.check(value, labels[each]) for each, value in values.items()}


def _order_of_changes(change: tuple[Setting, str]) -> tuple[bool, bool]:
    """Whole values come first, and a cv last, so that a new distribution never drops it."""
    _, part = change
    return part != "", part == "cv"


def _with_part(whole: object, part: str, value: object) -> dict[str, object]:
    starts_afresh = part == "distribution" and value == "exponential"  # it has its own cv
    if starts_afresh or not isinstance(whole, Mapping):
        return {part: value}
    return {**whole, part: value}
