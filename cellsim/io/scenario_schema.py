"""The keys of a scenario file, and plain words for a file that breaks them."""

from typing import Any, Required

from pydantic import ConfigDict, TypeAdapter, ValidationError, with_config
from pydantic_core import ErrorDetails
from typing_extensions import TypedDict

from cellsim.messages.errors import InputError, did_you_mean, shorten

FORMAT = 1

_STRICT = with_config(ConfigDict(extra="forbid", strict=True))


@_STRICT
class JobKeys(TypedDict, total=False):
    name: str | int
    pa: Required[float]
    pb: Required[float]


@_STRICT
class AgvKeys(TypedDict, total=False):
    t_ab: float
    t_ba: float
    count: int
    dispatch: str
    downtime: Any
    variation: Any
    failures: Any


# Scenario checks the values typed Any, and its messages say what they should look like.
@_STRICT
class MachineKeys(TypedDict, total=False):
    downtime: Any
    variation: Any
    failures: Any


@_STRICT
class BufferKeys(TypedDict, total=False):
    ba: Any
    bb: Any


@_STRICT
class SequencingKeys(TypedDict, total=False):
    optimizer: str
    sequence: list[str | int]


@_STRICT
class TableKeys(TypedDict, total=False):
    machines: list[str | int]
    instance: str | int
    sheet: str | int
    jobs_in: str
    first_row: str
    decimal: str
    encoding: str


@_STRICT
class ScenarioKeys(TypedDict, total=False):
    format: int
    name: str
    time_unit: str
    jobs: Required[list[JobKeys] | str]
    table: TableKeys
    agv: AgvKeys
    buffers: BufferKeys
    ma: MachineKeys
    mb: MachineKeys
    sequencing: SequencingKeys


_TABLES = {
    "": ScenarioKeys,
    "jobs": JobKeys,
    "table": TableKeys,
    "ma": MachineKeys,
    "mb": MachineKeys,
    "buffers": BufferKeys,
    "agv": AgvKeys,
    "sequencing": SequencingKeys,
}
_EXPECTED = {
    "float_type": "a number, without quotes",
    "int_type": "a whole number",
    "string_type": "text in quotes",
    "list_type": "a list in [ ]",
    "dict_type": "a table of keys",
}


def checked_keys(document: dict[str, Any]) -> ScenarioKeys:
    """The document, once its format, keys and types are known to be right."""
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
        return TypeAdapter(ScenarioKeys).validate_python(document)
    except ValidationError as error:
        # A misspelt key is also a missing one, and the misspelling is the useful half.
        problems = error.errors(include_url=False)
        unknown = [problem for problem in problems if problem["type"] == "extra_forbidden"]
        raise InputError(_explain((unknown or problems)[0])) from None


def _explain(problem: ErrorDetails) -> str:
    location, kind = problem["loc"], problem["type"]
    entry = next((part + 1 for part in location if isinstance(part, int)), None)
    # Pydantic's location also names the branch of a union, which means nothing to a user.
    keys = [str(part) for part in location if _owner(str(part)) is not None]
    key = str(location[-1]) if kind == "extra_forbidden" else keys[-1]
    table = str(location[0]) if len(location) > 1 and (key != location[0] or entry) else ""
    if entry:
        place = f"job number {entry}: " if table == "jobs" else f"[{table}] entry {entry} of "
    else:
        place = f"[{table}]: " if table else ""
    if kind == "extra_forbidden":
        return f"{place}unknown key {shorten(key)!r}.{_advice(key, table)}"
    if kind == "missing":
        return f"{place}the key '{key}' is missing."
    found = shorten(repr(problem["input"]))
    if key == "jobs":
        return f"{place}a job is written {{ pa = 4, pb = 7 }} in the list jobs, not {found}."
    return f"{place}{key} must be {_EXPECTED.get(kind, 'something else')}, not {found}."


def _owner(key: str) -> str | None:
    return next((table for table, keys in _TABLES.items() if key in keys.__annotations__), None)


def _advice(key: str, table: str) -> str:
    known = list(_TABLES[table].__annotations__)
    if (owner := _owner(key)) is not None:
        homes = {"": "at the top of the file, above every [section]", "jobs": "in a job"}
        return f" It belongs {homes.get(owner, f'under [{owner}]')}."
    return f"{did_you_mean(key, known)} The keys here are {', '.join(known)}."
