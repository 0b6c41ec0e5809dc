import pytest
from cells import BY_HAND, cells, equipments
from hypothesis import given

from cellsim.analysis.snapshots import PLACES, snapshot
from cellsim.model.time.clock import TICKS_PER_UNIT

ARRIVES_AT = {
    ("loading", "ready"): "loading",
    ("Ma", "start"): "Ma",
    ("Ba", "enter"): "Ba",
    ("AGV", "depart"): "AGV",
    ("Bb", "enter"): "Bb",
    ("Mb", "start"): "Mb",
    ("unloading", "deliver"): "unloading",
}


@pytest.mark.slow
@given(cells(longest=3), equipments())
def test_every_job_is_in_the_one_place_where_the_trace_last_put_it(cell, equipment):
    result = cell.run(**equipment)
    events = list(result.trace)
    for half_units in range(2 * result.makespan + 2):
        replayed = {
            job: ARRIVES_AT[resource, event]
            for time, resource, job, event in events
            if time <= half_units / 2 and (resource, event) in ARRIVES_AT
        }
        floor = snapshot(result.timeline, half_units * TICKS_PER_UNIT // 2)
        held = floor.positions
        shown = [(result.sequence[k], place) for place in PLACES for k in held[place]]
        assert sorted(shown) == sorted(replayed.items())
        assert len(shown) == len(cell.pa)
        assert max(len(held[place]) for place in ("Ma", "Mb")) <= 1
        assert sorted(v.load for v in floor.vehicles if v.load is not None) == list(held["AGV"])


def test_the_agv_glides_out_and_back():
    result = BY_HAND.run()
    floors = [
        snapshot(result.timeline, int(time * TICKS_PER_UNIT)) for time in (1, 3.5, 5, 6.5, 13)
    ]
    assert [floor.vehicles[0][:2] for floor in floors] == [
        (0, "waiting"),
        (0.5, "loaded"),
        (1, "returning empty"),
        (0.25, "returning empty"),
        (0, "waiting"),
    ]
    assert floors[0].machines["Ma"] == floors[-1].machines["Mb"] == (0.5, "working")


def test_progress_stands_still_while_a_machine_is_down_or_blocked():
    result = BY_HAND.run(ba=0, mb_downtime=[[8.5, 11]])
    assert snapshot(result.timeline, 4 * TICKS_PER_UNIT).machines["Ma"] == (1, "blocked")
    assert [snapshot(result.timeline, t * TICKS_PER_UNIT).machines["Mb"] for t in (9, 11)] == [
        (0.5, "down"),
        (0.5, "working"),
    ]
