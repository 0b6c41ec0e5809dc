"""A solution or a run in words, on one screen whatever the number of jobs."""

from collections import Counter
from collections.abc import Sequence

from cellsim.analysis.kpis import AgvKpis, Level, MachineKpis
from cellsim.analysis.run_record import RunRecord
from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount, counted, figure, percent, with_unit
from cellsim.model.features import PAPER
from cellsim.model.solution import SolutionRecord
from cellsim.report.descriptions import verdict
from cellsim.report.layout import heading, labelled, sequence_words


def solution_summary(solution: SolutionRecord) -> str:
    """The sequence, its makespan and what is proved about it."""
    return f"{heading(solution.scenario)}\n\n{labelled(plan_rows(solution, 800))}"


def plan_rows(solution: SolutionRecord, sequence_characters: int) -> list[tuple[str, str]]:
    """The labelled rows on a solution, which several summaries share."""
    unit = solution.scenario.time_unit
    label = "Planned makespan" if solution.scenario.randomness else "Makespan"
    rows = [
        ("Sequence", sequence_words(solution.sequence, sequence_characters)),
        ("Optimizer", shorten(solution.optimizer, 60)),
        (label, f"{amount(solution.makespan, unit)}, {verdict(solution)}"),
    ]
    if outlook := solution.outlook:
        mean = f"mean {with_unit(outlook.makespan.in_words(), unit)}"
        against = "the same as"
        if outlook.difference.values.any():
            against = f"{with_unit(outlook.difference.in_words(signed=True), unit)} against"
        sample = f"{len(outlook.makespan.values):,} days that the search never saw"
        rows.append(("On fresh days", f"{mean}, {against} the sequence of auto ({sample})"))
    return rows


def run_summary(record: RunRecord) -> str:
    """The solution, the validation, and why the cell behaves as it does."""
    kpis = record.kpis
    unit = record.scenario.time_unit
    why = plan_rows(record.solution, 150)
    if record.realization.is_random:
        drawn = f"seed {record.seed} and replication {record.replication}"
        why.append(("Makespan", f"{record.in_words(record.makespan)} with {drawn}"))
    why += [
        ("Validation", str(record.validation)),
        ("Critical path", str(record.critical_path)),
        ("", _path_totals(record)),
        ("Bottleneck", _bottleneck(record)),
    ]
    of_machines = ["busy", "blocked", "starved", "down"]
    if record.scenario.uses_only(PAPER) and not record.realization.is_random:
        of_machines = ["busy", "idle"]
    of_agv = ["loaded", "empty", "waiting", "blocked", "down"]
    figures = [
        ("Ma", _shares(kpis.ma, of_machines)),
        ("AGV", _shares(kpis.agv, of_agv)),
        ("Mb", _shares(kpis.mb, of_machines)),
        ("Buffer Ba", _level(kpis.ba)),
        ("Buffer Bb", _level(kpis.bb)),
        ("Work in process", _level(kpis.wip)),
        (
            "Flow time",
            f"mean {with_unit(figure(kpis.flow_time.mean), unit)}, "
            f"longest {record.in_words(kpis.flow_time.max)}",
        ),
        ("Throughput", _throughput(kpis.throughput, unit)),
    ]
    return "\n\n".join([heading(record.scenario), labelled(why), labelled(figures)])


def _level(level: Level) -> str:
    return f"peak {counted(level.peak, 'job')}, mean {figure(level.mean)}"


def _shares(kpis: MachineKpis | AgvKpis, names: Sequence[str]) -> str:
    shares = {name: getattr(kpis, name) for name in names}
    shown = [name for name in names if shares[name] or name not in ("blocked", "down")]
    words = ", ".join(f"{name} {percent(shares[name])}" for name in shown)
    if kpis.repair:
        part = "all" if kpis.repair == kpis.down else percent(kpis.repair)
        words += f" ({part} under repair)"
    return words


def _path_totals(record: RunRecord) -> str:
    legs = record.critical_path.legs
    totals = dict.fromkeys(("Ma", "AGV", "Mb"), 0.0)
    for leg in legs:
        totals[leg.resource] += leg.end - leg.start - leg.down
    if down := sum(leg.down - leg.repair for leg in legs):
        totals["downtime"] = down
    if repairs := sum(leg.repair for leg in legs):
        totals["repairs"] = repairs
    text = " + ".join(f"{name} {record.in_words(time)}" for name, time in totals.items())
    for what, waits in Counter(leg.waited_for for leg in legs if leg.waited_for).items():
        text += f"; {counted(waits, 'wait')} for {what}"
    return text


def _bottleneck(record: RunRecord) -> str:
    kpis = record.kpis
    resources: dict[str, MachineKpis | AgvKpis] = {"Ma": kpis.ma, "AGV": kpis.agv, "Mb": kpis.mb}
    busy = {name: each.busy / (1 - each.down or 1) for name, each in resources.items()}
    share = busy[kpis.bottleneck]
    busiest = [name for name, other in busy.items() if other == share]
    period = "the time that it is up" if resources[kpis.bottleneck].down else "the time"
    state = "each busy" if len(busiest) > 1 else "busy"
    return f"{' and '.join(busiest)}, {state} {percent(share)} of {period}"


def _throughput(per_unit: float | None, unit: str) -> str:
    if per_unit is None:
        return "undefined, since the run takes no time"
    text = f"{figure(per_unit)} jobs per {shorten(unit, 20) or 'time unit'}"
    units_an_hour = {"s": 3600, "sec": 3600, "seconds": 3600, "min": 60, "minutes": 60}.get(unit)
    return f"{text} ({figure(per_unit * units_an_hour)} per hour)" if units_an_hour else text
