"""The values that a sweep gives its keys: from a list or from text as typed."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import islice, product
from math import prod

import numpy as np

from cellsim.io.scenarios.changes import typed
from cellsim.messages.errors import InputError, option, shorten
from cellsim.messages.wording import as_typed
from cellsim.model.checks import Places
from cellsim.model.limits import MAX_SWEEP_CELLS
from cellsim.model.settings import find_setting

_NUMBER = r"(\d{1,12}(?:\.\d{1,6})?)"
_RANGE = re.compile(rf"{_NUMBER}\s*\.\.\s*{_NUMBER}(?:\s*:\s*{_NUMBER})?")


def checked_grid(vary: Mapping[str, Iterable[object] | str]) -> dict[str, tuple[object, ...]]:
    """Each key's values. Text is read as on the command line."""
    if not isinstance(vary, Mapping) or not vary:
        raise InputError("there is nothing to vary. Name a key and its values: agv.count=1,2,3.")
    grid = {key: _values(key, given) for key, given in vary.items()}
    if prod(map(len, grid.values())) > MAX_SWEEP_CELLS:
        raise InputError(f"the sweep has more than {MAX_SWEEP_CELLS:,} cells, the limit.")
    return grid


def _values(key: str, given: Iterable[object] | str) -> tuple[object, ...]:
    if isinstance(given, str):
        given = (value for piece in _pieces(given) for value in _expanded(key, piece))
    elif isinstance(given, Mapping) or not np.iterable(given):
        raise InputError(
            f"{option('vary')} {key} needs a list of values, not {shorten(repr(given))}."
        )
    values = tuple(plain_value(key, value) for value in islice(given, MAX_SWEEP_CELLS + 1))
    texts = list(map(as_typed, values))
    if not values or "" in texts:
        raise InputError(
            f"{option('vary')} {key} has an empty value. Write it like agv.count=1,2,3."
        )
    if len(set(texts)) < len(texts):
        twice = next(text for text in texts if texts.count(text) > 1)
        raise InputError(
            f"{option('vary')} {key} has {shorten(twice)} twice. Write decimals with a point."
        )
    return values


def plain_value(key: str, value: object) -> object:
    """A key's value as a sweep keeps it, whether it came from Python, NumPy or text."""
    if isinstance(value, list | tuple):
        return [plain_value(key, each) for each in value]
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        # JSON has no infinity, and NumPy's steps leave noise in the last digits.
        return "inf" if value == np.inf else float(f"{value:.15g}")
    if value is None:
        setting = find_setting(key)
        return "inf" if setting and isinstance(setting.check, Places) else "none"
    return value


def place_of(wanted: object, grid: Mapping[str, Sequence[object]], count: int) -> int:
    """Which of a grid's first cells has these values. The last key changes fastest."""
    # A tuple has a value for each key, or is one value with parts, such as a sequence.
    for given in (wanted, (wanted,)):
        if not isinstance(given, tuple) or len(given) != len(grid):
            continue
        plain = tuple(map(plain_value, grid, given))
        for place, combination in enumerate(islice(product(*grid.values()), count)):
            if tuple(map(plain_value, grid, combination)) == plain:
                return place
    raise InputError(f"the sweep has no cell with {', '.join(grid)} = {wanted!r}.")


def _pieces(text: str) -> Iterator[str]:
    """Split at the commas outside brackets."""
    depth = start = 0
    for at, character in enumerate(text):
        depth += (character in "[{") - (character in "]}")
        if character == "," and not depth:
            yield text[start:at].strip()
            start = at + 1
    yield text[start:].strip()


def _expanded(key: str, piece: str) -> Iterator[object]:
    if not (found := _RANGE.fullmatch(piece)):
        yield typed(key, piece)
        return
    value, last, step = (Decimal(number or 1) for number in found.groups())
    if not step or last < value:
        raise InputError(f"{option('vary')} {key}: a range is written LOW..HIGH:STEP, not {piece}.")
    while value <= last:
        yield int(value) if value == int(value) else float(value)
        value += step
