"""The page as a lab: a reader's own jobs, the search, keeping the work, and the flow."""

import json
from datetime import date, datetime
from pathlib import Path
from urllib.parse import quote

import pytest
from cells import BY_HAND, random_books
from pages import downloaded, paste, score, set_field, type_in
from pytest import approx  # noqa: PT013

import cellsim
from cellsim.flows.queueing.loads import Loads
from cellsim.model.objectives import OBJECTIVES
from cellsim.report.player.editable import editable_data
from cellsim.report.player.page import cell_data

pytestmark = pytest.mark.slow

READY_PAGE = Path(__file__).parents[2] / "docs" / "lab.html"
MARKUP = '<img src=x onerror="alert(1)">'
ROWS = (
    "job\tpa\tpb\tquantity\tfamily\tsetup_a\tdue\n"
    "Shaft\t4\t7,5\t3\tsteel\t10\t30\n"
    "Cover\t9\t3\t\t\t5\t\n"
)


@pytest.fixture
def page(visit):
    opened = visit(BY_HAND.run().animate("page.html"))
    opened.click("#jobs-card summary")
    return opened


def test_jobs_are_edited_added_and_removed_and_each_step_is_undone(page):
    scores = [score(page)]
    type_in(page, "pa", 2, "20.5")
    scores.append(score(page))
    page.click("#add-job")
    scores.append(score(page))
    page.locator("#job-rows button").first.click()
    mine = downloaded(page)
    assert (mine.names, mine.pa.tolist()) == (("J2", "J3", "J4"), [1, 20.5, 20.5])
    assert score(page) == cellsim.run(mine).makespan
    for before in reversed(scores):
        page.locator("#jobs-card .undo").click()
        assert score(page) == before
    assert "match Lemma 1" in page.inner_text("#figures")
    page.keyboard.press("Control+Shift+z")
    assert score(page) == scores[1]


def test_pasted_rows_take_set_ups_and_an_objective(page):
    paste(page, ROWS)
    page.select_option("#objective", "tardiness")
    expected = cellsim.Scenario(
        [4, 9],
        [7.5, 3],
        names=["Shaft", "Cover"],
        quantity=[3, 1],
        family=["steel", None],
        setup_a=[10, 5],
        due=[30, None],
        t_ab=3,
        t_ba=2,
        objective="tardiness",
        sequence=["Shaft", "Cover"],
        name="mine",
    )
    assert downloaded(page) == expected
    assert score(page) == cellsim.run(expected).objective.value > 0
    paste(page, "1\t2\r\n3\t4\r\n", "#paste-add")
    assert page.locator("#order li").count() == 4


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("A,1,2", "must have tabs"),
        ("A\t1\t2\t3", "two or three columns"),
        ("Part\tTurn (s)\tMill (min)\nA\t1\t2", "“Mill (min)” must be for one piece"),
        ("job\tTurn\tMill\tGrind\nA\t1\t2\t3", "“Turn”, “Mill”, “Grind”"),
        ("job\tpa\tpb\tStatus\nA\t1\t2\tDone", "cannot allow for “Status”"),
        ("job\tpa\tpb\tSet-up\nA\t1\t2\t3", "which machine"),
        ("Job\t1\t2\nA\t4\t7", "could be titles or a job"),
        ("Job\tTurn min/100\tMill\nA\t4\t7", "“Turn min/100” must be"),
        ("Job\tTurn (0.01 h)\tMill\nA\t4\t7", "“Turn (0.01 h)” must be"),
        ("Job\tM1\tM2\nA\t4:30\t2", "not “4:30”"),
        ("Job\tOp 20\tOp 10\nA\t4\t7", "which machine comes first"),
        ("Job\tMb time\tTurn\nA\t4\t7", "which machine comes first"),
        ("A\t1\t2\nB\t3", "Line 2 has 2 cells"),
        ("A\t1,250\t2", "Line 1: pa needs a number"),
        ("A\t-1\t2", "not “-1”"),
        ("A\t1\t2\nA\t3\t4", "Two jobs are called"),
        ("pa\tpb\tquantity\n1\t1\t60000\n1\t1\t60000", "100,000 parts"),
        ("", "no rows"),
    ],
)
def test_any_other_paste_gets_a_message_and_changes_nothing(page, text, said):
    paste(page, text)
    assert said in page.inner_text("#job-message")
    assert (score(page), page.input_value("#pasted")) == (20, text)


@pytest.mark.parametrize("title", ["Hours on M1", "Turn h", "Turn_sec", "Drehen [Std]"])
def test_a_paste_in_another_unit_than_the_pages_is_refused(visit, title):
    page = visit(BY_HAND.run(time_unit="min").animate("page.html"))
    page.click("#jobs-card summary")
    paste(page, f"Job\t{title}\tM2\nA\t4\t7")
    assert f"“{title}” must be for one piece, in min" in page.inner_text("#job-message")


@pytest.mark.parametrize(
    "text",
    [
        "Job\tMachine 1\tMachine 2\nA\t4\t7\nB\t9\t3\nTotal\t13\t10\n",
        "Order no\tCustomer\tQty\tTurn (min)\tMill (min)\tPrice\n"
        "A\tX\t2\t4\t7\t9\nB\tY\t3\t9\t3\t8",
        "Part\tMb\tMa\tDue date\nA\t4\t7\t30\nB\t9\t3\t20\nSum\t13\t10\t\n",
        "Auftrag\tMenge\tRüstzeit Drehen\tStückzeit Drehen\tStückzeit Fräsen\tRüstzeit Fräsen\n"
        "A\t2\t10\t4\t7,5\t5\nB\t3\t12\t9\t3\t6\nSumme\t5\t22\t13\t10,5\t11",
        "A\t4\t7\nB\t9\t3\nTotal\t13\t10",
        "Job\tMb time\tMa time\nA\t4\t7\nB\t9\t3",
        "Job\tMinutes on M1\tMinutes on M2\nA\t4\t7\nB\t9\t3",
        "Job\tOp 10 (min/pc)\tOp 20 (min/pc)\nA\t4\t7\nB\t9\t3",
        "Job 1\t4\t7\nJob 2\t9\t3",
    ],
)
def test_a_pasted_table_is_read_as_the_command_reads_it(page, write, text):
    paste(page, text)
    theirs, ours = downloaded(page), cellsim.load(write("jobs.tsv", text))
    assert theirs.to_dataframe().to_dict() == ours.to_dataframe().to_dict()


@pytest.mark.parametrize(("width", "height"), [(1366, 650), (390, 700)])
def test_the_task_is_on_the_first_screen_and_the_score_stays_beside_the_order(visit, width, height):
    result = cellsim.run("gearbox", "given")
    page = visit(result.animate("page.html"), viewport={"width": width, "height": height})
    assert "Your task" in page.inner_text("#task")
    assert page.locator("#task").bounding_box()["y"] < height / 3
    for control in ("#order li:last-child", "#reset"):
        page.locator(control).evaluate("(node) => node.scrollIntoView({ block: 'center' })")
        assert 0 <= page.locator("#distance").bounding_box()["y"] < height / 2


def test_the_downloaded_plan_is_the_commands_for_the_readers_order(visit):
    page = visit(cellsim.run("week", "edd").animate("page.html"))
    page.click("#use-johnson")
    page.evaluate("byId('keep-card').open = true")
    with page.expect_download() as download:
        page.click("#download-plan")
    cellsim.run("week", "johnson").save(plan="plan.csv")
    theirs, ours = (
        Path(each).read_text("utf-8-sig") for each in (download.value.path(), "plan.csv")
    )
    assert theirs == ours


def test_changes_that_are_too_long_for_a_link_outlast_a_reload(page):
    paste(page, "".join(f"{'long name ' * 15}{job}\t1\t2\n" for job in range(250)))
    page.wait_for_function("byId('too-long').textContent.includes('too long for a link')")
    page.reload()
    assert page.locator("#order li").count() == 250


def test_an_objective_that_needs_due_dates_is_refused_without_them(page):
    page.select_option("#objective", "tardiness")
    assert "needs a job with a due date" in page.inner_text("#field-error")
    assert page.input_value("#objective") == "makespan"


def test_the_address_brings_the_work_back_and_its_text_stays_text(page):
    paste(page, f"{MARKUP}\t4\t5\n__proto__\t2\t6\n")
    set_field(page, "pallets", "1")
    page.click("#use-johnson")
    page.wait_for_url(lambda address: "order=2-1" in address)
    before = page.inner_text("#timetable")
    page.reload()
    assert page.inner_text("#timetable") == before
    assert page.locator("img").count() == 0
    assert downloaded(page).sequence == ("__proto__", MARKUP)


@pytest.mark.parametrize(
    "fragment",
    ["ba=-1", "order=1-1-2", "objective=constructor", f"{quote(MARKUP)}=1", "jobs=x", "%"],
)
def test_a_bad_address_gets_a_message(page, fragment):
    page.evaluate("(fragment) => { location.hash = fragment; }", fragment)
    page.wait_for_function("byId('field-error').textContent.includes('could not be read')")
    assert (score(page), page.locator("img").count()) == (20, 0)


@pytest.mark.parametrize("name", ["week", "breakdowns", "shifts", "set-ups", "near-full-load"])
def test_a_download_is_the_scenario_that_the_page_was_made_from(visit, name):
    result = cellsim.run(name, "spt", seed=1)
    mine = downloaded(visit(result.animate("page.html")))
    assert mine.labels == result.scenario.labels
    unnamed = mine.replace(ma_name=result.scenario.ma_name, mb_name=result.scenario.mb_name)
    assert unnamed.settings == result.scenario.replace(sequence=result.sequence).settings
    assert mine.share.tolist() == result.scenario.share.tolist()
    assert cellsim.run(mine, seed=1).objective.value == result.objective.value


def test_a_download_keeps_dates_and_the_running_state(visit):
    tuesday = datetime(2027, 1, 12, 6)
    cell = cellsim.Scenario(
        pa=[4, 9, 2],
        pb=[7, 3, 5],
        quantity=[5, 2, 3],
        done_a=[2, 0, 3],
        due=[date(2027, 1, 13), date(9999, 12, 31), None],
        release=[date(2027, 1, 4), tuesday.replace(hour=7), 0],
        first=["J2"],
        ma_set_up_for="J1",
        start=tuesday,
        time_unit="min",
        name="Tuesday",
        ma_downtime=[[tuesday.replace(hour=7), tuesday.replace(hour=8)]],
        mb_shifts=[{"days": "Mon-Fri", "from": "06:00", "to": "07:00"}],
        overtime=[[date(2027, 1, 16)] * 2],
    )
    result = cellsim.run(cell)
    page = visit(result.animate("page.html"))
    assert downloaded(page) == cell.replace(sequence=result.sequence)
    page.evaluate("reorder([2, 0, 1])")
    assert "keeps its place" in page.inner_text("#field-error")


def test_edited_jobs_are_priced_and_sorted_as_python_does(page):
    script = """([data, order]) => {
        Object.assign(RUN, JSON.parse(data));
        const jobs = jobsInColumns(RUN.jobs);
        const settings = Object.fromEntries(Object.keys(FIELDS).map((key) => [key, RUN.cell[key]]));
        const cell = (objective) => cellOf({jobs, settings: {...settings, objective}}, true);
        const score = (objective) => String(rankerOf(cell(objective))(order).score);
        const applying = Object.keys(RUN.objectives).slice(0, "due" in RUN.jobs ? 5 : 2);
        return [applying.map(score), johnsonOrderOf(jobs, settings.loading_tray)];
    }"""
    for book in random_books(120, seed=8):
        result = cellsim.run(cellsim.Scenario(**book), "random")
        scenario, order = result.scenario, result.solution.order
        data = json.dumps(editable_data(scenario) | {"cell": cell_data(result)})
        scores, johnson = page.evaluate(script, [data, order.tolist()])
        for objective, found in zip(OBJECTIVES.values(), scores, strict=False):
            assert int(found) == objective.score(scenario.book, order, result.jobs.finish)
        assert johnson == cellsim.solve(scenario, "johnson").order.tolist()


def test_the_search_says_optimal_only_where_it_tried_every_order(visit):
    for jobs, verdict in ((7, "Every order was tried (5,040)"), (14, "did not cover every order")):
        scenario = cellsim.generate("due", jobs, seed=1).replace(ba=1)
        page = visit(cellsim.run(scenario, "given").animate("page.html"))
        set_field(page, "ba", "0")
        before = score(page)
        page.click("#improve")
        if jobs == 14:  # the page answers while it searches
            page.wait_for_function("bench.search?.count > 500")
            page.click("text=Stop")
        page.wait_for_function("!bench.search")
        assert verdict in page.inner_text("#search-state")
        assert ("optimal" in page.inner_text("#distance")) == (jobs == 7)
        best = cellsim.solve(scenario.replace(ba=0)).objective.value
        assert score(page) == best if jobs == 7 else best <= score(page) < before


def test_the_flow_is_pythons(visit):
    scenario = cellsim.load("set-ups").replace(mix="cyclic", ba=1)
    page = visit(cellsim.run(scenario, "given").animate("page.html"))
    loads = page.evaluate("loadsOf(schedule.cell, schedule.order)")
    assert loads["rawTime"] / 1e6 == approx(Loads(scenario).raw_time)
    assert loads["pace"] / 1e6 == approx(max(Loads(scenario).total.values()))
    for pallets, cv, within in ((1, 0, 1e-9), (3, 0, 1e-9), (2, 0.5, 0.015), (6, 1.5, 0.03)):
        varied = {f"{name}_variation": {"distribution": "gamma", "cv": cv} for name in ("ma", "mb")}
        found = cellsim.flow(scenario.replace(pallets=pallets, **varied), seed=1)
        shown = page.evaluate(f"throughputOf(schedule.cell, schedule.order, {pallets}, {cv})")
        assert shown * 1e6 == approx(found.throughput.mean, rel=within)
        curve = page.evaluate(
            f"practicalWorstCase(loadsOf(schedule.cell, schedule.order), {pallets})"
        )
        assert curve * 1e6 == approx(found.theory["practical_worst_case"].figures["throughput"])
    page.click("#flow-card summary")
    assert page.input_value("#flow-mix") == "cyclic"
    page.fill("#flow-cv", "0")
    page.fill("#flow-pallets", "1")
    expected = cellsim.flow(scenario.replace(pallets=1)).pallet_cycle.mean
    page.wait_for_function(
        f"byId('flow-figures').textContent.includes('Cycle time {expected:.3g}')"
    )


@pytest.mark.parametrize("name", ["pallet-loop", "near-full-load", "family-batches"])
def test_the_flow_in_a_random_mix_is_the_one_of_the_lessons(visit, name):
    varied = {f"{each}_variation": {"distribution": "gamma", "cv": 0.7} for each in ("ma", "mb")}
    scenario = cellsim.load(name).replace(pallets=3, interval=None, **varied)
    page = visit(cellsim.run(scenario, "given", seed=1).animate("page.html"))
    page.click("#flow-card summary")
    page.wait_for_function("byId('flow-figures').textContent")
    shown = float(page.inner_text("#flow-figures").split()[2].rstrip(","))
    assert shown == approx(cellsim.flow(scenario, seed=1).throughput.mean, rel=0.02)


def test_a_teacher_can_hide_the_best_order(visit, cli):
    cli("animate", "johnson-fails", "--hide-best", "-o", "exercise.html")
    page = visit("exercise.html")
    assert page.evaluate("[RUN.best.order, RUN.order]") == [None, [0, 1, 2, 3, 4]]
    assert page.locator("section:has(#try) button:visible").all_inner_texts() == ["Undo", "Reset"]
    assert "4 min (8.9%) above" in page.inner_text("#distance")


def test_a_buffer_of_no_places_has_no_box_and_no_lane(visit):
    result = BY_HAND.run(ba=0)
    page = visit(result.animate("page.html"))
    assert page.locator(".floor .station").count() == 5
    assert page.locator(".gantt .level-name").all_text_contents() == ["time", "Bb"]
    labels = result.gantt().axes[0].get_yticklabels(minor=True)
    assert [label.get_text()[:2] for label in labels] == ["Bb"]


def test_a_table_says_that_it_has_more_than_it_shows(visit):
    result = cellsim.run(cellsim.generate("equal", 40, seed=1), "given")
    page = visit(result.animate("page.html"), viewport={"width": 320, "height": 700})
    hint = page.locator(".columns .more")
    assert hint.inner_text() == "↓ more below · more to the right →"
    page.evaluate("document.querySelector('.columns .scroller').scrollTo(1e4, 1e4)")
    page.wait_for_function("document.querySelector('.columns .more').textContent === ''")


def test_the_ready_page_is_current(cli):
    command = "animate johnson-fails --optimizer johnson -o"
    cli(*command.split(), "lab.html")
    fresh = Path("lab.html").read_text(encoding="utf-8")
    assert fresh == READY_PAGE.read_text(encoding="utf-8"), f"cellsim {command} docs/lab.html"
