"""Takes a title apart into the words that titles.toml knows."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

_LONGEST_PHRASE = 3  # words
_LONGEST_COMPOUND = 40  # letters
# Shorter pieces would turn up by chance inside other words, except in East Asian scripts.
_SHORTEST_PIECE = 3
_EAST_ASIAN = re.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]")


class Word(NamedTuple):
    """A word or a phrase, and its kinds in titles.toml. One that is not there has none."""

    text: str
    kinds: frozenset[str] = frozenset()


def plain(title: str) -> str:
    """Lower case without accents, brackets or punctuation, and with digits set apart."""
    text = unicodedata.normalize("NFKD", title[:200]).casefold()
    text = unicodedata.normalize("NFC", re.sub(r"[\u0300-\u036f]|[(\[].*?[)\]]", "", text))
    return " ".join(re.findall(r"[^\W\d_]+|\d+|[#∑]", text))


@lru_cache(4096)
def terms_of(title: str) -> tuple[Word, ...]:
    """The terms outside brackets: "Auftragsmenge offen" has auftrag, menge and offen."""
    words = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title[:200])).split()
    terms: list[Word] = []
    while words:
        lengths = range(min(_LONGEST_PHRASE, len(words)), 1, -1)
        length = next((each for each in lengths if _kinds_of(" ".join(words[:each]))), 1)
        terms += _terms_in(" ".join(words[:length]))
        del words[:length]
    return tuple(terms)


def has(title: str, *kinds: str) -> bool:
    """Whether any of a title's terms is of one of these kinds."""
    return any(term.kinds.intersection(kinds) for term in terms_of(title))


def has_word(title: str, *kinds: str) -> bool:
    """The same, but without taking a word apart."""
    return any(_kinds_of(word, with_endings=True) & set(kinds) for word in plain(title).split())


def consists_of(title: str, needed: Iterable[str], allowed: Iterable[str] = ()) -> bool:
    """Whether a title has each needed kind, and no term that is neither needed nor allowed."""
    kinds = {*needed, *allowed}
    terms = terms_of(title)
    return all(has(title, kind) for kind in needed) and all(term.kinds & kinds for term in terms)


def spellings_of(*kinds: str) -> list[str]:
    """The plain words and phrases of these kinds."""
    return [word for word, own in _vocabulary().items() if own & set(kinds) and "*" not in word]


def kinds_by_word(*kinds: str) -> dict[str, list[str]]:
    """The plain words and phrases of these kinds, each with those of the kinds that it has."""
    return {word: sorted(_vocabulary()[word] & set(kinds)) for word in spellings_of(*kinds)}


def is_east_asian(text: str) -> bool:
    """Whether a text is in a script that sets no spaces, and in which one sign can be a word."""
    return bool(_EAST_ASIAN.search(text))


def _terms_in(word: str) -> list[Word]:
    if kinds := _kinds_of(word):
        return [Word(word, kinds)]
    if is_east_asian(word):
        return _longest_known_first(word)
    if pieces := _compound(word):
        return pieces
    for cut in range(2, len(word) - _SHORTEST_PIECE + 1):
        if kinds := _vocabulary().get(f"*{word[cut:]}", frozenset()):
            return [Word(word[:cut].removesuffix("s")), Word(word[cut:], kinds)]
    return [Word(word)]


def _compound(word: str) -> list[Word]:
    """The pieces of a word that is made of known ones only; none for any other word."""
    if len(word) > _LONGEST_COMPOUND:
        return []
    for cut in range(len(word), 1, -1):
        head = word[:cut]
        kinds = _kinds_of(head) if cut >= _SHORTEST_PIECE or word == "nr" else None
        if kinds and cut == len(word):
            return [Word(head, kinds)]
        if kinds and (rest := _compound(word[cut:])):
            return [Word(head, kinds), *rest]
    return []


def _longest_known_first(word: str) -> list[Word]:
    terms: list[Word] = []
    while word:
        starts = (word[:length] for length in range(min(len(word), 8), 0, -1))
        piece = next((each for each in starts if is_east_asian(each) and _kinds_of(each)), "")
        if piece:
            terms.append(Word(piece, _kinds_of(piece)))
        elif terms and not terms[-1].kinds:
            terms[-1] = Word(terms[-1].text + word[0])
        else:
            terms.append(Word(word[0]))
        word = word[len(piece) or 1 :]
    return terms


def _kinds_of(word: str, with_endings: bool = False) -> frozenset[str]:
    forms = [word, *(f"{word[:end]}*" for end in range(_SHORTEST_PIECE, len(word) + 1))]
    if len(word) > 2:
        forms.append(word.removesuffix("s"))
    if with_endings:
        forms += [f"*{word[start:]}" for start in range(len(word))]
    vocabulary = _vocabulary()
    return frozenset().union(*(vocabulary[form] for form in forms if form in vocabulary))


@cache
def _vocabulary() -> dict[str, frozenset[str]]:
    """The kinds of each entry, in its plain form and with its star."""
    text = Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
    kinds = defaultdict(set)
    for heading, languages in tomllib.loads(text).items():
        for entry in ", ".join(languages.values()).split(", "):
            kinds["*".join(map(plain, entry.split("*")))].update(heading.split())
    return {entry: frozenset(own) for entry, own in kinds.items()}
