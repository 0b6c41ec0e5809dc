"""Checks an answer to an exercise of the course."""

from typing import Any

from cellsim.messages.errors import InputError, shorten
from cellsim.teaching.course import design_lessons, sequencing_lessons
from cellsim.teaching.exercises import check_answer, is_blank

_EXERCISES = sequencing_lessons.EXERCISES | design_lessons.EXERCISES


def check_exercise(number: str, answer: Any) -> None:
    """Print whether the answer to an exercise of the course is right, and if not, a hint on it.

    Parameters
    ----------
    number
        The exercise, such as ``"1.2"``.
    answer
        ``...`` stands for no answer yet.

    Raises
    ------
    InputError
        If the course has no such exercise.

    Examples
    --------
    >>> cellsim.check_exercise("1.2", 0)
    Not yet. That is too low. Take Mb's work away from the makespan.
    """
    if number not in _EXERCISES:
        raise InputError(
            f'the course has no exercise {shorten(repr(number))}. Write it like "1.2".'
        )
    try:
        fault = "" if is_blank(answer) else _EXERCISES[number](answer)
    except (InputError, TypeError, AttributeError) as error:
        fault = f"The exercise asks for another kind of answer: {error}"
    check_answer(answer, lambda _: not fault, hint=fault)
