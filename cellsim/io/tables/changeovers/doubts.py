"""What a changeover table leaves open: changes that it has no time for, and its unit."""

from collections.abc import Iterator

from cellsim.io.tables.changeovers.entries import Changeovers
from cellsim.io.tables.doubts.case import Case
from cellsim.io.tables.join import key_of
from cellsim.io.tables.options import TableOptions
from cellsim.io.tables.values.units import unit_named
from cellsim.messages.errors import InputError, did_you_mean, shorten, some_of
from cellsim.model.doubts import Choice, Doubt
from cellsim.model.limits import MAX_CHANGEOVER_FAMILIES
from cellsim.model.scenario import Scenario
from cellsim.model.time.units import MINUTE

Times = dict[str, dict[str, float]]

_KEY = "missing_changeover"
_CROSSED = "crossed_changeover"


def with_forbidden_changes(
    found: Changeovers, scenario: Scenario, side: int, options: TableOptions
) -> tuple[Changeovers, dict[str, list[str]]]:
    """The table with a time for each forbidden change, and those changes by the family before.

    If a sequence makes one all the same, it takes as long as the machine's longest set-up.
    """
    changes = found.forbidden
    if options.assume.get(_CROSSED) != "missing":
        changes = changes + found.crossed
    own = float((scenario.setup_a, scenario.setup_b)[side].max())
    longest = max([own, *(time for row in found.times.values() for time in row.values())])
    times = {before: dict(row) for before, row in found.times.items()}
    forbidden: dict[str, list[str]] = {}
    for before, after in changes:
        times.setdefault(before, {})[after] = longest
        forbidden.setdefault(before, []).append(after)
    return found._replace(times=times), forbidden


def filled_in(times: Times, scenario: Scenario, options: TableOptions) -> Times:
    """The times, with those that the user says to assume for the changes that have none."""
    way = options.assume.get(_KEY, "own")
    if way == "own":
        return times
    families = list(dict.fromkeys(scenario.book.families))
    if len(families) > MAX_CHANGEOVER_FAMILIES:
        raise InputError(f"there are more than {MAX_CHANGEOVER_FAMILIES:,} families, the limit.")
    longest = max((time for row in times.values() for time in row.values()), default=0)
    filled = {before: dict(times.get(before, {})) for before in families}
    for before, after in _missing(times, families):
        if way == "longest":
            filled[before][after] = longest
        elif before in times.get(after, {}):
            filled[before][after] = times[after][before]
    return filled


def _missing(times: Times, families: list[str]) -> Iterator[tuple[str, str]]:
    for before in families:
        row = times.get(before, {})
        yield from ((before, after) for after in families if after != before and after not in row)


def doubts_about(
    found: Changeovers,
    scenario: Scenario,
    side: int,
    label: str,
    options: TableOptions,
    case: Case | None,
) -> Iterator[Doubt]:
    """The doubts about one machine's table, which ``label`` names."""
    unit = unit_named(scenario.time_unit)
    # Beside jobs in minutes, nobody would expect another unit.
    if not found.has_a_unit and unit and unit.seconds and unit != MINUTE:
        yield Doubt(
            f"the changeover table {label}",
            f"Its times have no unit. They were read in {scenario.time_unit}, like the jobs'.",
            [
                Choice.of(f"they are in {each}", units=f"changeover={each}")
                for each in ("min", unit.name)
            ],
        )
    if found.crossed and _CROSSED not in options.assume:
        yield Doubt(
            " to ".join(map(shorten, found.crossed[0])),
            f"{label} has an x for this change. Such changes were read as forbidden.",
            [
                Choice.of("they are forbidden", assume=f"{_CROSSED}=forbidden"),
                Choice.of("they only lack a time", assume=f"{_CROSSED}=missing"),
            ],
            is_minor=True,
        )
    if _KEY not in options.assume and found.labels:
        yield from _missing_changes(found, scenario, side, label, case)


def _missing_changes(
    found: Changeovers, scenario: Scenario, side: int, label: str, case: Case | None
) -> Iterator[Doubt]:
    families = list(dict.fromkeys(scenario.book.families))
    if len(families) < 2:
        return
    known = set(map(key_of, found.labels))
    lacking = [family for family in families if key_of(family) not in known]
    own = (scenario.setup_a, scenario.setup_b)[side].tolist()
    without_own = {
        family for family, time in zip(scenario.book.families, own, strict=True) if not time
    }

    def is_doubtful(change: tuple[str, str]) -> bool:
        """A table may give only the exceptions to the jobs' own set-ups, but must give some."""
        return change[1] in without_own or not found.times

    choices = [Choice.of("that is right", assume=f"{_KEY}=own")]
    if found.times and len(families) <= MAX_CHANGEOVER_FAMILIES:
        choices.append(
            Choice.of("it takes as long as the longest change", assume=f"{_KEY}=longest")
        )
    if lacking:
        about = some_of(lacking)
        hint = did_you_mean(lacking[0], sorted(found.labels - set(families))[:1000])
        seen = f"{label} has no such family.{hint}"
        choices = [*_other_columns_of_families(known, case), *choices]
    elif pair := next(filter(is_doubtful, _missing(found.times, families)), None):
        about = " to ".join(map(shorten, pair))
        seen = f"{label} has no time for this change."
        if pair[0] in found.times.get(pair[1], {}):
            choices.append(Choice.of("it takes as long as the way back", assume=f"{_KEY}=reverse"))
    else:
        return
    question = f"{seen} A change without a time takes the job's own set-up, or else none."
    yield Doubt(about, question, choices)


def _other_columns_of_families(known: set[str], case: Case | None) -> Iterator[Choice]:
    if case and "family" not in case.mapping.columns:
        for at in case.survey.columns[:200]:
            if at != case.mapping.at("name") and set(map(key_of, case.cells(at))) <= known:
                yield case.using(f"the family is in {shorten(case.table.label(at))}", "family", at)
