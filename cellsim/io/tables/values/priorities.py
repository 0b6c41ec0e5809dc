"""From a column of priorities to weights."""

from collections.abc import Sequence
from math import isnan
from typing import NamedTuple

from cellsim.io.tables.titles import plain
from cellsim.io.tables.values.numbers import BLANKS, rough_value

# The most urgent level counts so many times the least, and the others lie evenly between.
HEAVIEST = 9

_NORMAL = 3
_WORDS = (
    "critical, emergency, highest, very high, kritisch, sofort, sehr hoch, critique",
    "urgent, rush, hot, expedite, asap, eilt, eilig, dringend, urgente, spoed, yes, x",
    "high, hoch, haute, élevée, alta, hoog, wysoki",
    "normal, medium, standard, regular, mittel, normale, moyenne, media, normaal, no",
    "low, niedrig, gering, basse, baja, bassa, baixa, laag, niski",
    "lowest, very low, stock",
)
_LEVEL_OF = {plain(word): level for level, words in enumerate(_WORDS) for word in words.split(", ")}


class Priorities(NamedTuple):
    """The weight of each text in a column, and the texts that mean urgent."""

    weights: dict[str, float]
    urgent: set[str]


def priorities_of(cells: Sequence[str], highest_first: bool = False) -> Priorities | str:
    """What a column's numbers, letters or words mean; or else a cell that cannot be ranked.

    Of numbers the lowest is the most urgent, unless ``highest_first``. Of letters it is A. A blank
    is normal among words, and else as little urgent as any.
    """
    texts = [cell for cell in dict.fromkeys(cells) if cell not in BLANKS]
    levels: dict[str, float] = {
        cell: _LEVEL_OF[plain(cell)] for cell in texts if plain(cell) in _LEVEL_OF
    }
    if texts and len(levels) == len(texts):
        has_blanks = any(cell in BLANKS for cell in cells)
        levels |= dict.fromkeys(BLANKS if has_blanks else (), _NORMAL)
        return _weighted(levels, {cell for cell in texts if levels[cell] < _NORMAL})
    if all(len(cell) == 1 and cell.isalpha() for cell in texts):
        levels = {cell: ord(cell.lower()) for cell in texts}
    else:
        # "1 - Urgent" and "P1" count by their numbers.
        levels = {cell: _number_in(cell) * (-1 if highest_first else 1) for cell in texts}
    if unknown := [cell for cell in texts if isnan(levels[cell])]:
        return next((cell for cell in unknown if plain(cell) not in _LEVEL_OF), unknown[0])
    least = max(levels.values(), default=0)
    if len(set(levels.values())) == 1 and any(cell in BLANKS for cell in cells):
        least += 1  # only the urgent ones are marked
    most = min(levels.values(), default=0)
    urgent = {cell for cell in texts if levels[cell] == most < least}
    return _weighted(levels | dict.fromkeys(BLANKS, least), urgent)


def _number_in(cell: str) -> float:
    if not isnan(number := rough_value(cell)):
        return number
    numbers = [word for word in plain(cell).split() if word.isdecimal()]
    return float(numbers[0]) if len(numbers) == 1 else float("nan")


def _weighted(levels: dict[str, float], urgent: set[str]) -> Priorities:
    ranks = {level: rank for rank, level in enumerate(sorted(set(levels.values()), reverse=True))}
    steps = max(1, len(ranks) - 1)
    weights = {cell: round(HEAVIEST ** (ranks[level] / steps), 1) for cell, level in levels.items()}
    return Priorities(weights, urgent)
