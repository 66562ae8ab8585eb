"""The CNF form of a circuit, its exact counts encoded by python-sat."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.encodings.alphabets import TRUE
from ccmsat.encodings.recipe import Recipe
from ccmsat.errors import InputError


@dataclass(frozen=True)
class VariableMap:
    """cubes[i K + c][e] lists the literals that all hold exactly when entry [i, c] has the exponent e."""

    size: Size
    cubes: list[list[list[int]]]

    def decode(self, assignment: Iterable[int]) -> Matrix:
        """The matrix that an assignment spells."""
        true, exponents = set(assignment), []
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


def encode(size: Size, recipe: Recipe) -> Formula:
    """The formula whose solutions are the CCMs that pass the recipe's breaks."""
    from pysat.card import CardEnc, EncType

    circuit = recipe.circuit(size)
    counts = circuit.zero_sum_counts()
    variables, clauses = circuit.variables, circuit.clauses
    for literals, total in counts:
        if not 0 <= total <= len(literals):
            clauses.append([-TRUE])
        elif total in (0, len(literals)):
            clauses += [[x if total else -x] for x in literals]
        else:
            counter = CardEnc.equals(literals, total, variables, encoding=getattr(EncType, recipe.cardinality))
            variables = max(variables, counter.nv)
            clauses += counter.clauses
    # A solver assigns only the variables that it has met, and at N = 1 an entry may be in no clause.
    met = {abs(x) for clause in clauses for x in clause}
    for x in sorted({abs(x) for row in circuit.entries for word in row for x in word} - met):
        variables += 1
        clauses += [[x, -variables], [-x, variables]]
    cubes = [[circuit.alphabet.says(word, e) for e in range(size.p)] for row in circuit.entries for word in row]
    return Formula(variables, clauses, VariableMap(size, cubes))
