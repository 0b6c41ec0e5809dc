"""cellsim init: the scenario that it writes, its questions, and next week's export."""

import tomllib
from pathlib import Path

import pytest
from exports import START, csv, jobs_of, settled, xlsx
from tables.test_doubts import CASES, unit_of
from tables.test_kinds import QUANTITIES, ROUTINGS, STATUSES, TIME_BASES

import cellsim

EXPORT = (
    "Order;Qty;Due;Customer;Status;Saw (min);Drill (min) / A1;10;2027-01-12;Acme;Open;4;7 / "
    "B2;4;2027-01-11;Bolt;Open;9;3 / C3;5;;Acme;Done;6;5"
)
IN_DOUBT = "Pöntun;Magn;Sög (min);Bor (min) / A1;10;4;7 / B2;4;9;3 / C3;5;6;5"


def saved(text):
    cellsim.init(csv(text), start=START, t_ab=2, t_ba=1)
    return "cell.toml"


@pytest.mark.parametrize("text", [*TIME_BASES, *QUANTITIES, *STATUSES, *ROUTINGS])
def test_the_scenario_reads_as_its_table_does(text):
    draft = cellsim.init(csv(text), "plans/a.toml")
    assert cellsim.load("plans/a.toml", strict=True) == cellsim.load("jobs.csv") == draft.scenario


@pytest.mark.parametrize(("text", "means", "column", "values"), CASES)
def test_a_doubt_stays_open_in_the_scenario_until_it_is_settled(text, means, column, values):
    options = {"start": START, "changes": {"time_unit": unit_of(text)}}
    (doubt,) = cellsim.init(csv(text), **options).scenario.doubts
    assert f"# Doubt about {doubt.about}" in Path("cell.toml").read_text(encoding="utf-8")
    assert list(getattr(settled("cell.toml", means), column)) == values
    (choice,) = (each for each in doubt.choices if means in each.means)
    cellsim.init("jobs.csv", force=True, **options | choice.keywords)
    assert list(getattr(cellsim.load("cell.toml", strict=True), column)) == values


def test_init_and_then_run_on_orders_and_parts(cli):
    sheets = {
        "Orders": "Order;Part;Qty;Due / W1;Shaft;10;2027-01-12 / W2;Cover;4;2027-01-11",
        "Parts": "Part;Saw (min);Drill (min) / Shaft;4;7 / Cover;9;3",
    }
    shown = " ".join(cli("init", xlsx(sheets), "--start", START).stdout.split())
    assert "Qty quantity by title" in shown
    assert "W1 4 7 10 Tue 12 Jan" in shown
    assert "cellsim run cell.toml" in shown
    assert cli("run", "cell.toml", "--strict").exit_code == 0
    written = tomllib.loads(Path("cell.toml").read_text(encoding="utf-8"))
    assert (written["table"]["parts"], written["sequencing"]) == (
        "Parts",
        {"objective": "tardiness", "keep_promises": True},
    )


@pytest.mark.slow
def test_without_a_table_it_writes_a_workbook_that_runs(cli):
    assert cli("init").exit_code == 0
    scenario = cellsim.load("cell.toml", strict=True)
    assert scenario.ma_changeover == {"steel": {"alu": 25}, "alu": {"steel": 40}}
    assert cellsim.run(scenario).validation.ok


def test_nothing_that_is_there_is_lost(cli, write):
    write("cell.xlsx", "mine")
    write("cell.toml", "mine")
    assert "cell.xlsx is there already" in cli("init", "--force").stderr
    assert "replace it with --force" in cli("init", csv(EXPORT)).stderr
    assert Path("cell.xlsx").read_text() == Path("cell.toml").read_text() == "mine"


def test_next_week_the_columns_may_move():
    scenario = saved(EXPORT)
    csv("Drill (min);Status;Order;Saw (min);Customer;Due;Qty / 2;Open;D4;1;7;13.1.;3")
    assert jobs_of(cellsim.load(scenario, strict=True)) == [("D4", 1, 2, 3)]


def test_a_column_that_has_come_is_a_doubt_and_is_not_guessed():
    scenario = saved(EXPORT.replace("Qty", "Price"))
    csv(EXPORT.replace("Customer", "Price"))
    read = cellsim.load(scenario)
    assert ({doubt.about for doubt in read.doubts}, read.quantity[0]) == ({"Qty", "Customer"}, 1)
    assert settled(scenario, "it is the quantity").quantity[0] == 10


def test_a_column_that_has_a_new_title_can_be_told_so():
    scenario = saved(EXPORT)
    csv(EXPORT.replace("Qty", "Magn"))
    assert "which gave the quantity, has gone" in cellsim.load(scenario).doubts[0].question
    renamed = settled(scenario, "now titled Magn")
    assert (renamed.quantity[0], renamed.doubts) == (10, ())


def test_a_status_that_is_new_is_a_doubt():
    scenario = saved(EXPORT)
    csv(EXPORT.replace("Bolt;Open", "Bolt;Parked"))
    assert settled(scenario, "Parked are not").names == ("A1",)


def test_a_column_that_skips_rows_is_watched_for_further_words():
    cellsim.init(csv(EXPORT.replace("Status", "Staða")), start=START, skip="Staða=Done")
    csv(EXPORT.replace("Status", "Staða").replace("Bolt;Open", "Bolt;Cancelled"))
    assert settled("cell.toml", "to be left out").names == ("A1",)


def test_on_a_terminal_it_asks(cli, monkeypatch):
    monkeypatch.setattr("cellsim.cli.init_command._is_a_terminal", lambda: True)
    answers = ["7", "1", "soon", "2,5", "1", "2027-01-11 06:00", "Mon-Fri 6-14; Sat 06:00-12:00"]
    done = cli("init", csv(IN_DOUBT), input="\n".join(answers) + "\n")
    scenario = cellsim.load("cell.toml", strict=True)
    assert "That does not work" in done.stderr
    assert (scenario.quantity[0], scenario.t_ab, scenario.t_ba) == (10, 2.5, 1)
    assert (scenario.start.isoformat(), len(scenario.shifts)) == (f"{START}:00", 2)


def test_it_asks_for_the_unit_that_dates_need_and_each_default_works(cli, monkeypatch):
    monkeypatch.setattr("cellsim.cli.init_command._is_a_terminal", lambda: True)
    done = cli("init", csv(EXPORT.replace(" (min)", "")), input="s\n\n\n\n\n")
    assert "does not work" not in done.stderr
    assert cellsim.load("cell.toml", strict=True).time_unit == "s"


def test_it_asks_whether_a_time_of_0_skips_the_machine(cli, monkeypatch, write):
    monkeypatch.setattr("cellsim.cli.init_command._is_a_terminal", lambda: True)
    cli("init", write("jobs.csv", "Job,Qty,pa,pb\nA,2,4,7\nB,3,9,0\n"), input="1\n2\n1\n")
    assert cellsim.load("cell.toml", strict=True).only == (None, "ma")
