"""Other readings of a user's table that would change the plan, and how to choose among them."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from cellsim.messages.errors import as_flag, flag_for, printable, some_of

_WIDTH = 79


@dataclass(frozen=True)
class Choice:
    """One answer to a doubt.

    Attributes
    ----------
    means
        The answer in words.
    options, keywords
        What to add to a command, or to a call of ``load``, to get that reading.
    """

    means: str
    settings: tuple[tuple[str, str], ...]  # keywords of load, each with a value as it is typed

    @classmethod
    def of(cls, means: str, **settings: str | list[str]) -> "Choice":
        """A choice from keywords. A list stands for an option that is repeated."""
        pairs = []
        for keyword, value in settings.items():
            values = [value] if isinstance(value, str) else value
            pairs += [(keyword, each) for each in values]
        return cls(printable(means), tuple(pairs))

    @property
    def options(self) -> list[str]:
        """The arguments to add to a command."""
        return [word for keyword, value in self.settings for word in (flag_for(keyword), value)]

    @property
    def keywords(self) -> dict[str, Any]:
        """The keywords to add to a call of ``load``."""
        keywords: dict[str, Any] = {}
        for keyword, value in self.settings:
            if keyword == "changes":
                key, _, setting = value.partition("=")
                keywords.setdefault(keyword, {})[key] = setting
            elif keyword in keywords:
                earlier = keywords[keyword]
                keywords[keyword] = (
                    [earlier, value] if isinstance(earlier, str) else [*earlier, value]
                )
            else:
                keywords[keyword] = value
        return keywords

    def for_a_shell(self) -> str:
        """The options as one text that can be pasted."""
        return printable(" ".join(as_flag(keyword, value) for keyword, value in self.settings))


@dataclass(frozen=True)
class Doubt:
    """A question that a table leaves open.

    Attributes
    ----------
    about
        The title of the column, or the name of the sheet or the setting, that is in doubt.
    question
        What was seen, and how it was read for now.
    choices
        The answers. Each has what it ``means``, and the ``options`` of a command or the
        ``keywords`` of ``load`` that lead to that reading and end the doubt.
    is_minor
        Whether the table is read rightly either way, so that ``strict`` lets the doubt pass.
    """

    about: str
    question: str
    choices: list[Choice]
    is_minor: bool = False

    def __post_init__(self) -> None:
        vars(self).update(about=printable(self.about), question=printable(self.question))

    def __str__(self) -> str:
        return f"{self.about}: {self.question}"


def doubts_in_words(doubts: Sequence[Doubt], most: int = 8) -> str:
    """The doubts for a terminal. Options are never wrapped, so that they can be pasted."""
    lines = []
    for doubt in doubts[:most]:
        lines += textwrap.wrap(
            f"Doubt about {doubt}", _WIDTH, subsequent_indent="  ", break_on_hyphens=False
        )
        for choice in doubt.choices:
            condition = f"  If {choice.means}:"
            if len(f"{condition}  {choice.for_a_shell()}") <= _WIDTH:
                lines.append(f"{condition}  {choice.for_a_shell()}")
            else:
                lines += textwrap.wrap(condition, _WIDTH, subsequent_indent="     ")
                lines.append(f"      {choice.for_a_shell()}")
    if rest := [doubt.about for doubt in doubts[most:]]:
        lines += textwrap.wrap(
            f"There are more doubts, about {some_of(rest)}; --json has them all.", _WIDTH
        )
    return "\n".join(lines)
