"""Finite buffers, fleets, dispatch rules and downtime, in the simulation and what is made of it."""

import json
from dataclasses import replace
from itertools import pairwise

import ciw
import numpy as np
import pytest
import reference
from cells import (
    BY_HAND,
    Cell,
    assert_littles_law,
    cells,
    equipments,
    events_with_shuffled_processes,
    random_cells,
    random_extended_cells,
)
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

import cellsim
from cellsim.analysis.validation import validate
from cellsim.model.features import DOWNTIME

pytestmark = pytest.mark.slow


def rows_of(result):
    columns = {name: result.timetable[name].tolist() for name in result.timetable.ticks}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def test_the_simulation_follows_the_rules_word_for_word():
    for cell, equipment in random_extended_cells(3000, 1, 9):
        result = cell.run(**equipment)
        assert rows_of(result) == reference.extended(cell, **equipment), (cell, equipment)
        assert result.validation.ok
        assert result.solution.makespan == result.makespan


@pytest.mark.parametrize(
    ("work", "windows", "end"),
    [(10, [[4, 7]], 13), (10, [[2, 6], [4, 8]], 16), (4, [[4, 7]], 4), (0, [[0, 7]], 0)],
)
def test_work_pauses_through_downtime(work, windows, end):
    assert Cell([work], [0], 0, 0).run(ma_downtime=windows).makespan == end


@given(cells(longest=2), equipments(), st.randoms(use_true_random=False))
def test_the_order_of_the_processes_changes_nothing(cell, equipment, rng):
    result = cell.run(**equipment)
    assert events_with_shuffled_processes(result, rng) == list(result.trace)


@given(cells(longest=3), equipments())
def test_no_job_is_lost_doubled_or_stuck_and_no_place_is_overfilled(cell, equipment):
    result = cell.run(**equipment)
    delivered = [event.job for event in result.trace if event.event == "deliver"]
    assert delivered == list(result.sequence)
    rooms = {"S_a D_a": 1, "D_a T_a": equipment["ba"], "U S_b": equipment["bb"], "S_b F_b": 1}
    for span, room in (
        rooms | {"T_a R": equipment["agv_count"], "S_a F_b": equipment["pallets"]}
    ).items():
        enter, leave = (result.timetable[name] for name in span.split())
        assert room is None or max(((enter <= t) & (t < leave)).sum() for t in enter) <= room


@given(cells(), equipments())
def test_more_places_vehicles_or_pallets_never_lengthen_a_sequence(cell, equipment):
    makespan = cell.run(**equipment).makespan
    for key in ("ba", "bb", "agv_count", "pallets"):
        more = None if equipment[key] is None else equipment[key] + 1
        assert cell.run(**equipment | {key: more}).makespan <= makespan


@given(cells())
def test_a_buffers_peak_is_the_fewest_places_that_block_nothing(cell):
    free = cell.run()
    for name in ("ba", "bb"):
        peak = getattr(free.kpis, name).peak
        assert rows_of(cell.run(**{name: peak})) == rows_of(free)
        assert not peak or rows_of(cell.run(**{name: peak - 1})) != rows_of(free)


@given(cells(), equipments())
def test_ten_times_every_time_gives_ten_times_every_instant(cell, equipment):
    windows = {k: [[10 * t for t in w] for w in v] for k, v in equipment.items() if "down" in k}
    longer = Cell(*([10 * t for t in times] for times in cell[:2]), 10 * cell.t_ab, 10 * cell.t_ba)
    scaled = [{name: 10 * t for name, t in row.items()} for row in rows_of(cell.run(**equipment))]
    assert rows_of(longer.run(**equipment | windows)) == scaled


@given(cells())
def test_the_formula_of_the_bufferless_cell(cell):
    pa, pb, t_ab, t_ba = cell
    steps = sum(max(a, t_ab + t_ba, t_ab + b) for a, b in zip(pa[1:], pb, strict=False))
    assert cell.run(ba=0, bb=0, dispatch="reserved").makespan == pa[0] + steps + t_ab + pb[-1]


def test_blocking_and_fleets_against_ciw():
    for number, cell in enumerate(random_cells(200, 2, 10)):
        # Ciw breaks ties at random, so each job's times get a fraction of their own.
        pa, pb = (
            [t + 2 ** -(k % 6 + 1) + 1e-3 * (k + shift) for k, t in enumerate(ts)]
            for shift, ts in enumerate(cell[:2])
        )
        ba, bb, fleet, trip = number % 3, number // 3 % 3, number // 9 % 3 + 1, cell.t_ab + 0.0007
        network = ciw.create_network(
            arrival_distributions=[
                ciw.dists.Sequential([0] * len(pa) + [float("inf")]),
                None,
                None,
            ],
            service_distributions=[
                ciw.dists.Sequential(pa),
                ciw.dists.Deterministic(trip),
                ciw.dists.Sequential(pb),
            ],
            number_of_servers=[1, fleet, 1],
            queue_capacities=[float("inf"), ba, bb],
            routing=[[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, 0.0]],
        )
        simulation = ciw.Simulation(network)
        simulation.simulate_until_max_customers(len(pa))
        timetable = Cell(pa, pb, trip, 0).run(ba=ba, bb=bb, agv_count=fleet).timetable
        for node, instant in enumerate(("D_a", "U", "F_b"), 1):
            exits = sorted(
                each.exit_date for each in simulation.get_all_records() if each.node == node
            )
            assert exits == approx(timetable[instant].tolist())


def test_any_one_of_the_nine_instants_is_checked():
    result = BY_HAND.run(ba=1)
    assert (result.validation.against, result.solution.solvable_cases) == ("recurrences", ())
    for name, column in result.timetable.ticks.items():
        wrong = replace(
            result.timetable, ticks={**result.timetable.ticks, name: column + np.array([0, 1, 0])}
        )
        verdict = validate(wrong, result.scenario, result.durations, random=False)
        assert f"job J2: {name} is" in str(verdict)
        assert "the recurrences give" in str(verdict)
    assert BY_HAND.run(dispatch="reserved").validation.against == "lemma-1"


@given(cells(), equipments())
def test_shares_match_a_count_at_every_unit_of_time(cell, equipment):
    result, rows = cell.run(**equipment), reference.extended(cell, **equipment)
    kpis, units = result.kpis, range(result.makespan or 1)
    spans = {
        "ma": {"busy": ("S_a", "F_a"), "blocked": ("F_a", "D_a")},
        "agv": {"loaded": ("T_a", "T_b"), "blocked": ("T_b", "U"), "empty": ("U", "R")},
        "mb": {"busy": ("S_b", "F_b")},
    }
    for name, activities in spans.items():
        windows, shares = equipment.get(f"{name}_downtime", ()), vars(getattr(kpis, name))
        up = [t for t in units if not any(start <= t < end for start, end in windows)]
        whole = len(units) * (equipment["agv_count"] if name == "agv" else 1)
        for activity, (start, end) in activities.items():
            assert shares[activity] * whole == approx(
                sum(r[start] <= t < r[end] for r in rows for t in up if t < result.makespan)
            )
        assert shares["down"] == approx(1 - len(up) / len(units))
        assert sum(shares[key] for key in ("busy", "blocked", "starved", "down")) == approx(1)
    assert_littles_law(result)


def test_the_critical_path_is_unbroken_and_every_job_on_it_counts():
    for cell, equipment in random_extended_cells(400, 1, 7):
        result = cell.run(**equipment)
        legs = result.critical_path.legs
        assert (legs[0].start, legs[-1].end) == (0, result.makespan)
        assert all(first.end == second.start for first, second in pairwise(legs))
        for leg in (leg for leg in legs if leg.resource != "AGV"):
            key, job = f"p{leg.resource[1]}", int(leg.first_job[1:]) - 1
            longer = [time + (at == job) for at, time in enumerate(getattr(cell, key))]
            slower = cell._replace(**{key: longer}).run(**equipment)
            assert slower.makespan > result.makespan or DOWNTIME in result.scenario.features


def test_the_summary_follows_blocking_and_downtime():
    summary = " ".join(
        str(BY_HAND.run(ba=0, bb=0, mb_downtime=[[6, 9]], dispatch="reserved")).split()
    )
    assert "Ma through J1, the AGV with J1, Mb with J1, Ma (blocked until then) with J3" in summary
    assert "Ma 15 + AGV 6 + Mb 8 + downtime 3; 1 wait for a place" in summary
    assert Cell([6], [5], 0, 0).run(mb_downtime=[[0, 6]]).kpis.bottleneck == "Mb"


def test_set_changes_any_key_and_files_keep_them(cli):
    changes = [
        "buffers.ba=0",
        "buffers.bb=inf",
        "agv.count=2",
        "agv.dispatch=reserved",
        "agv.t_ab=5",
    ]
    changes += ["ma.downtime=[[4, 9]]", "name=7", "sequencing.sequence=E,D,C,B,A"]
    printed = cli("run", "johnson-fails", "--json", *(f"--set={each}" for each in changes)).stdout
    cell = cellsim.load("johnson-fails", t_ab=5).replace(
        ba=0,
        agv_count=2,
        dispatch="reserved",
        ma_downtime=[[4, 9]],
        name="7",
        sequence=list("EDCBA"),
    )
    assert printed == cellsim.run(cell).to_json()
    assert printed == cli("run", cellsim.save_scenario(cell, "cell.toml"), "--json").stdout
    assert json.loads(printed)["validation"]["against"] == "recurrences"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("buffers.ba", "takes KEY=VALUE"),
        ("buffer.ba=2", "Did you mean 'buffers.ba'?"),
        ("buffers.ba=-1", "buffers.ba must be a whole number of 0 or more"),
        ("buffers.bb=1.5", "buffers.bb must be a whole number"),
        ("loading.pallets=0", "loading.pallets must be a whole number of 1 or more"),
        ("pallets=2.5", "pallets must be a whole number"),
        ("agv.count=0", "from 1 to 100"),
        ("agv.count=two", "count must be a whole number"),
        ("agv.dispatch=lazy", "eager or reserved"),
        ("ma.downtime=[120, 150]", "list of [start, end] pairs"),
        ("mb.downtime=[[120, 30]]", "ends before it starts"),
        ("agv.downtime=[[-1, 3]]", "window 1 of agv.downtime is -1"),
        ("jobs=x.csv", "cannot change jobs"),
        ("agv.t_ab.x=1", "must be a number"),
    ],
)
def test_a_bad_setting(cli, change, message):
    done = cli("run", "gearbox", "--set", change)
    assert (done.exit_code, done.stderr.count("\n")) == (2, 1)
    assert message in done.stderr
