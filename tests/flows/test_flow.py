"""Flows, against the formulas of queueing theory and against SimPy."""

import json
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import reference
from cells import random_books, random_equipment, random_variation

import cellsim
from cellsim.flows import sampling
from cellsim.flows.first_jobs import checked_in_simpy
from cellsim.flows.parameters import GroupSize, SamplingParameters
from cellsim.flows.queueing.loads import Loads
from cellsim.flows.runs.passages import InArrivalOrder, UnderARule
from cellsim.flows.steady_state import mser
from cellsim.flows.study import as_a_stream
from cellsim.model.dispatch import FIFO, RULES
from cellsim.optimizers.own_rules import find_rule

EXPONENTIAL = {f"{name}_variation": {"distribution": "exponential"} for name in ("ma", "agv", "mb")}
SHORT_GROUPS = SamplingParameters(in_arrival_order=GroupSize(512, 1))


def line(pa=1, t_ab=1, pb=1, **more):
    return cellsim.Scenario([pa], [pb], t_ab=t_ab, **EXPONENTIAL, **more)


def flow(scenario, rule=None, **more):
    found = cellsim.flow(scenario, rule, **{"seed": 1, "workers": 1, "time_limit": 600} | more)
    assert all(each.validation.ok for each in getattr(found, "cells", [found]))
    return found


def is_about(estimate, exact):
    return abs(estimate.mean - exact) <= 2 * estimate.margin < 0.2 * abs(exact)


def random_streams(count, seed):
    rng = random.Random(seed)
    for number, book in enumerate(random_books(count, seed=seed)):
        demand = {
            "pa": [1 + time for time in book["pa"]],
            "interval": rng.choice([None, 5, 15, 40]),
            "demand_variation": rng.choice(["none", {"distribution": "exponential"}]),
            "mix": rng.choice(["random", "cyclic"]),
        }
        luck = random_variation(rng) if number % 2 else {}
        yield as_a_stream(cellsim.Scenario(**book | demand | luck), FIFO)


@pytest.mark.slow
def test_the_bottleneck_model_is_exact_for_one_product_and_fixed_times():
    rng = random.Random(0)
    for _ in range(40):
        pa, pb, t_ab, t_ba = (rng.randint(1, 9) for _ in range(4))
        equipment = {
            k: v for k, v in random_equipment(rng).items() if k in ("ba", "bb", "agv_count")
        }
        pallets = rng.randint(1, 5)
        found = flow(
            cellsim.Scenario([pa], [pb], t_ab=t_ab, t_ba=t_ba, pallets=pallets, **equipment)
        )
        pace = max((pa + t_ab + pb) / pallets, pa, (t_ab + t_ba) / equipment["agv_count"], pb)
        assert found.throughput.ci == pytest.approx((1 / pace, 1 / pace))
        assert found.pallet_cycle.mean == pytest.approx(pallets * pace)
        assert found.theory["bottleneck"].kind == "exact"
        assert found.theory["bottleneck"].figures["throughput"] == pytest.approx(1 / pace)


@pytest.mark.slow
def test_a_balanced_exponential_line_is_the_practical_worst_case():
    for pallets, found in enumerate(flow(line(), vary={"pallets": "1..5"}), start=1):
        assert is_about(found.throughput, pallets / (pallets + 2))
        assert is_about(found.pallet_cycle, pallets + 2)
        model = found.theory["practical_worst_case"]
        assert (model.kind, model.figures["pallet_cycle"]) == ("exact", pytest.approx(pallets + 2))


def test_mean_value_analysis_is_exact_for_any_means():
    found = flow(line(2, 0.5, 3, pallets=4))
    assert found.theory["mva"].kind == "exact"
    assert found.theory["practical_worst_case"].kind == "approximation"
    assert is_about(found.throughput, found.theory["mva"].figures["throughput"])


@pytest.mark.slow
@pytest.mark.parametrize(("places", "known"), [(0, 22 / 39), (1, 0.6705), (2, 0.7340)])
def test_hunts_and_hillier_and_bolings_lines(places, known):
    assert is_about(flow(line(ba=places, bb=places), precision="0.2%").throughput, known)


@pytest.mark.slow
def test_jacksons_network():
    found = flow(line(1, 0.5, 1.2, interval=1.6))
    exact = sum(1 / (1 / time - 1 / 1.6) for time in (1, 0.5, 1.2))
    assert is_about(found.lead_time, exact)
    assert found.lead_time.margin <= 0.01 * found.lead_time.mean
    assert found.theory["jackson"].figures["lead_time"] == pytest.approx(exact)
    assert is_about(found.kpis["mb.busy"], 0.75)
    assert is_about(found.kpis["bb.mean"], 0.75**2 / 0.25)


@pytest.mark.slow
def test_pollaczek_and_khinchine_with_shares_lots_and_failures():
    scenario = cellsim.Scenario(
        [1, 2],
        [0, 0],
        share=[3, 1],
        quantity=[1, 3],
        interval=4,
        due=[5, None],
        ma_failures={"mtbf": 10, "mttr": 1},
    )
    mean = 1.1 * (0.75 * 1 + 0.25 * 6)
    square = 1.1**2 * (0.75 * 1 + 0.25 * 36) + (0.75 * 1 + 0.25 * 6) / 10 * 2
    wait = square / 4 / (2 * (1 - mean / 4))
    found = flow(scenario)
    assert is_about(found.lead_time, wait + mean)
    assert abs(found.lateness.mean - (wait + 1.1 - 5)) < 2 * found.lateness.margin
    assert found.theory["kingman"].kind == "exact"
    assert found.theory["kingman"].figures["lead_time"] == pytest.approx(wait + mean)


@pytest.mark.slow
def test_cobham_under_spt():
    found = flow(cellsim.Scenario([1, 4], [0, 0], interval=4), "spt", precision="3%")
    wait = (1 + 16) / 2 / 4 / 2
    assert is_about(found.lead_time, 2.5 + (wait / (1 - 1 / 8) + wait / (7 / 8 * 3 / 8)) / 2)


@pytest.mark.slow
def test_the_intervals_keep_their_word():
    cell = cellsim.Scenario([0.7], [0], interval=1, ma_variation={"distribution": "exponential"})
    found = [flow(cell, seed=seed, precision="5%").lead_time for seed in range(200)]
    errors = np.array([(each.mean - 0.7 / 0.3) / each.margin for each in found])
    # With 200 seeds, chance alone moves the share by about 0.015 and the spread by about 5%.
    assert 0.92 <= np.mean(np.abs(errors) <= 1) <= 0.98
    assert np.std(1.96 * errors) == pytest.approx(1, abs=0.12)


@pytest.mark.slow
def test_later_groups_leave_out_the_same_warm_up_as_the_first(monkeypatch):
    monkeypatch.setattr(sampling, "SAMPLING", SHORT_GROUPS)
    found = flow("pallet-loop", precision="0.15%")
    assert found.runs > 512
    runs = InArrivalOrder(found.scenario, seed=1, runs=range(1, found.runs + 1))
    runs.advance(found.warm_up)
    at = runs.advance(found.parts // found.runs - found.warm_up).at
    flow_time = (at["F_b"] - at["S_a"]).mean() / 1e6
    assert found.flow_time.mean == pytest.approx(flow_time, rel=1e-9)


def test_the_mean_set_up_is_that_over_all_pairs_of_jobs():
    rng = np.random.default_rng(0)
    for book in random_books(100, seed=5):
        cell = cellsim.Scenario(**book)
        shares = rng.dirichlet(np.ones(len(cell)))
        jobs = np.arange(len(cell))
        for setups in cell.book.setups.values():
            by_pair = setups.between(jobs[:, None], jobs)
            assert setups.mean(shares) == pytest.approx(shares @ by_pair @ shares, abs=1e-6)


@pytest.mark.slow
def test_littles_law_with_the_work_in_process_from_a_trace():
    found = flow("near-full-load", precision="5%")
    counted = reference.mean_work_in_process(
        cellsim.stretch("near-full-load", 20_000, seed=1).trace
    )
    assert found.throughput.mean * found.flow_time.mean == pytest.approx(counted, rel=0.05)
    assert found.wip.mean == pytest.approx(counted, rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_any_stream_agrees_with_simpy_to_the_tick(rule):
    for number, cell in enumerate(random_streams(14, seed=len(rule.name))):
        if cell.interval or rule is FIFO:
            assert checked_in_simpy(cell, rule, number).ok, cell.settings


def test_the_check_against_simpy_can_fail(monkeypatch):
    advance = InArrivalOrder.advance

    def a_tick_late(runs, count):
        passage = advance(runs, count)
        passage.at["F_b"][-1] += 1
        return passage

    monkeypatch.setattr(InArrivalOrder, "advance", a_tick_late)
    assert not cellsim.flow("pallet-loop", seed=1).validation.ok


def test_the_two_engines_agree_however_the_parts_are_cut_up():
    for number, cell in enumerate(random_streams(30, seed=1)):
        if cell.interval:
            runs = InArrivalOrder(cell, number, range(1, 4))
            in_pieces = np.vstack([runs.advance(count).at["F_b"] for count in (1, 7, 16, 36)])
            whole = UnderARule(cell, number, range(1, 4), FIFO).advance(60).at["F_b"]
            assert in_pieces.tolist() == whole.tolist()


@pytest.mark.slow
def test_a_rule_of_ones_own_sees_the_same_cell_in_a_flow_as_in_simpy():
    def by_the_state(waiting, cell):
        return waiting[
            (cell.ba + 2 * cell.bb + cell.wip + cell.mb_busy + len(cell.family or ""))
            % min(2, len(waiting))
        ]

    for number, cell in enumerate(random_streams(20, seed=2)):
        if cell.interval:
            as_if_built_in = find_rule(by_the_state, cell)._replace(is_built_in=True)
            assert checked_in_simpy(cell, as_if_built_in, number).ok


def test_the_mean_set_up_is_that_of_all_pairs():
    for cell in random_streams(60, seed=3):
        if cell.book.setups and cell.mix == "random":
            rows = np.arange(len(cell))
            pairs = cell.book.setups["setup_b"].between(rows[:, None], rows).mean() / 1e6
            assert Loads(cell).setups["Mb"] * cell.book.parts.mean() == pytest.approx(pairs)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "growing", "bottleneck", "capacity"),
    [
        ({"pa": 2, "interval": 1.5}, ["the loading station"], "Ma", 0.5),
        ({"pb": 2, "interval": 1.5}, ["Bb"], "Mb", 0.5),
        ({"pb": 2, "interval": 2}, ["Bb"], "Mb", 0.5),
        ({"t_ab": 2}, ["Ba"], "AGV", 0.5),
        ({}, ["Ba", "Bb"], "Ma", 1),
        ({"interval": 2.5, "pallets": 1}, ["the loading station"], "pallets", 1 / 3),
        ({"interval": 1.5, "ba": 0, "bb": 0}, ["the loading station"], "Ma", 22 / 39),
    ],
)
def test_a_cell_that_cannot_keep_up_is_told_so(changes, growing, bottleneck, capacity):
    found = flow(line(**changes))
    printed = json.loads(found.to_json())
    assert (printed["stable"], printed["growing"], printed["bottleneck"]) == (
        False,
        growing,
        bottleneck,
    )
    assert printed["throughput"]["mean"] == pytest.approx(capacity, rel=0.01)
    assert printed["lead_time"] is None
    assert (printed["wip"] is None) == (growing != ["the loading station"])
    assert "without end" in " ".join(str(found).split())


def test_a_fixed_beat_can_load_a_cell_to_the_full():
    found = flow(cellsim.Scenario([2], [2], t_ab=1, interval=2, demand_variation="none"))
    assert (found.stable, found.lead_time.ci) == (True, (5, 5))


@pytest.mark.slow
def test_same_family_keeps_up_where_fifo_cannot():
    cell = cellsim.load("family-batches", changes={"interval": 10})
    assert not flow(cell).stable
    assert flow(cell, "same-family", precision="10%").lead_time.mean < 60
    overloaded = flow(cell.replace(interval=4.5), "same-family")
    assert not overloaded.stable
    assert overloaded.throughput.mean == pytest.approx(1 / 6, rel=0.15)


def test_no_time_is_given_before_the_warm_up_is_over():
    found = flow(line(interval=1.002), time_limit=0.2)
    assert (found.stable, found.is_settled, found.lead_time) == (True, False, None)
    assert "warm-up was over" in " ".join(str(found).split())


def test_mser_cuts_a_ramp_and_leaves_a_level():
    level = np.resize([1.0, 1.1, 0.9], 60)
    assert mser(level) < 3
    assert mser(np.append(np.linspace(0, 0.6, 10), level)) in (10, 11, 12)


@pytest.mark.slow
def test_results_do_not_depend_on_the_workers(monkeypatch):
    monkeypatch.setattr(sampling, "SAMPLING", SHORT_GROUPS)
    alone = flow("pallet-loop", precision="0.15%")
    assert alone.runs > 512
    with ThreadPoolExecutor(2) as threads:
        for workers in (2, threads):
            assert (
                flow("pallet-loop", precision="0.15%", workers=workers).to_json() == alone.to_json()
            )


def test_ctrl_c_keeps_what_is_finished(monkeypatch):
    def interrupt(sampler, parts, share=0):
        if parts > 300_000:
            raise KeyboardInterrupt

    monkeypatch.setattr(sampling.Sampler, "_report", interrupt)
    found = flow("pallet-loop", precision="0.001%", vary={"pallets": [2, 3]})
    assert [cell.interrupted for cell in found] == [True]
    assert "Ctrl-C" in str(found)


def test_what_a_flow_leaves_aside_is_in_its_answer():
    found = flow(cellsim.Scenario([2], [1], ma_downtime=[[5, 9]]))
    assert "downtime" in str(found)
    assert "downtime" in json.loads(found.to_json())["notes"][0]
    assert "only flow uses it" in " ".join(str(cellsim.run("near-full-load")).split())


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("demand.interval=0", "must be above 0"),
        ("demand.interval=-1", "cannot be negative"),
        ("demand.mix=any", "must be random or cyclic"),
        ("buffers.ba=20000", "the limit for a flow"),
        ("demand.interval=1e8", "Use a larger time unit"),
    ],
)
def test_bad_demand_is_refused(cli, change, said):
    done = cli("flow", "pallet-loop", "--set", change)
    assert done.exit_code == 2
    assert said in done.stderr


def test_the_demand_survives_a_file_and_a_table_gives_shares(write):
    cell = cellsim.Scenario(
        [1, 2], [2, 1], share=[1, 3], interval=5, demand_variation="none", rule="spt"
    )
    assert cellsim.load(cellsim.save_scenario(cell, "cell.toml")) == cell.replace(name="cell")
    table = write("mix.csv", "job,pa,pb,share\nA,1,2,25%\nB,2,1,75%\n")
    assert cellsim.load(table).share.tolist() == [25, 75]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("vary", "labels"),
    [
        (None, {"warm-up", "Ma", "AGV", "Mb"}),
        ({"pallets": [1, 3, None]}, {"best case", "practical worst case", "simulated"}),
        ({"interval": [4, 8, 12]}, {"no mean", "capacity", "Kingman's formula (approximation)"}),
        (
            {"dispatch": ["eager", "reserved"], "bb": [0, 1]},
            {"Places in Bb = 0", "Places in Bb = 1"},
        ),
    ],
)
def test_each_kind_of_picture(vary, labels):
    found = flow("pallet-loop", vary=vary, precision="10%")
    drawn = {label for ax in found.plot().axes for label in ax.get_legend_handles_labels()[1]}
    assert labels <= drawn
    assert len(found.save(plot="flow.svg", table="flow.csv")) == 2


def test_the_utilisation_over_time_of_a_steady_run():
    result = cellsim.run(cellsim.Scenario([4] * 400, [2] * 400, t_ab=1), "given")
    above, below, _ = result.utilisation().axes
    middles = [np.median(each.get_ydata()) for each in (*above.lines, *below.lines)]
    assert middles == pytest.approx([7 / 4, 1, 1 / 4, 1 / 2], rel=0.05)


@pytest.mark.slow
def test_the_commands(cli):
    done = cli(
        "flow",
        "pallet-loop",
        "--vary",
        "loading.pallets=1,2",
        "--seed",
        7,
        "--json",
        "--csv",
        "curve.csv",
    )
    cells = json.loads(done.stdout)["cells"]
    assert [cell["settings"] for cell in cells] == [{"loading.pallets": 1}, {"loading.pallets": 2}]
    assert len(Path("curve.csv").read_text().splitlines()) == 3
    assert cli("animate", "near-full-load", "--stream", 12, "-o", "stream.html").exit_code == 0
    assert " 12" in Path("stream.html").read_text(encoding="utf-8")
    assert cli("run", "gearbox", "--utilisation", "use.png").exit_code == 0
    assert Path("use.png").stat().st_size
