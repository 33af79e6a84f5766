"""pandas edge tables."""

from collections.abc import Collection, Hashable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..errors import warn
from ..network import Floats, Ints
from .base import Adapter, Sides, missing_weight

__all__ = ["Reader", "check_columns"]

_ENDS = ("source", "target")


class Reader(Adapter):
    """The nodes are the labels in the two columns, and any other categories they declare."""

    def __init__(
        self, table: pd.DataFrame, weight: Hashable, directed: bool | None, bipartite: Sides
    ) -> None:
        check_columns(list(table.columns), weight)
        self._table, self._weight = table, "weight" if weight is None else weight
        (source, sources), (target, targets) = (_encode(table[end]) for end in _ENDS)
        if sources.dtype != targets.dtype:  # keep 1 and 2.5 from both turning into floats
            sources, targets = sources.astype(object), targets.astype(object)
        labels = sources.append(targets)
        if bipartite is True:
            self.n_rows = len(sources)
            target += self.n_rows
        else:
            node, labels = labels.factorize()
            target = node[len(sources) :][target]
            if len(labels) == len(node):
                _warn_of_respelling(sources, targets)
        self.labels = labels.to_numpy()

        values = np.ones(len(table)) if weight is None else table[weight].to_numpy()
        weights = self._weights(source, target, values)
        if directed is None:
            self._check_one_way(source[weights > 0], target[weights > 0])
        self._load(source, target, weights, bool(directed), repeats=True)
        self._split(bipartite)

    def _check_one_way(self, source: Ints, target: Ints) -> None:
        # Sorted, the two directions of a pair are neighbours that differ in the last bit alone.
        n = len(self.labels)
        pair = np.minimum(source, target).astype(np.int64) * n + np.maximum(source, target)
        code = np.sort(2 * pair + (source > target))
        clash = code[1:][(code[1:] ^ code[:-1]) == 1]
        if clash.size:
            raise ValueError(
                f"the table holds the pair {self._name(*divmod(clash[0] // 2, n))} in both "
                "directions; pass directed=True to keep them apart or directed=False to add them up"
            )

    def _subgraph(self, edges: Ints, log_p: Floats | None) -> pd.DataFrame:
        rows = self._table.take(edges)
        return rows if log_p is None else rows.assign(p_value=np.exp(log_p))

    def rebuild(self, source: Ints, target: Ints, weight: NDArray[Any]) -> pd.DataFrame:
        """The ends are categorical, which is how a table can hold nodes without links."""
        offset = self.n_rows or 0
        sources, targets = self.labels[: self.n_rows], self.labels[offset:]
        return pd.DataFrame(
            {
                "source": pd.Categorical.from_codes(source, sources),
                "target": pd.Categorical.from_codes(target - offset, targets),
                self._weight: weight,
            }
        )

    def detach(self) -> None:
        super().detach()
        self._table = self._table.copy()


def check_columns(columns: Collection[Hashable], weight: Hashable) -> None:
    """Raise `ValueError` unless these are the columns of an edge table."""
    if not all(end in columns for end in _ENDS):
        raise ValueError(
            f"an edge table needs the columns 'source' and 'target', not {list(columns)}; "
            "rename them, or pass an adjacency table as table.to_numpy()"
        )
    if weight is not None and weight not in columns:
        raise missing_weight(weight, set(columns) - set(_ENDS), "column")
    for name in (*_ENDS, weight):
        if list(columns).count(name) > 1:
            raise ValueError(f"the table has more than one column {name!r}")


def _warn_of_respelling(sources: pd.Index, targets: pd.Index) -> None:
    """Two columns that share no label may still hold the same ids: 1, "1" or "1.0"."""
    spelled = {str(label).removesuffix(".0"): label for label in sources.tolist()}
    for label in targets.tolist():
        if (text := str(label).removesuffix(".0")) in spelled:
            warn(
                f"the source {spelled[text]!r} and the target {label!r} are taken as two nodes; "
                "if they are one, give both columns the same type"
            )
            return


def _encode(column: pd.Series) -> tuple[Ints, pd.Index]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes, labels = column.cat.codes.to_numpy(), column.cat.categories
    else:
        codes, labels = column.factorize()
    if (codes < 0).any():
        row = column.index[codes < 0].tolist()[0]
        raise ValueError(f"row {row!r} of the table has no {column.name}")
    return codes.astype(np.intp), labels
