"""The keys of a scenario file, and plain words for a file that breaks them."""

from typing import Any, Required

from pydantic import ConfigDict, TypeAdapter, ValidationError, with_config
from pydantic_core import ErrorDetails
from typing_extensions import TypedDict

from cellsim.io.tables.options import OPTION_NAMES
from cellsim.messages.errors import InputError, did_you_mean, shorten
from cellsim.model.jobs.columns import COLUMNS, SKIPPED_UNDER
from cellsim.model.settings import SETTINGS

FORMAT = 1

_TOP = ""
_EXPECTED = {
    "float_type": "a number, without quotes",
    "int_type": "a whole number",
    "string_type": "text in quotes",
    "list_type": "a list in [ ]",
    "dict_type": "a table of keys",
}


def _sections() -> dict[str, dict[str, Any]]:
    """The type of each key at the top of a file, in a job, and under each [section]."""
    sections: dict[str, dict[str, Any]] = {_TOP: {"format": int}, "jobs": {}}
    sections["table"] = dict.fromkeys(OPTION_NAMES, Any)  # their own checks say more
    for column in COLUMNS.values():
        sections["jobs"][column.key] = column.kind
    for setting in SETTINGS.values():
        section, _, key = setting.key.rpartition(".")
        # The other settings' own checks say better what their values should look like.
        kind = setting.kind if setting.kind in (str, int, float) else Any
        sections.setdefault(section, {})[key] = kind
    tables = {name: _table(keys) for name, keys in sections.items() if name != _TOP}
    job: Any = tables["jobs"]
    sections[_TOP] |= tables | {"jobs": Required[list[job] | str]}
    return sections


def _table(keys: dict[str, Any]) -> Any:
    strict = with_config(ConfigDict(extra="forbid", strict=True))
    return strict(TypedDict("Keys", keys, total=False))  # type: ignore[operator]


def checked_document(document: dict[str, Any]) -> dict[str, Any]:
    """A parsed file, once its format, keys and types are known to be right."""
    version = document.get("format", FORMAT)
    # First of all, because a newer format may well have keys that are unknown here.
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"the file has format {version}, but this cellsim reads format {FORMAT}. "
            "Upgrade cellsim."
        )
    if version != FORMAT:
        raise InputError(f"format is {shorten(repr(version))}. Write format = {FORMAT}.")
    try:
        checked: dict[str, Any] = TypeAdapter(_table(_sections()[_TOP])).validate_python(document)
    except ValidationError as error:
        # A misspelt key is also a missing one, and the misspelling is the useful half.
        problem = max(error.errors(), key=lambda each: each["type"] == "extra_forbidden")
        raise InputError(_explain(problem)) from None
    if not isinstance(checked["jobs"], str):
        _check_has_its_times(checked["jobs"])
    return checked


def _check_has_its_times(jobs: list[dict[str, Any]]) -> None:
    """Only a job for one machine may leave out a time."""
    for number, job in enumerate(jobs, 1):
        for key, only in SKIPPED_UNDER.items():
            if key not in job and str(job.get("only")).lower() != only:
                raise InputError(
                    f"job number {number}: the key '{key}' is missing. If the job skips that "
                    f'machine, give it only = "{only}".'
                )


def _explain(problem: ErrorDetails) -> str:
    location = problem["loc"]
    entry = next((part + 1 for part in location if isinstance(part, int)), None)
    if problem["type"] == "extra_forbidden":
        key = str(location[-1])
    else:
        # Pydantic's location also names the branch of a union, which means nothing to a user.
        key = [str(part) for part in location if _home_of(str(part)) is not None][-1]
    section = _TOP
    place = ""
    if entry:
        section = str(location[0])
        place = f"job number {entry}: " if section == "jobs" else f"[{section}] entry {entry} of "
    elif key != location[0]:
        section = str(location[0])
        place = f"[{section}]: "
    if problem["type"] == "extra_forbidden":
        return f"{place}unknown key {shorten(key)!r}.{_advice(key, section)}"
    if problem["type"] == "missing":
        return f"{place}the key '{key}' is missing."
    found = shorten(repr(problem["input"]))
    if key == "jobs":
        return f"{place}a job is written {{ pa = 4, pb = 7 }} in the list jobs, not {found}."
    return f"{place}{key} must be {_EXPECTED.get(problem['type'], 'something else')}, not {found}."


def _home_of(key: str) -> str | None:
    return next((section for section, keys in _sections().items() if key in keys), None)


def _advice(key: str, section: str) -> str:
    if (home := _home_of(key)) is not None:
        homes = {_TOP: "at the top of the file, above every [section]", "jobs": "in a job"}
        return f" It belongs {homes.get(home, f'under [{home}]')}."
    if key in SETTINGS:
        home, _, short_key = SETTINGS[key].key.rpartition(".")
        return f" In a file it is {short_key}, under [{home}]."
    known = list(_sections()[section])
    return f"{did_you_mean(key, known)} The keys here are {', '.join(known)}."
