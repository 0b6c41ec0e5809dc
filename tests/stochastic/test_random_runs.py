"""One random day: in SimPy, in the array engine, and in what is made of it."""

import json
import re
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
import reference
from cells import (
    BY_HAND,
    Cell,
    assert_littles_law,
    cells,
    equipments,
    events_with_shuffled_processes,
    random_extended_cells,
    random_replications,
    variations,
)
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

import cellsim
from cellsim.analysis.sample import figures_of
from cellsim.analysis.snapshots import snapshot
from cellsim.analysis.validation import validate
from cellsim.model.chance.realization import Realization, Work
from cellsim.model.results.timetable import Timetable
from cellsim.simulation.cell import simulate
from cellsim.stochastic.batches import FINISHES, Replicator, figures_for


def assert_engines_agree(result, others=2):
    replicator = Replicator(result.scenario, result.solution.order, result.seed)
    numbers = range(result.replication, result.replication + 1 + others)
    figures = Replicator.measure(replicator, numbers)
    del figures[FINISHES]
    assert result.validation.ok
    assert figures["makespan"][0] == result.makespan
    assert {name: values[0] for name, values in figures.items()} == approx(
        figures_of(result, figures_for(result.scenario)), rel=1e-12, abs=1e-12
    )


@pytest.mark.slow
@given(cells(), equipments(), variations(), st.integers(0, 2**70), st.integers(1, 10**7))
def test_the_two_engines_agree_on_any_cell_and_day(cell, equipment, luck, seed, replication):
    scenario = cell.scenario(**equipment, **luck)
    assert_engines_agree(cellsim.run(scenario, "random", seed=seed, replication=replication))


@pytest.mark.slow
def test_the_two_engines_agree_on_many_more():
    for number, result in enumerate(random_replications(1200, 12)):
        assert_engines_agree(result, others=0 if number % 50 else 5000)


@pytest.mark.slow
def test_uneven_trips_follow_the_rules_word_for_word():
    rng = np.random.default_rng(0)
    for cell, equipment in random_extended_cells(1500, 1, 9):
        trips = rng.integers(0, 2 * max(cell.pa) + 2, (2, len(cell.pa)))
        work = zip(("pa", "t_ab", "t_ba", "pb"), (cell.pa, *trips, cell.pb), strict=True)
        day = Realization({name: Work(np.array(times) * 10**6) for name, times in work}, seed=0)
        scenario = cell.scenario(**equipment)
        order = np.arange(len(scenario))
        timetable = Timetable.from_trace(simulate(scenario, day, order))
        expected = reference.extended(Cell(cell.pa, cell.pb, *trips.tolist()), **equipment)
        for name in timetable.ticks:
            assert timetable[name].tolist() == [row[name] for row in expected]
        assert validate(timetable, scenario, day.durations(order), random=True).ok


@pytest.mark.slow
@given(cells(longest=2), equipments(), variations(), st.randoms(use_true_random=False))
def test_the_order_of_the_processes_changes_nothing(cell, equipment, luck, rng):
    result = cellsim.run(cell.scenario(**equipment, **luck), "given", seed=1)
    assert events_with_shuffled_processes(result, rng) == list(result.trace)


@pytest.mark.slow
def test_shares_add_up_and_the_critical_path_is_unbroken():
    for result in random_replications(400):
        kpis, legs = result.kpis, result.critical_path.legs
        for shares in (kpis.ma, kpis.agv, kpis.mb):
            parts = shares.busy, shares.blocked, shares.starved, shares.down
            assert sum(parts) == approx(1)
            assert min(*parts, shares.repair, shares.down - shares.repair) >= 0
        assert (legs[0].start, legs[-1].end) == (0, result.makespan)
        assert all(first.end == second.start for first, second in pairwise(legs))
        assert_littles_law(result)


@pytest.mark.slow
def test_a_resource_fails_only_at_work_and_no_vehicle_overtakes():
    for result in random_replications(150):
        stage = {}
        for event in result.trace:
            before = stage.get(key := (event.resource, event.job))
            stage[key] = event.event
            assert event.event != "fail" or before in ("start", "depart", "arrive", "repaired")
            assert (event.event == "repaired") == (before == "fail")
            units = snapshot(result.activities, event.time).units
            if event.event == "fail":
                assert {"under repair", "down"} & {unit.state for unit in units[event.resource]}
            loaded = [vehicle for vehicle in units["AGV"] if vehicle.part is not None]
            places = [vehicle.progress for vehicle in sorted(loaded, key=lambda each: each.part)]
            assert places == sorted(places, reverse=True)


def test_an_unseeded_run_reports_a_seed_that_replays_it(cli):
    first = cli("run", "breakdowns", "--optimizer", "random").stdout
    seed = re.search(r"with seed (\d+) and replication 1", first)[1]
    assert cli("run", "breakdowns", "--optimizer", "random", "--seed", seed).stdout == first
    assert len({cellsim.run("castings").seed for _ in range(4)}) > 1
    assert "with seed" in cli("animate", "breakdowns", "-o", "day.html").stderr
    assert "belongs to a seed" in cli("run", "breakdowns", "--replication", 3).stderr
    assert "every replication is the same" in cli("run", "gearbox", "--replication", 3).stderr


def test_optimal_is_said_of_nominal_times_only(cli):
    printed = json.loads(cli("run", "breakdowns", "--seed", 1, "--json").stdout)
    assert printed["makespan"] == printed["timetable"][-1]["F_b"] != printed["nominal_makespan"]
    assert (printed["seed"], printed["replication"], printed["planned_on"]) == (
        1,
        1,
        "nominal times",
    )
    assert printed["proof"].endswith("on nominal times")
    assert printed["validation"]["against"] == "recurrences"
    assert "on nominal times" in " ".join(cli("solve", "breakdowns").stdout.split())


@pytest.mark.parametrize("jobs", [10, 1200])
def test_the_chart_shows_the_traced_repairs(jobs):
    cell = cellsim.Scenario([5] * jobs, [4] * jobs, mb_failures={"mtbf": 10, "mttr": 3})
    result = cellsim.run(cell, "given", seed=1)
    (shown,) = result.gantt().findobj(lambda artist: artist.get_gid() == "Mb repair")
    if jobs == 10:
        ends = [x for path in shown.get_paths() for x in path.vertices[[0, 2], 0]]
        assert ends == [e.time for e in result.trace if e.event in ("fail", "repaired")] != []
    else:
        heights, _, floor = shown.get_data()
        assert (heights - floor).mean() / (1.1 * 0.655) == approx(result.kpis.mb.repair)


@pytest.mark.slow
def test_the_page_shows_and_tells_the_repairs(visit):
    result = cellsim.run("breakdowns", "johnson", seed=1, replication=2)
    failure = next(event for event in result.trace if event.event == "fail")
    page = visit(result.animate("day.html"))
    page.evaluate(f"player.playback.seek({round(failure.time * 1e6) + 1})")
    assert f"{failure.resource} breaks down." in page.inner_text("#story")
    assert "under repair" in page.text_content(".floor")
    assert page.locator(".gantt .repair").count()
    assert page.is_disabled("#t_ab")
    page.click("#use-best")
    best = cellsim.run("breakdowns", seed=1, replication=2)
    assert page.inner_text("#score") == best.in_words(best.makespan)
    assert "optimal" not in page.inner_text("#distance")


def test_set_changes_one_key_of_a_table_and_files_keep_them():
    changes = {"ma.variation.cv": "0.3", "mb.failures.mttr": 2, "ma.failures": "none"}
    changed = cellsim.load(
        "breakdowns", changes=changes | {"agv.variation.distribution": "exponential"}
    )
    settings = changed.settings
    assert settings["ma_variation"] == {"distribution": "lognormal", "cv": 0.3}
    assert settings["agv_variation"] == {"distribution": "exponential", "cv": 1}
    assert (settings["ma_failures"], settings["mb_failures"]) == (None, {"mtbf": 80, "mttr": 2})
    assert cellsim.load(cellsim.save_scenario(changed, "cell.toml")).settings == settings
    assert not changed.nominal().randomness
    calm = BY_HAND.run(ma_variation={"cv": 0}, mb_failures={"mtbf": "inf", "mttr": 1})
    assert (calm.seed, calm.validation.against) == (None, "lemma-1")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("ma.variation=0.2", "is written { distribution"),
        ("ma.variation.cv=20", "Write 20% as 0.2"),
        ("ma.variation.cv=-1", "must be a number of 0 or more"),
        ("ma.variation.cv=nan", "must be a number of 0 or more"),
        ("ma.variation.cv=0,2", "must be a number"),
        ("ma.variation.sd=1", "unknown key 'sd'"),
        ("ma.variation.distribution=gamma", "the key 'cv' is missing"),
        ("mb.variation={distribution='log-normal',cv=1}", "Did you mean 'lognormal'?"),
        ("mb.variation={distribution='normal',cv=0.5}", "normal takes at most 0.3"),
        ("mb.variation={distribution='uniform',cv=0.6}", "negative times"),
        ("mb.variation={distribution='exponential',cv=0.6}", "always has cv = 1"),
        ("agv.failures.mtbf=10", "the key 'mttr' is missing"),
        ("agv.failures={mtbf=0,mttr=1}", "must be above 0"),
        ("agv.failures={mtbf=1e-5,mttr=1}", "more than 1,000 failures"),
        ("agv.failures={mtbf=1,mttr=1e9}", "above the limit"),
        ("agv.failures={mtbf=1,mttr=inf}", "above the limit"),
    ],
)
def test_a_bad_setting(cli, change, message):
    done = cli("run", "gearbox", "--set", change, "--trace", "trace.csv")
    assert (done.exit_code, done.stderr.count("\n")) == (2, 1)
    assert message in done.stderr
    assert not Path("trace.csv").exists()
