"""Job names cut down to the part that tells them apart, for bars and tiles."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

_FITS_ANY_BAR = 5
_FITS_AMONG_FEW = 10
_FEW_JOBS = 12
_DIGITS_KEPT = 4
# After a separator, or between a letter and a digit.
_BOUNDARY = re.compile(r"(?<=[-_/. ])(?=[^-_/. ])|(?<=[^\W\d])(?=\d)")


class ShortNames(NamedTuple):
    """``example`` says what was cut, as in "0104 is WO-2027-0104". It is blank if nothing was."""

    names: tuple[str, ...]
    example: str


def short_names(names: Sequence[str]) -> ShortNames:
    """Leave out the beginning and the ending that most names share, if they stay distinct."""
    longest = max(map(len, names))
    if longest <= _FITS_ANY_BAR or (longest <= _FITS_AMONG_FEW and len(names) <= _FEW_JOBS):
        return ShortNames(tuple(names), "")
    short = _without_the_usual_ending(_without_the_usual_beginning(list(names)))
    changed = (f"{new} is {old}" for new, old in zip(short, names, strict=True) if new != old)
    return ShortNames(tuple(short), next(changed, ""))


def _cuts(name: str) -> list[int]:
    """Where a name may be cut. A long number may also lose its leading digits."""
    cuts = {found.start() for found in _BOUNDARY.finditer(name)}
    for number in re.finditer(r"\d+", name):
        cuts |= set(range(number.start() + 1, number.end() - _DIGITS_KEPT + 1))
    return sorted(cuts)


def _without_the_usual_beginning(names: list[str]) -> list[str]:
    beginnings = Counter(name[:cut] for name in names for cut in _cuts(name))
    for beginning in _usual(beginnings, len(names)):
        short = [name.removeprefix(beginning) for name in names]
        if _are_distinct(short):
            return short
    return names


def _without_the_usual_ending(names: list[str]) -> list[str]:
    endings = Counter(name[at.start() :] for name in names for at in re.finditer("[-_/. ]", name))
    for ending in _usual(endings, len(names)):
        short = [name.removesuffix(ending) for name in names]
        if _are_distinct(short):
            return short
    return names


def _usual(uses: Counter[str], count: int) -> list[str]:
    """The pieces that four names in five have, the longest first."""
    usual = [piece for piece in uses if uses[piece] >= max(2, 0.8 * count)]
    return sorted(usual, key=len, reverse=True)


def _are_distinct(names: list[str]) -> bool:
    return all(names) and len(set(names)) == len(names)
