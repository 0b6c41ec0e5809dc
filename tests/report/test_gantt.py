from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
from cells import BY_HAND, Cell, uniform_cell
from drawn import part, spans
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import cellsim
from cellsim.report.charts.bar_labels import BarLabels


def labels_by_lane(figure):
    renderer = FigureCanvasAgg(figure).get_renderer()
    return [
        {label.get_text(): label.get_window_extent(renderer) for label in lane.fitting(renderer)}
        for lane in figure.findobj(BarLabels)
    ]


def test_the_chart_shows_the_cell_worked_by_hand():
    figure = BY_HAND.run(time_unit="min").gantt()
    assert spans(figure, "Ma") == [(0, 2), (2, 3), (3, 16)]
    assert spans(figure, "AGV") == [(2, 5), (7, 10), (16, 19)]
    assert spans(figure, "empty returns") == [(5, 7), (10, 12), (19, 20)]
    assert spans(figure, "Mb") == [(5, 12), (12, 14), (19, 20)]
    assert list(part(figure, "critical path").get_xdata()) == [0, 16, 16, 19, 19, 20]
    level = part(figure, "Ba").get_xydata()
    assert [time for time, height in level if height > level[0, 1]] == [3]
    assert figure.axes[0].get_xlabel() == "Time (min)"


@pytest.mark.parametrize("jobs", [5, 200])
def test_a_job_has_one_colour_and_neighbours_differ(jobs):
    figure = uniform_cell(jobs).run("johnson").gantt()
    ma, agv, mb = (part(figure, lane).get_facecolor().tolist() for lane in ("Ma", "AGV", "Mb"))
    assert ma == agv == mb
    assert all(first != second for first, second in pairwise(ma))


@pytest.mark.parametrize("jobs", [5, 30, 80])
def test_labels_never_touch(jobs):
    lanes = labels_by_lane(uniform_cell(jobs).run().gantt())
    assert any(lanes)
    for lane in lanes:
        assert all(first.x1 < second.x0 for first, second in pairwise(lane.values()))


def test_a_name_is_left_out_only_where_it_does_not_fit():
    figure = Cell([50, 0.1], [0.1, 50], 0, 0).run(names=["first", "second"]).gantt()
    assert [list(lane) for lane in labels_by_lane(figure)] == [["first"], [], ["second"]]


@pytest.mark.parametrize(
    "cell", [BY_HAND, Cell([0], [0], 0, 0), Cell([1e9], [1e9], 1e9, 0), uniform_cell(3000)]
)
def test_nothing_is_clipped(cell):
    figure = cell.run(name="Wide " * 40, time_unit="working minutes").gantt()
    drawn = figure.get_tightbbox(FigureCanvasAgg(figure).get_renderer())
    assert figure.bbox_inches.contains(*drawn.min)
    assert figure.bbox_inches.contains(*drawn.max)


@pytest.mark.slow
def test_odd_names_stay_text_in_every_format():
    names = ["</svg>", "$x^{$", "Gehäuse"]
    result = Cell([5] * 3, [5] * 3, 3, 1).run(names=names, name="$a_{$ --> <b>", time_unit="$^$")
    for path in ("gantt.png", "gantt.svg", "gantt.pdf"):
        result.save(gantt=path)
    assert list(labels_by_lane(result.gantt())[0]) == names
    assert ElementTree.parse("gantt.svg").getroot().tag.endswith("svg")
    assert Path("gantt.pdf").read_bytes().startswith(b"%PDF")


def test_the_chart_can_go_on_the_callers_axes():
    figure = Figure()
    first, second = figure.subplots(2)
    assert BY_HAND.run().gantt(second) is figure
    assert (first.has_data(), second.has_data()) == (False, True)


@pytest.mark.slow
def test_a_comparison_stacks_its_charts_on_one_axis_with_one_colour_a_job(cli):
    comparison = cellsim.compare("brackets", ["given", "auto"])
    figure = comparison.gantt()
    assert len({ax.get_xlim() for ax in figure.axes}) == 1
    assert [spans(ax, "Mb")[-1][1] for ax in figure.axes] == [each.makespan for each in comparison]
    first, second = (
        dict(zip(solution.sequence, part(ax, "Ma").get_facecolor().tolist(), strict=True))
        for ax, solution in zip(figure.axes, comparison, strict=True)
    )
    assert first == second
    cli("compare", "case-i", "--optimizer", "spt,lpt", "--gantt", "both.png")
    assert Path("both.png").read_bytes().startswith(b"\x89PNG")


def test_a_lane_for_each_vehicle_and_marks_for_blocked_and_down_time():
    figure = BY_HAND.run(bb=0, agv_count=2, ma_downtime=[[4, 6]]).gantt()
    assert spans(figure, "AGV 1") == [(2, 5), (18, 21)]
    assert (spans(figure, "AGV 2"), spans(figure, "AGV 2 blocked")) == ([(3, 6)], [(6, 12)])
    assert spans(figure, "Ma down") == [(4, 6)]


@pytest.mark.parametrize(("jobs", "vehicles"), [(3, 100), (40, 12), (2000, 2)])
def test_an_extended_chart_is_not_clipped(jobs, vehicles):
    equipment = {"ba": 0, "bb": 0, "agv_count": vehicles, "agv_downtime": [[90, 10**6]]}
    figure = uniform_cell(jobs).run(**equipment).gantt()
    drawn = figure.get_tightbbox(FigureCanvasAgg(figure).get_renderer())
    assert figure.bbox_inches.contains(*drawn.min)
    assert figure.bbox_inches.contains(*drawn.max)


def test_an_order_book_shows_its_set_ups_and_its_late_jobs():
    result = cellsim.run("due-dates", "edd")
    ax = result.gantt().axes[0]
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert {"set-up", "due", "late"} <= set(legend)
    assert f"Due\n{len(result.jobs.late)} late" in [
        each.get_text() for each in ax.get_yticklabels(minor=True)
    ]


def test_a_calendar_gives_the_axis_its_days():
    ax = cellsim.run("week", "edd").gantt().axes[0]
    days = [label.get_text() for label in ax.get_xticklabels(minor=True)]
    assert (days[0], days[-1]) == ("Mon 11 Jan", "Fri 15 Jan")
