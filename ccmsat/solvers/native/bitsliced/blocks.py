"""The pairs whose support has a block word. They need no search.

If S is d ones, d zeros, d ones and so on, then F and G lie within the blocks. Their sidelobes cancel when the gaps
are closed, and F + G and F - G are then a pair of length n (docs/lifting.md). So putting the gaps into every pair of
length n gives all of these, among others that the sidelobes weed out.
"""

from collections.abc import Iterator

import numpy as np

from ccmsat.algebra.correlation import nonzero_sidelobes
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.orbit import members
from ccmsat.solvers.native.bitsliced.signs import pairs_from
from ccmsat.solvers.native.bitsliced.words import block_words

_FIRST_ROW = [np.zeros(1, np.int64)] * 2  # Negating a code of the shorter pair only swaps or negates F and G.


def block_pairs(shorter: list[Matrix]) -> Iterator[np.ndarray]:
    """Arrays of pairs x 2n x 2 exponents, from a member of each of some classes of length n."""
    if not shorter:
        return
    n = shorter[0].n
    values = 1 - 2 * np.concatenate([part for pair in shorter for part in members(pair, _FIRST_ROW)]).astype(np.int8)
    for d in block_words(n):
        f, g = np.zeros((2, len(values), 2 * n), np.int8)
        places = np.arange(n) + np.arange(n) // d * d
        f[:, places], g[:, places] = (values[..., 0] + values[..., 1]) // 2, (values[..., 0] - values[..., 1]) // 2
        pairs = pairs_from(f, g)
        yield pairs[~nonzero_sidelobes(pairs, 2).any(axis=1)]
