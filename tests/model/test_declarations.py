"""What follows from declaring a setting or a column once, and how features guard the proofs."""

import inspect
import pickle
from dataclasses import FrozenInstanceError
from datetime import date, datetime

import pytest
from cells import BY_HAND, Cell

import cellsim
from cellsim.model.jobs.columns import COLUMNS, JobColumn
from cellsim.model.scenario import Scenario
from cellsim.model.settings import SETTINGS
from cellsim.optimizers.registry import BUILT_IN
from cellsim.theory import gilmore_gomory
from cellsim.theory.bounds import strongest

VARIATION = {"distribution": "gamma", "cv": 0.3}
FAILURES = {"mtbf": 50, "mttr": 2.5}
VALUES = {
    **{"name": "Line 2", "time_unit": "s", "t_ab": 1.5, "t_ba": 7, "ba": 0, "bb": 3},
    **{"agv_count": 2, "dispatch": "reserved", "optimizer": "neh", "sequence": ("J3", "J1", "J2")},
    **{"pallets": 2, "interval": 4.5, "demand_variation": None, "mix": "cyclic"},
    **{"loading_time": 1.5, "loading_tray": 20, "unloading_time": 2},
    **{"ma_set_up_for": "J1", "mb_set_up_for": "J2", "first": ("J3",), "mb_queue": ("J2",)},
    **dict.fromkeys(("ma_shifts", "mb_shifts"), ({"days": "Tue", "from": "06:00", "to": "14:00"},)),
    "overtime": ((datetime(2027, 1, 9, 6), date(2027, 1, 9)),),
    **{"ma_name": "Lathe", "mb_name": "Mill"},
    **{"rule": "spt", "objective": "lead-time", "keep_promises": True},
    **{"print_columns": ("Customer",), "print_days": (date(2027, 1, 4), date(2027, 1, 5))},
    **{f"{machine}_forbidden": {"J1": ("J2",)} for machine in ("ma", "mb")},
    **{f"{machine}_changeover": {"J1": {"J2": 2.5}} for machine in ("ma", "mb")},
    **{"start": datetime(2027, 1, 4, 6), "holidays": (date(2027, 1, 6),), "split": True},
    "shifts": ({"days": "Mon-Fri", "from": "22:00", "to": "06:00"},),
    **{f"{resource}_downtime": ((4, 9.5),) for resource in ("ma", "agv", "mb")},
    **{f"{resource}_variation": VARIATION for resource in ("ma", "agv", "mb")},
    **{f"{resource}_failures": FAILURES for resource in ("ma", "agv", "mb")},
}
PLAIN = BY_HAND.scenario(name="Line 1")
DATED = PLAIN.replace(start=date(2026, 12, 21), time_unit="min")


@pytest.mark.parametrize("keyword", SETTINGS)
def test_a_setting_goes_by_both_names_everywhere_and_reads_back(keyword):
    value = VALUES[keyword]
    changed = DATED.replace(**{keyword: value})
    assert getattr(changed, keyword) == value
    assert changed != DATED
    others = {name: each for name, each in DATED.settings.items() if name != keyword}
    for name in (keyword, SETTINGS[keyword].key):
        assert changed.get(name) == value
        same = [
            Scenario(DATED.pa, DATED.pb, **others, **{name: value}),
            DATED.replace(**{name: changed.get(name)}),
            cellsim.load(DATED, changes={name: value}),
            cellsim.sweep(DATED, {name: [value]}, replications=2).cells[0].scenario,
            cellsim.load(cellsim.save_scenario(changed, "cell.toml")),
            pickle.loads(pickle.dumps(changed)),
        ]
        assert {changed, *same} == {changed}
    assert inspect.signature(Scenario).parameters[keyword].default == SETTINGS[keyword].default


def test_the_command_line_takes_both_names(cli):
    by_key, by_keyword = (
        cli("run", "gearbox", "--set", f"{fleet}=2", "--set", f"{cv}=0.2", "--seed", 1).stdout
        for fleet, cv in (("agv.count", "ma.variation.cv"), ("agv_count", "ma_variation.cv"))
    )
    assert "2 vehicles" in by_key
    assert by_key == by_keyword


def test_parts_of_a_setting_and_a_setting_given_twice():
    cell = PLAIN.replace(ma_variation=VARIATION).replace(**{"ma.variation.cv": 0.1})
    assert cell.ma_variation == {"distribution": "gamma", "cv": 0.1}
    assert (cell.get("ma_variation.cv"), cell.get("mb.variation.cv")) == (0.1, None)
    with pytest.raises(cellsim.InputError, match="no part 'sd'"):
        cell.get("ma.variation.sd")
    with pytest.raises(cellsim.InputError, match="are one setting"):
        cell.replace(**{"agv_count": 2, "agv.count": 3})


def test_equality_goes_by_the_jobs_too_and_nothing_can_be_changed():
    assert BY_HAND.scenario(name="Line 1") == PLAIN
    for changes in ({"pa": [2, 1, 14]}, {"pb": [7, 2, 2]}, {"names": ["A", "B", "C"]}):
        assert PLAIN.replace(**changes) != PLAIN
    PLAIN.pa[0] = 99
    assert PLAIN.pa[0] == 2
    with pytest.raises(FrozenInstanceError):
        PLAIN.ba = 1


@pytest.fixture
def made_up_column(monkeypatch):
    monkeypatch.setitem(COLUMNS, "cooling", JobColumn("cooling", default=lambda job: 0))


@pytest.fixture(params=["column", "setting"])
def made_up(request, monkeypatch, made_up_column):
    """The keywords that give a cell of three jobs a feature of which no proof has heard."""
    if request.param == "column":
        return {"cooling": [0, 5, 0]}
    robots = SETTINGS["agv_count"]._replace(keyword="robots", key="ma.robots", feature="robots")
    monkeypatch.setitem(SETTINGS, "robots", robots)
    return {"robots": 2}


def test_a_column_needs_only_its_declaration(made_up_column):
    cell = BY_HAND.scenario(cooling=[0, 5, 0.5], name="Line 1")
    assert cellsim.load(cellsim.save_scenario(cell, "cell.toml")) == cell
    assert cellsim.Problem(cell.with_jobs(["J3", "J2"])).cooling.tolist() == [0.5, 5]
    assert list(cell.to_dataframe()) == ["job", "pa", "pb", "cooling"]
    assert cell.features == {"cooling"}
    assert cell.replace(cooling=[0, 0, 0]).features == set()
    with pytest.raises(cellsim.InputError, match="cooling of job 'J2' is -1"):
        cell.replace(cooling=[0, -1, 0])


@pytest.mark.parametrize("more", [{}, {"ba": 0, "bb": 0, "dispatch": "reserved"}, {"agv_count": 2}])
def test_a_made_up_feature_switches_off_every_proof_and_optimizer(made_up, more):
    known = Cell([4, 5, 6], [6, 5, 4], 1, 1).scenario(**more)
    best = cellsim.solve(known)
    assert best.optimal
    cell = known.replace(**made_up)
    result = cellsim.run(cell, sequence=best.sequence)
    solution = result.solution
    assert (solution.optimal, solution.lower_bound, solution.solvable_cases) == (False, 0, ())
    assert "not proved optimal" in str(result)
    assert result.validation.against != "lemma-1"
    assert not strongest.valid_bounds(cell, strongest.PAPER_BOUNDS + strongest.EXTENDED_BOUNDS)
    assert not gilmore_gomory.applies(cell)
    (feature,) = made_up
    for name in (*BUILT_IN, "cp-sat"):
        with pytest.raises(cellsim.InputError, match=feature):
            cellsim.solve(cell, name)
    for claim in (cellsim.to_flow_shop, lambda cell: cellsim.dominates(cell, "J1", "J2")):
        with pytest.raises(cellsim.InputError, match=feature):
            claim(cell)


def test_under_a_made_up_feature_a_job_is_only_known_to_end_after_its_release(made_up):
    cell = BY_HAND.scenario(release=[0, 9, 4], due=[1, 2, 3], objective="max-lateness", **made_up)
    assert cellsim.solve(cell, sequence=cell.names).objective.lower_bound == 9 - 2


def test_a_made_up_feature_voids_the_reduction(made_up_column):
    cell = cellsim.reduction_cell([2, 2, 3, 3])
    sequence = cellsim.solve(cell).sequence
    with pytest.raises(cellsim.InputError, match="not a solution of a cell made by"):
        cellsim.reduction_subset(cellsim.solve(cell.replace(cooling=[1] * 7), sequence=sequence))


def test_a_problem_lists_its_columns_and_settings_for_completion():
    problem = cellsim.Problem(PLAIN)
    assert {"names", "ba", "due", "t_rnd", "value"} <= set(dir(problem))
    assert all(hasattr(problem, name) for name in dir(problem))
