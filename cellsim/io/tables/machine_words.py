"""Which machine a title speaks of: "Rüstzeit Drehen" belongs to "Stückzeit Drehen"."""

import re
from os.path import commonprefix

from cellsim.io.tables.meanings import UNIT_AT_THE_END, side_of
from cellsim.io.tables.titles import is_east_asian, terms_of

_NO_PART_OF_A_NAME = {"setup", "time", "per_part", "pieces", "per", "total", "machine", "filler"}
_SELDOM_A_NAME = {"duration", "run", "job", "part"}
_SHORTEST_STEM = 4


def words_of_a_machine(title: str) -> list[str]:
    """What is left of "Turn set-up (min)", "Turn run time" or "Setup M2": the machine's name."""
    terms = [
        term
        for term in terms_of(UNIT_AT_THE_END.sub("", title))
        if not term.kinds & _NO_PART_OF_A_NAME or term.text == "a"
        if term.text not in ("m", "p", "min")
    ]
    telling = [term for term in terms if not term.kinds & _SELDOM_A_NAME] or terms
    return [re.sub(r"^[mp](?=[ab]$)", "", term.text) for term in telling]


def name_in(title: str) -> str:
    """The machine's name as its title spells it: Turn in "Turn run time (min)". Blank for M1."""
    words = words_of_a_machine(title)
    if side_of(title) or not any(len(word) > 2 or is_east_asian(word) for word in words):
        return ""
    bare = UNIT_AT_THE_END.sub("", re.sub(r"[(\[].*", "", title))
    written = bare.replace("_", " ").split()
    own = [each for each in written if {term.text for term in terms_of(each)} & set(words)]
    return " ".join(own or written).strip(" ,:;-")


def machine_named(title: str, machines: tuple[str, str]) -> int | None:
    """0 or 1, if a title names that machine and nothing else."""
    own = words_of_a_machine(title)
    sides = [
        side
        for side, words in enumerate(map(words_of_a_machine, machines))
        if own and all(any(_are_akin(word, other) for other in words) for word in own)
    ]
    return sides[0] if len(sides) == 1 else None


def shares_a_word(title: str, machines: tuple[str, str]) -> int | None:
    """0 or 1, if a title has a word that only that machine's title has."""
    own = [word for word in words_of_a_machine(title) if len(word) > 2 or is_east_asian(word)]
    counts = [
        sum(_are_akin(word, other) or _holds(word, other) for word in own for other in words)
        for words in _telling_words(machines)
    ]
    return counts.index(max(counts)) if max(counts) and not min(counts) else None


def _telling_words(machines: tuple[str, str]) -> tuple[set[str], set[str]]:
    first, second = (set(words_of_a_machine(title)) for title in machines)
    return first - second, second - first


def _are_akin(word: str, other: str) -> bool:
    """Whether two words are alike but for their endings: Dreh, Drehen; turn, turning."""
    stem = len(commonprefix([word, other]))  # noqa: RUF071
    return word == other or stem >= max(_SHORTEST_STEM, min(len(word), len(other)) - 2)


def _holds(compound: str, word: str) -> bool:
    return word in compound and (len(word) >= _SHORTEST_STEM or is_east_asian(word))
