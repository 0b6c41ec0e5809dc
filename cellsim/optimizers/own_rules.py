"""Finds the dispatch rule that a user asked for, and guards one of their own."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from cellsim.messages.errors import InputError, option, shorten
from cellsim.model.dispatch import RULES, CellState, Rule, Ticket, checked_rule_name
from cellsim.model.route import MACHINE_OF_SETUP
from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import NEVER, to_units
from cellsim.optimizers.plugins import blaming_plugin, load_function


class WaitingJob(NamedTuple):
    """A job as a rule of your own sees it. Times are nominal, and in the user's unit.

    Attributes
    ----------
    name, pa, pb, quantity, family, setup_a, setup_b, weight
        Its columns in the job table. The quantity is what is left for Ma.
    release, due
        When it arrived, and when it should be finished; inf if it has no due date.
    number
        Counts the jobs as they arrive, from 0. In a flow it tells the copies of a row apart.

    Examples
    --------
    >>> def longest_first(waiting, cell):
    ...     return max(waiting, key=lambda job: job.pa + job.pb)
    >>> cellsim.solve("gearbox", rule=longest_first).sequence[0]
    'H4'
    """

    name: str
    pa: float
    pb: float
    quantity: int
    family: str
    setup_a: float
    setup_b: float
    weight: float
    release: float
    due: float
    number: int


RuleFunction = Callable[[Sequence[WaitingJob], CellState], WaitingJob]


def find_rule(rule: str | RuleFunction, scenario: Scenario) -> Rule:
    """Resolve a built-in name, ``file.py:function``, ``module:function`` or a callable."""
    if callable(rule):
        name = getattr(rule, "__name__", type(rule).__name__)
        return Rule(name, partial(_OwnQueue, rule, name), is_built_in=False)
    if isinstance(rule, str) and (":" in rule or rule.endswith(".py")):
        function = load_function(rule, "rule")
        return Rule(rule, partial(_OwnQueue, function, rule), is_built_in=False)
    found = RULES[str(checked_rule_name(rule, option("rule")))]
    if found.needs_due_dates and not scenario.book.has_due_dates:
        raise InputError(f"the rule {found.name} needs due dates, but no job has one.")
    return found


class _OwnQueue:
    """Shows the waiting jobs to a user's function. Whatever goes wrong becomes one message."""

    def __init__(self, function: RuleFunction, name: str, scenario: Scenario) -> None:
        self._function = function
        self._name = name
        self._book = scenario.book
        self._times = scenario.times.piece
        self._jobs: dict[int, WaitingJob] = {}
        self._tickets: dict[int, Ticket] = {}

    def __len__(self) -> int:
        return len(self._jobs)

    def add(self, ticket: Ticket) -> None:
        book = self._book
        row = ticket.row
        setups = {
            name: book.setups[name].own[row] if book.setups else 0 for name in MACHINE_OF_SETUP
        }
        self._tickets[ticket.number] = ticket
        self._jobs[ticket.number] = WaitingJob(
            name=book.names[row],
            pa=to_units(self._times.pa[row]),
            pb=to_units(self._times.pb[row]),
            quantity=int(book.for_ma[row]),
            family=book.families[row],
            setup_a=to_units(setups["setup_a"]),
            setup_b=to_units(setups["setup_b"]),
            weight=to_units(book.weight[row]),
            release=to_units(ticket.release),
            due=inf if ticket.due == NEVER else to_units(ticket.due),
            number=ticket.number,
        )

    def take(self, now: int, look: Callable[[], CellState]) -> Ticket:
        cell = look()
        with blaming_plugin(f"the rule {self._name}"):
            chosen: object = self._function(list(self._jobs.values()), cell)
        if not isinstance(chosen, WaitingJob) or self._jobs.get(chosen.number) != chosen:
            what = f"the job {chosen.name}" if isinstance(chosen, WaitingJob) else repr(chosen)
            raise InputError(
                f"the rule {self._name} returned {shorten(what)} at time {cell.now}, which is not "
                "waiting. It must return one of the jobs in its first argument."
            )
        del self._jobs[chosen.number]
        return self._tickets.pop(chosen.number)
