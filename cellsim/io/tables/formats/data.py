"""JSON and Python's own containers to a grid: rows, records, columns, arrays and DataFrames."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import time, timedelta
from itertools import zip_longest
from typing import Any

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.grid import DATA, Grid, check_cell_count
from cellsim.io.tables.values.durations import duration_text
from cellsim.messages.errors import InputError, shorten, some_of

Rows = Iterator[tuple[int, list[str]]]


def parse_json(text: str) -> Any:
    """Read JSON text, which is one document or has one on each line."""
    decoder = json.JSONDecoder(object_pairs_hook=_without_repeats)
    documents = []
    at = 0
    try:
        while (at := json.decoder.WHITESPACE.match(text, at).end()) < len(text):  # type: ignore[attr-defined]
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not valid JSON: {shorten(str(error), 200)}.") from None
    return documents[0] if len(documents) == 1 else documents


def grid_from_data(data: Any, key: str) -> Grid:
    """Read Python data. Titles get the row number 0, so that the first job is in row 1."""
    table, aside = _unwrapped(data, key)
    grid = Grid.of(_rows(table), DATA)
    return grid.noting(f"left aside {some_of(aside)}") if aside else grid


def lists_of_records(data: Any) -> dict[str, Any]:
    """The tables in {"orders": [{...}], "parts": [{...}]}, by their keys."""
    if not isinstance(data, Mapping):
        return {}
    return {str(key): value for key, value in data.items() if _is_a_table(value)}


def _is_a_table(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return bool(value) and all(isinstance(row, Mapping) for row in value)
    return hasattr(value, "columns")


def cell_text(value: object) -> str:
    """A typed value as the text that reads back as it."""
    if isinstance(value, np.timedelta64):
        value = value.astype("timedelta64[us]").item()
    if isinstance(value, time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration_text(value)
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else str(value).removesuffix(".0")
    return "" if value is None or value is ... else " ".join(str(value).splitlines())


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(record := dict(pairs)) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {shorten(key)!r} is used twice in one object. Rename one.")
    return record


def is_list(value: object) -> bool:
    """Whether a value holds others in order: a list, a tuple, a range or an array."""
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def _unwrapped(data: Any, home: str) -> tuple[Any, list[str]]:
    """The table inside {"name": ..., "jobs": [...]}, if ``home`` is "jobs"; and the other keys."""
    if not isinstance(data, Mapping):
        return data, []
    if {"columns", "data"} <= data.keys() and is_list(data["data"]):
        return [data["columns"], *data["data"]], []
    kept = {
        key: value for key, value in data.items() if is_list(value) or isinstance(value, Mapping)
    }
    if home in kept and not (is_list(rows := kept[home]) and all(map(np.isscalar, rows[:1]))):
        kept = {home: kept[home]}
    if not kept:
        return [data], []
    aside = [str(key) for key in data if key not in kept]
    if len(kept) == 1 and (home in kept or not _is_flat(kept)):
        return next(iter(kept.values())), aside
    return kept, aside


def _is_flat(data: Mapping[Any, Any]) -> bool:
    inner = next(iter(data.values()))
    values = inner.values() if isinstance(inner, Mapping) else inner
    return not any(is_list(value) or isinstance(value, Mapping) for value in values)


def _rows(data: Any) -> Rows:
    if hasattr(data, "columns") and hasattr(data, "to_numpy"):
        return _frame_rows(data)
    if isinstance(data, np.ndarray) and data.dtype.names:
        data = {name: data[name] for name in data.dtype.names}
    if isinstance(data, Mapping):
        return _labelled_rows(data)
    if not is_list(data):
        raise InputError(f"a table is a list of rows or records, not {shorten(repr(data))}.")
    records = [row._asdict() if hasattr(row, "_asdict") else row for row in data]
    if records and all(isinstance(row, Mapping) for row in records):
        return _record_rows(records)
    first = 0 if _starts_with_numbered_titles(records) else 1
    return ((number, _cells(row, number)) for number, row in enumerate(data, first))


def _starts_with_numbered_titles(rows: Sequence[Any]) -> bool:
    """Whether the first row is like ["Job", "1", "2"]: text, above numbers that are not text."""
    if len(rows) < 2 or not is_list(rows[0]) or not is_list(rows[1]) or len(rows[0]) < 2:
        return False
    are_numbered = all(
        isinstance(title, str) and (title.isdigit() or meanings.names_a_total(title))
        for title in rows[0][1:]
    )
    return are_numbered and not any(isinstance(value, str) for value in rows[1][1:])


def _cells(row: Any, number: int) -> list[str]:
    if not is_list(row):
        raise InputError(f"row {number} is {shorten(repr(row))}, not a list of values.")
    cells = [cell_text(each) for value in row for each in (value if is_list(value) else [value])]
    return _kept(cells)


def _kept(cells: list[str]) -> list[str]:
    # A record with nothing in it is a job without times, where a blank line is only a gap.
    return cells if any(cells) else ["null"] * max(1, len(cells))


def _record_rows(records: Sequence[Mapping[Any, Any]], names: Iterable[Any] = ()) -> Rows:
    flat = list(map(_flattened, records))
    keys = list(dict.fromkeys(key for record in flat for key in record))
    check_cell_count(len(keys) * len(flat))
    labels = [[cell_text(name)] for name in names]
    yield 0, ["", *keys] if labels else keys
    for number, (label, record) in enumerate(zip_longest(labels, flat), 1):
        yield number, _kept((label or []) + [cell_text(record.get(key)) for key in keys])


def _flattened(record: Mapping[Any, Any]) -> dict[str, Any]:
    flat = {}
    for key, value in record.items():
        if is_list(value):
            value = dict(enumerate(value, 1))
        if isinstance(value, Mapping):
            flat.update({f"{key} {inner}": each for inner, each in value.items()})
        else:
            flat[str(key)] = value
    return flat


def _labelled_rows(data: Mapping[Any, Any]) -> Rows:
    """The rows of a dict like {"pa": [...], "pb": [...]} or {"H1": [4, 7], ...}."""
    lengths = {str(key): len(each) for key, each in data.items() if is_list(each) and len(each)}
    if len(set(lengths.values())) > 1:
        short, long = min(lengths, key=lengths.__getitem__), max(lengths, key=lengths.__getitem__)
        raise InputError(
            f"{shorten(long)} has {lengths[long]:,} values, but {shorten(short)} has "
            f"{lengths[short]:,}. Write None for one that is missing."
        )
    if data and all(isinstance(value, Mapping) for value in data.values()):
        return _record_rows(list(data.values()), data)
    return ((n, [str(key), *_cells(row, n)]) for n, (key, row) in enumerate(data.items(), 1))


def _frame_rows(frame: Any) -> Rows:
    titles = list(map(cell_text, frame.columns))
    columns = [frame[title] for title in frame.columns] if len(set(titles)) == len(titles) else []
    if not columns:
        raise InputError("the DataFrame needs columns, each with a title of its own.")
    index = getattr(frame, "index", None)
    if index is not None and (index.name is not None or index.dtype.kind not in "iu"):
        titles = [cell_text(index.name), *titles]
        columns = [index, *columns]
    if titles != list(map(str, range(len(titles)))):
        yield 0, titles
    for number, row in enumerate(zip(*columns, strict=True), 1):
        yield number, _kept(list(map(cell_text, row)))
