"""A bound on the lead time of single parts with equal weights, from a linear program.

The program is the relaxation of the positional model of a flow shop (Wagner, 1959), in which a
variable says whether a job stands at a position. The bound comes from its dual values.

No instant comes before any average of its terms. With fixed shares in those averages, the sum of
the finishes is linear in which job stands at which position. The program only picks the shares, so
its own rounding errors can weaken the bound but never make it false.
"""

from itertools import product

import numpy as np

from cellsim.model.scenario import Scenario
from cellsim.model.time.clock import Floats
from cellsim.optimizers.general import validity
from cellsim.optimizers.general.beam.branching import Children
from cellsim.optimizers.general.parameters import BOUNDS
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.rules.many_runs import as_table
from cellsim.rules.table import RELEASE, Term


def applies(scenario: Scenario) -> bool:
    """Whether the bound holds, and is worth its time."""
    book = scenario.book
    has_equal_weights = book.weight.min() == book.weight.max() > 0
    is_valid = validity.POSITIONS.holds(scenario, scenario.goal) and bool(has_equal_weights)
    return is_valid and len(scenario) <= BOUNDS.most_jobs_for_a_program


class PositionalBound:
    """A link is one term at one position. Its flow is how often it counts in the sum."""

    def __init__(self, evaluator: Evaluator) -> None:
        scenario = evaluator.scenario
        self._count = count = len(scenario)
        rules = evaluator.stepper.rules
        self._links = [
            (position, instant, term)
            for position, (instant, terms) in product(range(count), rules.items())
            for term in terms
        ]
        self._row_of = {node: row for row, node in enumerate(product(range(count), rules))}
        ticks = scenario.ticks.by_operation() | {RELEASE: scenario.book.release}
        self._times = {name: each / scenario.time_step for name, each in ticks.items()}
        shares, self._by_job = self._solve()
        flows = self._flows(shares)

        costs = np.zeros((count, count)) - self._times[RELEASE]
        state = evaluator.stepper.start(0)
        rows = [(name, back) for name, each in state.items() for back in range(len(each), 0, -1)]
        self._by_state = np.zeros((count + 1, len(rows)))
        for (position, _, term), flow in zip(self._links, flows, strict=True):
            costs[position] += flow * self._time_of(term)
            for length in range(max(0, position - term.back + 1), position + 1):
                row = rows.index((term.instant, term.back - (position - length)))
                self._by_state[length, row] += flow / scenario.time_step
        self._by_job -= self._times[RELEASE]
        by_position = (costs - self._by_job).min(axis=1)
        self._from_position = np.append(np.cumsum(by_position[::-1])[::-1], 0)

    def _time_of(self, term: Term) -> Floats:
        """By job, what a term adds to its earlier instant. That is work on the part itself."""
        assert not (term.work and term.back)
        name = RELEASE if term.instant == RELEASE else term.work
        return self._times[name] if name else np.zeros(self._count)

    def _solve(self) -> tuple[Floats, Floats]:
        """The program's dual values for the links, and for the jobs."""
        from scipy import sparse  # these load slowly
        from scipy.optimize import linprog

        count = self._count
        placings = count**2
        inequalities = sparse.lil_array((len(self._links), placings + len(self._row_of)))
        for row, (position, instant, term) in enumerate(self._links):
            inequalities[row, placings + self._row_of[position, instant]] = -1
            if (earlier := self._row_of.get((position - term.back, term.instant))) is not None:
                inequalities[row, placings + earlier] = 1
            if (times := self._time_of(term)).any():
                inequalities[row, position * count : (position + 1) * count] = times
        once = sparse.eye(count), np.ones((1, count))
        each_once = sparse.vstack([sparse.kron(*once[::-1]), sparse.kron(*once)])
        equations = sparse.hstack([each_once, sparse.coo_array((2 * count, len(self._row_of)))])
        finishes = np.append(np.zeros(placings), [name == "F_b" for _, name in self._row_of])
        zeros = np.zeros(len(self._links))
        found = linprog(finishes, inequalities, zeros, equations, np.ones(2 * count))  # type: ignore[call-overload]
        if not found.success:
            return zeros, np.zeros(count)
        return np.maximum(-found.ineqlin.marginals, 0), found.eqlin.marginals[:count]

    def _flows(self, shares: Floats) -> Floats:
        """Hand each finish back through the links, so that none of it is lost or gained."""
        nodes = [self._row_of[position, instant] for position, instant, _ in self._links]
        shares = shares + 1e-12
        flows: Floats = shares / np.bincount(nodes, shares)[nodes]
        through = np.array([float(name == "F_b") for _, name in self._row_of])
        for index, (position, _, term) in reversed(list(enumerate(self._links))):
            flows[index] *= through[nodes[index]]
            if (earlier := self._row_of.get((position - term.back, term.instant))) is not None:
                through[earlier] += flows[index]
        return flows

    def at_the_start(self) -> float:
        """The bound on whole sequences."""
        return float(self._by_job.sum() + self._from_position[0])

    def __call__(self, children: Children) -> Floats:
        length = self._count - int(children.is_open[0].sum()) + 1
        of_the_state = np.einsum("r,rs->s", self._by_state[length], as_table(children.state))
        rest: Floats = children.sum_of_the_rest(self._by_job[None]) + self._from_position[length]
        rest += of_the_state
        return rest
