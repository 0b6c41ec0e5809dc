"""Phrases on a cell, a solution or an experiment, which summaries and pictures share."""

from cellsim.messages.errors import shorten
from cellsim.messages.wording import amount, counted, percent
from cellsim.model.randomness import Randomness
from cellsim.model.realization import Realization
from cellsim.model.scenario import Scenario
from cellsim.model.solution import SolutionRecord
from cellsim.model.times import RESOURCES


def verdict(solution: SolutionRecord) -> str:
    """Whether the sequence is proved optimal and by what, or else how far off it can be."""
    if solution.optimal:
        return f"proved optimal by {solution.proof}"
    bound, gap = amount(solution.lower_bound, solution.scenario.time_unit), percent(solution.gap)
    nominal = "nominal " * bool(solution.scenario.randomness)
    if solution.bound.attained:
        return f"{gap} above the {nominal}optimum of {bound} ({solution.bound.reason})"
    return f"not proved optimal: {gap} above the {nominal}lower bound of {bound}"


def replication_words(count: int, seed: int) -> str:
    """So many replications, and their seed."""
    return f"{count:,} replication{'s' * (count != 1)} with seed {seed}"


def interval_words(confidence: float) -> str:
    """What a margin stands for."""
    return f"± is the {100 * confidence:g}% confidence interval"


def subtitle(solution: SolutionRecord, day: Realization) -> str:
    """One line on how a sequence was chosen and how good it is."""
    how = {"fixed": "in a fixed order", "given": "in the given order", "random": "in random order"}
    by_optimizer = f"sequenced by {shorten(solution.optimizer, 26)}"
    jobs = counted(len(solution.order), "job")
    quality = verdict(solution)
    if day.is_random:
        planned = amount(solution.makespan, solution.scenario.time_unit)
        quality = f"seed {day.seed}, replication {day.replication}; {planned} on nominal times"
        quality += ", optimal for those" * solution.optimal
    return f"{jobs} {how.get(solution.optimizer, by_optimizer)}; {quality}"


def equipment_words(scenario: Scenario) -> str:
    """How a cell differs from the paper's; nothing if it does not."""
    places = {"Ba": scenario.ba, "Bb": scenario.bb}
    parts = [f"{name} holds {size:,}" for name, size in places.items() if size is not None]
    parts += [f"{scenario.agv_count} vehicles"] * (scenario.agv_count > 1)
    parts += ["reserved dispatch"] * scenario.reserves
    if down := [name for name, windows in scenario.downtime_ticks.items() if len(windows)]:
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
