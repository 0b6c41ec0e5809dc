"""Holds every bound and pruning rule of the general search against trying all orders."""

import random
from dataclasses import replace
from itertools import permutations

import numpy as np
from cells import random_book, random_progress, with_one_machine_jobs

import cellsim
from cellsim.model.objectives import MAKESPAN, OBJECTIVES
from cellsim.optimizers.general import validity
from cellsim.optimizers.general.beam.branching import Branching
from cellsim.optimizers.general.beam.guides import guide_for
from cellsim.optimizers.general.beam.layer import Layer, without
from cellsim.optimizers.general.beam.passes import BeamPass
from cellsim.optimizers.general.bounds import positions
from cellsim.optimizers.general.bounds.lagrangian import lagrangian_bounds
from cellsim.optimizers.rest import RemainingJobs
from cellsim.optimizers.search.evaluator import Evaluator
from cellsim.theory.bounds.strongest import lower_bound, objective_bounds


def books_with_objectives(count, fewest_jobs=1, most_jobs=6, seed=0):
    """Scenario arguments for any mix of all the features, under each objective in turn."""
    rng = random.Random(seed)
    for number in range(count):
        objective = list(OBJECTIVES.values())[number % len(OBJECTIVES)]
        longest = rng.choice([2, 6, 20, 99])
        book = random_book(rng, fewest_jobs, most_jobs, longest)
        jobs = len(book["pa"])
        if objective.needs_due_dates and not any(book.get("due", [])):
            book["due"] = [rng.randint(1, (jobs + 1) * longest) for _ in range(jobs)]
        yield book | {"objective": objective.name}


def with_decimals(book, rng):
    """The same with some times and weights that leave no common time step."""
    columns = rng.sample(["pa", "pb", "weight", "release"], 2)
    return book | {
        name: [round(each + rng.random() * rng.randint(0, 1), 6) for each in book[name]]
        for name in columns
        if name in book
    }


def finish(steps):
    """Run a search to its end, and return what it returns."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


class EveryOrder:
    """One scenario's sequences in dictionary order, and what each costs."""

    def __init__(self, scenario):
        self.scenario = scenario
        self.evaluator = Evaluator(scenario)
        self.orders = np.array(list(permutations(range(len(scenario)))))
        self.values, self.makespans = self.evaluator.ranks(self.orders.T)
        self.best = self.evaluator.rank(self.orders[np.lexsort((self.makespans, self.values))[0]])
        self.noise = self.evaluator.costs.noise

    def check_everything(self):
        self.check_the_bounds_without_search()
        guide = self.guide_with_every_bound()
        self.check_each_partial_sequence(guide)
        self.check_the_passes(guide)
        self.check_the_answer()

    def check_the_bounds_without_search(self):
        for bound in objective_bounds(self.scenario):
            assert bound.score <= self.evaluator.to_score(self.best[0]), bound.reason
        assert lower_bound(self.scenario).score <= self.makespans.min()

    def guide_with_every_bound(self):
        guide = guide_for(Branching(self.evaluator))
        if guide.may_use(validity.LAGRANGIAN):
            guide.lagrangian = finish(
                lagrangian_bounds(guide.branching, self.orders[-1], rounds=15)
            )
            for each in guide.lagrangian:
                assert guide.costs.rounded_up(each.at_the_start()) <= self.best[0]
        if positions.applies(self.scenario):
            guide.relaxations.append(positions.PositionalBound(self.evaluator))
            assert guide.costs.rounded_up(guide.relaxations[-1].at_the_start()) <= self.best[0]
        return guide

    def check_each_partial_sequence(self, guide):
        """No bound passes the best way to go on, and dominance keeps one for each set of jobs.

        Returns each length's bounds beside those best values, and how many dominance keeps.
        """
        branching = guide.branching
        layer = branching.root()
        ranks = np.zeros(1, dtype=np.int64)  # each one's place among those of its length
        seen = []
        for left in range(len(self.scenario), 1, -1):
            children = branching.children(layer, lambda is_open: is_open)
            among_the_open = np.cumsum(children.is_open, axis=1) - 1
            ranks = ranks[children.parents] * left + among_the_open[children.parents, children.jobs]
            below = self.values.reshape(-1, np.prod(range(1, left))).min(axis=1)[ranks] + self.noise
            cost, bound, beam_score = guide.evaluate(children, attempt=0)
            assert (bound <= below).all()
            for each in guide.lagrangian:
                ahead = each.ahead(layer, branching.ready(layer), children.is_open)
                assert (
                    guide.costs.rounded_up(ahead[children.parents, children.jobs]) <= below
                ).all()
            state = branching.levelled_state(children, np.arange(len(ranks)))
            open_jobs = without(layer.open_jobs[:, children.parents], children.jobs)
            layer = Layer(
                state,
                open_jobs,
                children.jobs,
                children.previous,
                children.parents,
                cost,
                bound,
                beam_score,
            )
            seen.append((bound, below, self.check_dominance(guide, layer, below)))
        return seen

    def check_dominance(self, guide, layer, below):
        """Whichever sequences have the best scores, and so are held against the others."""
        sets = layer.open_jobs[0].astype(np.int64)
        for scores in (-layer.beam_score, layer.cost, layer.beam_score):
            numbered = replace(layer, parent=np.arange(len(layer)), beam_score=scores)
            kept = guide.dominance.survivors(numbered).parent
            of_all, of_the_kept = np.full((2, sets.max() + 1), np.inf)
            np.minimum.at(of_all, sets, below)
            np.minimum.at(of_the_kept, sets[kept], below[kept])
            assert (of_the_kept <= of_all + self.noise).all()
        return len(kept)

    def check_the_passes(self, guide):
        """With no sequence to lean on, dominance must leave a best one, and a beam be honest."""
        for width, thorough in ((10**6, False), (3, True), (2, False)):
            found = []
            one = BeamPass(guide, lambda: np.inf, found.append, width, thorough=thorough)
            finish(one.run())
            least = min(self.evaluator.rank(order)[0] for order in found)
            assert min(one.least, least) <= self.best[0] + self.noise
            assert width == 2 or least <= self.best[0] + self.noise

    def check_the_answer(self):
        solution = cellsim.solve(self.scenario, time_limit=600)
        value, makespan = self.evaluator.rank(solution.order)
        assert solution.bound.score <= self.evaluator.to_score(self.best[0])
        if not self.noise:
            assert solution.optimal
            assert value == self.best[0]
            assert self.scenario.goal is MAKESPAN or makespan == self.best[1]


def check_random_cells(count, fewest_jobs=1, most_jobs=6, seed=0):
    """Yields after each cell. One in seven has times with six decimals, a third are running, and
    a quarter have jobs for one machine.
    """
    rng = random.Random(seed)
    for number, whole in enumerate(books_with_objectives(count, fewest_jobs, most_jobs, seed)):
        book = whole if number % 7 else with_decimals(whole, rng)
        if number % 3 == 2:
            book = book | random_progress(random.Random(repr(book)), book) | {"done": None}
        if number % 4 == 1:
            book = with_one_machine_jobs(random.Random(repr(book)), book)
        try:
            rest = RemainingJobs(cellsim.Scenario(**book))
            if len(rest.free):
                EveryOrder(rest.scenario).check_everything()
        except Exception as fault:
            fault.add_note(f"cell: {book}")
            raise
        yield book
