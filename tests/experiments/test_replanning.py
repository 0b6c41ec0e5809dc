"""A new plan beside an earlier one."""

import json
import shutil
from datetime import datetime
from pathlib import Path

import pytest
from cells import random_books, running_books

import cellsim

JOBS = {"names": ["007", "=B", "C", "D"], "pa": [60] * 4, "pb": [30] * 4}
MONDAY = cellsim.Scenario(
    **JOBS, due=[90, 150, 500, 200], start=datetime(2027, 1, 11, 6), time_unit="min"
)
RUSH = MONDAY.replace(names=["007", "=B", "Rush", "D"], due=[90, 150, 90, 280])


def saved(result, name):
    if name.endswith("json"):
        Path(name).write_text(result.to_json())
    else:
        result.save(plan=name)
    return name


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv", "plan.json"])
@pytest.mark.parametrize("calendar", [{}, {"start": None}])
def test_each_kind_of_change(name, calendar):
    before = saved(cellsim.run(MONDAY.replace(**calendar), "given"), name)
    sequence = ["007", "Rush", "=B", "D"]
    result = cellsim.run(RUSH.replace(**calendar), sequence=sequence, previous=before)
    assert [(each.job, each.change, each.moved_by) for each in result.changes] == [
        ("Rush", "new", None),
        ("=B", "newly late", 60),
        ("D", "no longer late", 0),
        ("C", "gone", None),
    ]
    assert [each["job"] for each in json.loads(result.to_json())["changes"]] == [
        "Rush",
        "=B",
        "D",
        "C",
    ]
    assert "Newly late       1: =B" in str(result)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv", "plan.json"])
def test_the_same_plan_has_no_changes(name):
    for number, book in enumerate(random_books(25, seed=2)):
        calendar = {"start": datetime(2027, 1, 11, 6), "time_unit": "min"} if number % 2 else {}
        scenario = cellsim.Scenario(**book | {"t_ab": 0.123457}, **calendar)
        before = saved(cellsim.run(scenario, "given"), name)
        assert cellsim.run(scenario, "given", previous=before).changes == ()


def test_plans_under_two_calendars_are_compared_in_clock_time():
    before = saved(cellsim.run(MONDAY, "given"), "plan.csv")
    result = cellsim.run(MONDAY.replace(start=datetime(2027, 1, 12, 6)), "given", previous=before)
    assert [(each.change, each.moved_by) for each in result.changes] == [("later", 1440)] * 4


def test_of_equal_sequences_the_earlier_one_stays():
    for sequence in ["D", "C", "007", "=B"], ["=B", "D", "C", "007"]:
        before = saved(cellsim.run(MONDAY, sequence=sequence), "plan.csv")
        assert list(cellsim.run(MONDAY, previous=before).sequence) == sequence


def test_the_earlier_order_gives_way_only_as_far_as_it_pays():
    before = saved(cellsim.run(MONDAY, sequence=["D", "C", "=B", "007"]), "plan.csv")
    urgent = MONDAY.replace(due=[90, None, None, None], objective="tardiness")
    result = cellsim.run(urgent, previous=before)
    assert (result.sequence, result.solution.optimal) == (("007", "D", "C", "=B"), True)


def test_keep_until(cli):
    saved(cellsim.run(MONDAY, sequence=["C", "D", "=B", "007"]), "plan.xlsx")
    cellsim.save_scenario(RUSH.replace(objective="tardiness"), "rush.toml")
    options = "--previous", "plan.xlsx", "--keep-until", "2027-01-11T08:00", "--json"
    found = json.loads(cli("run", "rush.toml", *options, "--plan", "new.xlsx").stdout)
    assert found["first"] == found["sequence"][:1] == ["D"]
    assert "is an input" in cli("run", "rush.toml", *options, "--plan", "plan.xlsx").stderr
    assert "--previous" in cli("run", "rush.toml", "--keep-until", "2027-01-11").stderr


def test_a_plan_that_a_spreadsheet_sorted_and_saved(write):
    rows = [
        "job;start_at;finish_at;lateness",
        "D;11.01.2027 09:00;11.01.2027 10:30;70",
        "7;11.01.2027 06:00;11.01.2027 07:30;0",
        "C;11.01.2027 08:00;11.01.2027 09:30;-290,5",
        "'=B;11.01.2027 07:00;11.01.2027 08:30;",
    ]
    result = cellsim.run(MONDAY, previous=write("plan.csv", "\n".join(rows)))
    assert (result.sequence, result.changes) == (MONDAY.names, ())


def test_a_plan_of_the_last_release_opens():
    shutil.copytree(Path(__file__).parents[1] / "released" / "a7756e2", ".", dirs_exist_ok=True)
    assert cellsim.run("orders.toml", previous="orders-plan.csv").changes == ()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("job,pa,pb\nA,1,2", "this is no plan"),
        ("job,start,finish,lateness\nC,0,90,0", "line 2.*not a date"),
        ("job,start,finish\nC,2027-01-11,2027-01-12", "no column lateness"),
        ("job,start,finish,lateness" + "\nC,2027-01-11,2027-01-12,0" * 2, "'C' again"),
    ],
)
def test_what_is_no_plan_is_refused(write, text, message):
    with pytest.raises(cellsim.InputError, match=message):
        cellsim.run(MONDAY, previous=write("plan.csv", text))


def test_late_jobs_under_the_makespan_name_the_option(cli):
    cellsim.save_scenario(MONDAY, "cell.toml")
    for command in "run", "solve":
        assert "--objective tardiness" in " ".join(cli(command, "cell.toml").stdout.split())
    assert "--objective" not in cli("run", "cell.toml", "--objective", "tardiness").stdout


@pytest.mark.parametrize("split", [False, True])
def test_keeping_any_part_of_a_runs_own_plan_changes_nothing(split):
    for book in running_books(12, most_jobs=3, seed=5):
        cell = cellsim.Scenario(**book, split=split)
        if len(cell.as_sequenced) > 7:
            continue
        planned = cellsim.run(cell)
        planned.save(plan="plan.csv")
        for until in (1, planned.makespan / 2, planned.makespan + 1):
            assert cellsim.run(cell, previous="plan.csv", keep_until=until).changes == ()


@pytest.mark.parametrize("first_row", ["1,2,3,3,open", "1,2,3,0,closed"])
def test_jobs_without_names_keep_their_numbers_when_one_is_finished(write, first_row):
    table = "pa,pb,quantity,done,status\n{}\n4,5,1,0,open\n6,7,1,0,open\n"
    cellsim.run(write("monday.csv", table.format("1,2,3,0,open")), "given").save(plan="plan.csv")
    result = cellsim.run(
        write("tuesday.csv", table.format(first_row)), "given", previous="plan.csv"
    )
    changes = {each.job: (each.change, each.finish) for each in result.changes}
    assert changes == {"J1": ("gone", None), "J2": ("sooner", 9), "J3": ("sooner", 17)}


def test_keep_until_takes_a_date_as_printed_and_says_if_it_keeps_nothing(caplog):
    cell = cellsim.Scenario([60] * 3, [1] * 3, start="2027-01-11T06:00", time_unit="min")
    monday = cellsim.solve(cell, sequence=["J3", "J2", "J1"])
    kept = cellsim.run(cell, previous=monday, keep_until="Mon 11 Jan 07:30")
    assert kept.scenario.first == ("J3", "J2")
    cellsim.run(cell, previous=monday, keep_until="2026-01-11T07:30")
    assert "so none is kept" in caplog.text
