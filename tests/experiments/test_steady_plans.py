"""A plan that goes on from an earlier one: its promises, its order and the running cell."""

import json
import random
from datetime import datetime
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
import reference
from cells import random_book, with_one_machine_jobs
from exports import csv

import cellsim
from cellsim.optimizers.problem import Answer
from cellsim.optimizers.registry import BUILT_IN

MONDAY, TUESDAY = datetime(2027, 1, 11, 6), datetime(2027, 1, 12, 6)
HOURS = {"time_unit": "h", "shifts": [{"days": "Mon-Fri", "from": "06:00", "to": "14:00"}]}
PLAN_FILES = pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv"])


class RushOrder:
    """A book whose last job is new, beside a plan of the others. All times are worked by hand."""

    def __init__(self, seed):
        rng = random.Random(seed)
        book = random_book(rng, 3, 6, rng.choice([6, 20]))
        self.book = book = with_one_machine_jobs(rng, book) if seed % 2 else book
        *old, self.new = jobs = range(len(book["pa"]))
        rng.shuffle(old)
        last = reference.finishes([*old, self.new], **book)
        book["due"] = [max(1, last[job] + rng.randint(-4, 25)) for job in jobs]
        book["due"][self.new] = 1
        book["weight"] = [1] * len(old) + [9]
        self.cell = cellsim.Scenario(**book, objective="tardiness")
        rows = [
            f"J{job + 1},{place},{last[job]},{last[job] - book['due'][job]}"
            for place, job in enumerate(old)
        ]
        self.plan = csv(" / ".join(["job,start,finish,lateness", *rows]), "plan")
        self.promised = [job for job in old if last[job] <= book["due"][job]]
        self.every_order = [reference.finishes(order, **book) for order in permutations(jobs)]
        self.old = old

    def keeps_the_promises(self, finishes):
        return all(finishes[job] <= self.book["due"][job] for job in self.promised)

    def finishes_of(self, sequence):
        return reference.finishes([int(name[1:]) - 1 for name in sequence], **self.book)

    def tardiness(self, finishes):
        return reference.objective("tardiness", finishes, **self.book)


@pytest.mark.parametrize("seed", range(24))
def test_the_plan_is_the_best_that_keeps_the_promises_and_says_what_they_cost(seed):
    rush = RushOrder(seed)
    result = cellsim.run(rush.cell.replace(keep_promises=True), previous=rush.plan)
    finishes = rush.finishes_of(result.sequence)
    best = min(map(rush.tardiness, filter(rush.keeps_the_promises, rush.every_order)))
    assert rush.keeps_the_promises(finishes)
    assert rush.tardiness(finishes) == best
    if rush.promised:
        cost = best - min(map(rush.tardiness, rush.every_order))
        assert result.solution.promises == (len(rush.promised), cost)


@pytest.mark.parametrize("seed", range(24))
def test_a_promise_is_the_earliest_finish_of_any_order_that_keeps_the_others(seed):
    rush = RushOrder(seed)
    job = rush.new
    found = cellsim.promise(rush.cell, rush.plan, f"J{job + 1}")
    keeping = list(filter(rush.keeps_the_promises, rush.every_order))
    assert (found.finish, found.is_proved) == (min(each[job] for each in keeping), True)
    assert rush.finishes_of(found.sequence) in keeping
    assert found.result.sequence == found.sequence
    places = range(len(rush.old) + 1)
    slotted = [
        reference.finishes([*rush.old[:at], job, *rush.old[at:]], **rush.book) for at in places
    ]
    in_order = min(each[job] for each in slotted if rush.keeps_the_promises(each))
    assert found.in_the_same_order.finish == in_order
    soonest = rush.finishes_of(found.earliest.sequence)
    assert found.earliest.finish == soonest[job] == min(each[job] for each in rush.every_order)
    paying = {f"J{each + 1}" for each in rush.promised if soonest[each] > rush.book["due"][each]}
    assert set(found.earliest.newly_late) == paying


def test_a_promise_for_an_order_that_is_not_in_the_table(cli):
    cell = cellsim.Scenario([1, 1], [1, 1], quantity=[4, 4], due=[5, 99], start=MONDAY, **HOURS)
    cellsim.save_scenario(cell, "cell.toml")
    cli("run", "cell.toml", "--optimizer", "edd", "--plan", "plan.xlsx")
    asked = "promise", "cell.toml", "--previous", "plan.xlsx"
    found = json.loads(cli(*asked, "--like", "J2", "--quantity", 6, "--json").stdout)
    assert (found["finish"], found["finish_at"]) == (11, "2027-01-12T09:00:00")
    assert found["sequence"] == ["J1", "New order", "J2"]
    assert (found["earliest"]["finish"], found["earliest"]["newly_late"]) == (7, ["J1"])
    assert "Tue 12 Jan 09:00" in cli(*asked, "--like", "J2", "--quantity", 6).stdout
    assert "--like" in cli(*asked, "--job", "J2", "--quantity", 6).stderr
    assert "J9" in cli(*asked, "--job", "J9").stderr


@pytest.mark.parametrize(("last", "stays"), [(1000, True), (10, False)])
def test_without_a_proof_the_earlier_order_gives_way_only_for_two_per_cent(
    monkeypatch, last, stays
):
    cell = cellsim.Scenario([3, 1, last], [0] * 3, t_ab=0, t_ba=0, objective="lead-time")
    before = cellsim.run(cell, "given")
    with monkeypatch.context() as patch:
        unproved = BUILT_IN["auto"]._replace(answer=lambda problem: Answer(np.array([1, 0, 2])))
        patch.setitem(BUILT_IN, "auto", unproved)
        result = cellsim.run(cell, previous=before)
    assert (result.sequence == before.sequence) == stays
    assert ("The earlier order stays" in str(result)) == stays
    assert cellsim.run(cell, previous=before).sequence == ("J2", "J1", "J3")


@pytest.fixture
def monday():
    """By Tuesday's start, A is finished, B is on Mb and C is on Ma."""
    jobs = {"names": list("ABCD"), "family": list("wxyz"), "pa": [2, 2, 6, 2], "pb": [2, 9, 1, 1]}
    return cellsim.Scenario(**jobs, setup_a=[0, 0, 0, 1], t_ab=0, t_ba=0, start=MONDAY, **HOURS)


def without_a(cell, **changes):
    kept = {name: list(getattr(cell, name))[1:] for name in ("names", "family", "pa", "pb")}
    return cell.replace(**kept, setup_a=[0, 0, 1], **changes)


@PLAN_FILES
def test_what_was_on_each_machine_is_proposed(monday, name):
    cellsim.run(monday, "given").save(plan=name)
    result = cellsim.run(without_a(monday, start=TUESDAY), previous=name)
    proposed = json.loads(result.to_json())["proposed"]
    assert proposed["options"][1::2] == [
        "mb.set_up_for=x",
        "ma.set_up_for=y",
        "sequencing.first=B,C",
    ]
    assert "stale" not in str(result)


@PLAN_FILES
def test_a_start_that_stood_still_while_work_was_done_may_be_stale(monday, name):
    cellsim.run(monday, "given").save(plan=name)
    assert "may be stale" in str(cellsim.run(without_a(monday), previous=name))
    assert "may be stale" not in str(cellsim.run(monday, previous=name))


@PLAN_FILES
def test_waiting_work_goes_to_mb_by_first_then_by_the_plan_then_by_the_list(monday, name):
    cellsim.run(monday, sequence=list("ADCB")).save(plan=name)
    cell = without_a(monday, start=TUESDAY, done_a=[1, 1, 1])

    def at_mb(result):
        return "".join(sorted("BCD", key=lambda job: result.jobs[job].finish))

    assert at_mb(cellsim.run(cell)) == "BCD"
    assert at_mb(cellsim.run(cell, previous=name)) == "DCB"
    assert at_mb(cellsim.run(cell.replace(first=["C"]), previous=name)) == "CDB"


def test_a_job_whose_release_has_slipped_is_not_kept_in_its_place(monday):
    before = cellsim.run(monday, "given")
    slipped = monday.replace(release=[0, 40, 0, 0])
    result = cellsim.run(slipped, previous=before, keep_until=TUESDAY)
    assert result.scenario.first == ("A", "C")
    assert result.jobs["C"].start == 2
    assert "the cell would wait for it: B." in " ".join(str(result).split())


@PLAN_FILES
def test_a_plan_with_jobs_for_one_machine_is_read_in_its_own_order(name):
    jobs = {"pa": [2, 10, 0, 4], "pb": [30, 0, 5, 3], "only": [None, "ma", "mb", None]}
    cell = cellsim.Scenario(**jobs, t_ab=2, t_ba=1, start=MONDAY, **HOURS)
    for sequence in permutations(cell.names):
        cellsim.run(cell, sequence=sequence).save(plan=name)
        assert cellsim.replicate(cell, previous=name, replications=2).solution.sequence == sequence


def test_other_commands_judge_the_plan_that_was_issued(cli):
    cell = cellsim.Scenario([9, 1], [1, 9], t_ab=0, t_ba=0)
    cellsim.save_scenario(cell, "cell.toml")
    cellsim.run(cell, "given").save(plan="plan.xlsx")
    assert (cellsim.run(cell).makespan, cellsim.run(cell, "given").makespan) == (11, 19)

    def printed(command, *more):
        return json.loads(
            cli(command, "cell.toml", "--previous", "plan.xlsx", "--json", *more).stdout
        )

    assert printed("replicate", "-n", 2)["sequence"] == ["J1", "J2"]
    swept = cellsim.sweep(cell, {"agv.t_ab": [0, 1]}, previous="plan.xlsx")
    assert list(swept.to_dataframe()["makespan"]) == [19, 20]
    compared = cellsim.compare(cell, ["johnson"], previous="plan.xlsx")
    assert {each.optimizer: each.makespan for each in compared} == {"as issued": 19, "johnson": 11}
    cli("animate", "cell.toml", "--previous", "plan.xlsx", "-o", "page.html")
    assert "as issued" in Path("page.html").read_text(encoding="utf-8")


def test_finished_and_cancelled_orders_are_told_apart():
    def book(*statuses):
        rows = [f"W{number};1;2;{status}" for number, status in enumerate(statuses, 1)]
        return csv(" / ".join(["Job;pa;pb;Status", *rows]))

    before = cellsim.run(book(*["Open"] * 4))
    result = cellsim.run(book("Finished", "Cancelled", "Open"), previous=before)
    gone = {each.job: each.why_gone for each in result.changes if each.change == "gone"}
    assert gone == {"W1": "finished", "W2": "cancelled", "W4": None}
    words = " ".join(str(result).split())
    assert "Finished since 1: W1" in words
    assert "Cancelled 1: W2" in words


@PLAN_FILES
def test_a_start_before_the_earlier_plans_and_jobs_without_progress_may_be_stale(monday, name):
    cellsim.run(monday.replace(start=TUESDAY), "given").save(plan=name)
    assert "began at Tue 12 Jan 06:00" in " ".join(str(cellsim.promise(monday, name, "D")).split())
    cellsim.run(monday, "given").save(plan=name)
    assert "jobs may be stale" in str(cellsim.run(monday.replace(start=TUESDAY), previous=name))
    held_up = monday.replace(release=[3] * 4)
    cellsim.run(held_up, "given").save(plan=name)
    assert "stale" not in str(cellsim.run(held_up, previous=name))


def test_at_the_same_start_the_state_of_the_earlier_plan_is_proposed(monday):
    name = "plan.xlsx"
    running = monday.replace(first=["D", "B"], ma_set_up_for="z")
    cellsim.run(running).save(plan=name)
    proposal = "--set ma.set_up_for=z --set sequencing.first=D,B"
    assert proposal in str(cellsim.run(monday, previous=name))
    assert proposal in str(cellsim.promise(monday, name, like="A"))
    assert "Running" not in str(cellsim.run(running, previous=name))


def test_a_promise_leaves_the_kept_jobs_in_their_places(monday):
    before = cellsim.run(monday, "given")
    found = cellsim.promise(monday, before, "D", keep_until="2027-01-11T09:00")
    assert found.sequence == ("A", "B", "D", "C")


def test_a_wait_for_a_job_that_goes_first_is_a_warning_and_its_release_the_reason(monday):
    cell = monday.replace(release=[0, 9, 0, 0], due=[None, 0, None, None])
    words = " ".join(str(cellsim.run(cell.replace(first=["B"]))).split())
    assert "waits for the release of B" in words
    assert "only at Tue 12 Jan 07:00" in words
    assert "waits for the release" not in str(cellsim.run(cell.replace(first=["A"])))
