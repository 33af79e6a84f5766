"""Dianati's marginal likelihood filter.

Each of the T units of weight falls on a pair with a chance q set by the strengths of its ends, so
a link has the p-value P(Binomial(T, q) ≥ w). That is the incomplete beta function
I_q(w, T − w + 1), which also serves for weights that are not whole.
"""

from functools import partial

import numpy as np
from scipy.special import betainc, gammaln, xlog1py, xlogy

from ..network import Floats, Network
from ..selection import Evidence

__all__ = ["score", "trials_and_chance"]

_FAR = 1e-100  # smaller tails are computed as logarithms
_DEPTH = 12  # that far out, the continued fraction settles in fewer steps than this


def score(network: Network) -> Evidence:
    """Test each link against units of weight dealt out in proportion to the strengths."""
    trials, chance = trials_and_chance(network)
    weight = network.weight
    tail = betainc(weight, trials - weight + 1, chance)
    log_p = np.log(np.maximum(tail, _FAR))
    far = tail < _FAR
    log_p[far] = _log_far_tail(weight[far], trials[far], chance[far])
    if not np.isfinite(log_p).all():
        raise ValueError("the weights are too large to be taken as counts; use a larger unit")
    return Evidence(log_p, _n_pairs(network), expected_weight=partial(np.multiply, trials, chance))


def trials_and_chance(network: Network) -> tuple[Floats, Floats]:
    """Return each link's T and q: sᵢsⱼ/2T², or sᵢsⱼ/T² if sources differ from targets.

    The two directions of a directed bipartite network each have their own T, since no weight can
    fall within a side.
    """
    strength, weight = network.margins.strength, network.weight
    if network.side is None:
        trials = np.full(weight.size, weight.sum())
    else:
        direction = network.side[network.source].astype(np.intp)
        trials = np.bincount(direction, weight)[direction].astype(np.float64)
    chance = (strength[0][network.source] / trials) * (strength[-1][network.target] / trials)
    if (chance < 1e-300).any():
        raise ValueError("the weights span more digits than floating point can resolve")
    return trials, np.minimum(chance, 1.0) if network.two_sided else chance / 2


def _n_pairs(network: Network) -> int:
    """Return the number of pairs of distinct nodes with q > 0."""
    sends, receives = network.margins.degree[[0, -1]] > 0
    if network.side is not None:
        sides = network.side, ~network.side
        return sum(int(sends[side].sum()) * int(receives[~side].sum()) for side in sides)
    ordered = int(sends.sum()) * int(receives.sum()) - int((sends & receives).sum())
    return ordered if network.directed else ordered // 2


def _log_far_tail(w: Floats, T: Floats, q: Floats) -> Floats:
    """Return ln I_q(w, T − w + 1) for w far above Tq, as mass · (1 − q) / a continued fraction."""
    fraction = np.ones(w.size)
    for m in range(_DEPTH, -1, -1):
        even = (m + 1) / (w + 2 * m + 1) * ((T - w - m) * q / (w + 2 * m + 2))
        odd = (w + m) / (w + 2 * m) * ((T + m + 1) * q / (w + 2 * m + 1))
        fraction = 1 - odd / (1 + even / fraction)
    # Written around the mean, since ln T! alone is too large to leave any digits of the mass.
    mean = T * q
    log_mass = _stirling(T) - _stirling(w) - _stirling(T - w)
    log_mass -= xlog1py(w, (w - mean) / mean) + xlog1py(T - w, (mean - w) / (T - mean))
    return log_mass + np.log1p(-q) - np.log(fraction)


def _stirling(x: Floats) -> Floats:
    """Return ln x! − x ln x + x."""
    small, large = np.minimum(x, 1e3), np.maximum(x, 1e3)
    series = np.log(2 * np.pi * large) / 2 + (1 - large**-2 / 30) / 12 / large
    return np.where(x < 1e3, gammaln(small + 1) - xlogy(small, small) + small, series)
