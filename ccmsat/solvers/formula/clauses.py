"""What the enumerators that work on clauses share."""

import random

from ccmsat.algebra.size import Size
from ccmsat.encodings import cnf
from ccmsat.encodings.recipe import Recipe
from ccmsat.solvers.formula.conquer import Engine


class ClauseEngine(Engine):
    """An engine with a CNF formula. A `seed` shuffles the clauses, which every SAT solver is sensitive to."""

    def __init__(self, size: Size, recipe: Recipe, seed: int) -> None:
        self._formula = cnf.encode(size, recipe)
        if seed:
            random.Random(seed).shuffle(self._formula.clauses)

    def facts(self) -> dict[str, int]:
        return {"variables": self._formula.variables, "clauses": len(self._formula.clauses)}
