"""Synthetic networks of any size."""

import numpy as np
from numpy.typing import NDArray

__all__ = ["heavy_tailed"]


def heavy_tailed(
    n_nodes: int, n_links: int, seed: int = 0
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.float64]]:
    """Return the sources, targets and weights of distinct links, each with source < target.

    Degrees follow a power law of exponent 2.5. Weights are log-normal and heavier between hubs;
    being real, they give nearly every node a strength of its own.
    """
    rng = np.random.default_rng(seed)
    size = rng.permutation(np.arange(1, n_nodes + 1) ** (-1 / 1.5))
    ends = np.arange(n_nodes).repeat(rng.multinomial(5 * n_links // 2, size / size.sum()))
    a, b = rng.permutation(ends)[: ends.size // 2 * 2].reshape(2, -1)
    pairs = np.sort((np.minimum(a, b) * n_nodes + np.maximum(a, b))[a != b])
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]
    source, target = np.divmod(rng.choice(pairs, n_links, replace=False), n_nodes)
    scale = (size[source] * size[target] / size.mean() ** 2) ** 0.25
    return source, target, scale * rng.lognormal(0, 1.5, n_links)
