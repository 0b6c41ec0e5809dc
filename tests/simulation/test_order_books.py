"""Lots, set-ups and releases, against their rules written out and against known formulas."""

import random
from itertools import pairwise, permutations

import numpy as np
import pytest
import reference
from cells import events_with_shuffled_processes, random_book_runs, random_books
from pytest import approx  # noqa: PT013

import cellsim
from cellsim.analysis.sample import figures_of
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.rules import whole_jobs
from cellsim.stochastic.batches import FINISHES, Replicator, figures_for
from cellsim.theory.bounds.strongest import lower_bound

INSTANTS = ("E", "S_a", "F_a", "D_a", "T_a", "T_b", "U", "R", "S_b", "F_b")


@pytest.mark.slow
def test_every_instant_and_every_set_up_follows_the_rules():
    for number, book in enumerate(random_books(1200)):
        result = cellsim.run(cellsim.Scenario(**book), "random", seed=number)
        rows = reference.order_book(result.solution.order.tolist(), **book)
        assert result.validation.ok
        for name in INSTANTS:
            assert (result.timeline.at[name] / TICKS_PER_UNIT).tolist() == [r[name] for r in rows]
        for machine, setup, done in (("Ma", "setup_a", "S_a"), ("Mb", "setup_b", "Mb set up")):
            ends = [
                e.time for e in result.trace if (e.resource, e.event) == (machine, "setup_done")
            ]
            assert ends == [row[done] for row in rows if row[setup]]
        assert result.solution.makespan == result.makespan
        assert [job.finish for job in result.jobs] == list(
            {row["job"]: row["X"] for row in rows}.values()
        )


@pytest.mark.slow
def test_the_trace_owes_nothing_to_the_order_of_the_processes():
    rng = random.Random(0)
    for result in random_book_runs(200):
        assert events_with_shuffled_processes(result, rng) == list(result.trace)


@pytest.mark.slow
@pytest.mark.parametrize("most_work_on_powers", [0, 2**23])
def test_whole_lots_are_priced_as_their_parts_are(monkeypatch, most_work_on_powers):
    monkeypatch.setattr(whole_jobs, "_MOST_WORK_ON_POWERS", most_work_on_powers)
    for book in random_books(300, 3, 3, seed=1):
        book["quantity"] = [1, 4, 23]
        orders = list(permutations(range(3)))
        priced = (
            Evaluator(cellsim.Scenario(**book)).all_finishes(np.array(orders).T)[-1]
            / TICKS_PER_UNIT
        )
        assert priced.tolist() == [reference.order_book(each, **book)[-1]["X"] for each in orders]


@pytest.mark.slow
def test_auto_is_exact_and_the_bound_is_true():
    for book in random_books(300, 1, 4, seed=2):
        cell = cellsim.Scenario(**book)
        orders = permutations(range(len(cell)))
        least = min(reference.order_book(order, **book)[-1]["X"] for order in orders)
        solution = cellsim.solve(cell)
        assert (solution.makespan, solution.optimal) == (least, True)
        assert lower_bound(cell).score <= least * TICKS_PER_UNIT


@pytest.mark.slow
def test_cp_sat_takes_set_ups_and_releases():
    for book in random_books(25, 4, 5, seed=3):
        kept = {key: book[key] for key in book if key != "quantity" and "downtime" not in key}
        cell = cellsim.Scenario(**kept)
        assert cellsim.solve(cell, "cp-sat").makespan == cellsim.solve(cell, "brute-force").makespan


@pytest.mark.parametrize(("pa", "pb", "t_ba"), [(9, 3, 1), (4, 7, 1), (4, 3, 6)])
def test_one_lot_goes_at_the_pace_of_its_slowest_resource(pa, pb, t_ba):
    result = cellsim.run(cellsim.Scenario([pa], [pb], quantity=[500], t_ab=2, t_ba=t_ba, due=[0]))
    assert result.makespan == pa + 2 + pb + 499 * max(pa, 2 + t_ba, pb)
    assert (result.validation.against, result.validation.ok) == ("lemma-1", True)


@pytest.mark.slow
def test_johnsons_rule_is_optimal_with_set_ups_and_lots_but_no_travel():
    rng = random.Random(4)
    for _ in range(100):
        names = ("pa", "pb", "setup_a", "setup_b", "quantity")
        cell = cellsim.Scenario(**{name: [rng.randint(1, 9) for _ in range(5)] for name in names})
        best = cellsim.solve(cell, "brute-force")
        assert cellsim.solve(cell, "johnson").makespan == best.makespan


@pytest.mark.slow
def test_replications_agree_with_simpy():
    for result in random_book_runs(400, seed=5):
        if result.seed is None:
            continue
        figures = Replicator.measure(
            Replicator(result.scenario, result.solution.order, result.seed), range(1, 3)
        )
        finishes = figures.pop(FINISHES)
        expected = figures_of(result, figures_for(result.scenario))
        assert {name: each[0] for name, each in figures.items()} == approx(expected, abs=1e-9)
        if result.scenario.is_order_book:
            assert finishes[:, 0].tolist() == [job.finish for job in result.jobs]


@pytest.mark.slow
def test_the_shares_add_up_and_each_path_is_unbroken():
    for result in random_book_runs(400, seed=6):
        for machine in (result.kpis.ma, result.kpis.mb):
            shares = machine.busy, machine.setup, machine.blocked, machine.starved, machine.down
            assert sum(shares) == approx(1)
            assert min(shares) >= 0
        for job in result.jobs:
            legs = result.why(job.job).legs
            assert legs[-1].end == job.finish
            assert legs[0].start in (0, result.jobs[legs[0].first_job].release)
            assert all(one.end == other.start for one, other in pairwise(legs))
        lead_times = [job.finish - job.release for job in result.jobs]
        assert result.kpis.lead_time.mean == approx(np.mean(lead_times))


def test_each_part_has_its_own_draws_and_a_lone_part_keeps_its_jobs():
    plain = cellsim.Scenario([5, 5], [1, 1], ma_variation={"cv": 0.3})

    def times_on_ma(cell):
        table = cellsim.run(cell, "given", seed=1).timetable
        return (table.ticks["F_a"] - table.ticks["S_a"]).tolist()

    lots = plain.replace(quantity=[1, 3])
    assert times_on_ma(lots)[0] == times_on_ma(plain)[0]
    assert len(set(times_on_ma(lots))) == 4
    assert times_on_ma(lots.replace(split=True)) == times_on_ma(lots)


def test_split_lots_can_be_mixed_and_stay_one_family():
    cell = cellsim.Scenario([1, 9], [9, 1], quantity=[3, 3], names=["A", "B"], ba=0, bb=0)
    mixed = cellsim.solve(cell.replace(split=True))
    assert mixed.makespan < cellsim.solve(cell).makespan
    assert sorted(mixed.sequence) == ["A #1", "A #2", "A #3", "B #1", "B #2", "B #3"]
    with_setups = cell.replace(setup_a=[5, 5])
    whole = cellsim.run(with_setups, sequence=["B", "A"])
    assert (
        cellsim.run(with_setups.replace(split=True), sequence=["B", "A"]).makespan == whole.makespan
    )


def test_a_plug_in_sees_the_columns_and_prices_them():
    cell = cellsim.Scenario([4, 9], [7, 3], quantity=[10, 1], due=[None, 20], setup_a=[15, 20])

    def earliest_due_date(problem):
        assert (problem.quantity.tolist(), problem.family) == ([10, 1], ("J1", "J2"))
        assert problem.makespan([0]) == 15 + 4 + 10 * 7
        return problem.due.argsort()

    assert cellsim.solve(cell, earliest_due_date).sequence == ("J2", "J1")


def test_the_chance_of_being_on_time_and_the_promise():
    # With no other time, the finish is exponential.
    cell = cellsim.Scenario([10], [0], due=[10], ma_variation={"distribution": "exponential"})
    (job,) = cellsim.replicate(cell, replications=40_000, seed=1).jobs
    assert job.on_time.ci[0] < 1 - np.exp(-1) < job.on_time.ci[1]
    assert job.promise == approx(-10 * np.log(0.05), rel=0.02)


def test_robust_prices_lots_and_set_ups():
    cell = cellsim.load("set-ups").replace(quantity=[2, 1, 3, 1, 2, 1], mb_variation={"cv": 0.4})
    solution = cellsim.solve(cell, "robust", time_limit=1, seed=1)
    count = len(solution.outlook.makespan.values)
    found = cellsim.replicate(cell, sequence=solution.sequence, replications=count, seed=1)
    assert solution.outlook.makespan.mean == approx(found.makespan.mean)


@pytest.mark.slow
def test_its_own_timetable_is_graded_right_and_a_slip_is_named():
    for result in random_book_runs(60, seed=7):
        draws = {"seed": result.seed, "time_limit": 0.1}
        assert cellsim.check(result.scenario, result.timetable, **draws).ok
    cell = cellsim.Scenario([4, 9], [7, 3], quantity=[2, 1], setup_a=[5, 6], release=[0, 30])
    for changes, mistake in (({"setup_a": None}, "setups"), ({"release": None}, "release")):
        wrong = cellsim.run(cell.replace(**changes), "given").timetable
        assert cellsim.check(cell, wrong).marks.first_wrong.mistake == f"ignored-{mistake}"
    assert cellsim.check(cell, cellsim.save_worksheet(cell, answer_key="key.xlsx")[0]).ok
    with pytest.raises(cellsim.InputError, match="'J1' has 1 row, but 2 parts"):
        cellsim.check(cell, {"job": ["J1", "J2"], "F_b": [1, 2]})
