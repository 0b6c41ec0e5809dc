"""The random numbers: their distributions, and what they may and may not depend on."""

import numpy as np
import pytest
from cells import uniform_cell
from pytest import approx  # noqa: PT013
from scipy import stats

import cellsim
from cellsim.model.chance.randomness import Variation
from cellsim.stochastic.distributions import factors, quantiles
from cellsim.stochastic.draws import Draws, mixed

PEERS = {
    ("lognormal", 0.5): stats.lognorm(np.log(1.25) ** 0.5, scale=1.25**-0.5),
    ("gamma", 0.5): stats.gamma(4, scale=1 / 4),
    ("gamma", 1.5): stats.gamma(1 / 2.25, scale=2.25),
    ("exponential", 1): stats.expon(),
    ("uniform", 0.5): stats.uniform(1 - 0.75**0.5, 3**0.5),
    ("triangular", 0.4): stats.triang(0.5, 1 - 0.4 * 6**0.5, 0.8 * 6**0.5),
    ("normal", 0.25): stats.truncnorm(-4, 4, 1, 0.25),
}


def drawn(operation, jobs=20, days=10_000, seed=1, **luck):
    scenario = cellsim.Scenario([100] * jobs, [100] * jobs, t_ab=100, t_ba=100, **luck)
    draws = Draws.of(scenario, np.arange(jobs), seed)
    return draws.durations(operation, slice(None), np.arange(1, days + 1))[1] / 1e8


def test_the_generator_is_splitmix64():
    # The first outputs of the reference implementation for the seed 1234567.
    states = np.uint64(1234567) + np.arange(1, 4, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    assert mixed(states).tolist() == [6457827717110365317, 3203168211198807973, 9817491932198370423]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "cv"), PEERS)
def test_each_distribution_against_scipy(name, cv):
    peer, shares = PEERS[name, cv], (np.arange(200_000) + 0.5) / 200_000
    assert (peer.mean(), peer.std()) == approx((1, cv), rel=1e-3)
    np.testing.assert_allclose(quantiles(Variation(name, cv), shares), peer.ppf(shares), 1e-7)
    np.testing.assert_allclose(factors(Variation(name, cv), shares), peer.ppf(shares), 1e-3, 1e-7)
    sample = drawn("pa", ma_variation={"distribution": name, "cv": cv}).ravel()
    assert stats.kstest(sample, peer.cdf).pvalue > 0.001
    assert sample.mean() == approx(1, abs=4 * cv / len(sample) ** 0.5)
    assert sample.min() >= 0


def test_jobs_days_purposes_and_seeds_are_independent():
    luck = {
        f"{name}_variation": {"distribution": "uniform", "cv": 0.5} for name in ("ma", "agv", "mb")
    }
    rows = np.vstack([drawn(name, **luck) for name in ("pa", "t_ab", "t_ba", "pb")])
    rows = np.vstack([rows, drawn("pa", seed=2, **luck), np.roll(rows[:20], 1, axis=1)])
    scores = np.corrcoef(rows)[np.triu_indices(len(rows), 1)] * rows.shape[1] ** 0.5
    assert np.abs(scores).max() < 4.8
    assert scores.std() == approx(1, abs=0.04)


@pytest.mark.parametrize(("mtbf", "mttr"), [(400, 100), (20, 5)])
def test_failures_stretch_work_as_a_compound_poisson_process(mtbf, mttr):
    stretched = drawn("t_ba", agv_failures={"mtbf": mtbf, "mttr": mttr})
    assert stretched.mean() == approx(1 + mttr / mtbf, rel=0.005)
    assert stretched.var() == approx(2 * (100 / mtbf) * (mttr / 100) ** 2, rel=0.04)
    assert (stretched == 1).mean() == approx(np.exp(-100 / mtbf), abs=0.004)


def test_a_job_meets_the_same_luck_in_any_sequence_list_and_cell():
    def times_on_ma(scenario, optimizer):
        table = cellsim.run(scenario, optimizer, seed=5, replication=9).timetable
        return dict(zip(table.jobs, table.ticks["F_a"] - table.ticks["S_a"], strict=True))

    luck = {"ma_variation": {"cv": 0.5}, "ma_failures": {"mtbf": 50, "mttr": 9}}
    cell = uniform_cell(9).scenario(**luck)
    expected = times_on_ma(cell, "given")
    assert times_on_ma(cell.replace(ba=0, agv_count=2, mb_variation={"cv": 1}), "lpt") == expected
    fewer = cell.replace(pa=cell.pa[:0:-1], pb=cell.pb[:0:-1], names=cell.names[:0:-1])
    assert times_on_ma(fewer, "given").items() < expected.items()


def test_a_slow_job_is_slow_under_every_distribution():
    first, *others = (
        drawn("pa", 1, 300, ma_variation={"distribution": n, "cv": cv})[0] for n, cv in PEERS
    )
    assert all((np.diff(other[first.argsort()]) >= 0).all() for other in others)


def test_a_seed_gives_the_days_that_it_always_gave():
    # Users keep seeds in reports, so a change here is a break.
    assert cellsim.run("breakdowns", "given", seed=1, replication=2).makespan == approx(
        255.706335, abs=1e-4
    )
