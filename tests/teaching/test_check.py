"""Grading timetables. The right and the mistaken ones are worked out here, apart from cellsim."""

import json
import random
from pathlib import Path

import openpyxl
import pytest
import reference
from cells import BY_HAND, Cell, random_cells, random_extended_cells, random_replications

import cellsim
from cellsim.model.results.timetable import INSTANTS
from cellsim.teaching.mistakes import ADVICE
from cellsim.teaching.worked_rules import WorkedRules

CLASS = Cell([10, 10, 12, 5, 3, 9, 2], [4, 3, 7, 9, 6, 7, 11], 3, 5)


def named(rows, instants=INSTANTS, order=None):
    jobs = order or range(len(rows))
    return [
        {"job": f"J{j + 1}"} | {i: row[i] for i in instants}
        for j, row in zip(jobs, rows, strict=True)
    ]


def by_hand(cell, slip=None, **bent):
    """Works the six rules, or others in their place. ``slip`` adds 1 at a position and instant."""
    rules = {
        "S_a": lambda v, last, job: last["F_a"],
        "F_a": lambda v, last, job: v["S_a"] + cell.pa[job],
        "T_a": lambda v, last, job: max(v["F_a"], last["T_b"] + cell.t_ba * bool(job)),
        "T_b": lambda v, last, job: v["T_a"] + cell.t_ab,
        "S_b": lambda v, last, job: max(v["T_b"], last["F_b"]),
        "F_b": lambda v, last, job: v["S_b"] + cell.pb[job],
    } | bent
    rows = [dict.fromkeys(INSTANTS, 0)]
    for job in range(len(cell.pa)):
        rows.append(values := {})
        for instant, rule in rules.items():
            values[instant] = rule(values, rows[-2], job) + ((job, instant) == slip)
    return rows[1:]


@pytest.mark.slow
def test_the_rules_that_it_quotes_are_those_of_the_simulation():
    rng = random.Random(0)
    fixed = (cell.run(**equipment) for cell, equipment in random_extended_cells(400, 1, 8))
    for run in (*fixed, *random_replications(200)):
        rules = WorkedRules.of(run, rng.sample(["D_a", "U", "R"], rng.randint(0, 3)))
        truth = {name: column.tolist() for name, column in run.timetable.ticks.items()}
        assert rules.apply({}, range(len(run.sequence)), truth)[0] == truth


@pytest.mark.slow
def test_one_slip_anywhere_is_named_and_all_that_follows_is_carried_forward():
    rng = random.Random(1)
    for cell in random_cells(300, 1, 6):
        k, instant = rng.randrange(len(cell.pa)), rng.choice(INSTANTS)
        right, rows = reference.recurrences(*cell), by_hand(cell, (k, instant))
        marks = cellsim.check(cell.scenario(), named(rows)).marks
        first = marks.first_wrong
        assert (first.job, first.instant, first.expected) == (
            f"J{k + 1}",
            instant,
            right[k][instant],
        )
        wrong = sum(
            row[i] != good[i] for row, good in zip(rows, right, strict=True) for i in INSTANTS
        )
        assert (marks.slip_count, marks.carried_count, marks.right) == (
            1,
            wrong - 1,
            6 * len(rows) - wrong,
        )
        assert f"= {first.expected}" in first.rule


def test_the_report(cli, write):
    cellsim.save_scenario(BY_HAND.scenario(), "cell.toml")
    write("mine.csv", "job,T_a,T_b,F_b\nJ1,2,5,12\nJ2,5,8,14\nJ3,16,19,21\n")
    done = cli("check", "cell.toml", "mine.csv")
    text = " ".join(done.stdout.split())
    assert (done.exit_code, done.stderr) == (1, "")
    assert "2 fresh slips, 1 only carried forward, 6 of 9 right" in text
    assert "job J2: T_a is 5, but the right value is 7" in text
    assert (
        "T_a = max(F_a, T_b[J1] + t_ba) = max(3, 5 + 2) = 7 The empty return is forgotten" in text
    )
    assert "F_b = S_b + pb = 19 + 1 = 20 Carried forward T_b of J2" in text
    assert "this sequence is optimal" in text
    printed = json.loads(cli("check", "cell.toml", "mine.csv", "--json").stdout)
    assert (printed["ok"], printed["first_wrong"]["mistake"]) == (False, "forgot-return")


MISTAKEN = {
    "forgot-return": by_hand(CLASS._replace(t_ba=0)),
    "ignored-agv": by_hand(CLASS, T_a=lambda v, last, job: v["F_a"]),
    "ignored-mb": by_hand(CLASS, S_b=lambda v, last, job: v["T_b"]),
    "left-too-soon": by_hand(CLASS, T_a=lambda v, last, job: last["T_b"] + 5 if job else v["F_a"]),
    "started-too-soon": by_hand(CLASS, S_b=lambda v, last, job: last["F_b"] or v["T_b"]),
    "forgot-trip": by_hand(CLASS._replace(t_ab=0)),
    "round-trip": by_hand(CLASS, T_b=lambda v, last, job: v["T_a"] + 8),
    "swapped-trips": by_hand(CLASS._replace(t_ab=5, t_ba=3)),
    "swapped-machines": by_hand(CLASS._replace(pa=CLASS.pb, pb=CLASS.pa)),
    "late-return": by_hand(CLASS, T_a=lambda v, last, job: max(v["F_a"], last["T_b"]) + 5),
    "earlier-of-two": by_hand(
        CLASS,
        T_a=lambda v, last, job: min(v["F_a"], last["T_b"] + 5) if job else v["F_a"],
        S_b=lambda v, last, job: min(v["T_b"], last["F_b"]) if job else v["T_b"],
    ),
    "no-buffer": reference.extended(CLASS, ba=0),
}
OVERLOOKED = {
    "ignored-blocking": {"ba": 0, "bb": 0},
    "ignored-pallets": {"pallets": 2},
    "one-vehicle": {"agv_count": 2},
    "ignored-downtime": {"ma_downtime": [[12, 19]]},
    "ignored-setups": {"setup_a": [0, 0, 2, 0, 0, 0, 0]},
    "ignored-release": {"release": [0, 0, 40, 0, 0, 0, 0]},
    "ignored-loading": {"loading_time": 1},
}
# These need columns or rows of their own, and are tested with the trays and stations.
OF_HANDLING = {"ignored-unloading", "time-of-a-piece"}


@pytest.mark.parametrize("mistake", sorted(ADVICE.keys() - OF_HANDLING))
def test_the_usual_mistakes_are_recognized(mistake):
    order = [6, 5, 4, 3, 2, 1, 0] if mistake == "listed-order" else None
    rows = named(MISTAKEN.get(mistake) or by_hand(CLASS), order=order)
    marks = cellsim.check(CLASS.scenario(**OVERLOOKED.get(mistake, {})), rows).marks
    assert {slip.mistake for slip in marks.slips} == {mistake}


def test_a_mistake_shows_even_in_the_last_column_alone():
    grade = cellsim.check(CLASS.scenario(), named(MISTAKEN["forgot-return"], ["F_b"]))
    assert grade.marks.first_wrong.mistake == "forgot-return"


def test_a_value_just_outside_the_tolerance_is_blamed_on_no_mistake():
    rows = named(by_hand(CLASS, slip=(6, "F_b")))
    slip = cellsim.check(CLASS.scenario(), rows, tolerance=0.6).marks.first_wrong
    assert (slip.job, slip.instant, slip.mistake) == ("J7", "F_b", None)


def test_a_slip_far_down_a_long_table():
    cell = Cell([3] * 3000, [2] * 3000, 2, 2)
    rows = by_hand(cell, T_a=lambda v, last, job: max(v["F_a"], last["T_b"] + 2 * (job != 2500)))
    marks = cellsim.check(cell.scenario(), named(rows)).marks
    assert [(slip.job, slip.mistake) for slip in marks.slips] == [("J2501", "forgot-return")]


def test_the_distance_from_the_optimum():
    rng = random.Random(2)
    for cell in random_cells(60, 2, 6):
        order = rng.sample(range(len(cell.pa)), len(cell.pa))
        grade = cellsim.check(cell.scenario(), named(reference.extended(cell, order), order=order))
        assert grade.ok
        assert grade.excess == reference.makespan(*cell, order) - reference.optimum(*cell)
        assert ("is optimal" in str(grade)) == (grade.excess == 0)


def test_downtime_and_blocking_appear_in_the_rule():
    scenario = BY_HAND.scenario(bb=0, mb_downtime=[[6, 9]])
    grade = cellsim.check(
        scenario, {"job": ["J1", "J2", "J3"], "F_b": [12, None, None], "U": [5, 10, None]}
    )
    assert [slip.rule for slip in grade.marks.slips] == [
        "F_b = S_b + pb + downtime = 5 + 7 + 3 = 15",
        "U = max(T_b, F_b[J1]) = max(10, 12) = 12, going by the values before it",
    ]
    assert grade.marks.blank == 3


@pytest.mark.parametrize("day", [[], ["--seed", 4, "--replication", 2]])
@pytest.mark.parametrize("name", ["gearbox", "shift-break", "breakdowns"])
def test_cellsims_own_files_pass(cli, write, name, day):
    write("run.json", cli("run", name, *day, "--json", "--timetable", "run.csv").stdout)
    for file in ("run.csv", "run.json"):
        assert cli("check", name, file, *day).exit_code == (name == "breakdowns" and not day)


def test_a_rounded_export_needs_a_tolerance_and_a_sorted_one_gets_a_hint():
    run = cellsim.run("breakdowns", seed=1)
    table = run.timetable.to_dataframe()
    assert cellsim.check("breakdowns", run.timetable, seed=1).ok
    assert not cellsim.check("breakdowns", table.round(1), seed=1).ok
    assert cellsim.check("breakdowns", table.round(1), seed=1, tolerance=0.05).ok
    by_name = cellsim.check("breakdowns", table.sort_values("job"), seed=1)
    assert (by_name.ok, by_name.rows_out_of_order) == (False, True)
    assert "Sort the rows" in " ".join(str(by_name).split())


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("family", ["classroom", "uniform"])
def test_a_worksheet_and_its_key(cli, family, suffix):
    files = "-o", "cell.toml", "--worksheet", f"sheet.{suffix}", "--answer-key", f"key.{suffix}"
    assert cli("generate", family, "--seed", 1, *files).exit_code == 0
    done = cli("check", "cell.toml", f"key.{suffix}")
    assert (done.exit_code, "all 42 values" in done.stdout) == (0, True)
    assert "no instant is filled in yet" in cli("check", "cell.toml", f"sheet.{suffix}").stderr
    cli("generate", family, "-n", 7, "--seed", 2, "-o", "other.toml")
    assert "the right scenario" in cli("check", "other.toml", f"key.{suffix}").stderr


def test_every_seed_gives_another_worksheet_on_which_the_mistakes_show():
    scenarios = [cellsim.generate("classroom", 5, seed) for seed in range(200)]
    cells = [Cell(s.pa.tolist(), s.pb.tolist(), s.t_ab, s.t_ba) for s in scenarios]
    assert len(set(map(str, cells))) == 200
    for cell in cells:
        assert by_hand(cell._replace(t_ba=0)) != by_hand(cell)
        assert by_hand(cell, S_b=lambda v, last, job: v["T_b"]) != by_hand(cell)


def test_names_stay_text_and_a_failed_export_changes_nothing():
    scenario = BY_HAND.scenario(names=["=1+1", "007", "b"], name="=A1", mb_downtime=[[6, 9.5]])
    cellsim.save_worksheet(scenario, answer_key="key.xlsx")
    cellsim.save_worksheet(scenario, answer_key="key.csv")
    sheet = openpyxl.load_workbook("key.xlsx").active
    assert "f" not in {cell.data_type for row in sheet.iter_rows() for cell in row}
    assert "Mb is down from 6 to 9.5. Its work pauses meanwhile." in [
        cell.value for cell in sheet["A"]
    ]
    assert all(cellsim.check(scenario, key).ok for key in ("key.xlsx", "key.csv"))
    with pytest.raises(cellsim.InputError, match="must end in"):
        cellsim.save_worksheet(scenario, "sheet.csv", answer_key="key.pdf")
    assert not Path("sheet.csv").exists()


@pytest.mark.parametrize(
    ("answer", "right", "verdict"),
    [
        (..., 3, "No answer yet"),
        (0.1 + 0.2, 0.3, "Right"),
        (3.1, 3, "Not yet. Think."),
        ("3", 3, "Not yet"),
        (" agv", "AGV", "Right"),
        (("a", 2), ["A", 2], "Right"),
        (["a"], ["a", "b"], "Not yet"),
        (4, lambda number: number % 2 == 0, "Right"),
        (5, lambda number: number % 2 == 0, "Not yet"),
    ],
)
def test_answers_that_check_themselves(capsys, answer, right, verdict):
    cellsim.check_answer(answer, right, hint="Think.")
    assert capsys.readouterr().out.startswith(verdict)
