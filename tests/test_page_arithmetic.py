"""The page's JavaScript against the SimPy trace, in the browser."""

import pytest
from cells import BY_HAND, random_cells
from pytest import approx  # noqa: PT013

from cellsim.analysis.floor import floor_at
from cellsim.model.clock import TICKS_PER_UNIT


@pytest.fixture(scope="module")
def results():
    cells = random_cells(300, most_jobs=12)
    return [cell._replace(pa=[t / 10 for t in cell.pa]).run("random") for cell in cells]


@pytest.fixture
def compute(visit, results):
    """Applies a JavaScript function to the timetable that the page works out for each result."""
    page = visit(BY_HAND.run().animate("page.html"))
    cases = []
    for result in results:
        ticks = result.scenario.ticks
        cell = {"pa": ticks.pa.tolist(), "pb": ticks.pb.tolist()}
        cases.append(
            [cell | {"t_ab": ticks.t_ab, "t_ba": ticks.t_ba}, result.solution.order.tolist()]
        )
    script = "(cases) => cases.map((each) => timetableOf(...each)).map({})"
    return lambda function: zip(results, page.evaluate(script.format(function), cases), strict=True)


def test_the_recurrences(compute):
    for result, at in compute("(at) => at"):
        assert at == {name: column.tolist() for name, column in result.timetable.ticks.items()}


def test_the_floor(compute):
    moments = "[...at.T_a, ...at.S_b.map((time) => time + 50000)]"
    for result, floors in compute(f"(at) => {moments}.map((time) => [time, floorAt(at, time)])"):
        for ticks, shown in floors:
            floor = floor_at(result.timetable, ticks)
            assert {
                place: range(*ends) for place, ends in shown["positions"].items()
            } == floor.positions
            assert (shown["progress"], shown["agvAt"]) == (floor.progress, floor.agv_at)
            assert shown["agvState"] == floor.agv_state


def test_the_key_figures_and_the_critical_path(compute):
    for result, (shown, path) in compute("(at) => [kpisOf(at), criticalPathOf(at)]"):
        kpis, trips = result.kpis, result.critical_path.legs[1]
        assert shown["busy"] == {"Ma": kpis.ma.busy, "AGV": kpis.agv.busy, "Mb": kpis.mb.busy}
        assert (shown["loaded"], shown["empty"]) == (kpis.agv.loaded, kpis.agv.empty)
        assert shown["levels"] == {"Ba": vars(kpis.ba), "Bb": vars(kpis.bb), "wip": vars(kpis.wip)}
        assert shown["meanFlow"] / TICKS_PER_UNIT == approx(kpis.flow_time.mean)
        assert shown["longestFlow"] / TICKS_PER_UNIT == kpis.flow_time.max
        assert [result.sequence[path[end]] for end in "ik"] == [trips.first_job, trips.last_job]
