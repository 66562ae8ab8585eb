"""The SAT enumerator: an incremental solver, a cube as its assumptions, and a blocking clause for each solution."""

from collections import Counter
from collections.abc import Generator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ccmsat.algebra.matrix import Matrix
from ccmsat.encodings.cnf import Formula
from ccmsat.solvers.formula.backends import decide, load, solver_named, takes_a_budget
from ccmsat.solvers.formula.clauses import ClauseEngine
from ccmsat.solvers.formula.conquer import COUNTERS

_CUBES_A_SIGN = 20


class SatEngine(ClauseEngine):
    """Enumerate through python-sat."""

    def __init__(self, formula: Formula, backend: str, preprocessor: Sequence[str], seed: int) -> None:
        self._backend, self.isolated = backend, not takes_a_budget(backend)
        super().__init__(formula, preprocessor, seed)

    def _has_solution(self, solver: Any, assumptions: list[int]) -> Generator[None, None, bool]:
        if takes_a_budget(self._backend):
            return (yield from decide(solver, assumptions))
        return solver.solve(assumptions=assumptions)

    def solutions(
        self, places: list[int], cubes: np.ndarray, effort: Counter[str]
    ) -> Generator[Matrix | None, None, None]:
        variables = self._formula.map
        last = max(variables.variables())
        with solver_named(self._backend) as solver:
            if self._formula.recipe.is_dynamic:
                from ccmsat.solvers.formula.dynamic import CanonicalOnly

                CanonicalOnly(variables).attach(solver)
            yield from load(solver, self._formula.clauses)
            for number, assumptions in enumerate(variables.literals(places, cubes), 1):
                while (yield from self._has_solution(solver, assumptions)):
                    matrix = variables.decode(solver.get_model()[:last])
                    solver.add_clause(variables.blocking_clause(matrix))
                    yield matrix
                if number % _CUBES_A_SIGN == 0:
                    yield None
            with suppress(NotImplementedError):
                effort.update({name: count for name, count in solver.accum_stats().items() if name in COUNTERS})
