"""The copy of a platform's export has the marks, and every other byte as it was."""

import csv
import io
import shutil
from pathlib import Path

import openpyxl
import pytest
from classes import assigned, by_hand, hand_in, numbers_of

import cellsim

# Each export has {0} and {1} for the marks of s001 and s002. s003 hands nothing in.
WORKSHEET = (
    '\ufeffIdentifier,"Full name","Email address",Status,Grade,"Maximum Grade",'
    '"Grade can be changed","Last modified (submission)","Online text","Last modified (grade)"\n'
    '"Participant 52","Given2 Family2",s002@example.edu,Submitted,{1},40.00,Yes,-,"a ""b""\nc",-\n'
    '"Participant 51","Given1 Family1",s001@example.edu,Submitted,{0},40.00,Yes,-,,-\n'
    '"Participant 53","Given3 Family3",s003@example.edu,"No submission",,40.00,Yes,-,,-\n'
)
GERMAN_WORKSHEET = (
    "ID;Matrikelnummer;Status;Bewertung;Bestwertung;Bewertung kann geändert werden;Zuletzt\r\n"
    "Teilnehmer/in51;s001;Abgegeben;{0};40,00;Ja;-\r\n"
    "Teilnehmer/in52;s002;Abgegeben;{1};40,00;Ja;-\r\n"
)
MOODLE = (
    '"First name","Last name","ID number","Quiz: Intro (Real)","Assignment: Week 1 (Real)",'
    '"Course total (Real)","Last downloaded from this course"\n'
    "Given1,Family1,s001,3.00,{0},3.00,1796000000\n"
    "Given2,Family2,s002,-,{1},-,1796000000\n"
    "Given3,Family3,s003,-,-,-,1796000000\n"
)
CANVAS = (
    "Student,ID,SIS User ID,Section,Week 1 (101),Current Score\n"
    ",,,,Manual Posting,\n"
    "    Points Possible,,,,40.00,(read only)\n"
    '"Family1, Given1",4711,s001,007,{0},\n'
    '"Family2, Given2",4712,s002,007,{1},\n'
    '"Family3, Given3",4713,s003,007,12.00,30.00\n'
    '"Student, Test",4799,,007,,'
)
BLACKBOARD = (
    '\ufeff"Last Name"\t"Username"\t"Student ID"\t"Total [Total Pts: up to 40 Score] |1"\t'
    '"Week 1 [Total Pts: 40 Score] |664617"\r\n'
    '"Famíly1"\t"s001"\t""\t""\t"{0}"\r\n'
    '"Family2"\t"s002"\t""\t""\t"{1}"\r\n'
)
POINTS = ("40.00", "0.00")
# The export, its encoding, what stands for no mark, the options, and the marks that it should get.
EXPORTS = {
    "Moodle's worksheet": (WORKSHEET, "utf-8", "", {}, POINTS),
    "in German, saved by Excel": (GERMAN_WORKSHEET, "cp1252", "", {}, ("40,00", "0,00")),
    "Moodle's gradebook": (MOODLE, "utf-8", "-", {"column": "week 1", "out_of": 40}, POINTS),
    "Canvas": (CANVAS, "utf-8", "", {}, POINTS),
    "Canvas, out of fewer": (CANVAS, "utf-8", "", {"out_of": 7.5}, ("7.50", "0.00")),
    "Blackboard": (BLACKBOARD, "utf-16-le", "Needs Grading", {}, POINTS),
    "any table, in Shift JIS": (
        "Student ID,氏名,Mark\ns001,表,{0}\ns002,能,{1}\n",
        "cp932",
        "",
        {"column": "Mark", "out_of": 40},
        POINTS,
    ),
}


@pytest.fixture(autouse=True)
def one_right_one_blank_one_missing():
    assigned()
    hand_in("s001", by_hand(numbers_of("s001")))
    hand_in("s002", {})


def filled_in(text, **options):
    """The sentences, and the rows of the copy."""
    Path("book.csv").write_text(text, encoding="utf-8")
    marks = cellsim.mark("set", "in", "up.csv", gradebook="book.csv", **options)
    copy = Path("up.csv").read_text(encoding="utf-8-sig")
    return marks.gradebook, list(csv.reader(io.StringIO(copy)))


@pytest.mark.parametrize("case", EXPORTS.values(), ids=EXPORTS)
def test_only_the_marks_change(case):
    text, encoding, no_mark, options, points = case
    before = text.format(no_mark, no_mark).encode(encoding)
    Path("book.xls").write_bytes(before)
    marks = cellsim.mark("set", "in", "up.xls", gradebook="book.xls", **options)
    assert Path("up.xls").read_bytes() == text.format(*points).encode(encoding)
    assert Path("book.xls").read_bytes() == before
    assert marks.gradebook[0].startswith("Wrote 2 marks out of")
    assert "or else" not in marks.gradebook[0]
    assert marks.gradebook[1:] == ("Left as they were, since nothing of theirs was marked: s003.",)


def test_a_part_of_the_marks_is_scaled_and_its_feedback_stays_text():
    answers = by_hand(numbers_of("s002"))
    answers["F_b"][-1] = "<b>é&"
    hand_in("s002", answers)
    text = WORKSHEET.format("", "").replace('(grade)"', '(grade)","Feedback comments"')
    _, rows = filled_in(text)
    assert rows[1][4] == f"{40 * (0.7 + 0.3 * 29 / 30):.2f}"
    assert "(&lt;b&gt;&#233;&amp;)" in rows[1][10]
    assert rows[1][8] == 'a "b"\nc'
    assert len(rows[3]) == 10


@pytest.mark.parametrize(
    ("text", "sentence", "cell"),
    [
        (CANVAS.format("35", ""), "Replaced an earlier mark: s001 (was 35).", "40.00"),
        (CANVAS.format("EX", ""), "Not written, since they are excused: s001 (40.00).", "EX"),
        (CANVAS.format("", "").replace("s001", "s009"), "they have no row: s001 (40.00).", ""),
        (CANVAS.format("", "").replace("s001", "s009"), "nobody who has a sheet: s009.", ""),
        (CANVAS.format("", "").replace("s003", "S001"), "rows may be theirs: s001 (40.00).", ""),
    ],
)
def test_what_is_not_written_or_replaced_is_named(text, sentence, cell):
    sentences, rows = filled_in(text)
    assert any(each.endswith(sentence) for each in sentences)
    assert rows[3][4] == cell


def test_a_locked_grade_is_left():
    sentences, rows = filled_in(WORKSHEET.format("", "").replace("Yes,-,,-", "No,-,,-"))
    assert "Not written, since Moodle has locked their grades: s001 (40.00)." in sentences
    assert [row[4] for row in rows[1:]] == ["0.00", "", ""]


def test_the_platforms_own_numbers_are_not_taken_for_the_ids_of_the_list(write):
    cellsim.assign(write("ids.txt", "001\n002\n003\n"), "other")
    write("book.csv", "ID,Username,Mark\n2,1,\n7,2,\n8,3,\n")
    Path("keys").mkdir()
    shutil.copy("other/keys/002.xlsx", "keys")
    cellsim.mark("other", "keys", "up.csv", gradebook="book.csv", column="Mark", out_of=5)
    assert Path("up.csv").read_text() == "ID,Username,Mark\n2,1,\n7,2,5.00\n8,3,\n"


def test_the_gradebook_tells_who_sent_a_pdf_and_is_itself_no_hand_in(write):
    write("in/Given3 Family3_53_assignsubmission_file_/scan.pdf", b"%PDF-1.4 \0")
    write("in/book.csv", WORKSHEET.format("", "").encode())
    for _ in range(2):
        marks = cellsim.mark("set", "in", "in/up.csv", gradebook="in/book.csv")
        assert marks.rows[2].status == "unreadable"
        assert len(marks.files) == 1


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (MOODLE, {}, "Pick one with `column`: 1 = Quiz: Intro, 2 = Assignment: Week 1."),
        (MOODLE, {"column": 2}, "no maximum for 'Assignment: Week 1'. Give it with `out_of`"),
        (MOODLE, {"column": "Course total"}, "there is no column for marks 'Course total'"),
        (CANVAS, {"out_of": 50}, "the maximum of 'Week 1' is only 40"),
        (CANVAS, {"out_of": float("nan")}, "`out_of` must be above 0"),
        (CANVAS.replace("40.00", '"1,000"'), {}, "it states no maximum"),
        (CANVAS.replace("s00", "t00"), {}, "none of its students"),
        (CANVAS.replace("007,12", '"007,12'), {}, "row 6 has a stray quotation mark"),
        (CANVAS.replace('"Family3, Given3"', "Family3, Given3"), {}, "row 6 has more cells"),
        (BLACKBOARD.replace("40 Score", "40 Letter"), {}, "set its primary display to Score"),
        (WORKSHEET.replace("40.00", "Fail|Pass"), {}, "type of grade to Point"),
        ("Student ID,Mark\ns001,\n", {}, "no column for marks as Moodle"),
        ("Student ID,Mark\ns001,\n", {"column": 1, "out_of": 1}, "names the students"),
        ("", {}, "no column has a title such as ID"),
    ],
)
def test_a_gradebook_without_a_clear_place_for_the_marks_is_refused(text, options, message):
    with pytest.raises(cellsim.InputError) as error:
        filled_in(text.format("", ""), **options)
    assert message in str(error.value)
    assert not Path("up.csv").exists()


def test_the_export_is_never_replaced_and_a_workbook_gets_advice(write):
    write("book.csv", CANVAS.format("", ""))
    for output, message in [
        ("book.csv", "is an input"),
        (None, "name the file"),
        ("a.xlsx", "csv"),
    ]:
        with pytest.raises(cellsim.InputError, match=message):
            cellsim.mark("set", "in", output, gradebook="book.csv")
    with pytest.raises(cellsim.InputError, match="is a class list or a gradebook"):
        cellsim.mark("set", "in", "book.csv")
    openpyxl.Workbook().save("book.xlsx")
    with pytest.raises(cellsim.InputError, match=r"is a workbook.*as CSV"):
        cellsim.mark("set", "in", "up.xlsx", gradebook="book.xlsx")


def test_without_a_gradebook_the_marks_get_a_column_of_points(cli):
    for _ in range(2):
        cli("mark", "set", "in", "-o", "in/marks.csv", "--out-of", "15")
    rows = list(csv.DictReader(Path("in/marks.csv").read_text().splitlines()))
    assert [(row["score"], row["points"]) for row in rows] == [("1", "15"), ("0", "0"), ("0", "0")]


def test_a_namesake_with_another_id_gets_no_mark_and_a_row_without_an_id_does(write):
    cellsim.assign(write("all.csv", "ID,Name\ns001,A A\ns002,B B\ns003,C C\n"), "set")
    hand_in("s003", {})
    text = "ID,Name,Mark\ns999,A A,\n,B B,\ns003,C C,\n"
    sentences, rows = filled_in(text, column="Mark", out_of=1)
    assert [row[2] for row in rows[1:]] == ["", "0.00", "0.00"]
    assert sentences[0].endswith("The rows were matched by ID, or else by Name.")


@pytest.mark.parametrize(
    "titles",
    [
        "Prénom,Nom de famille,Numéro d'identification,Adresse de courriel,Devoir : S1 (Brut)",
        "Nombre,Apellido(s),Número de ID,Dirección de correo,Tarea:S1 (Real)",
    ],
)
def test_moodles_gradebook_in_another_language_is_a_list_and_takes_marks(titles):
    _, rows = filled_in(f"{titles}\nGiven1,Family1,s001,a@example.edu,-\n", out_of=20)
    assert rows[1][4] == "20.00"
    assert cellsim.assign("book.csv", "other").students == ("s001",)
