import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import cellsim
from cellsim.experiments import outputs

BY_HAND = "job,pa,pb\nJ1,2,7\nJ2,1,2\nJ3,13,1\n"
AS_GIVEN = ["--t-ab", 3, "--t-ba", 2, "--optimizer", "given"]


def rows_of(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def in_new_process(*arguments, **environment):
    paths = os.pathsep.join(sys.path)
    env = {**os.environ, "PYTHONPATH": paths, **environment}
    return subprocess.run([sys.executable, *arguments], env=env, capture_output=True, check=True)


def test_the_json_of_a_run(cli, write):
    printed = json.loads(cli("run", write("jobs.csv", BY_HAND), *AS_GIVEN, "--json").stdout)
    assert (printed["format"], printed["optimizer"], printed["makespan"]) == (1, "given", 20)
    assert printed["sequence"] == ["J1", "J2", "J3"]
    assert printed["timetable"][1] == {
        **{"job": "J2", "S_a": 2, "F_a": 3},
        **{"T_a": 7, "T_b": 10, "S_b": 12, "F_b": 14},
    }
    assert printed["validation"].items() >= {"against": "lemma-1", "ok": True}.items()
    assert (printed["kpis"]["ma"]["busy"], printed["kpis"]["bb"]["peak"]) == (0.8, 1)


def test_solve_prints_the_start_of_what_run_prints(cli):
    solved, ran = (json.loads(cli(each, "case-iii", "--json").stdout) for each in ("solve", "run"))
    assert list(ran.items())[: len(solved)] == list(solved.items())
    assert list(ran)[len(solved) :][:2] == ["jobs", "timetable"]
    assert (solved["optimal"], solved["solvable_cases"]) == (True, ["iii", "iv"])


def test_the_commands_print_what_python_gives(cli):
    result = cellsim.run("gearbox")
    assert cli("run", "gearbox").stdout == f"{result}\n"
    assert cli("run", "gearbox", "--json").stdout == result.to_json()


def test_compare_lists_the_best_first(cli):
    printed = cli("compare", "johnson-fails", "--optimizer", "johnson,auto", "--json").stdout
    rows = [(row["optimizer"], row["makespan"]) for row in json.loads(printed)["results"]]
    assert rows == [("auto", 45), ("johnson", 49)]


def test_a_fixed_sequence(cli):
    printed = cli("solve", "johnson-fails", "--sequence", "E, D,C,B,A", "--json").stdout
    assert json.loads(printed)["sequence"] == list("EDCBA")


def test_out_writes_every_file(cli, write):
    cli("run", write("jobs.csv", BY_HAND), *AS_GIVEN, "--out", "a/b", "--trace", "events.jsonl")
    assert Path("a/b/gantt.png").read_bytes().startswith(b"\x89PNG")
    assert rows_of("a/b/timetable.csv")[:2] == [
        ["job", "S_a", "F_a", "T_a", "T_b", "S_b", "F_b"],
        ["J1", "0", "2", "2", "5", "5", "12"],
    ]
    events = list(map(json.loads, Path("events.jsonl").read_text().splitlines()))
    trace = cellsim.run("jobs.csv", "given", t_ab=3, t_ba=2).trace
    assert events == [event._asdict() for event in trace]


def test_names_stay_text_in_a_spreadsheet():
    names = ["=1+1", "@home", 'a "b", c', "Gehäuse"]
    result = cellsim.run(cellsim.Scenario([1] * 4, [1] * 4, names=names), "given")
    result.save(timetable="timetable.csv", trace="trace.csv")
    expected = ["'=1+1", "'@home", 'a "b", c', "Gehäuse"]
    assert [row[0] for row in rows_of("timetable.csv")[1:]] == expected
    assert {row[2] for row in rows_of("trace.csv")[1:]} == set(expected)
    assert Path("timetable.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_a_failure_leaves_existing_files_as_they_were(cli, write, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(outputs, "write_timetable", full_disk)
    done = cli("run", "gearbox", "--trace", write("old.csv", "old"), "--timetable", "new.csv")
    assert (done.exit_code, Path("old.csv").read_text()) == (2, "old")
    assert "new.csv cannot be written: No space left" in done.stderr
    assert [path.name for path in Path().iterdir()] == ["old.csv"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("gearbx", "Did you mean 'gearbox'?"),
        ("gearbox --t-ab -1", "t_ab is -1"),
        ("gearbox --t-ba nan", "t_ba is NaN"),
        ("gearbox --sequence H1,H2", "Missing: H3"),
        ("gearbox --sequence H1 --optimizer neh", "Keep one of them"),
        ("gearbox --time-limit 0", "above 0"),
        ("gearbox --gantt chart.bmp", "must end in .png or .svg or .pdf"),
        ("gearbox --trace x.csv --timetable x.csv", "named for two outputs"),
        ("jobs.csv --t-ab 1 --t-ba 1 --timetable jobs.csv", "is an input of this run"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(cli, write, arguments, message):
    write("jobs.csv", BY_HAND)
    done = cli("run", *arguments.split())
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr
    assert Path("jobs.csv").read_text() == BY_HAND


def test_version_and_help(cli):
    assert cli("--version").stdout == f"cellsim {cellsim.__version__}\n"
    assert "cellsim run gearbox" in cli("--help").stdout


@pytest.mark.slow
def test_a_console_that_is_not_utf_8(write):
    write("jobs.csv", "job,pa,pb\nВал,1,2\nGehäuse,2,1\n")  # noqa: RUF001
    done = in_new_process("-m", "cellsim", "run", "jobs.csv", PYTHONIOENCODING="cp850")
    assert "Gehäuse" in done.stdout.decode("cp850")


@pytest.mark.slow
def test_a_run_without_a_chart_loads_nothing_heavy():
    code = "import sys, cellsim; print(cellsim.run('gearbox')); print(*sys.modules)"
    loaded = in_new_process("-c", code).stdout.decode().splitlines()[-1].split()
    assert "simpy" in loaded
    assert not {"matplotlib", "pandas"} & set(loaded)


@pytest.mark.parametrize("command", ["run", "check", "generate", "examples", "init"])
def test_help_shows_no_python_type(cli, command):
    shown = cli(command, "--help").stdout
    assert "Usage" in shown
    assert not any(kind in shown for kind in ("<str>", "<path>", "[["))


@pytest.mark.parametrize(
    ("command", "wanted"),
    [("run", "--gantt"), ("animate", "--output"), ("compare", "--gantt"), ("sweep", "--vary")],
)
def test_the_help_begins_with_what_most_people_want(cli, command, wanted):
    flags = re.findall(
        r"(?m)^\W+?(--[\w-]+)", cli(command, "--help", env={"COLUMNS": "200"}).stdout
    )
    assert flags[:2] == ["--help", wanted]
    assert flags.index("--optimizer") < flags.index("--objective") < flags.index("--set")
    assert flags[-18:][0] == "--machines"
