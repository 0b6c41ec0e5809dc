"""Random changes to a sequence. Each exchanges two stretches, which may have a gap between them."""

from cellsim.model.time.clock import Ints
from cellsim.optimizers.general.local_search.compiler import inner
from cellsim.optimizers.general.parameters import MoveParameters

MODULUS = 2**31 - 1


@inner
def uniform(seed: Ints) -> float:
    """A number between 0 and 1, by Park and Miller's generator. ``seed`` has its one state."""
    product = seed[0] * 48_271
    # The modulus is one below a power of two, so the remainder needs no division.
    folded = (product & MODULUS) + (product >> 31)
    seed[0] = folded - MODULUS if folded > MODULUS else folded
    return float(seed[0] * (1 / MODULUS))


@inner
def random_move(
    order: Ints, family: Ints, low: int, high: int, odds: MoveParameters, seed: Ints
) -> tuple[int, int, int, int]:
    """Four cuts from ``low`` to ``high``: the first stretch's start and end, and the second's.

    It picks a stretch and a place, and either swaps with the stretch there or moves in beside it.
    The move is void unless the cuts rise.
    """
    at = low + int(uniform(seed) * (high - low))
    start, end = _stretch(order, family, at, low, high, odds, seed)
    step = 1 if uniform(seed) < 0.5 else -1
    reach = high - low if uniform(seed) < odds.far else odds.reach
    distance = int(reach * uniform(seed) ** 2)
    other = end + distance if step > 0 else start - 1 - distance
    is_a_swap = uniform(seed) < odds.swap
    if not is_a_swap and uniform(seed) < odds.to_its_family:
        other = _next_of_the_family(order, family, family[order[at]], other, step, low, high)
        other -= step if uniform(seed) < 0.5 else 0
    if not low <= other < high:
        return 0, 0, 0, 0
    if is_a_swap:
        first, last = _stretch(order, family, other, low, high, odds, seed)
    else:
        first, last = (end, other + 1) if step > 0 else (other, start)
    return (start, end, first, last) if step > 0 else (first, last, start, end)


@inner
def _stretch(
    order: Ints, family: Ints, at: int, low: int, high: int, odds: MoveParameters, seed: Ints
) -> tuple[int, int]:
    """One job, a few in a row, or the jobs of one family on one side of it or on both."""
    start = at
    end = at + 1
    draw = uniform(seed)
    if draw < odds.few_jobs:
        return start, min(high, end + 1 + int(3 * uniform(seed)))
    if draw < odds.few_jobs + odds.batch:
        sides = uniform(seed)
        while sides < 0.8 and start > low and family[order[start - 1]] == family[order[at]]:
            start -= 1
        while sides > 0.2 and end < high and family[order[end]] == family[order[at]]:
            end += 1
    return start, end


@inner
def _next_of_the_family(
    order: Ints, family: Ints, wanted: int, at: int, step: int, low: int, high: int
) -> int:
    while low <= at < high and family[order[at]] != wanted:
        at += step
    return at
