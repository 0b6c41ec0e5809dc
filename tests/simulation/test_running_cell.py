"""A cell that is already running: pieces that are done, parts in Bb, set-ups and fixed jobs."""

import random
from itertools import groupby, permutations

import pytest
import reference
from cells import BY_HAND, events_with_shuffled_processes, random_variation, running_books

import cellsim
from cellsim.model.dispatch import RULES
from cellsim.model.objectives import OBJECTIVES
from cellsim.model.time.clock import to_unit_list

SHOP = {"pa": [4, 1, 2], "pb": [7, 2, 3], "names": ["Shaft", "Cover", "Pin"], "t_ab": 1, "t_ba": 1}


def listed(book, sequence):
    return [int(name[1:]) - 1 for name in sequence]


def orders_of(book):
    """Every sequence that the book allows, word for word."""
    count = len(book["pa"])
    quantity = book.get("quantity", [1] * count)
    done = book.get("done", [0] * count)
    done_a = book.get("done_a", done)
    unfinished = [job for job in range(count) if done[job] < quantity[job]]
    first = listed(book, book.get("first", ()))
    at_mb = dict.fromkeys([*first, *unfinished])
    fixed = [job for job in at_mb if job in unfinished and done_a[job] == quantity[job]]
    fixed += [job for job in first if job in unfinished and job not in fixed]
    return [[*fixed, *rest] for rest in permutations(set(unfinished) - set(fixed))]


def test_every_instant_is_that_of_the_reference():
    rng = random.Random(0)
    for book in running_books(300):
        result = cellsim.run(cellsim.Scenario(**book), "random")
        order = listed(book, result.sequence)
        assert order in orders_of(book)
        rows = reference.order_book(order, **book)
        assert result.validation.ok
        assert listed(book, result.timetable.jobs) == [row["job"] for row in rows]
        for instant in "S_a", "F_a", "D_a", "T_a", "T_b", "U", "R", "S_b", "F_b", "X":
            assert to_unit_list(result.timeline.at[instant]) == [row[instant] for row in rows]
        finishes = reference.finishes(order, **book)
        assert [job.finish for job in result.jobs] == [finishes[job] for job in order]
        assert result.solution.makespan == result.makespan
        assert result.critical_path.legs[-1].end == result.makespan
        assert events_with_shuffled_processes(result, rng) == list(result.trace)


@pytest.mark.slow
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_searches_and_bounds_against_every_order(objective):
    for number, book in enumerate(running_books(120, 2, 5, seed=1)):
        orders = orders_of(book)
        due = book.get("due", [None] * len(book["pa"]))
        if OBJECTIVES[objective].needs_due_dates and all(due[job] is None for job in orders[0]):
            continue
        best = min(
            reference.objective(objective, reference.finishes(order, **book), **book)
            for order in orders
        )
        scenario = cellsim.Scenario(**book, objective=objective)
        for optimizer in "auto", ("brute-force", "exact")[number % 2]:
            found = cellsim.solve(scenario, optimizer)
            assert (found.objective.value, found.optimal) == (best, True)
        assert cellsim.solve(scenario, "given").objective.lower_bound <= best


@pytest.mark.slow
def test_cp_sat_sequences_the_rest():
    always_up = {f"{name}_downtime": () for name in ("ma", "agv", "mb")}
    for book in running_books(60, 3, 5, seed=2):
        if "quantity" not in book:
            scenario = cellsim.Scenario(**book | always_up)
            assert cellsim.solve(scenario, "cp-sat").makespan == cellsim.solve(scenario).makespan


@pytest.mark.slow
def test_replications_agree_with_simpy_under_sequences_and_rules():
    rng = random.Random(3)
    for book in running_books(100, seed=3):
        scenario = cellsim.Scenario(**book, **random_variation(rng))
        rule = rng.choice([None, "fifo", "spt", "same-family"])
        found = cellsim.replicate(
            scenario, None if rule else "random", rule=rule, replications=4, seed=1, workers=1
        )
        assert found.validation.ok, found.validation


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_picks_among_the_rest(rule):
    cell = cellsim.Scenario(**SHOP, due=[90, 20, 10], first=["Shaft"], release=[5, 0, 0])
    result = cellsim.run(cell, rule=rule)
    assert (result.sequence[0], result.jobs["Shaft"].start) == ("Shaft", 5)


def test_a_machine_that_is_set_up_saves_that_set_up():
    cell = cellsim.Scenario(**SHOP, family=["steel", "alu", "alu"], setup_a=[10, 10, 10])
    assert cellsim.run(cell, "given").timetable["S_a"][0] == 10
    assert cellsim.run(cell.replace(ma_set_up_for="steel"), "given").timetable["S_a"][0] == 0
    assert (
        cellsim.solve(cell.replace(ma_set_up_for="alu"), rule="same-family").sequence[0] == "Cover"
    )
    assert "Did you mean" in cellsim.solve(cell.replace(ma_set_up_for="stel")).notes[0]


def test_robust_reports_on_the_whole_cell():
    cell = cellsim.Scenario(**SHOP, quantity=[3, 2, 2], done_a=[2, 0, 0], first=["Pin"])
    cell = cell.replace(mb_variation={"cv": 0.5})
    found = cellsim.solve(cell, "robust", seed=4, time_limit=0.3)
    count = len(found.outlook.makespan.values)
    again = cellsim.replicate(cell, sequence=found.sequence, replications=count, seed=4, workers=1)
    assert found.outlook.makespan.mean == pytest.approx(again.makespan.mean)


def test_a_restart_finishes_each_job_when_the_first_run_would_have():
    rng = random.Random(5)
    restarts = 0
    for _ in range(150):
        book = {key: [rng.randint(1, 3) for _ in range(4)] for key in ("pa", "pb", "quantity")}
        whole = cellsim.run(cellsim.Scenario(**book), "given")
        rows = list(whole.timetable)
        for now in sorted({row["F_a"] for row in rows} & {row["F_b"] for row in rows[:-1]})[:1]:
            done, done_a = (
                [
                    sum(row["job"] == name and row[end] <= now for row in rows)
                    for name in whole.sequence
                ]
                for end in ("F_b", "F_a")
            )
            again = cellsim.run(cellsim.Scenario(**book, done=done, done_a=done_a), "given")
            assert all(now + job.finish == whole.jobs[job.job].finish for job in again.jobs)
            restarts += 1
    assert restarts > 50


def test_results_count_what_is_left():
    cell = cellsim.Scenario(**SHOP, quantity=[10, 4, 5], done=[3, 4, 1], done_a=[5, 4, 5])
    assert (list(cell.done), list(cell.done_a)) == ([3, 4, 1], [5, 4, 5])
    result = cellsim.run(cell)
    assert [(job.job, job.quantity) for job in result.jobs] == [("Pin", 4), ("Shaft", 7)]
    assert result.timetable.jobs[:7] == (*["Shaft"] * 2, *["Pin"] * 4, "Shaft")
    assert result.notes == ("left out 1 finished job (Cover)",)
    assert cellsim.load(cellsim.save_scenario(cell, "cell.toml")) == cell.replace(name="cell")
    for sequence in ["Shaft"], ["Cover", "Shaft", "Pin"]:
        assert cellsim.run(cell, sequence=sequence).sequence == result.sequence


def test_split_lots_keep_their_state_and_their_short_trays():
    for book in running_books(40, 1, 3, seed=6):
        result = cellsim.run(cellsim.Scenario(**book, split=True), "spt")
        whole = cellsim.run(cellsim.Scenario(**book), "given")
        assert result.validation.ok
        assert result.solution.makespan == result.makespan
        assert result.scenario.book.waiting_count == whole.scenario.book.waiting_count


def test_with_first_jobs_the_papers_cell_is_still_checked_by_lemma_1():
    result = BY_HAND.run("auto", first=["J3"])
    assert result.validation.against == "lemma-1"
    assert result.solution.proof.endswith("with the first jobs fixed")
    assert "are for the other 2 jobs" in " ".join(str(result).split())


def test_a_plug_in_sees_the_rest():
    def backwards(problem):
        assert (problem.names, list(problem.quantity)) == (("Shaft", "Pin"), [2, 1])
        assert problem.makespan([1, 0]) == 33
        return [1, 0]

    cell = cellsim.Scenario(**SHOP, quantity=[4, 1, 1], done_a=[2, 0, 0], first=["Cover"])
    assert cellsim.run(cell, backwards).makespan == 33


@pytest.mark.parametrize(
    ("state", "message"),
    [
        ({"done": [2, 0, 0]}, "done of job 'Shaft' is 2, above its quantity of 1"),
        ({"done": [0, 1, 0], "done_a": [0, 0, 0]}, "done of job 'Cover' is 1, above its done_a"),
        ({"done_a": [0, 0, 3]}, "done_a of job 'Pin' is 3, above its quantity"),
        ({"done": [-1, 0, 0]}, "done of job 'Shaft' is -1"),
        ({"done_a": [0.5, 0, 0]}, "done_a of job 'Shaft' is 0.5"),
        ({"done": [1, 1, 1]}, "no jobs left to plan"),
        ({"first": ["Shat"]}, "sequencing.first names no such job: 'Shat'"),
        ({"first": ["Pin", "Pin"]}, "first names the job 'Pin' twice"),
        ({"first": ["Pin"], "sequence": ["Shaft", "Pin", "Cover"]}, "'Shaft' before 'Pin'"),
    ],
)
def test_bad_input_names_its_job(state, message):
    with pytest.raises(cellsim.InputError, match=message):
        cellsim.run(cellsim.Scenario(**SHOP, **state))


@pytest.mark.parametrize(
    "state", [{"done_a": [1, 0, 0]}, {"first": ["Pin"]}, {"mb_set_up_for": "Pin"}]
)
def test_a_flow_refuses_a_start(state):
    with pytest.raises(cellsim.InputError, match="a flow measures the long run"):
        cellsim.flow(cellsim.Scenario(**SHOP, **state))


@pytest.mark.parametrize(
    "table",
    [
        "job,pa,pb,quantity,done,done_a / A,4,7,10,3,5 / B,9,2,4,, / C,2,8,5,0,5",
        "Order;Qty;Turn (min);Mill (min);Turn done;Mill done / A;10;4;7;5;3 / B;4;9;2;0;0 / "
        "C;5;2;8;6;0",
        "Order,Op,Machine,Run time,Qty,Qty done / A,10,Turn,4,10,5 / A,20,Mill,7,10,3 / "
        "B,10,Turn,9,4, / B,20,Mill,2,4, / C,10,Turn,2,5,5 / C,20,Mill,8,5,0",
        "Order,Op,Machine,Run time,Open qty / A,10,Turn,4,5 / A,20,Mill,7,7 / "
        "B,10,Turn,9,4 / B,20,Mill,2,4 / C,10,Turn,2,0 / C,20,Mill,8,5",
        "Order,Op,Machine,Run time,Qty,Qty done,Status / A,10,Turn,4,10,5,Open / "
        "A,20,Mill,7,10,3,Open / B,10,Turn,9,4,,Open / B,20,Mill,2,4,,Open / "
        "C,10,Turn,2,5,,Done / C,20,Mill,8,5,,Open",
    ],
)
def test_a_table_gives_the_progress(write, table):
    cell = cellsim.load(write("jobs.csv", table.replace(" / ", "\n")), strict=True)
    assert list(cell.quantity - cell.done) == [7, 4, 5]
    assert list(cell.done_a - cell.done) == [2, 0, 5]


@pytest.mark.parametrize(
    "table",
    [
        "job,pa,pb,quantity,done / A,4,7,10,11 / B,1,2,4,0",
        "job,pa,pb,quantity,done,done_a / A,4,7,10,5,3 / B,1,2,4,0,0",
        "Order,Op,Machine,Run time,Qty,Qty done / A,10,Turn,4,10,3 / A,20,Mill,7,10,5",
    ],
)
def test_a_table_with_impossible_progress_is_refused(write, table):
    with pytest.raises(cellsim.InputError, match=r"line 2.*job 'A'"):
        cellsim.load(write("jobs.csv", table.replace(" / ", "\n")))


@pytest.mark.parametrize("progress", ["done", "done_a"])
@pytest.mark.parametrize("is_a_table", [False, True])
def test_a_job_that_has_begun_is_released(write, progress, is_a_table):
    jobs = {"pa": [4, 2], "pb": [7, 1], "quantity": [3, 1], "release": [600, 0], progress: [2, 0]}
    source = cellsim.load(jobs) if is_a_table else cellsim.Scenario(**jobs)
    result = cellsim.run(source.replace(objective="lead-time"), "given")
    assert (result.jobs["J1"].release, result.jobs["J1"].start) == (0, 0)
    assert result.jobs["J1"].finish == {"done": 11, "done_a": 21}[progress]
    assert "took a job that has begun as released (J1)" in str(result.notes)
    assert "Lead time" in str(result)


@pytest.mark.parametrize("finished", ["B,y,1,1,2,2,open", "B,y,1,1,2,0,closed"])
def test_settings_may_name_what_a_table_lists_as_finished(write, cli, finished):
    rows = [
        "job,family,pa,pb,quantity,done,status",
        "A,x,1,1,1,0,open",
        finished,
        "C,z,1,1,1,0,open",
    ]
    table = write("jobs.csv", "\n".join(rows))
    changeover = {"y": {"z": 7}, "z": {"x": 3, "y": 5}}
    cell = cellsim.load(table, changes={"first": "B,C", "ma.changeover": changeover})
    assert (cellsim.run(cell).sequence, cellsim.run(cell).makespan) == (("C", "A"), 6)
    assert "first names jobs that are left out (B)" in cell.notes
    assert cellsim.run(cell.replace(ma_set_up_for="y")).makespan == 13
    assert cellsim.run(table, sequence=["C", "B", "A"]).sequence == ("C", "A")
    assert cellsim.run(cellsim.save_scenario(cell, "saved.toml")).makespan == 6
    assert "no such job: 'D'" in cli("run", table, "--first", "D").stderr
    assert "family 'w'" in cli("run", table, "--set", "ma.changeover={w={x=1}}").stderr


WAITING = {**SHOP, "quantity": [2, 2, 2], "done_a": [2, 2, 1]}


@pytest.mark.parametrize(
    ("settings", "on_mb"),
    [
        ({}, ["Shaft", "Cover", "Pin"]),
        ({"first": ["Cover"]}, ["Cover", "Shaft", "Pin"]),
        ({"first": ["Pin", "Cover"]}, ["Pin", "Cover", "Shaft", "Pin"]),
        ({"first": ["Pin"], "mb_queue": ["Cover"]}, ["Cover", "Pin", "Shaft", "Pin"]),
    ],
)
def test_waiting_work_goes_to_mb_as_it_is_named(settings, on_mb):
    result = cellsim.run(cellsim.Scenario(**WAITING, **settings))
    assert [job for job, _ in groupby(result.timetable.jobs)] == on_mb
    assert result.validation.ok


@pytest.mark.parametrize(
    ("first", "finish"), [(["Cover"], 4), (["Shaft", "Cover"], 18), (["Pin", "Cover"], 24)]
)
def test_a_job_for_mb_alone_can_stay_on_it_ahead_of_waiting_work(first, finish):
    book = WAITING | {"pa": [4, 0, 2], "only": [None, "mb", None], "done_a": [2, 0, 1]}
    assert cellsim.run(cellsim.Scenario(**book, first=first)).jobs["Cover"].finish == finish
