"""When a job can be promised, in words."""

from cellsim.analysis.offers import Offer, Offers
from cellsim.messages.errors import shorten, some_of
from cellsim.messages.wording import amount, counted, date_words
from cellsim.model.objectives import TARDINESS
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import NEVER
from cellsim.report.text.change_words import replanning_rows
from cellsim.report.text.descriptions import due_words, late_by_words, reading_words, unsaid
from cellsim.report.text.layout import labelled, paragraph, under_the_doubts
from cellsim.report.text.objective_words import cost_words, objective_words


def promise_summary(offers: Offers) -> str:
    """The date that keeps the other promises, and then the other answers where they differ."""
    result = offers.result
    scenario = result.scenario
    best, unmoved, earliest = offers.keeping_promises, offers.in_the_same_order, offers.earliest
    place = result.jobs.place_of(offers.job)
    quality = (
        "No sequence can do that sooner." if offers.is_proved else "The search found none sooner."
    )
    rows = [("Warning", warning) for warning in result.solution.warnings]
    rows.append(
        (
            "Promise",
            f"{_when(scenario, best)}, with {_kept_words(offers.promises_kept)}. {quality} "
            f"{_who_pays(scenario, best)}",
        )
    )
    if result.jobs.due[place] != NEVER:
        is_late = result.jobs.lateness[place] > 0
        verdict = f"misses that by {late_by_words(result, place)}" if is_late else "meets that"
        rows.append(("Due", f"{due_words(result, place)}; the promise {verdict}"))
    if unmoved.finish > best.finish:
        words = f"{_when(scenario, unmoved)}, if the other jobs keep their order."
        rows.append(("Slotted in", f"{words} {_who_pays(scenario, unmoved)}"))
    words = "the same"
    if earliest.finish < best.finish:
        words = f"{_when(scenario, earliest)}. {_who_pays(scenario, earliest)}"
    rows.append(("Earliest of all", words))
    if scenario.randomness:
        rows.append(
            ("Note", "These are nominal times. replicate gives the chance of keeping a date.")
        )
    rows += replanning_rows(result.solution)
    title = f"{shorten(scenario.name, 40) or 'Cell'}: when can {shorten(offers.job)} be promised?"
    reading = paragraph(reading_words(unsaid(scenario.notes_in_brief)))
    blocks = under_the_doubts(scenario, paragraph(title)), labelled(rows), reading
    return "\n\n".join(filter(None, blocks))


def _when(scenario: Scenario, offer: Offer) -> str:
    if offer.finish_at:
        return date_words(offer.finish_at, scenario.start)
    return f"after {amount(offer.finish, scenario.time_unit)}"


def _kept_words(count: int) -> str:
    return f"{counted(count, 'other promise')} kept" if count else "no other promise to keep"


def _who_pays(scenario: Scenario, offer: Offer) -> str:
    effects = []
    if offer.newly_late:
        effects.append(
            f"makes {counted(len(offer.newly_late), 'job')} late ({some_of(offer.newly_late)})"
        )
    if offer.later_still:
        jobs = counted(len(offer.later_still), "job")
        effects.append(
            f"further delays {jobs} that would be late anyway ({some_of(offer.later_still, 3)})"
        )
    if not effects:
        return "It makes no other job late, or later past its date."
    words = f"It {', and '.join(effects)}."
    if offer.tardiness_rise > 0:
        rise = cost_words(scenario, offer.tardiness_rise, TARDINESS)
        words += f" Their {objective_words(scenario, TARDINESS)} rises by {rise}."
    return words
