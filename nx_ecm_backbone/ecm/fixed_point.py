"""The fixed-point iteration, with Anderson acceleration."""

from collections.abc import Callable, Iterator

import numpy as np

from ..network import Floats
from ..runtime import in_chunks, kernel, summing_kernel
from .problem import Problem
from .sums import Sums

__all__ = ["iterate", "starting_point"]

_DEPTH = 10  # the past steps that Anderson mixing draws on
_PLAIN = 2  # the first steps are too far from linear to be mixed
_CHUNK = 1 << 16
_LONGEST_A = 2.0
_TOWARDS_EDGE = 0.45  # both ends of a pair may move, so each gets less than half the gap


def starting_point(problem: Problem) -> Floats:
    """Return the multipliers that would be right if each end's partners were like itself."""
    degree, excess = problem.targets
    links = degree + problem.forced_degree
    ratio = np.divide(links, excess, out=np.zeros(problem.size), where=excess > 0)
    b = (np.log1p(ratio) if problem.discrete else ratio) / 2
    u = np.where(excess > 0, -np.expm1(-b), 0.5) if problem.discrete else b
    partners = (problem.count * degree).sum() / len(problem.end_class)
    z = degree * np.sqrt(2 * u / max(partners, 1))
    return np.array([np.log(z, out=np.zeros(problem.size), where=degree > 0), b, 0 * b])


def iterate(sums: Sums, sums_at: Callable[[Floats], Sums]) -> Iterator[Sums]:
    """Yield the sums at one point after another, for as long as the caller wants them."""
    problem = sums.problem
    # Ring buffers of how the map's step, and its result, changed from each point to the next.
    history = np.zeros((2, _DEPTH, 2, problem.size))
    last = np.zeros((2, 2, problem.size))  # the map's last step, and the step then taken
    for turn in range(np.iinfo(np.int32).max):
        yield sums
        sums = sums_at(_advance(sums, history, last, turn))


def _advance(sums: Sums, history: Floats, last: Floats, turn: int) -> Floats:
    """Return the next point: the mix of recent steps whose weighted length is least."""
    problem, moments = sums.problem, sums.moments
    gap = sums.nearest.gap
    depth, slot = np.clip(turn - _PLAIN + 1, 0, _DEPTH), max(turn - _PLAIN, 0) % _DEPTH

    def record(start: int, stop: int) -> Floats:
        part = slice(start, stop)
        targets = problem.targets[:, part]
        logs = np.log(np.where(targets > 0, targets / moments[:2, part], 1.0))
        _map_step(moments, logs, gap, start, slot, history, last)
        return _products(history[0], last[0], moments, problem.count, depth, start, stop)

    products = np.sum(in_chunks(record, problem.size, _CHUNK), axis=0)
    gram, right = products[:depth, :depth], products[depth, :depth]
    mix = np.zeros(depth)
    if np.isfinite(products).all():
        ridge = np.diag(1e-10 * gram.diagonal() + 1e-300)
        mix = np.linalg.solve(gram + ridge, right)
    point = np.empty((3, problem.size))
    in_chunks(
        lambda start, stop: _mix(sums.point, history[1], mix, gap, start, stop, last, point),
        problem.size,
        _CHUNK,
    )
    return point


@kernel
def _shortening(a: float, b: float, gap: float) -> float:
    """Return the factor that keeps a step moderate in a, and inside the domain in b."""
    return 1 / max(1.0, abs(a) / _LONGEST_A, -b / (_TOWARDS_EDGE * gap))


@kernel
def _map_step(
    moments: Floats, logs: Floats, gap: Floats, start: int, slot: int, history: Floats, last: Floats
) -> None:
    """Record the map's step: half of each class's own Newton step.

    Its right-hand sides are ⟨k⟩ ln(k/⟨k⟩) and ⟨e⟩ ln(e/⟨e⟩), which far from the solution behave
    much better than k − ⟨k⟩ and e − ⟨e⟩.
    """
    for i in range(start, start + logs.shape[1]):
        degree, excess = moments[0, i] * logs[0, i - start], moments[1, i] * logs[1, i - start]
        var_degree, covariance, var_excess = moments[2, i], moments[3, i], moments[4, i]
        var_degree += var_degree == 0  # all its links are forced
        var_excess += var_excess == 0  # all its links weigh 1
        half = 0.5 / (var_degree * var_excess - covariance**2)
        a = half * (var_excess * degree - covariance * excess)
        b = half * (covariance * degree - var_degree * excess)
        factor = _shortening(a, b, gap[i])
        for row, step in enumerate((a * factor, b * factor)):
            change = step - last[0, row, i]
            history[0, slot, row, i] = change
            history[1, slot, row, i] = change + last[1, row, i]
            last[0, row, i] = step


@summing_kernel
def _products(
    changes: Floats, step: Floats, moments: Floats, count: Floats, depth: int, start: int, stop: int
) -> Floats:
    """Return the inner products of the changes and, last, the step, weighted by the variances."""
    products = np.zeros((depth + 1, depth + 1))
    block = np.empty((depth + 2, 256))  # stays in the fastest cache
    for row in range(2):
        for first in range(start, stop, 256):
            size = min(256, stop - first)
            for i in range(size):
                j = np.uint64(first + i)
                block[depth + 1, i] = np.sqrt(count[j] * moments[2 + 2 * row, j])
                block[depth, i] = step[row, j] * block[depth + 1, i]
            for m in range(depth):
                for i in range(size):
                    block[m, i] = changes[m, row, np.uint64(first + i)] * block[depth + 1, i]
            for m in range(depth + 1):
                for n in range(m + 1):
                    total = products[m, n]
                    for i in range(size):
                        total += block[m, i] * block[n, i]
                    products[m, n] = products[n, m] = total
    return products


@kernel
def _mix(
    point: Floats,
    changes: Floats,
    mix: Floats,
    gap: Floats,
    start: int,
    stop: int,
    last: Floats,
    result: Floats,
) -> None:
    """Take the map's step less the mix of past changes."""
    for i in range(np.uint64(start), np.uint64(stop)):
        a, b = last[0, 0, i], last[0, 1, i]
        for m in range(mix.size):
            a -= mix[m] * changes[m, 0, i]
            b -= mix[m] * changes[m, 1, i]
        factor = _shortening(a, b, gap[i])
        last[1, 0, i], last[1, 1, i] = a * factor, b * factor
        result[2, i] = point[2, i]
        result[0, i], result[1, i] = point[0, i] + a * factor, point[1, i] + b * factor
