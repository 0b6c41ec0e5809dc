"""Phrases on a cell, a solution or an experiment, which summaries and pictures share."""

from collections.abc import Sequence

from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount, counted, percent
from cellsim.model.randomness import Randomness
from cellsim.model.realization import Realization
from cellsim.model.scenario import Scenario
from cellsim.model.solution import SolutionRecord
from cellsim.model.times import RESOURCES


def verdict(solution: SolutionRecord) -> str:
    """Say whether a sequence is proved optimal and by what, or else how far off it can be."""
    if solution.optimal:
        return f"proved optimal by {solution.proof}"
    if not solution.lower_bound:
        return "not proved optimal: no lower bound is known for this cell"
    bound = amount(solution.lower_bound, solution.scenario.time_unit)
    nominal = "nominal " if solution.scenario.randomness else ""
    above = f"{percent(solution.gap)} above the {nominal}"
    if solution.bound.attained:
        return f"{above}optimum of {bound} ({solution.bound.reason})"
    return f"not proved optimal: {above}lower bound of {bound}"


def replication_words(count: int, seed: int) -> str:
    """Say what an experiment rests on: ``1,000 replications with seed 7``."""
    return f"{counted(count, 'replication')} with seed {seed}"


def interval_words(confidence: float) -> str:
    """Say what the ± in an experiment's figures stands for."""
    return f"± is the {100 * confidence:g}% confidence interval"


def subtitle(solution: SolutionRecord, realization: Realization) -> str:
    """One line on how a sequence was chosen and how good it is."""
    how = {"fixed": "in a fixed order", "given": "in the given order", "random": "in random order"}
    by_optimizer = f"sequenced by {shorten(solution.optimizer, 26)}"
    jobs = counted(len(solution.order), "job")
    quality = verdict(solution)
    if realization.is_random:
        planned = amount(solution.makespan, solution.scenario.time_unit)
        drawn = f"seed {realization.seed}, replication {realization.replication}"
        quality = f"{drawn}; {planned} on nominal times"
        if solution.optimal:
            quality += ", optimal for those"
    return f"{jobs} {how.get(solution.optimizer, by_optimizer)}; {quality}"


def reading_words(notes: Sequence[str]) -> str:
    """Say how the user's file was read. The text is empty if that took no guess."""
    return f"As read: {'; '.join(notes)}." if notes else ""


def equipment_words(scenario: Scenario) -> str:
    """Say how a cell differs from the paper's. The text is empty if it does not."""
    places = {"Ba": scenario.ba, "Bb": scenario.bb}
    parts = [f"{name} holds {size:,}" for name, size in places.items() if size is not None]
    if scenario.pallets:
        parts.append(counted(scenario.pallets, "pallet"))
    if scenario.agv_count > 1:
        parts.append(f"{scenario.agv_count} vehicles")
    if scenario.reserves:
        parts.append("reserved dispatch")
    if down := [name for name, windows in scenario.by_resource("downtime").items() if windows]:
        parts.append(f"downtime on {'/'.join(down)}")
    return ", ".join(parts)


def randomness_words(randomness: Randomness) -> list[str]:
    """A line on the variation and one on the failures, where there are any."""
    varying: dict[str, list[str]] = {}
    failing: dict[str, list[str]] = {}
    for name in RESOURCES:
        if varies := randomness.variation.get(name):
            varying.setdefault(f"{varies.distribution}, cv {varies.cv:g}", []).append(name)
        if fails := randomness.failures.get(name):
            words = f"mtbf {amount(fails.mtbf)}, mttr {amount(fails.mttr)}"
            failing.setdefault(words, []).append(name)
    return [
        title + "; ".join(f"{'/'.join(names)} {words}" for words, names in resources.items())
        for title, resources in (("Variation: ", varying), ("Failures: ", failing))
        if resources
    ]
