"""Recognizes a routing: a table with a row for each job on each machine."""

from typing import NamedTuple

from cellsim.io.tables import meanings
from cellsim.io.tables.detect.header import counts_up
from cellsim.io.tables.detect.machines import unlikeness_to_a_cycle
from cellsim.io.tables.detect.stated_units import holds_units
from cellsim.io.tables.detect.survey import Survey
from cellsim.io.tables.grid import SAMPLE
from cellsim.io.tables.mapping import Mapping
from cellsim.io.tables.values.numbers import step_number
from cellsim.io.tables.values.units import unit_in
from cellsim.messages.errors import InputError, option, shorten

_MOST_COLUMNS = 100
# With fewer jobs, a column may have one value a job by chance.
_JOBS_THAT_SHOW_A_PATTERN = 3


class Routing(NamedTuple):
    """The columns that give each row's job, machine and time, and perhaps its step."""

    job: int
    machine: int
    time: int
    step: int | None


def routing_columns(survey: Survey) -> Routing | None:
    """The columns of a routing; None for any other table."""
    titles = survey.titles
    stated = survey.stated
    is_stated = "machine" in stated or "time" in stated
    if not is_stated and (survey.options.jobs_in or not 3 <= len(titles) <= _MOST_COLUMNS):
        return None
    if not is_stated and sum(map(meanings.names_a_machine, titles)) > 1:
        return None
    free = _free_columns(survey)
    # A description will do where nothing else names the jobs.
    undescribed = [at for at in free if not meanings.heads_something_else(titles[at])]
    found = _among(survey, undescribed)
    if found is None and free != undescribed:
        found = _among(survey, free)
    if found is None and is_stated:
        example = option("columns", "job=Order,machine=Workstation,time=Minutes")
        raise InputError(f"a row for each operation needs three columns, as in {example}.")
    return found


def _among(survey: Survey, free: list[int]) -> Routing | None:
    has_an_index = len(free) > 3 and free[0] == 0 and counts_up(survey.sample(0))
    free = free[1:] if has_an_index else free
    return _by_titles(survey, free) or _by_three_columns(survey, free) or _by_pairs(survey, free)


def _free_columns(survey: Survey) -> list[int]:
    return [
        at
        for at, title in enumerate(survey.titles)
        if meanings.describes(title) or not meanings.heads_something_else(title)
        if not survey.table.body.is_hidden(at) and not holds_units(survey.table, at)
        if survey.is_of_the_parts(at) and not survey.is_spoken_for(at)
    ]


def _stated_job(survey: Survey) -> int | None:
    key = survey.table.key
    return survey.stated.get("name", survey.stated.get("part")) if key is None else key


def _jobs(survey: Survey, free: list[int]) -> list[int]:
    if (stated := _stated_job(survey)) is not None:
        return [stated]
    return [at for at in free if meanings.heads_jobs(survey.titles[at])]


def _by_titles(survey: Survey, free: list[int]) -> Routing | None:
    """Titles or the user name the job and the machine."""
    titles = survey.titles
    jobs = _jobs(survey, free)
    machines = [at for at in free if meanings.heads_machines(titles[at])]
    machines.sort(key=lambda at: meanings.heads_steps(titles[at]))
    if not jobs or not (machines or "machine" in survey.stated):
        return None
    machine = survey.stated.get("machine", next(iter(machines), 0))
    if meanings.heads_steps(titles[machine]) and "machine" not in survey.stated:
        machine = next(iter(_machines_by_shape(survey, free, jobs[0])), machine)
    return _with_its_time(survey, [at for at in free if at not in machines], jobs[0], machine)


def _by_three_columns(survey: Survey, free: list[int]) -> Routing | None:
    """There is little but the three columns, of which two form pairs."""
    titles = survey.titles
    body = survey.table.body
    timed = list(filter(survey.holds_numbers, free))
    times = _times_among(survey, free)
    three = free
    if len(free) == 4:
        three = [at for at in free if at not in timed or not meanings.heads_steps(titles[at])]
    if len(three) != 3 or not times or _stated_job(survey) is not None:
        return None
    pair = [at for at in three if at != times[-1]]
    if len(pair) != 2 or not _are_keys(survey, pair, all_numbers=set(three) <= set(timed)):
        return None

    def likeness_to_machines(at: int) -> tuple[bool, bool, bool, int]:
        is_named = meanings.names_a_machine(body.cells[0, at])
        is_no_job = not meanings.heads_jobs(titles[at])
        return (
            meanings.heads_machines(titles[at]),
            is_no_job,
            is_named,
            -len(set(survey.sample(at))),
        )

    job, machine = sorted(pair, key=likeness_to_machines)
    return Routing(job, machine, times[-1], _step(survey, {job, machine, times[-1]}))


def _are_keys(survey: Survey, pair: list[int], all_numbers: bool) -> bool:
    """Whether two columns name jobs and machines. If all is numbers, each pair must be there."""
    body = survey.table.body
    if all(len(set(cells)) == len(cells) for cells in map(survey.sample, pair)):
        return False
    left, right = (body.cells[:, at].tolist() for at in pair)
    sizes = len(set(left)), len(set(right))
    if min(sizes) < 2 or max(sizes) == len(body):
        return False
    numeric = list(filter(survey.holds_numbers, pair))
    if not numeric:
        return True
    if len(set(zip(left, right, strict=True))) < len(body):
        return False
    share_of_pairs = len(body) / (sizes[0] * sizes[1])
    is_numbered = any(counts_up(list(dict.fromkeys(body.cells[:, at]))) for at in numeric)
    if all_numbers:
        return share_of_pairs == 1 and is_numbered
    # A few parts that are listed twice, with other times, look much the same.
    return share_of_pairs == 1 or (share_of_pairs > 0.7 and (is_numbered or min(sizes) > 2))


def _by_pairs(survey: Survey, free: list[int]) -> Routing | None:
    """Among further columns, one has a few words that each job goes through."""
    untitled = [at for at in free if not survey.holds_numbers(at) or at == free[0]]
    for job in _jobs(survey, free) or untitled:
        stated = [survey.stated["machine"]] if "machine" in survey.stated else []
        for machine in (stated or _machines_by_shape(survey, free, job))[:1]:
            return _with_its_time(survey, free, job, machine) if machine != job else None
    return None


def _machines_by_shape(survey: Survey, free: list[int], job: int) -> list[int]:
    """Columns whose words differ within a job and come again in others; fewest words first."""
    jobs = job_of_each_row(survey, job, SAMPLE)
    if len(set(jobs)) == len(jobs):
        return []
    jobs = job_of_each_row(survey, job, None)
    counts = {}
    for at in free:
        if at != job and not survey.holds_numbers(at):
            cells = survey.table.body.cells[:, at].tolist()
            pairs = len(set(zip(jobs, cells, strict=True)))
            count = len(set(cells) - {""})
            is_once_a_job = pairs > 0.9 * len(jobs) >= 1.5 * len(set(jobs))
            if is_once_a_job and 2 <= count <= max(2, len(jobs) / 2):
                counts[at] = count
    return sorted(counts, key=counts.__getitem__)


def job_of_each_row(survey: Survey, job: int, most: int | None) -> list[object]:
    """What tells the jobs apart, for each of the first ``most`` rows."""
    body = survey.table.body.rows(slice(most))
    if survey.table.key is not None:
        return list(body.row_numbers.tolist())
    return list(body.cells[body.heads_of_rows(job), job].tolist())


def _times_among(survey: Survey, free: list[int]) -> list[int]:
    timed = list(filter(survey.holds_numbers, free))
    no_times = survey.of_no_time(timed)
    times = [at for at in timed if at not in no_times]
    times = [at for at in times if not meanings.heads_machines(survey.titles[at])]
    return [at for at in times if meanings.heads_a_time(survey.titles[at])] or times


def _with_its_time(survey: Survey, free: list[int], job: int, machine: int) -> Routing | None:
    """The routing, if one column holds its times. Two would be machines, unless a job repeats."""
    titles = survey.titles
    times = _times_among(survey, [at for at in free if at not in (job, machine)])
    jobs = job_of_each_row(survey, job, SAMPLE)
    if "time" in survey.stated:
        times = [survey.stated["time"]]
    elif not times:
        totals = [at for at in survey.columns if meanings.basis_in(titles[at]) == "order"]
        times = [at for at in totals if meanings.says_it_is_a_time(titles[at])]
    elif len(times) > 1 and len(set(jobs)) < len(jobs):
        times = _likeliest_time(survey, times, jobs, machine)
    if len(times) != 1:
        return None
    return Routing(job, machine, times[0], _step(survey, {job, machine, times[0]}))


def _likeliest_time(
    survey: Survey, times: list[int], jobs: list[object], machine: int
) -> list[int]:
    """Drop a quantity, which is one value a job, and a step, which is one value a machine."""
    top = survey.table.body.cells[:SAMPLE]
    machines = top[:, machine].tolist()
    if len(set(zip(jobs, machines, strict=True))) < 1.5 * len(set(jobs)):
        return times
    if with_a_unit := [at for at in times if unit_in(survey.titles[at])]:
        times = with_a_unit
    elif len(set(jobs)) >= _JOBS_THAT_SHOW_A_PATTERN:
        varying = [at for at in times if not _follows(top[:, at].tolist(), jobs)]
        times = [at for at in varying if not _follows(top[:, at].tolist(), machines)] or times
    all_say_so = all(meanings.says_it_is_a_time(survey.titles[at]) for at in times)
    if all_say_so and meanings.heads_machines(survey.titles[machine]):
        return [min(times, key=lambda at: unlikeness_to_a_cycle(survey, at))]
    return times


def _follows(cells: list[str], keys: list[object]) -> bool:
    """Whether all the rows with one key have the same value, or none."""
    pairs = {(key, cell) for key, cell in zip(keys, cells, strict=True) if cell}
    return len(pairs) == len({key for key, _ in pairs})


def _step(survey: Survey, taken: set[int]) -> int | None:
    """The column that numbers the operations, if there is one."""
    if "step" in survey.stated:
        return survey.stated["step"]
    for at, title in enumerate(survey.titles):
        cells = survey.sample(at)
        is_numbered = 2 * sum(step_number(cell) is not None for cell in cells) > len(cells)
        is_free = at not in taken and not survey.is_settled(at)
        if is_free and is_numbered and meanings.heads_steps(title):
            return at
    return None


def check_rows_are_jobs(survey: Survey, mapping: Mapping) -> None:
    """Refuse to read each row as a job where a name is repeated for each of its operations."""
    table = survey.table
    if (name := mapping.at("name")) is None:
        return
    jobs = job_of_each_row(survey, name, None)
    count = len(set(jobs))
    for at, title in enumerate(table.titles[:_MOST_COLUMNS] if count < len(jobs) else ()):
        if at in mapping.used() or meanings.heads_something_else(title) or survey.is_spoken_for(at):
            continue
        cells = table.body.cells[:, at].tolist()
        pairs = len(set(zip(jobs, cells, strict=True)))
        is_titled_so = meanings.heads_machines(title) or meanings.heads_steps(title)
        has_every_pair = len(jobs) == pairs == count * len(set(cells)) > len(set(cells))
        if has_every_pair or (is_titled_so and pairs > count):
            first, second = (table.reference(mapping.columns[role].at) for role in ("pa", "pb"))
            roles = f"job={table.reference(name)},machine={table.reference(at)},time="
            raise InputError(
                f"a job seems to have a row for each {shorten(table.label(at))}, but both "
                f"{shorten(first)} and {shorten(second)} hold times. Say which is the time of a "
                f"part, with {option('columns', roles + second)} or "
                f"{option('columns', roles + first)}. If each row is a job, use "
                f"{option('jobs_in', 'rows')}."
            )
