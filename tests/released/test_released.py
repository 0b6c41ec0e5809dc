"""What release dd6ee88 printed, wrote and offered. Its folder is a record, so never edit it."""

import inspect
import json
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import pytest
from typer.main import get_command

import cellsim
from cellsim.cli.app import app

RECORD = Path(__file__).with_name("dd6ee88")
INTERFACE = json.loads((RECORD / "interface.json").read_text())
TRANSCRIPT = (RECORD / "commands.txt").read_text(encoding="utf-8")
PRINTED = dict(session.split("\n", 1) for session in TRANSCRIPT.split("$ cellsim ")[1:])
REWORDED = {
    "Worst day": "Worst makespan",
    "worst day": "worst replication",
    "same days": "same draws",
}
OUTPUT_FLAGS = ("--timetable", "--trace", "--csv", "-o", "--worksheet", "--answer-key")


@pytest.fixture(autouse=True)
def among_its_files(in_empty_folder):
    shutil.copytree(RECORD, ".", dirs_exist_ok=True)


def in_todays_words(printed):
    """The words of a summary, which calls a replication a replication; lines may wrap anew."""
    text = " ".join(printed.split())
    for then, now in REWORDED.items():
        text = text.replace(then, now)
    return text.split()


def assert_still_holds(released, today):
    """JSON may gain keys, and a library may move a mean's last digit."""
    if isinstance(released, dict):
        for key in released:
            assert_still_holds(released[key], today[key])
    elif isinstance(released, list):
        for pair in zip(released, today, strict=True):
            assert_still_holds(*pair)
    elif isinstance(released, float):
        assert today == pytest.approx(released, rel=1e-12)
    else:
        assert today == released


@pytest.mark.parametrize("command", PRINTED)
def test_a_command_prints_and_writes_what_it_did(cli, command):
    words = shlex.split(command)
    outputs = [Path(words[at + 1]) for at, word in enumerate(words) if word in OUTPUT_FLAGS]
    for path in outputs:
        path.unlink()
    printed = cli(*words).stdout
    if "--json" in words:
        assert_still_holds(json.loads(PRINTED[command]), json.loads(printed))
    else:
        assert printed.split() == in_todays_words(PRINTED[command])
    for path in outputs:
        assert path.read_bytes() == (RECORD / path).read_bytes()


@pytest.mark.parametrize("name", sorted(path.name for path in RECORD.glob("*.toml")))
def test_a_saved_scenario_opens_whole(name):
    saved_again = cellsim.save_scenario(cellsim.load(name), "again.toml")
    assert saved_again.read_bytes() == Path(name).read_bytes()


@pytest.mark.parametrize(
    "arguments",
    [
        "classroom.toml classroom-key.csv",
        "classroom.toml classroom-key.xlsx",
        "gearbox.toml gearbox-timetable.csv",
        "every-key.toml every-key-timetable.csv --seed 3 --replication 7",
        "every-key.toml every-key-run.json --seed 3 --replication 7",
    ],
)
def test_a_saved_timetable_is_still_right(cli, arguments):
    assert "right: all" in cli("check", *arguments.split()).stdout


@pytest.mark.parametrize("name", ["python-1.txt", "python-2.txt"])
def test_the_code_of_its_manual_runs(name):
    exec(Path(name).read_text(), {})


def test_its_names_arguments_and_flags_are_there():
    assert set(INTERFACE["names"]) <= set(cellsim.__all__)
    for name, parameters in INTERFACE["parameters"].items():
        today = inspect.signature(getattr(cellsim, name)).parameters
        positional = [key for key, each in today.items() if each.kind != each.KEYWORD_ONLY]
        assert set(parameters) <= set(today)
        assert positional == parameters[: len(positional)]
    for name, command in get_command(app).commands.items():
        flags = {flag for option in command.params for flag in option.opts}
        assert set(INTERFACE["flags"].get(name, ())) <= flags
    assert callable(import_module("cellsim.optimizers.cp_sat").cp_sat)
