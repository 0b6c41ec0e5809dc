"""Replications: their statistics against formulas, and what the command reports."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest
from cells import BY_HAND
from pytest import approx  # noqa: PT013
from scipy import stats

import cellsim
from cellsim.model.results.estimate import Chance
from cellsim.stochastic import batches

EXPONENTIAL = {f"{name}_variation": {"distribution": "exponential"} for name in ("ma", "mb")}
# Five exponential times of mean 2 and nothing else: the makespan is Erlang.
ERLANG_CELL = cellsim.Scenario([2] * 5, [0] * 5, optimizer="given", **EXPONENTIAL)
ERLANG = stats.gamma(5, scale=2)

MEASURE = batches.Replicator.measure


def test_the_statistics_of_a_known_distribution():
    found = cellsim.replicate(
        ERLANG_CELL, replications=100_000, seed=1, deadline=12, confidence=0.999
    )
    makespan = found.makespan
    assert makespan.ci[0] < ERLANG.mean() < makespan.ci[1]
    assert makespan.ci == approx(stats.ttest_1samp(makespan.values, 0).confidence_interval(0.999))
    assert makespan.std == approx(ERLANG.std(), rel=0.01)
    assert makespan.quantiles == approx({q: ERLANG.ppf(q) for q in makespan.quantiles}, rel=0.015)
    assert found.on_time.ci[0] < ERLANG.cdf(12) < found.on_time.ci[1]


@pytest.mark.slow
@pytest.mark.parametrize("confidence", [0.8, 0.95])
def test_the_intervals_cover_as_often_as_they_claim(confidence):
    values = cellsim.replicate(ERLANG_CELL, replications=300_000, seed=2).makespan.values
    means, chances = [], []
    for sample in values.reshape(3000, 100):
        low, high = cellsim.Estimate(sample, confidence).ci
        means.append(low <= ERLANG.mean() <= high)
        low, high = Chance(int((sample <= 12).sum()), 100, confidence).ci
        chances.append(low <= ERLANG.cdf(12) <= high)
    assert np.mean(means) == approx(confidence, abs=0.02)
    assert np.mean(chances) == approx(confidence, abs=0.035)  # a count is coarse


@pytest.mark.slow
def test_the_interval_still_covers_when_the_precision_decides_the_count():
    found = [cellsim.replicate(ERLANG_CELL, precision=0.2, seed=seed) for seed in range(300)]
    assert all(each.makespan.margin <= 0.2 for each in found)
    assert np.mean([abs(each.makespan.mean - 10) <= each.makespan.margin for each in found]) > 0.915
    assert np.mean(list(map(len, found))) < 1.2 * (1.96 * ERLANG.std() / 0.2) ** 2


@pytest.mark.parametrize("hits", [0, 7, 20])
def test_wilsons_interval_against_its_formula(hits):
    squared = stats.norm.ppf(0.95) ** 2
    centre = (hits + squared / 2) / (20 + squared)
    margin = (squared * (hits * (20 - hits) / 20 + squared / 4)) ** 0.5 / (20 + squared)
    assert Chance(hits, 20, 0.9).ci == approx((centre - margin, centre + margin))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ba", "bb", "dispatch", "places"),
    [(0, 0, "reserved", 0), (0, 0, "eager", 1), (1, 0, "eager", 2), (2, 3, "eager", 6)],
)
def test_the_throughput_of_two_exponential_machines(ba, bb, dispatch, places):
    cell = cellsim.Scenario([1] * 4000, [1] * 4000, ba=ba, bb=bb, dispatch=dispatch, **EXPONENTIAL)
    found = cellsim.replicate(cell, "given", replications=200, seed=3)
    assert found.kpis["throughput"].mean == approx((places + 2) / (places + 3), rel=0.004)


def test_failures_stretch_the_makespan():
    cell = ERLANG_CELL.replace(ma_failures={"mtbf": 4, "mttr": 1})
    low, high = cellsim.replicate(cell, replications=50_000, seed=4, confidence=0.999).makespan.ci
    assert low < 10 * (1 + 1 / 4) < high


def test_the_first_ten_of_many_are_a_run_of_ten_in_chunks_of_any_size(monkeypatch):
    many, few = (cellsim.replicate("breakdowns", replications=n, seed=7) for n in (3000, 10))
    assert many.to_dataframe()[:10].equals(few.to_dataframe())
    monkeypatch.setattr(batches, "_WIDEST_BATCH", 3)
    assert cellsim.replicate("breakdowns", replications=10, seed=7).to_json() == few.to_json()


@pytest.mark.slow
def test_the_command_its_files_and_the_replay_of_its_worst_day(cli):
    common = "replicate", "breakdowns", "-n", 500, "--seed", 7, "--deadline", 270
    printed = json.loads(cli(*common, "--json", "--csv", "days.csv", "--plot", "days.svg").stdout)
    rows = list(csv.DictReader(Path("days.csv").read_text().splitlines()))
    makespans = [float(row["makespan"]) for row in rows]
    assert list(rows[0])[:2] == ["replication", "makespan"]
    assert (printed["format"], printed["seed"], printed["replications"]) == (1, 7, len(rows))
    assert printed["makespan"]["mean"] == approx(np.mean(makespans))
    assert printed["kpis"]["mb"]["down"]["mean"] == approx(
        np.mean([float(r["mb.down"]) for r in rows]), 1e-5
    )
    assert printed["deadline"]["probability"] == np.mean(np.array(makespans) <= 270)
    replay = re.search(r"run (--seed 7 --replication \d+)", cli(*common).stdout)[1].split()
    assert json.loads(cli("run", "breakdowns", *replay, "--json").stdout)["makespan"] == max(
        makespans
    )
    assert Path("days.svg").stat().st_size


def test_the_histogram_holds_every_day_and_splits_at_the_deadline():
    found = cellsim.replicate("breakdowns", seed=1, deadline=250)
    bars = found.plot().axes[0].patches
    assert sum(bar.get_height() for bar in bars) == approx(1)
    early = [bar.get_height() for bar in bars if bar.get_facecolor() == bars[0].get_facecolor()]
    assert sum(early) == approx(found.on_time.probability)


def test_a_precision_as_a_share_and_its_cap(cli):
    found = cellsim.replicate("breakdowns", precision="0.2%", seed=1)
    assert 0.0017 < found.makespan.margin / found.makespan.mean <= 0.002
    done = cli("replicate", "breakdowns", "--precision", 0.01, "-n", 2000, "--json")
    assert json.loads(done.stdout)["replications"] == 2000
    assert "that precision needs about" in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("source", ["breakdowns", "gearbox"])
@pytest.mark.parametrize("count", [1, 2])
def test_one_replication_or_no_chance_at_all(cli, source, count):
    common = "replicate", source, "-n", count, "--deadline", 70
    assert "nan" not in cli(*common, "--plot", "days.png").stdout
    printed = json.loads(cli(*common, "--json").stdout, parse_constant=pytest.fail)["makespan"]
    assert (printed["ci"] is None) == (count == 1)
    assert source != "gearbox" or printed["mean"] == 64.5


def test_an_engine_that_disagrees_with_simpy_fails_the_command(cli, monkeypatch):
    def a_tick_late(replicator, numbers):
        figures = MEASURE(replicator, numbers)
        return figures | {"makespan": figures["makespan"] + 1e-6}

    monkeypatch.setattr(batches.Replicator, "measure", a_tick_late)
    done = cli("replicate", "breakdowns", "--csv", "days.csv")
    assert (done.exit_code, Path("days.csv").exists()) == (1, False)
    assert "FAILED" in done.stdout


def test_ctrl_c_keeps_the_days_that_every_cell_has_finished(monkeypatch, caplog):
    def interrupting(replicator, numbers):
        if numbers.start > 5000 and replicator.vehicles > 1:
            raise KeyboardInterrupt
        return MEASURE(replicator, numbers)

    whole = cellsim.replicate("breakdowns", replications=8192, seed=1)
    monkeypatch.setattr(batches.Replicator, "measure", interrupting)
    cut = cellsim.sweep("breakdowns", {"agv.count": [1, 2]}, replications=10**6, seed=1, workers=1)
    assert (cut.interrupted, len(cut[1]), len(cut[2])) == (True, 8192, 8192)
    assert cut[1].makespan.mean == whole.makespan.mean
    assert "the first 8,192 replications" in caplog.text


def test_progress_shows_on_a_terminal(watch_progress):
    stream = watch_progress()
    cellsim.replicate(BY_HAND.scenario(**EXPONENTIAL), replications=9000)
    assert "9,000 of 9,000" in stream.getvalue()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-n 0", "from 1 to 10,000,000"),
        ("-n 10000001", "from 1 to 10,000,000"),
        ("--confidence 95", "such as 0.99"),
        ("--precision tight", "such as 0.5"),
        ("--precision 0", "above 0"),
        ("--deadline nan", "a time of 0 or more"),
        ("--workers 0", "number of workers"),
        ("--workers 2 --cluster x", "Keep one"),
        ("--seed -1", "the seed must be"),
        ("--csv days.ods", "must end in .csv"),
    ],
)
def test_a_bad_option(cli, options, message):
    done = cli("replicate", "breakdowns", *options.split())
    assert (done.exit_code, done.stderr.count("\n")) == (2, 1)
    assert message in done.stderr
