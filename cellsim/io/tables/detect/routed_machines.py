"""Which two of a routing's machines are Ma and Mb."""

from collections import defaultdict

import numpy as np

from cellsim.io.tables import meanings
from cellsim.io.tables.detect.machines import choose_two
from cellsim.io.tables.detect.operations import Routing, job_of_each_row
from cellsim.io.tables.detect.survey import Survey
from cellsim.io.tables.join import key_of
from cellsim.io.tables.values.numbers import step_number
from cellsim.messages.errors import InputError


def routed_machines(
    survey: Survey, routing: Routing, skip: tuple[tuple[int, str], ...]
) -> tuple[str, str]:
    """The names of Ma and Mb. Unless the user names them, Ma is the one that jobs visit first."""
    body = survey.table.body
    cells = body.cells[:, routing.machine]
    kept = ~body.rows_with(skip, body.heads_of_rows(routing.job))
    names = _distinct_names(cells[kept].tolist())
    if len(names) < 2:
        names = _distinct_names(cells.tolist())
    if len(names) < 2:
        place = body.place(column=routing.machine)
        raise InputError(f"a job needs two machines, but {place} names one.")
    if len({meanings.stem_and_rank(name)[0] for name in names[:100]}) == 1:
        names.sort(key=meanings.stem_and_rank)
    wanted = survey.options.wanted_machines(names)
    # A work centre may be called 4100, which is then no number of a choice.
    could_count = any(name.isdecimal() and int(name) <= len(names) for name in wanted)
    if len(set(wanted) & set(names)) == 2 and not could_count:
        ma, mb = wanted
    else:
        ma, mb = (names[at] for at in choose_two(names, wanted, range(len(names))))
    is_asked = any(name in (ma, mb) or not name.isdigit() for name in wanted)
    if not is_asked and _most_visit_first(survey, routing, mb, ma):
        return mb, ma
    return ma, mb


def _distinct_names(cells: list[str]) -> list[str]:
    """The first spelling of each name."""
    first: dict[str, str] = {}
    for cell in filter(None, dict.fromkeys(cells)):
        first.setdefault(key_of(cell), cell)
    return list(first.values())


def _most_visit_first(survey: Survey, routing: Routing, one: str, other: str) -> bool:
    if routing.step is None:
        return False
    cells = survey.table.body.cells[:, [routing.machine, routing.time, routing.step]].tolist()
    steps: dict[object, dict[str, float]] = defaultdict(dict)
    for job, (machine, time, step) in zip(
        job_of_each_row(survey, routing.job, None), cells, strict=True
    ):
        if time != "0" and (number := step_number(step)) is not None:
            steps[job].setdefault(machine, number)
    both = [each for each in steps.values() if one in each and other in each]
    return bool(sum(np.sign(each[other] - each[one]) for each in both) > 0)
