"""Numbers and verdicts as every summary and picture words them."""

import json
from math import floor, log10

from cellsim.model.day import Day
from cellsim.model.equipment import Equipment
from cellsim.model.errors import shorten
from cellsim.model.randomness import Randomness
from cellsim.model.solution import Solution
from cellsim.model.times import RESOURCES


def amount(time: float, unit: str = "") -> str:
    """A time with all of its decimals, and its unit if there is one."""
    return with_unit(f"{time:,.6f}".rstrip("0").rstrip("."), unit)


def rough_amount(time: float, scale: float, unit: str = "") -> str:
    """A time that chance has given six decimals, to those that matter beside ``scale``."""
    return amount(round(time, decimals_that_matter(scale)), unit)


def decimals_that_matter(scale: float) -> int:
    """Two, or enough for four digits of ``scale``."""
    return min(6, max(2, 3 - floor(log10(scale or 1))))


def with_unit(number: str, unit: str) -> str:
    """A number and its unit, if there is one."""
    return f"{number} {shorten(unit, 20)}".rstrip()


def as_typed(value: object) -> str:
    """The value of a scenario's key, much as a user would type it."""
    return value if isinstance(value, str) else json.dumps(value, default=str, ensure_ascii=False)


def figure(value: float) -> str:
    """A mean or a rate to at least three significant digits, never in exponent form."""
    decimals = max(0, 2 - floor(log10(value))) if value else 0
    return f"{value:,.{decimals}f}"


def percent(share: float) -> str:
    """A share that never reads as 0% or 100% unless it is."""
    if 0 < share < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= share < 1 else f"{share:.1%}"


def verdict(solution: Solution) -> str:
    """Whether the sequence is proved optimal and by what, or else how far off it can be."""
    if solution.optimal:
        return f"proved optimal by {solution.proof}"
    bound, gap = amount(solution.lower_bound, solution.scenario.time_unit), percent(solution.gap)
    nominal = "nominal " * bool(solution.scenario.randomness)
    if solution.bound.attained:
        return f"{gap} above the {nominal}optimum of {bound} ({solution.bound.reason})"
    return f"not proved optimal: {gap} above the {nominal}lower bound of {bound}"


def job_count(count: int) -> str:
    """So many jobs."""
    return f"{count:,} job{'s' * (count != 1)}"


def days_words(count: int, seed: int) -> str:
    """So many replications, and their seed."""
    return f"{count:,} replication{'s' * (count != 1)} with seed {seed}"


def interval_words(confidence: float) -> str:
    """What a margin stands for."""
    return f"± is the {100 * confidence:g}% confidence interval"


def subtitle(solution: Solution, day: Day) -> str:
    """One line on how a sequence was chosen and how good it is."""
    how = {"fixed": "in a fixed order", "given": "in the given order", "random": "in random order"}
    by_optimizer = f"sequenced by {shorten(solution.optimizer, 26)}"
    jobs = job_count(len(solution.order))
    quality = verdict(solution)
    if day.is_random:
        planned = amount(solution.makespan, solution.scenario.time_unit)
        quality = f"seed {day.seed}, replication {day.replication}; {planned} on nominal times"
        quality += ", optimal for those" * solution.optimal
    return f"{jobs} {how.get(solution.optimizer, by_optimizer)}; {quality}"


def equipment_words(equipment: Equipment) -> str:
    """How a cell differs from the paper's; nothing if it does not."""
    places = {"Ba": equipment.ba, "Bb": equipment.bb}
    parts = [f"{name} holds {size:,}" for name, size in places.items() if size is not None]
    parts += [f"{equipment.agv_count} vehicles"] * (equipment.agv_count > 1)
    parts += ["reserved dispatch"] * equipment.reserves
    if down := [name for name, windows in equipment.downtime.items() if windows]:
        parts.append(f"downtime on {'/'.join(down)}")
    return ", ".join(parts)


def randomness_words(randomness: Randomness) -> list[str]:
    """A line on the variation and one on the failures, where there are any."""
    varying: dict[str, list[str]] = {}
    failing: dict[str, list[str]] = {}
    for name in RESOURCES:
        if varies := randomness.variation_of(name):
            varying.setdefault(f"{varies.distribution}, cv {varies.cv:g}", []).append(name)
        if fails := randomness.failures_of(name):
            words = f"mtbf {amount(fails.mtbf)}, mttr {amount(fails.mttr)}"
            failing.setdefault(words, []).append(name)
    return [
        title + "; ".join(f"{'/'.join(names)} {words}" for words, names in resources.items())
        for title, resources in (("Variation: ", varying), ("Failures: ", failing))
        if resources
    ]
