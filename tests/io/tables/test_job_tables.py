"""Tables as people keep them: one example of each shape, and of each thing that can be wrong."""

import json
import re

import pytest

import cellsim

PA, PB = [4, 9, 2], [7.5, 3, 5]


def jobs_in(source, **options):
    scenario = cellsim.load(source, t_ab=0, t_ba=0, **options)
    return list(scenario.names), scenario.pa.tolist(), scenario.pb.tolist()


def lines(text):
    return text.replace(" / ", "\n")


SHAPES = {
    "clean": "job,pa,pb / A,4,7.5 / B,9,3 / C,2,5",
    "semicolons": "\ufeffJob;PA;PB\r\nA;4;7,5\r\nB;9;3\r\n;;\r\nC;2;5\r\n;;\r\n",
    "any order": "pb\tjob\tpa\r7.5\tA\t4\r3\tB\t9\r5\tC\t2",
    "M2 first": "part,M2,M1 / A,7.5,4 / B,3,9 / C,5,2",
    "padded, quoted": 'job, pa, pb / "A" , 4, "7,5" / B , 9, 3 / C, "2", 5',
    "title and totals": "Week 12,, /  / job,pa,pb / A,4,7.5 / B,9,3 / C,2,5 / Total,15,15.5",
    "German": "sep=; / Plan 12;; / Auftrag;Drehen;Fräsen / A;4;7,5 / B;9;3 / C;2;5 / Summe;15;15,5",
    "unknown language": "Työ;Sorvaus;Jyrsintä / A;4;7,5 / B;9;3 / C;2;5 / Yhteensä;15;15,5",
    "no header": "A,4,7.5 / B,9,3 / C,2,5",
    "comments": "# 3 jobs, 2 machines / job,pa,pb / A,4,7.5 / # X,1,1 / B,9,3 / // x / C,2,5",
    "footnote": "job,pa,pb / A,4,7.5 / B,9,3 / C,2,5 /  / Source: the shop floor,,",
    "other columns": "job,due,Cut,Weld,note / A,30,4,7.5,rush / B,45,9,3, / C,50,2,5,2 of them",
    "unknown other columns": "job,x,pa,pb / A,30,4,7.5 / B,45,9,3 / C,50,2,5",
    "index column": ",job,Cut,Weld / 0,A,4,7.5 / 1,B,9,3 / 2,C,2,5",
    "merged titles": "Job,Time,,Due / ,Cut,Weld, / A,4,7.5,9 / B,9,3,9 / C,2,5,9",
    "units row": "job,Cut,Weld / -,min,min / A,4,7.5 / B,9,3 / C,2,5",
    "empty corner": ",Cut,Weld / A,4,7.5 / B,9,3 / C,2,5",
    "numbered machines": "Job,1,2 / A,4,7.5 / B,9,3 / C,2,5",
    "offset": ",,, / ,job,pa,pb / ,A,4,7.5 / ,B,9,3 / ,C,2,5",
    "Markdown": "## Jobs / | Job | **Cut** | Weld | / |:--|--:|--:| / | A | 4 | 7.5 | / "
    "| B | 9 | 3 | / | C | 2 | 5 |",
    "fenced": "```csv / job,pa,pb / A,4,7.5 / B,9,3 / C,2,5 / ```",
    "spaces": "job pa pb / A 4 7,5 / B 9 3 / C 2 5",
    "aligned": "Job   Machine A   Machine B / ---   --------- --- / A  4  7.5 / B  9  3 / C  2  5",
    "spaced titles": "Job Machine 1 Machine 2 / A 4 7.5 / B 9 3 / C 2 5",
    "no corner": "Cut Weld / A 4 7.5 / B 9 3 / C 2 5",
    "aligned by tabs": "A\t\t4\t7.5 / B\t9\t3 / C\t2\t\t5",
    "jobs in columns": "Job,A,B,C / Cut,4,9,2 / Weld,7.5,3,5",
    "columns with extras": ",A,B,C,Total / M1,4,9,2,15 / M2,7.5,3,5,15.5 / Due,9,9,9,",
    "long form": "job,machine,time / A,Cut,4 / A,Fit,7.5 / B,Fit,3 / B,Cut,9 / C,Cut,2 / C,Fit,5",
    "long form by machine": "M1 A 4 / M1 B 9 / M1 C 2 / M2 A 7.5 / M2 B 3 / M2 C 5",
    "durations": "job,pa,pb / A,0:04:00,0:07:30 / B,00:09:00,0:03:00 / C,0:02:00,0:05:00",
    "short durations": "job,pa (mm:ss),pb (mm:ss) / A,4:00,7:30 / B,9:00,3:00 / C,2:00,5:00",
    "JSON rows": json.dumps([["job", "pa", "pb"], *zip("ABC", PA, PB, strict=True)]),
    "JSON records": json.dumps(
        {
            "t": 1,
            "jobs": [{"pb": b, "name": n, "pa": a} for n, a, b in zip("ABC", PA, PB, strict=True)],
        }
    ),
    "JSON columns": json.dumps({"job": list("ABC"), "pa": PA, "pb": PB}),
    "JSON by name": '{"A": [4, 7.5], "B": [9, 3], "C": [2, 5]}',
    "fenced JSON": '```json / // times / {"A": [4, 7.5], "B": [9, 3], "C": [2, 5]} / ```',
    "JSON lines": '{"job":"A","t":[4,7.5]} / {"job":"B","t":[9,3]} / {"job":"C","t":[2,5]}',
}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_reads_like_the_clean_table(write, shape):
    assert jobs_in(write("jobs.txt", lines(SHAPES[shape]))) == (["A", "B", "C"], PA, PB)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("4 7.5 / 9 3 / 2 5", "J1,J2,J3"),
        ("4,9,2 / 7.5,3,5", "J1,J2,J3"),
        ("3 / 4 7.5 / 9 3 / 2 5", "J1,J2,J3"),
        ("Cut;Weld / 4;7,5 / 9;3 / 2;5", "J1,J2,J3"),
        ("M1: 4, 9, 2 / M2: 7.5, 3, 5", "J1,J2,J3"),
        ("pa = [4, 9, 2] / pb = [7.5, 3, 5]", "J1,J2,J3"),
        ("Machine 1 4 9 2 / Machine 2 7.5 3 5", "J1,J2,J3"),
        ("1 4 7.5 / 2 9 3 / 3 2 5", "1,2,3"),
        ("Auftrag;Drehen;Fräsen / 4711;4;7,5 / 0815;9;3 / 12;2;5", "4711,0815,12"),
        ("Työ,Sorvaus,Jyrsintä / 1,4,7.5 / 2,9,3 / 3,2,5", "1,2,3"),
        ("Job 1 2 3 / A 4 9 2 / B 7.5 3 5", "1,2,3"),
        ('[["Työ","1","2","3","Total"], ["Sorvi",4,9,2,15], ["Jyrsin",7.5,3,5,15.5]]', "1,2,3"),
        ("Job,12,7,30 / M1,4,9,2 / M2,7.5,3,5", "12,7,30"),
        ("Job 1 4 7.5 / Job 2 9 3 / Job 3 2 5", "Job 1,Job 2,Job 3"),
        ("Pump cover 4 7.5 / Shaft 9 3 / Big end cap 2 5", "Pump cover,Shaft,Big end cap"),
        ("#,pa,pb / #1,4,7.5 / #2,9,3 / #3,2,5", "#1,#2,#3"),
        ('job,pa,pb / "Pump\r\ncover",4,7.5 / "a, b",9,3 / 3" pipe,2,5', 'Pump cover,a, b,3" pipe'),
        ("1 1 4 / 1 2 7.5 / 2 1 9 / 2 2 3 / 3 1 2 / 3 2 5", "1,2,3"),
    ],
)
def test_names_and_tables_without_them(write, text, names):
    read, *times = jobs_in(write("jobs.txt", lines(text)))
    assert (",".join(read), times) == (names, [PA, PB])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_encodings(write, encoding):
    assert jobs_in(write("jobs.csv", "job,pa,pb\nGehäuse,1,2".encode(encoding)))[0] == ["Gehäuse"]


def test_two_numbered_jobs_under_unknown_titles(write):
    path = write("jobs.csv", "Book,Printing,Binding\n1,30,80\n2,120,100")
    assert jobs_in(path) == (["1", "2"], [30, 120], [80, 100])


def test_a_stray_byte_does_not_garble_the_other_names(write):
    with pytest.raises(cellsim.InputError, match="line 3 has a stray byte"):
        cellsim.load(write("jobs.csv", "job,pa,pb\nGrößte,1,2\nB".encode() + b"\xe4,1,2"))


def test_another_code_page_can_be_named(write):
    path = write("jobs.csv", "job,pa,pb\nШкив,1,2".encode("cp1251"))
    assert jobs_in(path, encoding="cp1251")[0] == ["Шкив"]


def test_one_line_says_what_was_inferred_and_a_clean_table_needs_none(cli, write):
    travel = ["--t-ab", 4, "--t-ba", 3]
    assert cli("run", write("clean.csv", lines(SHAPES["clean"])), *travel).stderr == ""
    text = "Auftrag;Drehen;Fräsen;Termin / A;4;7;9 / B;9;3;9 / Summe;13;10"
    assert cli("run", write("jobs.csv", lines(text)), *travel).stderr == (
        "Note: jobs.csv: 2 jobs; Ma = Drehen, Mb = Fräsen; due = Termin; skipped the totals row.\n"
    )


def test_standard_input(cli):
    done = cli("solve", "-", "--json", input=lines(SHAPES["Markdown"]).encode("utf-16"))
    assert json.loads(done.stdout)["sequence"] == ["C", "A", "B"]
    assert "standard input gives no travel time" in done.stderr


def test_units_come_from_titles_and_durations_go_to_the_scenarios(write, caplog):
    assert cellsim.load(write("a.csv", "job,Cut (s),Weld (s)\nA,1,2")).time_unit == "s"
    assert cellsim.load(write("b.csv", "job,pa,pb\nA,0:00:20,26:00:00")).pa[0] == 0.333333
    assert "was rounded" in caplog.text
    in_seconds = cellsim.load(write("cell.toml", 'time_unit = "s"\njobs = "b.csv"'))
    assert (in_seconds.pa[0], in_seconds.pb[0]) == (20, 93_600)


def test_a_scenario_says_how_to_read_its_table(write):
    write("jobs.csv", "job,Cut,Weld,Paint\nA,1,2,3")
    write("cell.toml", 'jobs = "jobs.csv"\n[table]\nmachines = ["Paint", 1]')
    assert jobs_in("cell.toml")[1:] == ([3], [1])
    assert jobs_in("cell.toml", machines="2,3")[1:] == ([2], [3])


@pytest.mark.parametrize(
    ("text", "message", "option", "pa"),
    [
        (
            "5 2 / 3 4",
            "2 jobs in rows on 2 machines, or 2 jobs in columns",
            "jobs_in=columns",
            [5, 2],
        ),
        ("2,2 / 5,6 / 7,8", "could be a job, or say that 2 jobs", "first_row=times", [2, 5, 7]),
        ("3,2 / 5,6 / 7,8 / 1,1", 'first_row="sizes"', "first_row=sizes", [5, 7, 1]),
        ('pa,pb / "1,250",2', 'decimal="comma" for 1.25, or', "decimal=point", [1250]),
        ("pa;pb / 1.250;2", "could mark decimals or thousands", "decimal=point", [1.25]),
        ("job,x,y,z / A,1,2,3", "The choices are 1 = x, 2 = y, 3 = z", "machines=Z,1", [3]),
        (
            "Job,Shaft,Cover,Pin / Cut,1,2,3 / Weld,4,5,6",
            'jobs_in="columns"',
            "jobs_in=columns",
            [1, 2, 3],
        ),
    ],
)
def test_a_table_that_reads_two_ways_names_the_option(write, text, message, option, pa):
    with pytest.raises(cellsim.InputError, match=re.escape(message)):
        cellsim.load(write("jobs.txt", lines(text)))
    assert jobs_in("jobs.txt", **dict([option.split("=")]))[1] == pa


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it is empty"),
        ("job,pa,pb", "there are no jobs"),
        ("job,pa,pb / A,1,2 /  / B,,", "line 4, column 2: pa of job 'B' is empty"),
        ("job,pa,pb / A,1,n/a", "line 2, column 3: pb of job 'A' is 'n/a', which is not a number"),
        ("job,pa,pb / A,1,nan", "not a number"),
        ("job,pa,pb / A,1,2 / B,-1,2", "line 3, column 2: pa of job 'B' is -1"),
        ("job,pa,pb / A,1,5,2", "line 2 has 4 cells"),
        ('job,pa,pb / "A,1,2 / B,1,2 / C,1,2', "line 2 opens a quote"),
        ("job,pa,pb / A,1,2 / Total,5,5", "not the sums of the others"),
        ("job,pa,pb / A,1,2 / Total,1,2 / B,5,5", "line 3: 'Total' looks like no job"),
        ("job,pa,pb / A,1,2 / B,3,2 / Mean,2,2", "line 4: 'Mean' looks like no job"),
        ("job,pa,pb / A,4:30,2:10", "minutes and seconds, or hours and minutes"),
        ("job,pa,pb / A,0:04:30,2", "line 2, column 3: pb of job 'A' is '2' with no unit"),
        ("Teil,Drehen,Fräsen / A,,, / B,1,2 / C,3,4", "line 2, column 2"),
        ("Teil,Drehen,Fräsen / A,vier,fünf / B,1,2 / C,3,4", "line 2, column 2"),
        ("Teil,Drehen,Fräsen / A,4 kg,1 / B,5 kg,2", "line 2, column 2"),
        ("A,?,? / B,1,2 / C,3,4 / D,5,6", "line 1, column 2"),
        ("job due pa pb / A 9 1 2 / B 3 4 / C 9 5 6", "line 3, column 4 is empty"),
        ('A 1 2 / B 3 "" late', "line 2, column 3 is empty"),
        ("Job,A,B,C / M1,4,,2 / M2,7,,5", "line 2, column 3: M1 of job 'B' is empty"),
        ("job,machine,time / A,M1,1 / A,M2,2 / A,M1,3", "line 4: job 'A' already has a time"),
        ("job,time / A,1 / B,2 / C,3", "a job needs two times"),
        ('[{"pa": 1, "pb": 2}, {"pa": 1, "pb": "x"}]', "row 2, column 2: pb is 'x'"),
        ("[[1, 2], [null, null], [3, 4], [5, 6]]", "row 2, column 1"),
        ('{"A": [1, 2], "A": [3, 4]}', "the key 'A' is used twice"),
        ("[[1, 2],", "not valid JSON"),
    ],
)
def test_a_bad_table_is_named_with_its_place(write, text, message):
    with pytest.raises(cellsim.InputError, match=f"^jobs.csv: .*{re.escape(message)}"):
        cellsim.load(write("jobs.csv", lines(text)))


def test_an_option_that_would_be_ignored_is_refused(write):
    for source, option in (("gearbox", "machines"), (write("a.csv", "pa,pb\n1,2"), "sheet")):
        with pytest.raises(cellsim.InputError, match=f"`{option}` is for"):
            cellsim.load(source, **{option: "1,2"})


def test_oversized_tables_are_refused(write):
    with pytest.raises(cellsim.InputError, match="more than 2,100,000 lines"):
        cellsim.load(write("long.csv", "1,2\n" * 2_100_001))
    with pytest.raises(cellsim.InputError, match="more than 12,000,000 cells"):
        cellsim.load(write("wide.csv", "1,2\n" * 4000 + "1," * 4000))
