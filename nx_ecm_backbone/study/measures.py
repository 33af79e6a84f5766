"""Sizes and similarities of sets of links."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..network import Bools, Floats, Network

__all__ = ["giant_size", "linked_nodes", "ratio", "similarity"]


def linked_nodes(network: Network, keep: Bools) -> int:
    """Return the number of nodes that the marked links touch."""
    touched = np.zeros(network.n_nodes, bool)
    touched[network.source[keep]] = touched[network.target[keep]] = True
    return int(touched.sum())


def giant_size(network: Network, keep: Bools) -> int:
    """Return the most nodes that the marked links connect, ignoring direction; 0 without links."""
    if not keep.any():
        return 0
    ends = network.source[keep], network.target[keep]
    matrix = sparse.csr_array((np.ones(ends[0].size), ends), shape=(network.n_nodes,) * 2)
    return int(np.bincount(connected_components(matrix, directed=False)[1]).max())


def similarity(first: Floats | Bools, second: Floats | Bools) -> float:
    """Return Σ min / Σ max: the Jaccard index of two masks, or its weighted form."""
    return ratio(np.minimum(first, second).sum(), np.maximum(first, second).sum())


def ratio(part: float, whole: float) -> float:
    """Return `part / whole`, or NaN if there is no whole."""
    return float(part / whole) if whole else math.nan
