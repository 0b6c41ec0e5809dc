"""Judges of the usual kinds of answer. A judge says what is wrong, or nothing if all is right."""

from collections.abc import Callable, Iterable, Mapping
from numbers import Real
from typing import Any

from cellsim.teaching.exercises import is_same

Judge = Callable[[Any], str]


def a_number(
    right: Callable[[], float],
    hint: str,
    slips: Mapping[float, str] | None = None,
    within: float = 1e-6,
) -> Judge:
    """``slips`` has the numbers that usual mistakes give, each with a hint of its own."""

    def judge(answer: Any) -> str:
        if not isinstance(answer, Real):
            return f"The answer is one number. {hint}"
        value = right()
        if is_same(answer, value, within):
            return ""
        for slip, words in (slips or {}).items():
            if is_same(answer, slip, within):
                return words
        return f"That is too {'high' if float(answer) > value else 'low'}. {hint}"

    return judge


def a_list(right: Callable[[], Iterable[Any]], hint: str) -> Judge:
    """The hint says where the list first goes wrong."""

    def judge(answer: Any) -> str:
        values = list(right())
        if isinstance(answer, str) or len(answer) != len(values):
            return f"The answer is a list of {len(values)} entries. {hint}"
        for place, (given, value) in enumerate(zip(answer, values, strict=True), 1):
            if not is_same(given, value, 1e-6):
                return f"Entry {place} of your list, {given}, is the first wrong one. {hint}"
        return ""

    return judge


def one_of(right: Callable[[], str], why_not: Mapping[str, str]) -> Judge:
    """``why_not`` has each choice, with the hint for someone who takes it wrongly."""

    def judge(answer: Any) -> str:
        if is_same(answer, right(), 0):
            return ""
        hints = (words for choice, words in why_not.items() if is_same(answer, choice, 0))
        return next(hints, f"Answer with one of these: {', '.join(map(repr, why_not))}.")

    return judge
