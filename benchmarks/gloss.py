"""GloSS on the real networks: time, memory, and how much the lattice matters."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import nx_ecm_backbone as ecm
from nx_ecm_backbone.defaults import BINS
from tests import datasets

from .tools import best_time, print_table, real_networks

__all__ = ["run"]


def run() -> None:
    """Print a table of costs and one of accuracy."""
    names = real_networks()
    header = "network", "links", "GloSS (s)", "G.copy() (s)", "ratio", "peak memory (MB)"
    print_table("GloSS: time and memory", header, map(_cost, names))
    header = "network", "exact", "kept", "kept with more bins", "changed", "changed (%)"
    title = f"GloSS: decisions at 0.05, from {BINS:,} to {4 * BINS:,} bins"
    print_table(title, header, map(_stability, names))


def _cost(name: str) -> tuple[object, ...]:
    G = datasets.graph(name)
    call = partial(ecm.gloss_filter, G, progress=False)
    seconds, copy = best_time(call, 2), best_time(G.copy, 3)
    return name, G.number_of_edges(), seconds, copy, seconds / copy, _peak_bytes(call) / 1e6


def _peak_bytes(call: Callable[[], object]) -> int:
    """Return the most memory that `call` holds at once. The kernels allocate none of their own."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _stability(name: str) -> tuple[object, ...]:
    G = datasets.graph(name)
    coarse, fine = (ecm.score(G, "gloss", bins=bins, progress=False) for bins in (BINS, 4 * BINS))
    before, after = coarse.select(0.05), fine.select(0.05)
    changed = int((before != after).sum())
    exact = "yes" if coarse.exact else "no"
    return name, exact, int(before.sum()), int(after.sum()), changed, 100 * changed / len(coarse)
