"""Names, the chart of the orders, dispatch lists and the reasons for lateness."""

import re
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from cells import random_books

import cellsim
from cellsim.report.lateness import lateness_of
from cellsim.report.short_names import short_names


def texts_in(figure):
    texts = figure.findobj(lambda each: hasattr(each, "get_text"))
    return {text.get_text().strip() for text in texts}


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (["WO-2027-0104", "WO-2027-0105"], ("0104", "0105")),
        (["Shaft", "Cover"], ("Shaft", "Cover")),
        (["Housing-left-A", "Housing-right-A"], ("left", "right")),
    ],
)
def test_long_names_keep_what_tells_them_apart(names, short):
    assert short_names(names).names == short


@pytest.mark.slow
def test_machines_bear_their_names_but_the_json_keeps_its_keys():
    result = cellsim.run(cellsim.load("due-dates").replace(ma_name="Lathe", mb_name="$Mill$"))
    for figure in (result.gantt(), result.order_gantt(), result.utilisation()):
        words = " ".join(texts_in(figure))
        assert "Lathe" in words
        assert not re.search(r"\bM[ab]\b", words)
    assert not re.search(r"\bM[ab]\b", str(result))
    assert '"resource": "Ma"' in result.to_json()
    assert set(result.sequence) <= texts_in(result.order_gantt())


@pytest.mark.slow
def test_every_chart_that_is_coloured_by_family_has_a_legend():
    result = cellsim.run("due-dates")
    compared = cellsim.compare("due-dates", ["edd", "given"])
    for figure in (result.gantt(), result.order_gantt(), compared.gantt()):
        assert {"steel", "alu", "brass"} <= texts_in(figure)


@pytest.mark.slow
def test_a_long_chart_of_orders_runs_over_pages():
    cellsim.run(cellsim.generate("due", 90), "edd").save(order_gantt="orders.pdf")
    assert len(re.findall(rb"/Type /Page\b", Path("orders.pdf").read_bytes())) == 3


@pytest.mark.slow
def test_a_dispatch_list_has_every_piece_and_every_set_up():
    result = cellsim.run("week-on-trays", "edd")
    result.save(plan="plan.xlsx")
    cell = result.scenario
    lists = [sheet for sheet in openpyxl.load_workbook("plan.xlsx") if "Dispatch" in sheet.title]
    for machine, sheet in zip(("Ma", "Mb"), lists, strict=True):
        titles, *rows = (row for row in sheet.values if row[1] is not None)
        pieces = Counter()
        for row in rows:
            pieces[row[titles.index("Job")]] += row[titles.index("Pieces")] or 0
        assert pieces == dict(zip(cell.names, cell.quantity.tolist(), strict=True))
        events = [(each.resource, each.event) for each in result.trace]
        tasks = [row[titles.index("Task")] for row in rows]
        assert len(tasks) - tasks.count("Run") == events.count((machine, "setup"))


@pytest.mark.slow
def test_what_going_first_would_do_is_what_a_run_of_that_sequence_does():
    priced = 0
    for book in random_books(120, 2, 6, seed=9):
        cell = cellsim.Scenario(**book)
        if not cell.book.has_due_dates:
            continue
        result = cellsim.run(cell.replace(objective="tardiness"), "given")
        late = {job.job for job in result.jobs.late}
        places = [place for place, job in enumerate(result.sequence) if job in late]
        for place, found in zip(places, lateness_of(result, places), strict=True):
            job = result.sequence[place]
            others = [each for each in result.sequence if each != job]
            moved = cellsim.run(result.scenario, sequence=[job, *others])
            assert found.if_first / 1e6 == pytest.approx(moved.jobs[job].lateness)
            if found.price:
                priced += 1
                rise = moved.objective.value - result.objective.value
                assert found.price.rise == pytest.approx(rise, abs=1e-5)
                newly_late = {result.sequence[each] for each in found.price.newly_late}
                assert newly_late == {each.job for each in moved.jobs.late} - late
    assert priced > 30


def test_a_weighted_count_is_not_called_a_number_of_jobs():
    cell = cellsim.Scenario([5, 5], [5, 5], due=[1, 1], weight=[30, 23], objective="late-jobs")
    assert "53 late jobs" not in " ".join(str(cellsim.run(cell)).split())
    assert "2 of 2" in str(cellsim.run(cell))


@pytest.mark.slow
def test_the_pallets_are_the_bottleneck_only_while_they_limit_a_flow():
    loop = cellsim.load("pallet-loop").nominal()
    flows = cellsim.flow(loop, vary={"pallets": [2, 3]})
    assert ['"bottleneck": "pallets"' in each.to_json() for each in flows] == [True, False]
