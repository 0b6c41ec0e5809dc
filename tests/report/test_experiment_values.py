"""The charts and tables of replications, sweeps and flows, against values worked out apart."""

import csv
from itertools import product
from pathlib import Path
from statistics import mean, stdev

import numpy as np
import pytest
import reference
from by_hand import SHIFTS, ends_at
from drawn import all_text, annotations
from matplotlib.colors import to_hex
from pytest import approx  # noqa: PT013
from scipy import stats

import cellsim
from cellsim.report import palette

BOOK = {"pa": [5, 1, 4], "pb": [1, 6, 3], "t_ab": 2, "t_ba": 3}
DUE = [9, 14, 30]
SHAKY = cellsim.Scenario(**BOOK, ma_variation={"cv": 0.4}, optimizer="given")


def finishes(**changes):
    return reference.finishes(range(3), **BOOK | changes)


def makespan(**changes):
    return max(finishes(**changes).values())


def simulated(cell, count):
    """Each replication's makespan from SimPy, which the batches never call."""
    return [cellsim.run(cell, seed=1, replication=at + 1).makespan for at in range(count)]


def margin(values):
    return stats.t.ppf(0.975, len(values) - 1) * stdev(values) / len(values) ** 0.5


def table_of(experiment):
    experiment.save(table="table.csv")
    return list(csv.DictReader(Path("table.csv").read_text().splitlines()))


@pytest.mark.parametrize("deadline", [None, 24])
def test_the_histogram(deadline):
    values = simulated(SHAKY, 60)
    sample = cellsim.replicate(SHAKY, replications=60, seed=1, deadline=deadline)
    (ax,) = sample.plot().axes
    for bar in ax.patches:
        left, right = bar.get_x(), bar.get_x() + bar.get_width()
        assert bar.get_height() == approx(sum(left <= each < right for each in values) / 60)
        is_late = to_hex(bar.get_facecolor()) == to_hex(palette.LATE)
        assert is_late == (deadline is not None and right > deadline + 1e-9)
        assert not is_late or left >= deadline
    assert ax.get_ylim()[0] == 0 < max(bar.get_height() for bar in ax.patches) < ax.get_ylim()[1]
    assert sum(bar.get_height() for bar in ax.patches) == approx(1)
    assert 5 <= sum(bar.get_height() > 0 for bar in ax.patches) <= 10
    marks = {line.get_label().split()[0]: line.get_xdata()[0] for line in ax.lines}
    assert (marks["planned:"], marks["mean:"]) == approx((makespan(), mean(values)))
    assert sorted(values)[56] <= marks["95%"] <= sorted(values)[57]
    assert ax.yaxis.get_major_formatter()(0.25) == "25%"
    if deadline:
        assert marks["deadline"] == deadline
        assert f"deadline 24: {mean(each <= 24 for each in values):.1%} met" in all_text(ax)
    assert [float(row["makespan"]) for row in table_of(sample)] == approx(values)
    assert [int(row["replication"]) for row in table_of(sample)] == list(range(1, 61))


def test_a_sweeps_line_and_table_in_a_random_cell():
    trips = [6, 2, 4]
    values = [simulated(SHAKY.replace(t_ab=trip), 20) for trip in trips]
    sweep = cellsim.sweep(SHAKY, {"agv.t_ab": trips}, replications=20, seed=1, deadline=28)
    (ax,) = sweep.plot().axes
    line, _, (error_bars,) = ax.containers[0]
    rising = [values[trips.index(trip)] for trip in (2, 4, 6)]
    assert line.get_xdata().tolist() == [2, 4, 6]
    assert line.get_ydata().tolist() == approx(list(map(mean, rising)))
    halves = [(high - low) / 2 for (_, low), (_, high) in error_bars.get_segments()]
    assert halves == approx(list(map(margin, rising)))
    assert ax.lines[-1].get_ydata().tolist() == [makespan(t_ab=trip) for trip in (2, 4, 6)]
    for (words, x, y), trip, each in zip(annotations(ax), (2, 4, 6), rising, strict=True):
        assert float(words.split()[0]) == approx(mean(each), abs=0.051)
        assert (x, y) == approx((trip, mean(each) + margin(each)))
    assert ax.get_ylabel() == "Mean makespan"
    for at, (row, trip, each) in enumerate(zip(table_of(sweep), trips, values, strict=True)):
        expected = {
            "agv.t_ab": trip,
            "makespan": mean(each),
            "makespan_low": mean(each) - margin(each),
            "makespan_high": mean(each) + margin(each),
            "makespan_std": stdev(each),
            "nominal_makespan": makespan(t_ab=trip),
            "on_time": mean(value <= 28 for value in each),
            "replications": 20,
            "seed": 1,
        }
        if at:
            changes = np.subtract(each, values[at - 1]).tolist()
            expected |= {"change": mean(changes), "change_low": mean(changes) - margin(changes)}
            assert row["change_from"] == f"agv.t_ab={trips[at - 1]}"
        assert {key: float(row[key]) for key in expected} == approx(expected, abs=1e-5)


@pytest.mark.parametrize("count", [1, 2])
def test_a_spread_needs_two_replications(count):
    (row,) = table_of(cellsim.sweep(SHAKY, {"t_ab": [2]}, replications=count, seed=1))
    expected = approx(stdev(simulated(SHAKY, 2)), abs=1e-5) if count > 1 else None
    assert (float(row["makespan_std"]) if row["makespan_std"] else None) == expected


def test_a_sweeps_maps_and_table_by_its_objective():
    grid = {"t_ab": [1, 4], "t_ba": [0, 2, 5], "agv_count": [1, 2]}
    cell = cellsim.Scenario(**BOOK, due=DUE, objective="tardiness", time_unit="min")
    sweep = cellsim.sweep(cell, grid, "given")

    def tardiness(*values):
        changes = dict(zip(grid, values, strict=True))
        return reference.objective("tardiness", finishes(**changes), due=DUE)

    *maps, scale = sweep.plot().axes
    for ax, count in zip(maps, grid["agv_count"], strict=True):
        expected = [[tardiness(x, y, count) for x in grid["t_ab"]] for y in grid["t_ba"]]
        assert ax.images[0].get_array().tolist() == expected
        written = {text.get_position(): float(text.get_text()) for text in ax.texts}
        assert written == {(x, y): each for (y, x), each in np.ndenumerate(expected)}
        assert [label.get_text() for label in ax.get_xticklabels()] == ["1", "4"]
        assert [label.get_text() for label in ax.get_yticklabels()] == ["0", "2", "5"]
        assert (ax.get_title().endswith(f"= {count}"), ax.get_ylim()) == (True, (-0.5, 2.5))
    every = [tardiness(*values) for values in product(*grid.values())]
    assert scale.get_ylim() == (min(every), max(every))
    assert scale.get_ylabel() == "Total tardiness (min)"
    rows = table_of(sweep)
    assert [float(row["objective_value"]) for row in rows] == every
    assert float(rows[1]["objective_change"]) == every[1] - every[0]


def test_a_sweep_over_calendars_is_drawn_in_days():
    cell = cellsim.Scenario(**BOOK, **SHIFTS)
    sweep = cellsim.sweep(cell, {"calendar.shifts": [cell.shifts, "none"]}, "given")
    in_shifts = (ends_at(makespan()) - cell.start).total_seconds() / 3600
    (ax,) = sweep.plot().axes
    assert ax.lines[0].get_ydata().tolist() == approx([in_shifts / 24, makespan() / 24], abs=0.0051)
    first, second = table_of(sweep)
    assert first["finish_at"] == ends_at(makespan()).isoformat()
    assert float(second["clock_time_change"]) == makespan() - in_shifts


def test_the_curves_of_a_flow_are_those_of_the_bottleneck_model():
    cell = cellsim.Scenario([4], [5], t_ab=2, t_ba=1)
    pallets = [1, 2, 3, 4]
    figure = cellsim.flow(cell, vary={"loading.pallets": pallets}).plot()
    throughputs = [min(count / 11, 1 / 5) for count in pallets]
    cycles = [count / rate for count, rate in zip(pallets, throughputs, strict=True)]
    for ax, expected in zip(figure.axes, (throughputs, cycles), strict=False):
        measured = ax.containers[0][0]
        assert measured.get_xdata().tolist() == pallets
        assert measured.get_ydata().tolist() == approx(expected)
