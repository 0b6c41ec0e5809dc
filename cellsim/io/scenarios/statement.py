"""A table's whole mapping as the keys of a scenario's [table], so that no guess is left."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cellsim.io.tables.detect.dates import settled_order
from cellsim.io.tables.doubts.case import Case
from cellsim.io.tables.doubts.cells import LIVE, unknown_words
from cellsim.io.tables.mapping import MOMENTS, SETUPS, TIMES
from cellsim.io.tables.options import DATES
from cellsim.io.tables.values.units import ColumnUnit
from cellsim.model.doubts import Doubt

_AS_GIVEN = ("instance", "encoding", "header_row", "first_row", "strict")


class Line(NamedTuple):
    """A key under [table] with its parts, such as ("columns", "due"); its value; and why."""

    key: tuple[str, ...]
    value: Any
    reason: str = ""


def statement(case: Case, ignored_sheets: Sequence[str], doubts: Sequence[Doubt]) -> list[Line]:
    """The lines that state a mapping. What is in doubt stays unsaid, so that it is asked again."""
    asked = {setting for doubt in doubts for each in doubt.choices for setting in each.settings}
    lines = [*_shape(case), *_columns(case), *_units(case), *_cells(case), *_read_as(case, asked)]
    lines += [Line(("assume", key), value) for key, value in case.options.assume.items()]
    lines = [line for line in lines if not _is_asked(line, asked)]
    ignored = _unused(case, asked)
    if ignored or ignored_sheets:
        lines.append(Line(("ignore",), [*ignored, *ignored_sheets]))
    if case.table.has_header:
        lines.append(Line(("titles",), case.table.titles))
    return lines


def _is_asked(line: Line, asked: set[tuple[str, str]]) -> bool:
    keyword, *rest = line.key
    values = [value for own, value in asked if own == keyword]
    if keyword == "times_per":
        return bool(values) or any(value.startswith("base_quantity=") for _, value in asked)
    if keyword == "units":
        return any(value.startswith(f"{rest[0]}=") for value in values)
    return bool(values) and not rest


def _shape(case: Case) -> Iterator[Line]:
    options = case.options
    mapping = case.mapping
    yield from (Line((key,), value) for key, value in options.given().items() if key in _AS_GIVEN)
    if way := options.jobs_in or (case.table.grid.flipped and "columns"):
        yield Line(("jobs_in",), way)
    reason = mapping.columns["machine" if mapping.has_a_row_per_operation else "pa"].reason
    yield Line(("machines",), list(mapping.machines), f"Ma and Mb, {reason}")
    is_telling = options.times_per or mapping.columns.keys() & {"quantity", "remaining"}
    if "base" not in mapping.times_per and (is_telling or mapping.times_per != ("part", "part")):
        ma, mb = mapping.times_per
        yield Line(("times_per",), ma if ma == mb else [ma, mb], "part, order or so many parts")


def _columns(case: Case) -> Iterator[Line]:
    columns = dict(case.mapping.columns)
    if case.mapping.has_a_row_per_operation:
        columns["time"] = columns["pa"]
    unreadable = {gap.role for gap in case.reading.gaps} - case.scenario.jobs.in_use().keys()
    for role, column in columns.items():
        if role not in (*TIMES, *unreadable):
            yield Line(("columns", role), case.table.reference(column.at), column.reason)


def _units(case: Case) -> Iterator[Line]:
    units: dict[int, set[str]] = {}
    for role in filter(case.mapping.columns.__contains__, (*TIMES, *SETUPS, *MOMENTS)):
        column = case.mapping.columns[role]
        text = DATES if column.date_order else str(column.unit)
        says_all = column.date_order or ColumnUnit.named(text) == column.unit
        units.setdefault(column.at, set()).add(text if says_all else "")
    for at, texts in units.items():
        if len(texts) == 1 and (text := texts.pop()):
            yield Line(("units", case.table.reference(at)), text)
    for name, unit in case.options.units.items():
        if name.endswith("changeover"):
            yield Line(("units", name), unit)


def _cells(case: Case) -> Iterator[Line]:
    options = case.options
    columns = case.mapping.columns
    dated = [column.at for column in columns.values() if column.date_order]
    orders = {settled_order(case.survey, at) for at in dated} - {""}
    if order := options.date_order or (len(orders) == 1 and orders.pop()):
        yield Line(("date_order",), order)
    if mark := options.decimal or columns["pa"].decimal:
        yield Line(("decimal",), mark)
    skip: dict[str, list[str]] = {}
    stated = [(case.survey.find(title)[0], text) for title, text in options.skip]
    for at, text in dict.fromkeys([*stated, *case.mapping.skip]):
        skip.setdefault(case.table.reference(at), []).append(text)
    yield from (Line(("skip", title), texts) for title, texts in skip.items())


def _read_as(case: Case, asked: set[tuple[str, str]]) -> Iterator[Line]:
    """What texts stand for. Each status that was planned without a doubt is known from now on."""
    columns = case.mapping.columns
    read_as = dict(case.options.read_as)
    if "status" in columns:
        title = case.table.reference(columns["status"].at)
        words = [
            word
            for word in unknown_words(case)
            if ("read_as", f"{title}: {word}={LIVE}") not in asked
        ]
        read_as |= {(title, word): LIVE for word in words}
    yield from (Line(("read_as", *key), value) for key, value in read_as.items())


def _unused(case: Case, asked: set[tuple[str, str]]) -> list[str]:
    """The columns that are left aside: by title, unless a namesake is used or in doubt."""
    table = case.table
    used = case.mapping.used()
    columns = case.survey.columns if table.has_header else ()
    aside = [
        at for at in columns if at not in used and ("ignore", table.reference(at)) not in asked
    ]
    names = []
    for at in aside:
        namesakes = table.titled(table.titles[at])
        names.append(
            table.titles[at] if namesakes and set(namesakes) <= set(aside) else str(at + 1)
        )
    return list(dict.fromkeys(names))
