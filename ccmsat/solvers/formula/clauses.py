"""What the enumerators that work on clauses share."""

import random
from collections.abc import Sequence
from functools import cached_property

from ccmsat.encodings.cnf import Formula
from ccmsat.solvers.formula.conquer import Engine
from ccmsat.solvers.formula.programs import preprocessed, require_installed


class ClauseEngine(Engine):
    """An engine with a CNF formula. A `seed` shuffles the clauses, which every SAT solver is sensitive to."""

    def __init__(self, formula: Formula, preprocessor: Sequence[str], seed: int) -> None:
        self._given, self._preprocessor = formula, preprocessor
        if preprocessor:
            require_installed(preprocessor)
            self.isolated = True
        if seed:
            random.Random(seed).shuffle(formula.clauses)

    @cached_property
    def _formula(self) -> Formula:
        """Made at its first use, when a time limit can end the preprocessor."""
        return preprocessed(self._given, self._preprocessor) if self._preprocessor else self._given

    def facts(self) -> dict[str, int]:
        return {"variables": self._given.variables, "clauses": len(self._given.clauses)}
