import re

import pytest

import cellsim

WHOLE = """\
format = 1
name = "Gehäuse"
time_unit = "min"
jobs = [{ name = "H1", pa = 4, pb = 7.5 }, { pa = 9, pb = 3 }]

[agv]
t_ab = 4
t_ba = 3

[sequencing]
sequence = ["J2", "H1"]
"""
ONE_JOB = "jobs = [{ pa = 1, pb = 2 }]\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", ["cell.toml", "cell.toml.txt"])
def test_every_key_as_notepad_saves_it(write, encoding, name):
    scenario = cellsim.load(write(name, WHOLE.replace("\n", "\r\n").encode(encoding)))
    assert (scenario.name, scenario.time_unit, scenario.names) == ("Gehäuse", "min", ("H1", "J2"))
    assert (list(scenario.pa), list(scenario.pb)) == ([4, 9], [7.5, 3])
    assert (scenario.t_ab, scenario.t_ba) == (4, 3)
    assert cellsim.solve(scenario).sequence == ("J2", "H1")


def test_the_job_table_is_found_beside_the_scenario(write):
    write("class/jobs.csv", "job,pa,pb\nA,1,2\n")
    assert cellsim.load(write("class/cell.toml", 'jobs = "jobs.csv"')).names == ("A",)


def test_arguments_win_over_the_file(write):
    solution = cellsim.solve(write("cell.toml", WHOLE), "given", t_ab=0)
    assert (solution.sequence, solution.scenario.t_ab) == (("H1", "J2"), 0)
    assert solution.scenario.t_ba == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format = 2\nnew_key = 1\n" + ONE_JOB, "format 2, but this cellsim reads format 1"),
        ('name = "x"', "the key 'jobs' is missing"),
        ("jobs = []", "there are no jobs"),
        ('timeunit = "s"\n' + ONE_JOB, "unknown key 'timeunit'. Did you mean 'time_unit'?"),
        (ONE_JOB + "[agv]\ntab = 1", "[agv]: unknown key 'tab'. Did you mean 't_ab'?"),
        ("t_ab = 1\n" + ONE_JOB, "It belongs under [agv]"),
        ("jobs = [{ pa = 1, pb = 2 }, { pa = 1 }]", "job number 2: the key 'pb' is missing"),
        ('jobs = [{ pa = "1", pb = 2 }]', "job number 1: pa must be a number"),
        ("jobs = [{ pa = nan, pb = 2 }]", "pa of job 'J1' is NaN"),
        ("jobs = [[1, 2]]", "a job is written { pa = 4, pb = 7 }"),
        (ONE_JOB + "[agv]\nt_ab = 1,5", "Write decimals with a point"),
        ("name = “x”\n" + ONE_JOB, "Use straight quotes"),
        (ONE_JOB + '[sequencing]\nsequence = ["X"]', "no such job: 'X'"),
        ('jobs = "absent.csv"', "absent.csv: the file cannot be read"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(write, text, message):
    with pytest.raises(cellsim.InputError, match=f"^cell.toml: .*{re.escape(message)}"):
        cellsim.load(write("cell.toml", text))


@pytest.mark.parametrize("typed", ["1.10", "007", "1e3", "true", "2027-01-11", "1_0", '"1.10"'])
def test_a_family_is_taken_as_it_is_typed(typed):
    assert cellsim.load("gearbox", changes={"ma.set_up_for": typed}).ma_set_up_for == typed.strip(
        '"'
    )
