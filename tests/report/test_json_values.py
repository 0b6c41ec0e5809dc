"""The JSON that programs read, against runs worked out by hand."""

import json

import pytest

import cellsim


def printed(cli, *words):
    return json.loads(cli(*words, "--json").stdout)


def test_a_run_that_ends_with_its_shift_is_finished_that_day(cli):
    cell = cellsim.Scenario(
        [3], [5], time_unit="h", start="2027-01-11", shifts="Mon-Fri 06:00-14:00"
    )
    found = printed(cli, "run", cellsim.save_scenario(cell, "cell.toml"), "--why", "J1")
    assert found["finish_at"].startswith("2027-01-11T14:00")
    legs = [(leg["resource"], leg["start"], leg["end"]) for leg in found["why"]["J1"]]
    assert [leg for leg in legs if leg[1] < leg[2]] == [("Ma", 0, 3), ("Mb", 3, 8)]


def test_one_value_has_no_spread(cli):
    found = printed(cli, "sweep", "second-agv", "--vary", "agv.count=1,2")
    makespans = [cell["makespan"] for cell in found["cells"]]
    assert [(each["mean"], each["std"], each["ci"]) for each in makespans] == [
        (85, None, None),
        (49, None, None),
    ]


def test_each_order_has_its_finish_in_a_sweep(cli):
    book = cellsim.save_scenario(cellsim.Scenario([3], [5], due=[9]), "book.toml")
    found = printed(cli, "sweep", book, "--vary", "agv.t_ab=0,2")
    assert [cell["jobs"][0]["mean_finish"] for cell in found["cells"]] == [8, 10]


def test_each_optimizer_is_replicated_on_the_same_draws(cli):
    draws = ["--replications", 20, "--seed", 1]
    found = printed(cli, "compare", "breakdowns", "--optimizer", "given,johnson", *draws)
    for result in found["results"]:
        optimizer = result["optimizer"]
        runs = [cellsim.run("breakdowns", optimizer, seed=1, replication=n) for n in range(1, 21)]
        mean = sum(each.makespan for each in runs) / len(runs)
        assert result["replicated"]["mean"] == pytest.approx(mean)
