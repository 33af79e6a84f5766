"""NetworkX graphs of all four classes, and their views."""

from collections.abc import Hashable
from itertools import chain, compress
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ..network import Floats, Ints
from .base import SIDE_ATTRIBUTES, Adapter, Sides, graph_direction, missing_weight, object_array

__all__ = ["Reader"]


class Reader(Adapter):
    """Holds the graph's parts and not the graph, since a view cannot be pickled."""

    def __init__(
        self, G: nx.Graph, weight: Hashable, directed: bool | None, bipartite: Sides
    ) -> None:
        directed = graph_direction(G.is_directed(), directed)
        self._class, self._graph, self._weight = type(G), G.graph, weight
        self._nodes = dict(G.nodes(data=True))
        self.labels = object_array(self._nodes)
        source, target, self._data = self._pairs(G)
        self._keys = None
        if G.is_multigraph():
            parallel = [len(edges) for edges in self._data]
            source, target = source.repeat(parallel), target.repeat(parallel)
            self._keys = list(chain.from_iterable(self._data))
            self._data = [data for edges in self._data for data in edges.values()]
        self._source, self._target = source, target

        if weight is None:
            weights = np.ones(source.size)
        elif self._data and not any(weight in data for data in self._data):
            raise missing_weight(weight, set().union(*self._data))
        else:
            weights = self._weights(source, target, [data.get(weight, 1) for data in self._data])
        self._load(source, target, weights, directed, repeats=G.is_multigraph())
        nodes = self._nodes.values()
        used = (key for key in SIDE_ATTRIBUTES if any(key in data for data in filter(None, nodes)))
        self._split(bipartite, ([data.get(key) for data in nodes] for key in used))

    def _pairs(self, G: nx.Graph) -> tuple[Ints, Ints, list[Any]]:
        """Return the ends and the dictionary of each adjacent pair.

        These loops run in C, several times faster than ``G.edges(data=True)``.
        """
        index = dict(zip(self._nodes, range(len(self._nodes)), strict=True))
        rows = list(map(dict(G.adjacency()).__getitem__, self._nodes))
        source = np.arange(len(rows)).repeat(list(map(len, rows)))
        target = np.fromiter(map(index.__getitem__, chain.from_iterable(rows)), np.intp)
        data = chain.from_iterable([row.values() for row in rows])
        if G.is_directed():
            return source, target, list(data)
        once = source <= target
        return source[once], target[once], list(compress(data, once.tobytes()))

    def _empty(self) -> nx.Graph:
        G = self._class()
        G.graph.update(self._graph)
        G.add_nodes_from(self._nodes)
        for node, data in self._nodes.items():
            if data:
                G.nodes[node].update(data)
        return G

    def _subgraph(self, edges: Ints, log_p: Floats | None) -> nx.Graph:
        chosen = edges.tolist()
        data = [self._data[edge] for edge in chosen]
        if log_p is not None:
            data = [{**d, "p_value": p} for d, p in zip(data, np.exp(log_p).tolist(), strict=True)]
        ends = self.labels[self._source[edges]], self.labels[self._target[edges]]
        keys = [] if self._keys is None else [[self._keys[edge] for edge in chosen]]
        G = self._empty()
        G.add_edges_from(zip(*ends, *keys, data, strict=True))
        return G

    def rebuild(self, source: Ints, target: Ints, weight: NDArray[Any]) -> nx.Graph:
        G = self._empty()
        edges = zip(self.labels[source], self.labels[target], weight.tolist(), strict=True)
        G.add_weighted_edges_from(edges, "weight" if self._weight is None else self._weight)
        return G

    def detach(self) -> None:
        super().detach()
        self._graph = dict(self._graph)
        self._nodes = {node: dict(data) for node, data in self._nodes.items()}
        self._data = list(map(dict, self._data))
