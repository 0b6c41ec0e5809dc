"""Headings and tables in plain text, for a terminal of 80 columns."""

import textwrap
from collections.abc import Sequence

from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount, counted
from cellsim.model.scenario import Scenario
from cellsim.report.descriptions import equipment_words, randomness_words

_WIDTH = 79
_LABEL_WIDTH = 17


def paragraph(text: str) -> str:
    """Wrapped, but never inside an option's name."""
    return textwrap.fill(text, _WIDTH, break_on_hyphens=False)


def heading(scenario: Scenario) -> str:
    """The scenario's name, its size, and how its cell differs from the paper's."""
    unit = scenario.time_unit
    times = (
        f"{shorten(scenario.name, 60) or 'Cell'}: {counted(len(scenario), 'job')}, "
        f"t_ab = {amount(scenario.t_ab, unit)}, t_ba = {amount(scenario.t_ba, unit)}"
    )
    lines = times, equipment_words(scenario), *randomness_words(scenario.randomness)
    return "\n".join(paragraph(line) for line in lines if line)


def labelled(rows: Sequence[tuple[str, str]]) -> str:
    """A label and a text on each row."""
    return "\n".join(
        textwrap.fill(
            text,
            _WIDTH,
            initial_indent=label.ljust(_LABEL_WIDTH),
            subsequent_indent=" " * _LABEL_WIDTH,
            break_on_hyphens=False,
        )
        for label, text in rows
    )


def columns(rows: Sequence[Sequence[str]], sides: str) -> str:
    """``sides`` has < or > for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    formats = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
    return "\n".join("   ".join(map(format, row, formats)).rstrip() for row in rows)


def sequence_words(names: Sequence[str], characters: int) -> str:
    """The whole sequence if it fits, else its ends."""
    whole = ", ".join(names[:characters])
    if len(whole) <= characters:
        return whole
    shown = [shorten(name, 18) for name in names[:4]] + ["..."] * (len(names) > 5)
    shown += [shorten(names[-1], 18)] * (len(names) > 4)
    return f"{', '.join(shown)} (--json has it in full)"
