"""A timetable to fill in by hand, or the same filled in."""

from pathlib import Path

from cellsim.analysis.run_record import RunRecord
from cellsim.io.write.csv_file import write_columns
from cellsim.messages.errors import some_of
from cellsim.model.time.clock import to_text, to_units
from cellsim.report.text.layout import description

_TASK = "The jobs pass Ma, the AGV and Mb in the order of the rows. The AGV starts at Ba."
_MEANINGS = (
    "pa, pb: a job's times on Ma and Mb. t_ab, t_ba: the loaded trip and the empty return.",
    "S_a, F_a: the job starts and finishes on Ma.",
    "T_a, T_b: it leaves on the AGV and arrives at Bb. The AGV then drives back empty.",
    "S_b, F_b: it starts and finishes on Mb.",
)
_FURTHER_MEANINGS = {
    "setup_a": "Ma's set-up, once the part has entered the cell.",
    "setup_b": "Mb's set-up, once Mb is free and the part has entered the cell.",
    "release": "the part does not enter the cell before this.",
    "loading_time": "loading begins when Ma has taken the part before. L: the part is loaded.",
    "unloading_time": "parts are unloaded one at a time, after Mb. X: the part is unloaded.",
}


def write_worksheet(record: RunRecord, path: Path, answers: bool) -> None:
    """A CSV file is the bare table; a workbook also states the task, and is set up for printing."""
    blank = [None] * len(record.timetable)
    columns = {key: list(names) for key, names in record.timetable.names().items()}
    further = [name for name in _FURTHER_MEANINGS if name in record.durations]
    for name in ("pa", "pb", "t_ab", "t_ba", *further):
        columns[name] = list(map(to_units, record.durations[name]))
    for name in record.timetable.instants:
        columns[name] = list(map(to_units, record.timetable.ticks[name]) if answers else blank)
    if path.suffix.lower() == ".csv":
        write_columns(path, columns)
    else:
        title = " ".join(description(record.scenario, notes=()).splitlines())
        lines = [f"{'Answer key' if answers else 'Worksheet'}. {title}", _TASK, *_MEANINGS]
        lines += [f"{name}: {_FURTHER_MEANINGS[name]}" for name in further]
        if record.scenario.book.has_trays:
            lines.append("Each row is a tray, and its times are those of all its pieces.")
        if waiting := record.scenario.book.waiting_count:
            lines.append(
                f"Up to row {waiting}, the parts wait in Bb: their instants before Mb are 0."
            )
        for name, windows in record.scenario.downtime_ticks.items():
            if spans := [" to ".join(map(to_text, window)) for window in windows.tolist()]:
                lines.append(f"{name} is down from {some_of(spans, 12)}.")
        _write_workbook(path, lines, columns, record.timetable.instants)


def _write_workbook(
    path: Path, lines: list[str], columns: dict[str, list[object]], to_fill_in: tuple[str, ...]
) -> None:
    from openpyxl import Workbook  # loads slowly
    from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

    sheet = Workbook().active
    sheet.title = "Timetable"
    for line in (*lines, None):
        sheet.append([line])
    sheet["A1"].font = Font("Calibri", 14, bold=True)
    top = sheet.max_row + 1
    ruled = Border(*[Side("thin", color="9AA5B1")] * 4)
    for across, (name, values) in enumerate(columns.items(), 1):
        for down, value in enumerate([name, *values], top):
            cell = sheet.cell(down, across, value)
            cell.data_type = "s" if isinstance(value, str) else "n"  # a name is never a formula
            cell.border = ruled
            cell.font = Font("Calibri", 11, bold=down == top)
            cell.alignment = Alignment("center", "center")
            if down == top or name not in to_fill_in:
                cell.fill = PatternFill("solid", fgColor="EEF1F5")
            sheet.row_dimensions[down].height = 24
    sheet.column_dimensions["A"].width = max(9, *(len(str(name)) + 2 for name in columns["job"]))
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.parent.save(path)
