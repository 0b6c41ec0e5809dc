"""What a user can say about a job table, where the table does not say it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from cellsim.messages.errors import InputError, did_you_mean, option, shorten, some_of

_CHOICES = {
    "jobs_in": ("rows", "columns"),
    "first_row": ("header", "sizes", "times"),
    "decimal": ("point", "comma"),
}
# The type of each option under [table] in a scenario file.
OPTION_KINDS = {
    "machines": list[str | int],
    "instance": str | int,
    "sheet": str | int,
    **dict.fromkeys([*_CHOICES, "encoding"], str),
}


@dataclass(frozen=True)
class TableOptions:
    """The table options of ``load``."""

    machines: str | Sequence[str | int] | None = None
    instance: str | int | None = None
    sheet: str | int | None = None
    jobs_in: str | None = None
    first_row: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for key, choices in _CHOICES.items():
            if getattr(self, key) not in (None, *choices):
                raise InputError(
                    f"{option(key)} must be {' or '.join(choices)}, "
                    f"not {shorten(repr(getattr(self, key)))}."
                )

    def given(self) -> dict[str, object]:
        """The options that are set."""
        return {key: value for key, value in vars(self).items() if value is not None}

    def wanted_machines(self) -> list[str]:
        """The names or numbers that the user gave for Ma and Mb; empty if there are none."""
        if self.machines is None:
            return []
        listed = self.machines.split(",") if isinstance(self.machines, str) else self.machines
        wanted = [str(each).strip() for each in listed] if isinstance(listed, Sequence) else []
        if len(wanted) != 2:
            example = option("machines", "1,2")
            raise InputError(f"{option('machines')} takes two numbers or names, such as {example}.")
        return wanted


def numbered(names: Sequence[str], offered: Iterable[int] | None = None) -> str:
    """Choices as a message lists them: all, or those at some indices."""
    indices = range(len(names)) if offered is None else offered
    return some_of([f"{at + 1} = {names[at]}" if names[at] else str(at + 1) for at in indices], 32)


def pick_instance(wanted: str | int | None, names: Sequence[str], remarks: list[str]) -> int:
    """The index of the instance to read, in a file that may hold several."""
    if wanted is None and len(names) > 1:
        raise InputError(
            f"it holds {len(names)} instances. "
            f"Pick one with {option('instance')}: {numbered(names)}."
        )
    chosen = 0 if wanted is None else pick(wanted, names, "instance")
    if len(names) > 1:
        remarks.append(f"instance {names[chosen] or chosen + 1} of {len(names)}")
    return chosen


def pick(wanted: str | int, names: Sequence[str], kind: str, names_first: bool = False) -> int:
    """The index of a choice that is given by its 1-based number or by its name."""
    text = str(wanted).strip()
    named = [at for at, name in enumerate(names) if name and name.casefold() == text.casefold()]
    is_number = text.isascii() and text.isdigit() and len(text) < 9 and 1 <= int(text) <= len(names)
    if is_number and not (names_first and named):
        return int(text) - 1
    if len(named) == 1:
        return named[0]
    raise InputError(
        f"there is {'more than one' if named else 'no'} {kind} {shorten(text)!r}."
        f"{'' if named else did_you_mean(text, names[:1000])} The choices are {numbered(names)}."
    )
