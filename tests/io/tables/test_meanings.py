"""Tables that could pass for another problem: routings, ids, totals, repeats, other formats."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import cellsim

RIGHT = (["A", "B"], [3, 8], [5, 1])


def read(source, **options):
    cell = cellsim.load(source, t_ab=0, t_ba=0, **options)
    return list(cell.names), cell.pa.tolist(), cell.pb.tolist()


@pytest.fixture
def table(write):
    return lambda text: write("jobs.txt", text.replace(" / ", "\n"))


BACKWARDS = "Job,Op,Machine,Time / A,20,Drill,5 / A,10,Saw,3 / B,20,Drill,1 / B,10,Saw,8"


@pytest.mark.parametrize(
    "text",
    [
        BACKWARDS,
        "Teil;Vorgang;Maschine;Dauer / A;0100;M1;5 / A;0090;M2;3 / B;0010;M2;8 / B;0020;M1;1",
        "Job,Machine,Step,Time / A,Drill,10,5 / A,Saw,9,3 / B,Saw,1,8 / B,Drill,2,1",
        "Part,DrawingNo,Saw,Unit price,Drill / A,17,3,20,5 / B,4,8,35,1",
        "Part,Pcs,Mass (kg),Saw,Drill,Value EUR / A,1,7,3,5,90 / B,1,9,8,1,70",
        "Part,Family,Saw,Drill,ClientId / A,1,3,5,44 / B,2,8,1,45",
    ],
)
def test_the_machines_and_their_order(table, text):
    assert read(table(text)) == RIGHT


def test_machine_numbers_only_pick_from_a_routing(table):
    assert read(table(BACKWARDS), machines="1,2") == read("jobs.txt", machines="2,1") == RIGHT
    with pytest.raises(cellsim.InputError, match=r'visit Saw first\. Use machines="Saw,Drill"'):
        read("jobs.txt", machines="Drill,Saw")


def test_a_job_that_skips_a_machine_goes_no_way(table):
    assert read(table(BACKWARDS + " / C,10,Drill,4 / C,20,Saw,0"))[1] == [3, 8, 0]


def test_long_codes_under_an_unknown_title_are_no_times(table):
    text = "Osa,Piirustus,Saha,Pora / A,100234,3,5 / B,100871,8,1 / C,230015,2,2"
    assert read(table(text))[1:] == ([3, 8, 2], [5, 1, 2])
    assert read(table("Osa,Saha,Pora / A,10023,9000 / B,10087,800 / C,23001,1"))[1][0] == 10023


def test_a_column_of_no_time_can_still_be_named(table):
    assert read(table("Part,Saw,Price / A,3,5 / B,8,1"), machines="Saw,Price") == RIGHT


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Part,Saw,Drill / A,3,5 / B,8,1 / A,3,5", "A,B,A (2)"),
        ("Part,Saw,Drill / A,3,5 / A (2),8,1 / A,3,5", "A,A (2),A (3)"),
        (BACKWARDS + " / A,10,Saw,3 / A,20,Drill,5", "A,B,A (2)"),
    ],
)
def test_a_part_that_is_listed_twice_is_two_jobs(table, text, names):
    assert read(table(text)) == (names.split(","), [3, 8, 3], [5, 1, 5])


def test_a_last_job_that_adds_up_is_kept(table):
    cell = cellsim.load(table("job,pa,pb / P1,1,2 / P2,1,2 / P3,1,2 / Frame,3,6"))
    assert cell.names[-1] == "Frame"
    assert "read 'Frame' as a job, though it is the sum of the others" in cell.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BACKWARDS + " / Lid,10,Drill,2 / Lid,20,Saw,2", "line 6: Drill comes before Saw for Lid"),
        (BACKWARDS + " / A,30,Saw,1 / A,40,Drill,1", "line 6: job 'A' comes back to Saw"),
        (BACKWARDS + " / C,,Saw,1 / C,20,Drill,1", "line 6, column 2 has no operation number"),
        (
            "Job,Machine,Load,Cut / A,Saw,1,3 / A,Drill,1,5 / B,Saw,2,8 / B,Drill,2,1",
            "a job seems to have a row for each Machine",
        ),
        ("OrderId,Name,Qty,Price / 7,A,1,20 / 8,B,5,10", "Price were not taken for times"),
        ("Part,Saw,Drill / P1,1,2 / P2,1,2 / P3,1,2 / Frame,3,6", "line 5: 'Frame' holds the sums"),
        ("3 4 / 1 2 3 4 / 5 6 7 8 / 9 9 9 9", 'If the machines come first, add jobs_in="columns"'),
        ("n = 2; / p = [ / [3, 5, 1], / [8, 1, 1]];", "OPL"),
        ("p = [| 3, 5 / | 8, 1 |];", "MiniZinc"),
        ("set JOBS := A B; / param p: 1 2 := / A 3 5 / B 8 1;", "AMPL"),
        ('<?xml version="1.0"?><Workbook><Worksheet ss:Name="a">', "XML Spreadsheet 2003"),
        ("<html><body><p>Please log in</p></body></html>", "HTML without a table"),
        ("%PDF-1.7", "PDF"),
        ('[{"pa": [1], "pb": [2]}, {"pa": [1], "pb": [2]}]', "it holds 2 instances"),
    ],
)
def test_a_message_gives_the_real_cause(table, text, message):
    with pytest.raises(cellsim.InputError, match=re.escape(message)):
        cellsim.load(table(text))


def test_the_advice_on_sizes_leads_to_the_other_reading(table):
    path = table("3 4 / 1 2 3 4 / 5 6 7 8 / 9 9 9 9")
    assert read(path, machines="1,2", jobs_in="columns")[1:] == ([1, 2, 3, 4], [5, 6, 7, 8])


FIRST = [[1, 1], [2, 2], [4, 4]]
SECOND = [[3, 5], [8, 1], [2, 6]]


@pytest.mark.parametrize(
    "text",
    [
        "2 / 3 2 / 1 1 / 2 2 / 4 4 / 3 2 / 3 5 / 8 1 / 2 6",
        "2 / 3 2 / 0 1 1 1 / 0 2 1 2 / 0 4 1 4 /  / 3 2 / 0 3 1 5 / 0 8 1 1 / 0 2 1 6",
        json.dumps([{"n": 3, "times": FIRST}, {"n": 3, "times": SECOND}]),
        json.dumps({"instances": [{"jobs": FIRST}, {"jobs": SECOND}]}),
        json.dumps({"x": {"pa": [1], "pb": [1]}, "y": {"pa": [3, 8, 2], "pb": [5, 1, 6]}}),
        json.dumps([{"p": FIRST}, {"jobs": 3, "p": [[3, 8, 2], [5, 1, 6], [9] * 3, [9] * 3]}]),
        json.dumps([FIRST, SECOND]),
    ],
)
def test_the_second_of_several_instances(table, text):
    assert read(table(text), instance=2, machines="1,2")[1:] == ([3, 8, 2], [5, 1, 6])


@pytest.mark.parametrize(
    "rows",
    [
        [(3, 2), (4, 5), (6, 7), (1, 1)],
        [(0, 1), (4, 5), (6, 7)],
        [(1, 2), (1, 2), (1, 2), (3, 6)],
        [(10023, 5), (10087, 7), (23001, 9)],
    ],
)
@pytest.mark.parametrize("container", [list, np.array, pd.DataFrame])
def test_each_row_of_python_data_is_a_job(rows, container):
    assert list(zip(*read(container(rows))[1:], strict=True)) == rows


@pytest.mark.parametrize("last", ["Frame", "Mean", "#4"])
def test_a_frame_keeps_its_last_row(last):
    names = ["P1", "P2", "P3", last]
    frame = pd.DataFrame({"Part": names, "Saw": [1, 1, 1, 3], "Drill": [2, 2, 2, 6]})
    assert read(frame)[0] == names


def test_a_first_item_without_times_is_no_title():
    with pytest.raises(cellsim.InputError, match="row 1, column 2"):
        cellsim.load([("A", None, None), ("B", 1, 2), ("C", 3, 4), ("D", 5, 6)])


def test_every_result_says_how_the_file_was_read(table, cli):
    path = table("Part,Saw,Drill,<b>Colour / A,3,5,red / B,8,1,blue")
    notes = ("Ma = Saw, Mb = Drill", "left aside <b>Colour")
    run = cellsim.run(path)
    results = [
        run,
        cellsim.solve(path),
        cellsim.compare(path),
        cellsim.replicate(path, replications=2),
        cellsim.sweep(path, {"ba": [0]}),
        cellsim.check(path, run.timetable),
    ]
    for result in results:
        assert result.notes == notes
        assert json.loads(result.to_json())["notes"] == list(notes)
        assert "As read: Ma = Saw, Mb = Drill; left aside <b>Colour." in str(result)
    assert "left aside &lt;b&gt;Colour" in run.animate("page.html").read_text(encoding="utf-8")
    assert "left aside" in cli("run", path).stdout
    assert cellsim.run("gearbox").notes == ()
