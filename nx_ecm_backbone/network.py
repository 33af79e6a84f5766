"""The one array form of a network, and its validation."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .caching import cached_property

__all__ = ["Bools", "Floats", "Ints", "Margins", "Network", "as_weights", "merge_edges"]

Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]
Ints = NDArray[np.signedinteger[Any]]


@dataclass(frozen=True, eq=False)
class Margins:
    """Degrees and strengths: all that a null model knows of a network.

    Both have a column for each node. Row 0 counts the node as a source and row -1 as a target;
    in a plain undirected network that is one and the same row.
    """

    degree: Ints
    strength: Floats
    whole: bool  # whether every weight is a whole number
    nearly_whole: bool  # or is one but for round-off
    side: Bools | None = None


@dataclass(frozen=True, eq=False)
class Network:
    """Links between the nodes ``0 .. n_nodes - 1``: no loops, no repeats, positive weights.

    `side` marks the second kind of node in a bipartite network. If that is undirected, every
    link runs from the first kind to the second.
    """

    n_nodes: int
    source: Ints
    target: Ints
    weight: Floats
    directed: bool
    side: Bools | None = None

    @property
    def two_sided(self) -> bool:
        """Whether being a link's source differs from being its target."""
        return self.directed or self.side is not None

    @cached_property
    def margins(self) -> Margins:
        """The degrees and strengths."""
        ends = self.source, self.target
        degree = np.array([np.bincount(end, minlength=self.n_nodes) for end in ends])
        strength = np.array([np.bincount(end, self.weight, self.n_nodes) for end in ends], float)
        if not self.two_sided:
            degree, strength = degree[:1] + degree[1:], strength[:1] + strength[1:]
        whole = bool((self.weight == np.floor(self.weight)).all())
        nearly = whole or (_nearly_whole(self.weight[:64]) and _nearly_whole(self.weight))
        return Margins(degree, strength, whole, nearly, self.side)


def _nearly_whole(weight: Floats) -> bool:
    return bool((abs(weight - np.rint(weight)) <= 1e-6 * np.minimum(weight, 1000)).all())


def as_weights(values: Sequence[Any] | NDArray[Any], name_edge: Callable[[int], str]) -> Floats:
    """Return `values` as float64, or raise `ValueError` naming the first that is no weight."""
    try:
        array = np.asarray(values)
    except ValueError:  # some of them are sequences
        array = np.array(None)
    if array.ndim == 1 and array.dtype.kind in "biuf":
        weights = array.astype(np.float64, copy=False)
    else:
        weights = np.array([_number_or_nan(value) for value in values], np.float64)
    if weights.size and not (weights.min() >= 0 and (top := float(weights.max())) < np.inf):
        edge = int(np.argmin((weights >= 0) & (weights < np.inf)))
        value = values[edge]
        shown = value.item() if isinstance(value, np.number | np.str_) else value
        raise ValueError(
            f"edge {name_edge(edge)} has weight {shown!r}; "
            "weights must be finite numbers that are not negative"
        )
    if weights.size and 2 * top * weights.size == np.inf:
        raise ValueError(f"weights up to {top:g} are too large to add up; use a larger unit")
    return weights


def _number_or_nan(value: Any) -> float:
    if not isinstance(value, str | bytes | complex | np.ndarray | np.datetime64 | np.timedelta64):
        with suppress(TypeError, ValueError, OverflowError):
            return float(value)
    return np.nan


def merge_edges(
    n_nodes: int, source: Ints, target: Ints, weight: Floats, directed: bool, repeats: bool
) -> tuple[Network, Ints | None]:
    """Turn edges into links: sum parallel ones, and drop self-loops and weights of zero.

    `repeats` says whether there can be parallel edges. Returns the network, its links in order
    of first appearance, and each edge's link (-1 for none), or None if edges and links are the
    same.
    """
    link = None
    loop = source == target
    if repeats:
        low = source if directed else np.minimum(source, target)
        high = target if directed else np.maximum(source, target)
        pair = low.astype(np.int64) * n_nodes + high
        if (np.diff(np.sort(pair)) == 0).any():
            _, first, inverse = np.unique(pair, return_index=True, return_inverse=True)
            link = np.argsort(np.argsort(first))[inverse]
            first.sort()
            source, target, loop = source[first], target[first], loop[first]
            weight = np.bincount(link, weight).astype(np.float64, copy=False)
    real = (weight > 0) & ~loop
    if not real.all():
        renumbered = np.where(real, np.cumsum(real) - 1, -1)
        link = renumbered if link is None else renumbered[link]
        source, target, weight = source[real], target[real], weight[real]
    return Network(n_nodes, source, target, weight, directed), link
