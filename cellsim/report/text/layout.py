"""Headings and tables in plain text, for a terminal of 80 columns."""

import re
import textwrap
from collections.abc import Collection, Sequence

from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount
from cellsim.model.doubts import doubts_in_words
from cellsim.model.scenario import Scenario
from cellsim.report.text.descriptions import (
    calendar_words,
    equipment_words,
    randomness_words,
    reading_words,
    size_words,
    start_words,
    unsaid,
)

_WIDTH = 79
_LABEL_WIDTH = 17
_GLUE = "\0"
_UNBREAKABLE = re.compile(
    r"(?<=\d) (?=(?!by |and |of |to |is |in |for |with |then |at )[^\W\d])"  # 5 min, 12 Jan
    r"|(?<=\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)) (?=\d)|(?<=\d [A-Z][a-z]{2}) (?=\d)"
    r"|(?<=\d [dh]) (?=\d)|(?<=\d) (?=±)|(?<=±) | (?== \d)|(?<==) (?=\d)"
)


def paragraph(text: str) -> str:
    """Wrap a text, but never inside an option's name, a date, or a number with its unit."""
    return _wrapped(text)


def _wrapped(text: str, label: str = "", indent: int = 0) -> str:
    lines = textwrap.fill(
        _UNBREAKABLE.sub(_GLUE, text),
        _WIDTH,
        initial_indent=label.ljust(indent - 1) + " " if indent else "",
        subsequent_indent=" " * indent,
        break_on_hyphens=False,
    )
    return lines.replace(_GLUE, " ")


def under_the_doubts(scenario: Scenario, text: str) -> str:
    """A summary's text, after any doubts about the scenario's table."""
    return f"{doubts_in_words(scenario.doubts)}\n\n{text}" if scenario.doubts else text


def heading(scenario: Scenario, notes: Sequence[str] | None = None) -> str:
    """The top of a summary: the doubts, and then the scenario's description."""
    notes = unsaid(scenario.notes_in_brief if notes is None else notes)
    return under_the_doubts(scenario, description(scenario, notes))


def description(scenario: Scenario, notes: Sequence[str] | None = None) -> str:
    """The scenario's name and size, how its cell differs from the paper's, and how it was read.

    ``notes`` take the place of the scenario's own.
    """
    return "\n".join(map(paragraph, description_lines(scenario, notes)))


def description_lines(scenario: Scenario, notes: Sequence[str] | None = None) -> list[str]:
    """The same, with each of its paragraphs on one line."""
    unit = scenario.time_unit
    times = (
        f"{shorten(scenario.name, 60) or 'Cell'}: {size_words(scenario)}, "
        f"t_ab = {amount(scenario.t_ab, unit)}, t_ba = {amount(scenario.t_ba, unit)}"
    )
    reading = reading_words(scenario.notes if notes is None else notes)
    cell = equipment_words(scenario), calendar_words(scenario), start_words(scenario)
    lines = times, *cell, *randomness_words(scenario), reading
    return list(filter(None, lines))


def labelled(rows: Sequence[tuple[str, str]]) -> str:
    """Lay out rows of a label and a wrapped text."""
    lines = [
        # Options must stay on one line, so that they can be pasted.
        " " * _LABEL_WIDTH + text if text.startswith("--") else _wrapped(text, label, _LABEL_WIDTH)
        for label, text in rows
    ]
    return "\n".join(lines)


def columns(rows: Sequence[Sequence[str]], flush_left: Collection[int], gap: int = 3) -> str:
    """Line up a table. Its columns stand flush right, except for those with these indices."""
    formats = []
    for index, column in enumerate(zip(*rows, strict=True)):
        side = "<" if index in flush_left else ">"
        formats.append(f"{side}{max(map(len, column))}")
    return "\n".join((" " * gap).join(map(format, row, formats)).rstrip() for row in rows)


def sequence_words(names: Sequence[str], characters: int) -> str:
    """List a sequence's names: all of them if they fit into so many characters, else the ends."""
    whole = ", ".join(names[:characters])
    if len(whole) <= characters:
        return whole
    shown = names if len(names) <= 5 else [*names[:4], "...", names[-1]]
    return f"{', '.join(shorten(name, 18) for name in shown)} (--json has it in full)"
