"""The page in the hands of readers: with reloads, drags, slips of the finger and odd pastes."""

import json
import re
from datetime import date
from pathlib import Path

import pytest
from cells import BY_HAND
from pages import centre, downloaded, order_on, score, set_field, type_in

import cellsim

pytestmark = pytest.mark.slow


def page_of(visit, source, file="page.html", **device):
    return visit(cellsim.run(source, "given", seed=3).animate(file), **device)


@pytest.mark.parametrize("is_edited", [False, True])
def test_changes_to_another_book_are_set_aside_with_a_notice(visit, is_edited):
    page = page_of(visit, BY_HAND.scenario(name="Monday"))
    if is_edited:
        page.click("#jobs-card summary")
        type_in(page, "pa", 0, "9")
    page.evaluate("reorder([2, 0, 1])")
    page.wait_for_url(lambda address: "order=" in address)
    cellsim.run(BY_HAND.scenario(name="Monday")).animate("page.html")
    page.reload()
    assert order_on(page) == ["J3", "J1", "J2"]
    tuesday = cellsim.run(cellsim.Scenario([1, 2, 3], [1, 1, 1], names=list("XYZ")), "given")
    tuesday.animate("page.html")
    page.reload()
    assert (order_on(page), score(page)) == (["X", "Y", "Z"], tuesday.makespan)
    assert "another page" in page.inner_text("#set-aside")


def drag(page, *places):
    tiles = page.locator("#order li")
    tiles.first.scroll_into_view_if_needed()
    page.mouse.move(*centre(tiles.nth(places[0])))
    page.mouse.down()
    for place in places[1:]:
        page.mouse.move(*centre(tiles.nth(place)), steps=12)
    page.mouse.up()


def test_one_drag_is_one_step(visit):
    page = page_of(visit, "gearbox")
    listed = order_on(page)
    drag(page, 0, 4)
    after_the_first = order_on(page)
    assert after_the_first == [*listed[1:5], listed[0], *listed[5:]]
    drag(page, 1, 5, 1)
    drag(page, 7, 2)
    for expected in (after_the_first, listed):
        page.locator(".undo").first.click()
        assert order_on(page) == expected
    assert page.locator(".undo").first.is_disabled()


def test_fixed_tiles_look_fixed_and_stay(visit):
    page = page_of(visit, cellsim.Scenario([1] * 5, [2] * 5, first=["J1", "J2"]))
    assert page.locator("#order li.fixed").count() == 2
    drag(page, 0, 4)
    page.keyboard.press("Shift+End")
    assert order_on(page) == ["J1", "J2", "J3", "J4", "J5"]
    assert "“J1” keeps its place" in page.inner_text("#field-error")
    drag(page, 4, 0)
    assert order_on(page) == ["J1", "J2", "J5", "J3", "J4"]


def test_a_job_is_found_by_its_number_and_a_held_key_works_the_plan_out_once(visit):
    names = [f"WO-2027-{number:04}-housing" for number in range(400)]
    page = page_of(visit, cellsim.Scenario([1] * 400, [2] * 400, names=names))
    page.fill("#find-job", "0317")
    assert "is number 318" in page.inner_text("#found")
    page.keyboard.press("Enter")
    before = page.evaluate("schedule.version")
    page.keyboard.down("Shift")
    for _ in range(20):
        page.keyboard.down("ArrowLeft")
    page.keyboard.up("ArrowLeft")
    assert page.evaluate("[schedule.version, schedule.order.indexOf(317)]") == [before + 1, 297]


def test_a_finger_moves_a_tile_straight_up_in_a_long_list(visit):
    cell = cellsim.Scenario([1] * 40, [2] * 40)
    page = page_of(visit, cell, has_touch=True, viewport={"width": 390, "height": 700})
    page.locator("#order").evaluate("(list) => list.scrollIntoView({ block: 'center' })")
    tiles = page.locator("#order li")
    x, top = centre(tiles.first)
    below = next(at for at in range(1, 40) if centre(tiles.nth(at))[0] == x)
    touch = page.context.new_cdp_session(page)
    heights = range(round(centre(tiles.nth(below))[1]), round(top), -5)
    for number, y in enumerate(heights):
        kind = "touchMove" if number else "touchStart"
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert order_on(page)[0] == f"J{below + 1}"


def test_a_double_click_removes_one_job(visit):
    page = page_of(visit, "gearbox")
    page.click("#jobs-card summary")
    page.locator("#job-rows button").first.dblclick()
    assert len(order_on(page)) == 7


def test_a_field_counts_when_it_is_left_and_an_error_uses_its_label(visit):
    page = page_of(visit, "agv-bound")
    before = score(page)
    page.fill("#agv_count", "")
    page.keyboard.type("2000")
    assert (score(page), page.inner_text("#field-error")) == (before, "")
    page.keyboard.press("Tab")
    said = "“Vehicles” needs a whole number from 1 to 100; it stays at 1."
    assert (score(page), page.inner_text("#field-error")) == (before, said)
    set_field(page, "agv_count", "2")
    assert score(page) < before


def test_a_renamed_order_changes_only_its_name_also_after_a_reload(visit):
    def book(name):
        return cellsim.Scenario(
            [900, 300, 20], [300, 400, 30], names=["A", name, "C"], time_unit="min", name="Book"
        ).replace(
            start="2027-01-11T06:00",
            shifts="Mon-Fri 6-14",
            due=[None, date(2027, 1, 11), None],
            first=[name],
            objective="tardiness",
            family=[None, None if name == "B" else "B", None],
            ma_changeover={"B": {"A": 25}},
        )

    page = page_of(visit, book("B"))
    plan, figures = page.inner_text("#plan"), page.inner_text("#distance")
    page.click("#jobs-card summary")
    type_in(page, "name", 1, "Z")
    page.wait_for_url(lambda address: "own=" in address)
    for _ in range(2):
        assert page.inner_text("#plan") == plan.replace("B", "Z")
        assert page.inner_text("#distance") == figures
        assert downloaded(page) == book("Z").replace(sequence=["Z", "A", "C"])
        page.reload()


def test_the_endless_run_has_the_cells_pallets_and_says_what_else_differs(visit):
    page = page_of(visit, "breakdowns")
    page.click("#flow-card summary")
    page.wait_for_function("byId('flow-differences').textContent")
    said = page.inner_text("#flow-differences")
    assert "has 3 pallets, where the cell has no limit" in said
    assert "leaves out the failures" in said
    page = page_of(visit, BY_HAND.scenario(pallets=40))
    page.click("#flow-card summary")
    page.fill("#flow-cv", "0")
    for pallets in ("40", "2"):
        set_field(page, "pallets", pallets)
        page.wait_for_function(f"byId('flow-pallets-shown').textContent === '{pallets}'")
        assert page.inner_text("#flow-differences") == ""


def test_no_script_has_a_look_behind_which_older_safaris_cannot_parse():
    text = BY_HAND.run().animate("page.html").read_text(encoding="utf-8")
    assert not re.search(r"\(\?<[=!]", text)


def test_a_download_gives_the_command_for_the_run_on_show(visit, cli):
    def makespan_by_its_command():
        downloaded(page)
        command = Path("mine.toml").read_text(encoding="utf-8").split("\n")[0].split("cellsim ")[1]
        assert command in page.inner_text("#kept")
        printed = cli(*command.replace("my-cell", "mine").split(), "--json").stdout
        return pytest.approx(json.loads(printed)["makespan"], abs=0.051)

    page = visit(cellsim.run("breakdowns", "given", seed=5, replication=3).animate("page.html"))
    page.click("#use-johnson")
    assert score(page) == makespan_by_its_command()
    page.click("#jobs-card summary")
    type_in(page, "pa", 0, "1")
    assert score(page) == makespan_by_its_command()


def test_a_download_repeats_the_doubts_as_comments(visit, write):
    table = write("jobs.csv", "Job,Turn,Mill,Status\nA,1,2,Parked\nB,3,4,Open\n")
    (doubt,) = cellsim.load(table).doubts
    assert downloaded(page_of(visit, table)).labels["Ma"] == "Turn"
    assert f"in doubt about {doubt.about}: {doubt.question}" in Path("mine.toml").read_text("utf-8")
