from cells import BY_HAND, cells
from hypothesis import given

from cellsim.analysis.floor import PLACES, floor_at
from cellsim.model.clock import TICKS_PER_UNIT

ARRIVES_AT = {
    ("loading", "ready"): "loading",
    ("Ma", "start"): "Ma",
    ("Ba", "enter"): "Ba",
    ("AGV", "depart"): "AGV",
    ("Bb", "enter"): "Bb",
    ("Mb", "start"): "Mb",
    ("unloading", "deliver"): "unloading",
}


@given(cells(longest=3))
def test_every_job_is_in_the_one_place_where_the_trace_last_put_it(cell):
    result = cell.run()
    events = list(result.trace)
    for half_units in range(2 * result.makespan + 2):
        replayed = {
            job: ARRIVES_AT[resource, event]
            for time, resource, job, event in events
            if time <= half_units / 2 and (resource, event) in ARRIVES_AT
        }
        held = floor_at(result.timetable, half_units * TICKS_PER_UNIT // 2).positions
        shown = [(result.sequence[k], place) for place in PLACES for k in held[place]]
        assert sorted(shown) == sorted(replayed.items())
        assert len(shown) == len(cell.pa)
        assert max(len(held[place]) for place in ("Ma", "AGV", "Mb")) <= 1


def test_the_agv_glides_out_and_back():
    timetable = BY_HAND.run().timetable
    floors = [floor_at(timetable, int(time * TICKS_PER_UNIT)) for time in (1, 3.5, 5, 6.5, 13)]
    assert [(floor.agv_at, floor.agv_state) for floor in floors] == [
        (0, "waiting"),
        (0.5, "loaded"),
        (1, "returning empty"),
        (0.25, "returning empty"),
        (0, "waiting"),
    ]
    assert (floors[0].progress["Ma"], floors[-1].progress["Mb"]) == (0.5, 0.5)
