"""The enumerator for a program that speaks the SAT competition's format. It is run anew with each blocking clause."""

import shutil
import subprocess
from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.encodings import cnf, dimacs
from ccmsat.encodings.answers import SatAnswers
from ccmsat.encodings.recipe import Recipe
from ccmsat.errors import CcmError, MissingProgramError, RunError
from ccmsat.solvers.formula.clauses import ClauseEngine
from ccmsat.solvers.processes import scratch_folder

_CUBES_A_RUN = 32  # Fewer pay too often for starting the program; more repeat too much work after each solution.
_SATISFIABLE_STATUS, _UNSATISFIABLE_STATUS = 10, 20


def _under_any(formula: cnf.Formula, cubes: list[list[int]]) -> cnf.Formula:
    """The formula with the demand that one of the cubes holds. Each cube gets a new variable, which implies it."""
    selectors = range(formula.variables + 1, formula.variables + 1 + len(cubes))
    implications = [[-selector, x] for selector, cube in zip(selectors, cubes, strict=True) for x in cube]
    return replace(formula, variables=selectors[-1], clauses=[*formula.clauses, *implications, list(selectors)])


class OutsideEngine(ClauseEngine):
    """Runs `command`, without a shell, on a formula's file."""

    isolated = True

    def __init__(self, size: Size, recipe: Recipe, command: Sequence[str], seed: int) -> None:
        if not shutil.which(command[0]):
            raise MissingProgramError(f"the profile's program {command[0]} is not installed, or may not be run")
        super().__init__(size, recipe, seed)
        self._command = command

    def solutions(
        self, places: list[int], cubes: np.ndarray, effort: Counter[str]
    ) -> Generator[Matrix | None, None, None]:
        rest = self._formula.map.literals(places, cubes)
        while some := list(islice(rest, _CUBES_A_RUN)):
            yield from self._all_of(_under_any(self._formula, some))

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
        name, run = self._command[0], self._run(formula)
        if run.returncode not in (0, _SATISFIABLE_STATUS, _UNSATISFIABLE_STATUS):
            how = f"signal {-run.returncode}" if run.returncode < 0 else f"status {run.returncode}"
            raise RunError(": ".join([f"{name} ended with {how}", *run.stderr.strip().splitlines()[-1:]])[:300])
        answers = SatAnswers(run.stdout.splitlines(), f"the output of {name}")
        try:
            models = list(answers)
        except CcmError as error:
            raise RunError(str(error)) from error
        if run.returncode and (run.returncode == _UNSATISFIABLE_STATUS) != answers.ended:
            raise RunError(f"{name} ended with status {run.returncode}, which contradicts its output")
        return models, answers.ended

    def _run(self, formula: cnf.Formula) -> subprocess.CompletedProcess[str]:
        """The formula's file is the program's last argument, and its standard input too."""
        path = scratch_folder() / "formula.cnf"
        try:
            path.write_bytes("".join(dimacs.lines(formula)).encode())
            with path.open("rb") as file:
                command = [*self._command, str(path)]
                return subprocess.run(command, stdin=file, capture_output=True, text=True, errors="replace")
        except OSError as error:
            raise RunError(f"cannot run {self._command[0]}: {error.strerror}") from error
