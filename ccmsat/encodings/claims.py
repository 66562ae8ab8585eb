"""What a model holds, as plain data: phases, and *claims* about them, each true or false of a whole matrix.

The lowerings and the evaluation read these. A break sees them only through `conditions`.

>>> a = Phase(4, ((0, 1),))
>>> negation(among(a + 1, [0, 1]))
Among(phase=Phase(p=4, terms=((0, 1),), constant=1), values=(2, 3))
>>> any_of([among(a - a, [0]), ZeroSum((a, -a))]) == ALWAYS
True
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Phase:
    """An integer combination of unknowns modulo p. Supports +, - and * by an integer.

    Run folders hold a digest of the `repr` of phases, choices and claims, so that may not change.
    """

    p: int
    terms: tuple[tuple[int, int], ...] = ()
    """Pairs (unknown, coefficient). Entry [i, c] of the matrix is unknown i K + c."""
    constant: int = 0

    def __add__(self, other: Phase | int) -> Phase:
        if not isinstance(other, Phase):
            return Phase(self.p, self.terms, (self.constant + operator.index(other)) % self.p)
        total = dict(self.terms)
        for unknown, c in other.terms:
            total[unknown] = (total.get(unknown, 0) + c) % self.p
        terms = tuple(sorted([term for term in total.items() if term[1]]))
        return Phase(self.p, terms, (self.constant + other.constant) % self.p)

    def __mul__(self, factor: int) -> Phase:
        factor = operator.index(factor)
        terms = tuple([(unknown, c * factor % self.p) for unknown, c in self.terms if c * factor % self.p])
        return Phase(self.p, terms, self.constant * factor % self.p)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Phase:
        return self * -1

    def __sub__(self, other: Phase | int) -> Phase:
        return self + -other

    def __rsub__(self, other: int) -> Phase:
        return -self + other

    def given(self, values: Mapping[int, int]) -> Phase:
        """This phase once some unknowns have these values."""
        known = sum(c * values[unknown] for unknown, c in self.terms if unknown in values)
        terms = tuple([term for term in self.terms if term[0] not in values])
        return Phase(self.p, terms, (self.constant + known) % self.p)


Vector = tuple[Phase, ...]


class Choice(NamedTuple):
    """Defines an unknown as `then` if first <= second lexicographically, and as `otherwise` if not."""

    first: Vector
    second: Vector
    then: Phase
    otherwise: Phase


@dataclass(frozen=True)
class Among:
    """The phase has one of these values."""

    phase: Phase
    values: tuple[int, ...]


@dataclass(frozen=True)
class LexLe:
    """first <= second, lexicographically."""

    first: Vector
    second: Vector


@dataclass(frozen=True)
class ZeroSum:
    """The roots of unity with these exponents add up to zero."""

    phases: Vector


@dataclass(frozen=True)
class Not:
    """The claim is false."""

    claim: Claim


@dataclass(frozen=True)
class AllOf:
    """Every part is true."""

    parts: tuple[Claim, ...]


Claim = Among | LexLe | ZeroSum | Not | AllOf
ALWAYS = AllOf(())
NEVER = Not(ALWAYS)


def among(phase: Phase, values: Iterable[int]) -> Claim:
    """The claim that a phase is one of `values`, modulo p."""
    allowed = tuple(sorted({operator.index(value) % phase.p for value in values}))
    if not phase.terms:
        return ALWAYS if phase.constant in allowed else NEVER
    return Among(phase, allowed)


def lex_le(first: Vector, second: Vector) -> Claim:
    """The claim that first <= second."""
    return ALWAYS if first == second else LexLe(first, second)


def negation(claim: Claim) -> Claim:
    """The opposite claim."""
    if isinstance(claim, Among):
        return among(claim.phase, set(range(claim.phase.p)) - set(claim.values))
    return claim.claim if isinstance(claim, Not) else Not(claim)


def parts_of(claim: Claim) -> tuple[Claim, ...]:
    """The claims that together make it up."""
    return claim.parts if isinstance(claim, AllOf) else (claim,)


def all_of(claims: Iterable[Claim]) -> Claim:
    """Their conjunction. It is flat, so that a long chain of them does not nest."""
    parts = tuple(part for claim in claims for part in parts_of(claim))
    return NEVER if NEVER in parts else parts[0] if len(parts) == 1 else AllOf(parts)


def any_of(claims: Iterable[Claim]) -> Claim:
    """Their disjunction."""
    return negation(all_of(map(negation, claims)))
