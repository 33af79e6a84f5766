"""Newton's method with conjugate gradients, for the problems that stall the fixed point.

It minimises the negative log-likelihood, which is convex.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ..network import Floats
from .domain import moved, nearest
from .sums import Sums
from .tree import Forest

__all__ = ["iterate"]

_LONGEST_A = 4.0
_EPSILON = np.finfo(np.float64).eps


def iterate(sums: Sums, sums_at: Callable[[Floats], Sums]) -> Iterator[tuple[Sums, float]]:
    """Yield the sums at one point after another, each with its distance from the solution.

    The distance is in standard deviations of the ensemble. Unlike the residual, it sees an error
    in a light link beside a heavy one. Ends when no step helps.
    """
    while True:
        system = _System(sums)
        step = system.solve()
        slope = _dot(system.gradient, step)
        yield sums, math.sqrt(abs(slope)) if system.resolved else math.inf
        found = _line_search(system, step, slope, sums_at)
        if found is None:
            return
        sums = found


class _System:
    """Newton's equations at one point, in a and the coordinates of a `Forest`."""

    def __init__(self, sums: Sums) -> None:
        problem = sums.problem
        self.sums, self.forest = sums, Forest(problem, sums.point)
        inner = self.forest.inner
        self._balance, rounding = np.zeros((2, inner.size))
        for place, mode in enumerate(self._modes()):
            terms = (problem.count * problem.excess * mode[1])[mode[1] != 0]
            self._balance[place] = math.fsum(terms.tolist())
            rounding[place] = 0 if problem.exact else _EPSILON * np.abs(terms).sum()
        self.gradient, stiffness = self.gradient_at(sums)
        # Whether the rounding in the strengths themselves leaves the light links determined.
        self.resolved = bool((rounding <= 0.01 * np.sqrt(stiffness)).all())

        # A little damping holds a still along the directions that change no probability.
        self._damping = problem.count * 1e-13 * np.maximum(problem.degree, 1)
        var_degree, covariance, var_excess = sums.moments[2:] * problem.count
        var_excess[inner], covariance[inner], covariance[self.forest.fixed] = stiffness, 0, 0
        var_excess[var_excess == 0] = 1
        var_degree += self._damping
        self._inverse_blocks = np.array([[var_excess, covariance], [covariance, var_degree]])
        self._inverse_blocks /= var_degree * var_excess - covariance**2

    def _modes(self) -> Iterator[Floats]:
        """Yield the direction of each inner coordinate."""
        for inner in self.forest.inner:
            step = np.zeros((2, self.sums.problem.size))
            step[1, inner] = 1
            yield self.forest.direction(step)

    def gradient_at(self, sums: Sums) -> tuple[Floats, Floats]:
        """Return the gradient, and the Hessian's diagonal for the inner coordinates."""
        problem = sums.problem
        errors = [sums.moments[0] - problem.degree, problem.excess - sums.moments[1]]
        gradient = problem.count * np.array(errors)
        gradient[1, self.forest.fixed] = 0
        stiffness = np.zeros(self._balance.size)
        for place, mode in enumerate(self._modes()):
            # Summed pair by pair, the heavy links inside the subtree cancel exactly.
            _, response, flow = sums.along(mode) * problem.count
            gradient[1, self.forest.inner[place]] = self._balance[place] - flow.sum() / 2
            stiffness[place] = _dot(response, mode[1])
        return gradient, stiffness

    def solve(self) -> Floats:
        """Return Newton's step, by conjugate gradients preconditioned with the 2×2 blocks."""
        count = self.sums.problem.count
        remainder = -self.gradient
        step, search = np.zeros_like(remainder), (self._inverse_blocks * remainder).sum(axis=1)
        size = _dot(remainder, search)
        goal = size * 1e-8
        for _ in range(min(20 + 4 * count.size, 200)):
            product = self.forest.gradient(
                self.sums.along(self.forest.direction(search))[:2] * count
            )
            product[0] += self._damping * search[0]
            curvature = _dot(search, product)
            if not curvature > 0:
                break
            step += size / curvature * search
            remainder -= size / curvature * product
            scaled = (self._inverse_blocks * remainder).sum(axis=1)
            size, previous = _dot(remainder, scaled), size
            if size <= goal:
                break
            search = scaled + size / previous * search
        return step


def _line_search(
    system: _System, step: Floats, slope: float, sums_at: Callable[[Floats], Sums]
) -> Sums | None:
    """Halve the step until it stays well inside the domain and hardly passes the minimum.

    This looks at the slope, since the objective itself loses the light links to rounding.
    """
    problem, point = system.sums.problem, system.sums.point
    if not slope < 0:
        return None
    closest = 0.1 * system.sums.nearest.gap
    length = 1 / max(1.0, np.abs(step[0]).max() / _LONGEST_A)
    for _ in range(100):
        trial = moved(point, system.forest.direction(length * step))
        if (nearest(problem, trial).gap >= closest).all():
            sums = sums_at(trial)
            if _dot(system.gradient_at(sums)[0], step) <= -0.25 * slope:
                return sums
        length /= 2
    return None


def _dot(x: Floats, y: Floats) -> float:
    """Not BLAS, whose result can depend on its number of threads."""
    return float((x * y).sum())
