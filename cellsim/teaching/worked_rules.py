"""The table of rules as someone works it by hand: on their own values, rightly or wrongly."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from cellsim.analysis.run_record import RunRecord
from cellsim.model.results.timetable import INSTANTS
from cellsim.model.route import RESOURCE_OF_WORK
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import to_text
from cellsim.rules.table import FROM_BB_ON, RELEASE, Rules, Term, rules_of
from cellsim.rules.uptime import UptimeClock, uptime_clocks

Values = Mapping[str, Sequence[int]]
Stated = Mapping[str, Sequence[int | None]]  # with None for a blank
Label = Callable[[int], str]  # names the part in a row


@dataclass(frozen=True)
class WorkedRules:
    """One run's rules and times. ``pick`` chooses among an instant's terms."""

    terms: Rules
    durations: Values
    clocks: Mapping[str, UptimeClock]
    waiting_count: int
    pick: Callable[[Iterable[int]], int] = max

    @classmethod
    def of(cls, run: RunRecord, stated: Collection[str], **changes: object) -> "WorkedRules":
        """The rules for a timetable of the instants ``stated``, in the cell with any changes."""
        scenario = run.scenario.replace(**changes)
        rules = rules_by_hand(scenario, stated, run.realization.is_random)
        durations = {operation: times.tolist() for operation, times in run.durations.items()}
        return cls(rules, durations, uptime_clocks(scenario), scenario.book.waiting_count)

    def with_terms(self, **terms: Iterable[Term]) -> "WorkedRules":
        """A copy with other rules for some instants."""
        changed = {instant: tuple(each) for instant, each in terms.items()}
        return replace(self, terms={**self.terms, **changed})

    def with_times(self, **durations: Sequence[int]) -> "WorkedRules":
        """A copy with other times for some operations."""
        return replace(self, durations={**self.durations, **durations})

    def each_without_a_term(self) -> Iterator[tuple[Term, "WorkedRules"]]:
        """Each term that competes with another, and the rules without it."""
        for instant, terms in self.terms.items():
            for term in terms if len(terms) > 1 else ():
                others = [other for other in terms if other is not term]
                yield term, self.with_terms(**{instant: others})

    def rests_on(self, instant: str, row: int, shown: Collection[str]) -> set[tuple[str, int]]:
        """The instants among ``shown``, each with its row, from which a value is worked out."""
        places = set()
        for term in self._terms_at(instant, row):
            place = term.instant, row - term.back
            is_shown = term.instant in (*shown, RELEASE)
            places |= {place} if is_shown else self.rests_on(*place, shown)
        return places

    def apply(self, stated: Stated, rows: range, before: Values) -> tuple[Values, Values]:
        """Work out some rows, each value from the stated values before it.

        Returns the values that follow by the rules, and the values that were gone by: the stated
        ones, filled up by the rules. ``before`` has the rows above ``rows``.
        """
        derived = {instant: list(before[instant][: rows.start]) for instant in self.terms}
        gone_by = {instant: list(column) for instant, column in derived.items()}
        gone_by[RELEASE] = list(self.durations.get(RELEASE, ()))
        for row in rows:
            for instant in self.terms:
                times = [self._time(term, row, gone_by) for term in self._terms_at(instant, row)]
                value = self.pick(times or [0])
                given = stated[instant][row] if instant in stated else None
                derived[instant].append(value)
                gone_by[instant].append(value if given is None else given)
        return derived, gone_by

    def spelt_out(self, instant: str, row: int, gone_by: Values, label: Label) -> str:
        """A rule with its numbers: ``T_a = max(F_a, T_b[J1] + t_ba) = max(3, 5 + 2) = 7``."""
        terms = self._terms_at(instant, row)
        if not terms:
            whose = "a part that waits in Bb" if row < self.waiting_count else "the first job"
            return f"{instant} = 0 for {whose}"
        summands = [self._summands(term, row, gone_by, label) for term in terms]
        in_names = ", ".join(" + ".join(each) for each in summands)
        in_numbers = ", ".join(" + ".join(map(to_text, each.values())) for each in summands)
        sides = [in_names, in_numbers]
        if len(terms) > 1:
            sides = [f"max({side})" for side in sides]
        value = to_text(self.pick(sum(each.values()) for each in summands))
        return " = ".join(dict.fromkeys([instant, *sides, value]))

    def _terms_at(self, instant: str, row: int) -> list[Term]:
        if row < self.waiting_count and instant not in FROM_BB_ON:
            return []
        return [term for term in self.terms[instant] if term.back <= row]

    def _summands(self, term: Term, row: int, gone_by: Values, label: Label) -> dict[str, int]:
        earlier = row - term.back
        name = f"{term.instant}[{label(earlier)}]" if term.back else term.instant
        summands = {name: gone_by[term.instant][earlier]}
        if term.work:
            summands[term.work] = self.durations[term.work][earlier]
        if paused := self._time(term, row, gone_by) - sum(summands.values()):
            summands["downtime"] = paused
        return summands

    def _time(self, term: Term, row: int, gone_by: Values) -> int:
        start = gone_by[term.instant][row - term.back]
        if not term.work:
            return start
        work = self.durations[term.work][row - term.back]
        return self.clocks[RESOURCE_OF_WORK[term.work]].after_one(start, work)


def rules_by_hand(scenario: Scenario, stated: Collection[str], random: bool = False) -> Rules:
    """A cell's rules, as far as possible in the paper's six instants and those ``stated``."""
    return _written_out(_without_second_names(rules_of(scenario, random), stated), stated)


def _without_second_names(rules: Rules, stated: Collection[str]) -> Rules:
    """Without set-ups, Ma starts a part as it takes it. So ``E`` is ``S_a`` by another name."""
    starts = [(term.instant, term.work) for term in rules["S_a"]]
    if "E" in stated or starts != [("E", "")]:
        return rules

    def renamed(term: Term) -> Term:
        return term._replace(instant="S_a") if term.instant == "E" else term

    merged = {**rules, "S_a": rules["E"]}
    return {name: tuple(map(renamed, terms)) for name, terms in merged.items() if name != "E"}


def _written_out(rules: Rules, stated: Collection[str]) -> Rules:
    """Write out each instant that adds nothing to the paper's six: ``T_b + t_ba`` for ``R``."""

    def written_out(term: Term) -> Term:
        if term.instant in (*INSTANTS, *stated, RELEASE):
            return term
        own, *others = rules[term.instant]
        if others or (term.work and (own.work or own.back)):
            return term
        back = term.back + own.back
        return written_out(
            term._replace(instant=own.instant, back=back, work=term.work or own.work)
        )

    return {instant: tuple(map(written_out, terms)) for instant, terms in rules.items()}
