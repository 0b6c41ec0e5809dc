"""Results in words, on one screen whatever the number of jobs."""

import textwrap
from collections.abc import Sequence

from cellsim.analysis.kpis import AgvKpis, MachineKpis
from cellsim.analysis.record import RunRecord
from cellsim.model.errors import shorten
from cellsim.model.scenario import Scenario
from cellsim.model.solution import Solution
from cellsim.model.wording import amount, equipment_words, figure, job_count, percent, verdict

_WIDTH = 79
_LABEL_WIDTH = 17


def solution_summary(solution: Solution, sequence_characters: int = 800) -> str:
    """The sequence, its makespan and what is proved about it."""
    unit = solution.scenario.time_unit
    rows = [
        ("Sequence", _sequence(solution.sequence, sequence_characters)),
        ("Optimizer", shorten(solution.optimizer, 60)),
        ("Makespan", f"{amount(solution.makespan, unit)}, {verdict(solution)}"),
    ]
    return f"{_heading(solution.scenario)}\n\n{_table(rows)}"


def run_summary(record: RunRecord) -> str:
    """The solution, the validation, and why the cell behaves as it does."""
    kpis, unit = record.kpis, record.scenario.time_unit
    why = [
        ("Validation", str(record.validation)),
        ("Critical path", str(record.critical_path)),
        ("", _path_totals(record)),
        ("Bottleneck", _bottleneck(record)),
    ]
    extended = not record.scenario.equipment.is_papers
    of_machines = ["busy", *(["blocked", "starved", "down"] if extended else ["idle"])]
    of_agv = ["loaded", "empty", "waiting", "blocked", "down"]
    figures = [
        ("Ma", _shares(kpis.ma, of_machines)),
        ("AGV", _shares(kpis.agv, of_agv)),
        ("Mb", _shares(kpis.mb, of_machines)),
        *(
            (label, f"peak {job_count(level.peak)}, mean {figure(level.mean)}")
            for label, level in (
                ("Buffer Ba", kpis.ba),
                ("Buffer Bb", kpis.bb),
                ("Work in process", kpis.wip),
            )
        ),
        (
            "Flow time",
            f"mean {figure(kpis.flow_time.mean)} {unit}".rstrip()
            + f", longest {amount(kpis.flow_time.max, unit)}",
        ),
        ("Throughput", _throughput(kpis.throughput, unit)),
    ]
    solution = solution_summary(record.solution, sequence_characters=150)
    return f"{solution}\n{_table(why)}\n\n{_table(figures)}"


def comparison_summary(solutions: Sequence[Solution]) -> str:
    """A row an optimizer. All the solutions share one bound."""
    rows = [("Optimizer", "Makespan", "Gap", "Seconds", "")] + [
        (
            shorten(solution.optimizer, 30),
            amount(solution.makespan),
            percent(solution.gap),
            f"{solution.seconds:.3f}",
            "optimal" if solution.optimal else "",
        )
        for solution in solutions
    ]
    name, *figures = (max(len(row[column]) for row in rows) for column in range(4))
    lines = [
        "   ".join([row[0].ljust(name), *map(str.rjust, row[1:4], figures), row[4]]).rstrip()
        for row in rows
    ]
    first = solutions[0]
    target = "optimum" if first.bound.attained else "lower bound"
    footer = (
        f"Gaps are to the {target} of {amount(first.lower_bound, first.scenario.time_unit)}, "
        f"proved by {first.bound.reason}."
    )
    return "\n".join([_heading(first.scenario), "", *lines, "", textwrap.fill(footer, _WIDTH)])


def _heading(scenario: Scenario) -> str:
    unit = scenario.time_unit
    times = textwrap.fill(
        f"{shorten(scenario.name, 60) or 'Cell'}: {job_count(len(scenario))}, "
        f"t_ab = {amount(scenario.t_ab, unit)}, t_ba = {amount(scenario.t_ba, unit)}",
        _WIDTH,
    )
    return "\n".join([times, *textwrap.wrap(equipment_words(scenario.equipment), _WIDTH)])


def _table(rows: Sequence[tuple[str, str]]) -> str:
    return "\n".join(
        textwrap.fill(
            text,
            _WIDTH,
            initial_indent=label.ljust(_LABEL_WIDTH),
            subsequent_indent=" " * _LABEL_WIDTH,
            break_on_hyphens=False,
        )
        for label, text in rows
    )


def _sequence(names: Sequence[str], characters: int) -> str:
    whole = ", ".join(names[:characters])
    if len(whole) <= characters:
        return whole
    shown = [shorten(name, 18) for name in names[:4]] + ["..."] * (len(names) > 5)
    shown += [shorten(names[-1], 18)] * (len(names) > 4)
    return f"{', '.join(shown)} (--json has it in full)"


def _shares(kpis: object, names: Sequence[str]) -> str:
    shares = {name: getattr(kpis, name) for name in names}
    shown = [name for name in names if shares[name] or name not in ("blocked", "down")]
    return ", ".join(f"{name} {percent(shares[name])}" for name in shown)


def _path_totals(record: RunRecord) -> str:
    legs, totals = record.critical_path.legs, dict.fromkeys(("Ma", "AGV", "Mb"), 0.0)
    for leg in legs:
        totals[leg.resource] += leg.end - leg.start - leg.down
    if down := sum(leg.down for leg in legs):
        totals["downtime"] = down
    text = " + ".join(
        f"{name} {amount(time, record.scenario.time_unit)}" for name, time in totals.items()
    )
    blocks = sum(leg.after_blocking for leg in legs)
    return text + f"; {blocks:,} wait{'s' * (blocks > 1)} for a place" * bool(blocks)


def _bottleneck(record: RunRecord) -> str:
    kpis = record.kpis
    resources: dict[str, MachineKpis | AgvKpis] = {"Ma": kpis.ma, "AGV": kpis.agv, "Mb": kpis.mb}
    busy = {name: each.busy / (1 - each.down or 1) for name, each in resources.items()}
    share = busy[kpis.bottleneck]
    busiest = [name for name, other in busy.items() if other == share]
    period = "the time that it is up" if resources[kpis.bottleneck].down else "the time"
    return (
        f"{' and '.join(busiest)}, {'each ' * (len(busiest) > 1)}busy {percent(share)} of {period}"
    )


def _throughput(per_unit: float | None, unit: str) -> str:
    if per_unit is None:
        return "undefined, since the run takes no time"
    text = f"{figure(per_unit)} jobs per {shorten(unit, 20) or 'time unit'}"
    units_an_hour = {"s": 3600, "sec": 3600, "seconds": 3600, "min": 60, "minutes": 60}.get(unit)
    return f"{text} ({figure(per_unit * units_an_hour)} per hour)" if units_an_hour else text
