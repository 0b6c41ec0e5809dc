"""Units of time as people write them: in a title, a cell, a column of units or a number format."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from cellsim.model.time.units import HOUR, Unit, unit_spelt

# Outside brackets, these end too many titles that state no unit.
_ALSO_A_WORD = re.compile(r"[a-zа-я]|second|day|tag|shift|week|woche|jam|ore|ora|ms|hs|dk|sn")  # noqa: RUF001
_SPELT_OUT = re.compile(r"\b(?:seconds|minutes|hours|days|sekunden|minuten|stunden)\b")
_PIECES = (
    "pcs?|pces?|pieces?|parts?|units?|items?|jobs?|ea|stk|st|stück|teile|pièces?|pzs?|piezas?|"
    "uds?|szt|ks|шт|件|个|個|개"
)
_OTHER_MEASURES = "k?g|lbs?|t|[mc]m|m[23]|in|ft|l|kwh?|rpm|%|[$€£¥₹₽]|eur|euro|usd|gbp|chf|°[cf]?"
_PER = re.compile(r"\s*/\s*|\s*每\s*|(?:^|\s+)(?:per|pro|par|por|je|an?)\s+")
_BRACKETS = re.compile(r"[(\[【]([^)\]】]*)")
_CLOCK_FORM = re.compile(r"(?<![a-z:])(h|m)(?:h|m|in)?:(?:mm|min|ss|s|sec)\b(?!:)")


class ColumnUnit(NamedTuple):
    """What a column's numbers count, and what the 4 of 4:30 counts there. Either may be open."""

    unit: Unit | None = None
    clock_form: Unit | None = None

    @classmethod
    def in_title(cls, title: str) -> "ColumnUnit":
        """What a title states."""
        return cls(unit_in(title), clock_form_in(title))

    @classmethod
    def named(cls, text: str) -> "ColumnUnit":
        """What a text like min, s/100 or mm:ss names."""
        return cls(unit_named(text), clock_form_in(text))

    def __bool__(self) -> bool:
        return any(self)

    def __str__(self) -> str:
        if self.clock_form:
            return "h:mm" if self.clock_form == HOUR else "mm:ss"
        return str(self.unit or "")


@lru_cache(1024)
def unit_named(text: str) -> Unit | None:
    """The unit, if the text is nothing else: min, [Sek.], s/pc, min/100 or pcs/h."""
    bare = _folded(text).strip("()[]【】.: ").removeprefix("in ")
    if bare in ("pph", "uph", "jph"):
        return HOUR._replace(is_rate=True)
    above, *below = (side.strip(". ") for side in _PER.split(bare, 1))
    if not below:
        return unit_spelt(above)
    time = unit_spelt(above)
    per_time = unit_spelt(below[0])
    if per_time and not time and re.fullmatch(r"[^\W\d]*", above) and not _is_measure(above):
        return per_time._replace(is_rate=True)
    per_pieces = re.fullmatch(r"([1-9]\d{0,5})? ?([^\W\d]*)", below[0])
    if time and not per_time and per_pieces and not _is_measure(per_pieces[2]):
        return time._replace(pieces=int(per_pieces[1] or 1))
    return None


@lru_cache(1024)
def unit_in(title: str) -> Unit | None:
    """The unit that a title states: Turn (s/pc), turn_min, Mill in hours, Hours on the lathe."""
    title = unicodedata.normalize("NFKC", title[-80:])
    for inside in reversed(_BRACKETS.findall(title)):
        is_a_label = inside in ("D", "M")  # as in Lathe (D)
        if not is_a_label and (unit := unit_named(inside) or _unit_at_the_end(inside)):
            return unit
    outside = _BRACKETS.sub("", title).rstrip(")]】.:* ")
    spelt_out = _SPELT_OUT.search(_folded(outside).replace("_", " "))
    return _unit_at_the_end(outside) or (unit_spelt(spelt_out[0]) if spelt_out else None)


def clock_form_in(title: str) -> Unit | None:
    """What the 4 of 4:30 counts, if the title says mm:ss or h:mm."""
    found = _CLOCK_FORM.search(_folded(title[-80:]))
    return unit_spelt(found[1]) if found else None


def measures_no_time(text: str) -> bool:
    """Whether the text is a unit of something else: kg, €, pcs or m/min."""
    above, *below = _PER.split(_folded(text).strip(". "), 1)
    is_a_count = not below and re.fullmatch(_PIECES, above)
    is_a_speed = below and above in ("m", "1", "u") and unit_spelt(below[0])
    return bool(is_a_count or is_a_speed or _is_measure(above))


def counts_pieces(text: str) -> bool:
    """Whether the text is a word like pcs or Stk."""
    return bool(re.fullmatch(_PIECES, _folded(text).strip(". ")))


def title_measures_no_time(title: str) -> bool:
    """Whether a title ends in a unit of something else: Mass (kg), Value EUR."""
    title = unicodedata.normalize("NFKC", title[-80:])
    last_word = re.split(r"[\s_,]", title)[-1]
    # A lone letter or M2 is more likely a machine's label than litres or square metres.
    endings = [each for each in (*_BRACKETS.findall(title), last_word) if not _is_label(each)]
    return any(map(measures_no_time, endings)) and not unit_in(title)


def _is_label(text: str) -> bool:
    return bool(re.fullmatch(r"(?i)[a-z]\d?|in", text))


def _unit_at_the_end(title: str) -> Unit | None:
    text = _folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", title)).rstrip(". ")
    words = re.sub(r"\s*/\s*", "/", text.replace("_", " "))
    if rate := re.search(rf"(?:\b(?:{_PIECES})\.?/|\bper |\bpro )(\w+)$|\b[puj]p(h)$", words):
        unit = unit_spelt(rate[1] or rate[2])
        if unit:
            return unit._replace(is_rate=True)
    if each := re.search(r"\w+\.?(?:/| per | pro )\d* ?\w*$", words):
        unit = unit_named(each[0])
        if unit and not unit.is_rate:
            return unit
        if measures_no_time(each[0]):
            return None
    # Time/h, "Turn, s", "Turn in h" and turn_s set even a lone letter apart. machine_s does not.
    set_apart = re.search(r"(?:[/,] ?|\bin |(?<!machine)_(?=[sh]$))(\w+)$", text)
    last = set_apart or re.search(
        r"(秒|分[钟鐘]|小[时時]|\w+)$", re.sub("(?=秒|分|小)", " ", words)
    )
    if last and (set_apart or not _ALSO_A_WORD.fullmatch(last[1])):
        return unit_spelt(last[1])
    return None


def _is_measure(word: str) -> bool:
    return bool(re.fullmatch(_OTHER_MEASURES, word))


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()
