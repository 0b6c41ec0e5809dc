"""Sweeps, paired comparisons, and the robust optimizer."""

import csv
import json
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
import reference
from cells import BY_HAND, Cell, uniform_cell
from pytest import approx  # noqa: PT013
from scipy import stats

import cellsim

VARIED = {f"{name}_variation": {"cv": 0.4} for name in ("ma", "mb")}


def test_each_cell_is_sequenced_anew(cli):
    cell = Cell([5, 1, 7, 2, 6], [2, 8, 3, 7, 6], 3, 2)
    cellsim.save_scenario(cell.scenario(), "cell.toml")
    vary = "--vary", "agv.t_ab=1..7:3", "--vary", "buffers.ba=0,inf"
    assert (
        cli("sweep", "cell.toml", *vary, "--csv", "grid.csv", "--plot", "grid.png").exit_code == 0
    )
    rows = list(csv.DictReader(Path("grid.csv").read_text().splitlines()))
    grid = [(t_ab, ba) for t_ab in (1, 4, 7) for ba in (0, None)]
    for row, (t_ab, ba) in zip(rows, grid, strict=True):
        runs = (
            reference.extended(cell._replace(t_ab=t_ab), order, ba)
            for order in permutations(range(5))
        )
        assert (row["agv.t_ab"], row["buffers.ba"]) == (str(t_ab), "inf" if ba is None else "0")
        assert float(row["makespan"]) == min(run[-1]["F_b"] for run in runs)
    assert [row["change_from"] for row in rows[:4]] == [
        "",
        "buffers.ba=0",
        "agv.t_ab=1",
        "buffers.ba=0",
    ]
    assert float(rows[2]["change"]) == float(rows[2]["makespan"]) - float(rows[0]["makespan"])


def test_cells_meet_the_same_days_and_differences_are_paired():
    cell = cellsim.load("second-agv").replace(**VARIED)
    found = cellsim.sweep(cell, {"agv.count": np.array([1, 2, 6, 7])}, "johnson", seed=3)
    one, two = (cellsim.replicate(cell.replace(agv_count=m), "johnson", seed=3) for m in (1, 2))
    assert (found[2].makespan.values == two.makespan.values).all()
    paired = stats.ttest_rel(two.makespan.values, one.makespan.values).confidence_interval()
    assert found[2].difference(found[1]).ci == approx(paired)
    assert json.loads(found.to_json())["cells"][1]["change"]["ci"] == approx(paired)
    assert f"saves {one.difference(two)} min" in str(found)
    assert any(words in str(found).splitlines()[6] for words in ("none", "nothing measurable"))
    with pytest.raises(cellsim.InputError, match="same seed"):
        one.difference(cellsim.replicate(cell, seed=4))


@pytest.mark.slow
def test_a_difference_that_is_only_noise_is_seldom_called_a_saving():
    # Identical jobs: every sequence has the same mean, but not the same draws.
    cell = cellsim.Scenario([5] * 4, [5] * 4, **VARIED)
    vary = {"sequencing.sequence": [["J1", "J2", "J3", "J4"], ["J4", "J3", "J2", "J1"]]}
    texts = [str(cellsim.sweep(cell, vary, replications=50, seed=seed)) for seed in range(200)]
    assert 0.9 <= np.mean(["nothing measurable" in text for text in texts]) < 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("vary", "labels"),
    [
        ("ma.variation.cv=0,0.2", [0, 0.2]),
        ("mb.failures.mtbf=50,inf", [50, "inf"]),
        ("mb.failures=none,{mtbf=9,mttr=1}", ["none", {"mtbf": 9, "mttr": 1}]),
        ("ma.downtime=[],[[0,9],[20,30]]", [[], [[0, 9], [20, 30]]]),
        ("agv.dispatch=eager, reserved", ["eager", "reserved"]),
        ("sequencing.optimizer=auto,lpt", ["auto", "lpt"]),
        ("agv.t_ba=0.1..0.3:0.1", [0.1, 0.2, 0.3]),
    ],
)
def test_any_key_can_vary(cli, vary, labels):
    done = cli("sweep", "breakdowns", "--vary", vary, "-n", 20, "--json", "--plot", "line.png")
    cells = json.loads(done.stdout)["cells"]
    assert [cell["settings"][vary.partition("=")[0]] for cell in cells] == labels
    assert len({cell["makespan"]["mean"] for cell in cells}) == len(labels)


def test_the_plots_show_the_means_and_their_intervals():
    line = cellsim.sweep("castings", {"agv.t_ab": [9, 1, 5]}, replications=50, seed=1)
    points, _, (bars,) = line.plot().axes[0].containers[0]
    assert points.get_xydata().tolist() == [[t, line[t].makespan.mean] for t in (1, 5, 9)]
    assert bars.get_segments()[0][:, 1] == approx(line[1].makespan.ci)
    maps = cellsim.sweep("gearbox", {"agv.t_ab": "1,9", "agv.t_ba": "1..3", "agv.count": "1,2"})
    expected = [[maps[t_ab, t_ba, 2].makespan.mean for t_ab in (1, 9)] for t_ba in (1, 2, 3)]
    assert maps.plot().axes[1].images[0].get_array().tolist() == expected


def test_users_text_stays_text():
    found = cellsim.sweep(BY_HAND.scenario(name="$x^{$", time_unit="$_"), {"name": ["=1+1", "$^"]})
    found.save(csv="grid.csv", plot="grid.png")
    assert Path("grid.csv").read_text().splitlines()[1].startswith("'=1+1,")


def test_ctrl_c_keeps_the_cells_that_are_sequenced(caplog):
    def impatient(problem):
        if problem.t_ab == 3:
            raise KeyboardInterrupt
        return range(len(problem))

    found = cellsim.sweep("castings", {"agv.t_ab": "1..5"}, impatient, replications=10**6)
    assert (len(found), len(found[1]), found.interrupted) == (2, 1000, True)
    assert "the first 2 of 5 cells" in caplog.text
    assert found.save(plot="part.png")[0].exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--vary buffers.ba", "--vary takes KEY=VALUE"),
        ("--vary buffer.ba=1", "--vary: a scenario has no 'buffer.ba'. Did you mean 'buffers.ba'?"),
        ("--vary buffers.ba=1,,2", "an empty value"),
        ("--vary buffers.ba=1,-2", "buffers.ba must be"),
        ("--vary ma.variation.cv=0,1,0,2", "Write decimals with a point"),
        ("--vary buffers.ba=5..1", "LOW..HIGH:STEP"),
        ("--vary buffers.ba=0..999999999999", "more than 2,500 cells"),
        ("--vary buffers.ba=1 --vary buffers.ba=2", "names a key twice"),
        ("--vary buffers.ba=0..99 -n 1000000", "Ask for at most 100,000"),
        ("--vary sequencing.optimizer=auto,best", "no optimizer 'best'"),
        ("--vary sequencing.optimizer=auto --optimizer spt", "both varied and given"),
        ("--vary name=a --vary agv.count=1 --vary buffers.ba=0..20 --plot a.png", "21 heat maps"),
    ],
)
def test_a_bad_sweep(cli, options, message):
    done = cli("sweep", "breakdowns", *options.split())
    assert (done.exit_code, done.stderr.count("\n")) == (2, 1)
    assert message in done.stderr


def test_compare_ranks_by_the_mean_on_common_days(cli):
    done = cli("compare", "castings", "--optimizer", "lpt,auto,johnson", "--seed", 2, "--json")
    results = json.loads(done.stdout)["results"]
    assert [(each["optimizer"], each["optimal"]) for each in results[:2]] == [
        ("johnson", False),
        ("auto", True),
    ]
    best, second = (cellsim.replicate("castings", name, seed=2) for name in ("johnson", "auto"))
    assert results[1]["difference"]["ci"] == list(second.difference(best).ci)
    assert results[1]["replicated"]["mean"] == second.makespan.mean


@pytest.mark.slow
def test_robust_beats_every_nominal_optimum_of_the_example():
    cell = cellsim.load("castings")
    times = Cell([int(t) for t in cell.pa], [int(t) for t in cell.pb], 5, 4)
    nominal = {
        order: reference.extended(times, order, bb=0)[-1]["F_b"] for order in permutations(range(7))
    }
    optima = [order for order, makespan in nominal.items() if makespan == 91]
    assert (min(nominal.values()), len(optima)) == (91, 4)
    found = cellsim.replicate(cell, "robust", replications=4096, seed=1)
    assert (found.solution.makespan, found.solution.optimal) == (92, False)
    assert found.solution.outlook.makespan.mean == found.makespan.mean
    for order in optima:
        other = cellsim.replicate(cell, lambda _, order=order: order, replications=4096, seed=1)
        assert -2.4 < found.difference(other).mean < -1.7


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_robust_against_every_sequence(seed):
    luck = {**VARIED, "agv_failures": {"mtbf": 200, "mttr": 30}}
    cell = uniform_cell(5, seed).scenario(bb=0, agv_count=1 + seed % 2, **luck)
    orders = [[f"J{job + 1}" for job in order] for order in permutations(range(5))]
    every = cellsim.sweep(cell, {"sequencing.sequence": orders}, replications=4000, seed=9)
    found = cellsim.replicate(cell, "robust", replications=4000, seed=9)
    assert found.makespan.mean <= 1.002 * min(each.makespan.mean for each in every)


def test_robust_keeps_a_vehicle_behind_a_slower_one():
    trips = {"distribution": "exponential"}
    cell = Cell([1, 2, 1, 2, 1], [1, 1, 2, 1, 1], 9, 9).scenario(agv_count=3, agv_variation=trips)
    found = cellsim.replicate(cell, "robust", replications=4096, seed=1)
    assert found.validation.ok
    assert (found.solution.outlook.makespan.values == found.makespan.values).all()


@pytest.mark.slow
def test_robust_repeats_itself_and_needs_chance(caplog):
    cell = uniform_cell(14).scenario(**VARIED)
    first, second = (cellsim.solve(cell, "robust", seed=2, time_limit=3) for _ in range(2))
    assert first.sequence == second.sequence or first.cut_short or second.cut_short
    assert first.outlook.difference.ci[1] < 0
    assert cellsim.solve("gearbox", "robust").optimal
    assert "no variation or failures" in caplog.text
    assert cellsim.solve(cellsim.Scenario([1], [1], **VARIED), "robust").makespan == 2
