"""NumPy and SciPy matrices."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ..network import Floats, Ints
from .base import Adapter, Sides

__all__ = ["Reader", "is_symmetric"]


class Reader(Adapter):
    """Nodes are labelled by their row or column. A matrix has no room for p-values."""

    def __init__(
        self, matrix: Any, weight: Hashable, directed: bool | None, bipartite: Sides
    ) -> None:
        if matrix.ndim != 2:
            raise ValueError(f"a matrix has 2 dimensions, not {matrix.ndim}")
        self._class, self._shape, self._dtype = type(matrix), matrix.shape, matrix.dtype
        rows, columns = matrix.shape
        self.labels = np.arange(rows)
        if rows != columns and bipartite not in (None, True):
            raise ValueError(
                f"a {rows} by {columns} matrix is bipartite, its rows being one side; "
                "leave bipartite out"
            )
        if rows != columns or bipartite is True:
            self.n_rows, self.labels = rows, np.r_[self.labels, np.arange(columns)]

        entries = self._entries(matrix)
        self._mirrored = False
        if self.n_rows is None and not directed:
            self._mirrored = is_symmetric(entries, matrix.dtype)
        source = np.arange(rows, dtype=entries.indices.dtype).repeat(np.diff(entries.indptr))
        target, values = entries.indices + (self.n_rows or 0), entries.data
        if self._mirrored:
            upper = source <= target
            source, target, values = source[upper], target[upper], values[upper]
        elif self.n_rows is None and directed is None:
            directed = True
        elif (
            self.n_rows is None
            and not directed
            and (source < target).any() & (source > target).any()
        ):
            raise ValueError(
                "directed=False needs a symmetric or a triangular matrix; "
                "pass A + A.T to add up the two directions"
            )
        self._source, self._target, self._values = source, target, values
        weights = np.ones(values.size) if weight is None else values
        self._load(source, target, weights, bool(directed), repeats=False)
        self._split(bipartite)

    def _entries(self, matrix: Any) -> sparse.csr_array:
        """Return the checked, non-zero entries as float64, in which no sum of them overflows."""
        offset = self.n_rows or 0
        if sparse.issparse(matrix):
            entries = matrix.tocoo(copy=False)
            row, column, values = entries.row, entries.col, entries.data
        else:
            dense = np.asarray(np.ma.filled(matrix, 0))
            row, column = np.nonzero(dense != 0)
            values = dense[row, column]
        weights = self._weights(row, column + offset if offset else column, values)
        entries = sparse.csr_array((weights, (row, column)), shape=self._shape)
        entries.eliminate_zeros()
        return entries

    def _subgraph(self, edges: Ints, log_p: Floats | None) -> Any:
        values = self._values[edges]
        narrow = values.astype(self._dtype)
        fits = self._dtype.kind == "f" or (narrow == values).all()  # summed duplicates may not
        return self._build(self._source[edges], self._target[edges], narrow if fits else values)

    def rebuild(self, source: Ints, target: Ints, weight: NDArray[Any]) -> Any:
        if self.n_rows is None and not self.network.directed and not self._mirrored:
            low, high = np.minimum(source, target), np.maximum(source, target)
            source, target = (high, low) if (self._source > self._target).any() else (low, high)
        return self._build(source, target, weight)

    def _build(self, row: Ints, target: Ints, values: NDArray[Any]) -> Any:
        column = target - (self.n_rows or 0)
        if issubclass(self._class, np.ndarray):
            dense = np.zeros(self._shape, values.dtype)
            dense[row, column] = values
            if self._mirrored:
                dense[column, row] = values
            return dense.view(self._class)
        matrix = sparse.csr_array((values, (row, column)), shape=self._shape)
        return self._class(matrix + matrix.T if self._mirrored else matrix)


def is_symmetric(a: sparse.csr_array, dtype: np.dtype[Any]) -> bool:
    """Whether a matrix with sorted entries equals its transpose, but for round-off in `dtype`."""
    b = a.T.tocsr()
    if not (np.array_equal(a.indptr, b.indptr) and np.array_equal(a.indices, b.indices)):
        return False
    rtol = 8 * float(np.finfo(dtype).eps) if dtype.kind == "f" else 0.0
    return np.array_equal(a.data, b.data) or np.allclose(a.data, b.data, rtol, atol=0)
