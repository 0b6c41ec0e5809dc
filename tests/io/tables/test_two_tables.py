"""Orders beside parts or routings, and changeover tables as plants keep them."""

import re

import pytest
from exports import CONTAINERS, WORKBOOKS, csv, jobs_of, settled, xlsx

import cellsim

ORDERS = "Order;Part;Qty / W1;Shaft;10 / W2;cover ;4 / W3;Shaft;5"
PARTS = (
    "Part;Family;Saw (min);Drill (min);Saw set-up / Cover;alu;9;3;20 / Shaft;steel;4;7;15 / "
    "Bolt;brass;n/a;1;0"
)
ROUTINGS = (
    "Part;Op;Machine;Time (min);Set-up;Family / Cover;10;Saw;9;20;alu / Cover;20;Drill;3;;alu / "
    "Shaft;20;Drill;7;0;steel / Shaft;10;Saw;4;15;steel / Bolt;10;Press;1;0;brass"
)
JOBS = [
    ("W1", 4, 7, 10, "steel", 15),
    ("W2", 9, 3, 4, "alu", 20),
    ("W3", 4, 7, 5, "steel", 15),
]


def read(source, **options):
    return jobs_of(cellsim.load(source, strict=True, **options), "family", "setup_a")


@pytest.mark.parametrize("container", WORKBOOKS)
@pytest.mark.parametrize("parts", [PARTS, ROUTINGS])
def test_two_sheets_are_found_and_joined_in_either_order(container, parts):
    sheets = {"Read me": "Exported on Monday", "Stamm": parts, "Offen": ORDERS}
    assert read(container(sheets)) == read(container(dict(reversed(sheets.items())))) == JOBS


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("parts", [PARTS, ROUTINGS])
def test_two_files(container, parts):
    assert read(csv(ORDERS), parts=container(parts, "parts")) == JOBS


def test_a_scenario_names_its_parts_beside_itself(write):
    write("cell/o.csv", ORDERS.replace(" / ", "\n"))
    write("cell/p.csv", PARTS.replace(" / ", "\n"))
    scenario = write("cell/a.toml", 'jobs = "o.csv"\n[table]\nparts = "p.csv"')
    assert read(scenario) == JOBS
    with pytest.raises(cellsim.InputError, match="is an input"):
        cellsim.run(scenario).save(plan="cell/p.csv")


def test_numbers_of_parts_match_with_or_without_their_leading_zeros():
    orders = csv("Pöntun;Vara;Qty / P-101;4711;2 / P-102;4712;3")
    parts = csv("Númer;Sög (min);Bor (min) / 004712;9;3 / 004711;4;7", "parts")
    assert jobs_of(cellsim.load(orders, parts=parts)) == [("P-101", 4, 7, 2), ("P-102", 9, 3, 3)]


def test_the_sheet_of_parts_alone_is_a_doubt():
    source = xlsx({"Orders": ORDERS, "Parts": PARTS.replace("n/a", "1")})
    together = settled(source, "belong together", sheet="Parts")
    assert jobs_of(together, "family", "setup_a") == JOBS


@pytest.mark.parametrize(
    ("orders", "parts", "message"),
    [
        (ORDERS + " / W4;Pin;1", PARTS, "line 5: order 'W4' is for the part 'Pin', which has no"),
        (
            ORDERS + " / W4;Pin;1",
            ROUTINGS,
            "line 5: order 'W4' is for the part 'Pin', which has no",
        ),
        (ORDERS + " / W4;Bolt;1", PARTS, "parts.csv, line 4, column 3: Saw (min) of job 'W4'"),
        (
            ORDERS,
            PARTS + " / Shaft;steel;5;7;15",
            "line 3, column 3 and again in parts.csv, line 5",
        ),
        (ORDERS + " / W4;;1", PARTS, "line 5, column 2 names no part"),
        ("Order;Vara;Qty / W1;Pin;1", PARTS, "none of its columns has the parts of parts.csv"),
    ],
)
def test_a_fault_is_named_in_the_table_that_has_it(orders, parts, message):
    with pytest.raises(cellsim.InputError, match=re.escape(message)):
        cellsim.load(csv(orders), parts=csv(parts, "parts"))


def test_orders_without_times_point_to_the_second_table():
    with pytest.raises(cellsim.InputError, match="name it with `parts`"):
        cellsim.load(csv(ORDERS))


FAMILIES = "Order;Family;Saw (min);Drill (min) / A;steel;4;7 / B;alu;9;3"
MATRIX = "from \\ to;steel;alu / steel;0;25 / alu;10;0"
CHANGES = {"steel": {"alu": 25}, "alu": {"steel": 10}}


def with_table(text, container=csv, jobs=FAMILIES):
    return csv(jobs), {"ma.changeover": container(text, "changes")}


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize(
    "text",
    [
        ";Brass;STEEL;Alu / Brass;-;5;5 / STEEL;5;-;25 / Alu;5;10;-",
        "Rüstmatrix / von/nach;steel;alu / steel;-1;25 / alu;10;-1",
        "next \\ previous;steel;alu / steel;9999;10 / alu;25;9999",
        "Id;Nach;Von;Dauer (s);Bemerkung / 1;alu;steel;1500;ok / 2;steel;alu;600;",
        "Machine;From;To;Time / Drill;steel;alu;1 / Saw;steel;alu;25 / Saw;alu;steel;10",
        "From;To;Drill (min);Saw (min) / steel;alu;1;25 / alu;steel;2;10 / alu;brass;3;x",
    ],
)
def test_a_changeover_table_as_a_plant_keeps_it(container, text):
    source, changes = with_table(text, container)
    assert cellsim.load(source, changes=changes, strict=True).ma_changeover == CHANGES


@pytest.mark.parametrize("container", WORKBOOKS)
def test_a_sheet_of_changeovers_is_used_if_it_names_its_machine_and_else_a_doubt(container):
    named = cellsim.load(container({"Jobs": FAMILIES, "Drill changeovers": MATRIX}), strict=True)
    assert (named.ma_changeover, named.mb_changeover) == (None, CHANGES)
    chosen = settled(container({"Jobs": FAMILIES, "Matrix": MATRIX}), "for Saw")
    assert (chosen.ma_changeover, chosen.mb_changeover) == (CHANGES, None)


def test_a_sheet_that_knows_the_machines_by_other_names_is_a_doubt():
    text = "Machine;From;To;Time / WC2;steel;alu;1 / WC1;steel;alu;25 / WC1;alu;steel;10"
    assert settled(xlsx({"Jobs": FAMILIES, "List": text}), "WC1 is Saw").ma_changeover == CHANGES


def test_a_family_that_the_table_lacks_is_a_doubt():
    source, changes = with_table(MATRIX, jobs=FAMILIES + " / C;brass;1;1")
    assert cellsim.load(source, changes=changes).doubts[0].about == "brass"
    assert settled(source, "the longest", changes=changes).ma_changeover["alu"]["brass"] == 25


def test_a_table_that_gives_no_change_is_a_doubt_beside_the_jobs_own_set_ups_too():
    jobs = "Order;Family;Saw;Drill;Saw set-up / A;steel;4;7;5 / B;alu;9;3;5"
    source, changes = with_table("To;Time / alu;25 / steel;10", jobs=jobs)
    assert cellsim.load(source, changes=changes).doubts[0].about == "steel to alu"


def test_half_a_matrix_is_a_doubt():
    source, changes = with_table(MATRIX.replace("10", ""))
    assert settled(source, "the way back", changes=changes).ma_changeover["alu"]["steel"] == 25


def test_a_table_without_a_unit_beside_jobs_in_seconds_is_a_doubt():
    source, changes = with_table(MATRIX, jobs=FAMILIES.replace("min", "s"))
    assert settled(source, "in min", changes=changes).ma_changeover["alu"]["steel"] == 600


@pytest.mark.parametrize("again", ["Shaft", "shaft", "SHAFT"])
def test_a_part_in_two_spellings_with_different_times_is_a_double(write, again):
    orders = write("orders.csv", "Order,Part,Qty\nA1,Shaft,2\n")
    parts = write("parts.csv", f"Part,pa,pb\nShaft,4,7\nPin,1,1\n{again},5,7\n")
    with pytest.raises(cellsim.InputError, match=r"has times in .*line 2.* and again in .*line 4"):
        cellsim.load(orders, parts=parts)


def test_a_part_in_two_spellings_with_the_same_times_is_read(write):
    orders = write("orders.csv", "Order,Part,Qty\nA1,Shaft,2\n")
    parts = write("parts.csv", "Part,pa,pb\nShaft,4,7\nshaft,4,7\n")
    assert cellsim.load(orders, parts=parts).pa.tolist() == [4]
