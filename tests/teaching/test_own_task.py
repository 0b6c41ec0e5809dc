"""A lecturer's own task, held against the rules as ``reference`` writes them out."""

from itertools import permutations
from pathlib import Path

import openpyxl
import pytest
import reference
from classes import assigned, hand_in, marks, numbers_of

import cellsim
from cellsim import InputError

CELLS = {
    "blocking": {"ba": 0, "bb": 0},
    "a fleet": {"agv_count": 2},
    "reserved places": {"bb": 1, "dispatch": "reserved"},
    "pallets": {"pallets": 3},
    "stations": {"loading_time": 3, "unloading_time": 4, "pallets": 4},
}


def worked_out(given, order, settings):
    trips = given["t_ab"][0], given["t_ba"][0]
    return reference.order_book(order, given["pa"], given["pb"], *trips, **settings)


def text_of(student):
    sheet = openpyxl.load_workbook(f"set/students/{student}.xlsx").active
    return " ".join(str(row[0].value) for row in sheet.rows)


@pytest.mark.parametrize("settings", CELLS.values(), ids=CELLS)
def test_a_timetable_by_the_rules_earns_all_and_one_without_the_settings_less(settings):
    students = assigned(jobs=9, changes=settings).students
    for used in (settings, {}):
        for student in students:
            given = numbers_of(student)
            rows = worked_out(given, range(9), used)
            asked = [title for title, values in given.items() if values == [None] * 9]
            hand_in(student, {title: [row.get(title, 0) for row in rows] for title in asked})
        scores = [row.score for row in marks().values()]
        assert min(scores) == 1 if used else max(scores) < 0.85


@pytest.mark.parametrize("settings", CELLS.values(), ids=CELLS)
def test_the_best_of_all_sequences_earns_all(settings):
    for student in assigned("sequence", jobs=5, changes=settings).students:
        given = numbers_of(student)
        makespan, order = min(
            (worked_out(given, order, settings)[-1]["X"], order) for order in permutations(range(5))
        )
        answers = [*(f"J{job + 1}" for job in order), makespan]
        hand_in(student, {"answer": answers}, corner="question")
    assert [row.score for row in marks().values()] == [1, 1, 1]


@pytest.mark.parametrize("task", ["timetable", "sequence"])
@pytest.mark.parametrize(
    ("settings", "words"),
    [({}, ""), ({"ba": 0}, "blocks"), ({"pallets": 3}, "pallet"), ({"loading_time": 2}, "loading")],
)
def test_a_sheet_explains_just_the_rules_in_use(task, settings, words):
    assigned(task, count=1, changes=settings)
    found = {each for each in ("blocks", "pallet", "loading") if each in text_of("s001")}
    assert found == set(words.split())


def test_cells_like_a_scenario_have_its_settings_and_times_in_its_range():
    pa, pb = [200, 950, 430, 510, 300], [120, 800, 640, 330, 90]
    like = cellsim.Scenario(pa, pb, t_ab=150, t_ba=75, bb=0, time_unit="s")
    assignment = assigned(count=10, like=like)
    cells = [numbers_of(student) for student in assignment.students]
    assert {(len(each["pa"]), each["t_ab"][0], each["t_ba"][0]) for each in cells} == {(5, 150, 75)}
    assert {time for each in cells for time in each["pa"]} <= set(range(200, 1001, 100))
    assert len(set(map(str, cells))) == 10
    assert "Bb has no place" in text_of("s001")
    assert "All times are in seconds" in text_of("s001")


def test_the_lecturer_is_told_what_the_sheets_leave_out_or_do_not_test():
    like = cellsim.Scenario([5] * 30, [4] * 30, t_ab=2, t_ba=1, ba=25, ma_downtime=[(3, 9)])
    assert assigned(like=like).cautions == (
        "The scenario has 30 jobs, and each sheet 20.",
        "The sheets leave out the scenario's downtime.",
        "In 3 of 3 cells, buffers.ba=25 changes no time.",
    )


def test_a_late_student_gets_a_cell_of_the_same_kind_and_another_kind_is_refused():
    assigned(count=2, jobs=5, changes={"ba": 0})
    assert assigned(count=3).added == ("s003",)
    assert len(numbers_of("s003")["pa"]) == 5
    assert "Ba has no place" in text_of("s003")
    with pytest.raises(InputError, match=r"5 jobs.*buffers.ba=0.*another folder"):
        assigned(count=4, jobs=6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"jobs": 3}, "4 to 20 jobs"),
        ({"jobs": 7.5}, "4 to 20 jobs"),
        ({"task": "sequence", "jobs": 9}, "4 to 8 jobs"),
        ({"task": "pallets", "jobs": 5}, "not for pallets"),
        ({"changes": {"ba": -1}}, "whole number"),
        ({"changes": {"objective": "flow_time"}}, "a task cannot have objective"),
        ({"like": cellsim.Scenario([1, 2], [3, 4])}, "no travel times"),
    ],
)
def test_a_task_that_cannot_be_set_writes_nothing(arguments, message):
    with pytest.raises(InputError, match=message):
        assigned(**arguments)
    assert not Path("set").exists()


def test_the_command_takes_the_jobs_and_the_settings(cli):
    Path("class.txt").write_text("s001\ns002\n")
    result = cli("assign", "class.txt", "-o", "set", "-n", 6, "--set", "agv.t_ab=2.5")
    assert "6 jobs" in result.stdout
    assert numbers_of("s002")["t_ab"] == [2.5] * 6
