"""The GloSS filter of Radicchi, Ramasco and Fortunato.

With P the distribution of all weights and F(·, k) its k-fold convolution, a link between ends of
degrees k, k' and strengths s, s' has the weight w with a chance proportional to

    T(w) = P(w) · F(s − w, k − 1) · F(s' − w, k' − 1).

Each end holds its F on a lattice of its own, since one lattice for all would erase the small nodes.
"""

import math
from collections.abc import Callable
from functools import partial
from numbers import Integral
from typing import NamedTuple

import numpy as np

from ..api import BINS
from ..network import Floats, Ints, Network
from ..progress import status_line
from ..runtime import in_chunks, kernel
from ..selection import Evidence
from .convolution import log_powers

__all__ = ["score"]

_ROUNDING = 1e-11  # added to ln p, so that a p-value equal to alpha is never taken for less
_TINY = 1e-280  # a smaller sum may have lost terms to underflow
_FINEST = 2.0**-1000


class _Ends(NamedTuple):
    """The strength and lattice step of each end, and where its F(·, k − 1) starts in the tables."""

    strength: Floats
    step: Floats
    start: Ints
    table: Floats
    log_table: Floats


def score(network: Network, *, bins: int = BINS, progress: bool | None = None) -> Evidence:
    """Test each link against weights dealt out at random, given the strengths of its ends."""
    if not (isinstance(bins, Integral) and bins >= 2):
        raise ValueError(f"bins must be a whole number from 2 up, not {bins!r}")
    log_p, mean = np.zeros(network.weight.size), network.weight.copy()
    evidence = partial(Evidence, log_p, log_p.size, expected_weight=mean.copy)
    if not log_p.size or mean.min() == mean.max():
        return evidence()

    # Summed by rising weight, strengths do not depend on the order of the links.
    order = np.argsort(network.weight)
    weight, unit, whole = _in_units(network.weight[order])
    offset = network.n_nodes if network.two_sided else 0
    pairs = np.column_stack([network.source, network.target]).astype(np.int64)[order]
    pairs[:, 1] += offset
    degree, strength = np.bincount(pairs.ravel()), np.bincount(pairs.ravel(), weight.repeat(2))
    mantissa, exponent = np.frexp(np.maximum(strength / int(bins), 1.0 if whole else _FINEST))
    step = np.ldexp(1.0, exponent - (mantissa == 0.5))

    # An end with one link, or only the lightest weights, leaves its links no choice: p = 1.
    tested = np.flatnonzero(((degree > 1) & (strength > 0))[pairs].all(axis=1))
    if not tested.size:
        return evidence()
    used = np.flatnonzero(np.bincount(pairs[tested].ravel()))
    finer = step[pairs[tested]].min(axis=1)
    with status_line(progress) as show:
        ends = _tabulate(weight, degree, strength, step, used, whole, show)
        done = 0
        for spacing in np.unique(finer):
            links = tested[finer == spacing]
            for batch in np.array_split(links, 1 + links.size // 2**16):
                show(f"GloSS: {done:,} of {tested.size:,} links")
                found = _test(weight, batch, pairs[batch], spacing, ends)
                log_p[order[batch]] = np.minimum(found[0] + _ROUNDING, 0.0)
                mean[order[batch]] = network.weight[order[0]] + unit * found[1]
                done += batch.size
    return evidence(exact=whole and bool(step[used].max() == 1))


def _in_units(weight: Floats) -> tuple[Floats, float, bool]:
    """Return how many units each rising weight is above the first, the unit, and if all are whole.

    Neither a shift nor a change of unit alters the test, and both shorten the lattices. Weights
    count as whole if they are so in a decimal unit, or as multiples of the lightest.
    """
    for unit in *10.0 ** -np.arange(10), weight[0]:
        if weight[-1] / 2**62 < unit:
            count = np.rint(weight / unit)
            if (abs(count * unit - weight) <= 1e-15 * weight).all() and count[0] < count[-1]:
                excess = (count - count[0]).astype(np.int64)
                divisor = np.gcd.reduce(excess)
                return excess / divisor, unit * divisor, True
    span = weight[-1] - weight[0]
    return (weight - weight[0]) / span, span, False


def _tabulate(
    weight: Floats,
    degree: Ints,
    strength: Floats,
    step: Floats,
    used: Ints,
    whole: bool,
    show: Callable[[str], None],
) -> _Ends:
    """Compute F(·, k − 1) for the `used` ends; those of equal step and degree share a table."""
    start = np.zeros(degree.size, np.int64)
    tables, filled = [], 0
    for spacing in np.unique(step[used]):
        group = used[step[used] == spacing]
        size = int(strength[group].max() / spacing) + 2
        # A weight between two points is shared between them, which keeps its mean. Rounding
        # would lose the many light links of a hub.
        share, below = np.modf(weight[: np.searchsorted(weight, size * spacing)] / spacing)
        point = below.astype(np.int64)
        mass = np.bincount(point, 1 - share, size) + np.bincount(point + 1, share, size + 1)[:-1]
        powers, row = np.unique(degree[group] - 1, return_inverse=True)
        start[group] = filled + row * size
        filled += powers.size * size
        for table in log_powers(mass, powers.tolist(), exact=whole and spacing == 1):
            tables.append(table)
            show(f"GloSS: {len(tables):,} distributions")
    log_table = np.concatenate(tables)
    tables.clear()
    return _Ends(strength, step, start, np.exp(log_table), log_table)


def _test(weight: Floats, links: Ints, pairs: Ints, spacing: float, ends: _Ends) -> Floats:
    """Return ln p and the mean of T for `links`, whose finer ends have the step `spacing`.

    The rising weights are pooled in cells of that width, each standing at its mean.
    """
    reach = ends.strength[pairs].min(axis=1).max() + spacing
    weight = weight[: np.searchsorted(weight, reach)]
    first = np.flatnonzero(np.diff(np.rint(weight / spacing), prepend=-1))
    count = np.diff(first, append=weight.size).astype(np.float64)
    centre = np.add.reduceat(weight, first) / count
    observed = weight[links]
    cell = np.searchsorted(first, links, side="right") - 1
    lighter = np.searchsorted(weight, observed) - first[cell]

    def work(start: int, stop: int) -> None:
        _tails(start, stop, pairs, observed, cell, lighter, centre, count, ends, found)

    found = np.empty((2, links.size))
    in_chunks(work, links.size, 1 + 2**21 // count.size)
    return found


@kernel
def _tails(
    start: int,
    stop: int,
    pairs: Ints,
    observed: Floats,
    cell: Ints,
    lighter: Ints,
    centre: Floats,
    count: Floats,
    ends: _Ends,
    found: Floats,
) -> None:
    """Fill `found` with ln(Σ T(w ≥ observed) / Σ T(w)) and with Σ w T(w) / Σ T(w).

    A link's own cell stands at the observed weight, where T cannot be 0, and the weights in it
    that are `lighter` stay out of the tail.
    """
    strength, step, offset, table, log_table = ends
    for link in range(start, stop):
        i, j, own = pairs[link, 0], pairs[link, 1], cell[link]
        s_i, s_j, per_i, per_j = strength[i], strength[j], 1 / step[i], 1 / step[j]
        at_i, at_j = offset[i], offset[j]
        total = tail = moment = 0.0
        for c in range(count.size):
            w = observed[link] if c == own else centre[c]
            if w > min(s_i, s_j):
                break
            f = _read(table, at_i, (s_i - w) * per_i) * _read(table, at_j, (s_j - w) * per_j)
            total += count[c] * f
            moment += count[c] * f * w
            if c >= own:
                tail += (count[c] - lighter[link] * (c == own)) * f
        if tail > _TINY:
            found[0, link], found[1, link] = math.log(tail / total), moment / total
            continue
        total = tail = moment = -math.inf
        for c in range(count.size):
            w = observed[link] if c == own else centre[c]
            if w > min(s_i, s_j):
                break
            f = _read_log(log_table, at_i, (s_i - w) * per_i)
            f += _read_log(log_table, at_j, (s_j - w) * per_j)
            total = np.logaddexp(total, math.log(count[c]) + f)
            moment = np.logaddexp(moment, math.log(count[c] * w) + f)
            if c >= own:
                tail = np.logaddexp(tail, math.log(count[c] - lighter[link] * (c == own)) + f)
        found[0, link], found[1, link] = tail - total, math.exp(moment - total)


@kernel
def _read(table: Floats, start: int, x: float) -> float:
    """Interpolate linearly at `x` in the table that begins at `start`."""
    n = int(x)
    return table[start + n] * (n + 1 - x) + table[start + n + 1] * (x - n)


@kernel
def _read_log(table: Floats, start: int, x: float) -> float:
    """The same as `_read`, from logarithms to logarithm."""
    n = int(x)
    return np.logaddexp(
        table[start + n] + math.log(n + 1 - x), table[start + n + 1] + math.log(x - n)
    )
