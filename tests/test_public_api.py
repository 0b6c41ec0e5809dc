"""Every public function says what it takes, returns and raises, and has an example that runs."""

import doctest
import inspect
import io
import re
from collections import Counter
from pathlib import Path

import pytest
from cells import BY_HAND

import cellsim
from cellsim.model.scenario_keywords import ScenarioKeywords

MANUAL = (Path(__file__).parents[1] / "docs" / "python.md").read_text(encoding="utf-8")


def public_callables():
    things = [getattr(cellsim, name) for name in cellsim.__all__]
    yield from filter(inspect.isfunction, things)
    yield from (cellsim.Scenario, cellsim.Problem, cellsim.Estimate)
    for owner in filter(inspect.isclass, things):
        methods = inspect.getmembers(owner, inspect.isfunction)
        yield from (method for name, method in methods if f"`{name}(" in MANUAL)


EACH = pytest.mark.parametrize(
    "function", list(public_callables()), ids=lambda each: each.__qualname__
)


def sections(function):
    _, *parts = re.split(r"(?m)^(\w+)\n-+\n", inspect.getdoc(function))
    return dict(zip(parts[::2], parts[1::2], strict=True))


@EACH
def test_it_states_its_parameters_and_what_it_returns_and_raises(function):
    stated = sections(function)
    signature = inspect.signature(function)
    headings = re.findall(r"(?m)^\S.*", stated.get("Parameters", ""))
    assert set(re.findall(r"\w+", " ".join(headings))) == signature.parameters.keys() - {"self"}
    is_a_process = "simpy" in str(
        signature.return_annotation
    )  # it is waited for, and gives nothing
    assert is_a_process or ("Returns" in stated) == (signature.return_annotation is not None)
    if inspect.isfunction(function) and re.search(r"raise |load\(s", inspect.getsource(function)):
        assert "Raises" in stated


@pytest.mark.slow
@EACH
def test_its_example_runs(function):
    text = sections(function)["Examples"]
    example = doctest.DocTestParser().get_doctest(text, {"cellsim": cellsim}, "example", None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted
    assert not failed


def test_a_solution_prints_as_the_command_does(cli):
    solution = cellsim.solve("gearbox")
    assert f"{solution}\n" == cli("solve", "gearbox").stdout
    assert solution.to_json() == cli("solve", "gearbox", "--json").stdout
    others = cellsim.run("gearbox").solution, cellsim.compare("gearbox", "auto").best
    assert all(str(each) == str(solution) for each in others)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: cellsim.run("breakdowns", replication=3), "`seed`"),
        (lambda: cellsim.load("gearbox", decimal="dot"), "`decimal`"),
        (lambda: cellsim.load([[1, 2, 3]] * 4), 'machines="1,2"'),
        (lambda: cellsim.load("gearbox", changes={"jobs": []}), "`changes`"),
        (lambda: cellsim.sweep("gearbox", {"ba": 2}), "`vary` ba"),
        (lambda: cellsim.check("gearbox", [["H1", 1]], timetable_sheet=1), "`timetable_sheet`"),
        (lambda: BY_HAND.scenario(agv_count=0), "agv_count must"),
        (lambda: BY_HAND.scenario(ma_variation={"cv": -1}), "ma_variation.cv must"),
    ],
)
def test_an_error_in_python_names_the_keyword(call, named):
    with pytest.raises(cellsim.InputError) as caught:
        call()
    assert named in str(caught.value)
    assert "--" not in str(caught.value)


def test_no_two_classes_share_a_name():
    sources = (
        path.read_text(encoding="utf-8") for path in Path(cellsim.__file__).parent.rglob("*.py")
    )
    names = Counter(name for text in sources for name in re.findall(r"(?m)^class ([A-Z]\w*)", text))
    assert [name for name, count in names.items() if count > 1] == []


@pytest.mark.parametrize("name", ["gearbox.toml", "brackets.csv", "week.xlsx", "week.toml"])
def test_a_source_may_be_an_open_file_or_its_bytes(name):
    cellsim.copy_examples(".")
    start = {"start": "2027-01-11T06:00"} if name == "week.xlsx" else {}
    expected = cellsim.load(name, **start)
    with Path(name).open("rb") as file:
        assert cellsim.load(file, **start) == expected
    data = Path(name).read_bytes()
    texts = [] if name == "week.xlsx" else [io.StringIO(data.decode())]
    for source in (data, io.BytesIO(data), *texts):
        assert cellsim.load(source, **start).replace(name=expected.name) == expected


def test_a_solution_is_run_with_its_proof_or_as_a_fixed_sequence():
    solution = cellsim.solve("gearbox")
    assert cellsim.run(solution).solution is solution
    by_johnson = cellsim.solve("gearbox", "johnson")
    assert cellsim.run(by_johnson, t_ab=5).sequence == by_johnson.sequence
    assert cellsim.run(by_johnson, "auto").makespan == solution.makespan < by_johnson.makespan
    assert cellsim.replicate(by_johnson).makespan.mean == by_johnson.makespan


@pytest.mark.parametrize("name", ["due-dates", "shifts"])
def test_an_earlier_plan_may_be_a_result_or_bytes(name):
    monday = cellsim.run(name, "edd")
    (file,) = monday.save(plan="plan.xlsx")
    expected = cellsim.run(name, "spt", previous=file).changes
    assert expected
    for previous in (monday, file.read_bytes()):
        tuesday = cellsim.run(name, "spt", previous=previous)
        assert tuesday.changes == expected
        assert "Since last plan" in str(tuesday)
        tuesday.save(plan="again.xlsx")


def test_a_type_checker_knows_each_keyword_of_a_scenario_and_completion_offers_no_internals():
    keywords = list(inspect.signature(cellsim.Scenario).parameters)[2:]
    assert list(ScenarioKeywords.__annotations__) == keywords
    offered = dir(BY_HAND.scenario())
    assert all(hasattr(BY_HAND.scenario(), name) for name in offered)
    assert {"pa", "agv_count", "replace"} <= set(offered)
    assert not {"ticks", "book", "stops"} & set(offered)
