"""Changeover tables that a scenario names as files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cellsim.io.file_content import beside, content_of, label_of
from cellsim.io.tables.changeover_rows import read_changeover
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.reader import read_grid, say_how_it_was_read
from cellsim.messages.errors import naming
from cellsim.model.scenario import Scenario
from cellsim.model.settings import CHANGEOVERS, find_setting


def with_settings(scenario: Scenario, settings: Mapping[str, Any], folder: Path) -> Scenario:
    """A copy with these settings. A changeover table may be the name of a file in ``folder``."""
    changes = dict(settings)
    files = list(scenario.files)
    notes = list(scenario.notes)
    time_unit = changes.get("time_unit", scenario.time_unit)
    for name, value in settings.items():
        setting = find_setting(name)
        is_a_table = setting is not None and setting.keyword in CHANGEOVERS.values()
        if is_a_table and isinstance(value, str) and value != "none":
            files.append(path := beside(folder, value))
            remarks: list[str] = []
            with naming(label_of(path)):
                options = TableOptions()
                grid = read_grid(content_of(path, options, remarks), options, remarks, "changeover")
                changes[name] = read_changeover(grid, None, time_unit, remarks)
            if remarks:
                say_how_it_was_read(label_of(path), remarks)
            notes += [f"{path.name}: {remark}" for remark in remarks]
    return scenario.replace(**changes, files=files, notes=notes)
