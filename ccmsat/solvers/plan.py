"""The interface of every enumerator: a plan of work units, each of which yields batches of classes."""

from __future__ import annotations

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.size import Size

_MAX_UNITS = 2048


class Plan(ABC):
    """A search cut into numbered units. Every class belongs to exactly one, so units run in any order."""

    search: str
    """The name of a native search or of a solver; `none` if the size needs neither. Stored runs keep theirs."""
    method: str
    """The same, but for a native search its family, such as `columns`."""
    formula: str = ""
    """For a solver, a digest of the constraints and the kind of cubes."""
    assumes: str | None = None
    """What the counts rest on besides the formula."""
    size: Size
    weights: np.ndarray
    """The expected relative cost of each unit."""

    @abstractmethod
    def run(self, unit: int) -> Iterator[Batch]:
        """Search one unit, yielding often. The unit is complete only if the iterator ends by itself."""

    def layout(self) -> list[np.ndarray]:
        """Integer arrays that together determine which classes each unit owns."""
        return []

    def rules(self) -> bytes:
        """Whatever else decides which unit owns a class, where it differs from format version 1."""
        return b""

    def warm_up(self) -> None:  # noqa: B027
        """Get ready whatever one more thread needs to run units."""

    def close(self) -> None:  # noqa: B027 (most plans hold nothing but memory)
        """Let go of any processes."""

    def facts(self) -> dict[str, int]:
        """Figures about the plan, such as its number of clauses."""
        return {}

    def fingerprint(self) -> str:
        """A digest that two plans share only if their units, and their shards, are the same."""
        digest = hashlib.sha256(f"{self.method} {self.size}".encode())
        for array in (self.weights, *self.layout()):
            digest.update(np.asarray(array).astype("<i8").tobytes())
        digest.update(self.rules())
        return digest.hexdigest()[:16]


def cut_evenly(costs: np.ndarray, least: int) -> tuple[np.ndarray, np.ndarray]:
    """Gather consecutive items into units of about equal cost, `least` or more. Return bounds and costs."""
    before = np.cumsum(costs) - costs
    quota = max(least, int(costs.sum()) // _MAX_UNITS)
    bounds = np.append(np.unique(before // quota, return_index=True)[1], len(costs))
    return bounds, np.diff(np.append(before, costs.sum())[bounds])
