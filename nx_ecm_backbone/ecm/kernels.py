"""The compiled sums over pairs.

Each end has multipliers a = ln(xy) and b = −ln y. With z = eᵃ, B = bᵢ + bⱼ, t = yᵢyⱼ and
d = 1 − t, a pair is linked with probability p = zᵢzⱼ / (d + zᵢzⱼ), and a link's mean excess is
m = t/d. The continuous model is the same with t = 1 and d = B.

A hub can have b < 0, and B can then be 1e-12 while both its terms are near 1. So b is held as an
unevaluated sum of two floats, `high` and `low`.

A *table* has a column for each class and the rows z, y, high, low and count. A *direction* has
the rows a, high and low.
"""

import numpy as np
from numpy.typing import NDArray

from ..network import Floats, Ints
from ..runtime import kernel, summing_kernel

__all__ = ["ALLOWED", "FREE", "HEAVY", "pair_sums", "subtract_twins"]

# What a pair may do: be linked; be unlinked as well; have a link that weighs more than 1.
ALLOWED, FREE, HEAVY = 1, 2, 4

Five = tuple[float, float, float, float, float]


@kernel
def _two_float_sum(high_i: float, low_i: float, high_j: float, low_j: float) -> float:
    """Compiled apart from the loops that call it, so that these sums are never reordered."""
    return (high_i + high_j) + (low_i + low_j)


@summing_kernel
def _pair(odds: float, t: float, B: float, free: float, discrete: float) -> Five:
    """Return p, 1 − p, m, 1/d and B, with one division and no branch."""
    x = B * discrete
    # 1 − t loses digits when B is small, and there the series of 1 − exp(−B) is exact.
    series = 1 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120 - x * (1 / 720)))))
    d = B * series if x < 1 / 64 else 1 - t
    total = free * d + odds
    inverse = 1 / (total * d)
    return odds * d * inverse, free * d * d * inverse, t * total * inverse, total * inverse, B


@summing_kernel
def _terms(
    pair: Five, n: float, free: float, push: tuple[float, float] | None, entropy: bool | None
) -> Five:
    """Return what n such pairs add to an end's sums. numba compiles each of three cases on its own.

    Plain: the mean link (if free) and excess, Var(link), their covariance, and Var(excess).
    With a `push` to aᵢ + aⱼ and B: the Hessian times it, and the mean excess times its B.
    With `entropy`: the pair's entropy.
    """
    p, q, m, inverse_d, B = pair
    link = n * p
    excess = link * m
    var_link, covariance, var_excess = link * q, excess * q, excess * (inverse_d + q * m)
    if push is not None:
        a, b = push
        return var_link * a - covariance * b, var_excess * b - covariance * a, excess * b, 0.0, 0.0
    if entropy is not None:
        absent = n * q * np.log(q + 1e-300)
        return link * np.log(inverse_d / p) + excess * B - absent, 0.0, 0.0, 0.0, 0.0
    return link * free, excess, var_link, covariance, var_excess


@summing_kernel
def _between(
    table: Floats,
    i: int,
    j: int,
    n: float,
    rule: int,
    discrete: float,
    direction: Floats | None,
    entropy: bool | None,
) -> Five:
    """Return n times the `_terms` of the classes i and j."""
    free = 1.0 if rule & FREE else 0.0
    y, high = (table[1, i], table[2, i]) if rule & HEAVY else (0.0, 1e6)
    B = _two_float_sum(high, table[3, i], table[2, j], table[3, j])
    B = B if n else 1e-3  # a hub's pair with itself is not counted, but must stay finite
    pair = _pair(table[0, i] * table[0, j], y * table[1, j], B, free, discrete)
    if direction is None:
        return _terms(pair, n, free, None, entropy)
    b = _two_float_sum(direction[1, i], direction[2, i], direction[1, j], direction[2, j])
    return _terms(pair, n, free, (direction[0, i] + direction[0, j], b), entropy)


@summing_kernel
def pair_sums(
    table: Floats,
    rows: Ints,
    group: Ints,
    twin: Ints,
    bounds: Ints,
    rule: NDArray[np.uint8],
    discrete: float,
    direction: Floats | None,
    entropy: bool | None,
    sums: Floats,
) -> None:
    """For each class in `rows`, add up the `_terms` of one of its ends with all other ends."""
    for place, i in enumerate(rows):
        s0 = s1 = s2 = s3 = s4 = 0.0
        own = np.uint64(twin[i])
        for other in range(len(rule)):
            flags = rule[group[i], other]
            if not flags:
                continue
            # Unsigned indices need no check for negative values, which would stop vectorisation.
            for j in range(np.uint64(bounds[other]), np.uint64(bounds[other + 1])):
                n = table[4, j] - (j == own)
                t0, t1, t2, t3, t4 = _between(table, i, j, n, flags, discrete, direction, entropy)
                s0, s1, s2, s3, s4 = s0 + t0, s1 + t1, s2 + t2, s3 + t3, s4 + t4
        for row, total in enumerate((s0, s1, s2, s3, s4)):
            sums[row, place] = total


@summing_kernel
def subtract_twins(
    table: Floats,
    start: int,
    stop: int,
    twin: Ints,
    group: Ints,
    rule: NDArray[np.uint8],
    discrete: float,
    direction: Floats | None,
    entropy: bool | None,
    sums: Floats,
) -> None:
    """Take each class's `_terms` with its twin, if it has one, out of its sums."""
    for i in range(start, stop):
        j = twin[i]
        if j >= 0 and (flags := rule[group[i], group[j]]):
            terms = _between(table, i, j, 1.0, flags, discrete, direction, entropy)
            for row, term in enumerate(terms):
                sums[row, i] -= term
