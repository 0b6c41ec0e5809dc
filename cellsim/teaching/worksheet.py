"""A timetable to fill in by hand, or the same filled in."""

import re
from pathlib import Path

from cellsim.analysis.run_record import RunRecord
from cellsim.io.write.csv_file import write_columns
from cellsim.messages.errors import some_of
from cellsim.model.time.clock import to_text, to_units
from cellsim.report.text.layout import description
from cellsim.teaching.rule_words import cell_in_words, rules_in_words, times_in_words
from cellsim.teaching.sheet_file import SheetTable, StudentSheet, write_sheet

_TASK = (
    "Your task: write the time of each event into the white cells. The jobs pass through the "
    "cell in the order of the rows."
)
_SEED_IN_A_NAME = re.compile(r", seed \d+$")  # with it, generate would write the key
_ALWAYS_GIVEN = ("pa", "pb", "t_ab", "t_ba")
_FURTHER_TIMES = ("setup_a", "setup_b", "release", "loading_time", "unloading_time")


def write_worksheet(record: RunRecord, path: Path, answers: bool) -> None:
    """A CSV file is the bare table; a workbook also states the task, and is set up for printing."""
    sheet = worksheet_of(record, answers)
    if path.suffix.lower() == ".csv":
        write_columns(path, sheet.tables[0].columns)
        return
    scenario = record.scenario
    without_the_seed = scenario.replace(name=_SEED_IN_A_NAME.sub("", scenario.name))
    title = " ".join(description(without_the_seed, notes=()).splitlines())
    write_sheet(path, f"{'Answer key' if answers else 'Worksheet'}. {title}", sheet)


def worksheet_of(record: RunRecord, answers: bool) -> StudentSheet:
    """The task, the cell's rules, and a table of the run with or without its instants."""
    timetable = record.timetable
    blank = [None] * len(timetable)
    columns = {key: list(names) for key, names in timetable.names().items()}
    further = [name for name in _FURTHER_TIMES if name in record.durations]
    for name in (*_ALWAYS_GIVEN, *further):
        columns[name] = list(map(to_units, record.durations[name]))
    for name in timetable.instants:
        columns[name] = list(map(to_units, timetable.ticks[name]) if answers else blank)
    lines = [cell_in_words(record.scenario), _TASK, *times_in_words(further)]
    lines += rules_in_words(record.scenario, timetable.instants)
    if record.scenario.book.has_trays:
        lines.append("Each row is a tray, and its times are those of all its pieces.")
    if waiting := record.scenario.book.waiting_count:
        lines.append(f"Up to row {waiting}, the parts wait in Bb: their instants before Mb are 0.")
    for name, windows in record.scenario.downtime_ticks.items():
        if spans := [" to ".join(map(to_text, window)) for window in windows.tolist()]:
            lines.append(f"{name} is down from {some_of(spans, 12)}. Its work pauses meanwhile.")
    return StudentSheet("Timetable", lines, [SheetTable(columns, timetable.instants)])
