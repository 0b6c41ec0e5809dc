"""The page's JavaScript against the SimPy trace, in the browser."""

import json

import numpy as np
import pytest
from cells import (
    BY_HAND,
    random_book_runs,
    random_cells,
    random_extended_cells,
    random_replications,
)
from pytest import approx  # noqa: PT013

import cellsim
from cellsim.analysis.snapshots import snapshot
from cellsim.messages.wording import clock_time_words, date_words, figure, percent
from cellsim.model.time.calendar import wall_seconds
from cellsim.model.time.clock import TICKS_PER_UNIT
from cellsim.report.player.page import cell_data

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def results():
    papers = (cell._replace(pa=[t / 10 for t in cell.pa]) for cell in random_cells(200, 1, 12))
    extended = (cell.run("random", **more) for cell, more in random_extended_cells(400, 1, 12))
    return [
        *(cell.run("random") for cell in papers),
        *extended,
        *random_replications(300),
        *random_book_runs(400),
    ]


@pytest.fixture
def compute(visit, results):
    """Evaluates JavaScript on ``cell`` and on ``at``, the page's own timetable, for each result."""
    page = visit(BY_HAND.run().animate("page.html"))
    cases = json.dumps([[cell_data(each), each.solution.order.tolist()] for each in results])

    def evaluate(expression):
        script = f"""(cases) => JSON.stringify(JSON.parse(cases).map(([cell, order]) => {{
            const at = timetableOf(cell, order);
            const timeline = timelineOf(cell, order, at);
            return {expression};
        }}))"""
        return zip(results, json.loads(page.evaluate(script, cases)), strict=True)

    return evaluate


def test_the_recurrences(compute):
    for result, at in compute("timeline.at"):
        assert at == {name: column.tolist() for name, column in result.timeline.at.items()}


def test_the_repairs(compute):
    for result, units in compute("timeline.units"):
        for name, expected in result.timeline.units.items():
            assert [u["repairs"] for u in units[name]] == [u.repairs.tolist() for u in expected]


def test_the_floor(compute):
    floors = """((scene) => [...at.T_a, ...at.S_b.map((time) => time + 50000)].map((time) => [
        time,
        [...scene.queues].map(([name, queue]) => [name, headOf(queue, time, Infinity)]),
        scene.route.map((stage) => [stage.name, unitStatesOf(scene, stage, time)]),
    ]))(activitiesOf(timeline))"""
    for result, shown in compute(floors):
        for ticks, queues, units in shown:
            floor = snapshot(result.activities, ticks / TICKS_PER_UNIT)
            assert dict(queues) == {name: parts.tolist() for name, parts in floor.queues.items()}
            assert {name: states for name, states in units if states} == {
                name: [approx(state._asdict(), abs=1e-6) for state in states]
                for name, states in floor.units.items()
            }


def test_the_key_figures(compute):
    for result, shown in compute("kpisOf(timeline)"):
        kpis, shares = result.kpis, shown["shares"]
        assert tuple(shares) == result.scenario.resources
        for name in shares:
            expected = kpis.of(name)
            for key in vars(expected).keys() - {"idle", "waiting"}:
                assert shares[name][key] == getattr(expected, key)
        assert max(shares, key=lambda name: shares[name]["use"]) == kpis.bottleneck
        assert shown["levels"] == {"ba": vars(kpis.ba), "bb": vars(kpis.bb), "wip": vars(kpis.wip)}
        assert shown["meanFlow"] / TICKS_PER_UNIT == approx(kpis.flow_time.mean)
        assert shown["longestFlow"] / TICKS_PER_UNIT == kpis.flow_time.max


def test_the_critical_path(compute):
    for result, legs in compute("criticalPathOf(timeline)"):
        assert [
            (
                leg["resource"],
                result.timetable.jobs[leg["first"]],
                leg["end"] / TICKS_PER_UNIT,
                leg["waitedFor"],
            )
            for leg in legs
        ] == [
            (leg.resource, leg.first_job, leg.end, leg.waited_for)
            for leg in result.critical_path.legs
        ]


def test_the_plan_and_each_jobs_path(compute):
    with_paths = "planOf(timeline).map((job) => [job, criticalPathOf(timeline, job.last)])"
    for result, plan in compute(with_paths):
        for (shown, legs), job in zip(plan, result.jobs, strict=True):
            for key in ("release", "start", "finish", "due", "lateness"):
                assert (shown[key] and shown[key] / TICKS_PER_UNIT) == getattr(job, key)
            expected = [(leg.start, leg.setup) for leg in result.why(job.job).legs]
            assert [
                (e["start"] / TICKS_PER_UNIT, e["setup"] / TICKS_PER_UNIT) for e in legs
            ] == expected


def test_the_calendar(visit):
    night = {"days": "Wed-Sun", "from": "22:00", "to": "05:30"}
    cell = cellsim.load("shifts")
    cell = cell.replace(shifts=[*cell.shifts, night], holidays=["2026-12-25", "2026-12-27"])
    page = visit(cellsim.run(cell).animate("page.html"))
    ticks = np.arange(0, 9000, 30) * TICKS_PER_UNIT
    for is_end in (False, True):
        words = page.evaluate(
            "([all, end]) => all.map((t) => instantWords(t, end))", [ticks.tolist(), is_end]
        )
        assert words == [date_words(at, cell.start) for at in cell.calendar.dates_at(ticks, is_end)]
    wall = wall_seconds([cell.start]) + np.arange(-100, 400) * 1800
    shown = page.evaluate("(all) => all.map((second) => ticksAt(second))", wall.tolist())
    assert shown == cell.calendar.ticks_at(wall).tolist()


def test_the_page_and_python_round_by_one_rule(visit):
    cell = cellsim.Scenario([1], [1], start="2027-01-11", time_unit="s")
    page = visit(cellsim.run(cell).animate("page.html"))
    values = [step / 16_000 * scale for step in range(0, 16_000, 5) for scale in (1, 10, 2000)]
    shares = values[::3]
    seconds = list(range(0, 200_000, 30))
    halves = [step * 500_000 for step in range(9)]
    assert page.evaluate("(all) => all.map(figure)", values) == list(map(figure, values))
    assert page.evaluate("(all) => all.map(percent)", shares) == list(map(percent, shares))
    words = page.evaluate("(all) => all.map(clockTimeWords)", seconds)
    assert words == list(map(clock_time_words, seconds))
    on_the_wall = page.evaluate("(all) => all.map((ticks) => wallAt(ticks))", halves)
    assert on_the_wall == cell.calendar.wall_at(np.array(halves)).tolist()
    assert (percent(0.8125), figure(1.005), figure(2.5)) == ("81.3%", "1.01", "2.50")
    assert clock_time_words(11 * 3600 + 37 * 60 + 30) == "11 h 37 min"
