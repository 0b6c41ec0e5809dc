"""Orders that need only one machine, as tables say so."""

import pytest

import cellsim

HEADER = "Order,Qty,Turn (min),Mill (min)"
ROUTING = "Job,Op,Machine,Time (min) / A,10,Turn,4 / A,20,Mill,7 / B,10,Turn,9 / C,20,Mill,3"


@pytest.fixture
def load(write):
    return lambda text, **options: cellsim.load(
        write("jobs.csv", text.replace(" / ", "\n")), **options
    )


@pytest.mark.parametrize("nothing", ["", "-", "\u2013"])
def test_a_blank_or_a_dash_skips_the_machine_and_a_note_names_the_job(load, nothing):
    cell = load(f"{HEADER} / A,2,4,7 / B,3,9,{nothing} / C,4,{nothing},3", strict=True)
    assert (cell.only, list(cell.pa), list(cell.pb)) == ((None, "ma", "mb"), [4, 9, 0], [7, 0, 3])
    assert "no Mill (min) for 1 job (B)" in cell.notes


def test_a_routing_without_a_row_skips_the_machine_unless_it_counts_as_zero(load):
    assert load(ROUTING, strict=True).only == (None, "ma", "mb")
    assert load(ROUTING, assume="missing_operation=zero").only == (None, None, None)
    both = ["missing_operation=zero", "zero_time=skip"]
    assert load(ROUTING, assume=both).only == (None, "ma", "mb")


def test_a_row_for_a_third_machine_may_be_meant_for_the_missing_one(load):
    text = f"{ROUTING} / B,20,Mil,5"
    (doubt,) = load(text, machines="Turn,Mill").doubts
    same, other = (load(text, machines="Turn,Mill", **each.keywords) for each in doubt.choices)
    assert (same.pb[1], same.doubts, other.only[1], other.doubts) == (5, (), "ma", ())


def test_a_zero_passes_through_and_an_order_book_names_the_option(load):
    text = f"{HEADER} / A,2,4,7 / B,3,9,0 / C,4,0.0,3 / D,1,0,0"
    assert load(text).only == (None,) * 4
    assert any("(B, C)" in note and "zero_time=skip" in note for note in load(text).notes)
    assert load(text, assume="zero_time=skip").only == (None, "ma", "mb", None)
    assert "zero_time" not in str(load(text, assume="zero_time=pass").notes)
    assert not load("job,pa,pb / A,1,0 / B,2,3").notes


def test_a_column_may_say_it(load):
    text = "job,Turn,Mill,only / A,4,7, / B,9,0,Turn / C,0,3,mb"
    assert load(text).only == (None, "ma", "mb")
    with pytest.raises(cellsim.InputError, match="line 3: pb of job 'B' is 2"):
        load(text.replace("9,0", "9,2"))
    with pytest.raises(cellsim.InputError, match="'saw', which names neither machine"):
        load(text.replace("mb", "saw"))


def test_a_set_up_beside_a_blank_time_is_refused(load):
    text = "job,pa,pb,setup_b / A,4,7,5 / B,9,,5"
    with pytest.raises(cellsim.InputError, match="line 3: job 'B' has a set-up for pb"):
        load(text)
    assert list(load(text, assume="idle_setup=drop").setup_b) == [5, 0]


@pytest.mark.parametrize("no_time", ["0", ""])
def test_its_progress_is_that_of_its_own_machine(load, no_time):
    header = "Order,Qty,Turn done,Mill done,Turn (min/pc),Mill (min/pc)"
    cell = load(f"{header} / A,20,0,4,{no_time},2 / B,48,8,0,2, / C,5,0,0,1,1")
    assert (list(cell.quantity), list(cell.done_a)) == ([16, 40, 5], [0, 0, 0])


def test_two_spellings_of_one_order_in_a_routing_are_a_doubt(load):
    text = "Job,Op,Machine,Time (min) / A,10,Turn,4 / A,20,Mill,7 / 0042,10,Turn,9 / 42,20,Mill,3"
    (doubt,) = load(text).doubts
    one, two = (load(text, **each.keywords) for each in doubt.choices)
    assert (one.only, one.doubts) == ((None, None), ())
    assert (two.only, two.doubts) == ((None, "ma", "mb"), ())


def test_a_status_on_each_orders_first_row_alone_is_the_whole_orders(load):
    rows = ["Job,Status,Op,Machine,Time (min)"]
    for job, status in zip("ABC", ["Released", "Cancelled", "Finished"], strict=True):
        rows += [f"{job},{status},10,Turn,4", f"{job},,20,Mill,7"]
    assert load(" / ".join(rows)).names == ("A",)
    by_operation = " / ".join(rows).replace("Released", "").replace("Cancelled", "")
    assert load(by_operation).names == ("A", "B", "C")


def test_a_star_in_a_text_to_skip_stands_for_any_part_of_it(load):
    text = f"{HEADER} / Test-1,2,4,7 / W1,3,9,1 / TEST-22,4,1,3"
    assert load(text, skip="Order=test-*").names == ("W1",)
