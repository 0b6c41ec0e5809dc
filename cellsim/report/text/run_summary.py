"""A solution or a run in words, on one screen whatever the number of jobs."""

from collections.abc import Sequence

from cellsim.analysis.kpis import AgvKpis, FlowTime, Level, MachineKpis
from cellsim.analysis.load import has_a_load
from cellsim.analysis.own_run import OwnRecord
from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten, some_of
from cellsim.messages.wording import (
    amount,
    capitalized,
    counted,
    date_words,
    figure,
    percent,
    rough_amount,
    with_unit,
)
from cellsim.model.features import PAPER
from cellsim.model.objectives import MAKESPAN
from cellsim.model.results.solution import SolutionRecord
from cellsim.report.picture import picture_of
from cellsim.report.text.activity_summary import activity_summary
from cellsim.report.text.change_words import change_rows, replanning_rows
from cellsim.report.text.descriptions import (
    DUE_DATES_ARE_IGNORED,
    instant_words,
    noun_for_parts,
    noun_for_pieces,
    unsaid,
)
from cellsim.report.text.layout import (
    description_lines,
    heading,
    labelled,
    paragraph,
    sequence_words,
    under_the_doubts,
)
from cellsim.report.text.objective_words import (
    cost_words,
    gain_words,
    objective_unit,
    objective_words,
    search_words,
    value_words,
    verdict,
)
from cellsim.report.text.plan_words import late_words, load_words, path_totals, why_rows


def solution_summary(solution: SolutionRecord) -> str:
    """The sequence, its makespan and what is proved about it."""
    rows = plan_rows(solution, 800)
    if solution.finish_at:
        rows.append(("Finished", date_words(solution.finish_at, solution.scenario.start)))
    return f"{heading(solution.scenario)}\n\n{labelled(rows)}"


def plan_rows(
    solution: SolutionRecord, sequence_characters: int, is_of_a_run: bool = False
) -> list[tuple[str, str]]:
    """The labelled rows on a solution, which several summaries share."""
    scenario = solution.scenario
    label = "Planned makespan" if scenario.randomness else "Makespan"
    makespan = amount(solution.makespan, scenario.time_unit)
    rows = [
        ("Sequence", sequence_words(solution.sequence, sequence_characters)),
        ("Optimizer", shorten(solution.optimizer, 60)),
    ]
    if solution.rule:
        rows[1] = "Dispatch rule", shorten(solution.rule.name, 60)
    if scenario.first:
        others = counted(len(scenario) - len(scenario.fixed_jobs), "job")
        fixed = (
            f"{some_of(scenario.first)}; the sequencing and any bound are for the other {others}"
        )
        rows.append(("Fixed first", fixed))
    quality = verdict(solution)
    search = []
    if solution.baseline:
        quality = gain_words(solution, solution.baseline)
        search = [("Search", search_words(solution))]
    if scenario.goal is MAKESPAN:
        rows += [(label, f"{makespan}, {quality}"), *search]
    else:
        rows += [("Objective", f"{value_words(solution)}, {quality}"), *search, (label, makespan)]
    if not is_of_a_run:
        rows = [*_warning_rows(solution), *rows, *replanning_rows(solution)]
    if (late := solution.ignored_due_dates) and not is_of_a_run:
        words = f"{late:,} of {counted(len(scenario), 'job')} late. {DUE_DATES_ARE_IGNORED}"
        rows.append(("Due dates", words))
    if outlook := solution.outlook:
        unit = objective_unit(scenario)
        mean = f"mean {with_unit(outlook.objective.in_words(), unit)}"
        if scenario.goal is not MAKESPAN:
            mean = f"{objective_words(scenario)}: {mean}"
        against = "the same as"
        if outlook.difference.values.any():
            against = f"{with_unit(outlook.difference.in_words(signed=True), unit)} against"
        sample = f"{len(outlook.makespan.values):,} replications that the search never saw"
        rows.append(("On fresh draws", f"{mean}, {against} the sequence of auto ({sample})"))
    return rows


def run_summary(record: RunRecord, why: Sequence[str] = ()) -> str:
    """The solution, the validation, and why the cell behaves as it does."""
    scenario = record.scenario
    blocks = list(map(labelled, run_blocks(record, why)))
    if isinstance(record, OwnRecord):
        blocks.append(activity_summary(picture_of(record)))
    if not scenario.is_order_book:
        return "\n\n".join([heading(scenario), *blocks])
    # A planner knows the cell, and came for the finish and the late orders.
    title, *others = map(paragraph, description_lines(scenario, unsaid(scenario.notes_in_brief)))
    parts = under_the_doubts(scenario, title), *blocks, "\n".join(others)
    return "\n\n".join(filter(None, parts))


def run_blocks(record: RunRecord, why: Sequence[str] = ()) -> list[list[tuple[str, str]]]:
    """The summary's labelled rows. It explains the jobs in ``why``, or else the latest one."""
    scenario = record.scenario
    result = plan_rows(record.solution, 150, is_of_a_run=True)
    if isinstance(record, OwnRecord):
        blocks = [result[:2] + _own_rows(record), *_for_a_planner(record), _why_rows(record, why)]
        return list(filter(None, blocks))
    if record.realization.is_random:
        drawn = f"seed {record.seed} and replication {record.replication}"
        if scenario.goal is not MAKESPAN:
            value = rough_amount(record.objective.value, record.makespan, objective_unit(scenario))
            drawn += f"; {objective_words(scenario)} {value}"
        result.append(("Makespan", f"{record.in_words(record.makespan)} with {drawn}"))
    result += [
        ("Validation", str(record.validation)),
        ("Critical path", str(record.critical_path)),
        ("", path_totals(record, record.critical_path)),
        ("Bottleneck", _bottleneck(record)),
    ]
    of_the_jobs = [*_for_a_planner(record), _why_rows(record, why)]
    blocks = [*of_the_jobs, result] if scenario.is_order_book else [result, *of_the_jobs]
    return [block for block in (*blocks, _figures(record)) if block]


def rows_for_paper(record: RunRecord) -> list[tuple[str, str]]:
    """The summary's rows. With a calendar, without those that count working minutes."""
    if record.scenario.calendar is None or isinstance(record, OwnRecord):
        return [row for block in run_blocks(record) for row in block]
    scenario, solution = record.scenario, record.solution
    value = f"{objective_words(scenario)} {cost_words(scenario, record.objective.value)}"
    is_proved = solution.optimal and not record.realization.is_random
    rows = [row for block in _for_a_planner(record) for row in block]
    rows += [
        *_why_rows(record, ()),
        ("Objective", f"{value}, {verdict(solution) if is_proved else 'not proved optimal'}"),
        ("Validation", str(record.validation)),
        ("Bottleneck", _bottleneck(record)),
    ]
    if record.realization.is_random:
        rows.append(("Drawn", f"with seed {record.seed} and replication {record.replication}"))
    return rows + _figures(record)[: len(scenario.resources)]


def _warning_rows(solution: SolutionRecord) -> list[tuple[str, str]]:
    return [("Warning", warning) for warning in solution.warnings]


def _own_rows(record: OwnRecord) -> list[tuple[str, str]]:
    rows = [
        (
            "Cell",
            f"{record.cell_name} {record.departure}. The sequence was chosen for the "
            "built-in cell, and no proof holds for this one.",
        ),
        ("Makespan", record.in_words(record.makespan)),
    ]
    if record.scenario.goal is not MAKESPAN:
        rows.append(("Objective", value_words(record.solution)))
    if record.realization.is_random:
        rows.append(("Drawn", f"with seed {record.seed} and replication {record.replication}"))
    return rows


def _for_a_planner(record: RunRecord) -> list[list[tuple[str, str]]]:
    """The finish and the late jobs; and then what has changed."""
    scenario = record.scenario
    rows = _warning_rows(record.solution)
    if scenario.calendar:
        rows.append(
            ("Finished", instant_words(scenario, record.timetable.makespan_ticks, is_end=True))
        )
    elif scenario.book.has_due_dates:
        rows.append(("Finished", f"after {record.in_words(record.makespan)}"))
    if scenario.book.has_due_dates:
        rows.append(("Late jobs", late_words(record)))
    if scenario.book.has_due_dates and scenario.urgent:
        rows.append(("Urgent and late", late_words(record, among=set(scenario.urgent))))
    if record.solution.ignored_due_dates:
        rows.append(("", DUE_DATES_ARE_IGNORED))
    return [rows, change_rows(record) + replanning_rows(record.solution)]


def _why_rows(record: RunRecord, why: Sequence[str]) -> list[tuple[str, str]]:
    rows = []
    if has_a_load(record.scenario) and (overload := load_words(record)):
        rows.append(("Overload", overload))
    asked = list(map(record.jobs.place_of, why))
    for place in asked or record.jobs.latest_first[:1].tolist():
        rows += why_rows(record, place, with_its_path=bool(asked))
    return rows


def _figures(record: RunRecord) -> list[tuple[str, str]]:
    scenario = record.scenario
    kpis = record.kpis
    noun = noun_for_parts(scenario)
    of_machines = ["busy", "setup", "blocked", "starved", "down"]
    if scenario.uses_only(PAPER) and not record.realization.is_random:
        of_machines = ["busy", "idle"]
    of_vehicles = ["loaded", "empty", "waiting", "blocked", "down"]
    rows = [
        (
            capitalized(scenario.labels[name]),
            _shares(kpis.of(name), of_vehicles if scenario.route[name].is_vehicle else of_machines),
        )
        for name in scenario.resources
    ]
    made = noun_for_pieces(scenario)
    rows += [
        ("Buffer Ba", _level(kpis.ba, noun)),
        ("Buffer Bb", _level(kpis.bb, noun)),
        ("Work in process", _level(kpis.wip, made)),
        ("Flow time", _mean_and_longest(record, kpis.flow_time)),
    ]
    if scenario.is_order_book:
        rows.append(("Lead time", _mean_and_longest(record, kpis.lead_time)))
    return [*rows, ("Throughput", _throughput(kpis.throughput, made, scenario.time_unit))]


def _mean_and_longest(record: RunRecord, times: FlowTime) -> str:
    mean = with_unit(figure(times.mean), record.scenario.time_unit)
    return f"mean {mean}, longest {record.in_words(times.max)}"


def _level(level: Level, noun: str) -> str:
    return f"peak {counted(level.peak, noun)}, mean {figure(level.mean)}"


def _shares(kpis: MachineKpis | AgvKpis, names: Sequence[str]) -> str:
    shares = {name.replace("setup", "set-ups"): getattr(kpis, name) for name in names}
    if off_shift := getattr(kpis, "off_shift", 0):
        shares |= {"down": round(kpis.down - off_shift, 12), "off shift": off_shift}
    shown = [name for name in shares if shares[name] or name not in ("set-ups", "blocked", "down")]
    words = ", ".join(f"{name} {percent(shares[name])}" for name in shown)
    if kpis.repair:
        part = "all" if kpis.repair == kpis.down else percent(kpis.repair)
        words += f" ({part} under repair)"
    return words


def _bottleneck(record: RunRecord) -> str:
    kpis = record.kpis
    resources = {name: kpis.of(name) for name in record.scenario.resources}
    setups = {name: getattr(each, "setup", 0) for name, each in resources.items()}
    in_use = {
        name: (each.busy + setups[name]) / (1 - each.down or 1) for name, each in resources.items()
    }
    share = in_use[kpis.bottleneck]
    busiest = [name for name, other in in_use.items() if other == share]
    period = "the time that it is up" if resources[kpis.bottleneck].down else "the time"
    state = "each busy" if len(busiest) > 1 else "busy"
    if any(setups[name] for name in busiest):
        state += " or setting up"
    names = " and ".join(record.scenario.labels[name] for name in busiest)
    return f"{names}, {state} {percent(share)} of {period}"


def _throughput(per_unit: float | None, noun: str, unit: str) -> str:
    if per_unit is None:
        return "undefined, since the run takes no time"
    text = f"{figure(per_unit)} {noun}s per {shorten(unit, 20) or 'time unit'}"
    units_an_hour = {"s": 3600, "sec": 3600, "seconds": 3600, "min": 60, "minutes": 60}.get(unit)
    return f"{text} ({figure(per_unit * units_an_hour)} per hour)" if units_an_hour else text
