"""From each row's derivatives by the coordinates of its own law, to their sum's by the model's.

A row's coordinates are θ + Σ direction × (x·β), summed over the blocks. So the derivative by a block's β is the row's
derivative along that block's direction, times its x.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from bathtub.arrays import Array
from bathtub.symbolic.jets import Jets


@dataclass(frozen=True)
class ChainRule:
    """For a family of `k` parameters. `along`: (blocks, 1 + k + blocks, depth) takes the layers of a row's stack to the
    slope along each block's direction, that slope's derivatives by θ, and its derivatives along each block. `order`
    puts the sums, in the order in which they are worked out, into that of the model's stack."""

    k: int
    along: Array
    order: Array

    @staticmethod
    @lru_cache(maxsize=256)
    def of(k: int, size: int, directions: tuple[tuple[float, ...], ...], widths: tuple[int, ...]) -> ChainRule:
        """A row's law has `size` coordinates, and each block as many coefficients as its width."""
        local, moves = Jets.of(size), np.reshape(directions, (len(widths), size))
        layers, second = np.eye(local.depth), np.vstack((np.eye(size)[:k], moves))
        curvatures = np.einsum("bi,cj,ijd->bcd", moves, second, layers[local.hessian][local.square])
        along = np.concatenate(((moves @ layers[local.gradient])[:, None], curvatures), axis=1)

        # Where each sum will be. Row 0 is the value and the gradient, and the rest is the Hessian's upper triangle.
        starts, done = 1 + k + np.cumsum([0, *widths]), local.depth
        places = np.zeros((starts[-1], starts[-1]), dtype=int)
        places[0, : 1 + k], places[1 : 1 + k, 1 : 1 + k] = np.arange(1 + k), 1 + size + local.square[:k, :k]
        own = [slice(*ends) for ends in pairwise(starts)]
        for b, block in enumerate(own):
            for part in (places[: 1 + k, block], *(places[block, other] for other in own[b:])):
                part[:] = done + np.arange(part.size).reshape(part.shape)
                done += part.size
        return ChainRule(k, along, places[np.triu_indices(len(places))])

    def summed(self, stack: Array, terms: Sequence[Array]) -> Array:
        """`stack`: (depth, problems, rows) is weighted. Each block's `terms` are (problems or 1, width, rows)."""
        depth, problems, rows = stack.shape
        sums = [stack.sum(axis=2).T]
        for b, own in enumerate(terms):
            along = (self.along[b] @ stack.reshape(depth, -1)).reshape(-1, problems, rows).swapaxes(0, 1)
            sums.append((along[:, : 1 + self.k] @ own.mT).reshape(problems, -1))
            for c in range(b, len(terms)):
                sums.append(((own * along[:, 1 + self.k + c, None]) @ terms[c].mT).reshape(problems, -1))
        return np.concatenate(sums, axis=1).take(self.order, axis=1).T
