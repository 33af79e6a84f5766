"""Graphs, matrices and tables: to arrays and back."""

import sys
from importlib import import_module
from typing import Any

from ..errors import check_flag, warn_of_loops
from .base import Adapter, Sides

__all__ = ["Adapter", "read"]

# The input's library and class, and our module for it.
_KINDS = (
    ("networkx", "Graph", "networkx"),
    ("igraph", "Graph", "igraph"),
    ("pandas", "DataFrame", "table"),
    ("numpy", "ndarray", "matrix"),
    ("scipy.sparse", "sparray", "matrix"),
    ("scipy.sparse", "spmatrix", "matrix"),
)


def read(
    data: Any, weight: Any = "weight", directed: bool | None = None, bipartite: Sides = None
) -> Adapter:
    """Return the adapter that holds `data` as a checked `Network`."""
    check_flag("directed", directed)
    for library, name, module in _KINDS:
        # A library that nobody has imported cannot have made `data`.
        if isinstance(data, getattr(sys.modules.get(library), name, ())):
            reader = import_module(f".{module}", __name__).Reader
            adapter = reader(data, weight, directed, bipartite)
            warn_of_loops(adapter.n_loops)
            return adapter
    kind = type(data)
    raise TypeError(
        "expected a NetworkX or igraph graph, a SciPy or NumPy matrix, or a pandas edge table, "
        f"not {kind.__module__}.{kind.__qualname__}"
        + ("; use nx_ecm_backbone.dask" if kind.__module__.startswith("dask") else "")
    )
