"""Seeded networks that are hard to fit."""

import itertools

import networkx as nx
import numpy as np

WEIGHTINGS = {
    "ones": lambda rng, n: np.ones(n, int),
    "ones and twos": lambda rng, n: rng.integers(1, 3, n),
    "small": lambda rng, n: rng.integers(1, 20, n),
    "one giant": lambda rng, n: np.where(
        np.arange(n) == rng.integers(n), 10**12, rng.integers(1, 5, n)
    ),
    "wide": lambda rng, n: np.floor(10 ** rng.uniform(0, 12, n)).astype(np.int64),
    "real": lambda rng, n: rng.uniform(0.001, 0.1, n),
    "wide real": lambda rng, n: 10 ** rng.uniform(-3, 3, n),
}


def weighted(G, weighting, seed):
    G = G.copy()
    weights = WEIGHTINGS[weighting](np.random.default_rng(seed), G.number_of_edges())
    nx.set_edge_attributes(G, dict(zip(G.edges, weights.tolist(), strict=True)), "weight")
    return G


def small_graphs():
    """Every connected graph of up to 6 nodes, and every weakly connected digraph of up to 4."""
    graphs = [G for G in nx.graph_atlas_g() if 1 < len(G) <= 6 and nx.is_connected(G)]
    for n in 2, 3, 4:
        arcs, seen = list(itertools.permutations(range(n), 2)), set()
        for mask in itertools.product([0, 1], repeat=len(arcs)):
            edges = list(itertools.compress(arcs, mask))
            if frozenset(edges) not in seen:
                orders = itertools.permutations(range(n))
                seen.update(frozenset((o[u], o[v]) for u, v in edges) for o in orders)
                G = nx.DiGraph(edges)
                if len(G) == n and nx.is_weakly_connected(G):
                    graphs.append(G)
    return graphs


def heavy_tailed(seed, most_nodes=300):
    """An undirected, directed or bipartite network with hubs, and weights from 1 to 1e12."""
    rng = np.random.default_rng(seed)
    n = int(np.exp(rng.uniform(np.log(6), np.log(most_nodes))))
    size = 1 + rng.pareto(rng.uniform(0.7, 2.5), n)
    odds = np.outer(size, size) / size.sum() * rng.choice([1, 3, 30])
    linked = (rng.random((n, n)) < odds / (1 + odds)) & ~np.eye(n, dtype=bool)
    linked[0, -1] = True
    G = nx.empty_graph(n, nx.DiGraph if seed % 3 == 1 else nx.Graph)
    if seed % 3 == 2:
        side = np.arange(n) >= rng.integers(1, n)
        nx.set_node_attributes(G, dict(enumerate(side.tolist())), "bipartite")
        linked &= np.outer(~side, side)
    source, target = np.nonzero(linked if G.is_directed() else np.triu(linked))
    weight = [
        10 ** rng.uniform(0, 12, source.size),
        1 + rng.pareto(rng.uniform(0.15, 1), source.size),
        (size[source] * size[target]) ** 2 * rng.lognormal(0, 3, source.size),
    ][rng.integers(3)].clip(1, 1e12)
    weight = weight if rng.random() < 0.3 else np.floor(weight)
    G.add_weighted_edges_from(zip(source.tolist(), target.tolist(), weight.tolist(), strict=True))
    return G
