import re

import pytest

import cellsim


def jobs_in(path, **options):
    scenario = cellsim.load(path, **options)
    return list(zip(scenario.names, scenario.pa, scenario.pb, strict=True))


@pytest.mark.parametrize(
    "content",
    [
        "job,pa,pb\nWelle,4,7.5\nGehäuse,9,3\n",
        "\ufeffJob;PA;PB\r\nWelle;4;7,5\r\nGehäuse;9;3\r\n;;\r\n",
        "pb\tjob\tpa\r7.5\tWelle\t4\r3\tGehäuse\t9".encode("utf-16"),
        'Week 12,,\n\njob, pa, pb\n"Welle", 4, 7.5\nGehäuse, 9, 3\nTotal,13,10.5'.encode("cp1252"),
        'job,due,pa,pb\nWelle,Monday,4,"7,5"\n# rush order\nGehäuse,,9,3',
    ],
)
def test_tables_as_they_are_saved(write, content):
    assert jobs_in(write("jobs.csv", content)) == [("Welle", 4, 7.5), ("Gehäuse", 9, 3)]


def test_a_line_break_in_a_name_becomes_a_space(write):
    assert jobs_in(write("jobs.csv", 'job,pa,pb\n"Pump\r\ncover",1,2')) == [("Pump cover", 1, 2)]


def test_a_table_without_travel_times_runs_with_zero_and_says_so(write, caplog):
    assert cellsim.run(write("jobs.csv", "pa,pb\n1,2")).makespan == 3
    assert "runs with t_ab = t_ba = 0" in caplog.text


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("", "there are no jobs"),
        ("A,1,2\n\nB,,2", "line 4: pa of job 'B' is empty"),
        ("A,1,n/a", "line 2: pb of job 'A' is 'n/a', which is not a number"),
        ("A,1,nan", "not a number"),
        ("A,1,2\nB,-1,2", "line 3: pa of job 'B' is -1"),
        ("A,1,2\nA,1,2", "line 3: the name 'A' is used twice"),
        ("A,1,5,2", "line 2 has 4 cells"),
        ('A,"1,250",2', "could mark decimals or thousands"),
        ("A,1,2\nTotal,5,5", "not the sums of the rows above"),
    ],
)
def test_a_bad_table_is_named_with_its_line(write, rows, message):
    with pytest.raises(cellsim.InputError, match=f"^jobs.csv: .*{re.escape(message)}"):
        cellsim.load(write("jobs.csv", f"job,pa,pb\n{rows}"))
