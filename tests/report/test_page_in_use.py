"""The page in the hands of readers: with reloads, drags, slips of the finger and odd pastes."""

import pytest
from cells import BY_HAND
from pages import order_on, score, type_in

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
