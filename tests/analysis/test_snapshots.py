import pytest
from cells import BY_HAND, cells, equipments
from hypothesis import given

from cellsim.analysis.snapshots import snapshot

ARRIVES_AT = {
    ("loading", "ready"): "loading",
    ("Ma", "start"): "Ma",
    ("Ba", "enter"): "Ba",
    ("AGV", "depart"): "AGV",
    ("Bb", "enter"): "Bb",
    ("Mb", "start"): "Mb",
    ("unloading", "deliver"): "done",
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
        floor = snapshot(result.activities, half_units / 2)
        held = {stage: [unit.part for unit in units] for stage, units in floor.units.items()}
        held |= {**floor.queues, "done": floor.done}
        shown = [
            (result.sequence[k], place) for place in held for k in held[place] if k is not None
        ]
        assert sorted(shown) == sorted(replayed.items())
        assert len(shown) == len(cell.pa)
        assert floor.work_in_process == sum(place not in ("loading", "done") for _, place in shown)


def test_the_agv_glides_out_and_back():
    activities = BY_HAND.run().activities
    floors = [snapshot(activities, time).units for time in (1, 3.5, 5, 6.5, 13)]
    assert [floor["AGV"][0][:2] for floor in floors] == [
        (0, "waiting"),
        (0.5, "loaded"),
        (1, "returning empty"),
        (0.25, "returning empty"),
        (0, "waiting"),
    ]
    assert floors[0]["Ma"][0][:2] == floors[-1]["Mb"][0][:2] == (0.5, "working")


def test_progress_stands_still_while_a_machine_is_down_or_blocked():
    activities = BY_HAND.run(ba=0, mb_downtime=[[8.5, 11]]).activities
    assert snapshot(activities, 4).units["Ma"][0][:2] == (1, "blocked")
    assert [snapshot(activities, time).units["Mb"][0][:2] for time in (9, 11)] == [
        (0.5, "down"),
        (0.5, "working"),
    ]
