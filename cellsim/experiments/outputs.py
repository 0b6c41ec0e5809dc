"""The files that a run can write."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from cellsim.analysis.record import RunRecord
from cellsim.experiments.animation import check_page_limits, write_page
from cellsim.formats.output_files import check_suffix, check_targets, write_all
from cellsim.formats.run_tables import write_timetable, write_trace
from cellsim.model.errors import notice
from cellsim.model.scenario import Scenario
from cellsim.viz.player.page import why_no_page

OptionalPath = str | os.PathLike[str] | None


class _Output(NamedTuple):
    suffixes: tuple[str, ...]  # the first is the default
    write: Callable[[RunRecord, Path], None]


def _write_gantt(record: RunRecord, path: Path) -> None:
    from cellsim.viz.canvas import save_figure  # matplotlib loads slowly
    from cellsim.viz.gantt import gantt

    save_figure(gantt(record), path)


_OUTPUTS = {
    "gantt": _Output((".png", ".svg", ".pdf"), _write_gantt),
    "trace": _Output((".csv", ".jsonl"), lambda record, path: write_trace(record.trace, path)),
    "timetable": _Output((".csv",), lambda record, path: write_timetable(record.timetable, path)),
    "report": _Output((".html",), write_page),
}


def plan_outputs(
    scenario: Scenario, folder: OptionalPath, **named: OptionalPath
) -> dict[str, Path]:
    """Decide where each output goes, and refuse bad paths before any long work."""
    paths = {kind: Path(path) for kind, path in named.items() if path is not None}
    if "report" in paths:
        check_page_limits(scenario)
    if folder is not None:
        defaults = {kind: Path(folder, kind + out.suffixes[0]) for kind, out in _OUTPUTS.items()}
        if reason := why_no_page(scenario):
            notice(f"{defaults.pop('report')} is left out: {reason}.")
        paths = defaults | paths
    for kind, path in paths.items():
        check_suffix(path, kind, _OUTPUTS[kind].suffixes)
    check_targets(paths.values(), scenario.files)
    return paths


def write_outputs(record: RunRecord, paths: Mapping[str, Path]) -> None:
    """Write all of the planned files, or none."""
    write_all({path: partial(_OUTPUTS[kind].write, record) for kind, path in paths.items()})
