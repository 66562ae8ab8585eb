"""The SAT enumerator: an incremental solver, a cube as its assumptions, and a blocking clause for each solution."""

import tempfile
from collections import Counter
from collections.abc import Generator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pysat.solvers import Solver

from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.clock import Stopwatch
from ccmsat.disk.atomic import replacing
from ccmsat.disk.output import require_writable
from ccmsat.encodings import dimacs
from ccmsat.encodings.recipe import Recipe
from ccmsat.errors import InputError, RunError
from ccmsat.solvers.formula.clauses import ClauseEngine
from ccmsat.solvers.formula.conquer import COUNTERS

_SLICE_SECONDS = 0.15
_CLAUSES_AT_ONCE = 10_000
_CUBES_A_SIGN = 20
_PROOF_BACKEND = "glucose4"
_PROOF_FILES = ("formula.cnf", "combined.cnf", "blocking.cnf", "proof.drat")


def _decide(solver: Any, assumptions: Sequence[int] = ()) -> Generator[None, None, bool]:
    """Solve in slices of conflicts, because a back end holds the GIL and cannot be interrupted."""
    budget = 2000
    while True:
        solver.conf_budget(budget)
        watch = Stopwatch()
        if (answer := solver.solve_limited(assumptions=assumptions)) is not None:
            return answer
        if watch.seconds > 2 * _SLICE_SECONDS:
            budget = max(100, budget // 2)
        yield None


def _claim(folder: Path) -> None:
    """Make sure that a proof can be written to a folder, replacing nothing but an earlier proof."""
    folder.mkdir(parents=True, exist_ok=True)
    present = [folder / name for name in _PROOF_FILES if (folder / name).exists()]
    if present and not all(dimacs.is_stamped(folder / name) for name in _PROOF_FILES[:2]):
        raise InputError(f"{present[0]} is not part of an earlier proof, and would be lost; name another folder")
    for name in _PROOF_FILES:
        require_writable(folder / name)


def _require_whole(steps: list[str], conflicts: int) -> None:
    """python-sat keeps a proof in a temporary file, and reports no error in writing it.

    But Glucose adds a clause for each conflict, and the empty one for the last. So a gap or a cut shows.
    """
    added = sum(not step.startswith("d") for step in steps)
    if conflicts and (added < conflicts or steps[-1] != "0" or not all(f" {step}".endswith(" 0") for step in steps)):
        raise RunError(
            f"the proof was cut short in {tempfile.gettempdir()}, which may be full; set TMPDIR to another place"
        )


class SatEngine(ClauseEngine):
    """Enumerate through python-sat; with `proof`, finish by certifying that nothing was missed."""

    def __init__(self, size: Size, recipe: Recipe, backend: str, proof: Path | None, seed: int) -> None:
        super().__init__(size, recipe, seed)
        self._backend, self._proof, self._dynamic = backend, proof, recipe.is_dynamic
        if proof:
            _claim(proof)

    def _load(self, solver: Any, extra: list[list[int]]) -> Generator[None, None, None]:
        clauses = self._formula.clauses + extra
        for start in range(0, len(clauses), _CLAUSES_AT_ONCE):
            solver.append_formula(clauses[start : start + _CLAUSES_AT_ONCE])
            yield None

    def solutions(
        self, places: list[int], cubes: np.ndarray, effort: Counter[str]
    ) -> Generator[Matrix | None, None, None]:
        variables, blocking = self._formula.map, []
        last = max(variables.variables())
        with Solver(name=self._backend) as solver:
            if self._dynamic:
                from ccmsat.solvers.formula.dynamic import CanonicalOnly

                CanonicalOnly(variables).attach(solver)
            yield from self._load(solver, [])
            for number, assumptions in enumerate(variables.literals(places, cubes), 1):
                while (yield from _decide(solver, assumptions)):
                    matrix = variables.decode(solver.get_model()[:last])
                    clause = variables.blocking_clause(matrix)
                    solver.add_clause(clause)
                    if self._proof:
                        blocking.append(clause)
                    yield matrix
                if number % _CUBES_A_SIGN == 0:
                    yield None
            effort.update({name: solver.accum_stats()[name] for name in COUNTERS})
        if self._proof:
            yield from self._certify(self._proof, blocking)

    def _certify(self, folder: Path, blocking: list[list[int]]) -> Generator[None, None, None]:
        """Refute formula plus blocking clauses afresh: the proof of an incremental run need not check."""
        with Solver(name=_PROOF_BACKEND, with_proof=True) as solver:
            yield from self._load(solver, blocking)
            if (yield from _decide(solver)):
                raise RunError("the proof's solver found a solution that the enumeration missed")
            steps = solver.get_proof()
            _require_whole(steps, solver.accum_stats()["conflicts"])
        _claim(folder)
        (folder / "proof.drat").unlink(missing_ok=True)
        for name, lines in {
            "formula.cnf": dimacs.lines(self._formula),
            "combined.cnf": dimacs.lines(self._formula, blocking),
            "blocking.cnf": dimacs.clause_lines(self._formula.variables, blocking),
            "proof.drat": (f"{step}\n" for step in [*steps, "0"]),
        }.items():
            with replacing(folder / name) as file:
                file.writelines(line.encode() for line in lines)
