import json
from itertools import count
from pathlib import Path

import pytest
from cells import BY_HAND

import cellsim

RULE = """\
def longest_tail(problem):
    return sorted(range(len(problem.pa)), key=lambda j: problem.pb[j])

def broken(problem):
    return [1 / 0]

def chatty(problem):
    print("thinking")
    return range(len(problem))
"""


def sequence_by(optimizer):
    return cellsim.solve(BY_HAND.scenario(), optimizer).sequence


def test_a_callable_sees_the_users_units():
    seen = []

    def spy(problem):
        seen.append((list(problem.pa), list(problem.pb), problem.t_ab, problem.t_ba))
        seen.append((problem.makespan([0, 1, 2]), problem.makespan([1]), problem.makespan([])))
        problem.pa[:] = 0
        return (job for job in (0, 1, 2))

    assert cellsim.solve(BY_HAND.scenario(), spy).makespan == 20
    assert seen == [tuple(BY_HAND), (20, 6, 0)]


def test_a_function_in_a_file(write):
    assert sequence_by(write("my rules/rule.py", RULE) + ":longest_tail") == ("J3", "J2", "J1")


def test_a_function_in_a_module(write):
    write("shop_rules/tails.py", RULE)
    assert sequence_by("shop_rules.tails:longest_tail") == ("J3", "J2", "J1")


def test_an_entry_point_can_be_named_even_in_a_scenario_file(write, monkeypatch):
    write("site/published_rule.py", RULE)
    write("site/rule-1.dist-info/METADATA", "Name: rule\nVersion: 1\n")
    points = "[cellsim.optimizers]\ntail = published_rule:longest_tail\n"
    write("site/rule-1.dist-info/entry_points.txt", points)
    monkeypatch.syspath_prepend("site")
    assert sequence_by("tail") == ("J3", "J2", "J1")
    text = 'jobs = [{pa = 1, pb = 2}, {pa = 1, pb = 1}]\n[sequencing]\noptimizer = "tail"'
    assert cellsim.solve(write("cell.toml", text)).sequence == ("J2", "J1")


@pytest.mark.parametrize("name", ["marker.py:f", "marker:f", "marker.py"])
def test_a_scenario_file_never_runs_code(write, name):
    write("marker.py", "open('ran', 'w').close()\ndef f(problem): return [0]")
    write("cell.toml", f'jobs = [{{pa = 1, pb = 2}}]\n[sequencing]\noptimizer = "{name}"')
    with pytest.raises(cellsim.InputError):
        cellsim.run("cell.toml")
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ([0, 0, 1], "Missing: J3. Repeated: J1."),
        ([0, 1], "Missing: J3."),
        ([1, 2, 3], "the jobs count from 0 to 2. Missing: J1."),
        ([0, 1, -1], "holds the index -1"),
        ([0.0, 1.0, 2.0], "0.0, which is not a job index"),
        (["J1", "J2", "J3"], "'J1', which is not a job index"),
        ({0, 1, 2}, "must return a list"),
        (None, "returned None"),
        (count(), "holds the index 3"),
    ],
)
def test_an_answer_that_is_no_permutation(answer, message):
    with pytest.raises(cellsim.InputError, match=message):
        sequence_by(lambda problem: answer)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("rule.py:broken", "raised ZeroDivisionError at rule.py, line 5: division by zero"),
        ("rule.py:longest_tale", "Did you mean 'longest_tail'?"),
        ("rule.py", "Write file.py:function"),
        ("absent.py:f", "no such file"),
        ("absent_module:f", "No module named 'absent_module'"),
        ("jonson", "Did you mean 'johnson'?"),
    ],
)
def test_a_faulty_plugin_gets_one_message(cli, write, name, message):
    write("rule.py", RULE)
    done = cli("run", "gearbox", "--optimizer", name)
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


def test_what_a_plugin_prints_stays_out_of_the_json(cli, write):
    done = cli("solve", "gearbox", "--optimizer", write("rule.py", RULE) + ":chatty", "--json")
    assert json.loads(done.stdout)["sequence"][0] == "H1"
    assert "thinking" in done.stderr
