"""Logs from files, and several pictures on one clock."""

from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
from cells import random_book_runs, random_replications
from drawn import spans
from PIL import Image
from pytest import approx  # noqa: PT013

import cellsim
from cellsim.experiments.draw import show_of
from cellsim.report.charts.stacked_gantt import stacked_gantt
from cellsim.report.video.screen import Screen

ROWS = [["A", "Saw", "work", 0, 30], ["A", "Mill", "work", 45, 90.5], ["B", "Saw", "work", 50, 60]]


def rows_of(log):
    origin = log._start
    rows = log.to_dataframe().values.tolist()
    if not origin:
        return rows
    return [[*row[:3], *((each - origin).total_seconds() / 60 for each in row[3:])] for row in rows]


@pytest.mark.parametrize(
    "text",
    [
        "job,resource,start,finish\nA,Saw,0,30\nA,Mill,45,90.5\nB,Saw,50,60\n",
        "Week 2\n\nMaschine;Auftrag;Beginn;Ende\nSaw;B;50;60\nSaw;A;0;30\nMill;A;45;90,5\n",
        "Order no,Machine,Start,Duration\nA,Saw,0,30\nA,Mill,45,45.5\nB,Saw,50,10\n",
        "job,station,from,to\nA,Saw,0:00,0:30\nA,Mill,0:45,1:30:30\nB,Saw,0:50,1:00\n",
        "job,resource,Actual start,Actual end\nA,Saw,13/01/2027 06:00,13/01/2027 06:30\n"
        "A,Mill,13/01/2027 06:45,13/01/2027 07:30:30\nB,Saw,13/01/2027 06:50,13/01/2027 07:00\n",
        "case,activity,start,end\nA,Saw,2027-01-11T06:00+01:00,2027-01-11T05:30Z\n"
        "A,Mill,2027-01-11T05:45Z,2027-01-11T06:30:30Z\nB,Saw,2027-01-11T05:50Z,2027-01-11T06:00Z\n",
        "Date,Job,Machine,Start,Duration (s)\n11.01.2027,A,Saw,06:00,1800\n"
        "11.01.2027,A,Mill,06:45,2730\n11.01.2027,B,Saw,06:50,600\n",
        "time,resource,job,event\n0,Saw,A,start\n30,Saw,A,complete\n90.5,Mill,A,Finish\n"
        "45,Mill,A,start\n50,Saw,B,start\n60,Saw,B,end\n",
    ],
)
def test_each_form_gives_the_same_activities(write, text):
    assert rows_of(cellsim.load_log(write("log.csv", text))) == ROWS


def test_a_name_in_another_case_is_the_same_name_and_the_log_says_so(write):
    text = "job,resource,start,finish\nA,Saw,0,30\na,Mill,45,90.5\nB,SAW.,50,60\n"
    log = cellsim.load_log(write("log.csv", text))
    assert rows_of(log) == ROWS
    assert log.notes == ("read SAW. as Saw, a as A",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "job,resource,start,finish\nA,Saw,0,3\nB,Saw,5,4",
            "line 3: B on Saw finishes at 4, before",
        ),
        (
            "job,resource,start,finish\nA,Saw,0,3\nB,Saw,5,",
            "line 3: B on Saw starts, but has no fin",
        ),
        ("job,resource,start,finish\nA,,0,3", "line 2: A has no resource"),
        ("job,resource,start,finish\nA,Saw,0,soon", "line 2, column 4: 'soon' is no number"),
        ("job,resource,start,finish\nA,Saw,-1,3", "line 2, column 3: a time must be from 0"),
        (
            "time,resource,job,event\n2,Saw,B,start\n0,Saw,A,start\n1,Saw,A,finish",
            "line 2: the event 'start' of B at Saw has no finish",
        ),
        (
            "time,resource,job,event\n2,Saw,B,finish",
            "line 2: the event 'finish' of B at Saw has no start",
        ),
        (
            "job,resource,start,end\nA,Saw,03/04/2027 06:00,03/04/2027 07:00",
            "day or the month first",
        ),
        ("job,resource,Planned start,Actual start,end\nA,Saw,0,1,2", "could be the start"),
        ("job,pa,pb\nA,1,2", "no column is known to be the resource or the start"),
    ],
)
def test_a_fault_is_named_by_its_row(cli, write, text, message):
    done = cli("draw", write("log.csv", text), "-o", "log.png")
    assert (done.exit_code, Path("log.png").exists()) == (2, False)
    assert message in " ".join(done.stderr.split())


def test_what_is_left_aside_or_inferred_is_said(cli, write):
    text = "job,resource,Planned start,Actual start,end,Cost\nA,Saw,0,1,3,9\nB,Saw,0,2,4,9\n"
    done = cli("draw", write("log.csv", text), "-o", "log.svg", "--columns", "start=Actual start")
    assert "left aside Planned start, Cost; jobs overlap on Saw (drawn as 2 units)" in done.stdout


@pytest.mark.parametrize("ending", ["csv", "jsonl"])
def test_a_trace_gives_back_the_figures_of_its_run(ending):
    for result in [*random_book_runs(40, seed=5), *random_replications(15, seed=5)]:
        cell = result.scenario
        if cell.stops.downtime or cell.stops.off_shift or not result.makespan:
            continue  # a trace does not have these
        log = cellsim.load_log(result.save(trace=f"trace.{ending}")[0])
        log._begin, log._worked_out = 0, None
        assert log.makespan == result.makespan
        for machine in ("Ma", "Mb"):
            shares, kpis = log.shares[machine], result.kpis.of(machine)
            found = [shares.get(kind, 0) for kind in ("work", "set-up", "blocked", "repair")]
            assert found == approx([kpis.busy, kpis.setup, kpis.blocked, kpis.repair])
        for buffer, level in (("Ba", result.kpis.ba), ("Bb", result.kpis.bb)):
            assert log.waits[buffer][2:] == approx((level.peak, level.mean))


def test_a_plan_lies_above_what_happened(write):
    cell = {"start": "2027-01-11T06:00", "shifts": "Mon-Fri 6-14", "time_unit": "h"}
    plan = cellsim.run(cellsim.Scenario([3, 7], [1, 2], names=["A", "B"], **cell), "given")
    plan.save(plan="plan.xlsx")
    write("real.csv", "job,machine,start,end\nB,Ma,2027-01-11 13:00,2027-01-12 07:30\n")
    logs = [cellsim.load_log(name, shifts=cell["shifts"]) for name in ("plan.xlsx", "real.csv")]
    assert logs[0].to_dataframe()["finish"].max() == datetime(2027, 1, 12, 10)
    show = show_of(logs)
    above, below = stacked_gantt(*show).axes
    assert (spans(above, "Ma"), spans(below, "Ma")) == ([(0, 180), (180, 600)], [(420, 570)])
    assert above.get_xlim() == below.get_xlim()
    assert show.pictures[0].colours[1] == show.pictures[1].colours[0]


def test_numbers_need_a_start_to_stand_beside_dates(cli, write):
    write("a.csv", "job,machine,start,end\nA,Saw,1,2\n")
    write("b.csv", "job,machine,start,end\nA,Saw,2027-01-11 07:30,2027-01-11 09:00\n")
    assert "b has dates, but a has numbers" in cli("draw", "a.csv", "b.csv", "-o", "x.png").stderr
    dating = ["--start", "2027-01-11 06:00", "--time-unit", "h"]
    assert (
        "a: finished Mon 11 Jan 08:00"
        in cli("draw", "a.csv", "b.csv", "-o", "x.png", *dating).stdout
    )


def test_of_two_runs_on_one_clock_one_is_seen_to_finish_first():
    runs = [cellsim.run("johnson-fails", name) for name in ("johnson", "auto")]
    screen = Screen(show_of(runs), 640)
    said = [[item.shape.text for item in screen.clock_and_endings(time)] for time in (44, 46, 49)]
    assert said == [
        ["t = 44.0 min"],
        ["t = 46.0 min", "makespan 45 min"],
        ["t = 49.0 min", "makespan 49 min", "makespan 45 min"],
    ]


@pytest.mark.slow
def test_the_page_of_several_cells_follows_one_clock_and_one_zoom(cli, visit):
    cli("animate", "second-agv", "--vary", "agv.count=1,2", "-o", "race.html", "--no-critical-path")
    page = visit(Path("race.html"))
    page.evaluate("player.playback.seek(60e6)")
    assert page.locator(".caption").all_text_contents() == [
        "agv.count = 1",
        "agv.count = 2makespan 49 min",
    ]
    page.click("#zoom-in")
    assert page.locator(".chart.zoomed").count() == 2
    assert {each.get_attribute("d") for each in page.locator(".critical").all()} == {""}


def test_a_png_is_the_frame_of_its_instant(cli):
    cli("animate", "gearbox", "-o", "still.png", "--at", 20, "--width", 640)
    frame = next(Screen(show_of([cellsim.run("gearbox")]), 640).frames([20]))
    assert np.array_equal(np.asarray(Image.open("still.png")), frame[..., :3])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("-o a.png --at 99", "--at must be from 0 min to 64.5 min"),
        ("-o a.gif --at 9", "--at is for a still"),
        ("-o a.gif --vary agv.count=1,2 --optimizer johnson,auto", "at most 3 fit side by side"),
    ],
)
def test_what_cannot_be_shown_is_refused(cli, arguments, message):
    assert message in cli("animate", "gearbox", *arguments.split()).stderr


def test_the_critical_path_can_be_left_out():
    (ax,) = cellsim.run("gearbox").gantt(critical_path=False).axes
    assert not any(len(line.get_xdata()) for line in ax.lines if line.get_gid() == "critical path")


@pytest.mark.parametrize(
    ("text", "shares"),
    [
        ("job,machine,start,end,unit\nA,Saw,0,5,pcs\nB,Saw,5,8,kg", {"work": 1, "idle": 0}),
        ("job,machine,start,end,unit\nA,Saw,0,4,0\nB,Saw,4,8,1", {"work": 0.5, "idle": 0.5}),
        (
            "job,machine,start,duration\nA,Saw,2027-01-11 06:00,1:30\nB,Saw,2027-01-11 08:30,1:30",
            {"work": 0.75, "idle": 0.25},
        ),
        (
            "time,machine,job,event\n0,Saw,A,start\n1,Saw,,down\n2,Saw,,up\n4,Saw,A,finish",
            {"work": 0.75, "down": 0.25, "idle": 0},
        ),
        (
            "time,machine,job,event\n0,Saw,A,start\n1,Saw,A,pause\n2,Saw,A,resume\n4,Saw,A,end",
            {"work": 0.75, "blocked": 0.25, "idle": 0},
        ),
    ],
)
def test_what_shops_export_gives_the_right_shares(write, text, shares):
    assert cellsim.load_log(write("log.csv", text)).shares == {"Saw": approx(shares)}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,Saw,22:00,23:30\nB,Saw,00:10,01:00", "line 3, column 3: 00:10 may be on the day after"),
        ("A,Saw,0,5\n,Mill,5,8", "line 3: Mill has no job"),
    ],
)
def test_what_could_be_misread_is_refused(write, rows, message):
    with pytest.raises(cellsim.InputError, match=message):
        cellsim.load_log(write("log.csv", f"job,resource,start,finish\n{rows}"))


def test_work_outside_the_shifts_sets_no_finish(write):
    rows = "A,Saw,2027-01-11 21:00,2027-01-12 07:00\nB,Saw,2027-01-16 08:00,2027-01-16 12:00"
    file = write("log.csv", f"job,resource,start,finish\n{rows}")
    log = cellsim.load_log(file, shifts="Mon-Fri 6-22")
    assert log.makespan == 120
    assert log.notes == ("left out 1 of its activities, which lie outside the shifts",)
