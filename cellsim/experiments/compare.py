"""Optimizers side by side on one scenario."""

import os
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from cellsim.analysis.ranking import Ranking
from cellsim.experiments.outputs import plan_outputs
from cellsim.experiments.replanning import Previous, after_a_plan, as_issued
from cellsim.experiments.replicate import Replications, replicate_each
from cellsim.experiments.run import seed_for, simulated
from cellsim.experiments.sampling import Request
from cellsim.experiments.sequencing import Solution, solve_with
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT, choose_sequencer
from cellsim.experiments.workers import Workers
from cellsim.io.sources import Source, load
from cellsim.io.write.output_files import write_all
from cellsim.messages.errors import InputError, notice
from cellsim.model.dispatch import RULES
from cellsim.model.doubts import Doubt
from cellsim.model.objectives import objectives_for
from cellsim.model.results.estimate import DEFAULT_CONFIDENCE
from cellsim.model.scenario import Scenario
from cellsim.optimizers.brute_force import MAX_BRUTE_FORCE_JOBS
from cellsim.optimizers.own_rules import RuleFunction
from cellsim.optimizers.problem import Optimizer
from cellsim.optimizers.registry import BUILT_IN, Sequencer, find
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.report.data.experiment_json import comparison_json
from cellsim.report.text.comparison_summary import comparison_summary

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class Comparison(Ranking[Solution, Replications]):
    """Solutions from best to worst, all measured against the best bound that any of them found.

    ``print(comparison)`` gives the table.

    Attributes
    ----------
    solutions, best
        All of them, and the first.
    values
        For each, a dict of what it comes to by every objective that applies.
    replications
        In a random cell, those of each, all on the same draws. The order is that of their means.
    """

    def __iter__(self) -> Iterator[Solution]:
        return iter(self.solutions)

    def __len__(self) -> int:
        return len(self.solutions)

    def __repr__(self) -> str:
        return comparison_summary(self)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was inferred or left aside when the jobs were read."""
        return self.best.notes

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """Other readings of the job table that would change the plan."""
        return self.best.doubts

    def to_json(self) -> str:
        """Give all of it as JSON.

        Returns
        -------
        str
            What ``cellsim compare --json`` prints.

        Examples
        --------
        >>> import json
        >>> text = cellsim.compare("gearbox", ["auto"]).to_json()
        >>> json.loads(text)["lower_bound"]
        64.5
        """
        return "".join(comparison_json(self))

    def gantt(self) -> "Figure":
        """Simulate each sequence on nominal times, and stack their charts on one time axis.

        Returns
        -------
        matplotlib.figure.Figure
            The figure. A notebook displays it.

        Examples
        --------
        >>> len(cellsim.compare("gearbox", ["auto", "spt"]).gantt().axes)
        2
        """
        from cellsim.report.charts.stacked_gantt import compared_gantt  # matplotlib loads slowly

        return compared_gantt(self.solutions, map(simulated, self.solutions))

    def save(self, *, gantt: str | os.PathLike[str]) -> Path:
        """Write the stacked charts.

        Parameters
        ----------
        gantt
            A png, svg or pdf file.

        Returns
        -------
        Path
            The file.

        Raises
        ------
        InputError
            If the file has the wrong ending, is an input, or cannot be written.

        Examples
        --------
        >>> cellsim.compare("gearbox", ["auto", "spt"]).save(gantt="both.svg").name
        'both.svg'
        """
        from cellsim.report.charts.canvas import save_figure

        path = plan_outputs(self.best.scenario, None, gantt=gantt)["gantt"]
        write_all({path: lambda draft: save_figure(self.gantt(), draft)})
        return path


def compare(
    source: Source,
    optimizers: Iterable[str | Optimizer] | None = None,
    *,
    sequence: Iterable[str | int] | None = None,
    rules: Iterable[str | RuleFunction] | None = None,
    previous: Previous | None = None,
    t_ab: float | None = None,
    t_ba: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int | None = None,
    replications: int | None = None,
    precision: float | str | None = None,
    deadline: float | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    workers: int | Executor | None = None,
    cluster: str | None = None,
) -> Comparison:
    """Sequence one scenario with several optimizers.

    In a cell with variation or failures, all the sequences are then run on the same replications.

    Parameters
    ----------
    source
        A scenario file, a job table, a bundled example's name, a ``Scenario``, or anything else
        that ``load`` takes. For a table that needs options, pass what ``load`` returns.
    optimizers
        Names or functions, each as ``solve`` takes one. By default, every built-in one that suits
        the scenario, and its own choice.
    sequence
        A fixed order of job names to add to the comparison.
    rules
        Dispatch rules to add, each as ``solve`` takes one. With the default optimizers, the
        scenario's own; and if jobs have releases, every built-in one that suits them.
    previous
        A plan that was issued: a ``Result``, or a file in xlsx, CSV or JSON. Its sequence is
        added to the comparison, as ``"as issued"``.
    t_ab, t_ba
        Travel times that replace the source's own.
    time_limit
        Seconds for each optimizer.
    replications
        How many; 1,000 by default. With a precision, how many at most.
    precision
        Go on until the mean makespan is known to plus or minus this: a time, or text like ``"1%"``.
    deadline
        Report the chance of finishing by this time.
    confidence
        The level of every interval.
    seed
        Fixes every random draw. If a random cell is given none, one is drawn and reported.
    workers, cluster
        A number of processes or any executor; or the address of a Dask scheduler. By default local
        processes are used where they pay. Results do not depend on either.

    Returns
    -------
    Comparison
        The solutions from best to worst.

    Raises
    ------
    InputError
        If the source cannot be read, an argument is not valid, or the optimizer fails.

    Examples
    --------
    >>> [each.optimizer for each in cellsim.compare("gearbox", ["johnson", "auto"])]
    ['auto', 'johnson']
    """
    request = Request(replications, precision, confidence, deadline)
    scenario = load(source, t_ab=t_ab, t_ba=t_ba)
    scenario, earlier = after_a_plan(scenario, previous)
    issued = [as_issued(earlier)] if earlier else []
    if not (sequencers := issued + _sequencers(scenario, optimizers, sequence, rules)):
        raise InputError("there is nothing to compare. Name at least one optimizer.")
    seed = seed_for(seed, bool(scenario.randomness))
    pool = Workers(workers, cluster)
    if not scenario.randomness:
        if any(asked is not None for asked in (replications, precision, deadline, cluster)):
            notice("the scenario has no variation and no failures, so nothing is replicated.")
        solutions = _with_one_bound(scenario, sequencers, time_limit, seed)
        return _comparison(sorted(solutions, key=lambda each: each.rank))
    request.most(len(sequencers))
    with pool:
        samples = replicate_each(
            _with_one_bound(scenario, sequencers, time_limit, seed), seed, request, pool
        )
    samples.sort(key=lambda each: (each.objective.mean, each.makespan.mean))
    return _comparison([each.solution for each in samples], samples)


def _comparison(solutions: Sequence[Solution], samples: Sequence[Replications] = ()) -> Comparison:
    scenario = solutions[0].scenario
    evaluator = Evaluator(scenario)

    def values(solution: Solution) -> dict[str, float]:
        finishes = evaluator.finishes(solution.order)
        return {
            objective.name: objective.in_units(
                objective.score(scenario.book, solution.order, finishes)
            )
            for objective in objectives_for(scenario.book)
        }

    return Comparison(tuple(solutions), tuple(samples), tuple(map(values, solutions)))


def _with_one_bound(
    scenario: Scenario, sequencers: Iterable[Sequencer], time_limit: float, seed: int
) -> list[Solution]:
    solutions = [solve_with(scenario, sequencer, time_limit, seed) for sequencer in sequencers]
    # A search proves its bound only for the sequences that make no forbidden change.
    least = min(solution.score for solution in solutions)
    bounds = (solution.bound for solution in solutions if solution.bound.score <= least)
    bound = max(bounds, key=lambda bound: bound.score)
    met = any(solution.score == bound.score for solution in solutions)
    bound = replace(bound, attained=bound.attained or met)
    return [replace(solution, bound=bound) for solution in solutions]


def _sequencers(
    scenario: Scenario,
    optimizers: Iterable[str | Optimizer] | None,
    sequence: Iterable[str | int] | None,
    rules: Iterable[str | RuleFunction] | None,
) -> list[Sequencer]:
    """What is to be compared: as the user names it, or else all that suits the scenario."""
    if isinstance(optimizers, str) or callable(optimizers):
        optimizers = [optimizers]
    sequencers = _usual(scenario) if optimizers is None else list(map(find, optimizers))
    if sequence is not None or (optimizers is None and scenario.sequence):
        sequencers.append(choose_sequencer(scenario, None, sequence))
    if isinstance(rules, str) or callable(rules):
        rules = [rules]
    if rules is None:
        rules = _usual_rules(scenario) if optimizers is None else []
    sequencers += [choose_sequencer(scenario, rule=rule) for rule in rules]
    return sequencers


def _usual(scenario: Scenario) -> list[Sequencer]:
    jobs = len(scenario.as_sequenced) - len(scenario.as_sequenced.fixed_jobs)
    unfit = {
        "brute-force": jobs > MAX_BRUTE_FORCE_JOBS,
        "robust": not scenario.randomness,
        "edd": not scenario.book.has_due_dates,
        "wspt": len(set(scenario.book.weight.tolist())) == 1,  # it would only repeat spt
    }
    usual = [
        each
        for each in BUILT_IN.values()
        if each.suits(scenario.as_sequenced) and not unfit.get(each.label)
    ]
    if scenario.optimizer and scenario.optimizer not in BUILT_IN:
        usual.append(choose_sequencer(scenario))
    return usual


def _usual_rules(scenario: Scenario) -> list[str]:
    book = scenario.book
    if book.has_one_machine_jobs:
        return []
    suiting = [
        name for name, rule in RULES.items() if book.has_due_dates or not rule.needs_due_dates
    ]
    if not book.setups:
        suiting.remove("same-family")  # it would only repeat fifo
    # Programs rely on the rows that come unasked, so critical-ratio adds none.
    suiting = [name for name in suiting if not RULES[name].reads_the_clock]
    return [
        name for name in RULES if name == scenario.rule or (book.has_releases and name in suiting)
    ]
