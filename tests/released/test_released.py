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

RELEASES = ("dd6ee88", "a7756e2")
RECORDS = Path(__file__).parent
# A corrected result: a flow that is short of pallets once named a machine as its bottleneck.
CORRECTED = {("bottleneck", "pallets")}
OUTPUT_FLAGS = (
    *("--timetable", "--trace", "--csv", "--table", "--plan"),
    *("-o", "--worksheet", "--answer-key"),
)


def printed_by(release):
    transcript = (RECORDS / release / "commands.txt").read_text(encoding="utf-8")
    return dict(session.split("\n", 1) for session in transcript.split("$ cellsim ")[1:])


def files_like(**patterns):
    return [
        (release, path.name)
        for release, pattern in patterns.items()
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
            elif (key, str(today[key])) not in CORRECTED:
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


@pytest.mark.parametrize(("release", "name"), files_like(dd6ee88="*.toml", a7756e2="saved-*.toml"))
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
    ],
)
def test_a_saved_timetable_is_still_right(cli, arguments):
    assert "right: all" in cli("check", *arguments.split()).stdout


@pytest.mark.parametrize(("release", "name"), files_like(**dict.fromkeys(RELEASES, "python-*.txt")))
def test_the_code_of_its_manual_runs(name):
    exec(Path(name).read_text(), {})


@pytest.mark.parametrize("release", RELEASES)
def test_its_names_arguments_and_flags_are_there():
    interface = json.loads(Path("interface.json").read_text())
    assert set(interface["names"]) <= set(cellsim.__all__)
    for name, parameters in interface["parameters"].items():
        today = inspect.signature(getattr(cellsim, name)).parameters
        positional = [key for key, each in today.items() if each.kind != each.KEYWORD_ONLY]
        assert set(parameters) <= set(today)
        assert positional == parameters[: len(positional)]
    for name, command in get_command(app).commands.items():
        flags = {flag for option in command.params for flag in option.opts}
        assert set(interface["flags"].get(name, ())) <= flags
    assert callable(import_module("cellsim.optimizers.cp_sat").cp_sat)
