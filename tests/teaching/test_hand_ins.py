"""Files as students and their platforms make them find their way to the right student."""

import shutil
from pathlib import Path

import openpyxl
import pytest
from classes import assigned, by_hand, hand_in, marks, numbers_of, table_of

import cellsim

PDF = b"%PDF-1.4 \0"
# A class list, and the names that the platform gives to a file of each of its two students.
PLATFORMS = {
    "Moodle, by name": (
        "First name,Last name,ID number\nGivén1 Middle,O'Family,s001\nGiven2,Family2,s002\n",
        "Givén1 Middle OFamily_5501_assignsubmission_file_/{}",
        "Given2 Family2_5502_assignsubmission_file_{}",
    ),
    "Moodle, marked blind": (
        "Identifier,ID number\nTeilnehmer/in5501,s001\nTeilnehmer/in5502,s002\n",
        "Teilnehmerin_5501_assignsubmission_file/{}",
        "Teilnehmerin_5502_assignsubmission_file/{}",
    ),
    "Canvas, with two of one name": (
        'Student,ID,SIS User ID\n"Family, Given",4711,s001\n"Family, Given",4712,s002\n',
        "familygiven_4711_880011_{}",
        "familygiven_LATE_4712_880012_{}",
    ),
    "Blackboard": (
        "Last Name\tUsername\tStudent ID\nFamily1\tuser_1\ts001\nFamily2\tuser2\ts002\n",
        "Week_1_user_1_attempt_2026-12-01-10-00-00_{}",
        "Week_1_user2_Versuch_2026-12-01-10-00-00_{}",
    ),
    "Brightspace, and a list without titles": (
        "s001 Given1 Family1\ns002 Given2 Family2\n",
        "501-77 - Given1 Family1 - Dec 1, 2026 1000 AM - {}",
        "502-77 - Family2, Given2 - Dec 1, 2026 1000 AM/{}",
    ),
}


def key_without_its_id(student, name):
    book = openpyxl.load_workbook(f"set/keys/{student}.xlsx")
    book.active.delete_rows(1, 2)
    Path("in", name).parent.mkdir(parents=True, exist_ok=True)
    book.save(Path("in", name))


@pytest.fixture(params=PLATFORMS.values(), ids=PLATFORMS)
def file_names(request, write):
    roster, *names = request.param
    cellsim.assign(write("class.csv", roster), "set", seed=1)
    return names


def test_a_pdf_and_a_sheet_without_its_id_are_tied_to_who_sent_them(file_names, write):
    first, second = file_names
    write(f"in/{first.format('scan.pdf')}", PDF)
    key_without_its_id("s002", second.format("work.xlsx"))
    assert [row[1:4] for row in marks().values()] == [
        (0, "unreadable", first.format("scan.pdf")),
        (1, "marked", second.format("work.xlsx")),
    ]


def test_a_friends_sheet_counts_for_neither(file_names):
    first, second = file_names
    hand_in("s002", by_hand(numbers_of("s002")), first.format("s002.xlsx"))
    hand_in("s002", {"S_a": [0]}, second.format("s002.xlsx"))
    rows = marks()
    assert (rows["s001"].score, rows["s001"].status) == (0, "foreign")
    assert "the sheet of s002, but s001 sent it" in rows["s001"].feedback
    assert rows["s002"].status == "marked"
    assert rows["s002"].score < 0.1


def test_a_name_that_two_students_have_ties_a_file_to_neither(write):
    cellsim.assign(write("class.csv", "Name,Student ID\nA B,s001\nA B,s002\n"), "set")
    write("in/A B_5501_assignsubmission_file_/scan.pdf", PDF)
    assert [row.status for row in marks().values()] == ["missing", "missing"]


def test_receipts_are_passed_over(write):
    assigned(count=1)
    hand_in("s001", by_hand(numbers_of("s001")), "W_s001_attempt_2026-12-01-10-00-00_a.xlsx")
    write("in/W_s001_attempt_2026-12-01-10-00-00.txt", "Name: Given1 Family1 (s001)")
    write("in/index.html", "<html><body></body></html>")
    for source in ("in", shutil.make_archive("all", "zip", "in")):
        found = cellsim.mark("set", source)
        assert (found.rows[0].status, found.files) == ("marked", ())


def test_a_blank_sheet_beside_a_scan_is_left_for_the_lecturer(write):
    assigned(count=1)
    write("in/s001 scan.pdf", PDF)
    shutil.copy("set/students/s001.xlsx", "in")
    assert marks()["s001"][2:4] == ("unreadable", "s001 scan.pdf")


@pytest.mark.parametrize(
    ("first_tab", "keeps_the_id", "status"),
    [
        ("students", True, "marked"),
        ("students", False, "marked"),
        ("keys", True, "marked"),
        ("an earlier try", False, "double"),
    ],
)
def test_a_copy_on_a_second_tab_is_marked(first_tab, keeps_the_id, status):
    assigned(count=1)
    book = openpyxl.load_workbook(f"set/{'keys' if first_tab == 'keys' else 'students'}/s001.xlsx")
    copy = book.copy_worksheet(book.active)
    if first_tab == "an earlier try":
        table_of(book.active, "job")["S_a"][0].value = 1
    for title, values in by_hand(numbers_of("s001")).items():
        for cell, value in zip(table_of(copy, "job")[title], values, strict=True):
            cell.value = value
    if not keeps_the_id:
        copy["A2"] = None
    book.create_sheet("Workings")["A1"] = "3 + 4"
    Path("in").mkdir()
    book.save("in/mine.xlsx")
    found = cellsim.mark("set", "in")
    assert found.rows[0][1:3] == (1, status)
    assert {each.status for each in found.files} <= {status}


@pytest.mark.parametrize("form", ["60/17 = {}", "{} (AGV)", "P={}", "≈{}", "{}/h"])
def test_a_figure_is_read_with_its_working_or_its_unit(form):
    assigned("pallets", count=1)
    key = numbers_of("s001", "question", "keys")["answer"]
    hand_in("s001", {"answer": map(form.format, key)}, corner="question")
    assert marks()["s001"].score == 1


@pytest.mark.parametrize(
    ("columns", "moved_down", "status", "reason"),
    [
        (6, 9, "unreadable", "it has blank answers, and 42 numbers where no answer is looked for."),
        (1, 9, "doubtful", "it has blank answers, and 7 numbers where no answer is looked for."),
        (6, 0, "unreadable", "it has answers that were not understood: '0:"),
        (1, 0, "doubtful", "it has answers that were not understood: '0:"),
    ],
)
def test_a_sheet_whose_answers_were_not_all_read_is_named(columns, moved_down, status, reason):
    assigned(count=1)
    book = openpyxl.load_workbook("set/keys/s001.xlsx")
    for column in list(table_of(book.active, "job").values())[-columns:]:
        for cell in column:
            cell.offset(moved_down).value = cell.value if moved_down else f"0:{cell.value}"
            if moved_down:
                cell.value = None
    Path("in").mkdir()
    book.save("in/mine.xlsx")
    found = cellsim.mark("set", "in")
    [file] = found.files
    assert (file.status, file.reason[: len(reason)]) == (status, reason)
    assert found.rows[0].status == {"doubtful": "marked"}.get(status, status)


@pytest.mark.parametrize("task", ["timetable", "sequence", "pallets"])
def test_a_sheet_as_it_was_handed_out_is_only_blank(task):
    assigned(task, count=3)
    found = cellsim.mark("set", "set/students")
    assert ({row.status for row in found.rows}, found.files) == ({"blank"}, ())


def test_a_key_among_the_hand_ins_is_pointed_out():
    assigned(count=2)
    hand_in("s001", by_hand(numbers_of("s001")))
    shutil.copy("set/keys/s002.xlsx", "in/mine.xlsx")
    assert "Your own answer keys were marked: mine.xlsx." in str(cellsim.mark("set", "in"))
