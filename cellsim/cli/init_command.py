"""The command that starts a scenario, and the questions that it asks on a terminal."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument

from cellsim.cli.console import conclude, working
from cellsim.cli.options import file_option, output_option
from cellsim.cli.shared_options import takes_reading
from cellsim.experiments.init import Options, about_zero_times, write_draft
from cellsim.io.loading import Loaded
from cellsim.messages.errors import InputError
from cellsim.model.doubts import Choice, Doubt
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SETTINGS, find_setting
from cellsim.model.time.shifts import SHIFTS_IN_WORDS
from cellsim.report.text.layout import paragraph

Read = Callable[[Options], Loaded]

_TABLE_HELP = "A job table. Without one, a workbook to fill in is written too."
_TRIPS = {"t_ab": "with a part", "t_ba": "to drive back empty"}
_NO_ANSWER = {"start": "none", "shifts": "always"}


@takes_reading
def init(
    table: Annotated[Path | None, Argument(metavar="TABLE", help=_TABLE_HELP)] = None,
    *,
    output: Annotated[Path, file_option("The scenario: toml.", "-o", "--output")] = Path(
        "cell.toml"
    ),
    force: Annotated[
        bool, output_option(None, "Replace that file if it is there.", "--force")
    ] = False,
    reading: dict[str, Any],
) -> None:
    """Show how a job table is understood, and save that as a scenario."""
    interview = _interview if _is_a_terminal() else None
    with working():
        draft = write_draft(table, output, force, reading, interview)
    conclude([f"{draft}\n"], True, draft.files)


def _is_a_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()


def _interview(read: Read, options: Options) -> Options:
    """Ask about the time unit if dates need one, each doubt, the trips and the calendar."""
    is_assumed = "time_unit" in read(options).settings.keys() - (options["changes"] or {}).keys()
    if is_assumed:
        options = _asked(read, options, "In which unit are the times?", "time_unit", "min")
    left_open: list[Doubt] = []
    while doubts := [each for each in read(options).scenario.doubts if each not in left_open]:
        left_open.append(doubts[0])
        options = _if_chosen(read, options, doubts[0])
    if question := about_zero_times(read(options)):
        options = _if_chosen(read, options, question)
    loaded = read(options)
    stated = list(map(find_setting, loaded.settings))
    unit = f" ({loaded.scenario.time_unit})" if loaded.scenario.time_unit else ""
    for keyword, trip in _TRIPS.items():
        if SETTINGS[keyword] not in stated:
            options = _asked(
                read, options, f"How long does the AGV take {trip}{unit}?", keyword, "0"
            )
    return _with_a_calendar(read, options, loaded.scenario)


def _with_a_calendar(read: Read, options: Options, scenario: Scenario) -> Options:
    if not options["start"] and scenario.time_unit:
        usual = f"{scenario.start:%Y-%m-%d %H:%M}" if scenario.start else _NO_ANSWER["start"]
        options = _asked(read, options, "When does the plan start?", "start", usual)
    if read(options).scenario.start and not scenario.shifts:
        question = f"When does the cell work? Write it like {SHIFTS_IN_WORDS}"
        options = _asked(read, options, question, "shifts", _NO_ANSWER["shifts"])
    return options


def _if_chosen(read: Read, options: Options, doubt: Doubt) -> Options:
    choice = _chosen(doubt)
    return (choice and _if_it_reads(read, options, choice.keywords)) or options


def _chosen(doubt: Doubt) -> Choice | None:
    lines = ["", paragraph(f"Doubt about {doubt}")]
    lines += [f"  {number}  {choice.means}" for number, choice in enumerate(doubt.choices, 1)]
    print(*lines, "  0  decide later", sep="\n", file=sys.stderr)
    while True:
        number: int = typer.prompt("Which is it?", type=int, err=True)
        if 0 <= number <= len(doubt.choices):
            return [None, *doubt.choices][number]
        print(f"Give a number from 0 to {len(doubt.choices)}.", file=sys.stderr)


def _asked(read: Read, options: Options, question: str, keyword: str, usual: str) -> Options:
    """The options with a setting that the user types, once the table reads with it."""
    while True:
        answer = typer.prompt(question, usual, err=True).strip()
        if answer == _NO_ANSWER.get(keyword):
            return options
        value = answer.replace(",", ".") if keyword in _TRIPS else answer
        keywords = {"start": answer} if keyword == "start" else {"changes": {keyword: value}}
        if better := _if_it_reads(read, options, keywords):
            return better


def _if_it_reads(read: Read, options: Options, keywords: Options) -> Options | None:
    merged = dict(options)
    for keyword, value in keywords.items():
        earlier = options.get(keyword)
        if isinstance(earlier, dict):
            merged[keyword] = earlier | value
        elif keyword in ("columns", "ignore", "skip", "units", "read_as", "assume"):
            merged[keyword] = [*(earlier or []), *([value] if isinstance(value, str) else value)]
        else:
            merged[keyword] = value
    try:
        read(merged)
    except InputError as error:
        print(f"That does not work: {error}", file=sys.stderr)
        return None
    return merged
