"""Pallets against what is known of them. The tests on random extended cells include them too."""

import json

import pytest
from cells import BY_HAND, Cell, cells, equipments
from hypothesis import given

import cellsim


@pytest.mark.slow
@given(cells())
def test_one_pallet_runs_the_parts_one_by_one(cell):
    result = cell._replace(t_ba=0).run(pallets=1)
    assert result.makespan == sum(cell.pa) + len(cell.pa) * cell.t_ab + sum(cell.pb)
    assert result.solution.optimal


@pytest.mark.slow
@given(cells(), equipments())
def test_as_many_pallets_as_parts_change_nothing(cell, equipment):
    limited, free = (cell.run(**equipment | {"pallets": each}) for each in (len(cell.pa), None))
    assert list(limited.trace) == list(free.trace)


@pytest.mark.parametrize("vehicles", [1, 2])
@pytest.mark.parametrize("pallets", [1, 2, 3, 4, 6])
def test_identical_parts_follow_the_bottleneck_model(pallets, vehicles):
    finishes = (
        Cell([4] * 60, [5] * 60, 9, 3).run(pallets=pallets, agv_count=vehicles).timetable["F_b"]
    )
    assert (finishes[-1] - finishes[-13]) / 12 == max(18 / pallets, 4, 12 / vehicles, 5)


def test_the_summary_and_the_json_say_what_the_pallets_cost():
    result = BY_HAND.run(pallets=2)
    summary = " ".join(str(result).split())
    assert "2 pallets" in summary
    assert "Mb with J1, Ma (waiting for a pallet until then) with J3" in summary
    assert "1 wait for a pallet" in summary
    legs = json.loads(result.to_json())["critical_path"]
    assert [leg["waited_for"] for leg in legs] == [None, None, None, "a pallet", None, None]
    # Ma is not blocked while it waits from 3 to 12: it has no part.
    assert (result.makespan, result.kpis.ma.blocked, result.kpis.ma.starved) == (29, 0, 13 / 29)


def test_the_grader_quotes_the_rule():
    timetable = {"job": ["J1", "J2", "J3"], "S_a": [0, 2, 3]}
    slip = cellsim.check(BY_HAND.scenario(pallets=2), timetable).marks.first_wrong
    assert slip.rule == "S_a = max(F_a[J2], F_b[J1]) = max(3, 12) = 12"
    assert slip.mistake == "ignored-pallets"


def test_a_sweep_finds_where_more_pallets_stop_helping():
    found = cellsim.sweep("gearbox", {"loading.pallets": [1, 2, 3, 4, None]})
    makespans = [cell.makespan.mean for cell in found]
    assert makespans == sorted(makespans, reverse=True)
    assert makespans[0] > found[4].makespan.mean == found["inf"].makespan.mean == 64.5
