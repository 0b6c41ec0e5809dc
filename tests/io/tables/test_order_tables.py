"""An order book's columns, as people title and fill them."""

import re
from datetime import date, datetime
from math import inf

import pandas as pd
import pytest

import cellsim

START = "2026-12-21T06:00"
BOOK = cellsim.Scenario(
    [4, 9],
    [7, 3],
    names=["A", "B"],
    quantity=[10, 1],
    family=["steel", None],
    setup_a=[15, 0],
    setup_b=[10, 5],
    release=[0, 30],
    due=[120, None],
    weight=[2, 1],
)


@pytest.fixture
def load(write):
    def read(text, **options):
        return cellsim.load(write("jobs.csv", text.replace(" / ", "\n")), t_ab=0, t_ba=0, **options)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "job,pa,pb,quantity,family,setup_a,setup_b,release,due,weight / "
        "A,4,7,10,steel,15,10,0,120,2 / B,9,3,,,,5,30,,",
        "Family,Order,Qty,Setup Mill,Turn,Mill,Turn set-up,Ready,Due date,Weight / "
        "steel,A,10 pcs,10,4,7,15,-,120,2 / ,B,1,5,9,3,0,30,-,1",
        "Auftrag;Losgröße;Rüstzeit Drehen;Drehen;Rüstzeit Fräsen;Fräsen;Familie;Freigabe;"
        "Liefertermin;Gewichtung / A;10;15;4;10;7;steel;0;120;2 / B;1;0;9;5;3;;30;;1 / "
        "Summe;11;15;13;15;10",
        "Part,Pcs,Setup,Turn (min/pc),Setup,Mill (s/pc),Family,Release (h),Due (min),Weight / "
        "A,10,15,4,600,420,steel,0,120,2 / B,1,0,9,300,180,,0.5,,1",
        "Part,Turn,,Mill,,Qty,Family,r_j,d_j,w_j / ,Setup,Run,Setup,Run / "
        "A,15,4,10,7,10,steel,0,120,2 / B,0,9,5,3,1,,30,,1",
        "Part,Qty,Turn total,Mill total,Setup 2,Setup 1,Family,Release,Due,Weight / "
        "A,10,40,70,10,15,steel,0,120,2 / B,1,9,3,5,0,,30,,1",
        "Job,Op,Machine,Setup,Run time,Qty,Family,Release,Due,Weight / A,20,Mill,10,7,,,,120, / "
        "A,10,Turn,15,4,10,steel,0,120,2 / B,10,Turn,,9,1,,30,, / B,20,Mill,5,3,1,,30,,",
        "Job,A,B / M1,4,9 / M2,7,3 / Setup M1,15,0 / Setup M2,10,5 / Quantity,10,1 / "
        "Family,steel, / Release,0,30 / Due,120, / Weight,2,1",
    ],
)
def test_each_way_to_keep_an_order_book(load, text):
    assert load(text).replace(name="", time_unit="") == BOOK


def test_python_data_and_saved_scenarios_keep_every_column():
    frame = BOOK.to_dataframe()
    for source in (frame, frame.to_dict("list"), frame.to_dict("records")):
        assert cellsim.load(source) == BOOK
    assert cellsim.load(cellsim.save_scenario(BOOK, "a.toml")).replace(name="") == BOOK
    assert cellsim.Scenario(BOOK.pa, BOOK.pb, due=BOOK.due).due.tolist() == [120, inf]


def test_lekin(load):
    cell = load(
        "Shop: Flow / Job: A /   RGB: 1;2;3 /   Release: 5 /   Due: 20 /   Weight: 3 / "
        "  Oper: Wkc1;4;A /   Oper: Wkc0;7;A /  / Job: B /   Oper: Wkc1;9;A /   Oper: Wkc0;3;A"
    )
    wanted = {"names": ["A", "B"], "release": [5, 0], "due": [20, None], "weight": [3, 1]}
    assert cell == cellsim.Scenario([4, 9], [7, 3], name="jobs", **wanted)


def test_a_mass_and_a_priority_are_used_only_if_named(load):
    text = "Part,Turn,Mill,Weight (kg),Priority,Los / A,4,7,50,2,10"
    assert load(text, machines="Turn,Mill").weight[0] == 1
    cell = load(text, columns="weight=Priority,quantity=Los")
    assert (cell.weight[0], cell.quantity[0], cell.pb[0]) == (2, 10, 7)


def test_ignore_gives_the_old_reading_and_machine_numbers_keep_their_meaning(load):
    text = "Part,Pcs,Turn,Mill,Release / A,10,4,7,5 / B,1,9,3,0"
    cell = load(text, ignore="Pcs,Release", machines="2,3")
    assert (cell.features, cell.pa.tolist()) == (set(), [4, 9])
    assert load(text, machines="3,2").pa.tolist() == [7, 3]


@pytest.mark.parametrize(
    ("first", "second", "options"),
    [
        ("2027-01-02", "2027-01-13", {}),
        ("02.01.2027", "13.01.2027", {}),
        ("01/02/2027", "01/13/2027", {}),
        ("02/01/2027", "13/01/2027", {}),
        ("02/01/2027", "03/01/2027", {"date_order": "dmy"}),
    ],
)
def test_one_date_settles_the_order_for_all(load, first, second, options):
    text = f"Part,Turn (h),Mill (h),Due / A,4,7,{first} / B,9,3,{second}"
    assert load(text, start="2027-01-01", **options).due[0] == 48


def test_dates_in_a_workbook_and_in_a_frame():
    rows = [
        ["A", 4, 7, date(2026, 12, 22)],
        ["B", 9, 3, datetime(2026, 12, 21, 8)],
        ["C", 1, 1, None],
    ]
    frame = pd.DataFrame(rows, columns=["Part", "Turn (h)", "Mill (h)", "Due"])
    frame.to_excel("jobs.xlsx", index=False)
    for source in ("jobs.xlsx", frame, frame.assign(Due=pd.to_datetime(frame["Due"]))):
        assert cellsim.load(source, start=START).due.tolist() == [42, 2, inf]


@pytest.mark.parametrize(
    ("cell", "start", "cause"),
    [
        ("soon", START, "line 2, column 4: Due of job 'A' is 'soon', which is neither a time"),
        ("31.02.2027", START, "there is no such day"),
        ("2026-12-22", None, "say when the cell starts"),
        ("14:00", START, "could be a time of day or a duration"),
    ],
)
def test_a_due_date_that_cannot_be_read_is_a_doubt_or_if_named_an_error(load, cell, start, cause):
    text = f"Part,Turn (min),Mill (min),Due / A,4,7,{cell}"
    read = load(text, start=start)
    assert (read.due[0], cause in read.doubts[0].question) == (inf, True)
    with pytest.raises(cellsim.InputError, match=re.escape(cause)):
        load(text, start=start, columns={"due": "Due"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "Part,Qty,Turn,Mill / A,1,4,7 / B,2.5,9,3",
            "line 3, column 2: Qty of job 'B' is 2.5, but",
        ),
        ("Part,Qty,Turn,Mill / A,many,4,7", 'give its value with read_as="Qty: many=VALUE"'),
        ("Part,Qty,Turn,Mill / A,1,4,7 / B,99999999999,9,3", "line 3: there are 100,000,000,000"),
        ("Part,Turn,Mill,Release / A,4,7,soon", "line 2, column 4: Release of job 'A' is 'soon'"),
        ("Part,Turn,Mill,Turn setup / A,4,7,-5", "Turn setup of job 'A' is -5"),
        ("Part,Turn,Mill,Turn setup (h) / A,4,7,1", "the machines' times have no unit"),
        ("Job,Machine,Time,Qty / A,M1,4,5 / A,M2,7,6", "line 3, column 4: Qty of job 'A' is '6'"),
    ],
)
def test_a_bad_cell_is_named(load, text, message):
    with pytest.raises(cellsim.InputError, match=re.escape(message)):
        load(text)


@pytest.mark.parametrize(
    "text",
    [
        "from/to,steel,alu / steel,-,25 / alu,10,0",
        "to \\ from;steel;alu / steel;;10 / alu;25;",
        "From,To,Time (s) / steel,alu,1500 / alu,steel,600",
    ],
)
def test_a_changeover_table_beside_the_scenario(write, text):
    write("cell/saw.csv", text.replace(" / ", "\n"))
    jobs = '[{pa = 1, pb = 1, family = "steel"}, {pa = 1, pb = 1, family = "alu"}]'
    path = write("cell/a.toml", f'time_unit = "min"\njobs = {jobs}\n[ma]\nchangeover = "saw.csv"')
    cell = cellsim.load(path)
    assert cell.ma_changeover == {"steel": {"alu": 25}, "alu": {"steel": 10}}
    assert cell.with_jobs(["J1"]).ma_changeover is None
    with pytest.raises(cellsim.InputError, match="is an input"):
        cellsim.run(cell).save(plan="cell/saw.csv")


def test_eight_digits_are_a_date_only_if_the_other_numbers_are(load):
    seconds = load("job,pa,pb,release / A,1,1,20261222 / B,1,1,20940535 / C,1,1,600")
    assert seconds.release.tolist() == [20261222, 20940535, 600]
    dates = load("job,pa (min),pb (min),release / A,1,1,20261222 / B,1,1,0", start=START)
    assert dates.release.tolist() == [18 * 60, 0]


def test_families_that_differ_only_in_their_spelling_are_pointed_out(write):
    table = write("a.csv", "job,family,pa,pb\nA,Steel,1,2\nB,steel,3,4\n")
    assert "Steel and steel count as two families" in " ".join(cellsim.load(table).notes)


def test_releases_that_have_lost_their_date_format_are_refused(write):
    table = write("a.csv", "job,pa (min),pb (min),Release\nA,1,2,46400\nB,3,4,46398\n")
    with pytest.raises(cellsim.InputError, match="lost its format"):
        cellsim.load(table, start="2027-01-11T06:00")
