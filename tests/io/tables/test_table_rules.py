"""The table reader's small rules, each by itself."""

import pytest

import cellsim
from cellsim.io.tables import meanings
from cellsim.io.tables.detect import header, orientation
from cellsim.io.tables.detect.machines import choose_two
from cellsim.io.tables.formats.text import find_separator
from cellsim.io.tables.grid import SHEET, Grid
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.titles import terms_of
from cellsim.io.tables.values import numbers
from cellsim.io.tables.values.units import unit_in


def grid(text, origin=","):
    return Grid.of(enumerate((row.split(",") for row in text.split(" / ")), 1), origin)


def test_a_grid_drops_blanks_and_remembers_places():
    cells = grid(" / ,a, ,b / ,c", SHEET)
    assert cells.cells.tolist() == [["a", "b"], ["c", ""]]
    assert cells.place(1, 1) == cells.transposed().place(1, 1) == "row 3, column D"


@pytest.mark.parametrize(
    ("line", "separator"),
    [
        ("A;4,5;7,5", ";"),
        ("4,5;7,5", ";"),
        ("A 4,5 7", " "),
        ("Job 1,4,5", ","),
        ("J 1\t4\t5", "\t"),
    ],
)
def test_the_separator(line, separator):
    assert find_separator([line]) == separator


@pytest.mark.parametrize(
    ("cell", "value"),
    [("1,250.5", 1250.5), ("1.250,5", 1250.5), ("1\xa0250", 1250), ("\uff14", 4), ("1e2", 100)],
)
def test_numbers_that_can_mean_one_thing_only(cell, value):
    assert numbers.parse_numbers([cell], ",", None)[0].tolist() == [value]


def test_the_other_cells_settle_a_doubtful_number():
    assert numbers.parse_numbers(["1,250", "2,5"], None, None)[0].tolist() == [1.25, 2.5]
    assert numbers.parse_numbers(["1,250"], ",", None)[1] == "1,250"


@pytest.mark.parametrize(
    ("rule", "yes", "no"),
    [
        (meanings.heads_jobs, "job_id,Teil,Part No.,Tâche,Zadanie", "Job 1,Cut,"),
        (meanings.heads_machines, "Machine,stage_id,Номер_станка", "Machine 1"),
        (meanings.heads_an_index, ",#,Unnamed: 0,Nr.", "job"),
        (meanings.heads_something_else, "due_date,Liefertermin,Total time", "Finish,Cut"),
        (meanings.names_a_job, "J1,Job 12,Teil B", "job,M1"),
        (meanings.names_a_machine, "pa,M2,p_machine1,Machine B (min),Máquina 1", "Machine,J1,Mill"),
        (meanings.names_a_total, "TOTAL:,Summe,Grand total", "Totem,Total 2"),
        (unit_in, "Cut (min),pa_min,Weld [s],time/h", "Cut,Machine S,Admin"),
    ],
)
def test_the_words(rule, yes, no):
    assert all(map(rule, yes.split(",")))
    assert not any(map(rule, no.split(",")))


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("A,1,2 / B,3,4", (0, False)),
        ("Plan / x,y,z / A,1,2", (1, True)),
        ("Week,12 / x,y,z / A,1,2", (1, True)),
        ("Plan / Job,1,2,3 / M1,4,5,6 / M2,7,8,9", (1, True)),
        ("Plan / ,x,1,2,3 / ,y,4,5,6 / ,z,7,8,9", (1, True)),
        ("A,n/a,n/a / B,1,2", (0, False)),
        ("M1,1,2,3 / M2,4,5,6 / M3,7,8,9", (0, False)),
    ],
)
def test_where_the_table_starts(text, start):
    assert header.find_start(grid(text), None) == start


def test_labels_tell_the_orientation():
    assert orientation.by_labels(["x", "y"], ["M1", "M2"], TableOptions()) == "columns"
    assert orientation.by_labels(["x", "y"], ["J1", "J2"], TableOptions()) == "rows"
    assert (
        orientation.by_labels(["x", "y"], ["u", "v"], TableOptions(machines=("u", "v")))
        == "columns"
    )
    assert orientation.by_labels(["x", "y"], ["u", "v"], TableOptions()) is None


def test_of_two_machines_a_letter_says_which_is_first():
    assert choose_two(["Machine B", "Machine A"], [], range(2)) == (1, 0)
    assert choose_two(["Weld", "Cut"], [], range(2)) == (0, 1)


@pytest.mark.parametrize(
    "text",
    [
        "No.,Part,due,Cut,Weld,remark / 1,A,9,1,2,ok / 2,B,9,3,4,",
        "t,Maschine,Auftrag / 1,1,A / 2,2,A / 3,1,B / 4,2,B",
    ],
)
def test_the_roles_of_the_columns(text):
    read = cellsim.load([row.split(",") for row in text.split(" / ")])
    assert (read.names, list(read.pa), list(read.pb)) == (("A", "B"), [1, 3], [2, 4])


@pytest.mark.parametrize(
    ("title", "terms"),
    [
        ("Auftragsmenge offen", ["auftrags", "menge", "offen"]),
        ("OrderQty (pcs)", ["order", "qty"]),
        ("订单数量", ["订单", "数量"]),
        ("Restaurant", ["restaurant"]),
    ],
)
def test_a_title_is_taken_apart_only_into_words_that_are_known(title, terms):
    assert [term.text for term in terms_of(title)] == terms
