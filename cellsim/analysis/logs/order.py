"""Infers the route of a log: its resources, in the order in which jobs mostly visit them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

_ONE_WAY = 0.9  # the share of the moves that must go forward


def usual_order(resources: Sequence[str], paths: Iterable[Sequence[str]]) -> list[str]:
    """``paths`` has the resources that each part visits. Those that none visits come last.

    Only first visits count, so that a loop back for rework does not change the order.
    """
    moves: Counter[tuple[str, str]] = Counter()
    visited: set[str] = set()
    for path, count in Counter(tuple(dict.fromkeys(path)) for path in paths).items():
        visited.update(path)
        for move in pairwise(path):
            moves[move] += count
    left = [resource for resource in resources if resource in visited]
    order = []

    def share_that_comes_from_those_left(resource: str) -> float:
        coming = sum(moves[other, resource] for other in left)
        return coming / (1 + coming + sum(moves[resource, other] for other in left))

    while left:
        order.append(min(left, key=share_that_comes_from_those_left))
        left.remove(order[-1])
    return order + [resource for resource in resources if resource not in visited]


def is_one_way(order: Sequence[str], paths: Iterable[Sequence[str]]) -> bool:
    """Whether arrows from each resource to the next would tell the truth about most moves."""
    place = {resource: number for number, resource in enumerate(order)}
    steps = [
        place[to] - place[start] for path in paths for start, to in pairwise(path) if to != start
    ]
    return sum(step > 0 for step in steps) >= _ONE_WAY * len(steps)
