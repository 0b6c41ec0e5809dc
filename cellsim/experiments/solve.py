"""Sequencing one scenario: it runs an optimizer and checks its answer."""

from collections.abc import Iterable

from cellsim.experiments.replanning import Previous, after_a_plan, as_issued
from cellsim.experiments.sequencing import (
    Solution,
    solve_with,
)
from cellsim.io.sources import Source, load
from cellsim.model.chance.realization import Realization
from cellsim.model.dispatch import Rule
from cellsim.model.features import ONE_MACHINE_JOBS
from cellsim.model.scenario import Scenario, check_one_way_to_sequence
from cellsim.optimizers.own_rules import RuleFunction, find_rule
from cellsim.optimizers.problem import Answer, Optimizer, Problem
from cellsim.optimizers.registry import Sequencer, find, find_registered
from cellsim.rules.table import IN_THE_TABLE
from cellsim.simulation.cell import dispatch

DEFAULT_TIME_LIMIT = 10.0

# A rule picks at the loading station, which a job for one machine never comes to.
_VALID_FOR_A_RULE = IN_THE_TABLE - {ONE_MACHINE_JOBS}


def solve(
    source: Source,
    optimizer: str | Optimizer | None = None,
    *,
    sequence: Iterable[str | int] | None = None,
    rule: str | RuleFunction | None = None,
    t_ab: float | None = None,
    t_ba: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int | None = None,
) -> Solution:
    """Sequence the jobs, without simulating.

    Parameters
    ----------
    source
        A scenario file, a job table, a bundled example's name, a ``Scenario``, or anything else
        that ``load`` takes. For a table that needs options, pass what ``load`` returns.
    optimizer
        A registered name, ``"file.py:function"``, ``"module:function"`` or a function. By default
        the scenario decides, or else ``"auto"`` is used.
    sequence
        A fixed order of job names, in place of an optimizer.
    rule
        A dispatch rule, in place of an optimizer: a built-in one's name, or a function.
    t_ab, t_ba
        Travel times that replace the source's own.
    time_limit
        Seconds that a searching optimizer may take.
    seed
        For an optimizer that draws random numbers; 0 by default.

    Returns
    -------
    Solution
        The sequence, its makespan, and what is proved about it.

    Raises
    ------
    InputError
        If the source cannot be read, an argument is not valid, or the optimizer fails.

    Examples
    --------
    >>> cellsim.solve("gearbox").makespan, cellsim.solve("gearbox", "johnson").makespan
    (64.5, 70)
    """
    scenario = load(source, t_ab=t_ab, t_ba=t_ba)
    sequencer = choose_sequencer(scenario, optimizer, sequence, rule)
    return solve_with(scenario, sequencer, time_limit, seed)


def solve_or_take_as_issued(
    scenario: Scenario,
    previous: Previous | None,
    optimizer: str | Optimizer | None = None,
    *,
    sequence: Iterable[str | int] | None = None,
    rule: str | RuleFunction | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int | None = None,
) -> Solution:
    """The sequence for an experiment to judge. That of an earlier plan, unless one is asked for."""
    scenario, earlier = after_a_plan(scenario, previous)
    if earlier and optimizer is None and sequence is None and rule is None:
        sequencer = as_issued(earlier)
    else:
        sequencer = choose_sequencer(scenario, optimizer, sequence, rule)
    return solve_with(scenario, sequencer, time_limit, seed, earlier)


def choose_sequencer(
    scenario: Scenario,
    optimizer: str | Optimizer | None = None,
    sequence: Iterable[str | int] | None = None,
    rule: str | RuleFunction | None = None,
) -> Sequencer:
    """The caller's choice if there is one, else the scenario's, else ``auto``."""
    check_one_way_to_sequence(optimizer, sequence, rule)
    if optimizer is not None:
        return find(optimizer)
    if sequence is None and rule is None:
        sequence = scenario.sequence
        rule = scenario.rule
    if rule is not None:
        return by_rule(find_rule(rule, scenario))
    if sequence is None:
        return find_registered(scenario.optimizer or "auto")
    order = scenario.order_of(sequence)
    return Sequencer("fixed", lambda problem: Answer(problem.rest.own_order(order)))


def by_rule(rule: Rule, times: Realization | None = None) -> Sequencer:
    """What runs the cell on these times or the nominal ones, and gives the rule's order there."""

    def as_the_cell_runs(problem: Problem) -> Answer:
        scenario = problem.rest.whole
        order, _ = dispatch(scenario, times or Realization.nominal(scenario.times.parts), rule)
        return Answer(problem.rest.own_order(order))

    return Sequencer(f"rule {rule.name}", as_the_cell_runs, _VALID_FOR_A_RULE, rule)
