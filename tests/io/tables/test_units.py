"""Units, wherever a table states them. Each right value is worked out by hand."""

import re

import pytest

import cellsim


def read(write, text, **options):
    cell = cellsim.load(write("jobs.csv", text.replace(" / ", "\n")), t_ab=0, t_ba=0, **options)
    return cell.pa.tolist(), cell.pb.tolist(), cell.time_unit


@pytest.mark.parametrize(
    "text",
    [
        "Part,Saw (s),Drill (min) / A,90,2 / B,180,30",
        "Part,Saw [sec/pc],Drill [min/pc] / A,90,2 / B,180,30",
        "Teil;Sägen (Sek./Stk.);Bohren in Minuten / A;90;2 / B;180;30",
        "Деталь,Пила (сек),Дрель (мин) / A,90,2 / B,180,30",
        "工件,锯(秒),钻(分钟) / A,90,2 / B,180,30",
        "part,saw_s,drill_min / A,90,2 / B,180,30",
        "Part,Saw (h),Drill (s) / A,0.025,120 / B,0.05,1800",
        "Part,Saw (min/100),Drill (min) / A,150,2 / B,300,30",
        "Part,Saw (pcs/h),Drill (parts per hour) / A,40,30 / B,20,2",
        "Part,Saw,Drill / ,s,min / A,90,2 / B,180,30",
        "Part,Saw,Drill / A,90 s,2min / B,3 min,0.5 h",
        "Part,Saw,Drill / A,9.0E+01 s,2 min / B,\uff13 min,0.5 h",
        "Part Saw Drill / A 90 s 2 min / B 3 min 0.5 h",
        "Part,Saw,Drill / A,1 min 30 s,0:02:00 / B,PT3M,0h 30min",
        "Part,Saw (min),Drill (min) / A,90 s,2 / B,3,30",
        "Part,Saw,Drill,Unit / A,90,120,s / B,3,30,min",
        "Part,Saw,Unit,Drill,Unit / A,90,s,2,min / B,3,min,0.5,h",
        "Part,Machine,Time,UoM / A,Saw,90,S / A,Drill,2,MIN / B,Saw,3,MIN / B,Drill,0.5,H",
        "Part,Machine,Time / A,Saw,90 s / A,Drill,2 min / B,Saw,3 min / B,Drill,30 min",
        "Job,A,B / M1 (s),90,180 / M2 (min),2,30",
        "Times in minutes / Part,Saw,Drill / A,1.5,2 / B,3,30",
        "Part,Saw (mm:ss),Drill (h:mm) / A,1:30,0:02 / B,3:00,0:30",
        "Part,Saw (s),Drill (min) / A,90,2 / B,180,30 / Total,270,32",
    ],
)
def test_each_way_to_state_units_gives_the_same_minutes(write, text):
    assert read(write, text) == ([1.5, 3], [2, 30], "min")


def test_one_unit_throughout_is_kept(write):
    assert read(write, "Part,Saw,Drill / A,90 s,5 s") == ([90], [5], "s")
    assert read(write, "Part,Saw (days),Drill (days) / A,2,3") == ([2], [3], "days")


def test_the_scenarios_unit_is_the_goal(write):
    text = "Part,Saw (s),Drill (min) / A,90,2"
    assert read(write, text, changes={"time_unit": "s"}) == ([90], [120], "s")
    cell = cellsim.load(write("cell.toml", 'time_unit = "h"\njobs = "jobs.csv"'))
    assert (cell.pa[0], cell.time_unit) == (0.025, "h")


@pytest.mark.parametrize(
    "title", ["Machine S", "Lathe (D)", "Line H", "Cell M", "Second", "Unit 2"]
)
def test_a_label_is_no_unit(write, title):
    assert read(write, f"Part,Saw,{title} / A,90,2 / B,1,3 / C,5,5") == ([90, 1, 5], [2, 3, 5], "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Part,Saw (days),Drill (h) / A,1,2", "days could be working time or round the clock"),
        ("Part,Saw (pcs/shift),Drill (min) / A,1,2", "shifts could be working time"),
        ("Part,Saw (pcs/h),Drill (pcs/h) / A,0,2", "line 2, column 2: Saw (pcs/h) of job 'A' is 0"),
        ("Part,Saw,Drill / A,90 s,2 / B,3,4", "line 2, column 3: Drill of job 'A' is '2' with no"),
        ("Part,Saw,Drill,Unit / A,1,2,min / B,3,4,kg", "line 3, column 4 is 'kg', not a unit"),
        ("Part,Saw (mm:ss),Drill (mm:ss) / A,4.30,1:00", "is '4.30', under a title with a colon"),
    ],
)
def test_what_could_mean_two_things_is_asked(write, text, message):
    with pytest.raises(cellsim.InputError, match=re.escape(message)):
        read(write, text)
