"""Evaluating a model on many matrices at once, whole or with only some entries known.

>>> from ccmsat.algebra.size import Size
>>> m = Model(Size(2, 2, 4))
>>> m.require_lex_le(m.row(0), m.row(1))
>>> admitted(m, np.array([[0, 1], [2, 1]]), places=[0, 2]).tolist()
[0]
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np

from ccmsat.algebra.cyclotomic import coordinates
from ccmsat.encodings.claims import AllOf, Among, Claim, LexLe, Not, Phase, Vector, ZeroSum
from ccmsat.encodings.model import Model, requirements

T = TypeVar("T")


class _Values:
    """The known unknowns, each for all candidates."""

    def __init__(self, model: Model, values: np.ndarray, places: Sequence[int]) -> None:
        self._model, self._count = model, len(values)
        self._known: dict[int, np.ndarray | None] = dict(zip(places, np.ascontiguousarray(values.T), strict=True))

    def _unknown(self, number: int) -> np.ndarray | None:
        entries = self._model.n * self._model.k
        if number >= entries and number not in self._known:
            choice, rows, self._known[number] = self._model.choices[number - entries], np.arange(self._count), None
            if all(map(self.knows, (*choice.first, *choice.second, choice.then, choice.otherwise))):
                above = ~self.may_be(True, LexLe(choice.first, choice.second), rows)
                self._known[number] = np.where(above, self.of(choice.otherwise, rows), self.of(choice.then, rows))
        return self._known.get(number)

    def knows(self, phase: Phase) -> bool:
        return all(self._unknown(number) is not None for number, _ in phase.terms)

    def of(self, phase: Phase, rows: np.ndarray) -> np.ndarray:
        total = np.full(len(rows), phase.constant, np.int32)
        for number, factor in phase.terms:
            total += np.int32(factor) * np.asarray(self._known[number])[rows]
        return total % phase.p

    def _order(self, first: Vector, second: Vector, rows: np.ndarray) -> np.ndarray:
        """For each row 1 if first > second, -1 if first <= second, and 0 if the known entries do not tell."""
        order, tied = np.zeros(len(rows), np.int8), np.arange(len(rows))
        for a, b in zip(first, second, strict=True):
            if a != b:
                if not (len(tied) and self.knows(a) and self.knows(b)):
                    return order
                order[tied] = sign = np.sign(self.of(a, rows[tied]) - self.of(b, rows[tied]))
                tied = tied[sign == 0]
        order[tied] = -1
        return order

    def may_be(self, truth: bool, claim: Claim, rows: np.ndarray) -> np.ndarray:
        """Where the known entries leave it possible that the claim has this truth."""
        match claim:
            case Among(phase, values) if self.knows(phase):
                return (np.bincount(np.array(values, int), minlength=phase.p) == truth)[self.of(phase, rows)]
            case LexLe(first, second):
                return self._order(first, second, rows) != (1 if truth else -1)
            case ZeroSum(phases) if all(map(self.knows, phases)):
                table = coordinates(self._model.p)
                total = sum((table[self.of(phase, rows)] for phase in phases), np.zeros((len(rows), 1), int))
                return total.any(axis=1) != truth
            case Not(opposite):
                return self.may_be(not truth, opposite, rows)
            case AllOf(parts):
                possible = np.array([self.may_be(truth, part, rows) for part in parts], bool).reshape(-1, len(rows))
                return (np.logical_and if truth else np.logical_or).reduce(possible)
        return np.ones(len(rows), bool)


def admitted(model: Model, values: np.ndarray, places: Sequence[int]) -> np.ndarray:
    """The rows of `values` that break no constraint. They give the entries i K + c listed in `places`.

    A constraint that the known entries do not decide counts as met, so no part of a solution is ever dropped.
    """
    known, rows = _Values(model, values, places), np.arange(len(values))
    for claim in requirements(model):
        if len(rows):
            rows = rows[known.may_be(True, claim, rows)]
    return rows


def in_groups(parts: Iterable[T], rows: int, rows_of: Callable[[Any], int] = len) -> Iterator[list[T]]:
    """The parts that are not empty, in groups of so many rows or more, since each evaluation has a fixed cost."""
    group: list[T] = []
    held = 0
    for part in filter(rows_of, parts):
        group.append(part)
        if (held := held + rows_of(part)) >= rows:
            yield group
            group, held = [], 0
    if group:
        yield group


def allowed_values(model: Model, place: int) -> np.ndarray:
    """The exponents that one entry may have, as far as it alone shows."""
    return admitted(model, np.arange(model.p)[:, None], [place])
