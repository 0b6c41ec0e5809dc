"""The log of any SimPy model, against what can be worked out by hand."""

import random
from dataclasses import dataclass
from itertools import pairwise

import pytest
import simpy
from drawn import all_text, legend_labels, rows_by_name, spans
from pytest import approx  # noqa: PT013

import cellsim
from cellsim.analysis.snapshots import snapshot


def shop(routes, capacities, arrivals=None):
    """Each job's route is a list of resources and times."""
    env = simpy.Environment()
    log = cellsim.Log(env, "Shop", "min")
    resources = {name: simpy.Resource(env, count) for name, count in capacities.items()}

    def job(name, route):
        yield env.timeout((arrivals or {}).get(name, 0))
        log.arrival(name)
        for resource, time in route:
            with resources[resource].request() as turn:
                yield turn
                with log.activity(resource, name):
                    yield env.timeout(time)

    for name, route in routes.items():
        env.process(job(name, route))
    return env, log


@pytest.fixture
def by_hand():
    """The saw works from 0 to 6. C then waits until 8 for the first of two ovens."""
    env, log = shop({job: [("Saw", 2), ("Oven", 6)] for job in "ABC"}, {"Oven": 2, "Saw": 1})
    env.run()
    return log


def test_its_figures(by_hand):
    assert by_hand.makespan == 14
    assert by_hand.shares == {
        "Saw": approx({"work": 6 / 14, "idle": 8 / 14}),
        "Oven": approx({"work": 18 / 28, "idle": 10 / 28}),
    }
    assert by_hand.waits == {
        "Saw": approx((2, 4, 2, 6 / 14)),
        "Oven": approx((2 / 3, 2, 1, 2 / 14)),
    }
    assert vars(by_hand.work_in_process) == approx({"peak": 3, "mean": 32 / 14})
    assert vars(by_hand.flow_time) == approx({"mean": 32 / 3, "max": 14})
    assert "Oven           2   64.3%   35.7%" in str(by_hand)


def test_its_chart(by_hand):
    (ax,) = by_hand.gantt().axes
    assert list(rows_by_name(ax)) == ["Saw", "Oven 1", "Oven 2"]
    assert spans(ax, "Oven 1") == [(2, 8), (8, 14)]
    assert spans(ax, "Oven 2") == [(4, 10)]
    assert "Shop: makespan 14 min" in all_text(ax)


@pytest.mark.slow
def test_its_page_shows_each_resource_with_its_queue(by_hand, visit):
    page = visit(by_hand.animate("page.html"))
    page.evaluate("player.playback.seek(7e6)")
    places = page.evaluate(
        "Object.fromEntries([...document.querySelectorAll('[data-place]:has(text)')].map("
        "(place) => [place.dataset.place, place.textContent]))"
    )
    assert places == {"queue for Oven": "C", "Oven 1": "A", "Oven 2": "B"}
    assert page.inner_text("#story") == "At 6 min: C finishes on Saw. C waits for Oven."
    page.hover("[data-place='queue for Oven'] .part")
    assert "waiting, Oven\n6 min to 8 min" in page.inner_text("#tooltip")
    assert "<iframe" in by_hand._repr_html_()


@pytest.mark.parametrize("seed", range(15))
def test_in_any_job_shop_each_job_is_in_one_place_and_littles_law_holds(seed):
    rng = random.Random(seed)
    capacities = {name: rng.randint(1, 3) for name in "WXYZ"}
    routes = {
        f"J{job}": [(rng.choice("WXYZ"), rng.choice([0, rng.random(), 1])) for _ in range(5)]
        for job in range(12)
    }
    arrivals = {job: rng.random() * 6 for job in routes}
    env, log = shop(routes, capacities, arrivals)
    env.run()
    activities = log._activities
    assert log.makespan == env.now
    assert log.work_in_process.mean * env.now == approx(log.flow_time.mean * len(routes))
    for stage in activities.route.resources:
        work = sum(time for route in routes.values() for name, time in route if name == stage.name)
        assert stage.units <= capacities[stage.name]
        assert log.shares[stage.name].get("work", 0) * stage.units * env.now == approx(work)
    for lane in activities.lanes:
        times = zip(*lane.track("work")[1:], strict=True)
        assert all(end <= start for (_, end), (start, _) in pairwise(times))
    for time in (rng.random() * env.now for _ in range(20)):
        floor = snapshot(activities, time)
        on_units = [unit.part for units in floor.units.values() for unit in units]
        parts = [*floor.done, *(part for queue in floor.queues.values() for part in queue)]
        parts += [part for part in on_units if part is not None]
        there = [job for job, arrives in arrivals.items() if arrives <= time]
        assert sorted(activities.jobs[part] for part in parts) == sorted(there)


def test_the_route_is_the_usual_one_whatever_comes_first_in_the_log():
    log = cellsim.Log()
    usual = ["Cut", "Weld", "Test", "Weld", "Test", "Paint"]
    for job, path in enumerate([["Paint"], ["Weld", "Paint"], usual, usual[:3]]):
        for step, resource in enumerate(path):
            log.add(resource, job, 10 * job + step, 10 * job + step + 1)
    assert list(log.shares) == ["Cut", "Weld", "Test", "Paint"]


def test_what_lies_within_work_pauses_it_and_an_interrupt_ends_it():
    env = simpy.Environment()
    log = cellsim.Log(env)

    def lathe():
        with log.activity("Lathe", "A", "Setup"):
            yield env.timeout(1)
        with log.activity("Lathe", "A"):
            yield env.timeout(2)
            with log.activity("Lathe", "A", "tool change"):
                yield env.timeout(1)
            with log.activity("Lathe", kind="breakdown"):
                yield env.timeout(2)
            yield env.timeout(99)

    def foreman(process):
        yield env.timeout(10)
        process.defused = True
        process.interrupt()

    env.process(foreman(env.process(lathe())))
    env.run()
    expected = {"set-up": 0.1, "work": 0.6, "tool change": 0.1, "repair": 0.2, "idle": 0}
    assert log.shares == {"Lathe": approx(expected)}
    (ax,) = log.gantt().axes
    assert (spans(ax, "Lathe"), spans(ax, "Lathe tool change")) == ([(1, 3), (4, 10)], [(3, 4)])
    assert {"set-up", "repair", "tool change"} <= set(legend_labels(ax))


def test_a_vehicles_return_is_on_the_unit_that_made_the_trip():
    log = cellsim.Log()
    for job, start, end in [("A", 0, 5), ("B", 1, 3), ("C", 3, 4)]:
        log.add("Cart", job, start, end, "travel")
        log.add("Cart", job, end, end + 2, "empty")
    lanes = log._activities.lanes
    assert [(lane.track("travel").end[0], lane.track("empty").start[0]) for lane in lanes] == [
        (5, 5),
        (3, 3),
        (4, 4),
    ]


def test_a_run_that_is_stopped_counts_what_is_under_way_and_can_go_on():
    env, log = shop({job: [("Saw", 4)] for job in "ABC"}, {"Saw": 1})
    env.run(until=5)
    assert (log.makespan, log.waits["Saw"].peak) == (5, 2)
    assert "stopped with 2 still under way" in str(log)
    env.run()
    assert (log.makespan, "stopped" in str(log)) == (12, False)


def test_times_are_the_models_own_and_an_object_stays_one_job():
    @dataclass
    class Order:
        done: int = 0

    log, order = cellsim.Log(), Order()
    log.add("Saw", order, 0, 1e-7 / 3)
    order.done = 1
    log.add("Mill", order, 1e-7 / 3, 1e-7)
    assert log.to_dataframe().values.tolist() == [
        ["Order 1", "Saw", "work", 0, 1e-7 / 3],
        ["Order 1", "Mill", "work", 1e-7 / 3, 1e-7],
    ]


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: cellsim.Log("Bakery"), "takes a SimPy environment first"),
        (lambda: cellsim.Log().arrival("A"), "has no clock"),
        (lambda: cellsim.Log(simpy.Environment()).gantt(), "Run the model first"),
        (lambda: cellsim.Log().add("Saw", "A", 2, 1), "A on Saw finishes at 1, before its start"),
        (lambda: cellsim.Log().add("Saw", "A", 0, float("nan")), "are numbers"),
        (lambda: cellsim.Log().add(simpy.Resource(simpy.Environment()), "A", 0, 1), "needs a name"),
    ],
)
def test_a_misuse_gets_a_message(misuse, message):
    with pytest.raises(cellsim.InputError, match=message):
        misuse()


@pytest.mark.slow
def test_names_stay_text_in_the_page(visit):
    log = cellsim.Log(name="<b>$x")
    log.add("</script>", "<img src=x>", 0, 3)
    log.add("constructor", "__proto__", 1, 2, "__proto__")
    page = visit(log.animate("page.html"))
    assert page.locator(".gantt .lane").all_text_contents() == ["</script>", "constructor"]
    assert (page.inner_text("h1"), page.locator("img, b").count()) == ("<b>$x", 0)


def log_of(*rows):
    log = cellsim.Log()
    for row in rows:
        log.add(*row)
    return log


def test_the_mean_wait_is_that_of_a_visit():
    first = ("Saw", "a", 0, 1), ("Mill", "a", 3, 4, "set-up"), ("Mill", "a", 4, 5)
    log = log_of(*first, ("Saw", "a", 5, 6), ("Mill", "a", 6, 8))
    assert log.waits["Mill"][:2] == (1, 2)


def test_neither_the_noise_of_floats_nor_maintenance_makes_a_second_unit():
    log = log_of(
        ("M", "a", 0, 0.1 + 0.2), ("M", "b", 0.3, 1), ("M", None, 0.5, 0.75, "maintenance")
    )
    assert log.shares["M"] == pytest.approx({"work": 0.75, "down": 0.25, "idle": 0})


def test_a_job_that_a_repair_interrupts_does_not_queue():
    log = log_of(
        ("M", "b", 0, 10), ("M", "a", 1, 2), ("M", None, 2, 7, "repair"), ("M", "a", 7, 10)
    )
    assert log.waits["M"].longest == 0
    assert log.shares["M"] == pytest.approx({"work": 0.7, "repair": 0.25, "idle": 0.05})


def test_a_model_that_is_stopped_counts_only_its_finished_jobs():
    env = simpy.Environment()
    log = cellsim.Log(env)
    stages = [(simpy.Resource(env), "A", 2), (simpy.Resource(env), "B", 10)]

    def job(number):
        log.arrival(number)
        for resource, name, time in stages:
            with resource.request() as turn:
                yield turn
                with log.activity(name, number):
                    yield env.timeout(time)

    for number in range(20):
        env.process(job(number))
    env.run(35)
    assert (log.flow_time.mean, log.flow_time.max) == (22, 32)  # they finish at 12, 22 and 32
    assert log.waits["B"].peak == len(stages[1][0].queue) == 13
    assert "stopped with 17 still under way" in str(log)
    assert "0.0857 jobs per" in str(log)


def test_a_list_is_a_batch_of_jobs():
    log = log_of(("Oven", ["a", "b"], 0, 6), ("Pack", "a", 6, 7), ("Pack", "b", 7, 8))
    assert log.waits["Pack"][:2] == (0.5, 1)
    assert log.work_in_process.peak == 2


def test_units_are_not_numbered_from_0():
    with pytest.raises(cellsim.InputError, match="numbered from 1"):
        log_of(("Oven", "a", 0, 6, "work", 0))


def test_long_names_of_lanes_keep_what_tells_them_apart():
    log = log_of(*((f"CNC Machining centre {n}", "a", n, n + 1) for n in (11, 12)))
    labels = [label.get_text() for label in log.gantt().axes[0].get_yticklabels()]
    assert sorted(label[-2:] for label in labels) == ["11", "12"]


def test_a_log_is_checked_against_the_rules():
    """By Lemma 1, Mb starts when the part arrives, at 2 + 3."""
    cell = cellsim.Scenario([2], [4], t_ab=3, t_ba=1, names=["a"])
    up_to_mb = ("Ma", "a", 0, 2), ("AGV", "a", 2, 5)
    assert cellsim.check(cell, log_of(*up_to_mb, ("Mb", "a", 5, 9))).ok
    assert not cellsim.check(cell, log_of(*up_to_mb, ("Mb", "a", 6, 10))).ok
