"""The zip and the PDFs have the very sheets that are in the assignment's folder."""

import zipfile
from pathlib import Path

import openpyxl
import pytest
from classes import assigned
from pypdf import PdfReader

import cellsim


def files_in(path="set/students.zip"):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def words_of(workbook):
    rows = openpyxl.load_workbook(workbook).active.values
    return [word for row in rows for cell in row if cell is not None for word in str(cell).split()]


def test_the_zip_follows_the_list_and_the_sheets_on_the_disk():
    assigned(count=3)
    Path("set/students/s001.xlsx").write_bytes(b"with the lecturer's notes")
    assigned(count=2)
    names = ["s001.xlsx", "s002.xlsx"]
    assert files_in() == {name: Path("set/students", name).read_bytes() for name in names}


def test_from_moodles_worksheet_the_zip_has_a_folder_for_each_participant(write):
    cellsim.assign(write("class.csv", "Identifier,ID number\nParticipant 51,s_1\n"), "set")
    assert list(files_in()) == ["Participant_51_assignsubmission_file_/s_1.xlsx"]


def test_a_zip_of_the_lecturers_own_stays(write):
    write("set/students.zip", b"mine")
    assert "is not cellsim's" in " ".join(str(assigned()).split())
    assert Path("set/students.zip").read_bytes() == b"mine"


@pytest.mark.parametrize(
    ("task", "options"),
    [
        ("timetable", {}),
        ("timetable", {"jobs": 20, "changes": {"pallets": 4, "loading_time": 1, "buffers.ba": 0}}),
        ("sequence", {}),
        ("pallets", {}),
    ],
)
def test_each_page_reads_as_its_workbook(task, options):
    assigned(task, count=2, pdf=True, **options)
    for file, folder in [("sitting", "students"), ("keys", "keys")]:
        pages = [page.extract_text().split() for page in PdfReader(f"set/{file}.pdf").pages]
        assert pages == [words_of(f"set/{folder}/{each}.xlsx") for each in ("s001", "s002")]


def test_an_id_stays_text_in_the_pdf_and_missing_letters_are_reported(write, caplog):
    cellsim.assign(write("class.csv", "ID\n<b>Łź&1\n学1\n"), "set", pdf=True)
    assert "lacks some characters" in caplog.text
    assert "Worksheet for <b>Łź&1" in PdfReader("set/sitting.pdf").pages[0].extract_text()


@pytest.mark.parametrize(
    "later",
    ["ID\n7\n8\n9\n", "Email\na@x.edu\nb@x.edu\n9\n", "Student ID,Username\n1,007\n2,008\n9,z\n"],
    ids=["without zeros", "by address", "with new numbers"],
)
def test_the_same_people_under_other_ids_get_no_second_sheet(write, later):
    cellsim.assign(write("class.csv", "ID,Email\n007,a@x.edu\n008,b@x.edu\n"), "set")
    again = cellsim.assign(write("later.csv", later), "set")
    assert (again.students, again.added, again.removed) == (("007", "008", "9"), ("9",), ())


def test_a_pdf_of_an_earlier_list_is_pointed_out():
    assigned(count=1, pdf=True)
    assert assigned(count=1).cautions == ()
    assert "sitting.pdf is of the earlier list" in assigned(count=2).cautions[0]
