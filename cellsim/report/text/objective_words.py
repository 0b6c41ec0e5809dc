"""An objective's name and values in words, and what is proved of them."""

from cellsim.messages.wording import (
    amount,
    percent,
    rounded,
)
from cellsim.model.objectives import LATE_JOBS, MAKESPAN, Objective
from cellsim.model.results.solution import Baseline, SolutionRecord
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import TICKS_PER_UNIT

# A larger gap is mostly the fault of the bound, and would make a good sequence look poor.
_GAP_THAT_SAYS_LITTLE = 0.1


def objective_words(scenario: Scenario, objective: Objective | None = None) -> str:
    """What an objective is called in a sentence: ``max lateness``, ``weighted tardiness``."""
    has_weights = bool((scenario.book.weight != TICKS_PER_UNIT).any())
    return words_for(objective or scenario.goal, has_weights)


def words_for(objective: Objective, has_weights: bool) -> str:
    """The same, for jobs with weights or without."""
    words = objective.label.lower()
    if objective is LATE_JOBS and has_weights:
        return "weight of the late jobs"  # it is no count
    if objective.is_a_sum and has_weights:
        return f"weighted {words}"
    return f"total {words}" if objective.is_a_sum and objective.is_a_time else words


def objective_title(scenario: Scenario, objective: Objective) -> str:
    """What an objective is called at the head of a column."""
    has_weights = bool((scenario.book.weight != TICKS_PER_UNIT).any())
    return "Late weight" if objective is LATE_JOBS and has_weights else objective.label


def objective_unit(scenario: Scenario, objective: Objective | None = None) -> str:
    """The unit of an objective's values; empty if it counts jobs."""
    return scenario.time_unit if (objective or scenario.goal).is_a_time else ""


def cost_words(scenario: Scenario, cost: float, objective: Objective | None = None) -> str:
    """An amount of an objective. With a calendar, a long time is given in working hours."""
    if scenario.calendar and (objective or scenario.goal).is_a_time:
        hours = cost * TICKS_PER_UNIT / scenario.calendar.ticks_a_second / 3600
        if abs(hours) >= 2:
            return f"{amount(rounded(hours, 1))} working hours"
    return amount(rounded(cost, 2), objective_unit(scenario, objective))


def value_words(solution: SolutionRecord) -> str:
    """The objective and a sequence's value: ``total tardiness 35 min``."""
    scenario = solution.scenario
    value = amount(solution.objective.value, objective_unit(scenario))
    return f"{objective_words(scenario)} {value}"


def gap_words(solution: SolutionRecord, unit: str = "") -> str:
    """How far a sequence is above its bound: as a share, unless the bound is 0 or less."""
    _, value, bound = solution.objective
    return percent(solution.gap) if bound > 0 else amount(value - bound, unit)


def verdict(solution: SolutionRecord) -> str:
    """Say whether a sequence is proved optimal and by what, or else how far off it can be."""
    if solution.optimal:
        nominal = ", on nominal times" if solution.scenario.randomness else ""
        scope = scope_of_a_proof(solution.scenario, bool(solution.promises))
        return f"proved optimal by {solution.bound.reason}{nominal}{scope}"
    if solution.scenario.goal is MAKESPAN and not solution.lower_bound:
        return "not proved optimal: no lower bound is known for this cell"
    unit = objective_unit(solution.scenario)
    bound = amount(solution.objective.lower_bound, unit)
    nominal = "nominal " if solution.scenario.randomness else ""
    above = f"{gap_words(solution, unit)} above the {nominal}"
    if solution.bound.attained:
        scope = scope_of_a_proof(solution.scenario, bool(solution.promises))
        return f"{above}optimum of {bound} ({solution.bound.reason}){scope}"
    return f"not proved optimal: {above}lower bound of {bound}"


def gain_words(solution: SolutionRecord, baseline: Baseline) -> str:
    """Set a search's sequence against the one that the shop would run without it."""
    plain = "by due date" if baseline.optimizer == "edd" else "as listed"
    unit = objective_unit(solution.scenario)
    gain = baseline.value - solution.objective.value
    if gain == 0:
        return f"the same as going {plain}"
    is_a_share = baseline.value > 0 and solution.objective.value >= 0
    size = percent(abs(gain) / baseline.value) if is_a_share else amount(abs(gain), unit)
    direction = "less" if gain > 0 else "more"
    return f"{size} {direction} than going {plain} ({amount(baseline.value, unit)})"


def search_words(solution: SolutionRecord) -> str:
    """What is known of a search that ended without a proof."""
    quality = verdict(solution)
    if solution.gap > _GAP_THAT_SAYS_LITTLE and not solution.bound.attained:
        bound = amount(solution.objective.lower_bound, objective_unit(solution.scenario))
        quality = f"not proved optimal: the lower bound is {bound}, which may be far too low"
    if not solution.cut_short:
        return quality
    if solution.was_still_improving:
        return f"{quality}. It was still improving at the end, so a longer time limit may help."
    return f"{quality}. It found nothing better in the second half of its time."


def scope_of_a_proof(scenario: Scenario, keeps_promises: bool = False) -> str:
    """What follows a proof if some sequences are ruled out, or while the table is in doubt."""
    scopes = {
        " for the table as read": scenario.doubts,
        ", with the first jobs fixed": scenario.first,
        ", with the promises kept": keeps_promises,
        ", among the sequences that are allowed": scenario.has_forbidden_changes,
    }
    return "".join(words for words, applies in scopes.items() if applies)
