"""Solving a large problem with the help of a small one.

In a large sparse network the few nodes with outsize weights must get them from rare, very heavy
links among themselves, and their b crowd against the edge of the domain. Reaching that state takes
many sweeps, which are cheap once all ordinary nodes are merged into bins. The small problem's
Hessian then stands in for the large one's, and each further sweep gains more than a digit.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ..network import Floats, Ints
from ..runtime import in_chunks
from .newton import System
from .problem import Problem
from .sums import Sums, invert_blocks

__all__ = ["coarsen", "iterate"]

_BINS_PER_E = 5  # a bin spans a factor of e^(1/5) in degree and in excess per link
_FEW = 3  # the classes of a bin with no more than these are outliers, and stay apart


def coarsen(problem: Problem) -> tuple[Problem, Ints]:
    """Return the problem with similar classes replaced by their mean, and each class's bin."""
    key = problem.group
    degree, excess = problem.targets
    for values in degree, excess / (degree + problem.forced_degree):
        index = np.floor(_BINS_PER_E * np.log(np.where(values > 0, values, 1.0))).astype(np.intp)
        key = key * (np.ptp(index) + 1) + (index - index.min())
    members = np.bincount(key)
    apart = np.flatnonzero(members[key] <= _FEW)
    apart = apart[np.argsort(key[apart], kind="stable")]
    width = np.where(members <= _FEW, members, 1)
    bin_of = (width.cumsum() - width)[key]
    bin_of[apart] += np.arange(apart.size) - np.searchsorted(key[apart], key[apart])

    (count,) = _per_bin(bin_of, problem.count[None])
    sample = np.empty(count.size, np.intp)
    sample[bin_of] = np.arange(problem.size)
    # Only a bin whose ends all have their twins in one other bin can still avoid them.
    alone = np.bincount(bin_of) == 1
    twin = np.where(problem.twin[sample] < 0, -1, bin_of[problem.twin[sample]])
    twin[(problem.twin[sample] != sample) & ~(alone & alone[twin])] = -1
    coarse = replace(
        problem,
        count=count,
        group=problem.group[sample],
        twin=twin,
        targets=_per_bin(bin_of, problem.count * problem.targets) / count,
        forced_degree=problem.forced_degree[sample],
    )
    return coarse, bin_of


def iterate(
    problem: Problem, solved: Sums, bin_of: Ints, sums_at: Callable[[Floats], Sums]
) -> Iterator[Sums]:
    """Yield the sums at one point after another, starting from the bins' solution.

    A step moves the bins by Newton's method, and each class against the mean of its bin.
    """
    coarse, system = solved.problem, System(solved)
    targets, bin_targets = problem.targets, coarse.targets
    # How a and ln(gap) respond to ln(degree) and ln(excess) varies little within a bin.
    response = invert_blocks(solved.moments[2:]) * (bin_targets * [[1], [-1]])
    bin_gap = np.where(solved.nearest.partner < 0, 0.0, solved.nearest.gap)
    response[1] /= np.where(bin_gap > 0, bin_gap, 1)

    def settled(point: Floats, gap: Floats, means: Floats, drift: Floats, move: Floats) -> Floats:
        result = np.empty_like(point)

        def work(start: int, stop: int) -> None:
            part, bins = slice(start, stop), bin_of[start:stop]
            ratio = np.where(targets[:, part] > 0, targets[:, part] / means[:, part], 1.0)
            own = np.log(ratio) - drift.take(bins, axis=1)
            step = (response.take(bins, axis=2) * own).sum(axis=1).clip(-0.5, 0.5)
            result[:, part] = point[:, part] + move.take(bins, axis=1)
            result[0, part] += step[0]
            result[1, part] += np.where(step[1] != 0, gap[part] * np.expm1(step[1]), 0.0)

        in_chunks(work, problem.size, 1 << 14)
        return result

    point, means = solved.point.take(bin_of, axis=1), bin_targets.take(bin_of, axis=1)
    sums = sums_at(settled(point, bin_gap[bin_of], means, 0 * bin_targets, 0 * solved.point))
    while True:
        yield sums
        means = sums.moments[:2]
        lack = _per_bin(bin_of, problem.count * (targets - means))
        drift = -np.log1p(-lack / np.maximum(coarse.count * bin_targets, 1e-300))
        gradient = system.forest.gradient(lack * [[-1], [1]])
        # One outlier weighs a millionth of the crowd, so a rough solution would throw it far off.
        move = system.forest.direction(system.solve(gradient, reduction=1e-12))
        sums = sums_at(settled(sums.point, sums.nearest.gap, means, drift, move))


def _per_bin(bin_of: Ints, rows: Floats) -> Floats:
    return np.array([np.bincount(bin_of, row) for row in rows])
