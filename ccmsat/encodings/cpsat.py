"""The CP-SAT form of a circuit: integer exponents, and a linear sum for each cyclotomic coordinate."""

import copy
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from ccmsat.algebra.cyclotomic import coordinates
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.encodings.claims import Vector
from ccmsat.encodings.recipe import Recipe


class Program:
    """A CP-SAT model whose first N K variables are the exponents, row by row."""

    def __init__(self, size: Size, recipe: Recipe) -> None:
        self.size, self._circuit = size, recipe.circuit(size)
        self.model = cp_model.CpModel()
        self.exponents = [
            self.model.new_int_var(0, size.p - 1, f"e_{i}_{c}") for i in range(size.n) for c in range(size.k)
        ]
        self._booleans: list[Any] = []
        self._words = [word for row in self._circuit.entries for word in row]
        for exponent, word in zip(self.exponents, self._words, strict=True):
            self._tie(exponent, word)
        if recipe.products == "integer":
            for phases in self._circuit.model.zero_sums:
                self._integer_zero_sum(phases)
        else:
            for literals, total in self._circuit.zero_sum_counts():
                self.model.add(cp_model.LinearExpr.sum(self._literals(literals)) == total)
        for clause in self._circuit.clauses:
            self.model.add_bool_or(self._literals(clause))

    def within(self, places: Sequence[int], cubes: np.ndarray) -> "Program":
        """A copy whose solutions extend one of the cubes. Each solve has a fixed cost, so one takes them all."""
        program = copy.copy(self)
        program.model = self.model.clone()
        if len(places):
            says = self._circuit.alphabet.says
            spellings = [
                [[self._index(x) for x in says(self._words[i], e)] for e in range(self.size.p)] for i in places
            ]
            choices = [program.model.new_bool_var("") for _ in cubes]
            for choice, row in zip(choices, cubes.tolist(), strict=True):
                constraint = program.model.proto.constraints.add()
                constraint.enforcement_literal.append(choice.index)
                constraint.bool_and.literals.extend(list(chain.from_iterable(map(list.__getitem__, spellings, row))))
            program.model.add_exactly_one(choices)
            program.model.add_decision_strategy(choices, cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)
        program.branch_outside_in()
        return program

    def branch_outside_in(self) -> None:
        """From the outside in, each pair of rows completes a shift."""
        n, k = self.size.n, self.size.k
        rows = sorted(range(n), key=lambda i: (min(i, n - 1 - i), -i))
        order = [self.exponents[i * k + c] for i in rows for c in range(k)]
        self.model.add_decision_strategy(order, cp_model.CHOOSE_FIRST, cp_model.SELECT_MIN_VALUE)

    def _index(self, literal: int) -> int:
        return self._literals([literal])[0].index

    def block(self, matrix: Matrix) -> None:
        """Rule out this matrix and no other."""
        pairs = zip(self._words, matrix.exponents.ravel().tolist(), strict=True)
        self.model.add_bool_or(self._literals([-x for word, e in pairs for x in self._circuit.alphabet.says(word, e)]))

    def _literals(self, literals: list[int]) -> list[Any]:
        while len(self._booleans) < self._circuit.variables:
            self._booleans.append(self.model.new_bool_var(""))
        return [self._booleans[x - 1] if x > 0 else ~self._booleans[-x - 1] for x in literals]

    def _tie(self, exponent: Any, word: tuple[int, ...]) -> None:
        for e in range(self.size.p):
            self.model.add(exponent == e).only_enforce_if(self._literals(self._circuit.alphabet.says(word, e)))

    def _integer_zero_sum(self, phases: Vector) -> None:
        """Each term is an integer modulo p, and looks its coordinates up by an element constraint."""
        p, table = self.size.p, coordinates(self.size.p)
        sums: list[list[Any]] = [[] for _ in table.T]
        for phase in phases:
            term = self.model.new_int_var(0, p - 1, "")
            if all(unknown < len(self.exponents) for unknown, _ in phase.terms):
                wraps = self.model.new_int_var(-p * len(phase.terms), p * len(phase.terms), "")
                linear = sum((c - p * (2 * c > p)) * self.exponents[unknown] for unknown, c in phase.terms)
                self.model.add(term + p * wraps == linear + phase.constant)
            else:
                self._tie(term, self._circuit.word(phase))
            for parts, axis in zip(sums, table.T.tolist(), strict=True):
                parts.append(self.model.new_int_var(min(axis), max(axis), ""))
                self.model.add_element(term, axis, parts[-1])
        for parts in sums:
            self.model.add(cp_model.LinearExpr.sum(parts) == 0)
