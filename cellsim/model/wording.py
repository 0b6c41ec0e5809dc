"""Numbers and verdicts as every summary and picture words them."""

from math import floor, log10

from cellsim.model.equipment import Equipment
from cellsim.model.errors import shorten
from cellsim.model.solution import Solution


def amount(time: float, unit: str = "") -> str:
    """A time with all of its decimals, and its unit if there is one."""
    digits = f"{time:,.6f}".rstrip("0").rstrip(".")
    return f"{digits} {shorten(unit, 20)}".rstrip()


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
    if solution.bound.attained:
        return f"{gap} above the optimum of {bound} ({solution.bound.reason})"
    return f"not proved optimal: {gap} above the lower bound of {bound}"


def job_count(count: int) -> str:
    """So many jobs."""
    return f"{count:,} job{'s' * (count != 1)}"


def subtitle(solution: Solution) -> str:
    """One line on how a sequence was chosen and how good it is."""
    how = {"fixed": "in a fixed order", "given": "in the given order", "random": "in random order"}
    by_optimizer = f"sequenced by {shorten(solution.optimizer, 26)}"
    jobs = job_count(len(solution.order))
    return f"{jobs} {how.get(solution.optimizer, by_optimizer)}; {verdict(solution)}"


def equipment_words(equipment: Equipment) -> str:
    """How a cell differs from the paper's; nothing if it does not."""
    places = {"Ba": equipment.ba, "Bb": equipment.bb}
    parts = [f"{name} holds {size:,}" for name, size in places.items() if size is not None]
    parts += [f"{equipment.vehicles} vehicles"] * (equipment.vehicles > 1)
    parts += ["reserved dispatch"] * equipment.reserves
    if down := [name for name, windows in equipment.downtime.items() if windows]:
        parts.append(f"downtime on {'/'.join(down)}")
    return ", ".join(parts)
