"""check on event logs: cellsim's own traces, and a student's."""

import pytest
from cells import BY_HAND, random_book_runs

import cellsim

CELL = BY_HAND.scenario()
HEADER = "time,resource,job,event\n"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["trace.csv", "trace.jsonl"])
def test_every_trace_of_cellsims_own_is_right(name):
    for result in random_book_runs(40, seed=3):
        result.save(trace=name)
        grade = cellsim.check(result.scenario, name, seed=result.seed, time_limit=0.01)
        assert grade.ok
        assert grade.result.sequence == result.sequence
        stations = result.scenario.station_ticks
        assert grade.marks.right == (9 + len(stations)) * len(result.timetable)


def test_a_log_may_be_any_kind_of_python_table():
    trace = BY_HAND.run().trace
    rows = list(map(tuple, trace))
    frame = trace.to_dataframe()
    for log in (trace, rows, frame, frame.to_dict("list"), frame.to_dict("records")):
        assert cellsim.check(CELL, log).marks.right == 27


def test_a_slip_in_a_log_is_named(write):
    events = ["J1;depart;2;agv", "J2;depart;5,0;AGV", "J3;depart;16;AGV", "J1;wash;3;AGV"]
    log = "\n".join(["Job;Event;Time (min);Resource", *events])
    grade = cellsim.check(CELL, write("log.csv", log))
    assert grade.marks.first_wrong.mistake == "forgot-return"
    assert "left aside the events AGV wash" in grade.notes[-1]


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        (
            "a.csv",
            f"{HEADER}0,Ma,J1,start\nsoon,Ma,J2,start\n",
            "line 3, column 1: the time is 'soon'",
        ),
        ("a.csv", f"{HEADER}0,Ma,J1,start\n2,Ma,J1,start\n", "line 3: job 'J1' has Ma start twice"),
        ("a.csv", f"{HEADER}0,Lathe,J1,begin\n", "no event marks an instant"),
        ("a.csv", f"{HEADER}0,Ma,J1,start\n2,Ma,J2,start\n", "J3"),
        (
            "a.jsonl",
            '{"time": 0, "resource": "Ma", "job": "J1", "event": "start"}\n{"time"',
            "line 2",
        ),
    ],
)
def test_a_log_that_cannot_be_read_gets_the_place_and_the_cause(write, name, text, said):
    with pytest.raises(cellsim.InputError, match=said):
        cellsim.check(CELL, write(name, text))
