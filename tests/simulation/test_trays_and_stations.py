"""Trays, and stations that take time, against the rules word for word and against formulas."""

import json
import random
from pathlib import Path

import numpy as np
import pytest
import reference
from cells import events_with_shuffled_processes, random_books, random_variation

import cellsim

STATIONS = {"pa": [4, 1, 6], "pb": [3, 7, 2], "t_ab": 2, "t_ba": 1}
STATIONS |= {"loading_time": 3, "unloading_time": 4}


def with_both(count, seed):
    rng = random.Random(seed)
    for book in random_books(count, seed=seed):
        book["quantity"] = [rng.randint(1, 9) for _ in book["pa"]]
        times = {name: rng.randint(0, 9) for name in ("loading_time", "unloading_time")}
        yield book | times | {"loading_tray": rng.randint(1, 4)}


@pytest.mark.slow
def test_every_instant_follows_the_rules_word_for_word():
    rng = random.Random(0)
    for book in with_both(400, seed=1):
        run = cellsim.run(cellsim.Scenario(**book), "random")
        rows = reference.order_book(run.solution.order.tolist(), **book)
        assert run.validation.ok, book
        for instant in run.timetable.instants:
            assert run.timetable[instant].tolist() == [row[instant] for row in rows], book
        assert run.makespan == run.solution.makespan == rows[-1]["X"]
        assert run.kpis.flow_time.max == max(row["X"] - row["entered"] for row in rows)
        assert run.critical_path.legs[-1].end == run.makespan or not run.makespan
        assert events_with_shuffled_processes(run, rng) == list(run.trace)


@pytest.mark.slow
def test_replications_have_simpys_figures():
    rng = random.Random(0)
    for book in with_both(100, seed=2):
        cell = cellsim.Scenario(**book, **random_variation(rng))
        assert cellsim.replicate(cell, "given", replications=3, seed=1).validation.ok, book


def test_a_lot_in_trays_runs_as_single_jobs_of_one_family():
    cell = {"t_ab": 9, "t_ba": 8}
    lot = cellsim.run(cellsim.Scenario([2], [3], quantity=[45], tray=[10], **cell))
    pieces = np.array([10, 10, 10, 10, 5])
    singles = cellsim.run(cellsim.Scenario(2 * pieces, 3 * pieces, **cell), "given")
    assert lot.timetable.ticks.keys() == singles.timetable.ticks.keys()
    for instant in lot.timetable.ticks:
        assert lot.timetable[instant].tolist() == singles.timetable[instant].tolist()
    assert (lot.validation.against, lot.validation.ok) == ("lemma-1", True)
    assert lot.jobs["J1"].quantity == 45
    assert lot.kpis.bb == singles.kpis.bb
    assert lot.kpis.throughput == pytest.approx(45 / lot.makespan)
    stays = singles.timetable["F_b"] - singles.timetable["S_a"]
    assert lot.kpis.wip.mean == pytest.approx(stays @ pieces / lot.makespan)
    assert lot.kpis.wip.mean == pytest.approx(lot.kpis.throughput * lot.kpis.flow_time.mean)
    assert "45 pieces on 5 trays" in str(lot)
    assert "pieces per" in str(lot)


def test_a_jobs_own_tray_goes_before_the_cells():
    cell = cellsim.Scenario([1] * 3, [1] * 3, quantity=[6] * 3, tray=[None, 1, 4], loading_tray=3)
    assert cell.tray.tolist() == [3, 1, 4]
    assert cellsim.run(cell, "given").timetable["F_a"].tolist() == [3, 6, *range(7, 13), 16, 18]
    assert cellsim.load(cellsim.save_scenario(cell, "cell.toml")) == cell.replace(name="cell")


def test_split_makes_a_job_of_each_tray():
    cell = cellsim.Scenario([1, 2], [2, 1], quantity=[5, 2], loading_tray=2, split=True)
    jobs = {job.job: job.quantity for job in cellsim.run(cell).jobs}
    assert jobs == {"J1 #1": 2, "J1 #2": 2, "J1 #3": 1, "J2": 2}


def test_one_pallet_takes_the_sum_of_all_the_times():
    run = cellsim.run(cellsim.Scenario(**STATIONS, pallets=1))
    assert run.makespan == (4 + 1 + 6) + (3 + 7 + 2) + 3 * (3 + 2 + 4)


def test_a_station_without_time_changes_nothing(cli):
    plain = cli("run", "gearbox", "--json").stdout
    settings = ("--set", "loading.time=0", "--set", "unloading.time=0", "--set", "loading.tray=7")
    assert cli("run", "gearbox", "--json", *settings).stdout == plain
    assert "loading" not in json.loads(plain)["kpis"]


@pytest.mark.parametrize("station", ["loading", "unloading"])
def test_a_slow_station_is_the_bottleneck_and_on_the_critical_path(station):
    run = cellsim.run(cellsim.Scenario(**STATIONS | {f"{station}_time": 20}))
    assert run.solution.optimal
    assert run.kpis.bottleneck == station
    assert run.kpis.of(station).busy == pytest.approx(60 / run.makespan)
    assert (
        sum(leg.end - leg.start for leg in run.critical_path.legs if leg.resource == station) == 60
    )
    events = [event for _, resource, _, event in run.trace if resource == station]
    assert events.count("start") == events.count("finish") == 3
    assert f"{station.title()} " in str(run)
    assert json.loads(run.to_json())["kpis"][station]["busy"] == run.kpis.of(station).busy


@pytest.mark.slow
@pytest.mark.parametrize("station", ["loading", "unloading"])
def test_a_flow_makes_what_its_busiest_station_allows(station):
    cell = cellsim.Scenario([1], [1], quantity=[10], loading_tray=4, t_ab=1, t_ba=1, pallets=6)
    flow = cellsim.flow(cell.replace(**{f"{station}_time": 9}))
    assert flow.validation.ok
    assert flow.capacity.bottleneck == station
    for pieces in flow.throughput.mean, flow.theory["bottleneck"].figures["throughput"]:
        assert pieces == pytest.approx(10 / (3 * 9))
    assert flow.kpis[f"{station}.busy"].mean == pytest.approx(1)
    assert flow.wip.mean == pytest.approx(flow.throughput.mean * flow.flow_time.mean)


@pytest.mark.slow
def test_a_slow_unloading_station_lets_its_queue_grow():
    cell = cellsim.Scenario([1], [1], unloading_time=4, interval=2)
    flow = cellsim.flow(cell, seed=1, precision="20%")
    assert flow.capacity.growing == ("the queue for unloading",)
    assert (flow.load, flow.wip) == (2, None)


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["fifo", "spt"])
def test_a_flow_with_both_matches_simpy_and_calls_no_formula_exact(rule):
    trays = {"quantity": [5, 1, 8], "loading_tray": 3, "setup_a": [1, 2, 3]}
    cell = cellsim.Scenario(**STATIONS, **trays, interval=45, ma_variation={"cv": 0.5})
    flow = cellsim.flow(cell, rule=rule, seed=1, precision="10%")
    assert flow.validation.ok
    assert flow.throughput.mean == pytest.approx(14 / 3 / 45, rel=0.05)
    assert "exact" not in [model.kind for model in flow.theory.values()]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_grader_reads_its_own_key_and_knows_the_usual_mistakes(suffix):
    cell = cellsim.Scenario(**STATIONS, quantity=[3, 1, 2], loading_tray=2)
    run = cellsim.run(cell, "given")
    run.save(trace="trace.csv")
    cellsim.save_worksheet(cell, f"sheet.{suffix}", answer_key=f"key.{suffix}")
    for file in f"key.{suffix}", "trace.csv":
        grade = cellsim.check(cell, file)
        assert grade.ok
        assert grade.marks.right >= 4 * 8
        assert not [note for note in grade.notes if "left aside" in note or "scenario" in note]
    sheet = run.timetable.to_dataframe()
    for instant, slip, mistake in (
        ("L", -3, "ignored-loading"),
        ("X", -4, "ignored-unloading"),
        ("F_a", -4, "time-of-a-piece"),
    ):
        wrong = sheet.copy()
        wrong.loc[0, instant] += slip
        assert cellsim.check(cell, wrong).marks.first_wrong.mistake == mistake


@pytest.mark.parametrize(
    "title",
    [
        *("tray", "Pcs per tray", "Container qty", "Tray size", "Parts/tray", "Qty per bin"),
        *("Behältermenge", "Stück je Behälter", "Pièces par bac", "Transfer batch", "托盘数量"),
    ],
)
def test_a_table_names_its_trays(write, title):
    cell = cellsim.load(write("jobs.csv", f"Job,{title},Qty,pa,pb\nA,10,45,1,2\nB,,3,2,1\n"))
    assert (cell.tray.tolist(), cell.quantity.tolist(), cell.doubts) == ([10, 1], [45, 3], ())


@pytest.mark.parametrize("title", ["Trays", "No of trays", "Tray no", "Container", "Tray count"])
def test_a_count_or_a_number_of_trays_is_no_tray_size(write, title):
    cell = cellsim.load(write("jobs.csv", f"Job,Qty,pa,pb,{title}\nA,45,1,2,5\nB,30,2,1,3\n"))
    assert cell.tray.tolist() == [1, 1]


@pytest.mark.parametrize("value", [0, 2.5, -1, "many"])
def test_a_bad_tray_names_its_job_or_key(cli, write, value):
    with pytest.raises(cellsim.InputError, match="tray of job 'J2'"):
        cellsim.Scenario([1, 1], [1, 1], tray=[1, value])
    assert "loading.tray" in cli("run", "lots", "--set", f"loading.tray={value}").stderr
    table = write(
        "jobs.csv", f"Job,Qty,pa,pb,Pcs per tray\nA,4,1,2,2\nB,4,2,1,{value}\nC,4,1,1,2\n"
    )
    refused = cli("run", table)
    assert refused.exit_code == 2
    assert "'B'" in refused.stderr


@pytest.mark.parametrize("key", ["loading.time", "unloading.time"])
def test_a_negative_time_names_its_key(cli, key):
    assert f"{key} is -1" in cli("run", "gearbox", "--set", f"{key}=-1").stderr


def test_trays_cannot_overflow_the_clock():
    with pytest.raises(cellsim.InputError, match="add up to"):
        cellsim.Scenario([10**9], [1], quantity=[10**6], loading_tray=10**6)


@pytest.mark.slow
def test_cp_sat_takes_stations_and_refuses_trays():
    cell = cellsim.Scenario(**STATIONS, pallets=2, objective="lead-time")
    assert cellsim.solve(cell, "cp-sat").score == cellsim.solve(cell, "brute-force").score
    with pytest.raises(cellsim.InputError, match="no trays"):
        cellsim.solve(cell.replace(quantity=[2, 2, 2], loading_tray=2), "cp-sat")


@pytest.mark.slow
def test_every_file_of_a_run_is_written(cli):
    assert cli("run", "stations", "--out", "all", "--utilisation", "use.png").exit_code == 0
    assert Path("all/timetable.csv").read_text().startswith("job,L,S_a,F_a,T_a,T_b,S_b,F_b,X\n")
