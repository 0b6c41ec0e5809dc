import re

import pytest

import cellsim

TAILLARD = """\
number of jobs, number of machines, initial seed, upper bound and lower bound :
     {0}     3   123456789     99     90
processing times :
{1}
"""
TWO_TAILLARDS = TAILLARD.format(4, " 1 2 3 4\n 5 6 7 8\n 9 9 9 9") + TAILLARD.format(
    3, "11 12 13\n14 15 16\n17 18 19"
)
OR_LIBRARY = """\
This file has 2 instances, of 2 and 3 jobs.
o the first is from 1978, pages 3-9

 ++++++++++++
 instance tiny1
 ++++++++++++
 Made up 2x3 instance (example 1)
 2 3
 0 11 1 12 2 13
 0 21 1 22 2 23
 ++++++++++++
 instance tiny2
 ++++++++++++
 Made up 3x2 instance
 3 2
 0 5 1 6
 0 7 1 8
 0 9 1 0
 ++++++++++++ END OF DATA ++++++++++++
"""


@pytest.mark.parametrize(
    ("text", "options", "pa", "pb"),
    [
        (TWO_TAILLARDS, {"instance": 1, "machines": "2,1"}, [5, 6, 7, 8], [1, 2, 3, 4]),
        (TWO_TAILLARDS, {"instance": "2", "machines": (1, 3)}, [11, 12, 13], [17, 18, 19]),
        (OR_LIBRARY, {"instance": "TINY1", "machines": "2,3"}, [12, 22], [13, 23]),
        (OR_LIBRARY, {"instance": 2}, [5, 7, 9], [6, 8, 0]),
        ("3 2\n0 5 1 6\n0 7 1 8\n0 9 1 1", {}, [5, 7, 9], [6, 8, 1]),
        ("2 2\r\n1 5 2 6\r\n1 7 2 8", {}, [5, 7], [6, 8]),
        ("4 2\n\n1 2 3 4\n5 6 7 8", {}, [1, 2, 3, 4], [5, 6, 7, 8]),
        ("2 3\n1 2 3\n4 5 6", {"machines": "1,3"}, [1, 4], [3, 6]),
        ("3\n2\n1 2\n3 4\n5 6", {}, [1, 3, 5], [2, 4, 6]),
        ("3 2\n1 2 3\n4 5 6\n3 2\n7 8 9\n1 1 1", {"instance": 2}, [7, 8, 9], [1, 1, 1]),
        ("3 3\n1 2 3\n4 5 6\n7 8 9", {"machines": "1,2", "jobs_in": "rows"}, [1, 4, 7], [2, 5, 8]),
        ("10 3\n7 4\n2 6", {}, [10, 7, 2], [3, 4, 6]),
    ],
)
def test_the_times(write, text, options, pa, pb):
    scenario = cellsim.load(write("instances.txt", text), **options)
    assert (scenario.pa.tolist(), scenario.pb.tolist()) == (pa, pb)


def test_sizes_that_could_be_a_job_are_pointed_out(write, caplog):
    assert len(cellsim.load(write("jobs.txt", "3 2\n1 2\n3 4\n5 6"))) == 3
    assert 'read line 1 as the sizes (if it is a job, use first_row="times")' in caplog.text


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (OR_LIBRARY, {}, "Pick one with `instance`: 1 = tiny1, 2 = tiny2"),
        (OR_LIBRARY, {"instance": "tiny3"}, "there is no instance 'tiny3'"),
        (OR_LIBRARY, {"instance": 1}, 'machines="1,2". The choices are 1, 2, 3'),
        (OR_LIBRARY, {"instance": 1, "machines": "0,1"}, "there is no machine '0'"),
        (OR_LIBRARY, {"instance": 1, "machines": "1,1"}, "one machine twice"),
        (
            OR_LIBRARY.replace(" 0 7 1 8", " 1 8 0 7"),
            {"instance": 2},
            "line 17, column 1 should be",
        ),
        (OR_LIBRARY.replace(" 0 7 1 8", " 0 7 1 x"), {"instance": 2}, "line 17, column 4"),
        (OR_LIBRARY.replace(" 0 7 1 8", " 0 7 1"), {"instance": 2}, "line 17 has 3 values"),
        (TAILLARD.format(4, "1 2 3 4\n5 6 7 8"), {}, "line 2 announces 4 jobs and 3 machines"),
        ("3 2\n0 5 1 6\n0 7 1 8", {}, "line 1 announces 3 jobs"),
        ("3 3\n1 2 3\n4 5 6\n7 8 9", {"machines": "1,2"}, 'jobs_in="rows" or jobs_in="columns"'),
    ],
)
def test_the_errors(write, text, options, message):
    with pytest.raises(cellsim.InputError, match=re.escape(message)):
        cellsim.load(write("instances.txt", text), **options)
