"""Which of the job table's own columns a sheet of the plan shows, and under which titles."""

from collections.abc import Collection, Sequence

from cellsim.messages.errors import InputError, did_you_mean, shorten, some_of
from cellsim.model.jobs.carried_columns import CarriedColumn, Tells
from cellsim.model.scenario import Scenario

# A plan is read again by these titles, so no column of the user's may bear one.
_READ_AGAIN = {"job", "quantity", "start", "finish", "lateness", "late by", "only"}
_READ_AGAIN |= {"place in sequence", "place at mb", "fixed first", "ma set up for", "mb set up for"}
_MOST_BY_VARIETY = 2


def to_print(scenario: Scenario, wanted: Sequence[Tells]) -> list[CarriedColumn]:
    """The columns that the user chose, or else one for each thing that is wanted.

    The most needed come first.
    """
    if scenario.print_columns is not None:
        return chosen_columns(scenario)
    carried = scenario.carried_columns
    first_to_tell = {column.tells: column for column in reversed(carried)}
    found = [first_to_tell[tells] for tells in wanted if tells in first_to_tell]
    if first_to_tell.keys().isdisjoint((Tells.PART, Tells.DESCRIPTION)):
        # Those with the most different texts are likely to name the part.
        unknown = [column for column in carried if column.tells is None]
        unknown.sort(key=lambda column: -len(set(column.texts.values())))
        found += unknown[:_MOST_BY_VARIETY]
    return found


def chosen_columns(scenario: Scenario) -> list[CarriedColumn]:
    """The columns that ``print.columns`` names. An unknown title is refused."""
    by_title = {column.title.casefold(): column for column in reversed(scenario.carried_columns)}
    titles = [column.title for column in scenario.carried_columns]
    for title in scenario.print_columns or ():
        if title.casefold() not in by_title:
            choices = f"The choices are {some_of(titles, 20)}." if titles else "It has none to add."
            raise InputError(
                f"print.columns names {shorten(title)!r}, which is none of the job table's further "
                f"columns.{did_you_mean(title, titles)} {choices}"
            )
    return [
        by_title[title] for title in dict.fromkeys(map(str.casefold, scenario.print_columns or ()))
    ]


def in_the_tables_order(scenario: Scenario, some: Sequence[CarriedColumn]) -> list[CarriedColumn]:
    """Some columns as the table has them, unless the user gave their order."""
    if scenario.print_columns is not None:
        return list(some)
    return [column for column in scenario.carried_columns if any(column is each for each in some)]


def titles_for(scenario: Scenario, taken: Collection[str]) -> dict[int, str]:
    """By the ``id`` of each column, a title that differs from the sheet's own and the others."""
    reserved = {_stem(title) for title in (*taken, *_READ_AGAIN)}
    titles: dict[int, str] = {}
    for column in scenario.carried_columns:
        title = f"Your {column.title}" if _stem(column.title) in reserved else column.title
        while title in titles.values():
            title += " "
        titles[id(column)] = title
    return titles


def _stem(title: str) -> str:
    return title.partition(" (")[0].casefold().replace("_", " ").removesuffix(" at")
