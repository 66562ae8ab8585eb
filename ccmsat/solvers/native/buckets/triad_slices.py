"""Even slices for long searches with K = 3.

Few halves of a triad survive, so memory never asks for slices. But a right half may not outrank the left column, which
leaves nearly all the work to the few buckets of the highest ranks.
"""

import numpy as np

from ccmsat.solvers.native.buckets.buckets import Buckets, slice_bits
from ccmsat.solvers.native.buckets.table import Groups

_LONG_SEARCH = 10**10  # Halves tried, which take some seconds. Stored runs depend on both figures.
_LEAST_SLICES = 400


def _halves_tried(groups: Groups, keys: np.ndarray) -> np.ndarray:
    """For the buckets with these keys, the pairs of columns with the opposite key whose groups rank no higher."""
    ranks, tried = groups.ranks(), np.empty(len(keys), np.int64)
    for bucket, key in enumerate(keys):
        sizes = np.where(ranks <= ranks[np.searchsorted(groups.keys, key)], groups.sizes, 0)
        wanted = -key - groups.keys
        partners = np.minimum(np.searchsorted(groups.keys, wanted), len(sizes) - 1)
        tried[bucket] = sizes @ np.where(groups.keys[partners] == wanted, sizes[partners], 0) // 2
    return tried


def evenly_sliced(groups: Groups, buckets: Buckets) -> Buckets | None:
    """The same buckets, weighed by what they try and sliced to match; None if the search is too short to need it."""
    if buckets.halves.sum() < _LONG_SEARCH:
        return None
    tried = _halves_tried(groups, buckets.image_keys[:, 0])
    if tried.sum() < _LONG_SEARCH:
        return None
    return buckets._replace(halves=tried.astype(float), bits=slice_bits(tried, tried.sum() / _LEAST_SLICES))
