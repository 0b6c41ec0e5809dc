"""The course: every lesson runs from any folder, and every exercise can be failed and solved."""

import os
import re
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import cellsim

pytestmark = pytest.mark.slow

FOLDER = Path(__file__).parents[2] / "notebooks"
LESSONS = pytest.mark.parametrize(
    "path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem
)
GAP = re.compile(r"(?m)(answer = |return )\.\.\.$")
ANSWERS = re.findall(
    r"(?s)## Exercise (\d+)\.\d\s+```python\n(.*?)\n```", (FOLDER / "answers.md").read_text()
)


def sources(path):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


def printed(cell):
    return "".join(output.get("text", "") for output in cell.outputs)


@LESSONS
def test_it_runs_as_handed_out_and_with_the_answers(path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(sys.path))
    notebook = nbformat.read(path, 4)
    exercises = [
        cell for cell in notebook.cells if cell.cell_type == "code" and GAP.search(cell.source)
    ]
    answers = [code for lesson, code in ANSWERS if lesson == path.name.split("-")[0]]
    solved = [
        nbformat.v4.new_code_cell(GAP.sub(lambda _, code=code: code, cell.source))
        for cell, code in zip(exercises, answers, strict=True)
    ]
    notebook.cells += solved
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not [
        each for each in outputs if {"stderr", "error"} & {each.get("name"), each.output_type}
    ]
    assert len(solved) >= 2
    for blank, answered in zip(exercises, solved, strict=True):
        assert not re.search(r"Right\.|right: all", printed(blank))
        assert re.search(r"Right\.|right: all", printed(answered)), answered.source


@LESSONS
def test_it_is_stored_small_with_its_pictures_and_uses_the_public_api(path):
    text = path.read_text(encoding="utf-8")
    assert len(text) < 120_000
    assert "image/png" in text
    assert "<iframe" not in text
    # These capture output in a widget, which can stall a kernel under nbconvert.
    assert not re.search(r"\binteract|\bOutput\(", "".join(sources(path)))
    assert '"stderr"' not in text
    assert "check_answer" not in text  # it would have the right answer in sight
    assert "**Predict:**" in text
    assert "**Time:**" in text
    assert "**Aims:**" in text
    assert set(re.findall(r"cellsim\.(\w+)", text)) <= set(cellsim.__all__)


def test_long_work_shows_a_bar_and_takes_it_away(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(sys.path))
    code = 'import cellsim; cellsim.flow("pallet-loop", precision="0.001%", time_limit=1.5);'
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    shown = []

    class Watching(NotebookClient):
        def process_message(self, message, *more):
            shown.append(message["content"].get("data", {}).get("text/html"))
            return super().process_message(message, *more)

    Watching(notebook, timeout=120).execute()
    assert any("<progress" in (each or "") for each in shown)
    assert [output.data for output in notebook.cells[0].outputs] == [{"text/html": ""}]
