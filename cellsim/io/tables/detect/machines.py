"""Which two of a table's machines are Ma and Mb."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from cellsim.io.tables import machine_words, meanings
from cellsim.io.tables.detect.survey import Survey
from cellsim.io.tables.mapping import BY_TITLE, BY_VALUES, STATED
from cellsim.io.tables.options import numbered, pick
from cellsim.io.tables.titles import consists_of, has, plain
from cellsim.io.tables.values.numbers import rough_value, share_of_times
from cellsim.io.tables.values.units import unit_in
from cellsim.messages.errors import InputError, option, shorten, some_of


class MachineColumns(NamedTuple):
    """The columns of Ma and Mb, why they are, and how ``machines`` would name them."""

    columns: tuple[int, int]
    reason: str
    references: tuple[str, str]


def machine_columns(survey: Survey, names: int | None) -> MachineColumns:
    """Choose the machines of a table that has a column for each."""
    titles = survey.titles
    wanted = survey.options.wanted_machines(titles)
    # A machine can be asked for by title even where it was taken for something else.
    asked = [survey.table.titled(name) for name in wanted if not name.isdigit()]
    by_title = {at for columns in asked for at in columns}
    counted = _counted(survey, names)
    offered = offered_machines(survey, names, by_title)
    counted = sorted({*counted, *by_title})
    counted += [at for at in offered if at not in counted]
    _check_for_two(survey, offered, names)
    if not wanted and len(offered) > 2:
        offered = _likeliest_two(survey, offered) or offered
    places = [counted.index(at) for at in offered]
    first, second = choose_two([titles[at] for at in counted], wanted, places)
    ma, mb = counted[first], counted[second]
    references = titles[ma], titles[mb]
    if any(survey.table.reference(at).isdigit() for at in (ma, mb)):
        references = str(first + 1), str(second + 1)
    return MachineColumns((ma, mb), _reason(titles[ma], titles[mb], wanted), references)


def _reason(ma: str, mb: str, wanted: list[str]) -> str:
    if wanted:
        return STATED
    return BY_TITLE if all(map(meanings.says_it_is_a_time, (ma, mb))) else BY_VALUES


def sure_machines(survey: Survey, names: int | None) -> list[int]:
    """The columns of numbers that nothing speaks against."""
    counted = _counted(survey, names)
    no_times = survey.of_no_time(counted) | {names}
    return [at for at in counted if at not in no_times]


def offered_machines(survey: Survey, names: int | None, asked: set[int]) -> list[int]:
    """The columns that can be machines. With too few, less likely ones are added in turn."""
    offered = sorted({*sure_machines(survey, names), *asked})
    if len(offered) >= 2:
        return offered
    free = [at for at in survey.columns if at not in (names, *offered) and _is_free(survey, at)]
    numeric = list(filter(survey.holds_numbers, free))
    if pair := _pair_with_a_basis(survey, offered, numeric):
        return pair
    doubtful = [at for at in numeric if meanings.may_be_a_machine_after_all(survey.titles[at])]
    if len(offered) + len(doubtful) >= 2:
        return sorted(offered + doubtful)
    # A column of bad times is taken too, so that the error can point into it.
    damaged = [at for at in free if _may_hold_bad_times(survey, at)]
    if offered or (not numeric and len(damaged) == 2):
        return sorted(offered + damaged[: 2 - len(offered)])
    return offered


def _is_free(survey: Survey, at: int) -> bool:
    is_hidden = survey.table.body.is_hidden(at)
    return survey.is_of_the_parts(at) and not survey.is_settled(at) and not is_hidden


def _may_hold_bad_times(survey: Survey, at: int) -> bool:
    if survey.holds_numbers(at) or not (survey.sample(at) or survey.titles[at]):
        return False
    return not survey.of_no_time([at]) and not survey.is_an_index(at)


def _pair_with_a_basis(survey: Survey, offered: list[int], numeric: list[int]) -> list[int]:
    """Two machines, if columns like Turn total or Mill per part make up just that many."""
    unclaimed = [at for at in numeric if not survey.role_by_title(at)]
    pair = sorted(offered + [at for at in unclaimed if _states_a_basis(survey.titles[at])])
    named = {tuple(machine_words.words_of_a_machine(survey.titles[at])) for at in pair}
    return pair if len(pair) == len(named) == 2 else []


def _states_a_basis(title: str) -> bool:
    is_another_total = meanings.names_a_total(title) or has(title, "money", "quantity", "figure")
    return bool(meanings.basis_in(title)) and not is_another_total


def _counted(survey: Survey, names: int | None) -> list[int]:
    """The columns that the numbers of ``machines`` count. Users' scripts rely on this rule."""
    titles = survey.titles
    free = [at for at in survey.columns if survey.is_of_the_parts(at)]
    named = [at for at in free if meanings.names_a_machine(titles[at]) and at != names]
    if sum(not survey.is_spoken_for(at) for at in named) > 1:
        return named
    free = [at for at in free if _can_be_counted(survey, at, names)]
    counted = [at for at in free if at in named or survey.holds_numbers(at)]
    may_be_an_index = len(counted) > 2 and names not in (None, 0) and counted[0] == 0
    return counted[1:] if may_be_an_index and survey.numbers_the_rows(0) else counted


def _can_be_counted(survey: Survey, at: int, names: int | None) -> bool:
    title = survey.titles[at]
    if survey.is_an_index(at) or (at == names and not meanings.heads_jobs(title)):
        return False
    is_a_name = consists_of(title, ["unnumbered_name"], ["number"]) or plain(title) == "j"
    return not is_a_name and not meanings.is_never_numbered(title)


def _check_for_two(survey: Survey, machines: list[int], names: int | None) -> None:
    if len(machines) > 1:
        return
    table = survey.table
    found = f"only {shorten(table.label(machines[0]))} holds" if machines else "no column holds"
    others = [at for at in survey.columns if at not in machines and at != names]
    if numeric := [table.label(at) for at in others if share_of_times(survey.sample(at))]:
        elsewhere = (
            ""
            if table.key is not None
            else f" If another table has the parts' times, name it with {option('parts')}."
        )
        raise InputError(
            f"a job needs two times, but {found} times. The numbers in {some_of(numeric)} were not "
            f"taken for times.{elsewhere} If two of these columns do hold times, give their "
            f"titles with {option('machines')}."
        )
    raise InputError(
        f"a job needs two times, but {found} numbers. The table starts with "
        f"{shorten(' | '.join(table.grid.row(0)), 60)!r}; a header job,pa,pb always works."
    )


def _likeliest_two(survey: Survey, offered: list[int]) -> list[int]:
    """Two columns that stand out from the others, if there are such. The rest become doubts.

    They are the only two with a unit, or each of the others is titled after one of them.
    """
    titles = survey.titles
    with_a_unit = [at for at in offered if _states_a_time(titles[at])]
    if len(with_a_unit) == 2:
        return with_a_unit
    candidates = with_a_unit or offered
    if not 2 < len(candidates) <= 4:
        return []
    first, second, *others = sorted(candidates, key=lambda at: unlikeness_to_a_cycle(survey, at))
    pair = titles[first], titles[second]
    if all(machine_words.shares_a_word(titles[at], pair) is not None for at in others):
        return sorted([first, second])
    return []


def _states_a_time(title: str) -> bool:
    unit = unit_in(title)
    return bool(unit and unit.seconds) or meanings.basis_in(title) == "part"


def unlikeness_to_a_cycle(survey: Survey, at: int) -> tuple[bool, int, float]:
    """Sorts a part's own time before a set-up: by its title, and else as the smaller number."""
    title = survey.titles[at]
    says_so = meanings.basis_in(title) == "part" or has(title, "run")
    values = [value for value in map(rough_value, survey.sample(at)) if value == value]
    return not says_so, len(plain(title).split()), float(np.median(values or [0]))


def choose_two(titles: list[str], wanted: list[str], offered: Collection[int]) -> tuple[int, int]:
    """Pick Ma and Mb: as asked, else pa and pb wherever they stand, else the only two.

    A title that is not ``offered`` keeps its number, which scripts rely on.
    """
    offered = list(offered)
    if wanted:
        return _as_asked(titles, wanted, offered)
    sides = [meanings.side_of(titles[at]) for at in offered]
    named = [at for at in offered if meanings.names_a_machine(titles[at])]
    has_third = any(not meanings.side_of(titles[at]) for at in named)
    if sides.count("a") == sides.count("b") == 1 and not has_third:
        return offered[sides.index("a")], offered[sides.index("b")]
    if len(offered) > 2:
        raise InputError(
            f"there are {len(offered):,} machines, and the cell has two. Pick them, as in "
            f"{option('machines', _example(titles, offered))}. "
            f"The choices are {numbered(titles, offered)}."
        )
    first, second = offered
    if titles[first] and titles[first].casefold() == titles[second].casefold():
        raise InputError(f"both machines are titled {shorten(titles[first])!r}. Rename one.")
    stem, rank = meanings.stem_and_rank(titles[first])
    other_stem, other_rank = meanings.stem_and_rank(titles[second])
    if stem == other_stem and rank > other_rank:
        return second, first
    return first, second


def _example(titles: list[str], offered: list[int]) -> str:
    """A likely pair. Under titles that say nothing, a quantity tends to stand before the times."""
    timed = [at for at in offered if not titles[at] or meanings.says_it_is_a_time(titles[at])]
    pair = timed[:2] if len(timed) > 1 else offered[-2:]
    names = [titles[at] for at in pair]
    are_safe = all(name and not name.isdigit() and titles.count(name) == 1 for name in names)
    return ",".join(names if are_safe else [str(at + 1) for at in pair])


def _as_asked(titles: list[str], wanted: list[str], offered: list[int]) -> tuple[int, int]:
    if len(offered) == 2 and sorted(wanted) == ["1", "2"]:
        return offered[int(wanted[0]) - 1], offered[int(wanted[1]) - 1]
    ma, mb = (pick(_in_full(name, titles), titles, "machine") for name in wanted)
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


def _in_full(name: str, titles: list[str]) -> str:
    """The title that a user means, who may leave out what it has in brackets."""
    if name.isdigit() or name.casefold() in map(str.casefold, titles):
        return name
    fitting = [title for title in titles if plain(title) == plain(name)]
    return fitting[0] if len(fitting) == 1 else name
