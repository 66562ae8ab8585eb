"""What a break holds in its hands: exponents, and the *conditions* that comparing them gives.

A condition is a claim about the unknown matrix. It states nothing until it is required or returned.

>>> from ccmsat import Model
>>> m = Model((3, 2, 4))
>>> m.require((m[1, 0] == 0) | (m[2, 1] != m[1, 1] + 1))
>>> m.require((m[1, 0] == m[1, 1]).implies(m.column(0) <= m.column(1)))
>>> bool(m[1, 0] + 4 == m[1, 0]), m[1, 0] in m.row(2)
(True, False)
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from numbers import Integral
from typing import Any, NoReturn

from ccmsat.encodings import claims
from ccmsat.encodings.claims import ALWAYS, NEVER, Claim, Phase, Vector
from ccmsat.encodings.usage import ADVICE, Usage
from ccmsat.errors import InputError

_CONSTANTS = {True: ALWAYS, False: NEVER}


def plain(value: Phase | int, p: int) -> Phase:
    """An exponent or a number as plain data, whose `==` is Python's own."""
    return Phase(p, value.terms, value.constant) if isinstance(value, Phase) else Phase(p) + value


def comparable(first: Iterable[Phase | int], second: Iterable[Phase | int], p: int) -> tuple[Vector, Vector]:
    """Two vectors as plain data. Refuses unequal lengths."""
    a, b = (tuple([plain(entry, p) for entry in side]) for side in (first, second))
    if len(a) != len(b):
        raise InputError(f"cannot compare vectors of lengths {len(a)} and {len(b)}")
    return a, b


def _differ(a: Claim, b: Claim) -> Claim:
    return claims.any_of([claims.all_of([a, claims.negation(b)]), claims.all_of([b, claims.negation(a)])])


class Condition:
    """Combine conditions by `|`, `&`, `~`, `^` and `implies`.

    One that is made of `==` and `!=` also has a truth for Python: that of comparing the expressions as written.
    One that has met Python's own True or False has only that. `number` says that it compares with a number.
    """

    def __init__(self, claim: Claim | None, usage: Usage, truth: bool | None = None, number: bool = False) -> None:
        self._claim, self._usage, self._truth, self._number = claim, usage, truth, number
        is_settled = truth is not None and claim == _CONSTANTS[truth]  # Then nothing can be lost.
        self._note = None if is_settled else usage.note(against_a_number=number)

    def spent(self) -> Claim | None:
        """The claim, for whoever uses it."""
        if self._note:
            self._note.used = True
        return self._claim

    def _joined(self, other: object, join: Callable[[Claim, Claim], Claim], rule: Callable[[bool, bool], bool]) -> Any:
        if isinstance(other, bool):
            return Condition(None, self._usage, rule(bool(self), other))
        if not isinstance(other, Condition):
            return NotImplemented
        a, b = self.spent(), other.spent()
        truth = None if self._truth is None or other._truth is None else rule(self._truth, other._truth)
        return Condition(None if a is None or b is None else join(a, b), self._usage, truth)

    def __or__(self, other: Condition) -> Condition:
        return self._joined(other, lambda a, b: claims.any_of([a, b]), operator.or_)

    def __and__(self, other: Condition) -> Condition:
        return self._joined(other, lambda a, b: claims.all_of([a, b]), operator.and_)

    def __xor__(self, other: object) -> Any:
        return self._joined(other, _differ, operator.xor)

    def __eq__(self, other: object) -> Any:
        if isinstance(other, int):
            return bool(self) == other
        return self._joined(other, lambda a, b: claims.negation(_differ(a, b)), operator.eq)

    def __ne__(self, other: object) -> Any:
        return bool(self) != other if isinstance(other, int) else self.__xor__(other)

    __ror__, __rand__, __rxor__ = __or__, __and__, __xor__

    def __invert__(self) -> Condition:
        claim, truth = self.spent(), None if self._truth is None else not self._truth
        return Condition(claim and claims.negation(claim), self._usage, truth, self._number)

    def implies(self, other: Condition) -> Condition:
        """The condition that `other` holds wherever this one does."""
        return ~self | other

    def __bool__(self) -> bool:
        if self._truth is None:
            raise InputError(ADVICE)
        if self._note:
            self._note.asked = True
        return self._truth

    # A truth also serves Python as the number 0 or 1.
    def __index__(self) -> int:
        return int(bool(self))

    def __add__(self, other: Any) -> Any:
        return int(self) + other

    def __mul__(self, other: Any) -> Any:
        return int(self) * other

    __hash__, __radd__, __rmul__ = __index__, __add__, __mul__


def required(condition: object, usage: Usage) -> Claim:
    """The claim of a condition that a break states."""
    if (claim := condition.spent() if isinstance(condition, Condition) else None) is None:
        is_truth = isinstance(condition, Condition | bool)
        raise InputError(ADVICE if is_truth else f"expected a condition, not {type(condition).__name__}")
    usage.stated_a_condition = True
    return claim


class Exponent(Phase):
    """A phase in a break's hands. `==` and `!=` are modulo p, and the order is that of 0..p-1."""

    def __init__(self, phase: Phase, usage: Usage) -> None:
        super().__init__(phase.p, phase.terms, phase.constant)
        self.usage = usage

    def __add__(self, other: Phase | int) -> Exponent:
        return Exponent(super().__add__(other), self.usage)

    def __mul__(self, factor: int) -> Exponent:
        return Exponent(super().__mul__(factor), self.usage)

    __radd__, __rmul__, __hash__ = __add__, __mul__, Phase.__hash__

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, Phase | Integral):
            return NotImplemented
        own, is_number = plain(self, self.p), not isinstance(other, Phase)
        theirs = plain(other, self.p)  # type: ignore[arg-type]
        return Condition(claims.among(own - theirs, [0]), self.usage, not is_number and own == theirs, is_number)

    def __ne__(self, other: Any) -> Any:
        return NotImplemented if (equal := self.__eq__(other)) is NotImplemented else ~equal

    def _ordered(self, other: Any, relation: Callable[[Any, Any], bool]) -> Any:
        if isinstance(other, Phase):
            return relation(Exponents([self], self.p, self.usage), (other,))
        values = [value for value in range(self.p) if relation(value, operator.index(other))]
        return Condition(claims.among(plain(self, self.p), values), self.usage)

    def __le__(self, other: Phase | int) -> Condition:
        return self._ordered(other, operator.le)

    def __lt__(self, other: Phase | int) -> Condition:
        return self._ordered(other, operator.lt)

    def __ge__(self, other: Phase | int) -> Condition:
        return self._ordered(other, operator.ge)

    def __gt__(self, other: Phase | int) -> Condition:
        return self._ordered(other, operator.gt)

    def __or__(self, other: object) -> NoReturn:
        raise InputError("| and & bind more tightly than a comparison; use parentheses, as in (a == 0) | (b < 2)")

    __ror__ = __and__ = __rand__ = __or__


class Exponents(tuple[Phase, ...]):
    """A row or a column in a break's hands. Comparing two gives a condition, and their order is lexicographic."""

    p: int
    usage: Usage

    def __new__(cls, phases: Iterable[Phase], p: int, usage: Usage) -> Exponents:
        self = super().__new__(cls, [Exponent(phase, usage) for phase in phases])
        self.p, self.usage = p, usage
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return tuple(self), self.p, self.usage

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return Exponents(found, self.p, self.usage) if isinstance(index, slice) else found

    __hash__ = tuple.__hash__

    def __eq__(self, other: Any) -> Any:
        if not (isinstance(other, tuple | list) and all(isinstance(entry, Phase | Integral) for entry in other)):
            return NotImplemented
        if len(other) != len(self):
            return Condition(NEVER, self.usage, False)
        a, b = comparable(self, other, self.p)
        has_numbers = not all(isinstance(entry, Phase) for entry in other)
        claim = claims.all_of(claims.among(x - y, [0]) for x, y in zip(a, b, strict=True))
        return Condition(claim, self.usage, a == b and isinstance(other, tuple) and not has_numbers, has_numbers)

    def __ne__(self, other: Any) -> Any:
        return NotImplemented if (equal := self.__eq__(other)) is NotImplemented else ~equal

    def _at_most(self, first: Any, second: Any) -> Any:
        claim = claims.lex_le(*comparable(first, second, self.p))
        return Condition(claim, self.usage, True if claim == ALWAYS else None)

    def __le__(self, other: Any) -> Any:
        return self._at_most(self, other)

    def __ge__(self, other: Any) -> Any:
        return self._at_most(other, self)

    def __lt__(self, other: Any) -> Any:
        return ~self._at_most(other, self)

    def __gt__(self, other: Any) -> Any:
        return ~self._at_most(self, other)
