"""Dispatch rules, against the same rules written out on the reference recurrences."""

import json
import random

import pytest
import reference
from cells import random_books, random_variation

import cellsim
from cellsim.analysis.snapshots import snapshot
from cellsim.model.dispatch import RULES

BOOK = {"pa": [5, 1, 3, 2], "pb": [2, 4, 1, 3], "t_ab": 1, "release": [0, 5, 2, 9]}


def by_the_definition(rule, book):
    count = len(book["pa"])

    def column(name, default):
        return [default if each is None else each for each in book.get(name) or [None] * count]

    release, due = column("release", 0), column("due", float("inf"))
    work = [
        q * (a + b) for q, a, b in zip(column("quantity", 1), book["pa"], book["pb"], strict=True)
    ]

    def first_part(job):
        return next(row for row in reference.order_book([*order, job], **book) if row["job"] == job)

    keys = {
        "fifo": lambda job: 0,
        "spt": work.__getitem__,
        "edd": due.__getitem__,
        "slack": lambda job: due[job] - work[job],
        "critical-ratio": lambda job: round((due[job] - now) / (work[job] or 1e-6), 9),
        "same-family": lambda job: bool(first_part(job)["setup_a"] or first_part(job)["setup_b"]),
    }
    order = []
    while rest := [job for job in range(count) if job not in order]:
        now = min(first_part(job)["entered"] for job in rest)
        waiting = [job for job in rest if release[job] <= now]
        order.append(min(waiting, key=lambda job: (keys[rule](job), release[job], job)))
    return order


@pytest.mark.slow
@pytest.mark.parametrize("rule", RULES)
def test_each_rule_picks_as_its_definition_says(rule):
    for book in random_books(250, 2, 7, seed=5):
        scenario = cellsim.Scenario(**book)
        if scenario.book.has_due_dates or not RULES[rule].needs_due_dates:
            result = cellsim.run(scenario, rule=rule)
            assert result.validation.ok
            assert result.solution.order.tolist() == by_the_definition(rule, book), book


@pytest.mark.slow
def test_a_rule_sees_the_cell_as_the_trace_has_it():
    rng = random.Random(0)
    for number, book in enumerate(random_books(150, 2, 6, seed=6)):
        seen = []

        def any_job(waiting, cell, seen=seen):
            seen.append((cell, [job.name for job in waiting]))
            return rng.choice(waiting)

        scenario = cellsim.Scenario(
            **book | {"pa": [1 + time for time in book["pa"]]}, **random_variation(rng)
        )
        result = cellsim.run(scenario, rule=any_job, seed=number)
        assert result.validation.ok
        for place, (cell, names) in enumerate(seen[-len(scenario) :]):
            held = snapshot(result.activities, cell.now)
            assert cell.now == result.jobs[result.sequence[place]].start
            assert (cell.ba, cell.bb) == (len(held.queues["Ba"]), len(held.queues["Bb"]))
            assert (cell.wip + 1, cell.mb_busy) == (
                held.work_in_process,
                held.units["Mb"][0].part is not None,
            )
            later = result.sequence[place:]
            assert set(names) == {name for name in later if result.jobs[name].release <= cell.now}


def test_a_job_that_is_released_at_that_very_instant_is_waiting():
    assert (
        cellsim.solve(cellsim.Scenario(**BOOK | {"pb": [2, 1, 1, 3]}), rule="spt").sequence[1]
        == "J2"
    )


@pytest.mark.slow
def test_each_replication_chooses_anew_and_can_be_replayed():
    scenario = cellsim.Scenario(
        **BOOK | {"pb": [2, 1, 1, 3]}, ma_variation={"cv": 0.5}, due=[9] * 4
    )
    sample = cellsim.replicate(scenario, rule="spt", seed=1, replications=30)
    replays = [sample.replay(number) for number in range(1, 31)]
    assert len({each.sequence for each in replays}) > 1
    assert sample.makespan.values.tolist() == [each.makespan for each in replays]
    for job in sample.jobs:
        finishes = [each.jobs[job.job].finish for each in replays]
        assert job.mean_finish == pytest.approx(sum(finishes) / 30)
    again = cellsim.replicate(scenario, rule="spt", seed=1, replications=30, workers=2)
    assert again.to_json() == sample.to_json()


def test_the_commands_take_rules(cli, write):
    cellsim.save_scenario(cellsim.Scenario(**BOOK, rule="spt"), "cell.toml")
    write("mine.py", "def last(waiting, cell):\n    return waiting[-1]\n")
    assert json.loads(cli("run", "cell.toml", "--json").stdout)["rule"] == "spt"
    assert (
        "Dispatch rule    mine.py:last" in cli("run", "cell.toml", "--rule", "mine.py:last").stdout
    )
    compared = json.loads(
        cli(
            "compare", "cell.toml", "--optimizer", "auto", "--rule", "fifo,mine.py:last", "--json"
        ).stdout
    )
    assert [each["rule"] for each in compared["results"] if each["rule"]] != []
    assert {each["optimizer"] for each in compared["results"]} == {
        "auto",
        "rule fifo",
        "rule mine.py:last",
    }
    assert "rule fifo" in cli("compare", "cell.toml").stdout
    swept = json.loads(
        cli("sweep", "cell.toml", "--vary", "sequencing.rule=fifo,spt", "--json").stdout
    )
    assert [cell["rule"] for cell in swept["cells"]] == ["fifo", "spt"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("return 1 / 0", "the rule mine.py:bad raised ZeroDivisionError at mine.py, line 2"),
        ("return None", "returned None at time 0, which is not waiting"),
        ("return 0", "returned 0 at time 0"),
        ("return kept.setdefault(0, waiting[0])", "returned the job J"),
    ],
)
@pytest.mark.parametrize("command", ["run", "flow"])
def test_a_rule_that_fails_gets_one_message(cli, write, command, body, said):
    cellsim.save_scenario(cellsim.Scenario(**BOOK, interval=6), "cell.toml")
    write("mine.py", f"def bad(waiting, cell):\n    {body}\nkept = {{}}\n")
    done = cli(command, "cell.toml", "--rule", "mine.py:bad")
    assert done.exit_code == 2
    assert said in done.stderr
    assert len(done.stderr.splitlines()) == 1


def test_a_scenario_file_never_names_code(cli, write):
    write("mine.py", "open('ran', 'w')")
    write("cell.toml", 'jobs = [{pa = 1, pb = 2}]\n[sequencing]\nrule = "mine.py:rule"\n')
    done = cli("run", "cell.toml")
    assert done.exit_code == 2
    assert "no built-in rule" in done.stderr


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--rule", "fifo", "--optimizer", "auto"], "both an optimizer and a rule"),
        (["--rule", "edd"], "needs due dates"),
        (["--rule", "fifoo"], "Did you mean 'fifo'?"),
    ],
)
def test_a_wrong_choice_is_refused(cli, options, said):
    assert said in cli("run", "gearbox", *options).stderr


def test_the_floor_shows_a_job_only_once_it_has_arrived():
    activities = cellsim.run(cellsim.Scenario(**BOOK), "given").activities
    assert [list(snapshot(activities, time).queues["loading"]) for time in (1, 3)] == [
        [],
        [2],
    ]


@pytest.mark.parametrize("is_a_stretch", [False, True])
def test_a_users_rule_in_a_random_cell_is_asked_once_for_each_job(is_a_stretch):
    asked = []

    def last_in_line(waiting, cell):
        asked.append((waiting[-1].name, cell.now))
        return waiting[-1]

    cell = cellsim.load("gearbox").replace(ma_variation={"cv": 0.3})
    if is_a_stretch:
        result = cellsim.stretch(cell, 8, last_in_line, seed=1)
    else:
        result = cellsim.run(cell, rule=last_in_line, seed=1)
    assert asked == [(job.job, job.start) for job in result.jobs]
