"""How cellsim tells its user about bad input and about what it assumed."""

import logging
import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from cellsim.messages.watching import WATCHER, watching

NOTICES = logging.getLogger("cellsim")
# Where notices and results go to one screen: the notes that a notice has shown there.
ON_THE_SCREEN: ContextVar[set[str] | None] = ContextVar("on_the_screen", default=None)


class InputError(ValueError):
    """Bad input. The message names the place, the cause and, where there is one, the remedy."""


class JobError(InputError):
    """Bad input in one job. It keeps the job's index so that a reader can add the line."""

    def __init__(self, message: str, index: int = 0) -> None:
        super().__init__(message)
        self.index = index


class UnfitFileError(InputError):
    """A file that holds no table at all. Only its reader knows what should be there instead."""


@contextmanager
def naming(place: str, if_unfit: str = "") -> Iterator[None]:
    """Put the place in front of any InputError from this block.

    ``if_unfit`` is the advice to add if the place is a file that holds no table.
    """
    try:
        yield
    except UnfitFileError as error:
        raise InputError(f"{place}: {error} {if_unfit}".rstrip()) from None
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def notice(message: object) -> None:
    """Say what was assumed or left aside: to the watcher, or else to the logger."""
    if hear := WATCHER.get().on_notice:
        hear(str(message))
    else:
        NOTICES.warning(message)


@contextmanager
def without_notices() -> Iterator[None]:
    """Within this block, ``notice`` says nothing in this thread."""
    with watching(*WATCHER.get()._replace(on_notice=lambda _: None)):
        yield


Spelling = Callable[[str, str | None], str]


def _as_keyword(keyword: str, value: str | None) -> str:
    if value is None:
        return f"`{keyword}`"
    if keyword == "changes":
        key, _, setting = value.partition("=")
        if not re.fullmatch(r"[0-9.]+", setting):
            setting = f'"{setting}"'
        return f'load(source, changes={{"{key}": {setting}}})'
    return f'{keyword}="{value}"'


def flag_for(keyword: str) -> str:
    """The command line's flag for a keyword of Python."""
    return "--set" if keyword == "changes" else "--" + keyword.replace("_", "-")


def as_flag(keyword: str, value: str | None) -> str:
    """An option that can be pasted into a shell."""
    if value is None:
        return flag_for(keyword)
    return f"{flag_for(keyword)} {quoted_for_a_shell(value)}"


def quoted_for_a_shell(text: str) -> str:
    """A text as one argument of a command."""
    if re.search(r"""["$`!]|\\$|\\\\""", text):
        return shlex.quote(text)
    if re.fullmatch(r"[\w=,./:-]+", text):
        return text
    return f'"{text}"'  # Windows knows no single quotes


SPELLING: ContextVar[Spelling] = ContextVar("spelling", default=_as_keyword)


def option(keyword: str, value: str | None = None) -> str:
    """An option as this user would write it: ``jobs_in="rows"``, or ``--jobs-in rows``."""
    return SPELLING.get()(keyword, value)


@contextmanager
def options_spelt(spelling: Spelling) -> Iterator[None]:
    """Within this block, ``option`` writes options in another way."""
    token = SPELLING.set(spelling)
    try:
        yield
    finally:
        SPELLING.reset(token)


def shorten(text: str, width: int = 40) -> str:
    """Cut the middle out of a long text: part numbers tend to differ at the end."""
    if len(text) <= width:
        return text
    tail = (width - 3) // 2
    return f"{text[: width - 3 - tail]}...{text[-tail:]}"


def printable(text: str) -> str:
    """The text without anything that could act on a terminal."""
    return "".join(filter(str.isprintable, text))


def some_of(items: Sequence[str], most: int = 6) -> str:
    """A list that stays short however many items there are."""
    listed = ", ".join(shorten(item) for item in items[:most])
    return listed if len(items) <= most else f"{listed} and {len(items) - most:,} more"


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence that suggests the nearest known word, or nothing if none is near."""
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(word.casefold(), by_folded, n=1)
    return f" Did you mean '{by_folded[nearest[0]]}'?" if nearest else ""
