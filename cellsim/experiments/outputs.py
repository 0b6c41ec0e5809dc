"""The files that a run or an experiment can write."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import prod
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from cellsim.analysis.load import check_has_a_load
from cellsim.analysis.run_record import RunRecord
from cellsim.experiments.animation import check_page_limits, write_page
from cellsim.io.write.csv_file import Columns, write_columns
from cellsim.io.write.output_files import planned_paths, write_all
from cellsim.io.write.run_tables import write_timetable, write_trace
from cellsim.messages.errors import InputError, notice, option
from cellsim.model.scenario import Scenario
from cellsim.report.data.own_columns import chosen_columns
from cellsim.report.data.plan_tables import write_load_table, write_plan
from cellsim.report.picture import picture_of
from cellsim.report.player.page import why_no_page

if TYPE_CHECKING:
    from matplotlib.figure import Figure

OptionalPath = str | os.PathLike[str] | None

_PICTURES = (".png", ".svg", ".pdf")
_TABLES = (".csv", ".xlsx")
_MOST_HEAT_MAPS = 16
_MOST_ORDERS_ON_A_SCREEN = 100
_MOST_ORDERS_IN_A_PICTURE = 500
_MOST_ORDERS_UNASKED = 1_000
_MOST_ORDERS_ON_PAGES = 10_000


class _Output(NamedTuple):
    suffixes: tuple[str, ...]  # the first is the default
    write: Callable[[RunRecord, Path], None]


def _write_gantt(record: RunRecord, path: Path) -> None:
    from cellsim.report.charts.canvas import save_figure  # matplotlib loads slowly
    from cellsim.report.charts.gantt import gantt

    save_figure(gantt(picture_of(record)), path)


def _write_order_gantt(record: RunRecord, path: Path) -> None:
    from cellsim.report.charts.order_gantt import write_order_gantt

    write_order_gantt(record, path)


def _write_utilisation(record: RunRecord, path: Path) -> None:
    from cellsim.report.charts.canvas import save_figure
    from cellsim.report.charts.over_time import run_over_time

    save_figure(run_over_time(record), path)


def _write_load(record: RunRecord, path: Path) -> None:
    if path.suffix.lower() in _TABLES:
        write_load_table(record, path)
        return
    from cellsim.report.charts.canvas import save_figure
    from cellsim.report.charts.load import load_chart

    save_figure(load_chart(record), path)


_OUTPUTS = {
    "gantt": _Output(_PICTURES, _write_gantt),
    "trace": _Output((".csv", ".jsonl"), lambda record, path: write_trace(record.trace, path)),
    "timetable": _Output(_TABLES, lambda record, path: write_timetable(record.timetable, path)),
    "report": _Output((".html",), write_page),
    "plan": _Output((".xlsx", ".csv"), write_plan),
    "utilisation": _Output(_PICTURES, _write_utilisation),
    "order_gantt": _Output(_PICTURES, _write_order_gantt),
    "load": _Output((*_TABLES, *_PICTURES), _write_load),
}


def plan_outputs(
    scenario: Scenario, folder: OptionalPath, previous: OptionalPath = None, **named: OptionalPath
) -> dict[str, Path]:
    """Decide where each output goes, and refuse bad paths before any long work."""
    paths = {kind: Path(path) for kind, path in named.items() if path is not None}
    if "report" in paths:
        check_page_limits(scenario)
    if "order_gantt" in paths:
        check_rows_fit(len(scenario.as_sequenced), paths["order_gantt"].suffix)
    if "load" in paths:
        check_has_a_load(scenario)
    if "plan" in paths or folder is not None:
        chosen_columns(scenario)
    if folder is not None:
        paths = _usual_files(scenario, Path(folder)) | paths
    suffixes = {kind: output.suffixes for kind, output in _OUTPUTS.items()}
    return planned_paths(paths, suffixes, _inputs(scenario, previous))


def _inputs(scenario: Scenario, previous: OptionalPath) -> list[Path]:
    return [*scenario.files, *([Path(previous).resolve()] if previous else [])]


def _usual_files(scenario: Scenario, folder: Path) -> dict[str, Path]:
    files = {
        kind: folder / (kind.replace("_", "-") + each.suffixes[0])
        for kind, each in _OUTPUTS.items()
    }
    del files["utilisation"], files["load"]
    if reason := why_no_page(scenario):
        notice(f"{files.pop('report')} is left out: {reason}.")
    orders = len(scenario.as_sequenced)
    if not scenario.as_sequenced.is_order_book:
        del files["plan"], files["order_gantt"]
    elif orders > _MOST_ORDERS_UNASKED:
        remedy = f"Ask for it with {option('order_gantt')}."
        notice(f"{files.pop('order_gantt').stem} is left out, since it is long. {remedy}")
    elif orders > _MOST_ORDERS_ON_A_SCREEN:
        files["order_gantt"] = files["order_gantt"].with_suffix(".pdf")
    return files


def check_rows_fit(orders: int, suffix: str) -> None:
    """Refuse a chart with a row for each order that would be too large."""
    most = _MOST_ORDERS_ON_PAGES if suffix.lower() == ".pdf" else _MOST_ORDERS_IN_A_PICTURE
    if orders > most:
        raise InputError(
            f"the order chart has at most {_MOST_ORDERS_IN_A_PICTURE:,} rows in one picture "
            f"and {_MOST_ORDERS_ON_PAGES:,} in a pdf file, but there are {orders:,}."
        )


def write_outputs(record: RunRecord, paths: Mapping[str, Path]) -> None:
    """Write all of the planned files, or none."""
    write_all({path: partial(_OUTPUTS[kind].write, record) for kind, path in paths.items()})


def plan_table_and_plot(
    scenario: Scenario,
    table: OptionalPath,
    plot: OptionalPath,
    grid_shape: Sequence[int] = (),
    plan: OptionalPath = None,
    previous: OptionalPath = None,
) -> dict[str, Path]:
    """Decide where an experiment's table and plot go, and refuse bad paths before any work."""
    suffixes = {"table": _TABLES, "plot": _PICTURES, "plan": _TABLES}
    if plan is not None and not scenario.as_sequenced.is_order_book:
        raise InputError(
            f"{option('plan')} is for jobs with due dates, quantities, set-ups or releases, or for "
            "a scenario with a calendar."
        )
    paths = planned_paths(
        {"table": table, "plot": plot, "plan": plan}, suffixes, _inputs(scenario, previous)
    )
    if plot is not None:
        check_plottable(grid_shape)
    return paths


def one_table(table: OptionalPath, csv: OptionalPath) -> OptionalPath:
    """The file for an experiment's table, under either of its two names."""
    if table is not None and csv is not None:
        raise InputError("both table and csv are given, which mean the same. Keep one of them.")
    return csv if table is None else table


def check_plottable(grid_shape: Sequence[int]) -> None:
    """Refuse a sweep whose plot would be too crowded to read."""
    if (maps := prod(grid_shape[2:])) > _MOST_HEAT_MAPS:
        raise InputError(
            f"the plot would need {maps:,} heat maps of the first two keys, and holds "
            f"{_MOST_HEAT_MAPS}. Name the keys with the most values first, "
            f"or use {option('table')}."
        )


def write_table_and_plot(
    paths: Mapping[str, Path],
    table: Callable[[], Columns],
    plot: Callable[[], "Figure"],
    **others: Callable[[Path], None],
) -> list[Path]:
    """Write all of the planned files, or none. ``others`` write any further kinds."""

    def write_plot(path: Path) -> None:
        from cellsim.report.charts.canvas import save_figure  # matplotlib loads slowly

        save_figure(plot(), path)

    writers = {"table": lambda path: write_columns(path, table()), "plot": write_plot, **others}
    write_all({path: writers[kind] for kind, path in paths.items()})
    return list(paths.values())
