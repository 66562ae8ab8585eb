"""Many classes of one size in arrays: the form in which they pass between searches, checks and files."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ccmsat.algebra.canonical import canonical_form, fixing_count, order_bound
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size

MAX_FIXING = 1 << 62
_WORTH_A_KERNEL = 1000  # Fewer matrices are done before numba has loaded.


def exponent_type(p: int) -> np.dtype:
    """The narrowest type for exponents."""
    return np.min_scalar_type(p - 1)


@dataclass(frozen=True)
class Batch:
    """Some classes, by canonical form. An empty batch is a sign of life and a chance to stop."""

    size: Size
    source: np.ndarray | Callable[[], np.ndarray]
    """The `exponents`, or a function that gives them: a run that only counts never calls it."""
    fixing: np.ndarray
    """Each class's `fixing_count`, or 0 where that may not fit 64 bits."""
    tallies: dict[str, int] = field(default_factory=dict)
    """Raw counts that add up over a run, such as `solutions`."""
    share: float = 0.0
    """How much of its unit's work this batch ends, if the search can tell. Long units should."""

    @classmethod
    def of(cls, size: Size, matrices: Iterable[Matrix] = (), **tallies: int) -> Batch:
        """A batch of the given canonical forms."""
        matrices = list(matrices)
        exponents = np.array([m.exponents for m in matrices], exponent_type(size.p)).reshape(-1, size.n, size.k)
        fixing = [count if count < MAX_FIXING else 0 for count in map(fixing_count, matrices)]
        return cls(size, exponents, np.array(fixing, np.int64), tallies)

    @classmethod
    def canonical(cls, exponents: np.ndarray, p: int, compiled: bool = False) -> Batch:
        """The class of each of matrices x N x K exponents. `compiled` says that numba is loaded anyway."""
        count, n, k = exponents.shape
        if compiled or count >= _WORTH_A_KERNEL:
            from ccmsat.algebra.packed_forms import canonicalise, fields_for

            if fields := fields_for(n, k, p):
                given = np.require(exponents, exponent_type(p), ["C", "W"])
                forms, fixing = np.zeros_like(given), np.empty(count, np.int64)
                canonicalise(given, fields, np.empty((4, k), np.int64), forms, fixing)
                return cls(Size(n, k, p), forms, fixing)
        return cls.of(Size(n, k, p), (canonical_form(Matrix(matrix, p)) for matrix in exponents))

    @cached_property
    def exponents(self) -> np.ndarray:
        """Classes x N x K."""
        return self.source() if callable(self.source) else self.source

    def __len__(self) -> int:
        return len(self.fixing)

    def __iter__(self) -> Iterator[Matrix]:
        return (Matrix(exponents, self.size.p) for exponents in self.exponents)

    def head(self, count: int) -> Batch:
        """The first `count` classes."""
        return Batch(self.size, self.exponents[:count], self.fixing[:count], self.tallies)

    def orbit_sizes(self) -> tuple[list[int], np.ndarray]:
        """Orbit sizes as exact integers, and for each class the index of its own."""
        distinct = np.unique(self.fixing[self.fixing > 0])
        counts, index = distinct.tolist(), np.searchsorted(distinct, self.fixing)
        for row in np.flatnonzero(self.fixing == 0):
            index[row] = len(counts)
            counts.append(fixing_count(Matrix(self.exponents[row], self.size.p)))
        bound = order_bound(self.size) if counts else 0
        return [bound // count for count in counts], index

    def matrix_count(self) -> int:
        """The number of CCMs in these classes."""
        sizes, index = self.orbit_sizes()
        return sum(size * count for size, count in zip(sizes, np.bincount(index).tolist(), strict=True))
