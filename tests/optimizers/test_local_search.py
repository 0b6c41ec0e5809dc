"""The compiled local search: its arithmetic, what it finds, and who has to wait for it."""

import json
import os
import random
import shutil
import signal
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import reference
from cells import random_books, running_books
from exhaustive import EveryOrder, books_with_objectives

import cellsim
from cellsim.model.objectives import OBJECTIVES
from cellsim.optimizers.general.local_search import annealing, tables, walker
from cellsim.optimizers.general.local_search.quick_evaluator import quick_evaluator
from cellsim.optimizers.rest import RemainingJobs
from cellsim.optimizers.search import stopwatch
from cellsim.optimizers.search.evaluator import Evaluator, insertions
from cellsim.rules import whole_jobs

pytestmark = pytest.mark.slow  # the first of them may have to compile


def walker_of(scenario):
    return walker.Walker(scenario, tables.tables_of(whole_jobs.JobStepper(scenario)), seed=1)


def in_a_new_python(code, **environment):
    command = [sys.executable, "-c", f"import cellsim, sys\n{code}"]
    environment = os.environ | {"PYTHONPATH": str(Path(cellsim.__file__).parents[1])} | environment
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("matrices", ["for whole jobs", "for later parts", "none"])
def test_its_finishes_are_those_of_numpy_and_of_the_rules_word_for_word(matrices, monkeypatch):
    if matrices != "for whole jobs":
        monkeypatch.setattr(tables, "ANNEALING", replace(tables.ANNEALING, most_matrix_cells=0))
    if matrices == "none":
        monkeypatch.setattr(whole_jobs, "_MOST_WORK_ON_POWERS", 0)
    rng = random.Random(1)
    for book in random_books(400, seed=len(matrices)):
        jobs = len(book["pa"])
        if rng.random() < 0.5:
            book["quantity"] = [rng.randint(1, 40) for _ in range(jobs)]
            period = rng.randint(5, 200)
            book["mb_downtime"] = [[at * period, at * period + 3] for at in range(1, 12)]
        scenario = cellsim.Scenario(**book)
        order = np.array(rng.sample(range(jobs), jobs))
        compiled = walker_of(scenario).finishes(order).tolist()
        assert compiled == Evaluator(scenario).all_finishes(order[:, None])[:, 0].tolist(), book
        by_hand = reference.finishes(order.tolist(), **book)
        assert compiled == [by_hand[job] * 10**6 for job in order], book


@pytest.mark.slow
def test_it_goes_on_from_a_running_cell():
    rng = np.random.default_rng(0)
    for book in running_books(400, 2, seed=7):
        rest = RemainingJobs(cellsim.Scenario(**book))
        if len(rest.free):
            order = rng.permutation(len(rest.free))
            in_simpy = cellsim.run(rest.whole, sequence=[rest.scenario.names[job] for job in order])
            expected = in_simpy.jobs.finish[len(rest.fixed) :].tolist()
            assert walker_of(rest.scenario).finishes(order).tolist() == expected, book


def test_a_short_cooling_nearly_always_finds_the_best_of_all_orders():
    found = 0
    for book in books_with_objectives(150, fewest_jobs=5, most_jobs=6, seed=3):
        every = EveryOrder(cellsim.Scenario(**book))
        one = walker_of(every.scenario)
        for _ in range(3):
            list(one.cool(every.orders[-1], 20_000 * one.step_cost, lambda: 0))
        assert sorted(one.best_order) == list(every.orders[0])
        found += every.evaluator.rank(one.best_order)[0] == every.best[0]
    assert found >= 146


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_what_a_walk_over_many_windows_remembers_is_true(objective):
    scenario = cellsim.generate("plant-night-shift", 200, seed=1).replace(objective=objective, bb=2)
    one = walker_of(scenario)
    by_date = np.argsort(scenario.book.due, kind="stable")
    list(one.cool(by_date, 10**6, lambda: 0))
    evaluator = Evaluator(scenario)
    score, makespan = evaluator.score_and_makespan(one.best_order)
    assert score < evaluator.score_and_makespan(by_date)[0]
    in_mean_weights = score / (scenario.book.weight.mean() if scenario.goal.is_a_sum else 1)
    assert one.best_rank == (pytest.approx(in_mean_weights), makespan)
    assert len(annealing.anneal.signatures) == 1, "another type of argument compiles it again"


def test_a_search_without_a_proof_leads_with_its_gain(cli):
    cellsim.save_scenario(cellsim.generate("plant", 150, seed=1), "plant.toml")
    threads = threading.active_count()
    fields = json.loads(cli("solve", "plant.toml", "--time-limit", 1, "--json").stdout)
    assert threading.active_count() <= threads
    by_date = cellsim.solve("plant.toml", "edd")
    assert fields["baseline"] == {"optimizer": "edd", "value": by_date.objective.value}
    assert fields["objective"]["value"] < by_date.objective.value
    assert by_date.baseline is None

    solution = cellsim.solve("plant.toml", time_limit=0.5)
    gain = 1 - solution.objective.value / by_date.objective.value
    words = " ".join(str(replace(solution, was_still_improving=True)).split())
    assert f"{gain:.1%} less than going by due date" in words
    assert words.index("less than going") < words.index("not proved optimal: the lower bound is")
    assert "still improving" in words
    assert "nothing better" in " ".join(str(replace(solution, was_still_improving=False)).split())


def test_the_heuristic_alone_gives_the_same_for_a_seed():
    scenario = cellsim.generate("shop", 14, seed=2)
    first, second = (cellsim.solve(scenario, "iterated-greedy", time_limit=600) for _ in range(2))
    assert not first.cut_short
    assert first.sequence == second.sequence


def test_ctrl_c_keeps_the_best_sequence_and_ends_the_helper(monkeypatch):
    cool = walker.Walker.cool

    def interrupted(self, *arguments):
        for stint, cost in enumerate(cool(self, *arguments)):
            if stint == 10 and threading.current_thread() is threading.main_thread():
                signal.raise_signal(signal.SIGINT)
            yield cost

    monkeypatch.setattr(walker.Walker, "cool", interrupted)
    threads = threading.active_count()
    solution = cellsim.solve(cellsim.generate("plant", 150, seed=1), time_limit=600)
    assert solution.interrupted
    assert solution.objective.value < solution.baseline.value
    assert threading.active_count() <= threads


def test_a_stopped_clock_charges_no_time_limit(monkeypatch):
    seconds = [100.0]
    monkeypatch.setattr(stopwatch, "perf_counter", lambda: seconds[0])
    monkeypatch.setattr(stopwatch, "_stops", [])
    problem = cellsim.Problem(cellsim.load("gearbox"), time_limit=10)
    with stopwatch.stopped():
        seconds[0] += 6
    seconds[0] += 1
    assert problem.time_left() == 9


def test_cells_that_are_proved_at_once_never_load_numba():
    in_a_new_python(
        "for family in 'classroom', 'uniform', 'lead', 'due', 'release', 'changeover', 'shop':\n"
        "    assert cellsim.run(cellsim.generate(family, 12), time_limit=600).solution.optimal\n"
        "assert cellsim.run(cellsim.generate('uniform', 200), time_limit=600).solution.optimal\n"
        "assert 'numba' not in sys.modules"
    )


SEARCH = (
    "import logging; logging.basicConfig()\n"
    "solution = cellsim.solve(cellsim.generate('plant-maintained', 40), time_limit=2)\n"
    "assert solution.objective.value < solution.baseline.value\n"
)


def test_without_numba_a_slower_search_runs_and_says_so():
    done = in_a_new_python(f"sys.modules['numba'] = None\n{SEARCH}")
    assert "Numba cannot be loaded" in done.stderr


def test_it_compiles_once_with_a_notice_even_where_the_installation_cannot_be_written_to():
    ignored = shutil.ignore_patterns("__pycache__")
    copy = Path(shutil.copytree(Path(cellsim.__file__).parent, "site/cellsim", ignore=ignored))
    # A file in the cache's place stops an administrator too, which permissions would not.
    (copy / "optimizers/general/local_search/__pycache__").touch()
    home = str(Path("home").absolute())
    places = {"PYTHONPATH": "site", "NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": home, "HOME": home}
    assert "compiling the search" in in_a_new_python(SEARCH, **places).stderr
    assert "compiling" not in in_a_new_python(SEARCH, **places).stderr


def test_the_search_goes_on_whatever_is_wrong_with_its_cache():
    ignored = shutil.ignore_patterns("__pycache__")
    copy = Path(shutil.copytree(Path(cellsim.__file__).parent, "site/cellsim", ignore=ignored))

    def said(code=""):
        return in_a_new_python(code + SEARCH, PYTHONPATH="site", NUMBA_CACHE_DIR="cache").stderr

    if sys.platform != "win32":
        full_disk = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))\n"
        assert "could not be kept for next time: File too large" in said(full_disk)
    assert "compiling" in said()
    for ending, bytes_left in (("nbi", 0), ("nbc", 5000)):
        (file,) = Path("cache").rglob(f"*.{ending}")
        file.write_bytes(file.read_bytes()[:bytes_left])
        assert "compiling" in said()
    assert "compiling" not in said()
    with (copy / "optimizers/general/parameters.py").open("a") as file:
        file.write("# changed\n")
    assert "compiling" in said()


def test_the_quick_evaluator_times_whole_and_partial_sequences_as_the_plain_one_does():
    cell = cellsim.generate("plant-maintained", 80, 1)
    quick, plain = quick_evaluator(cell), Evaluator(cell)
    assert quick.compiled_finishes
    for count in 1, 17, 79:
        orders = insertions(np.arange(count), 79)[:, ::8]
        assert quick.all_finishes(orders).tolist() == plain.all_finishes(orders).tolist()
