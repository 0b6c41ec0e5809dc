"""A class from the list to the marks. The right answers come from the sheets' own numbers."""

import csv
import io
import json
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest
from classes import assigned, by_hand, hand_in, numbers_of, table_of

import cellsim


@pytest.mark.parametrize("task", ["timetable", "sequence", "pallets"])
def test_a_key_earns_all_a_blank_nothing_and_no_sheet_shows_the_seed(task):
    assigned(task)
    assert [row[1:3] for row in cellsim.mark("set", "set/keys").rows] == [(1, "marked")] * 3
    assert [row[1:3] for row in cellsim.mark("set", "set/students").rows] == [(0, "blank")] * 3
    text = str(list(openpyxl.load_workbook("set/students/s001.xlsx").active.values))
    assert "Your task" in text
    assert "4711" not in text
    assert "seed" not in text
    assert "this is one" not in text


def test_cells_differ_but_each_has_every_kind_of_wait_about_as_often():
    cells = [numbers_of(student) for student in assigned(count=12).students]
    assert len(set(map(str, cells))) == 12
    for given in cells:
        at = by_hand(given)
        for later, earlier in (("T_a", "F_a"), ("S_b", "T_b")):
            assert 2 <= sum(a > b for a, b in zip(at[later], at[earlier], strict=True)) <= 4


def test_a_late_student_is_added_and_no_assignment_is_overwritten():
    assigned(count=2)
    before = numbers_of("s002")
    assert assigned(count=3, seed=None).students == ("s001", "s002", "s003")
    assert numbers_of("s002") == before
    with pytest.raises(cellsim.InputError, match="could no longer be marked"):
        assigned(seed=1)


def test_a_student_who_is_taken_off_the_list_is_not_missing_but_may_still_hand_in(write):
    assigned(count=4)
    before = numbers_of("s004")
    assignment = assigned(count=2)
    assert (assignment.students, assignment.removed) == (("s001", "s002"), ("s003", "s004"))
    assert "s003, s004; they are marked only if" in str(assignment)
    hand_in("s003", by_hand(numbers_of("s003")))
    statuses = [(row.student, row.status) for row in cellsim.mark("set", "in").rows]
    assert statuses == [("s001", "missing"), ("s002", "missing"), ("s003", "marked")]
    assert assigned(count=4).added == ("s003", "s004")
    assert numbers_of("s004") == before
    latecomer = cellsim.assign(write("late.txt", "s009\n"), "set")
    assert (len(latecomer.students), latecomer.removed) == (5, ())


def test_no_file_that_exists_is_written_again_and_one_that_is_gone_comes_back(write):
    assigned(count=2)
    before = numbers_of("s002")
    noted = [write(f"set/{folder}/s001.xlsx", "my notes") for folder in ("students", "keys")]
    Path("set/students/s002.xlsx").unlink()
    assert assigned(count=3).added == ("s003",)
    assert [Path(each).read_text() for each in noted] == ["my notes"] * 2
    assert numbers_of("s002") == before
    Path("set/assignment.json").unlink()
    with pytest.raises(cellsim.InputError, match=r"s001\.xlsx is there already"):
        assigned(count=3)
    assert [Path(each).read_text() for each in noted] == ["my notes"] * 2


@pytest.mark.parametrize("is_zipped", [False, True])
def test_odd_files_are_named_and_stop_nothing(write, cli, is_zipped):
    assigned(count=6)
    assigned(count=1, folder="last year", seed=1)
    hand_in("s001", by_hand(numbers_of("s001")), "Participant_7/s002.xlsx")
    hand_in("s002", {"S_a": [0]}, "first try.xlsx")
    hand_in("s002", by_hand(numbers_of("s002")), "second try.xlsx")
    shutil.copy("last year/keys/s001.xlsx", "in/old.xlsx")
    write("in/s003_cut.xlsx", Path("set/keys/s003.xlsx").read_bytes()[:900])
    write("in/=photo.pdf", b"%PDF-1.4 \0")
    write("in/notes.txt", "Sorry, I was ill.")
    write("in/__MACOSX/._old.xlsx", b"\0")
    with zipfile.ZipFile("in/mine.zip", "w") as archive:
        archive.write("set/keys/s004.xlsx", "work.xlsx")
    as_text = io.StringIO()
    csv.writer(as_text, delimiter=";").writerows(
        openpyxl.load_workbook("set/keys/s005.xlsx").active.values
    )
    write("in/saved.csv", as_text.getvalue().encode("utf-16"))
    source = shutil.make_archive("all", "zip", "in") if is_zipped else "in"
    done = cli("mark", "set", source, "-o", "marks.csv")
    rows = list(csv.DictReader(Path("marks.csv").read_text().splitlines()))
    assert [(row["score"], row["status"]) for row in rows] == [
        *[("1", "marked"), ("1", "double"), ("0", "unreadable")],
        *[("1", "marked"), ("1", "marked"), ("0", "missing")],
    ]
    assert done.exit_code == 0
    for name in ("first try.xlsx", "old.xlsx", "s003_cut", "=photo.pdf", "notes.txt", "s006"):
        assert name in done.stdout
    assert "MACOSX" not in done.stdout
    assert "second try.xlsx: the sheet of s002; its 1.00 counts" in " ".join(done.stdout.split())
    cellsim.mark("set", source, "marks.xlsx")
    cells = [row[0] for row in openpyxl.load_workbook("marks.xlsx")["Files"].rows]
    assert [cell.data_type for cell in cells if cell.value == "=photo.pdf"] == ["s"]


@pytest.mark.parametrize(
    ("text", "students"),
    [
        ("007\r\n010\r\n\r\n", ["007", "010"]),
        ("Student ID\ns001\ns002\nTotal: 2\n", ["s001", "s002"]),
        ("s001 Group A\ns002 Group B\n", ["s001", "s002"]),
        ("Surname,ID number,Email address\nA,s001,a@x.org\nA,s002,b@x.org\n", ["s001", "s002"]),
        ("Surname,ID number,Email address\nA,,a@x.org\nB,,b@x.org\n", ["a@x.org", "b@x.org"]),
        ("Kurs FMS 2027;;\nNr;Matrikelnummer;Gruppe\n1;4711;1\n2;4712;1\n", ["4711", "4712"]),
        ("Student,ID,SIS User ID\n  Points Possible,,\nA,1,s001\nB,2,s002\n", ["s001", "s002"]),
        ("Rivi\tOpiskelija\n1\ts001\n2\ts002\n", ["s001", "s002"]),
        ("First name,Last name\nA,B\nA,C\n", ["A B", "A C"]),
        ("ab\ncd\nef2\ngh\n", ["ab", "cd", "ef2", "gh"]),
        ("ab\ncd2\nef3\n", ["ab", "cd2", "ef3"]),
        ("Ab\nCd\nEf2\n", ["Ab", "Cd", "Ef2"]),
        ("Tunnus\ncd2\nef3\n", ["cd2", "ef3"]),
        ("kurssi\ntunnus\ns001\ns002\n", ["s001", "s002"]),
        ('Student,ID,Week 1\n,,Manual Posting\nA,1,\n"Student, Test",9,\n', ["1"]),
        ("LastName,FirstName,SIS User ID\nA,B,s001\nStudent,Test,\n", ["s001"]),
        ("Last Name\tUsername\tStudent ID\nA\ta\t11\nB_PreviewUser\tb_previewuser\t\n", ["11"]),
        ("Students\nab\ncd\n", ["ab", "cd"]),
        ("Monday\ns001\ns002\nTuesday\ns003\n", ["s001", "s002", "s003"]),
        ("ME301 Autumn 2026\nGroup 1\nab\ncd2\nLate joiners:\nef\n", ["ab", "cd2", "ef"]),
        ("s001 (repeats)\ns002\ns003\n", ["s001", "s002", "s003"]),
        ("1. ab\n2. cd2\n3. ef\n", ["ab", "cd2", "ef"]),
        ("id\n../s1\nCON\n=1+1\n", ["../s1", "CON", "=1+1"]),
    ],
)
def test_a_list_is_read_as_people_keep_it(write, text, students):
    assert list(cellsim.assign(write("list.csv", text), "set", task="pallets").students) == students
    names = [path.stem for path in Path("set/students").iterdir()]
    assert len(names) == len(students)
    assert "CON" not in names


@pytest.mark.parametrize("text", ["Tunnus\ns001\ns002\n", "Tunnus\nStudent ID\ns001\ns002\n"])
def test_a_row_that_is_taken_for_a_title_is_named(write, text):
    assignment = cellsim.assign(write("list.txt", text), "set", task="pallets")
    assert "took 'Tunnus' for titles" in assignment.notes


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("id,group\ns001,A\nS001,B\n", "line 3, column 1: 'S001' is in line 2 too"),
        ("id,group\ns001,A\n,B\n", "line 3, column 1: this student has no id"),
        ("id\na/1\na:1\n", "give the same file name"),
        ("ab, cd2, ef, gh11\n", "one student or several"),
        ("id\n", "lists no students"),
        ("", "lists no students"),
        pytest.param("\n".join(map(str, range(2001))), "at most 2,000", id="too many"),
    ],
)
def test_a_faulty_list_is_refused_and_nothing_is_written(write, text, said):
    with pytest.raises(cellsim.InputError, match=said):
        cellsim.assign(write("list.csv", text), "set")
    assert not Path("set").exists()


@pytest.mark.slow
def test_the_command_warns_and_writes_pages_that_hide_the_best_order(write, cli):
    done = cli("assign", write("l.csv", "a,b\nx,y\n"), "-o", "set", "--labs", "--column", "b")
    assert "can still work out a key" in " ".join(done.stdout.split())
    assert '"best":{"order":null' in Path("set/labs/y.html").read_text(encoding="utf-8")


def test_check_never_calls_an_unfinished_sheet_right(cli):
    cli("generate", "classroom", "--seed", 4711, "-o", "cell.toml", "--worksheet", "sheet.xlsx")
    book = openpyxl.load_workbook("sheet.xlsx")
    assert "4711" not in str(list(book.active.values))
    table_of(book.active, "job")["S_a"][0].value = 0
    book.save("sheet.xlsx")
    done = cli("check", "cell.toml", "sheet.xlsx")
    assert "Verdict          unfinished: no mistake in 1 value of 42" in done.stdout
    assert done.exit_code == 0
    printed = json.loads(cli("check", "cell.toml", "sheet.xlsx", "--json").stdout)
    assert (printed["ok"], printed["complete"]) == (True, False)
    assert cellsim.check("gearbox", cellsim.run("gearbox").timetable).complete
