"""What a timetable earns. The decisions carry most of the marks, and a wrong rule costs extra.

A decision is a value that is the later of two or more times. Any other value is a sum.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from cellsim.analysis.run_record import RunRecord
from cellsim.messages.wording import amount, counted
from cellsim.model.time.clock import to_units
from cellsim.teaching.classes.task import Worth
from cellsim.teaching.examination import Examination, Finding, Mask
from cellsim.teaching.grade_report import statement_of
from cellsim.teaching.mistakes import ADVICE
from cellsim.teaching.rule_words import time_in_words

Place = tuple[int, ...]  # a row and a column

_SHARE_OF_THE_DECISIONS = 0.7
_VALUES_TO_A_SLIP = 10
_FEWEST_SLIPS_ALLOWED = 2
_SLIPS_EXPLAINED = 3


class _Slack(NamedTuple):
    """How many slips, and of what size in ticks, may start values that are carried forward.

    In a table of guesses, or of another cell's values, much follows from something by chance.
    """

    slips: int
    size: int

    @classmethod
    def of(cls, run: RunRecord) -> "_Slack":
        value_count = len(run.timetable) * len(run.timetable.instants)
        longest = max(int(times.max()) for times in run.durations.values())
        # Half as much again has room for a ten that was not carried, or a time added twice.
        return cls(max(_FEWEST_SLIPS_ALLOWED, value_count // _VALUES_TO_A_SLIP), longest * 3 // 2)


def scheme_in_words(run: RunRecord) -> str:
    """How the timetable of this run is marked."""
    slack = _Slack.of(run)
    return (
        f"The marks: the values that are the later of two or more times are decisions, and share "
        f"{_SHARE_OF_THE_DECISIONS:.0%}. The other values are sums, and share the rest. A slip or "
        "a blank loses its own mark. If a wrong rule gives two values or more, each of them loses "
        "its mark and one more. A value that only carries an earlier error forward earns its mark, "
        f"if that error is a wrong rule, your only slip, or one of your first {slack.slips} slips "
        f"and off by at most {amount(to_units(slack.size))}."
    )


class TimetableMarks:
    """The marks for one timetable. Its tables are laid out like those of the examination."""

    def __init__(self, exam: Examination, run: RunRecord) -> None:
        self._exam = exam
        self._findings: dict[Place, Finding] = {
            (row, column): exam.finding(row, column)
            for row, column in np.argwhere(exam.fresh).tolist()
        }
        self._wrong_rules = self._advice_on_wrong_rules()
        self._by_a_wrong_rule = self._mask_of(self._wrong_rules)
        places = np.ndindex(exam.given.shape)
        self._decisions = self._mask_of(each for each in places if len(self._sources(*each)) > 1)
        self._carried: Mask = exam.wrong & ~exam.fresh
        self._unfounded = self._carried & self._from_a_wild_value(_Slack.of(run))
        self._earned: Mask = exam.filled & ~exam.fresh & ~self._unfounded

    @property
    def score(self) -> float:
        """From 0 to 1."""
        decisions = self._share_of(self._decisions)
        sums = self._share_of(~self._decisions)
        return _SHARE_OF_THE_DECISIONS * decisions + (1 - _SHARE_OF_THE_DECISIONS) * sums

    @property
    def mistakes(self) -> list[str]:
        """The mistakes to count for the class."""
        if self._unfounded.any() and self._earned.sum() < self._exam.filled.sum() / 2:
            return ["Most values break the rules."]
        if self._wrong_rules or not self._findings:
            return list(self._wrong_rules.values())
        place, first = next(iter(self._findings.items()))
        unusual = f"The first slip is in {first.instant}, and of no usual kind."
        return [self._advice_on(place) or unusual]

    def verdict(self, row: int, column: int) -> Worth:
        """What one value is worth."""
        return Worth.on(self._earned[row, column], not self._exam.wrong[row, column])

    def tally(self) -> Iterator[str]:
        """Sentences from which the score can be worked out."""
        decisions, sums = (
            f"{(self._earned & kind).sum()} of {kind.sum()}"
            for kind in (self._decisions, ~self._decisions)
        )
        yield f"{decisions} decisions and {sums} sums earn a mark."
        for noun, kind in (("decision", self._decisions), ("sum", ~self._decisions)):
            if count := int((self._by_a_wrong_rule & kind).sum()):
                yield f"A wrong rule gave {counted(count, noun)}, and each costs one more mark."

    def explanations(self) -> Iterator[str]:
        """The first errors with their rules, and what became of the values after them."""
        advised = set()
        for place, finding in list(self._findings.items())[:_SLIPS_EXPLAINED]:
            yield f"For {statement_of(finding)}: {finding.rule}."
            if (advice := self._advice_on(place)) and advice not in advised:
                advised.add(advice)
                yield advice
        if len(self._findings) > _SLIPS_EXPLAINED:
            yield f"In all, {len(self._findings)} values break their rule."
        if count := int((self._carried & ~self._unfounded).sum()):
            yield f"{counted(count, 'wrong value')} only carried an error forward, at no cost."
        if count := int(self._unfounded.sum()):
            yield (
                f"{counted(count, 'wrong value')} followed from a slip that is too far off, or one "
                "too many, and earned nothing."
            )

    def _advice_on(self, place: Place) -> str | None:
        """Among several slips, one that fits a usual mistake most likely does so by chance."""
        if len(self._findings) == 1:
            return self._findings[place].advice
        return self._wrong_rules.get(place)

    def _share_of(self, kind: Mask) -> float:
        marks = int((self._earned & kind).sum() - (self._by_a_wrong_rule & kind).sum())
        return max(0, marks) / int(kind.sum()) if kind.any() else float(self._earned.mean())

    def _advice_on_wrong_rules(self) -> dict[Place, str]:
        """A rule shows in two values or more. One alone may be a slip that happens to fit it."""
        exam = self._exam
        if len(self._findings) < 2:
            return {}
        suspects = [(ADVICE[name], fits) for name, fits in exam.usual_mistakes.items()]
        for term, without_it in exam.rules.each_without_a_term():
            words = f"A rule leaves out one of its times: {time_in_words(term)}."
            suspects.append((words, exam.fits(without_it)))
        advice: dict[Place, str] = {}
        for words, fits in suspects:
            places = [place for place in self._findings if fits[place] and place not in advice]
            if len(places) >= 2:
                advice |= dict.fromkeys(places, words)
        return advice

    def _from_a_wild_value(self, slack: _Slack) -> Mask:
        """The values that are not right, and go back to a slip beyond the slack.

        A lone slip is no sign of guessing, however large it is.
        """
        exam = self._exam
        slips = exam.fresh & ~self._by_a_wrong_rule
        if slips.sum() == 1:
            return np.zeros_like(slips)
        number_of_the_slip = slips.cumsum().reshape(slips.shape)
        wild: Mask = slips & ((number_of_the_slip > slack.slips) | (exam.misses > slack.size))
        for place in np.ndindex(wild.shape):
            is_right = exam.filled[place] and not exam.wrong[place]
            wild[place] |= not is_right and any(wild[each] for each in self._sources(*place))
        return wild

    def _sources(self, row: int, column: int) -> list[Place]:
        instants = self._exam.instants
        sources = self._exam.rules.rests_on(instants[column], row, instants)
        return [(earlier, instants.index(instant)) for instant, earlier in sources]

    def _mask_of(self, places: Iterable[Place]) -> Mask:
        mask = np.zeros_like(self._exam.filled)
        for place in places:
            mask[place] = True
        return mask
