"""Doubts: when there is one, that its choices settle it, and where it is shown."""

import json
import shlex

import openpyxl
import pytest
from exports import CONTAINERS, START, csv, jobs_of, settled

import cellsim

# Most titles here are Icelandic, which the reader does not know, so only values can tell.
QUANTITY = "Pöntun;Magn í pöntun;Sög (min);Bor (min) / A1;10;4;7 / B2;4;9;3 / C3;5;6;5"
COUNTED = "Order;Qty;Lokið;Saw (min);Drill (min) / A1;10;2;4;7 / B2;4;0;9;3 / C3;5;1;6;5"
SETUPS = "Order;Sög (min);Bor (min);Stilling sög / A1;4;7;15 / B2;9;3;20 / C3;6;5;10"
DATED = "Order;Saw (min);Drill (min);Skil / A1;4;7;2027-01-12 / B2;9;3;2027-01-11 / C3;6;5;"
PER_ORDER = "Order;Qty;Sög;Bor / A1;100;400;700 / B2;4;36;12 / C3;25;150;125"
STATUS = "Order;Status;Saw;Drill / A1;opin;4;7 / B2;búin;9;3 / C3;opin;6;5"
GAP = "Order;Due;Saw (min);Drill (min) / A1;2027-01-12;4;7 / B2;strax;9;3 / C3;;6;5"
INF = float("inf")

CASES = [
    (QUANTITY, "the quantity", "quantity", [10, 4, 5]),
    (QUANTITY, "does not matter", "quantity", [1, 1, 1]),
    (COUNTED, "done already", "quantity", [8, 4, 4]),
    (COUNTED, "still to be made", "quantity", [2, 1]),
    (
        COUNTED.replace(";2;4;7", ";100;4;7").replace(";0;", ";1;"),
        "times are for",
        "pa",
        [0.04, 9, 6],
    ),
    (SETUPS, "set-ups of Sög", "setup_a", [15, 20, 10]),
    ("Order;Saw;Drill;Setup / A1;4;7;15", "both machines", "setup_b", [15]),
    (DATED, "due dates", "due", [2520, 1080, INF]),
    (DATED, "no work may begin", "release", [1080, 0, 0]),
    (PER_ORDER, "the whole order", "pa", [4, 9, 6]),
    (PER_ORDER, "one part", "pa", [400, 36, 150]),
    (STATUS, "with búin are not", "names", ["A1", "C3"]),
    (STATUS, "they all are", "names", ["A1", "B2", "C3"]),
    ("Order;Staða;Saw;Drill / A1;open;4;7 / B2;closed;9;3", "left out", "names", ["A1"]),
    (GAP, "at once", "due", [2520, 0, INF]),
    (GAP, "that is right", "due", [2520, INF, INF]),
    (GAP, "left out", "names", ["A1", "C3"]),
    ("Order;Due;Saw (h);Drill (h) / A1;02/01/2027;4;7", "day comes first", "due", [-198]),
    ("Order;Due;Saw (h);Drill (h) / A1;02/01/2027;4;7", "month comes first", "due", [522]),
    ("Order;Due;Saw (h);Drill (h) / A1;46399;4;7", "is a date", "due", [42]),
    ("Order;Due day;Saw (h);Drill (h) / A1;2;4;7 / B2;3;4;1", "count days", "due", [48, 72]),
    ("Order;Due;Deadline;Saw;Drill / A1;30;50;4;7", "gives the due", "due", [50]),
    ("Order;Qty;Qty done;Saw;Drill / A1;;2;4;7 / B2;5;1;9;3", "is one part", "quantity", [1, 4]),
    ("Order;Qty;Saw;Drill / A1;;4;7 / B2;5;9;3", "left out", "names", ["B2"]),
    ("Order;Saw (s);Drill (s);Saw setup / A1;40;70;15", "in min", "setup_a", [900]),
    ("Order;Saw;Drill;Saw setup / A1;0;7;15", "all the same", "setup_a", [15]),
    ("Order;Saw;Drill;Saw setup / A1;0;7;15", "is not set up", "setup_a", [0]),
    ("Order;Family;Saw;Drill;Saw setup / A;X;1;7;5 / B;x;2;1;5", "are one", "family", ["X", "X"]),
]


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize(("text", "means", "column", "values"), CASES)
def test_a_choice_leads_to_its_reading(container, text, means, column, values):
    read = settled(container(text), means, start=START, changes={"time_unit": unit_of(text)})
    assert list(getattr(read, column)) == values
    assert not read.doubts


def unit_of(text):
    return next((unit for unit in ("h", "s") if f"({unit})" in text), "min")


@pytest.mark.slow
@pytest.mark.parametrize("text", dict.fromkeys(case[0] for case in CASES))
def test_every_choice_can_be_pasted_from_the_summary_and_ends_its_doubt(cli, text):
    command = ["run", csv(text), "--optimizer", "given", "--set", f"time_unit={unit_of(text)}"]
    command += ["--start", START]
    summary = cli(*command).stdout
    (doubt,) = json.loads(cli(*command, "--json").stdout)["doubts"]
    pasted = [line[line.index(" --") :] for line in summary.splitlines() if "  --" in line]
    assert list(map(shlex.split, pasted)) == [choice["options"] for choice in doubt["choices"]]
    for choice in doubt["choices"]:
        assert cli(*command, *choice["options"], "--strict").exit_code == 0


def test_dates_without_a_start_are_offered_one():
    read = settled(csv(DATED.replace("Skil", "Due")), "due dates")
    assert list(read.due) == [2520, 1080, INF]


@pytest.mark.parametrize(
    "rows",
    [
        "A;0;40 / B;40;55 / C;55;120 / D;120;130",  # a start and an end
        "A;40;42 / B;90;85 / C;15;16 / D;60;63",  # a plan and its outcome
        "A;40;40 / B;90;10 / C;15;15 / D;60;0",  # parts ordered and shipped
    ],
)
def test_two_columns_that_are_no_machines_are_a_doubt(rows):
    source = csv(f"Pöntun;Fyrri;Seinni / {rows}")
    assert cellsim.load(source).doubts[0].about == "Fyrri and Seinni"
    assert not settled(source, "two machines").doubts


def test_the_likelier_reading_goes_on_and_its_proof_says_what_it_holds_for():
    result = cellsim.run(csv(QUANTITY))
    summary = " ".join(str(result).split())
    assert jobs_of(result.scenario)[0] == ("A1", 4, 7, 1)
    assert summary.startswith("Doubt about Magn í pöntun: Is this the number of parts?")
    assert "for the table as read" in summary
    assert result.doubts == result.scenario.doubts != ()
    assert "as read" not in str(cellsim.run("gearbox"))


@pytest.mark.parametrize(
    "command",
    [
        ["run"],
        ["compare"],
        ["sweep", "--vary", "t_ab=1,2"],
        ["replicate", "--set", "ma.variation.cv=0.1"],
    ],
)
def test_each_command_starts_with_the_doubts_and_strict_refuses(cli, command):
    command = [command[0], csv(QUANTITY), *command[1:]]
    done = cli(*command)
    assert done.stdout.startswith("Doubt about Magn")
    assert (done.stdout + done.stderr).count("Is this the number") == 1
    assert json.loads(cli(*command, "--json").stdout)["doubts"][0]["about"] == "Magn í pöntun"
    refused = cli(*command, "--strict")
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert '--columns "quantity=Magn í pöntun"' in refused.stderr


def test_the_plan_opens_with_the_doubts_and_a_title_stays_text(cli):
    cli("run", csv(QUANTITY.replace("Magn í pöntun", "=Magn")), "--plan", "plan.xlsx")
    book = openpyxl.load_workbook("plan.xlsx")
    first = book.worksheets[0]
    assert (first.title, first["A3"].value, first["A3"].data_type) == ("Doubts", "=Magn", "s")


@pytest.mark.slow
def test_the_page_opens_with_the_doubts_and_a_title_stays_text(cli, visit):
    cli("run", csv(QUANTITY.replace("Magn í pöntun", "<b>Magn")), "--report", "run.html")
    page = visit("run.html")
    assert "<b>Magn" in page.inner_text("#doubts")
    assert page.locator("#doubts").bounding_box()["y"] < 200
