"""Random tables in every shape read back as written, and no bytes give a traceback."""

import io
import json
from pathlib import Path

import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from test_benchmark_files import OR_LIBRARY, TWO_TAILLARDS
from test_job_tables import SHAPES, lines

import cellsim

pytestmark = pytest.mark.slow

TIME = st.integers(0, 400).map(lambda quarters: quarters / 4) | st.integers(0, 4)
HEADERS = [
    ("job", "pa", "pb"),
    ("Auftrag", "Drehen", "Fräsen"),
    ("", "M1", "M2"),
    ("TYÖ", "SORVAUS", "JYRSINTÄ"),
    ("Pièce", "Découpe", "Soudure"),
]
NAMINGS = ["J{}", "H-{}x", "Gehäuse{}", "{}"]


def as_text(rows, separator, comma, pad):
    def cell(value):
        return pad + (value if isinstance(value, str) else f"{value:g}".replace(".", ".,"[comma]))

    text = [separator.join(map(cell, row)) for row in rows]
    return [f"|{line}|" for line in text] if separator == "|" else text


def as_workbook(rows):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(list(row))
    book.save(saved)
    return saved.getvalue()


@st.composite
def tables(draw):
    """The bytes of a table, and its times."""
    jobs = draw(st.lists(st.tuples(TIME, TIME), min_size=3, max_size=9))
    header, naming = draw(st.sampled_from(HEADERS)), draw(st.sampled_from(NAMINGS))
    rows = [header, *((naming.format(at), *job) for at, job in enumerate(jobs, 1))]
    shape = draw(st.sampled_from(["rows", "columns", "long", "bare"]))
    if shape == "long":
        rows = [
            ("job", "machine", "time"),
            *((r[0], header[m], r[m]) for r in rows[1:] for m in (1, 2)),
        ]
    elif shape == "bare":
        rows = rows[1:]
    else:
        if draw(st.booleans()):
            rows.append(("Total", *map(sum, zip(*jobs, strict=True))))
        if draw(st.booleans()):
            rows = [(*row, 100 + 7 * at if at else "Due") for at, row in enumerate(rows)]
        rows = list(zip(*rows, strict=True)) if shape == "columns" else rows
    container = draw(st.sampled_from([",", ";", "\t", "|", " ", "json", "xlsx"]))
    if container == "json":
        return json.dumps(rows).encode(), jobs
    title = [("Production plan",), ()] * draw(st.booleans())
    if container == "xlsx":
        return as_workbook([*title, *rows]), jobs
    comma = container != "," and draw(st.booleans())
    text = [" ".join(row) for row in title] + as_text(
        rows, container, comma, " " * draw(st.booleans())
    )
    text.insert(draw(st.integers(0, len(text))), draw(st.sampled_from(["", "# checked, 2 times"])))
    line_end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return line_end.join(text).encode(encoding), jobs


@settings(max_examples=1200)
@given(tables())
def test_a_table_reads_back_as_it_was_written(table):
    content, jobs = table
    Path("table").write_bytes(content)
    scenario = cellsim.load("table")
    assert list(zip(scenario.pa, scenario.pb, strict=True)) == jobs


SEEDS = [
    *(lines(text).encode() for text in SHAPES.values()),
    OR_LIBRARY.encode(),
    TWO_TAILLARDS.encode(),
]
SEEDS += [b"", as_workbook([("pa", "pb"), (1, 2)])]
PIECES = [
    *(bytes([byte]) for byte in b'0129,;.:\t|#"[]{} \n-='),
    b"",
    b"pa",
    b"Total",
    b"job",
    b"\xff",
]


@st.composite
def damaged(draw):
    content = draw(st.sampled_from(SEEDS))
    for _ in range(draw(st.integers(1, 6))):
        at, cut = draw(st.integers(0, len(content))), draw(st.sampled_from([0, 1, 3, 20, 10_000]))
        content = (
            content[:at] + b"".join(draw(st.lists(st.sampled_from(PIECES)))) + content[at + cut :]
        )
    return content


OPTIONS = [{}, {}, {"jobs_in": "columns"}, {"machines": "2,1", "instance": 1}]
OPTIONS += [{"first_row": kind} for kind in ("header", "sizes", "times")]


@settings(max_examples=2500)
@given(st.binary() | damaged() | damaged(), st.sampled_from(OPTIONS))
@example(b"1,\n,\x01,\x01", {})
def test_any_bytes_give_jobs_or_a_message_of_one_line(content, options):
    Path("table").write_bytes(content)
    message = ""
    try:
        assert cellsim.run(cellsim.load("table", **options), "given").validation.ok
    except cellsim.InputError as error:
        message = str(error)
    assert message[:5] in ("", "table")
    assert "\n" not in message
