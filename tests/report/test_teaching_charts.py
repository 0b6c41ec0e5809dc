"""What a chart says to a class that has only just met the cell."""

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import cellsim
from cellsim.report.charts.bar_labels import BarLabels


def texts_of(figure):
    return [text.get_text() for text in figure.axes[0].texts]


@pytest.mark.parametrize(
    ("optimizer", "ending"),
    [("johnson", "johnson; not proved optimal"), ("auto", "; proved optimal")],
)
def test_a_chart_names_no_bound(optimizer, ending):
    texts = texts_of(cellsim.run("johnson-fails", optimizer).gantt())
    assert any(text.endswith(ending) for text in texts)
    assert not any("bound" in text or "%" in text for text in texts)


def test_each_blocking_has_the_word_in_its_middle():
    run = cellsim.run("tight-buffers", "johnson")
    figure = run.gantt()
    renderer = FigureCanvasAgg(figure).get_renderer()
    lanes = [each for each in figure.axes[0].get_children() if isinstance(each, BarLabels)]
    labels = [label for lane in lanes for label in lane.fitting(renderer)]
    middles = [label.get_position()[0] for label in labels if label.get_text() == "blocked"]
    on_ma, on_the_agv = [(5, 6), (9, 17), (20, 29), (33, 39)], [(8, 15), (19, 27), (31, 37)]
    assert middles == [(start + end) / 2 for start, end in on_ma + on_the_agv]
