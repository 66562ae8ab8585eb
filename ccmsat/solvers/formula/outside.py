"""The enumerator for a program that speaks the SAT competition's format. It is run anew with each blocking clause."""

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from ccmsat.algebra.matrix import Matrix
from ccmsat.encodings import cnf
from ccmsat.encodings.answers import SatAnswers
from ccmsat.errors import CcmError, RunError
from ccmsat.solvers.formula.clauses import ClauseEngine
from ccmsat.solvers.formula.programs import require_installed, run_on

_CUBES_A_RUN = 32  # Fewer pay too often for starting the program; more repeat too much work after each solution.
_SATISFIABLE_STATUS, _UNSATISFIABLE_STATUS = 10, 20


class OutsideEngine(ClauseEngine):
    """Runs `command`, without a shell, on a formula's file."""

    isolated = True

    def __init__(self, formula: cnf.Formula, command: Sequence[str], preprocessor: Sequence[str], seed: int) -> None:
        require_installed(command)
        super().__init__(formula, preprocessor, seed)
        self._command = command

    def solutions(
        self, places: list[int], cubes: np.ndarray, effort: Counter[str]
    ) -> Generator[Matrix | None, None, None]:
        formula = self._formula
        rest = formula.map.literals(places, cubes)
        while some := list(islice(rest, _CUBES_A_RUN)):
            clauses = formula.clauses + cnf.one_of(some, formula.variables)
            yield from self._all_of(replace(formula, variables=formula.variables + len(some), clauses=clauses))

    def _all_of(self, formula: cnf.Formula) -> Iterator[Matrix]:
        ended = False
        while not ended:
            models, ended = self._ask(formula)
            matrices = dict.fromkeys(self._checked(formula, model) for model in models)
            formula.clauses.extend(map(formula.map.blocking_clause, matrices))
            yield from matrices

    def _checked(self, formula: cnf.Formula, model: list[int]) -> Matrix:
        true = set(model)
        if any(map(true.isdisjoint, formula.clauses)):
            raise RunError(f"{self._command[0]} gave an assignment that does not satisfy the formula")
        try:
            return formula.map.decode(true)
        except CcmError as error:
            raise RunError(f"{self._command[0]}: {error}") from error

    def _ask(self, formula: cnf.Formula) -> tuple[list[list[int]], bool]:
        """One run's assignments, and whether it says that there is no other. It has at least one of the two to give."""
        name = self._command[0]
        status, output = run_on(formula, self._command, (0, _SATISFIABLE_STATUS, _UNSATISFIABLE_STATUS))
        answers = SatAnswers(output, f"the output of {name}")
        try:
            models = list(answers)
        except CcmError as error:
            raise RunError(str(error)) from error
        if status and (status == _UNSATISFIABLE_STATUS) != answers.ended:
            raise RunError(f"{name} ended with status {status}, which contradicts its output")
        return models, answers.ended
