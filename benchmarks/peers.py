"""The ECM filter beside NEMtropy and cppbone, on the real networks with whole weights.

Install the peers with ``pip install -r benchmarks/requirements.txt``.
"""

import contextlib
import io
import multiprocessing
import warnings
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from itertools import chain
from time import perf_counter

import networkx as nx
import numpy as np

import nx_ecm_backbone as ecm
from tests import datasets

from .tools import best_time, print_table, real_networks

__all__ = ["run"]

TIME_LIMIT = 60  # seconds
MOST_NODES = 2000  # both peers factorise a dense Hessian at every step

Links = set[tuple[int, int]]


def run() -> None:
    if not (find_spec("NEMtropy") and find_spec("netbone_cpp")):
        print("\nThe peers are not installed: pip install -r benchmarks/requirements.txt")
        return
    header = "network", "links", "ours (ms)", "our error", "peer", "time (s)", "time / ours"
    rows = [_rows(name, np.ceil) for name in real_networks()]
    if rows:  # how long cppbone takes here depends much on the rounding
        rows.append(_rows("baci_2011", np.rint, ", rounded to nearest"))
    print_table("Peers, with weights rounded up", (*header, "wrong decisions"), chain(*rows))


def _rows(name: str, rounding: np.ufunc, note: str = "") -> Iterator[tuple[object, ...]]:
    G = nx.convert_node_labels_to_integers(datasets.graph(name))
    if len(G) > MOST_NODES:
        return
    weights = np.maximum(rounding([w for *_, w in G.edges(data="weight")]), 1)
    nx.set_edge_attributes(G, dict(zip(G.edges, map(int, weights), strict=True)), "weight")
    ours, kept = best_time(lambda: nx.ecm_backbone(G), 10), set(nx.ecm_backbone(G).edges)
    start = name + note, len(G.edges), 1000 * ours, f"{_constraint_error(G):.0e}"

    kind = datasets.expected()[name]["kind"]
    if kind == "bipartite":  # the paper's exact mapping to a directed network
        G = nx.compose(nx.empty_graph(G, nx.DiGraph), nx.DiGraph(list(G.edges(data=True))))
    for peer in (cppbone, NEMtropy) if kind == "undirected" else (NEMtropy,):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            pool.apply(_timed, (peer, type(G)(nx.karate_club_graph())))  # to warm up
            try:
                seconds, found = pool.apply_async(_timed, (peer, G)).get(TIME_LIMIT)
                outcome = seconds, seconds / ours, len(found ^ kept)
            except multiprocessing.TimeoutError:
                outcome = f"> {TIME_LIMIT}", f"> {TIME_LIMIT / ours:,.0f}", "stopped"
            except Exception as error:
                outcome = "", "", type(error).__name__
        yield *start, peer.__name__, *outcome


def _constraint_error(G: nx.Graph) -> float:
    """Return our worst relative error in a degree or a strength, summed over all pairs.

    The constraints have one solution, so a tiny error makes our decisions the right ones.
    """
    null, A = ecm.fit(G), nx.to_numpy_array(G)
    u, v = np.indices(A.shape).reshape(2, -1)
    return max(
        (
            np.abs(mean(u, v).reshape(A.shape).sum(axis) - seen.sum(axis)) / seen.sum(axis).clip(1)
        ).max()
        for mean, seen in ((null.link_probability, A > 0), (null.expected_weight, A))
        for axis in (0, 1)
    )


def _timed(peer: Callable[[nx.Graph], Links], G: nx.Graph) -> tuple[float, Links]:
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        start = perf_counter()
        found = peer(G)
        return perf_counter() - start, found


def cppbone(G: nx.Graph) -> Links:
    import netbone_cpp

    table = netbone_cpp.ecm(G).to_dataframe().query("p_value < 0.05")
    return {tuple(sorted(map(int, pair))) for pair in zip(table.source, table.target, strict=True)}


def NEMtropy(G: nx.Graph) -> Links:
    """NEMtropy fits the multipliers; the p-values follow by the paper's formula."""
    from NEMtropy import DirectedGraph, UndirectedGraph

    np.random.seed(0)  # noqa: NPY002 (its default start draws from this generator)
    A, directed = nx.to_numpy_array(G), G.is_directed()
    fit = (DirectedGraph if directed else UndirectedGraph)(A)
    fit.solve_tool(model="decm_exp" if directed else "ecm_exp", method="newton")
    x_out, x_in, y_out, y_in = (
        (fit.x, fit.y, fit.b_out, fit.b_in) if directed else (fit.x, fit.x, fit.y, fit.y)
    )
    u, v = np.array(G.edges).T
    x, y = x_out[u] * x_in[v], y_out[u] * y_in[v]
    keep = x * y ** A[u, v] / (1 - y + x * y) < 0.05
    return set(zip(u[keep].tolist(), v[keep].tolist(), strict=True))
