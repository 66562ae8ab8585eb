"""Dynamic symmetry breaking, as in SAT Modulo Symmetries: a propagator for CaDiCaL's IPASIR-UP interface."""

from typing import Any

import numpy as np
from pysat.engines import Propagator

from ccmsat.encodings.alphabets import TRUE
from ccmsat.encodings.cnf import VariableMap
from ccmsat.solvers.formula.minimality import find_witness, read_entries


class CanonicalOnly(Propagator):
    """Follows the entry variables, and hands the solver a clause against each witness (see `minimality`).

    Each clause holds for every canonical form, whatever the solver's state. Each full model is tested afresh.
    So the solutions do not depend on how closely the solver's assignment is followed; only the speed does.
    """

    def __init__(self, variables: VariableMap) -> None:
        super().__init__()
        n, k, self._p = variables.size.n, variables.size.k, variables.size.p
        self._observed = sorted({TRUE, *variables.variables()})
        length = max(len(cube) for cubes in variables.cubes for cube in cubes)
        padded = [[cube + [TRUE] * (length - len(cube)) for cube in cubes] for cubes in variables.cubes]
        self._cubes = np.array(padded, np.int64).reshape(n, k, self._p, length)
        self._matrix, self._witness, self._taken = np.empty((n, k), np.int64), np.empty((n, k), bool), np.empty(k, bool)
        self._values = np.zeros(self._observed[-1] + 1, np.int64)
        self._values[TRUE] = TRUE
        self._fixed = {TRUE}
        self._levels: list[list[int]] = [[]]
        """The variables assigned at each decision level."""
        self._changed = False
        self._pending: list[int] = []

    def attach(self, solver: Any) -> None:
        """Start to watch a solver."""
        solver.connect_propagator(self)
        for variable in self._observed:
            solver.observe(variable)

    def _clause_against(self, values: np.ndarray) -> list[int]:
        """A clause that these values falsify, or [] if no witness is found."""
        read_entries(values, self._cubes, self._matrix)
        if not find_witness(self._matrix, self._p, self._witness, self._taken):
            return []
        rows, columns = self._witness.nonzero()
        literals = self._cubes[rows, columns, self._matrix[rows, columns]]
        return sorted({-x for x in literals.ravel().tolist()} - {-TRUE}) or [-TRUE]

    def on_assignment(self, lit: int, fixed: bool = False) -> None:
        self._values[abs(lit)], self._changed = lit, True
        if fixed:
            self._fixed.add(abs(lit))
        else:
            self._levels[-1].append(abs(lit))

    def on_new_level(self) -> None:
        self._levels.append([])

    def on_backtrack(self, to: int) -> None:
        while len(self._levels) > to + 1:
            for variable in self._levels.pop():
                if variable not in self._fixed:
                    self._values[variable] = 0

    def check_model(self, model: list[int]) -> bool:
        values = np.zeros_like(self._values)
        values[np.abs(model)] = model
        self._pending = self._clause_against(values)
        return not self._pending

    def add_clause(self) -> list[int]:
        clause, self._pending = self._pending, []
        if self._changed and not clause:
            clause, self._changed = self._clause_against(self._values), False
        return clause

    def provide_reason(self, lit: int) -> list[int]:
        raise AssertionError("this propagator implies no literal")
