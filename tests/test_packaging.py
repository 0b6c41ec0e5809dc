"""What pip installs on each kind of computer."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]


def versions_allowed(name, versions, **computer):
    applying = [
        each
        for each in map(Requirement, PROJECT["dependencies"])
        if each.name == name and (not each.marker or each.marker.evaluate(computer))
    ]
    return [version for each in applying for version in each.specifier.filter(versions)]


@pytest.mark.parametrize(
    ("system", "machine", "python", "with_a_wheel"),
    [
        ("win32", "AMD64", "3.11", ["0.62.1", "0.68.1"]),
        ("linux", "x86_64", "3.13", ["0.62.1", "0.68.1"]),
        ("darwin", "arm64", "3.11", ["0.62.1", "0.68.1"]),
        ("darwin", "x86_64", "3.13", ["0.62.1"]),
        ("darwin", "x86_64", "3.14", []),
        ("win32", "ARM64", "3.11", []),
    ],
)
def test_numba_is_asked_for_only_where_it_has_a_wheel(system, machine, python, with_a_wheel):
    computer = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    assert versions_allowed("numba", ["0.62.1", "0.68.1"], **computer) == with_a_wheel


def test_numpy_has_integers_of_64_bits_on_windows_too():
    assert versions_allowed("numpy", ["1.26.4", "2.0.0"]) == ["2.0.0"]
