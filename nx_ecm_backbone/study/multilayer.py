"""Filtering the layers of a multiplex, against filtering their projection."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import require
from ..methods import evaluate
from .comparison import sweep
from .layers import read_layers
from .measures import giant_size, ratio, similarity

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["multiplex"]


def multiplex(
    layers: Any,
    alphas: float | Iterable[float] | None = None,
    weight: Any = "weight",
    *,
    method: str = "ecm",
    correction: str | None = None,
    directed: bool | None = None,
    bipartite: bool | Collection[Any] | None = None,
    **options: Any,
) -> "pd.DataFrame":
    """Compare filtering each layer and then projecting with projecting and then filtering.

    A projection sums the weights of the layers, on the links that are in any of them (the union)
    or in all of them (the intersection).

    Parameters
    ----------
    layers : list or dictionary of networks, or edge table with a column `layer`
        Nodes are matched by label, and need not be in every layer.
    alphas : sequence of float, optional
        As in `compare`.
    correction : str, optional
        As in `ecm_backbone`, for each network that is filtered.
    weight, method, directed, bipartite, **options
        As in `score`.

    Returns
    -------
    DataFrame
        A row for each `projection` ("union" or "intersection"), step done `first` ("filter" or
        "project") and `alpha`. `n_edges` counts the links of the result and `giant_size` the
        nodes of its largest component, which for the intersection is the mutually connected
        component of the ECM paper. The rest compare the results of the two orders: `jaccard` and
        `weighted_jaccard` as in `jaccard`, and `strict_jaccard`, for which a link is the same in
        both only if its weight is.

    Examples
    --------
    >>> import networkx as nx
    >>> from nx_ecm_backbone import study
    >>> table = study.multiplex([nx.path_graph(5), nx.cycle_graph(4)], alphas=[1], weight=None)
    >>> table[["projection", "first", "n_edges", "giant_size"]]
         projection    first  n_edges  giant_size
    0         union   filter        5           5
    1         union  project        5           5
    2  intersection   filter        3           4
    3  intersection  project        3           4
    """
    pandas = require("pandas", "pandas")
    cuts = [replace(cut, correction=correction) for cut in sweep(alphas)]
    stack = read_layers(layers, weight, directed, bipartite, sided=True)
    union, networks = stack.union, [adapter.network for adapter in stack.adapters.values()]
    evidence = [evaluate(method, network, options) for network in networks]
    n_layers = np.bincount(np.concatenate(stack.links))

    table = []
    for projection, needed in ("union", 1), ("intersection", len(networks)):
        links = np.flatnonzero(n_layers >= needed)
        ends = {end: getattr(union, end)[links] for end in ("source", "target", "weight")}
        projected = evaluate(method, replace(union, **ends), options)
        rows: dict[str, list[Any]] = {"filter": [], "project": []}
        for cut in cuts:
            masks = [cut.apply(layer) for layer in evidence]
            n_kept = stack.add(masks)
            kept = stack.add([m * g.weight for m, g in zip(masks, networks, strict=True)])
            early, late = n_kept >= needed, np.zeros(n_layers.size, bool)
            late[links] = cut.apply(projected)
            # A link has its whole weight if no layer dropped it: no need to compare rounded sums.
            same = (early & late & (n_kept == n_layers)).sum()
            alike = (
                similarity(early, late),
                similarity(early * kept, late * union.weight),
                ratio(same, early.sum() + late.sum() - same),
            )
            for first, keep in ("filter", early), ("project", late):
                sizes = int(keep.sum()), giant_size(union, keep)
                rows[first].append((projection, first, cut.alpha, *sizes, *alike))
        table += rows["filter"] + rows["project"]
    columns = ["projection", "first", "alpha", "n_edges", "giant_size"]
    similarities = ["jaccard", "weighted_jaccard", "strict_jaccard"]
    return pandas.DataFrame(table, columns=columns + similarities)
