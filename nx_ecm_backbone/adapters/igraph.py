"""igraph graphs."""

from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import chain
from numbers import Integral
from typing import Any

import igraph as ig
import numpy as np
from numpy.typing import NDArray

from ..network import Bools, Floats, Ints
from .base import SIDE_ATTRIBUTES, Adapter, Sides, graph_direction, missing_weight, object_array

__all__ = ["Reader"]


class Reader(Adapter):
    """Vertices are labelled by `name` if all have a distinct one, and otherwise by index."""

    def __init__(self, g: ig.Graph, weight: Any, directed: bool | None, bipartite: Sides) -> None:
        directed = graph_direction(g.is_directed(), directed)
        self._graph = g
        self._weight = weight if isinstance(weight, str) else "weight"
        attributes = g.vs.attributes()
        names = g.vs["name"] if "name" in attributes else []
        named = len(set(names) - {None}) == g.vcount()
        self.labels = object_array(names) if named else np.arange(g.vcount())
        ends = np.fromiter(chain.from_iterable(g.get_edgelist()), np.intp, 2 * g.ecount())
        source, target = ends[::2].copy(), ends[1::2].copy()
        weights = self._weights(source, target, _edge_values(g, weight))
        self._load(source, target, weights, directed, repeats=True)
        self._split(bipartite, (g.vs[key] for key in SIDE_ATTRIBUTES[::-1] if key in attributes))

    def locate(self, labels: Iterable[Any], *, targets: bool = False) -> Ints:
        """As in igraph itself, a vertex can be given by name, by index or as a `Vertex`."""

        def label(vertex: Any) -> Any:
            if isinstance(vertex, ig.Vertex):
                return self.labels[vertex.index]
            is_index = isinstance(vertex, Integral) and 0 <= int(vertex) < len(self.labels)
            return self.labels[int(vertex)] if is_index and not numbered else vertex

        numbered = any(isinstance(name, Integral) for name in self.labels[:1])
        return super().locate(map(label, labels), targets=targets)

    def _sides(self, bipartite: Sides, marks: Iterable[Sequence[Any]]) -> Bools | None:
        """Also take igraph's usual form of the sides, a boolean for each vertex."""
        if isinstance(bipartite, list | tuple | np.ndarray) and len(bipartite) == len(self.labels):
            types = np.array(bipartite)
            if types.dtype.kind in "bi" and np.isin(types, (0, 1)).all():
                return types.astype(bool)
        return super()._sides(bipartite, marks)

    def _subgraph(self, edges: Ints, log_p: Floats | None) -> ig.Graph:
        g = self._graph.subgraph_edges(edges.tolist(), delete_vertices=False)
        if log_p is not None:
            g.es["p_value"] = np.exp(log_p).tolist()
        return g

    def rebuild(self, source: Ints, target: Ints, weight: NDArray[Any]) -> ig.Graph:
        g = self._graph.subgraph_edges([], delete_vertices=False)
        for name in g.es.attributes():
            del g.es[name]
        g.add_edges(list(zip(source.tolist(), target.tolist(), strict=True)))
        g.es[self._weight] = weight.tolist()
        return g

    def detach(self) -> None:
        super().detach()
        self._graph = self._graph.copy()


def _edge_values(g: ig.Graph, weight: Any) -> Sequence[Any]:
    if weight is None:
        return [1] * g.ecount()
    if isinstance(weight, str):
        # igraph stores None for an edge that lacks the attribute.
        values = g.es[weight] if weight in g.es.attributes() else []
        if g.ecount() and all(value is None for value in values):
            raise missing_weight(weight, set(g.es.attributes()) - {weight})
        return [1 if value is None else value for value in values]
    if isinstance(weight, Mapping | Set) or not isinstance(weight, Iterable):
        kind = type(weight).__name__
        raise TypeError(f"weights must be an attribute name, a sequence or None, not {kind!r}")
    values = list(weight)
    if len(values) != g.ecount():
        raise ValueError(f"got {len(values)} weights for {g.ecount()} edges")
    return values
