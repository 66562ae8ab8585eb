"""A solver-free model of an unknown matrix: what the sidelobe equations and the symmetry breaks are written against.

>>> m = Model(Size(3, 2, 4))
>>> m.require_equal(m[0, 0], 0)
>>> m.require((m[1, 0] == 0) | m.lex_le(m.column(0), m.column(1)))
>>> m[1, 0] - m[0, 0] + 5
Exponent(p=4, terms=((0, 3), (2, 1)), constant=1)
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from ccmsat.algebra.size import Size, as_size
from ccmsat.encodings import claims
from ccmsat.encodings.claims import Among, Choice, Claim, LexLe, Phase, Vector, ZeroSum
from ccmsat.encodings.conditions import Condition, Exponent, Exponents, comparable, plain, required
from ccmsat.encodings.usage import Usage


def _flattened(value: object) -> Iterator[object]:
    if isinstance(value, list | tuple | set | Iterator):
        for item in value:
            yield from _flattened(item)
    else:
        yield value


class Model:
    """An N x K matrix of unknown exponents, and what is required of it. Exponents compare as 0..p-1."""

    def __init__(self, size: Size) -> None:
        size = as_size(size)
        self.size, self.n, self.k, self.p = size, size.n, size.k, size.p
        self.memberships: list[tuple[Phase, frozenset[int]]] = []
        self.orderings: list[tuple[Vector, Vector]] = []
        self.zero_sums: list[Vector] = []
        self.compounds: list[Claim] = []
        """What is required besides those three kinds."""
        self.choices: list[Choice] = []
        """The definitions of the unknowns numbered from N K up."""
        self._usage = Usage()

    def __getitem__(self, index: tuple[int, int]) -> Exponent:
        """The exponent in a row and a column; negative indices count from the end."""
        return Exponent(self._entry(*index), self._usage)

    def row(self, i: int) -> Exponents:
        """The K exponents of a row."""
        return self._handed_out(self._entry(i, c) for c in range(self.k))

    def column(self, c: int, sign: int = 1, step: int = 0) -> Exponents:
        """A column shifted to start at 0, after conjugation (sign -1) and progressive multiplication."""
        shift = -self._entry(0, c)
        return self._handed_out(sign * (self._entry(i, c) + shift) + step * i for i in range(self.n))

    @staticmethod
    def reversal(column: Sequence[Phase]) -> Vector:
        """The conjugate reversal of a column, shifted to start at 0."""
        entries = tuple(column[-1] - entry for entry in reversed(column))
        if entries and all(isinstance(entry, Exponent) for entry in entries):
            return Exponents(entries, entries[0].p, entries[0].usage)  # type: ignore[attr-defined]
        return entries

    def lex_sorted(self, vectors: Iterable[Sequence[Phase]]) -> list[Exponents]:
        """The vectors in lexicographic order, by a network of comparisons. Only what is used is encoded."""
        result = [self._plain(vector) for vector in vectors]
        for end in range(1, len(result)):
            for i in reversed(range(end)):
                a, b = comparable(result[i], result[i + 1], self.p)
                result[i], result[i + 1] = self._choose(a, b, a, b), self._choose(a, b, b, a)
        return list(map(self._handed_out, result))

    def among(self, phase: Phase, values: Iterable[int]) -> Condition:
        """The condition that the phase is one of `values`, modulo p."""
        return Condition(claims.among(plain(phase, self.p), values), self._usage)

    def equal(self, a: Phase, b: Phase | int) -> Condition:
        """The condition that a = b modulo p."""
        return self.among(a - b, [0])

    def lex_le(self, first: Iterable[Phase | int], second: Iterable[Phase | int]) -> Condition:
        """The condition that first <= second, lexicographically."""
        return Condition(claims.lex_le(*comparable(first, second, self.p)), self._usage)

    def zero_sum(self, phases: Iterable[Phase]) -> Condition:
        """The condition that the roots of unity with these exponents add up to zero."""
        return Condition(ZeroSum(self._plain(phases)), self._usage)

    def require(self, *conditions: Condition | Iterable[Condition]) -> None:
        """Require every one of the conditions."""
        for condition in _flattened(conditions):
            for claim in claims.parts_of(required(condition, self._usage)):
                match claim:
                    case Among(phase, values):
                        self.require_among(phase, values)
                    case LexLe(first, second):
                        self.require_lex_le(first, second)
                    case ZeroSum(phases):
                        self.require_zero_sum(phases)
                    case _:
                        self.compounds.append(claim)

    def require_among(self, phase: Phase, values: Iterable[int]) -> None:
        """Require the phase to be one of `values`, modulo p."""
        self.memberships.append((plain(phase, self.p), frozenset(v % self.p for v in values)))

    def require_equal(self, a: Phase, b: Phase | int) -> None:
        """Require a = b modulo p."""
        self.require_among(a - b, [0])

    def require_lex_le(self, first: Iterable[Phase | int], second: Iterable[Phase | int]) -> None:
        """Require first <= second, lexicographically."""
        self.orderings.append(comparable(first, second, self.p))

    def require_zero_sum(self, phases: Iterable[Phase]) -> None:
        """Require the roots of unity with these exponents to add up to zero."""
        self.zero_sums.append(self._plain(phases))

    def _unknown(self, number: int) -> Phase:
        return Phase(self.p, ((number, 1),))

    def _entry(self, i: int, c: int) -> Phase:
        return self._unknown(range(self.n)[i] * self.k + range(self.k)[c])

    def _plain(self, phases: Iterable[Phase | int]) -> Vector:
        return tuple([plain(phase, self.p) for phase in phases])

    def _handed_out(self, phases: Iterable[Phase]) -> Exponents:
        return Exponents(phases, self.p, self._usage)

    def _choose(self, first: Vector, second: Vector, then: Vector, otherwise: Vector) -> Vector:
        chosen = []
        for a, b in zip(then, otherwise, strict=True):
            if a != b:
                self.choices.append(Choice(first, second, a, b))
            chosen.append(a if a == b else self._unknown(self.n * self.k + len(self.choices) - 1))
        return tuple(chosen)


Break = Callable[[Model], object]
"""States conditions on a model, or returns them."""


def apply_break(function: Break, model: Model) -> list[str]:
    """Run a break, and require what it returns. Refuses one that loses a condition; returns remarks for its author."""
    returned = list(_flattened(function(model)))
    model.require([item for item in returned if isinstance(item, Condition)])
    returned_a_truth = any(isinstance(item, bool | np.bool_) for item in returned)
    remarks = model._usage.settle(returned_a_truth)
    return remarks + ["it returns True or False, which is no condition and states nothing"] * returned_a_truth


def requirements(model: Model) -> list[Claim]:
    """All that a model requires."""
    return [
        *(claims.among(phase, values) for phase, values in model.memberships),
        *(claims.lex_le(*sides) for sides in model.orderings),
        *map(ZeroSum, model.zero_sums),
        *model.compounds,
    ]
