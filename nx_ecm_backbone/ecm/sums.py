"""Sums over all pairs at one point, added up directly."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..network import Floats, Ints
from ..runtime import in_chunks
from .domain import Nearest, nearest
from .kernels import pair_sums
from .problem import Problem

__all__ = ["Sums", "as_table"]

_PAIRS_PER_CHUNK = 1 << 21


def as_table(point: Floats, count: Floats, discrete: bool) -> Floats:
    """Return the kernels' table of classes."""
    table = np.empty((5, count.size))
    np.exp(point[0], out=table[0])
    table[1] = np.exp(-(point[1] + point[2])) if discrete else 1.0
    table[2:4], table[4] = point[1:], count
    return table


class Sums:
    """For one end of each class, sums over all its partners. Each takes one *sweep*."""

    def __init__(self, problem: Problem, point: Floats, on_sweep: Callable[[], None]) -> None:
        self.problem, self.point, self._on_sweep = problem, point, on_sweep
        self.table = as_table(point, problem.count, problem.discrete)

    @cached_property
    def nearest(self) -> Nearest:
        return nearest(self.problem, self.point)

    @cached_property
    def moments(self) -> Floats:
        """The mean free degree and excess, Var(degree), their covariance, and Var(excess)."""
        self._on_sweep()
        return self._total(None, None)

    @cached_property
    def residual(self) -> float:
        """The largest relative error in a degree or an excess, and so a bound for strengths."""
        return self.error(self.moments, slice(None))

    def checked_residual(self) -> float:
        """Return the residual, including any error of the summation itself."""
        return self.residual

    def error(self, moments: Floats, classes: Ints | slice) -> float:
        """Return the largest relative error of these classes' moments; infinite for NaN."""
        targets = self.problem.degree[classes], self.problem.excess[classes]
        errors = [
            np.max(np.abs(mean - target) / np.maximum(target, 1e-300), initial=0.0)
            for mean, target in zip(moments[:2], targets, strict=True)
        ]
        return float(max(errors)) if np.isfinite(errors).all() else np.inf

    def along(self, direction: Floats) -> Floats:
        """Return the Hessian times `direction` (two rows), and Σⱼ ⟨excessᵢⱼ⟩ (δbᵢ + δbⱼ)."""
        self._on_sweep()
        return self._total(direction, None)[:3]

    def entropy(self) -> float:
        """Return the entropy of the ensemble."""
        return float((self.problem.count * self._total(None, True)[0]).sum() / 2)

    def _total(self, direction: Floats | None, entropy: bool | None) -> Floats:
        return self.directly(np.arange(self.problem.size), direction, entropy)

    def directly(
        self, rows: Ints, direction: Floats | None = None, entropy: bool | None = None
    ) -> Floats:
        """Return the exact sums of the classes in `rows`."""
        problem = self.problem
        layout = problem.group, problem.twin, problem.bounds
        return self._add_up(self.table, rows, layout, direction, entropy)

    def _add_up(
        self,
        table: Floats,
        rows: Ints,
        layout: tuple[Ints, Ints, Ints],
        direction: Floats | None,
        entropy: bool | None,
    ) -> Floats:
        rule, discrete = self.problem.rule, float(self.problem.discrete)

        def work(start: int, stop: int) -> Floats:
            sums = np.empty((5, stop - start))
            pair_sums(table, rows[start:stop], *layout, rule, discrete, direction, entropy, sums)
            return sums

        return np.hstack(in_chunks(work, rows.size, 1 + _PAIRS_PER_CHUNK // (1 + table.shape[1])))
