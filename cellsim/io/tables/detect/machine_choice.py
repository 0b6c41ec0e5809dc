"""Which two of a table's machines are Ma and Mb."""

from collections.abc import Collection

from cellsim.io.tables import words
from cellsim.io.tables.options import numbered, pick
from cellsim.messages.errors import InputError, option, shorten


def choose_two(
    titles: list[str], wanted: list[str], no_times: Collection[int] = ()
) -> tuple[int, int]:
    """Pick Ma and Mb: as asked, else pa and pb wherever they stand, else the only two.

    The titles at ``no_times`` keep their numbers, which scripts rely on, but are not offered.
    """
    offered = [at for at in range(len(titles)) if at not in no_times]
    if wanted:
        return _as_asked(titles, wanted, offered)
    sides = [words.side_of(titles[at]) for at in offered]
    has_third = any(_is_third(titles[at]) for at in offered)
    if sides.count("a") == sides.count("b") == 1 and not has_third:
        return offered[sides.index("a")], offered[sides.index("b")]
    if len(offered) > 2:
        example = option("machines", f"{offered[0] + 1},{offered[1] + 1}")
        raise InputError(
            f"there are {len(offered):,} machines, and the cell has two. Pick them, as in "
            f"{example}. The choices are {numbered(titles, offered)}."
        )
    first, second = offered
    if titles[first] and titles[first].casefold() == titles[second].casefold():
        raise InputError(f"both machines are titled {shorten(titles[first])!r}. Rename one.")
    stem, rank = words.stem_and_rank(titles[first])
    other_stem, other_rank = words.stem_and_rank(titles[second])
    if stem == other_stem and rank > other_rank:
        return second, first
    return first, second


def _as_asked(titles: list[str], wanted: list[str], offered: list[int]) -> tuple[int, int]:
    if len(offered) == 2 and sorted(wanted) == ["1", "2"]:
        return offered[int(wanted[0]) - 1], offered[int(wanted[1]) - 1]
    ma, mb = (pick(in_full(name, titles), titles, "machine") for name in wanted)
    if ma == mb:
        raise InputError(f"{option('machines')} names one machine twice. Pick two different ones.")
    for name, at in zip(wanted, (ma, mb), strict=True):
        if name.isdigit() and at not in offered:
            raise InputError(
                f"{option('machines')}: number {name} is {shorten(titles[at])!r}, which seems to "
                f"be no time. If it is one, give its title. The choices are "
                f"{numbered(titles, offered)}."
            )
    return ma, mb


def in_full(name: str, titles: list[str]) -> str:
    """The title that a user means, who may leave out what it has in brackets."""
    if name.isdigit() or name.casefold() in map(str.casefold, titles):
        return name
    fitting = [title for title in titles if words.plain(title) == words.plain(name)]
    return fitting[0] if len(fitting) == 1 else name


def _is_third(title: str) -> bool:
    return words.names_a_machine(title) and not words.side_of(title)
