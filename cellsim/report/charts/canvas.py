"""Figures that need no display, and text that shows as it was typed."""

import io
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from matplotlib import font_manager, rc_context
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from cellsim.messages.errors import notice

# For scripts that DejaVu Sans lacks, on Windows, macOS and Linux.
_FALLBACK_FONTS = (
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "Nirmala UI",
    "Arial Unicode MS",
    "Noto Sans CJK JP",
)


@contextmanager
def without_tex() -> Iterator[None]:
    """Overrule a matplotlibrc that asks for TeX, which may be missing, and fails on ± and %."""
    with rc_context({"text.usetex": False}):
        yield


class Canvas(Figure):
    """A figure outside pyplot that a notebook still displays."""

    def draw(self, renderer: RendererBase) -> None:
        """Draw it. Some tick labels are made only now."""
        with without_tex():
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        with reporting_missing_glyphs():
            self.savefig(image, format="png", dpi=80)
        return image.getvalue()


@cache
def plain_text() -> dict[str, Any]:
    """Text properties under which ``$x^{$`` is not a formula and most scripts have a font."""
    installed = set(font_manager.get_font_names())
    families = ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed)]
    return {"parse_math": False, "usetex": False, "fontfamily": families}


def legend_of(owner: Axes | Figure, samples: Mapping[str, Any], **style: Any) -> Legend:
    """A legend in one row, with a sample for each label. The labels show as they were typed."""
    # Matplotlib hides a label that starts with an underscore.
    labels = [f" {label}" if label.startswith("_") else label for label in samples]
    handles = list(samples.values())
    legend = owner.legend(handles, labels, ncols=len(samples), frameon=False, **style)
    for text in legend.get_texts():
        text.set(**plain_text())
    return legend


def save_figure(figure: Figure, path: Path) -> None:
    """Write png, svg or pdf, by the path's ending. The same figure gives the same bytes."""
    kind = path.suffix.lower()[1:]
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with _drawing_for(path) as drawing:
        figure.savefig(drawing, format=kind, dpi=150, facecolor="white", metadata=undated)


def save_pages(figures: Iterable[Figure], path: Path) -> None:
    """Write a PDF with a page for each figure."""
    from matplotlib.backends.backend_pdf import PdfPages

    undated: dict[str, Any] = {"CreationDate": None}
    with _drawing_for(path) as drawing, PdfPages(drawing, metadata=undated) as pages:
        for figure in figures:
            pages.savefig(figure)


@contextmanager
def _drawing_for(path: Path) -> Iterator[io.BytesIO]:
    """A file in memory, which is then written. On a full disk, matplotlib fails in odd ways."""
    drawing = io.BytesIO()
    with rc_context({"svg.hashsalt": "cellsim", "pdf.fonttype": 42}), reporting_missing_glyphs():
        yield drawing
    path.write_bytes(drawing.getbuffer())


@contextmanager
def reporting_missing_glyphs() -> Iterator[None]:
    """Replace matplotlib's warning for each missing character with one notice."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield
    others = [warning for warning in caught if "missing from" not in str(warning.message)]
    if len(others) < len(caught):
        notice("no installed font has all the characters in the names; some show as boxes.")
    for warning in others:
        warnings.warn_explicit(warning.message, warning.category, warning.filename, warning.lineno)
