"""A file of the wrong kind is named as what it is, with the advice of the reader that met it."""

import io
import zipfile

import pytest

import cellsim


def word_document():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("[Content_Types].xml", "")
        archive.writestr("word/document.xml", "")
    return data.getvalue()


UNFIT = {
    "a PDF document": b"%PDF-1.4 \0",
    "a picture": b"\xff\xd8\xff\xe0\0\x10JFIF",
    "a Word document": word_document(),
    "a rich text document": rb"{\rtf1 12}",
    "XML or HTML without a table": b"<html><p>12</p></html>",
}
SCENARIO = b'jobs = [\n  { name = "A", pa = 1, pb = 2 },\n]\n'
READERS = {
    "--plan wrote": ["run", "gearbox", "--previous", "file"],
    "each student": ["assign", "file"],
    "its instants": ["check", "gearbox", "file"],
}


@pytest.mark.parametrize("advice", READERS)
@pytest.mark.parametrize(("kind", "content"), [*UNFIT.items(), ("a scenario file", SCENARIO)])
def test_no_other_reader_gives_a_job_tables_advice(cli, write, advice, kind, content):
    write("file", content)
    said = cli(*READERS[advice]).stderr
    assert f"Error: file: this is {kind}. " in said
    assert advice in said
    assert "job,pa,pb" not in said


@pytest.mark.parametrize("kind", UNFIT)
def test_the_reader_of_job_tables_does(write, kind):
    with pytest.raises(cellsim.InputError, match=f"this is {kind}. Copy .* job,pa,pb"):
        cellsim.load(write("file", UNFIT[kind]))


def test_a_plan_names_no_option_that_it_does_not_have(cli, write):
    said = cli("run", "gearbox", "--previous", write("plan.csv", b"job,start\n\x81\x8d,1")).stderr
    assert "neither a workbook nor a CSV file in UTF-8" in said
    assert "--encoding" not in said
