"""What each release printed, wrote and offered. Its folder is a record, so never edit it."""

import inspect
import json
import re
import shlex
import shutil
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest
from typer.main import get_command

import cellsim
from cellsim.cli.app import app

RELEASES = ("dd6ee88", "a7756e2", "1767887")
TASKS = ("timetable", "sequence", "pallets")
RECORDS = Path(__file__).parent
# A corrected result: a flow that is short of pallets once named a machine as its bottleneck.
CORRECTED = {("bottleneck", "pallets")}
OUTPUT_FLAGS = (
    *("--timetable", "--trace", "--csv", "--table", "--plan"),
    *("-o", "--worksheet", "--answer-key"),
)


def read(path):
    return Path(path).read_text(encoding="utf-8")


def printed_by(release):
    transcript = read(RECORDS / release / "commands.txt")
    return dict(session.split("\n", 1) for session in transcript.split("$ cellsim ")[1:])


def files_like(*patterns):
    """A pattern for each release, and the names of its files that match."""
    return [
        (release, path.name)
        for release, pattern in zip(RELEASES, patterns, strict=True)
        for path in sorted((RECORDS / release).glob(pattern))
    ]


@pytest.fixture(autouse=True)
def among_its_files(in_empty_folder, release):
    shutil.copytree(RECORDS / release, ".", dirs_exist_ok=True)


def figures_in(summary):
    """A summary may be reworded and rearranged, but keeps its figures and the names of its jobs.

    Its reasons for lateness are prose.
    """
    without_reasons = re.sub(r"(?m)^Why .*\n(?: .*\n)*", "", summary)
    return Counter(re.findall(r"\w*\d(?:[\d,.]*\d)?%?", without_reasons))


def assert_still_holds(released, today):
    """JSON may gain keys, a bound may rise, and a library may move a mean's last digit."""
    if isinstance(released, dict):
        for key in released:
            if key == "lower_bound":
                assert today[key] >= released[key]
            elif key != "seconds" and (key, str(today[key])) not in CORRECTED:
                assert_still_holds(released[key], today[key])
    elif isinstance(released, list):
        for pair in zip(released, today, strict=True):
            assert_still_holds(*pair)
    elif isinstance(released, float):
        assert today == pytest.approx(released, rel=1e-12)
    else:
        assert today == released


@pytest.mark.slow
@pytest.mark.parametrize(
    ("release", "command"),
    [(release, command) for release in RELEASES for command in printed_by(release)],
)
def test_a_command_prints_and_writes_what_it_did(cli, release, command):
    released = printed_by(release)[command]
    words = shlex.split(command)
    outputs = [Path(words[at + 1]) for at, word in enumerate(words) if word in OUTPUT_FLAGS]
    for path in outputs:
        path.unlink()
    printed = cli(*words).stdout
    if "--json" in words:
        assert_still_holds(json.loads(released), json.loads(printed))
    else:
        assert figures_in(released) <= figures_in(printed)
    for path in outputs:
        assert path.read_bytes() == (RECORDS / release / path).read_bytes()


@pytest.mark.parametrize(("release", "name"), files_like("*.toml", *["saved-*.toml"] * 2))
def test_a_saved_scenario_opens_whole(name):
    saved_again = cellsim.save_scenario(cellsim.load(name), "again.toml")
    assert saved_again.read_bytes() == Path(name).read_bytes()


@pytest.mark.parametrize(
    ("release", "arguments"),
    [
        ("dd6ee88", "classroom.toml classroom-key.csv"),
        ("dd6ee88", "classroom.toml classroom-key.xlsx"),
        ("dd6ee88", "gearbox.toml gearbox-timetable.csv"),
        ("dd6ee88", "every-key.toml every-key-timetable.csv --seed 3 --replication 7"),
        ("dd6ee88", "every-key.toml every-key-run.json --seed 3 --replication 7"),
        ("a7756e2", "orders.toml orders-timetable.csv"),
        ("a7756e2", "orders.toml orders-trace.csv"),
        ("1767887", "from-init.toml running-timetable.csv"),
        ("1767887", "from-init.toml running-trace.csv"),
    ],
)
def test_a_saved_timetable_is_still_right(cli, arguments):
    assert "right: all" in cli("check", *arguments.split()).stdout


@pytest.mark.parametrize("release", ["1767887"])
@pytest.mark.parametrize("plan", ["plan.xlsx", "plan.csv", "plan.json"])
def test_a_saved_plan_is_read_whole(plan):
    assert cellsim.run("from-init.toml", previous=plan).changes == ()
    slower = cellsim.run("from-init.toml", t_ab=30, previous=plan)
    finishes = {job["job"]: job["finish_at"] for job in json.loads(read("plan.json"))["jobs"]}
    assert {each.job: each.finish_before.isoformat() for each in slower.changes} == finishes


@pytest.mark.parametrize("release", ["1767887"])
@pytest.mark.parametrize("task", TASKS)
def test_an_assignment_is_still_marked_and_takes_a_late_student(write, task):
    before = json.loads(read(f"{task}/assignment.json"))["handouts"]
    cellsim.assign(write("longer.csv", read("class.csv") + "s003,A\n"), task, task=task)
    assert_still_holds(before, json.loads(read(f"{task}/assignment.json"))["handouts"][:2])
    keys = RECORDS / "1767887" / task / "keys"
    assert [row.score for row in cellsim.mark(task, keys).rows] == [1, 1, 0]
    blank = cellsim.mark(task, keys.with_name("students"))
    assert [row.status for row in blank.rows] == ["blank", "blank", "missing"]


@pytest.mark.slow
@pytest.mark.parametrize("release", ["1767887"])
def test_a_link_to_a_page_brings_its_changes_back(visit):
    fragment, score = read("link.txt").splitlines()
    page = visit(cellsim.run("saved-classroom.toml", "given").animate("page.html"))
    page.evaluate("(fragment) => { location.hash = fragment; }", fragment)
    page.wait_for_function("byId('subtitle').textContent.includes('your changes')")
    assert page.inner_text("#score") == score


@pytest.mark.parametrize(("release", "name"), files_like(*["python-*.txt"] * len(RELEASES)))
def test_the_code_of_its_manual_runs(name):
    exec(Path(name).read_text(), {})


@pytest.mark.parametrize("release", RELEASES)
def test_its_names_arguments_and_flags_are_there():
    interface = json.loads(Path("interface.json").read_text())
    assert set(interface["names"]) <= set(cellsim.__all__)
    for name, parameters in interface["parameters"].items():
        today = inspect.signature(getattr(cellsim, name)).parameters
        positional = [key for key, each in today.items() if each.kind < each.KEYWORD_ONLY]
        assert set(parameters) <= set(today)
        assert positional == parameters[: len(positional)]
    for name, command in get_command(app).commands.items():
        flags = {flag for option in command.params for flag in option.opts}
        assert set(interface["flags"].get(name, ())) <= flags
    assert callable(import_module("cellsim.optimizers.cp_sat").cp_sat)
