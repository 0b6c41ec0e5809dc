"""The page as a reader uses it."""

from pathlib import Path

import pytest
from cells import BY_HAND, Cell, uniform_cell
from pages import centre, order_on, set_field
from playwright.sync_api import expect

import cellsim

pytestmark = pytest.mark.slow


@pytest.fixture
def by_hand(visit):
    return visit(BY_HAND.run(time_unit="min").animate("page.html", seconds=2))


def places(page):
    return page.evaluate(
        """Object.fromEntries([...document.querySelectorAll("[data-place]:has(text)")].map(
            (place) => [place.dataset.place, [...place.children].map((n) => n.textContent)]))"""
    )


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_it_plays_to_the_end_and_pauses(by_hand):
    by_hand.click("#play")
    by_hand.wait_for_function("player.playback.time > 0")
    press(by_hand, "Space")
    paused_at = by_hand.inner_text("#clock")
    by_hand.wait_for_timeout(100)
    assert (by_hand.inner_text("#clock"), by_hand.inner_text("#play")) == (paused_at, "Play")
    press(by_hand, "f", "f", "s", "Space")
    expect(by_hand.locator("#speed")).to_have_value("2")
    expect(by_hand.locator("#story")).to_contain_text("All jobs are done.")
    assert places(by_hand) == {"done": ["J1", "J2", "J3"]}


def test_scrubbing_moves_the_floor(by_hand):
    by_hand.locator("#scrubber").fill("200")
    assert by_hand.inner_text("#clock") == "t = 4.0 min"
    assert places(by_hand) == {"Ma": ["J3"], "Ba": ["J2"], "AGV": ["J1"]}
    by_hand.mouse.click(*centre(by_hand.locator(".gantt text", has_text="J2").last))
    assert places(by_hand) == {"Ma": ["J3"], "Mb": ["J2"], "done": ["J1"]}


def test_stepping_tells_the_story(by_hand):
    told = []
    for key in ["Home", *["ArrowRight"] * 6, "ArrowLeft"]:
        press(by_hand, key)
        told.append(by_hand.inner_text("#story"))
    assert told == [
        "At 0 min: J1 starts on Ma.",
        "At 2 min: J1 finishes on Ma and leaves on the AGV. J2 starts on Ma.",
        "At 3 min: J2 finishes on Ma and waits in Ba for the AGV. J3 starts on Ma.",
        "At 5 min: J1 arrives at Bb and starts on Mb.",
        "At 7 min: The AGV is back at Ba. J2 leaves on the AGV.",
        "At 10 min: J2 arrives at Bb and waits there for Mb.",
        "At 12 min: The AGV is back at Ba and waits for J3. J1 finishes on Mb. J2 starts on Mb.",
        "At 10 min: J2 arrives at Bb and waits there for Mb.",
    ]


def test_pointing_at_a_job_lights_it_and_explains_its_waits(by_hand):
    by_hand.mouse.move(*centre(by_hand.locator(".gantt text", has_text="J2").first))
    assert by_hand.locator(".spotlight .lit").count() == 3
    instants = by_hand.locator("#tooltip dd").all_inner_texts()
    assert instants == [f"{time} min" for time in (2, 3, 7, 10, 12, 14)]
    assert "Waited 4 min in Ba for the AGV" in by_hand.inner_text("#tooltip")
    assert "Waited 2 min in Bb for Mb to finish J1." in by_hand.inner_text("#tooltip")
    by_hand.mouse.move(2, 2)
    assert (by_hand.is_hidden("#tooltip"), by_hand.locator(".lit").count()) == (True, 0)


def test_zoom_and_pan(by_hand):
    def labels():
        return set(by_hand.locator(".gantt svg text:not(.peak)").all_text_contents())

    press(by_hand, "+", "+", "+", "+")
    assert labels() == {"J1"}
    x, y = centre(by_hand.locator(".chart"))
    by_hand.mouse.move(x + 400, y)
    by_hand.mouse.down()
    by_hand.mouse.move(x - 500, y, steps=3)
    by_hand.mouse.up()
    assert labels() == {"J1", "J2"}
    by_hand.mouse.wheel(0, 2000)
    expect(by_hand.locator(".chart")).to_have_class("chart")
    assert labels() == {"J1", "J2", "J3"}


def test_reordering_by_dragging_and_by_keyboard(by_hand):
    tiles = by_hand.locator("#order li")
    tiles.nth(2).drag_to(tiles.nth(0))
    assert (order_on(by_hand), by_hand.inner_text("#score")) == (["J3", "J1", "J2"], "30 min")
    assert places(by_hand)["Ma"] == ["J3"]
    assert "10 min (50.0%) above the proved optimum of 20 min" in by_hand.inner_text("#distance")
    assert "not simulated" in by_hand.inner_text("#figures")
    press(by_hand, "Shift+ArrowRight", "Shift+ArrowRight")
    assert order_on(by_hand) == ["J1", "J2", "J3"]
    assert "match Lemma 1" in by_hand.inner_text("#figures")


def test_travel_times_and_the_order_buttons(visit):
    page = visit(cellsim.run("johnson-fails", "lpt").animate("page.html"))
    page.click("#use-johnson")
    assert page.inner_text("#score") == "49 min"
    page.click("#use-best")
    assert page.inner_text("#distance").startswith("Makespan 45 min. Proved optimal by ")
    set_field(page, "t_ab", "6,5")
    expected = cellsim.run("johnson-fails", sequence=order_on(page), t_ab=6.5).makespan
    assert page.inner_text("#score") == f"{expected} min"
    assert page.is_disabled("#use-best")
    assert "optim" not in page.inner_text("#distance")
    for bad in ("-1", "", "1,250", "1e3", "9" * 12):
        set_field(page, "t_ba", bad)
        assert "it stays at 3 min" in page.inner_text("#field-error")
    page.click("#reset")
    assert (page.input_value("#t_ab"), page.inner_text("#field-error")) == ("4", "")


def test_names_stay_text(visit):
    names = ["</script>", "$x^{$", "Gehäuse", "<img src=x>", "<!--<script>", "&amp;$data"]
    title = "</title><b>$style"
    result = Cell([5] * 6, [5] * 6, 1, 1).run(names=names, name=title, time_unit="<i>")
    page = visit(result.animate("page.html"))
    assert (order_on(page), page.inner_text("h1")) == (names, title)
    assert set(page.locator(".gantt text").all_text_contents()) >= {*names, "<i>"}
    assert page.locator("img, b").count() == 0


def test_1000_jobs_fit_500_kb_and_long_queues_collapse(visit):
    cell = uniform_cell(1000)
    path = cell._replace(pa=[time + 0.123456 for time in cell.pa]).run().animate("page.html")
    assert path.stat().st_size < 500_000
    page = visit(path)
    assert places(page)["loading"][:2] == ["+992", "J2"]
    page.click("#later")
    assert order_on(page)[0] == "J101"


def test_a_run_that_takes_no_time(visit):
    page = visit(Cell([0] * 9, [0] * 9, 0, 0).run().animate("page.html"))
    press(page, "Space", "ArrowRight", "+")
    assert "NaN" not in page.inner_html("main")
    assert "5 jobs more move on" in page.inner_text("#story")


def test_a_phone_in_the_dark(visit):
    phone = {"viewport": {"width": 340, "height": 700}, "has_touch": True, "color_scheme": "dark"}
    page = visit(cellsim.run("brackets").animate("page.html"), **phone)
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    expect(page.locator("body")).to_have_css("background-color", "rgb(18, 23, 29)")
    page.tap("#theme")
    expect(page.locator("body")).to_have_css("background-color", "rgb(240, 243, 246)")
    page.tap("[data-place=Ma] .part")
    assert "Never waited." in page.inner_text("#tooltip")


def test_several_players_share_a_notebook(visit, write):
    outputs = (cellsim.run(name)._repr_html_() for name in ("gearbox", "case-i"))
    page = visit(write("notebook.html", '<meta charset="utf-8">' + "".join(outputs)))
    first, second = page.frames[1:]
    first.click("#forward")
    assert [frame.inner_text("#clock") for frame in (first, second)] == ["t = 5 min", "t = 0 min"]
    first.wait_for_function("Math.abs(innerHeight - document.body.offsetHeight) < 5")


def test_past_its_limit_the_page_is_refused_or_left_out(cli, write):
    write("jobs.csv", "pa,pb\n" + "1,2\n" * 10_001)
    refused = cli("run", "jobs.csv", "--report", "report.html")
    assert refused.exit_code == 2
    assert "at most 10,000 jobs" in refused.stderr
    assert "report.html is left out" in cli("run", "jobs.csv", "--out", "large").stderr
    cli("run", "gearbox", "--out", "small")
    assert [path.parent.name for path in Path().glob("*/report.html")] == ["small"]


def test_buffers_fleet_and_dispatch_can_be_tried(by_hand):
    for key, value in (("ba", "0"), ("bb", "0"), ("agv_count", "2")):
        set_field(by_hand, key, value)
    for dispatch in ("eager", "reserved"):
        by_hand.select_option("#dispatch", dispatch)
        expected = BY_HAND.run(ba=0, bb=0, agv_count=2, dispatch=dispatch).makespan
        assert by_hand.inner_text("#score") == f"{expected} min"
    assert by_hand.locator(".gantt .lane").all_text_contents() == ["Ma", "AGV 1", "AGV 2", "Mb"]
    assert by_hand.locator(".gantt .blocked").count() == 1
    set_field(by_hand, "agv_count", "0")
    assert "it stays at 2" in by_hand.inner_text("#field-error")
    by_hand.click("#reset")
    assert (by_hand.input_value("#ba"), by_hand.inner_text("#score")) == ("", "20 min")


def test_pallets_can_be_tried_and_the_floor_shows_the_free_ones(by_hand):
    assert not by_hand.locator(".free-pallets").count()
    set_field(by_hand, "pallets", "2")
    assert by_hand.inner_text("#score") == f"{BY_HAND.run(pallets=2).makespan} min"
    assert "Ma (waiting for a pallet until then) with J3" in by_hand.inner_text("#figures")
    for time, free in ((1, 1), (3, 0), (29, 2)):
        by_hand.evaluate(f"player.playback.seek({time}e6)")
        assert by_hand.text_content(".free-pallets").startswith(f"{free} pallet")
        assert by_hand.locator(".floor .pallet.free").count() == free
    by_hand.hover("[data-place=done] [data-job='2']")
    assert "Waited 9 min at the loading station for a pallet." in by_hand.inner_text("#tooltip")
    set_field(by_hand, "pallets", "0")
    assert "it stays at 2" in by_hand.inner_text("#field-error")


def test_blocking_and_downtime_are_told_and_shown(visit):
    page = visit(BY_HAND.run(ba=0, bb=1, mb_downtime=[[6, 8]]).animate("page.html"))
    press(page, "ArrowRight", "ArrowRight")
    assert "J2 finishes on Ma and blocks it" in page.inner_text("#story")
    press(page, "ArrowRight", "ArrowRight")
    assert page.inner_text("#story") == "At 6: Mb goes down."
    assert page.locator(".floor text.stopped").all_text_contents() == ["blocked", "down"]
    assert page.locator(".floor .place").count() == page.locator(".gantt .down").count() == 1
    page.hover("[data-place=Mb] .part")
    assert "Waited 2 while Mb was down." in page.inner_text("#tooltip")
