"""A value with its first and second derivatives, stacked along the first axis as the compiled kernels give them."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from bathtub.arrays import Array


@dataclass(frozen=True)
class Jets:
    """Layer 0 is the value. The layers `gradient` follow, and then those of `hessian`, its upper triangle by rows.

    For the Hessian's layer of variables i and j, `first` and `second` are the gradient's layers of i and of j. So
    `f[first] * g[second]` is the outer product of two gradients. A stack of depth 1 holds the value alone.
    """

    depth: int
    gradient: slice
    hessian: slice
    first: Array
    second: Array
    square: Array

    @staticmethod
    @cache
    def of(size: int) -> "Jets":
        """For functions of `size` variables."""
        rows, columns = np.triu_indices(size)
        square = np.empty((size, size), dtype=int)
        square[rows, columns] = square[columns, rows] = np.arange(len(rows))
        return Jets(1 + size + len(rows), slice(1, 1 + size), slice(1 + size, None), 1 + rows, 1 + columns, square)

    def unpack(self, stack: Array) -> tuple[Array, Array, Array]:
        """The value, gradient and Hessian of a stack: (depth, problems). The value is −inf unless all are finite."""
        value = np.where(np.isfinite(stack).all(axis=0), stack[0], -np.inf)
        return value, stack[self.gradient].T, stack[self.hessian].T[:, self.square]
