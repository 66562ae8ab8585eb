"""Writing a proof that no solution was missed.

Each refutation is a fresh run of Glucose on the formula and the blocking clauses, since the proof of an incremental
run need not check.
"""

import tempfile
from collections.abc import Generator, Sequence
from pathlib import Path

import numpy as np

from ccmsat.algebra.matrix import Matrix
from ccmsat.disk.atomic import replacing
from ccmsat.disk.output import require_writable
from ccmsat.disk.textfile import file_lines
from ccmsat.encodings import dimacs, proofs
from ccmsat.encodings.cnf import Formula
from ccmsat.errors import InputError, RunError
from ccmsat.solvers.formula.backends import decide, load, solver_named

_BACKEND = "glucose4"


def _require_whole(steps: list[str], conflicts: int) -> None:
    """python-sat keeps a proof in a temporary file, and reports no error in writing it.

    But Glucose adds a clause for each conflict, and the empty one for the last. So a gap or a cut shows.
    """
    added = sum(not step.startswith("d") for step in steps)
    if conflicts and (added < conflicts or steps[-1] != "0" or not all(f" {step}".endswith(" 0") for step in steps)):
        raise RunError(
            f"the proof was cut short in {tempfile.gettempdir()}, which may be full; set TMPDIR to another place"
        )


def _refutation(clauses: list[list[int]]) -> Generator[None, None, list[str]]:
    with solver_named(_BACKEND, with_proof=True) as solver:
        yield from load(solver, clauses)
        if (yield from decide(solver)):
            raise RunError("the proof's solver found a solution that the enumeration missed")
        steps = solver.get_proof()
        _require_whole(steps, solver.accum_stats()["conflicts"])
    return [*steps, "0"]


def _write(path: Path, lines: Sequence[str]) -> None:
    with replacing(path) as file:
        file.writelines(line.encode() for line in lines)


class SingleProof:
    """The proof of a search that is one solve. It replaces an earlier one, but only when it is whole."""

    def __init__(self, formula: Formula, folder: Path) -> None:
        self._formula, self._folder = formula, folder
        self._claim()

    def _claim(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        paths = [self._folder / name for name in proofs.SINGLE_FILES]
        if proofs.parts_in(self._folder):
            raise InputError(f"{self._folder} holds a proof by cubes, which would be lost; name another folder")
        if (present := list(filter(Path.exists, paths))) and not all(map(dimacs.is_stamped, paths[:2])):
            raise InputError(f"{present[0]} is not part of an earlier proof, and would be lost; name another folder")
        for path in paths:
            require_writable(path)

    def certify(self, _unit: int, _cubes: np.ndarray, solutions: list[Matrix]) -> Generator[None, None, None]:
        """Prove that these are all the solutions, yielding often."""
        formula, blocking = self._formula, list(map(self._formula.map.blocking_clause, solutions))
        steps = yield from _refutation(formula.clauses + blocking)
        self._claim()
        (self._folder / proofs.STEPS).unlink(missing_ok=True)
        for name, lines in {
            proofs.FORMULA: dimacs.lines(formula),
            proofs.COMBINED: dimacs.lines(formula, blocking),
            proofs.BLOCKING: dimacs.clause_lines(formula.variables, blocking),
            proofs.STEPS: (f"{step}\n" for step in steps),
        }.items():
            _write(self._folder / name, list(lines))


class CubeProof:
    """The proof of a search by cubes. Parts of the same proof may already be there, from other shards or a cut run."""

    def __init__(self, formula: Formula, folder: Path, places: list[int], cubes: np.ndarray, units: int) -> None:
        self._formula, self._folder, self._places, self._cubes, self._units = formula, folder, places, cubes, units
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / proofs.FORMULA
        if any((folder / name).exists() for name in proofs.SINGLE_FILES[1:]) or (
            path.exists() and not self._is_in(path)
        ):
            raise InputError(f"{folder} holds another formula or proof, which would be lost; name another folder")
        if not path.exists():
            _write(path, list(dimacs.lines(formula)))
        self._digest = proofs.digest_of(file_lines(path))

    def _is_in(self, path: Path) -> bool:
        own = self._formula.variables, self._formula.clauses
        return dimacs.is_stamped(path) and dimacs.read_clauses(file_lines(path), path) == own

    def _prove(self, name: str, cubes: np.ndarray, blocking: list[list[int]] | None) -> Generator[None, None, None]:
        formula = self._formula
        part = proofs.Part(self._digest, self._units, list(formula.map.literals(self._places, cubes)), blocking)
        steps = yield from _refutation(formula.clauses + part.clauses(formula.variables))
        try:
            part.write(self._folder / name, steps)
        except OSError as error:
            raise RunError(f"cannot write to {self._folder}: {error.strerror}") from None

    def certify(self, unit: int, cubes: np.ndarray, solutions: list[Matrix]) -> Generator[None, None, None]:
        """Prove that these are all the solutions under a unit's cubes, yielding often."""
        if unit == 0:
            yield from self._prove(proofs.COVER, self._cubes, None)
        yield from self._prove(proofs.unit_name(unit), cubes, list(map(self._formula.map.blocking_clause, solutions)))
