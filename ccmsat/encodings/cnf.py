"""The CNF form of a circuit, its exact counts encoded by python-sat."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.encodings import counters
from ccmsat.encodings.alphabets import TRUE
from ccmsat.encodings.clauses import Clauses
from ccmsat.encodings.recipe import Recipe
from ccmsat.errors import InputError


@dataclass(frozen=True)
class VariableMap:
    """cubes[i K + c][e] lists the literals that all hold exactly when entry [i, c] has the exponent e."""

    size: Size
    cubes: list[list[list[int]]]

    def decode(self, assignment: Iterable[int]) -> Matrix:
        """The matrix that an assignment spells. It need give only the entry variables."""
        true, exponents = set(assignment), []
        if -TRUE not in true:
            true.add(TRUE)
        for index, cubes in enumerate(self.cubes):
            values = [e for e, cube in enumerate(cubes) if true.issuperset(cube)]
            if len(values) != 1:
                raise InputError(f"the assignment gives entry {list(divmod(index, self.size.k))} no single value")
            exponents += values
        k = self.size.k
        return Matrix([exponents[start : start + k] for start in range(0, len(exponents), k)], self.size.p)

    def variables(self) -> list[int]:
        """The *entry variables*: two solutions spell the same matrix exactly if they agree on these."""
        return sorted({abs(x) for cubes in self.cubes for cube in cubes for x in cube} - {TRUE}) or [TRUE]

    def literals(self, places: Sequence[int], cubes: np.ndarray) -> Iterator[list[int]]:
        """For each row of exponents of the entries at `places`, the literals that say so."""
        spellings = [[[x for x in cube if x != TRUE] for cube in self.cubes[place]] for place in places]
        for row in cubes.tolist():
            yield list(chain.from_iterable(map(list.__getitem__, spellings, row)))

    def blocking_clause(self, matrix: Matrix) -> list[int]:
        """The clause that rules out this matrix and no other."""
        exponents = matrix.exponents.ravel().tolist()
        return [-x for cubes, e in zip(self.cubes, exponents, strict=True) for x in cubes[e] if x != TRUE] or [-TRUE]


@dataclass(frozen=True)
class Formula:
    """Clauses over the variables 1..`variables`."""

    variables: int
    clauses: list[list[int]]
    map: VariableMap
    recipe: Recipe


def one_of(cubes: Sequence[Sequence[int]], variables: int) -> list[list[int]]:
    """Clauses that make one of the cubes hold. Each cube gets a variable above `variables`, which implies it."""
    selectors = range(variables + 1, variables + 1 + len(cubes))
    implications = [[-selector, x] for selector, cube in zip(selectors, cubes, strict=True) for x in cube]
    return [*implications, list(selectors) or [-TRUE]]


def _require_count(circuit: Clauses, literals: list[int], total: int, cardinality: str, functional: bool) -> None:
    from pysat.card import CardEnc, EncType

    if not 0 <= total <= len(literals):
        circuit.clauses.append([-TRUE])
    elif total in (0, len(literals)):
        circuit.clauses += [[x if total else -x] for x in literals]
    elif functional and cardinality == "totalizer":
        for literal in counters.exactly(circuit, literals, total):
            circuit.imply([], literal)
    else:
        counter = CardEnc.equals(literals, total, circuit.variables, encoding=getattr(EncType, cardinality))
        new = range(circuit.variables + 1, counter.nv + 1)
        circuit.variables += len(new)
        circuit.clauses += counter.clauses
        if functional:
            counters.complete(circuit, counter.clauses, new)


def encode(size: Size, recipe: Recipe, functional: bool) -> Formula:
    """The formula whose solutions are the CCMs that pass the recipe's breaks.

    If it is `functional`, every variable is a function of the entries, so that each solution is one model.
    """
    circuit = recipe.circuit(size)
    for literals, total in circuit.zero_sum_counts():
        _require_count(circuit, literals, total, recipe.cardinality, functional)
    # A solver assigns only the variables that it has met, and at N = 1 an entry may be in no clause.
    met = {abs(x) for clause in circuit.clauses for x in clause}
    for x in sorted({abs(x) for row in circuit.entries for word in row for x in word} - met):
        (twin,) = circuit.fresh(1)
        circuit.clauses += [[x, -twin], [-x, twin]]
    cubes = [[circuit.alphabet.says(word, e) for e in range(size.p)] for row in circuit.entries for word in row]
    return Formula(circuit.variables, circuit.clauses, VariableMap(size, cubes), recipe)
