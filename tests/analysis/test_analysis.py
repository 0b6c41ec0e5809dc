from itertools import pairwise

import pytest
import reference
from cells import BY_HAND, Cell, assert_littles_law, cells, uniform_cell
from hypothesis import given
from pytest import approx  # noqa: PT013


def test_the_key_figures_of_the_cell_worked_by_hand():
    kpis = BY_HAND.run().kpis
    assert (kpis.ma.busy, kpis.ma.idle, kpis.mb.busy) == (16 / 20, 4 / 20, 10 / 20)
    # The last return, from 19 to 21, counts up to the makespan of 20.
    assert (kpis.agv.loaded, kpis.agv.empty, kpis.agv.waiting) == (9 / 20, 5 / 20, 6 / 20)
    assert (kpis.ba.peak, kpis.ba.mean, kpis.bb.peak, kpis.bb.mean) == (1, 4 / 20, 1, 2 / 20)
    assert (kpis.flow_time.mean, kpis.flow_time.max) == (41 / 3, 17)
    assert (kpis.wip.peak, kpis.throughput, kpis.bottleneck) == (3, 3 / 20, "Ma")


@pytest.mark.slow
@given(cells())
def test_levels_and_shares_match_a_count_at_every_unit_of_time(cell):
    result, rows = cell.run(), reference.recurrences(*cell)
    kpis, units = result.kpis, range(result.makespan or 1)

    def counts(start, end):
        return [sum(row[start] <= time < row[end] for row in rows) for time in units]

    levels = {("F_a", "T_a"): kpis.ba, ("T_b", "S_b"): kpis.bb, ("S_a", "F_b"): kpis.wip}
    for span, level in levels.items():
        assert (level.peak, level.mean) == approx(
            (max(counts(*span)), sum(counts(*span)) / len(units))
        )
    shares = {"S_a F_a": kpis.ma.busy, "T_a T_b": kpis.agv.loaded, "S_b F_b": kpis.mb.busy}
    for span, share in shares.items():
        assert share == approx(sum(counts(*span.split())) / len(units))
    assert kpis.agv.loaded + kpis.agv.empty + kpis.agv.waiting == approx(1)
    assert kpis.mb.busy + kpis.mb.idle == approx(1)


@pytest.mark.slow
@given(cells())
def test_littles_law(cell):
    assert_littles_law(cell.run())


def test_long_waits_do_not_overflow():
    count, trip = 3000, 300_000_000
    mean = Cell([0] * count, [0] * count, trip, 0).run().kpis.flow_time.mean
    assert mean == approx(trip * (count + 1) / 2)


@pytest.mark.slow
@given(cells())
def test_the_critical_path_attains_equation_20(cell):
    result = cell.run()
    legs = result.critical_path.legs
    i, k = (int(job[1:]) for job in (legs[1].first_job, legs[1].last_job))
    assert i <= k
    assert reference.path_length(*cell, i, k) == result.makespan
    assert (legs[0].start, legs[-1].end) == (0, result.makespan)
    assert all(first.end == second.start for first, second in pairwise(legs))


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (BY_HAND, "Ma through J3, the AGV with J3, then Mb"),
        (Cell([1, 9, 1, 1], [1, 1, 9, 9], 3, 3), "Ma through J2, the AGV from J2 to J3, then Mb"),
    ],
)
def test_the_critical_path_in_words(cell, words):
    assert str(cell.run().critical_path) == words


@pytest.mark.slow
def test_the_summary_of_100_000_jobs_fits_one_screen():
    lines = str(uniform_cell(100_000).run("johnson")).splitlines()
    assert len(lines) <= 23
    assert max(map(len, lines)) < 80


def test_a_run_that_takes_no_time_has_a_summary():
    assert "undefined, since the run takes no time" in str(Cell([0], [0], 0, 0).run())
