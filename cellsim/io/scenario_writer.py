"""Writes a scenario file."""

import os
from functools import partial
from pathlib import Path
from typing import Any

from cellsim.io.output_files import check_suffix, check_targets, write_all
from cellsim.model.clock import to_units
from cellsim.model.equipment import Equipment
from cellsim.model.scenario import Scenario


def scenario_text(scenario: Scenario) -> str:
    """The scenario as TOML, with its jobs listed in it."""
    import tomli_w

    from cellsim.io.scenario_schema import FORMAT  # pydantic loads slowly

    def given(**keys: Any) -> dict[str, Any]:
        return {key: value for key, value in keys.items() if value}

    def section(name: str, *more: str) -> dict[str, Any]:
        usual = Equipment().settings()
        stated = scenario.equipment.settings() | scenario.randomness.settings()
        return {
            key.removeprefix(f"{name}_"): value
            for key, value in stated.items()
            if value != usual.get(key) and (key.startswith(f"{name}_") or key in more)
        }

    jobs = zip(scenario.names, scenario.ticks.pa.tolist(), scenario.ticks.pb.tolist(), strict=True)
    return tomli_w.dumps(
        {
            **given(format=FORMAT, name=scenario.name, time_unit=scenario.time_unit),
            "jobs": [{"name": name, "pa": to_units(a), "pb": to_units(b)} for name, a, b in jobs],
            "agv": {"t_ab": scenario.t_ab, "t_ba": scenario.t_ba} | section("agv", "dispatch"),
            **given(buffers=section("buffers", "ba", "bb"), ma=section("ma"), mb=section("mb")),
            **given(sequencing=given(optimizer=scenario.optimizer, sequence=scenario.sequence)),
        }
    )


def save_scenario(scenario: Scenario, file: str | os.PathLike[str]) -> Path:
    """Write a TOML file that ``load`` reads back, and return its path."""
    path = Path(file)
    check_suffix(path, "scenario", (".toml",))
    check_targets([path], scenario.files)
    write_all({path: partial(write_scenario, scenario)})
    return path


def write_scenario(scenario: Scenario, path: Path) -> None:
    """Write it, with no checks."""
    path.write_text(scenario_text(scenario), encoding="utf-8", newline="\n")
