"""Which column names the jobs."""

import re
from itertools import pairwise

from cellsim.io.tables import meanings
from cellsim.io.tables.detect.survey import Survey, all_differ
from cellsim.io.tables.grid import DATA
from cellsim.io.tables.mapping import BY_TITLE, BY_VALUES, STATED, Column
from cellsim.io.tables.titles import has
from cellsim.io.tables.values.numbers import is_number


def name_column(survey: Survey) -> Column | None:
    """The names: by title, else order numbers or text, else a column that counts the rows."""
    if "name" in survey.stated:
        return Column(survey.stated["name"], STATED)
    titles = survey.titles
    key = survey.table.key
    free = [
        at
        for at in survey.columns
        if survey.is_of_the_orders(at) and at != key and not survey.is_spoken_for(at)
        if not meanings.names_a_machine(titles[at])
    ]
    if titled := [at for at in free if meanings.heads_jobs(titles[at])]:
        return Column(_best_titled(survey, titled), BY_TITLE)
    free = [at for at in free if survey.sample(at)]
    found = _by_values(survey, free) if key is None else _order_numbers(survey, free)
    at = next((at for at in (found, key, survey.stated.get("part")) if at is not None), None)
    return None if at is None else Column(at, BY_VALUES)


def _best_titled(survey: Survey, titled: list[int]) -> int:
    """Of several like Order and Part, the first that tells all jobs apart. Job comes before all."""
    titled = sorted(titled, key=lambda at: not survey.titles[at].casefold().startswith("job"))
    return next((at for at in titled if all_differ(_one_cell_a_job(survey, at))), titled[0])


def _by_values(survey: Survey, columns: list[int]) -> int | None:
    titles = survey.titles
    described = [at for at in columns if meanings.describes(titles[at])]
    free = [at for at in columns if not meanings.heads_something_else(titles[at])]
    timed = list(filter(survey.holds_numbers, survey.columns))
    texts = [at for at in columns if at not in timed and _could_be_names(survey, at, len(timed))]
    if texts and (found := _beside_texts(survey, texts, free, timed)) is not None:
        return found
    index = next(filter(survey.is_an_index, free), None)
    return _numbers_as_names(survey, free + described, timed) if index is None else index


def _beside_texts(
    survey: Survey, texts: list[int], free: list[int], timed: list[int]
) -> int | None:
    """Short names; else order numbers; else any text, for which a remark will do at last."""
    titles = survey.titles
    described = [at for at in texts if meanings.describes(titles[at])]
    text = next((at for at in texts if at in free or has(titles[at], "description")), None)
    if text is None or text in described or not _holds_short_names(survey, text):
        numbers = _order_numbers(survey, [at for at in free if at not in timed or len(timed) > 2])
        if numbers is not None and not survey.options.machines:
            return numbers
    return next(iter(described), None) if text is None else text


def _holds_short_names(survey: Survey, at: int) -> bool:
    cells = survey.sample(at)
    return all_differ(cells) and " " not in "".join(cells)


def _numbers_as_names(survey: Survey, free: list[int], timed: list[int]) -> int | None:
    """A first column that counts the rows, or else one of ids."""
    titles = survey.titles
    usable = [at for at in timed if at in free or not meanings.heads_something_else(titles[at])]
    # In Python data whose machines are picked, 1, 2, 3 is a machine's times like any others.
    may_count_rows = survey.table.grid.origin != DATA or not survey.options.machines
    if 0 in free and len(usable) > 2 and may_count_rows and survey.numbers_the_rows(0):
        return 0
    if survey.options.machines:
        return None  # stored sequences call the jobs of such a table J1, J2, ...
    ids = [at for at in sorted(free) if meanings.heads_ids(titles[at])]
    return next((at for at in ids if all_differ(survey.sample(at))), None)


def _could_be_names(survey: Survey, at: int, columns_of_times: int) -> bool:
    cells = survey.sample(at)
    if columns_of_times < 2 and any(map(is_number, cells)):
        return False  # more likely damaged times
    has_no_gap = all(survey.table.body.cells[:-1, at][: len(cells)])
    return at == 0 or (all_differ(cells) and has_no_gap)


def _order_numbers(survey: Survey, columns: list[int]) -> int | None:
    """The first column like WO-101, WO-102, WO-107: one prefix, and long numbers that rise."""
    for at in columns:
        cells = _one_cell_a_job(survey, at)
        found = [re.fullmatch(r"(\D.*\D|\D|)([0-9]{2,18})", cell) for cell in cells]
        codes = [each for each in found if each]
        if len(codes) < max(2, len(cells) - 1) or len({code[1] for code in codes}) > 1:
            continue
        rises = all(int(before[2]) < int(after[2]) for before, after in pairwise(codes))
        if rises and (codes[0][1] or survey.holds_codes(at)):
            return at
    return None


def _one_cell_a_job(survey: Survey, at: int) -> list[str]:
    """A column's sample. Joined to a routing, an order has several rows."""
    if survey.table.key is None:
        return survey.sample(at)
    body = survey.table.body.rows(slice(len(survey.sample(at))))
    return list(
        dict(zip(body.row_numbers.tolist(), body.cells[:, at].tolist(), strict=True)).values()
    )
