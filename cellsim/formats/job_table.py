"""Reads a CSV job table with the columns job, pa and pb."""

import csv
import io
import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

import numpy as np

from cellsim.formats.numbers import parse_numbers
from cellsim.model.clock import Floats
from cellsim.model.errors import InputError, JobError, notice, shorten, some_of
from cellsim.model.limits import MAX_JOBS, check_job_count
from cellsim.model.scenario import Scenario

_SEPARATORS = ",;\t|"
_HEADER_SEARCH_LINES = 50
_TOTAL = re.compile(r"(grand |sub)?totals?:?|(sum|summe|gesamt|suma|somme|totale|totaal):?", re.I)


@dataclass(frozen=True)
class _Header:
    line: int
    separator: str
    titles: list[str]
    job: int | None
    pa: int
    pb: int


@dataclass
class _Cells:
    names: list[str] = field(default_factory=list)
    times: list[str] = field(default_factory=list)  # pa and pb in turn
    lines: "array[int]" = field(default_factory=lambda: array("i"))


def parse_job_table(text: str, label: str) -> Scenario:
    """A table's jobs, with no travel times. ``label`` names the table in notices."""
    if text.count("\n") > MAX_JOBS + _HEADER_SEARCH_LINES:
        # Refuse an oversized table before the slow work. Blank rows do not count.
        rows = re.finditer(r"^[^\n0-9]*[0-9]", text, re.MULTILINE)
        check_job_count(max(1, sum(1 for _ in rows) - _HEADER_SEARCH_LINES))
    lines = io.StringIO(text)  # splitlines() would also break at U+2028 and the like
    header = _find_header(lines, label)
    cells = _read_cells(lines, header)
    check_job_count(min(len(cells.lines), 1))
    try:
        times = _parse_times(cells, header)
        if header.job is not None and _ends_in_totals(cells, times, label):
            times, cells.names = times[:-1], cells.names[:-1]
        # A spreadsheet's cell may hold a line break, and a name is shown on one line.
        one_line = [name.replace("\n", " ").replace("\t", " ") for name in cells.names]
        names = None if header.job is None else one_line
        return Scenario(times[:, 0], times[:, 1], names=names)
    except JobError as error:
        raise InputError(f"line {cells.lines[error.index]}: {error}") from None


def _find_header(lines: Iterator[str], label: str) -> _Header:
    first_line = ""
    for number, line in enumerate(islice(lines, _HEADER_SEARCH_LINES), start=1):
        if line.lstrip().startswith("#") and not re.match(r"\s*#\s*[,;\t|]", line):
            continue
        for separator in _SEPARATORS:
            row = next(csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True), [])
            titles = [title.strip() for title in row]
            if {"pa", "pb"} <= {title.casefold() for title in titles}:
                if first_line:
                    notice(f"{label}: skipped the text above the header in line {number}.")
                return _header(number, separator, titles, label)
        first_line = first_line or line.strip(_SEPARATORS + " \n")
    found = f"the table starts with {shorten(first_line)!r}" if first_line else "it is empty"
    raise InputError(f"there is no header job,pa,pb; {found}. Put that header above the jobs.")


def _header(line: int, separator: str, titles: list[str], label: str) -> _Header:
    keys = [title.casefold() for title in titles]
    for key in ("job", "name", "pa", "pb"):
        if keys.count(key) > 1:
            raise InputError(f"line {line}: there are two columns named {key}. Rename one.")
    job = next((keys.index(key) for key in ("job", "name") if key in keys), None)
    pa, pb = keys.index("pa"), keys.index("pb")
    unused = [repr(title) for at, title in enumerate(titles) if title and at not in (job, pa, pb)]
    if job is None and keys[0] not in ("pa", "pb"):
        # The first column may hold the names, and one of them may be "Total".
        raise InputError(
            f"line {line}: no column is named job. Give that title to the column of job names."
        )
    if unused:
        notice(f"{label}: left aside the column{'s' * (len(unused) > 1)} {some_of(unused)}.")
    return _Header(line, separator, titles, job, pa, pb)


def _read_cells(lines: Iterator[str], header: _Header) -> _Cells:
    cells = _Cells()
    reader = csv.reader(lines, delimiter=header.separator, skipinitialspace=True, strict=True)
    job, pa, pb = header.job or 0, header.pa, header.pb
    width = max(at for at, title in enumerate(header.titles) if title) + 1
    done = 0
    try:
        for row in reader:
            line, done = header.line + done + 1, reader.line_num
            if len(row) != width or not row[pa]:
                if _holds_no_job(row, pa, pb):
                    continue
                row = _fitted(row, width, line)
            cells.names.append(row[job])
            cells.times += row[pa], row[pb]
            cells.lines.append(line)
    except csv.Error as error:
        raise InputError(
            f"line {header.line + done + 1} is not valid CSV ({error}). Check its quotes."
        ) from None
    return cells


def _holds_no_job(row: list[str], pa: int, pb: int) -> bool:
    # A job may be named "#1" or "# 1", so a comment needs words and nothing in the time columns.
    if not "".join(row).strip():
        return True
    times = "".join(chain(row[pa : pa + 1], row[pb : pb + 1]))
    return bool(re.match(r"#\s+[^\d\s]", row[0])) and not re.search(r"\d", times)


def _fitted(row: list[str], width: int, line: int) -> list[str]:
    if "".join(row[width:]).strip():
        raise InputError(
            f"line {line} has {len(row)} cells, but the header has {width}. "
            "Put quotes around a cell that holds the separator, such as a decimal comma."
        )
    return row + [""] * (width - len(row))


def _parse_times(cells: _Cells, header: _Header) -> Floats:
    def label(index: int) -> str:
        column = ("pa", "pb")[index % 2]
        name = "" if header.job is None else cells.names[index // 2].strip()
        return f"{column} of job {shorten(name)!r}" if name else column

    try:
        usual_mark = "," if header.separator == ";" else "."
        return parse_numbers(cells.times, usual_mark, label).reshape(-1, 2)
    except JobError as error:
        raise JobError(str(error), error.index // 2) from None


def _ends_in_totals(cells: _Cells, times: Floats, label: str) -> bool:
    name, line = cells.names[-1].strip(), cells.lines[-1]
    with np.errstate(all="ignore"):
        adds_up = len(times) > 1 and np.allclose(times[:-1].sum(axis=0), times[-1], rtol=1e-9)
    if adds_up and (not name or _TOTAL.fullmatch(name)):
        notice(f"{label}: skipped the totals in line {line}.")
        return True
    if _TOTAL.fullmatch(name):
        raise InputError(
            f"line {line} is named '{name}', but its times are not the sums of the rows above. "
            "Delete it if it is a total, or rename it if it is a job."
        )
    if adds_up and len(times) > 3 and times[-1].any():
        notice(
            f"{label}: {shorten(name)!r} in line {line} was read as a job, though its times are "
            "the sums of the rows above. Delete it if it is a total."
        )
    return False
