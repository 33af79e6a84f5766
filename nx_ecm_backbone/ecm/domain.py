"""The multipliers' domain: bᵢ + bⱼ > 0 for every pair whose link can weigh more than 1."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..network import Floats, Ints
from ..runtime import kernel
from .kernels import HEAVY
from .problem import Problem

__all__ = ["Nearest", "least_in_groups", "moved", "nearest", "pair_sum"]


def pair_sum(point: Floats, i: Ints, j: Ints) -> Floats:
    """Return bᵢ + bⱼ."""
    return (point[1, i] + point[1, j]) + (point[2, i] + point[2, j])


def moved(point: Floats, step: Floats) -> Floats:
    """Return ``point + step``, keeping in `low` what `high` rounds away (Knuth's two-sum)."""
    a, high, low = point + step
    taken = high - point[1]
    low += (point[1] - (high - taken)) + (step[1] - taken)
    total = high + low
    return np.array([a, total, low - (total - high)])


@kernel
def least_in_groups(point: Floats, bounds: Ints) -> Ints:
    """Return each group's three classes of least b, in order, padded with -1."""
    least = np.empty((bounds.size - 1, 3), np.intp)
    for group in range(bounds.size - 1):
        first = second = third = -1
        for i in range(bounds[group], bounds[group + 1]):
            if _before(point, i, third):
                third = i
                if _before(point, i, second):
                    second, third = i, second
                    if _before(point, i, first):
                        first, second = i, first
        least[group, 0], least[group, 1], least[group, 2] = first, second, third
    return least


@kernel
def _before(point: Floats, i: int, j: int) -> bool:
    return j < 0 or (point[1, i] - point[1, j]) + (point[2, i] - point[2, j]) < 0


class Nearest(NamedTuple):
    """How close each class is to the edge of the domain."""

    partner: Ints  # the class of least b with which it shares excess, or -1
    gap: Floats  # their bᵢ + bⱼ, or ∞
    usual: Ints  # for each group, the partner of all but that partner's twin


def nearest(problem: Problem, point: Floats) -> Nearest:
    """Return each class's partner of least b."""
    size, bounds, rule = problem.size, problem.bounds, problem.rule
    found = Nearest(np.empty(size, np.intp), np.empty(size), np.empty(len(rule), np.intp))
    least = least_in_groups(point, bounds)
    _nearest(point, least, bounds, rule, problem.twin, problem.count, *found)
    return found


@kernel
def _nearest(
    point: Floats,
    least: Ints,
    bounds: Ints,
    rule: NDArray[np.uint8],
    twin: Ints,
    count: Floats,
    partner: Ints,
    gap: Floats,
    usual: Ints,
) -> None:
    for group in range(len(rule)):
        first = second = -1
        for other in range(len(rule)):
            for place in range(2):
                j = least[other, place]
                if rule[group, other] & HEAVY and j >= 0 and _before(point, j, second):
                    first, second = (j, first) if _before(point, j, first) else (first, j)
        usual[group] = first
        for i in range(bounds[group], bounds[group + 1]):
            j = partner[i] = second if twin[i] == first and count[i] == 1 else first
            gap[i] = (point[1, i] + point[1, j]) + (point[2, i] + point[2, j]) if j >= 0 else np.inf
