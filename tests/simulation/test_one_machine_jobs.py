"""Jobs that need only one machine, against the rules written out literally."""

import csv
import json
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import reference
from cells import events_with_shuffled_processes, one_machine_books, random_variation

import cellsim
from cellsim.optimizers.general.local_search import tables, walker
from cellsim.optimizers.rest import RemainingJobs
from cellsim.optimizers.search.evaluator import Evaluator

FOUR = cellsim.Scenario(
    [2, 10, None, 4], [30, 0, 5, 3], names=list("ABCD"), only=[None, "ma", "Mb", None]
).replace(t_ab=2, t_ba=1, name="Four")
SIX = ("S_a", "F_a", "T_a", "T_b", "S_b", "F_b")


def runs(count, seed=0):
    """Each book, its run in a random order, and the reference's row for each part."""
    for number, book in enumerate(one_machine_books(count, seed=seed)):
        result = cellsim.run(cellsim.Scenario(**book), "random", seed=number)
        order = [int(name[1:]) - 1 for name in result.sequence]
        yield book, result, reference.order_book(order, **book)


@pytest.mark.parametrize(
    ("sequence", "finishes"), [("ABCD", [34, 12, 39, 42]), ("BCAD", [10, 5, 44, 47])]
)
def test_by_hand(sequence, finishes):
    result = cellsim.run(FOUR, sequence=list(sequence))
    assert [job.finish for job in result.jobs] == finishes
    assert (result.makespan, result.validation.ok) == (max(finishes), True)


@pytest.mark.slow
def test_every_instant_is_the_references():
    for book, result, rows in runs(500):
        assert result.validation.ok, book
        found = [[row[name] for name in SIX] for row in result.timetable]
        assert found == [[row.get(name) for name in SIX] for row in rows], book
        finishes = {f"J{row['job'] + 1}": row["X"] for row in rows}
        assert {job.job: job.finish for job in result.jobs} == finishes
        assert result.makespan == result.solution.makespan == max(finishes.values())


@pytest.mark.slow
def test_the_key_figures_count_what_each_part_uses():
    for book, result, rows in runs(150, seed=1):
        kpis, length = result.kpis, result.makespan or 1
        travelled = [row for row in rows if not row["only"]]
        stays = [(row["X"] - row["entered"]) * row["pieces"] for row in rows]
        assert kpis.wip.mean == pytest.approx(sum(stays) / length)
        inside = [
            sum(row["pieces"] for row in rows if row["entered"] <= each["entered"] < row["X"])
            for each in rows
        ]
        assert kpis.wip.peak == max(inside)
        in_bb = sum(row["S_b"] - row["U"] for row in travelled)
        assert kpis.bb.mean == pytest.approx(in_bb / length)
        on_mb = sum(row["pieces"] * book["pb"][row["job"]] for row in rows)
        assert kpis.mb.busy == pytest.approx(on_mb / length)
        assert kpis.ma.setup == pytest.approx(sum(row["setup_a"] for row in rows) / length)


@pytest.mark.slow
def test_each_path_is_unbroken_and_ends_at_its_job():
    for book, result, _ in runs(150, seed=2):
        assert result.critical_path.legs[-1].end == result.makespan
        for job in result.jobs:
            legs = result.why(job.job).legs
            assert [leg.start for leg in legs[1:]] == [leg.end for leg in legs[:-1]], book
            assert legs[-1].end == job.finish
            assert legs[0].start in (0, *book.get("release", ()))
        assert str(result)


@pytest.mark.slow
def test_the_order_of_simpys_processes_changes_nothing():
    rng = random.Random(0)
    for _, result, _ in runs(100, seed=3):
        assert events_with_shuffled_processes(result, rng) == list(result.trace)


@pytest.mark.slow
@pytest.mark.parametrize("most_matrix_cells", [0, 2**22])
def test_numpy_and_the_compiled_search_time_them_alike(monkeypatch, most_matrix_cells):
    parameters = replace(tables.ANNEALING, most_matrix_cells=most_matrix_cells)
    monkeypatch.setattr(tables, "ANNEALING", parameters)
    for book, result, _ in runs(200, seed=4):
        rest = RemainingJobs(result.scenario)
        if not len(rest.free):
            continue
        evaluator = Evaluator(rest.scenario)
        order = rest.own_order(result.solution.order)
        expected = result.jobs.finish[len(rest.fixed) :].tolist()
        both = np.column_stack([order, order[::-1]])
        assert evaluator.all_finishes(both)[:, 0].tolist() == expected, book
        compiled = walker.Walker(rest.scenario, tables.tables_of(evaluator.job_stepper), seed=1)
        assert compiled.finishes(order).tolist() == expected, book


@pytest.mark.slow
def test_replications_match_simpy():
    rng = random.Random(5)
    for number, book in enumerate(one_machine_books(80, seed=5)):
        cell = cellsim.Scenario(**book, **random_variation(rng))
        optimizer = "random" if number % 10 else "robust"
        found = cellsim.replicate(cell, optimizer, replications=3, seed=1, time_limit=0.05)
        assert found.validation.ok, (book, found.validation)


def test_its_files_leave_the_other_stages_blank():
    result = cellsim.run(FOUR, "given")
    result.save(timetable="timetable.csv", trace="trace.csv")
    rows = list(csv.reader(Path("timetable.csv").read_text().splitlines()))
    assert rows[2:4] == [["B", "2", "12", "", "", "", ""], ["C", "", "", "", "", "34", "39"]]
    assert json.loads(result.to_json())["timetable"][1]["T_a"] is None
    assert np.isnan(result.timetable["S_a"][2])
    assert [event[1::2] for event in result.trace if event.job == "C"] == [
        ("Mb", "start"),
        ("Mb", "finish"),
    ]
    assert cellsim.load(cellsim.save_scenario(FOUR, "cell.toml")) == FOUR


def test_a_file_may_leave_out_the_time_of_the_other_machine(write):
    text = 'jobs = [{ name = "A", pa = 2, only = "ma" }, { name = "B", pb = 3, only = "mb" }]'
    assert cellsim.run(write("cell.toml", text)).makespan == 3
    with pytest.raises(cellsim.InputError, match="job number 1: the key 'pb' is missing"):
        cellsim.load(write("cell.toml", text.replace('"ma"', '"mb"')))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pb": [30, 1, 5, 3]}, "pb of job 'B' is 1, but .* skips Mb"),
        ({"setup_a": [0, 0, 7, 0]}, "setup_a of job 'C' is 7, but .* skips Ma"),
        ({"only": [None, "lathe", None, None]}, "only of job 'B' is 'lathe'"),
    ],
)
def test_a_time_on_the_machine_that_it_skips_is_refused(changes, message):
    with pytest.raises(cellsim.InputError, match=message):
        FOUR.replace(**changes)


def test_what_is_through_ma_is_finished_if_it_needs_only_ma():
    cell = FOUR.replace(quantity=[1, 5, 1, 1], done_a=[0, 3, 0, 0])
    assert cellsim.run(cell, "given").jobs["B"].quantity == 2


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: cellsim.run(FOUR, rule="fifo"),
        lambda: cellsim.solve(FOUR, "cp-sat"),
        lambda: cellsim.flow(FOUR),
        lambda: cellsim.stretch(FOUR, 5),
        lambda: cellsim.check(FOUR, {"job": list("ABCD"), "F_a": [2, 12, None, 16]}),
        lambda: cellsim.save_worksheet(FOUR, "sheet.csv"),
    ],
)
def test_what_needs_every_job_to_travel_says_so(attempt):
    with pytest.raises(cellsim.InputError, match="jobs for one machine"):
        attempt()


def test_a_cell_of_ones_own_takes_them():
    class WithAWasher(cellsim.Cell):
        def make_stages(self):
            *stages, unloading = super().make_stages()
            return [*stages, cellsim.Station(self, "Washer", time=2), unloading]

    class TwoMills(cellsim.Cell):
        def make_mb(self):
            return cellsim.Station(self, "Mills", time=9, units=2)

    result = cellsim.run(FOUR, "given", cell=WithAWasher)
    assert [job.finish for job in result.jobs] == [36, 12, 39, 44]
    assert "Washer" in str(result)
    with pytest.raises(cellsim.InputError, match="job C never had its turn on Mb"):
        cellsim.run(FOUR, "given", cell=TwoMills)
