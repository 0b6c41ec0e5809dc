"""Nothing that one student hands in stops the others, and no damage passes in silence."""

import io
import random
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

import cellsim
from cellsim.teaching.classes import pile

TASKS = ("timetable", "sequence", "pallets")


@pytest.fixture
def keys_handed_in(write):
    def assign(task="timetable", count=3):
        roster = write("class.txt", "".join(f"s{n:03}\n" for n in range(1, count + 1)))
        cellsim.assign(roster, "set", task=task, seed=1)
        shutil.copytree("set/keys", "in")

    return assign


def statuses(source="in"):
    return [row.status for row in cellsim.mark("set", source).rows]


def title_row(sheet):
    return [row for row in sheet.rows if row[0].value in ("job", "question")][-1]


def last_answer(sheet):
    return [cell for cell in list(sheet.rows)[-1] if cell.value is not None][-1]


def lose_the_titles(sheet):
    sheet.delete_rows(title_row(sheet)[0].row)


def store_no_result(sheet):
    last_answer(sheet).value = "=1+1"


def hide_a_row(sheet):
    sheet.row_dimensions[last_answer(sheet).row].hidden = True


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.parametrize(
    ("spoil", "said"),
    [(lose_the_titles, "the titles"), (store_no_result, "a formula"), (hide_a_row, "hidden rows")],
)
def test_a_spoilt_sheet_is_unreadable_and_the_others_are_marked(keys_handed_in, task, spoil, said):
    keys_handed_in(task)
    book = openpyxl.load_workbook("in/s002.xlsx")
    spoil(book.active)
    Path("in/s002.xlsx").unlink()
    book.save("in/mine.xlsx")
    rows = cellsim.mark("set", "in", "marks.xlsx").rows
    assert [row[1:3] for row in rows] == [(1, "marked"), (0, "unreadable"), (1, "marked")]
    assert said in rows[1].feedback


def test_even_a_fault_in_cellsim_costs_only_that_file(keys_handed_in, monkeypatch):
    keys_handed_in()
    id_in = pile.sheet_id_in
    monkeypatch.setattr(
        pile, "sheet_id_in", lambda grid: 1 / 0 if "s002" in grid.cells[0, 0] else id_in(grid)
    )
    assert statuses() == ["marked", "unreadable", "marked"]


@pytest.mark.slow
@pytest.mark.parametrize("task", TASKS)
def test_any_content_of_the_cells_is_met_without_a_fault(keys_handed_in, task):
    odd = [None, 0, -1, 1e300, 1e-300, "." + "0" * 310 + "1", "9" * 400, True, "#DIV/0!", "job"]
    odd += ["answer", "J1", "\u0663", "1/2", "inf", "nan", " ", "12 min", "x" * 30_000]
    keys_handed_in(task, count=25)
    rng = random.Random(1)
    for path in sorted(Path("in").iterdir()):
        book = openpyxl.load_workbook(path)
        cells = [cell for row in list(book.active.rows)[2:] for cell in row]
        for cell in rng.sample(cells, rng.choice([3, 20, len(cells) // 2])):
            cell.value = rng.choice(odd)
        book.save(path)
    for row in cellsim.mark("set", "in", "marks.csv").rows:
        assert row.status in ("marked", "blank", "unreadable")
        assert 0 <= row.score <= 1
        assert "cellsim failed" not in row.feedback


def zipped(method):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for number, path in enumerate(sorted(Path("in").iterdir())):
            archive.write(path, f"upload {number}.xlsx")
    return data.getvalue()


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
@pytest.mark.parametrize("share", [0, 0.01, 0.4, 0.7, 0.995])
def test_a_zip_that_is_cut_short_is_named(keys_handed_in, write, method, share):
    keys_handed_in()
    whole = zipped(method)
    write("in/all.zip", whole[: int(share * len(whole))])
    with pytest.raises(cellsim.InputError, match=r"all\.zip: the zip is cut short"):
        cellsim.mark("set", "in/all.zip")
    (named,) = cellsim.mark("set", "in").files
    assert (named.file, named.status) == ("all.zip", "unreadable")
    assert "cut short" in named.reason


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_LZMA])
def test_a_damaged_member_is_named_and_its_student_is_told(keys_handed_in, write, method):
    keys_handed_in()
    data = bytearray(zipped(method))
    start = data.index(b"upload 1.xlsx") + 20
    data[start : start + 40] = b"\xff" * 40
    marks = cellsim.mark("set", write("all.zip", bytes(data)))
    assert [row.status for row in marks.rows] == ["marked", "missing", "marked"]
    assert "1 file that could not be read" in marks.rows[1].feedback
    assert "upload 1.xlsx: it cannot be unpacked" in str(marks)


def test_an_entry_that_swallows_the_next_is_noticed(keys_handed_in, write):
    keys_handed_in()
    data = bytearray(zipped(zipfile.ZIP_DEFLATED))
    length_of_a_comment = data.rindex(b"upload 0.xlsx") - 14
    data[length_of_a_comment] = 255
    with pytest.raises(cellsim.InputError, match="damaged"):
        cellsim.mark("set", write("all.zip", bytes(data)))


@pytest.mark.parametrize("target", ["in/s001.xlsx", "set/keys/s002.xlsx", "in/../in/notes.csv"])
def test_the_marks_replace_no_hand_in_and_no_key(keys_handed_in, write, target):
    keys_handed_in()
    write("in/notes.csv", b"\0")
    before = Path(target).read_bytes()
    with pytest.raises(cellsim.InputError, match="is an input"):
        cellsim.mark("set", "in", target)
    assert Path(target).read_bytes() == before


@pytest.mark.parametrize("target", ["in/marks.csv", "in/marks.xlsx"])
def test_earlier_marks_among_the_hand_ins_are_replaced_and_not_marked(keys_handed_in, target):
    keys_handed_in()
    cellsim.mark("set", "in", target)
    assert cellsim.mark("set", "in", target).files == ()


def test_the_marks_replace_no_sheet_that_is_kept_elsewhere(keys_handed_in):
    keys_handed_in()
    late = shutil.move("in/s001.xlsx", "late.xlsx")
    with pytest.raises(cellsim.InputError, match="a student's sheet"):
        cellsim.mark("set", "in", late)


def test_an_empty_file_is_unreadable_and_the_summary_counts_rightly(keys_handed_in, write):
    keys_handed_in(count=4)
    write("in/s002.xlsx", b"")
    shutil.copy("set/students/s003.xlsx", "in")
    shutil.copy("set/students/s004.xlsx", "in/a blank one.xlsx")
    marks = cellsim.mark("set", "in")
    assert marks.rows[1][2:] == (
        "unreadable",
        "s002.xlsx",
        "It cannot be marked: the file is empty.",
    )
    assert marks.rows[3][1:4] == (1, "double", "s004.xlsx")
    assert "4 students: 1 marked, 1 unreadable, 1 blank, 1 double" in str(marks)
    assert "mean 1.00, median 1.00; 2 of 2 have full marks" in str(marks)


@pytest.mark.parametrize("content", [None, "{", '{"format": 2}'])
def test_an_assignment_that_is_gone_or_damaged_is_named(write, content):
    write("set/other.txt" if content is None else "set/assignment.json", content or "")
    with pytest.raises(cellsim.InputError, match=r"assignment\.json"):
        cellsim.mark("set", "set")
