"""Each student gets back their own answers, each in the colour of what it earned."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
from classes import INSTANTS, assigned, by_hand, hand_in, numbers_of

import cellsim

GREEN, YELLOW, RED = "FFD5F0DC", "FFFFF2BF", "FFFFD6D2"


def table_under(caption, file="back/s001-marked.xlsx"):
    """Each title's values and colours."""
    rows = list(openpyxl.load_workbook(file).active.rows)
    top = [row[0].value for row in rows].index(caption) + 1
    end = next((at for at in range(top, len(rows)) if rows[at][0].value is None), len(rows))
    return {
        title.value: [(cell.value, cell.fill.fgColor.rgb) for cell in cells]
        for title, *cells in zip(*rows[top:end], strict=True)
    }


def test_a_slip_is_red_and_what_carries_it_forward_is_yellow():
    assigned(count=2)
    right = by_hand(numbers_of("s001"))
    given = {title: list(values) for title, values in right.items()}
    given["S_b"][6] += 1
    given["F_b"][6] += 1
    given["T_b"][0] = "1+1 <r>"
    hand_in("s001", given)
    marks = cellsim.mark("set", "in", marked="back", out_of=20)

    assert [path.name for path in Path("back").iterdir()] == ["s001-marked.xlsx"]
    expected = {title: [(value, GREEN) for value in right[title]] for title in INSTANTS}
    expected["T_b"][0] = ("1+1 <r>", RED)
    expected["S_b"][6] = (given["S_b"][6], RED)
    expected["F_b"][6] = (given["F_b"][6], YELLOW)
    answers, key = table_under("Your answers"), table_under("The key")
    assert {title: answers[title] for title in INSTANTS} == expected
    assert {title: [value for value, _ in key[title]] for title in INSTANTS} == right
    heading = openpyxl.load_workbook("back/s001-marked.xlsx").active["A1"].value
    assert heading == f"Marked sheet of s001: {round(20 * marks.rows[0].score, 2):g} of 20"


def test_a_sequence_is_shown_as_it_was_read():
    assigned("sequence", count=1)
    *best, makespan = numbers_of("s001", "question", "keys")["answer"]
    answers = [" ".join(best), *[None] * 6, makespan + 1]
    hand_in("s001", {"answer": answers}, corner="question")
    cellsim.mark("set", "in", marked="back")
    expected = [*((job, GREEN) for job in best), (makespan + 1, RED)]
    assert table_under("Your answers")["answer"] == expected


def test_a_figure_that_follows_from_a_near_miss_is_yellow():
    assigned("pallets", count=1)
    t0, t_max, *_ = numbers_of("s001", "question", "keys")["answer"]
    hand_in("s001", {"answer": [t0, t_max + 1, 60 / (t_max + 1)]}, corner="question")
    cellsim.mark("set", "in", marked="back")
    colours = [colour for _, colour in table_under("Your answers")["answer"]]
    assert colours == [GREEN, RED, YELLOW, RED, RED, RED]


def test_a_zip_has_the_folders_in_which_moodle_sent_the_files(cli):
    assigned(count=2)
    hand_in("s001", by_hand(numbers_of("s001")), "A B_51_assignsubmission_file_/mine.xlsx")
    hand_in("s002", {})
    for _ in range(2):
        assert cli("mark", "set", "in", "--marked", "back.zip").exit_code == 0
    with zipfile.ZipFile("back.zip") as archive:
        first, second = archive.namelist()
        answers = table_under("Your answers", io.BytesIO(archive.read(second)))
    assert first == "Participant_51_assignsubmission_file_/s001-marked.xlsx"
    assert second == "s002-marked.xlsx"
    assert answers["F_b"] == [(None, RED)] * 7


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ("in/back", "among the hand-ins"),
        ("mine.zip", "cellsim did not write it"),
        ("set/students.zip", "is for handing out"),
        ("set/students", "is for handing out"),
        ("back.xlsx", "a folder or a zip"),
    ],
)
def test_marked_sheets_replace_nothing_else(place, message):
    assigned(count=1)
    hand_in("s001", {})
    zipfile.ZipFile("mine.zip", "w").close()
    with pytest.raises(cellsim.InputError, match=message):
        cellsim.mark("set", "in", marked=place)
