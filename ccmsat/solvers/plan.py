"""The interface of every enumerator: a plan of work units, each of which yields batches of classes."""

from __future__ import annotations

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ccmsat.matrix import Matrix
from ccmsat.size import Size
from ccmsat.symmetry import fixing_count, order_bound

MAX_FIXING = 1 << 62
_MAX_UNITS = 2048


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

    @classmethod
    def of(cls, size: Size, matrices: Iterable[Matrix] = (), **tallies: int) -> Batch:
        """A batch of the given canonical forms."""
        matrices = list(matrices)
        exponents = np.array([m.exponents for m in matrices], np.uint8).reshape(-1, size.n, size.k)
        fixing = [count if count < MAX_FIXING else 0 for count in map(fixing_count, matrices)]
        return cls(size, exponents, np.array(fixing, np.int64), tallies)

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


class Plan(ABC):
    """A search cut into numbered units. Every class belongs to exactly one, so units run in any order."""

    method: str
    """What users call this search: columns, rows, cpsat or sat."""
    size: Size
    weights: np.ndarray
    """The expected relative cost of each unit."""

    @abstractmethod
    def run(self, unit: int) -> Iterator[Batch]:
        """Search one unit, yielding often. The unit is complete only if the iterator ends by itself."""

    def layout(self) -> list[np.ndarray]:
        """Integer arrays that together determine which classes each unit owns."""
        return []

    def facts(self) -> dict[str, int]:
        """Figures about the plan, such as its number of clauses."""
        return {}

    def fingerprint(self) -> str:
        """A digest that two plans share only if their units, and their shards, are the same."""
        digest = hashlib.sha256(f"{self.method} {self.size}".encode())
        for array in (self.weights, *self.layout()):
            digest.update(np.asarray(array).astype("<i8").tobytes())
        return digest.hexdigest()[:16]


def cut_evenly(costs: np.ndarray, least: int) -> tuple[np.ndarray, np.ndarray]:
    """Gather consecutive items into units of about equal cost, `least` or more. Return bounds and costs."""
    before = np.cumsum(costs) - costs
    quota = max(least, int(costs.sum()) // _MAX_UNITS)
    bounds = np.append(np.unique(before // quota, return_index=True)[1], len(costs))
    return bounds, np.diff(np.append(before, costs.sum())[bounds])
