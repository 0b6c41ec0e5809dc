"""The cell's rules as data, so that they can be applied to wrong values, bent, and spelt out."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from cellsim.model.clock import to_text
from cellsim.model.realization import Realization
from cellsim.model.scenario import Scenario
from cellsim.model.submission import BLANK
from cellsim.model.times import RESOURCE_OF
from cellsim.rules.uptime import UptimeClock, uptime_clocks

Values = Mapping[str, Sequence[int]]


class Term(NamedTuple):
    """An instant of the job so many places back, and the operations that follow it."""

    instant: str
    back: int = 0
    plus: tuple[str, ...] = ()


@dataclass(frozen=True)
class Rules:
    """Each instant is the latest of its terms. They stand in the order of working them out."""

    terms: Mapping[str, tuple[Term, ...]]
    durations: Values
    clocks: Mapping[str, UptimeClock]
    pick: Callable[[Iterable[int]], int] = max

    @classmethod
    def of(cls, day: Realization, scenario: Scenario, stated: Collection[str]) -> "Rules":
        """As in docs/cell.md. D_a, U and R play a part only if they matter or are ``stated``."""
        ba, bb, fleet = scenario.ba, scenario.bb, scenario.agv_count
        queues = day.is_random and fleet > 1
        off_ma = "D_a" if ba is not None or "D_a" in stated else "F_a"
        off_agv = "U" if bb is not None or "U" in stated else "T_b"
        returned = Term("R", fleet) if queues or "R" in stated else Term(off_agv, fleet, ("t_ba",))
        place = () if bb is None else (Term("S_b", bb) if bb else Term("F_b", 1),)
        terms = {
            "S_a": (Term(off_ma, 1),),
            "F_a": (Term("S_a", 0, ("pa",)),),
            "T_a": (Term("F_a"), returned, *place * scenario.reserves),
            "D_a": (Term("F_a"), *([] if ba is None else [Term("T_a", ba)])),
            "T_b": (Term("T_a", 0, ("t_ab",)), *[Term("T_b", 1)] * queues),
            "U": (Term("T_b"), *place),
            "R": (Term(off_agv, 0, ("t_ba",)), *[Term("R", 1)] * queues),
            "S_b": (Term("T_b"), Term("F_b", 1)),
            "F_b": (Term("S_b", 0, ("pb",)),),
        }
        durations = {name: each.durations.tolist() for name, each in day.operations.items()}
        return cls(terms, durations, uptime_clocks(scenario))

    def with_terms(self, **terms: tuple[Term, ...]) -> "Rules":
        """With other rules for some instants."""
        return replace(self, terms={**self.terms, **terms})

    def apply(self, stated: Values, rows: range, before: Values) -> tuple[Values, Values]:
        """What the rules make of each stated value's predecessors, and those predecessors.

        A value that is not stated is taken to follow the rules. ``before`` has the earlier rows.
        """
        derived, held = (
            {instant: list(before[instant][: rows.start]) for instant in self.terms}
            for _ in range(2)
        )
        for k in rows:
            for instant, terms in self.terms.items():
                value = self.pick([self._value(t, k, held) for t in terms if t.back <= k] or [0])
                given = stated[instant][k] if instant in stated else BLANK
                derived[instant].append(value)
                held[instant].append(value if given == BLANK else given)
        return derived, held

    def spelt_out(self, instant: str, k: int, held: Values, jobs: Sequence[str]) -> str:
        """Such as ``T_a = max(F_a, T_b[J1] + t_ba) = max(3, 5 + 2) = 7``."""
        terms = [term for term in self.terms[instant] if term.back <= k]
        if not terms:
            return f"{instant} = 0 for the first job"
        names, numbers = [], []
        for term in terms:
            start, row = held[term.instant][k - term.back], k - term.back
            times = [self.durations[operation][row] for operation in term.plus]
            paused = self._value(term, k, held) - start - sum(times)
            owner = f"[{jobs[row]}]" * bool(term.back)
            names.append(
                " + ".join([term.instant + owner, *term.plus, *["downtime"] * bool(paused)])
            )
            numbers.append(" + ".join(map(to_text, [start, *times, *[paused] * bool(paused)])))
        sides = [
            f"max({', '.join(each)})" if len(terms) > 1 else each[0] for each in (names, numbers)
        ]
        value = to_text(self.pick(self._value(term, k, held) for term in terms))
        return " = ".join(dict.fromkeys([instant, *sides, value]))

    def _value(self, term: Term, k: int, held: Values) -> int:
        time = held[term.instant][k - term.back]
        for operation in term.plus:
            clock = self.clocks[RESOURCE_OF[operation]]
            time = clock.after_one(time, self.durations[operation][k - term.back])
        return time
