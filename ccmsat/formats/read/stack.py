"""Many matrices of a file in one array: the form in which commands read long lists."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, islice

import numpy as np

from ccmsat.algebra.batch import exponent_type
from ccmsat.algebra.matrix import Matrix
from ccmsat.formats.read.interpret import Reading

_ENTRIES_AT_ONCE = 1 << 17


@dataclass(frozen=True)
class Stack:
    """Consecutive matrices of one size that were read in one way. One that is not p-phase stands alone."""

    first: Reading
    exponents: np.ndarray | None
    """Matrices x N x K."""
    lines: Sequence[int | None]
    orbit_sizes: Sequence[object]
    """As the file states them; None where it does not."""

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, index: int) -> Reading:
        if index == 0 or self.exponents is None:
            return self.first
        content = Matrix(self.exponents[index], self.first.matrix.p)
        return replace(self.first, content=content, line=self.lines[index], orbit_size=self.orbit_sizes[index])

    def __iter__(self) -> Iterator[Reading]:
        return (self[index] for index in range(len(self)))

    def roots(self) -> tuple[np.ndarray, int]:
        """The exponents and p. Raises unless the matrices are p-phase."""
        p = self.first.matrix.p
        assert self.exponents is not None
        return self.exponents, p


def stacked(readings: Iterable[Reading]) -> Iterator[Stack]:
    """Gather single readings."""
    for (shape, *_), alike in groupby(readings, lambda r: (r.shape, r.kind, r.how, r.source)):
        while some := list(islice(alike, max(1, _ENTRIES_AT_ONCE // (shape[0] * shape[1])))):
            if not isinstance(first := some[0].content, Matrix):
                yield from (Stack(reading, None, [reading.line], [None]) for reading in some)
                continue
            columns = np.array([reading.matrix.columns for reading in some], exponent_type(first.p))
            yield Stack(some[0], columns.transpose(0, 2, 1), [r.line for r in some], [r.orbit_size for r in some])
