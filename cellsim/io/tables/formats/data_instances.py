"""JSON or Python data that holds instances: a list of records, each with a table in it."""

from collections.abc import Mapping
from typing import Any

from cellsim.io.tables import meanings
from cellsim.io.tables.formats.data import is_list
from cellsim.io.tables.options import TableOptions, pick_instance
from cellsim.io.tables.titles import plain


def chosen_instance(data: Any, options: TableOptions) -> tuple[Any, list[str]]:
    """The instance that is asked for, or the data itself if it is just one table; and notes."""
    instances = _named_instances(data, is_asked=options.instance is not None) or [("", data)]
    chosen, notes = pick_instance(options.instance, [name for name, _ in instances])
    instance = instances[chosen][1]
    may_be_flipped = isinstance(instance, Mapping) and options.jobs_in is None
    if may_be_flipped and (upright := _transposed(instance)):
        return upright, [*notes, "jobs in columns"]
    return instance, notes


def _named_instances(data: Any, is_asked: bool) -> list[tuple[str, Any]]:
    if isinstance(data, Mapping) and "instances" in data:
        data = data["instances"]
    if not isinstance(data, Mapping | list | tuple):
        return []
    items = data.values() if isinstance(data, Mapping) else data
    # Unless the user says otherwise, lists of pairs are jobs with their operations.
    if not all(_is_an_instance(item) or (is_asked and _is_a_matrix(item)) for item in items):
        return []
    if isinstance(data, Mapping):
        return [(str(name), item) for name, item in data.items()]
    return [(str(item.get("name", "")) if isinstance(item, Mapping) else "", item) for item in data]


def _is_an_instance(item: Any) -> bool:
    """Whether a record holds many jobs, and is not one job with its operations."""
    if not isinstance(item, Mapping):
        return False
    lists = {str(key): value for key, value in item.items() if is_list(value)}
    tables = [key for key, value in lists.items() if _is_a_matrix(value) or key == "jobs"]
    has_a_table = any(not meanings.heads_steps(key) for key in tables)
    return has_a_table or sum(map(meanings.names_a_machine, lists)) > 1


def _is_a_matrix(value: Any) -> bool:
    return isinstance(value, list | tuple) and bool(value) and all(map(is_list, value))


def _transposed(instance: Mapping[Any, Any]) -> Mapping[Any, Any] | None:
    """Transpose a matrix that, by the sizes beside it, has a row for each machine."""
    sizes = {plain(str(key)): size for key, size in instance.items() if type(size) is int}
    jobs = next((size for key, size in sizes.items() if key == "n" or "job" in key), None)
    matrices = [key for key, value in instance.items() if _is_a_matrix(value)]
    if len(matrices) != 1:
        return None
    rows = instance[matrices[0]]
    if len(rows) == jobs or any(len(row) != jobs for row in rows):
        return None
    return {**instance, matrices[0]: list(zip(*rows, strict=True))}
