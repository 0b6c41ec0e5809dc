"""Reads the values off a matplotlib figure, as its reader would."""

from matplotlib.text import Annotation


def parts(figure, gid):
    return figure.findobj(lambda artist: artist.get_gid() == gid)


def part(figure, gid):
    (found,) = parts(figure, gid)
    return found


def boxes(figure, gid):
    """The left, right, low and high edge of each bar."""
    corners = [bar.vertices for each in parts(figure, gid) for bar in each.get_paths()]
    return [(at[0, 0], at[2, 0], at[0, 1], at[2, 1]) for at in corners]


def spans(figure, gid):
    return [box[:2] for box in boxes(figure, gid)]


def lines(figure, gid):
    """The start, the end and the height of each level line."""
    ends = [line for each in parts(figure, gid) for line in each.get_segments()]
    return [(start[0], end[0], start[1]) for start, end in ends]


def rows_by_name(ax, minor=False):
    labels = ax.get_yticklabels(minor=minor)
    return {label.get_text(): label.get_position()[1] for label in labels}


def annotations(ax):
    return [(each.get_text(), *each.xy) for each in ax.findobj(Annotation)]


def legend_labels(owner):
    legends = owner.findobj(lambda artist: type(artist).__name__ == "Legend")
    return [text.get_text() for legend in legends for text in legend.get_texts()]


def all_text(figure):
    texts = figure.findobj(lambda artist: hasattr(artist, "get_text"))
    return " | ".join(filter(None, (each.get_text() for each in texts)))
