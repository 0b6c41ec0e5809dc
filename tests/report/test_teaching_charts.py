"""What a chart says to a class that has only just met the cell."""

import pytest

import cellsim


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
