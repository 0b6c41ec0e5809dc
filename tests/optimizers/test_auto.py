import json
import sys
from itertools import count

import pytest
import reference
from cells import Cell, random_cells

import cellsim
from cellsim.optimizers import problem
from cellsim.optimizers.cp_sat import solve_with_cp_sat
from cellsim.optimizers.search.incumbent import Incumbent

NO_HURRY = 600
FAMILIES = ["uniform", "narrow", "correlated", "equal", "bimodal", "reduction", "classroom"]


@pytest.fixture
def endless():
    """Twice any numbers with an odd sum have no split, and no bound here can tell."""
    numbers = [2 * (1000 + 37 * i * i % 997) for i in range(60)]
    numbers[0] += 2 * (sum(numbers) % 4 == 0)
    return cellsim.reduction_cell(numbers)


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("jobs", [21, 51, 201, 1001])
def test_every_family_is_proved(family, jobs):
    cell = cellsim.generate(family, jobs, seed=7)
    solution = cellsim.solve(cell, time_limit=NO_HURRY)
    assert solution.optimal
    assert sorted(solution.order) == list(range(jobs))
    assert solution.makespan == reference.makespan(
        cell.pa, cell.pb, cell.t_ab, cell.t_ba, solution.order
    )


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_middling_cells_against_cp_sat(family):
    both_proved = 0
    for seed, jobs in enumerate([9, 11, 11, 13]):
        cell = cellsim.generate(family, jobs, seed)
        ours = cellsim.solve(cell, time_limit=NO_HURRY)
        order, proved = solve_with_cp_sat(cellsim.Problem(cell, time_limit=4))
        theirs = reference.makespan(cell.pa, cell.pb, cell.t_ab, cell.t_ba, order)
        assert ours.optimal
        assert ours.makespan == theirs if proved else ours.makespan <= theirs
        both_proved += proved
    assert both_proved


@pytest.mark.slow
def test_nine_jobs_against_brute_force():
    for cell in random_cells(120, 9, 9):
        found, best = (cellsim.solve(cell.scenario(), name) for name in ("auto", "brute-force"))
        assert (found.makespan, found.optimal) == (best.makespan, True)


@pytest.mark.slow
def test_the_largest_times_do_not_overflow():
    for cell in random_cells(20, 9, 9):
        pa, pb = ([t * 1e7 + job * 1e-6 for job, t in enumerate(times)] for times in cell[:2])
        large = Cell(pa, pb, cell.t_ab * 1e7, cell.t_ba * 1e7).scenario()
        found, best = (cellsim.solve(large, name) for name in ("auto", "brute-force"))
        assert (found.makespan_ticks, found.optimal) == (best.makespan_ticks, True)


def test_a_proved_answer_depends_on_no_limit_seed_or_unit():
    cell = cellsim.generate("bimodal", 60)
    hundredths = cellsim.Scenario(
        cell.pa / 100, cell.pb / 100, t_ab=cell.t_ab / 100, t_ba=cell.t_ba / 100
    )
    sequence = cellsim.solve(cell, time_limit=NO_HURRY).sequence
    assert cellsim.solve(cell, time_limit=2 * NO_HURRY, seed=5).sequence == sequence
    assert cellsim.solve(hundredths, time_limit=NO_HURRY).sequence == sequence


@pytest.mark.parametrize("name", ["auto", "exact", "iterated-greedy"])
def test_out_of_time_it_gives_its_best_and_an_honest_gap(endless, monkeypatch, name):
    clock = count()
    monkeypatch.setattr(problem.stopwatch, "perf_counter", lambda: next(clock))
    solution = cellsim.solve(endless, name, time_limit=3000)
    assert next(clock) < 3010
    assert (solution.optimal, solution.proof) == (False, None)
    assert solution.lower_bound < solution.makespan < cellsim.solve(endless, "johnson").makespan


def test_ctrl_c_keeps_the_best_sequence(cli, endless, monkeypatch):
    offer, calls = Incumbent.offer, count()

    def interrupted(incumbent, order):
        if next(calls) == 100:
            raise KeyboardInterrupt
        return offer(incumbent, order)

    monkeypatch.setattr(Incumbent, "offer", interrupted)
    done = cli(
        "run", cellsim.save_scenario(endless, "cell.toml"), "--time-limit", NO_HURRY, "--json"
    )
    printed = json.loads(done.stdout)
    assert (done.exit_code, printed["optimal"], printed["validation"]["ok"]) == (0, False, True)
    assert "interrupted" in done.stderr


@pytest.mark.slow
def test_a_long_search_shows_its_progress(endless, watch_progress):
    terminal = watch_progress()
    solution = cellsim.solve(endless, time_limit=0.5)
    assert f"bound {solution.lower_bound:,}" in terminal.getvalue()


def test_100_000_uniform_jobs_end_near_the_bound():
    assert cellsim.solve(cellsim.generate("uniform", 100_000), time_limit=2).gap < 0.001


def test_cp_sat_is_an_ordinary_plugin(cli, monkeypatch):
    assert (
        json.loads(cli("solve", "gearbox", "--optimizer", "cp-sat", "--json").stdout)["makespan"]
        == 64.5
    )
    monkeypatch.setitem(sys.modules, "ortools", None)
    assert 'pip install ".[cp-sat]"' in cli("solve", "gearbox", "--optimizer", "cp-sat").stderr
