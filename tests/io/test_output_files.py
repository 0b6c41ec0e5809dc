"""Several files are written all together or not at all."""

import os
from pathlib import Path

import pytest

import cellsim

NAMES = ["trace.csv", "timetable.csv", "report.html"]


@pytest.mark.parametrize("locked", NAMES)
@pytest.mark.parametrize("has_links", [True, False])
def test_a_file_that_fails_at_the_rename_leaves_all_as_they_were(
    write, monkeypatch, locked, has_links
):
    before = {write(name, f"old {name}"): f"old {name}" for name in {locked, "timetable.csv"}}
    replace = os.replace

    def as_on_windows(source, target):
        if locked in (Path(source).name, Path(target).name):
            raise PermissionError(13, "Access is denied")
        replace(source, target)

    def refuse(*_):
        raise OSError(1, "Operation not permitted")

    monkeypatch.setattr(os, "replace", as_on_windows)
    if not has_links:
        monkeypatch.setattr(os, "link", refuse)
    with pytest.raises(cellsim.InputError, match=f"{locked} cannot be written.*close it"):
        cellsim.run("gearbox").save(**{Path(name).stem: name for name in NAMES})
    assert {path.name: path.read_text() for path in Path().iterdir()} == before
