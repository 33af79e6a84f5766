"""Sums over all pairs in linear time.

A pair's terms are smooth in either end's a and in the logarithm of its distance from the edge
of the domain. So that plane is cut into cells, and the classes in a crowded cell are replaced by
a grid of Chebyshev nodes: *proxies*, with signed counts. The pair kernel runs on the *sites*
(proxies and uncrowded classes), and its sums are interpolated back.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..network import Floats, Ints
from ..runtime import in_chunks
from . import chebyshev
from .chebyshev import BATCH, NODES, ORDER
from .kernels import subtract_twins
from .problem import Problem
from .sums import Sums, as_table

__all__ = ["sums_for"]

_DIRECT_UP_TO = 2500  # classes
_WIDTH = 2.0  # the terms have poles at a distance of π, so the error falls as 6.4^−ORDER
_GRID = ORDER * ORDER
_CHUNK = 1 << 16
_SPOT_CHECKS = 32


def sums_for(problem: Problem, point: Floats, on_sweep: Callable[[], None] = lambda: None) -> Sums:
    """Return the sums at `point`, by whichever method suits the size."""
    large = problem.size > _DIRECT_UP_TO and np.isfinite(point).all()
    return (ProxySums if large else Sums)(problem, point, on_sweep)


class ProxySums(Sums):
    """The same sums as `Sums`, to about eleven digits."""

    def __init__(self, problem: Problem, point: Floats, on_sweep: Callable[[], None]) -> None:
        super().__init__(problem, point, on_sweep)
        self._places, key, corner, shape = self._locate()
        members = np.bincount(key)
        crowded = np.flatnonzero(members[1:] > _GRID)
        self._n_cells = crowded.size
        cell = np.zeros(members.size, np.min_scalar_type(crowded.size))  # narrow, for a radix sort
        cell[crowded + 1] = np.arange(1, crowded.size + 1)
        self._order = np.argsort(cell[key], kind="stable")
        self._lone = self._order[: problem.size - members[crowded + 1].sum()]
        self._batches = _batches(self._lone.size, members[crowded + 1])

        group, *index = np.unravel_index(crowded, shape)
        a, distance = _WIDTH * ((corner[:, None] + index)[..., None] + (NODES + 1) / 2)
        gap = np.logaddexp(0, distance) if problem.discrete else np.exp(distance)
        high, low = -point[1:, self.nearest.usual[group], None, None]
        proxies = np.array(np.broadcast_arrays(a[:, :, None], high, low + gap[:, None, :]))

        group = np.r_[problem.group[self._lone], group.repeat(_GRID)]
        self._by_group = np.argsort(group, kind="stable")
        self._site = np.argsort(self._by_group)  # where each lone class, then each proxy, went
        self._count = self._gather(problem.count)
        table = as_table(proxies.reshape(3, -1), self._count, problem.discrete)
        self._sites = self._arrange(self.table, table)

        # Twins that are both lone skip each other; other classes subtract their twin afterwards.
        site = np.full(problem.size + 1, -1)
        site[self._lone] = self._site[: self._lone.size]
        twin = site[problem.twin[self._lone]]
        self._counted_twin = problem.twin.copy()
        self._counted_twin[self._lone[twin >= 0]] = -1
        group = group[self._by_group]
        twin = np.r_[twin, np.full(self._count.size, -1)][self._by_group]
        self._layout = group, twin, np.searchsorted(group, np.arange(len(problem.rule) + 1))

    def _locate(self) -> tuple[Floats, Ints, Floats, tuple[int, ...]]:
        """Return each class's place within its cell, the cell's key, and how to read a key.

        Key 0 is for the classes that have no place: their gap is to another partner.
        """
        problem, (partner, gap, usual) = self.problem, self.nearest
        gap = np.where(partner < 0, 1.0, gap)
        plane = np.array([self.point[0], np.log(np.expm1(gap) if problem.discrete else gap)])
        plane /= _WIDTH
        index = np.floor(plane)
        places = 2 * (plane - index) - 1
        corner = index.min(axis=1)
        shape = (len(problem.rule), *(index.max(axis=1) - corner + 1).astype(int))
        key = (problem.group * shape[1] + (index[0] - corner[0])) * shape[2] + index[1] - corner[1]
        key = np.where(partner == usual[problem.group], key + 1, 0).astype(np.intp)
        return places, key, corner, shape

    def _arrange(self, of_classes: Floats, of_proxies: Floats) -> Floats:
        """Return the sites' columns."""
        return np.hstack([of_classes[:, self._lone], of_proxies]).take(self._by_group, axis=1)

    def _gather(self, weights: Floats) -> Floats:
        """Return weights for the proxies that act like these weights on the classes."""

        def work(start: int, stop: int) -> Floats:
            moments = np.zeros((self._n_cells, ORDER, ORDER))
            chebyshev.gather(self._places, self._order, self._batches[start:stop], weights, moments)
            return moments

        parts = in_chunks(work, len(self._batches), _CHUNK // BATCH)
        return chebyshev.to_nodes(np.sum(parts, axis=0)).ravel()

    def _spread(self, at_sites: Floats) -> Floats:
        """Return values for the classes from those at the sites."""
        at_sites = at_sites[:, self._site]
        values = np.empty((len(at_sites), self.problem.size))
        values[:, self._lone], at_proxies = np.hsplit(at_sites, [self._lone.size])
        series = chebyshev.to_series(at_proxies.reshape(len(values), self._n_cells, ORDER, ORDER))

        def work(start: int, stop: int) -> None:
            batches = self._batches[start:stop]
            chebyshev.interpolate(self._places, self._order, batches, series, values)

        in_chunks(work, len(self._batches), _CHUNK // BATCH)
        return values

    @cached_property
    def _site_moments(self) -> Floats:
        return self._add_up(self._sites, np.arange(self._site.size), self._layout, None, None)

    def _along(self, direction: Floats) -> Floats:
        """Return `along`, twins included.

        A proxy as a partner moves as its classes do on average. As the end being summed for it
        stands still, and each class adds the effect of its own move. So every site is listed
        twice, once in each part.
        """
        size, (group, twin, bounds) = self._site.size, self._layout
        moves = [self._gather(self.problem.count * row) for row in direction]
        mean = np.divide(moves, self._count, out=np.zeros_like(moves), where=self._count != 0)
        both = np.hstack([self._arrange(direction, mean), self._arrange(direction, 0 * mean)])
        layout = np.tile(group, 2), np.tile(twin, 2), bounds
        sums = self._add_up(np.tile(self._sites, 2), np.arange(size, 2 * size), layout, both, None)
        sums = self._spread(sums)
        _, excess, var_degree, covariance, var_excess = self._spread(self._site_moments)
        a, b = direction[0].copy(), direction[1] + direction[2]
        a[self._lone] = b[self._lone] = 0
        sums[:3] += var_degree * a - covariance * b, var_excess * b - covariance * a, excess * b
        return sums

    def _total(self, direction: Floats | None, entropy: bool | None) -> Floats:
        problem = self.problem
        if direction is not None:
            sums = self._along(direction)
        elif entropy:
            rows = np.arange(self._site.size)
            sums = self._spread(self._add_up(self._sites, rows, self._layout, None, entropy))
        else:
            sums = self._spread(self._site_moments)
        fixed = self._counted_twin, problem.group, problem.rule, float(problem.discrete)

        def work(start: int, stop: int) -> None:
            subtract_twins(self.table, start, stop, *fixed, direction, entropy, sums)

        in_chunks(work, problem.size, _CHUNK)
        return sums

    def checked_residual(self) -> float:
        """Add the error of the proxies, as found by summing some classes directly."""
        evenly = self._order[np.linspace(0, self.problem.size - 1, _SPOT_CHECKS).astype(np.intp)]
        rows = np.r_[evenly, self.problem.excess.argmax(), self.problem.degree.argmax()]
        exact, found = self.directly(rows)[:2], self.moments[:2, rows]
        return self.residual + float(np.max(np.abs(found - exact) / np.maximum(exact, 1e-300)))


def _batches(start: int, members: Ints) -> Ints:
    """Cut consecutive cells of these sizes into batches (cell, start, stop)."""
    stops = start + members.cumsum()
    pieces = -(-members // BATCH)
    cell = np.arange(members.size).repeat(pieces)
    starts = (stops - members)[cell] + BATCH * (
        np.arange(cell.size) - (pieces.cumsum() - pieces)[cell]
    )
    return np.column_stack([cell, starts, np.minimum(starts + BATCH, stops[cell])])
