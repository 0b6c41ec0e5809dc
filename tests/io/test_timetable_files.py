"""Timetables as people save them."""

import pytest

import cellsim

CELL = cellsim.Scenario([2, 1.5, 13], [7, 2, 1], t_ab=3, t_ba=2, time_unit="min")
SAME = {
    "plain": "job,F_a,F_b\nJ2,1.5,6.5\nJ1,3.5,16.5\nJ3,16.5,20.5\n",
    "german": "Blatt 3;;\n\nAuftrag;Ende M1;Ende M2\nj2;1,5;6,5\nj1;3,5;16,5\nj3;16,5;20,5\n",
    "UTF-16": "job\tF_a\tF_b\nJ2\t1.5\t6.5\nJ1\t3.5\t16.5\nJ3\t16.5\t20.5\n".encode("utf-16"),
    "subtitles": "job,F_a,F_b\n,Ma done,Mb done\n\uff2a2,1.5,6.5\nJ1,3.5,16.5\nJ3,16.5,20.5\n",
    "spaces": "Job  Fa  Fb\nJob 2  1.5  6.5\nJob 1  3.5  16.5\nJob 3  16.5  20.5\nMakespan: 20.5\n",
    "no corner": "F_a F_b\nJ2 1.5 6.5\nJ1 3.5 16.5\nJ3 16.5 20.5\n",
    "markdown": "| k | job | $F_{a}$ | $F_b$ (min) |\n|-|-|-|-|\n"
    "|1|J2|1.5|6.5|\n|2|J1|3.5|16.5|\n|3|J3|16.5|20.5|",
    "numbered": "no,job,f_a,f_b\n1,2,1.5,6.5\n2,1,3.5,16.5\n3,3,16.5,20.5\nCmax,,,20.5\n",
    "in columns": "\tJ2\tJ1\tJ3\npa\t1.5\t2\t13\nF_a\t1.5\t3.5\t16.5\nF_b\t6.5\t16.5\t20.5\n",
    "in words": "part,Finish on Ma,Mb completion time,due\n"
    "J2,1.5,6.5,9\nJ1,3.5,16.5,9\nJ3,16.5,20.5,9",
    "durations": "job,F_a,F_b\nJ2,0:01:30,0:06:30\nJ1,0:03:30,0:16:30\nJ3,0:16:30,0:20:30\n",
    "with blanks": "job,S_a,F_a,F_b\nJ2,-,1.5,6.5\nJ1,,3.5,16.5\nJ3,?,16.5,20.5\n",
    "json": '{"job": ["J2", "J1", "J3"], "F_a": [1.5, 3.5, 16.5],'
    ' "F_b": [6.5, 16.5, 20.499999999999996]}',
}


@pytest.mark.parametrize("form", SAME)
def test_it_reads_like_the_plain_one(write, form):
    grade = cellsim.check(CELL, write("mine.txt", SAME[form]))
    assert (grade.ok, grade.marks.right, grade.result.sequence) == (True, 6, ("J2", "J1", "J3"))


@pytest.mark.parametrize(
    "text", ["job,F_b\nJ2,6.5\nJ1,16.5\nJ3,20.5", ",J2,J1,J3\nF_b,6.5,16.5,20.5"]
)
def test_one_instant_alone_either_way_round(write, text):
    assert cellsim.check(CELL, write("mine.csv", text)).marks.right == 3


def test_without_a_header_it_needs_all_six_instants(write, caplog):
    rows = "".join(",".join(map(str, row.values())) + "\n" for row in cellsim.run(CELL).timetable)
    assert cellsim.check(CELL, write("mine.csv", rows)).marks.right == 18
    assert "no header, so read as job,S_a" in caplog.text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is empty"),
        ("job,F_b\n", "no jobs below the header"),
        ("job,x,y\nJ1,1,2\n", "no title names an instant"),
        ("F_a,F_b\n2,12\n3.5,14\n16.5,20.5\n", "no column names the jobs"),
        ("job,F_b\nJ1,12\nJ4,14\nJ3,20\n", "line 3, column 1: there is no job 'J4'"),
        ("job,F_b\nJ1,12\nJ2,14\n,20\n", "line 4, column 1: the job's name is missing"),
        ("job,F_b\nJ1,12\nJ2,14\nJ2,20\n", "Missing: J3. Repeated: J2."),
        ("job,F_b\nJ1,12\nJ2,1x\nJ3,20\n", "line 3, column 2: F_b of job 'J2' is '1x'"),
        ("job,F_b\nJ1,12\nJ2,-3\nJ3,20\n", "cannot be negative"),
        ("job,F_b,Fb\nJ1,1,1\nJ2,1,1\nJ3,1,1\n", "titled as F_b"),
        ("job,F_a,F_b\nJ1,2,12\nJ2,3,5,14\nJ3,1,1\n", "line 3 has 4 cells"),
        ("job F_a F_b\nJ1 2 12\nJ2 14\nJ3 1 1\n", "line 3 has too few values"),
        ("job;F_b\nJ1;1.250\nJ2;1,5\nJ3;2\n", "Use --timetable-decimal point"),
    ],
)
def test_a_bad_timetable(cli, write, content, message):
    done = cli("check", cellsim.save_scenario(CELL, "cell.toml"), write("mine.csv", content))
    assert (done.exit_code, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith("Error: mine.csv: ")
    assert message in done.stderr
