"""The bundled scenarios teach what their comments say."""

import re
import shlex
from pathlib import Path

import pytest
import reference

import cellsim
from cellsim.io.examples import example_paths


@pytest.mark.slow
@pytest.mark.parametrize("name", cellsim.examples())
def test_each_is_proved_and_its_suggested_command_runs(cli, name):
    is_large = name.startswith("week")
    result = cellsim.run(name, time_limit=1 if is_large else 10)
    assert result.validation.ok
    assert is_large or cellsim.solve(name, "auto").optimal
    suggested = re.search(r"# Try: cellsim ([^,\n]*)", example_paths()[name].read_text())[1]
    assert cli(*shlex.split(suggested)).exit_code == 0


@pytest.mark.parametrize(
    ("name", "cases", "best", "by_johnson"),
    [
        ("gearbox", (), 64.5, 70),
        ("johnson-fails", (), 45, 49),
        ("case-i", ("i", "iv"), 43, 43),
        ("case-ii", ("ii",), 47, 50),
        ("case-iii", ("iii", "iv"), 41, 41),
        ("case-iv", ("iv",), 47, 47),
    ],
)
def test_the_makespans_in_the_comments(name, cases, best, by_johnson):
    cell, solution = cellsim.load(name), cellsim.solve(name, "johnson")
    assert reference.optimum(cell.pa.tolist(), cell.pb.tolist(), cell.t_ab, cell.t_ba) == best
    assert (solution.solvable_cases, solution.makespan) == (cases, by_johnson)


def test_the_what_ifs_in_the_comments():
    assert all(leg.first_job != leg.last_job for leg in cellsim.run("gearbox").critical_path.legs)
    assert cellsim.solve("case-i", t_ab=0, t_ba=0).makespan == 41
    assert cellsim.solve("case-iv", t_ab=5).solvable_cases == ()
    assert "bound" in cellsim.solve("brackets").proof
    best = cellsim.run("agv-bound")
    assert best.kpis.bottleneck == "AGV"
    assert best.makespan - cellsim.solve("agv-bound", t_ba=3).makespan == 12
    assert cellsim.solve("agv-bound", sequence=list("EABCDGF")).makespan == best.makespan + 8


def test_copies_run_and_never_replace_an_edited_file(cli, write):
    write("mine/gearbox.toml", "edited")
    assert "kept your own" in cli("examples", "mine").stderr
    assert Path("mine/gearbox.toml").read_text() == "edited"
    assert len(cellsim.load("mine/brackets.toml")) == 24
    assert "johnson-fails" in cli("examples").stdout


def test_the_what_ifs_of_the_extended_cells():
    def makespan(name, optimizer=None, **changes):
        return cellsim.solve(cellsim.load(name).replace(**changes), optimizer).makespan

    assert [makespan("tight-buffers", name) for name in ("johnson", "auto")] == [76, 60]
    assert makespan("tight-buffers", "johnson", ba=None, bb=None) == 59
    assert makespan("tight-buffers", "auto", bb=1) == 59
    assert cellsim.run("tight-buffers").kpis.ma.blocked == pytest.approx(24 / 76)
    assert [makespan("second-agv", agv_count=count) for count in (1, 2, 3, 4)] == [85, 49, 46, 46]
    assert makespan("shift-break") - makespan("shift-break", ma_downtime=[], mb_downtime=[]) == 15


def test_a_place_that_saves_nothing_on_paper_saves_minutes_under_breakdowns():
    none, one = cellsim.sweep("breakdowns", {"buffers.ba": [0, 1]}, seed=1)
    assert none.solution.makespan == one.solution.makespan
    assert one.difference(none).ci[1] < -2


def test_the_what_ifs_of_the_order_books():
    lots = cellsim.load("lots")
    assert [cellsim.solve(lots.replace(split=each)).makespan for each in (False, True)] == [52, 43]
    assert [cellsim.solve("set-ups", name).makespan for name in ("given", "auto")] == [138, 69]
    assert cellsim.run("release-dates").critical_path.legs[0].start == 60
    shifts = cellsim.load("shifts")
    assert [job.finish_at.day for job in cellsim.run(shifts).jobs.late] == [28]
    second = {"days": "Mon-Fri", "from": "14:00", "to": "22:00"}
    assert not cellsim.run(shifts.replace(shifts=[*shifts.shifts, second])).jobs.late
    week = cellsim.load("week")
    assert (len(week), week.quantity.sum()) == (40, 5000)
