"""Runs what the README and the manual show. A block with a file name is saved under that name."""

import re
import runpy
import shlex
from pathlib import Path

import pytest
from typer.main import get_command

import cellsim
from cellsim.cli.app import app
from cellsim.teaching.mistakes import ADVICE

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "CONTRIBUTING.md"]
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_its_commands_and_code_work_and_print_what_it_shows(page, cli, write):
    for language, name, body in BLOCK.findall(read(page)):
        if name:
            write(name, body)
        elif language == "python":
            exec(body, {})
        elif language == "console":
            for session in body.split("$ cellsim ")[1:]:
                command, *shown = session.splitlines()
                done = cli(*shlex.split(command))
                assert done.exit_code == ("First wrong" in session), (command, done.stderr)
                assert set(shown) <= set((done.stdout + done.stderr).splitlines()), done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_its_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", read(page)):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", read(target))
            assert anchor in [
                re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles
            ]


def test_the_readme_shows_the_real_summary_and_leads_to_every_page():
    assert str(cellsim.run("gearbox")) in read("README.md")
    assert all(page.relative_to(ROOT).as_posix() in read("README.md") for page in PAGES[1:])


def test_the_references_leave_nothing_out():
    commands = get_command(app).commands
    flags = {flag for each in commands.values() for option in each.params for flag in option.opts}
    documented = set(re.findall(r"[-\w]+", read("docs/commands.md")))
    assert {flag for flag in flags if flag.startswith("-")} | set(commands) <= documented
    assert set(cellsim.__all__) <= set(re.findall(r"\w+", read("docs/python.md")))
    assert all(f"`{name}`" in read("docs/teaching.md") for name in ADVICE)


def test_the_api_reference_is_current():
    made = runpy.run_path(str(ROOT / ".ci" / "write_reference.py"))["reference"]()
    assert made == read("docs/reference.md"), "python .ci/write_reference.py"
    assert all(f"### {name}\n" in made for name in cellsim.__all__)


def test_the_citation_has_the_version():
    assert f"\nversion: {cellsim.__version__}\n" in read("CITATION.cff")
