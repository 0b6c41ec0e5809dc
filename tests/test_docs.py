"""Runs what the README and the manual show. A block with a file name is saved under that name."""

import re
import shlex
from pathlib import Path

import pytest

import cellsim

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_its_commands_code_and_links_work(page, cli, write):
    text = page.read_text(encoding="utf-8")
    for language, name, body in BLOCK.findall(text):
        if name:
            write(name, body)
        elif language == "python":
            exec(body, {})
        elif language == "console":
            for command in re.findall(r"^\$ cellsim (.*)", body, re.MULTILINE):
                done = cli(*shlex.split(command))
                assert done.exit_code == 0, (command, done.stderr)
                assert all(note in done.stderr for note in re.findall(r"(?m)^Note: .*", body))
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists()


def test_the_readme_shows_the_real_summary():
    assert str(cellsim.run("gearbox")) in PAGES[0].read_text(encoding="utf-8")
