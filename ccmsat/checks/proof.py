"""Checking a proof folder. The DRAT steps go to dratify, which shares no code with ccmsat or with any solver."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import dratify

from ccmsat import __version__
from ccmsat.algebra.canonical import canonical_form, orbit_size
from ccmsat.algebra.correlation import is_ccm
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.clock import Deadline
from ccmsat.disk.textfile import file_lines
from ccmsat.encodings import cnf, dimacs, proofs
from ccmsat.encodings.breaks import BUILT_IN
from ccmsat.encodings.exchange import read_heading
from ccmsat.encodings.recipe import Recipe, parse_breaks
from ccmsat.errors import CcmError, InputError, TooLargeError, UndecidedError
from ccmsat.kernels.parallel import mapped
from ccmsat.release import stamped
from ccmsat.solvers.processes import Helpers
from ccmsat.words import counted

_USUAL_BREAKS = ("default", "full", "normalise,progressive,order,reversal", "none")
"""Those that are tried on a formula that names none. It is from before release 0.3.0, and is not functional."""
_MOST_FAULTS = 10


class _FaultError(CcmError):
    """Something that fails the proof."""


@dataclass
class ProofCheck:
    """What the check of a proof found. The counts mean something only if there is no fault."""

    size: Size | None = None
    faults: list[str] = field(default_factory=list)
    solutions: int = 0
    classes: int = 0
    matrices: int = 0
    parts: int = 0
    steps: int = 0
    breaks: str | None = None
    """The breaks under which ccmsat encodes this very formula; None if it could not make the formula again."""

    def proved(self) -> list[str]:
        """What the folder shows."""
        return [
            f"every solution of the formula is listed ({counted(self.parts, 'refutation')}, {self.steps} DRAT steps)",
            "every listed matrix is a CCM, exactly",
            *[f"the formula is the one that ccmsat encodes under the breaks {self.breaks}"] * bool(self.breaks),
        ]

    def not_proved(self) -> list[str]:
        """What a classification needs besides."""
        unknown = "that the formula is one of ccmsat's: its breaks are custom or not named, or another release made it"
        return [
            *[unknown] * (not self.breaks),
            "that every class keeps a solution, which rests on the encoding and on the breaks; ccmsat audit tests it",
        ]

    def as_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        found = {"verdict": "failed", "faults": self.faults}
        if not self.faults:
            found = vars(self) | {"verdict": "proved", "proved": self.proved(), "not_proved": self.not_proved()}
            del found["size"]
        return stamped((vars(self.size) if self.size else {}) | found)

    def __str__(self) -> str:
        if self.faults:
            more = [f"and {len(self.faults) - _MOST_FAULTS} more"] * (len(self.faults) > _MOST_FAULTS)
            return "\n".join([*self.faults[:_MOST_FAULTS], *more, "FAILED: nothing is proved"])
        counts = f"{counted(self.solutions, 'solution')} in {counted(self.classes, 'class')}"
        counts += f", {counted(self.matrices, 'matrix')}"
        lines = [*(f"proved: {x}" for x in self.proved()), *(f"not proved: {x}" for x in self.not_proved())]
        return "\n".join([*lines, f"{self.size}: the proof holds: {counts}"])


@dataclass(frozen=True)
class _Checked:
    """A refutation that holds."""

    part: proofs.Part
    steps: int
    forms: dict[Matrix, Matrix]
    """Each listed solution, with its canonical form."""


@dataclass(frozen=True)
class _Checker:
    """Checks the refutations of one formula, in a helper process."""

    variables: int
    clauses: list[list[int]]
    map: cnf.VariableMap
    digest: str

    def __call__(self, path: Path) -> Iterator[_Checked | str]:
        """The one result, which is a fault in words if the file does not hold."""
        try:
            yield self._single(path) if path.name == proofs.STEPS else self._part(path)
        except (InputError, TooLargeError, _FaultError) as error:
            yield str(error)

    def _single(self, path: Path) -> _Checked:
        blocking, combined = (_clauses_in(path.with_name(name)) for name in (proofs.BLOCKING, proofs.COMBINED))
        if combined != (self.variables, self.clauses + blocking[1]) or blocking[0] != self.variables:
            raise _FaultError(f"{path.with_name(proofs.COMBINED)} is not the formula and the blocking clauses")
        if read_heading(path.with_name(proofs.COMBINED)) != read_heading(path.with_name(proofs.FORMULA)):
            raise _FaultError(f"{path.with_name(proofs.COMBINED)} and the formula differ in their comments")
        part = proofs.Part(self.digest, 1, [], blocking[1])
        return self._checked(path, part, combined[1], list(file_lines(path)))

    def _part(self, path: Path) -> _Checked:
        part, steps = proofs.Part.read(path)
        if part.formula != self.digest:
            raise _FaultError(f"{path} belongs to another formula, or {proofs.FORMULA} is altered")
        if any(abs(x) > self.variables for x in chain.from_iterable(part.cubes)):
            raise _FaultError(f"{path} has a cube with a variable that the formula lacks")
        return self._checked(path, part, self.clauses + part.clauses(self.variables), steps)

    def _checked(self, path: Path, part: proofs.Part, clauses: list[list[int]], steps: list[str]) -> _Checked:
        solutions = [self._solution(path, clause) for clause in part.blocking or ()]
        with suppress(ImportError):
            import cdclkit_native  # dratify's own checker, compiled.

            dratify.register_native(cdclkit_native)
        variables = max(map(abs, chain.from_iterable(clauses)), default=0)
        try:
            formula = dratify.parse_dimacs("".join(dimacs.clause_lines(variables, clauses)))
            result = dratify.check_proof(formula, "\n".join(steps))
        except ValueError as error:
            raise _FaultError(f"{path} is no DRAT proof: {error}") from None
        if not (result.ok and result.reached_empty):
            raise _FaultError(f"{path} does not refute its formula: {result.reason}")
        return _Checked(part, result.steps, {solution: canonical_form(solution) for solution in solutions})

    def _solution(self, path: Path, clause: list[int]) -> Matrix:
        """The matrix that a clause blocks. One that blocked more could hide a solution."""
        with suppress(InputError):
            matrix = self.map.decode(-x for x in clause if abs(x) != cnf.TRUE)
            if set(clause) == set(self.map.blocking_clause(matrix)) and is_ccm(matrix):
                return matrix
        raise _FaultError(f"{path} comes with a blocking clause that is not that of one CCM")


def _clauses_in(path: Path) -> tuple[int, list[list[int]]]:
    return dimacs.read_clauses(file_lines(path), path)


def _breaks_of(checker: _Checker, about: dict[str, str]) -> str | None:
    """The built-in breaks under which ccmsat encodes the formula. Refuses one that is not what its comments say."""
    named = about.get("breaks")
    if named and not set(named.split(",")) <= {"none", *BUILT_IN}:
        return None
    encoding = dict(word.partition("=")[::2] for word in about.get("encoding", "").split())
    for breaks in [named] if named else _USUAL_BREAKS:
        with suppress(CcmError):
            recipe = Recipe(
                parse_breaks(breaks), encoding.get("alphabet", "auto"), encoding.get("cardinality", "totalizer")
            )
            again = cnf.encode(checker.map.size, recipe, functional=bool(named))
            if (again.clauses, again.map) == (checker.clauses, checker.map):
                return breaks
    if about.get("release") == __version__:
        raise _FaultError(f"{proofs.FORMULA} is altered: ccmsat encodes that size under those breaks otherwise")
    return None


def _gaps(folder: Path, present: list[Path], parts: dict[str, proofs.Part]) -> Iterator[str]:
    """What keeps the parts that hold from being one whole proof."""
    units = max((part.units for part in parts.values()), default=0)
    for name in [proofs.COVER, *map(proofs.unit_name, range(units))]:
        if folder / name not in present:
            yield f"{folder / name} is missing; the command that began the proof writes it"
    if proofs.COVER in parts and len(parts) == len(present) > units:
        refuted = {tuple(cube) for name, part in parts.items() if name != proofs.COVER for cube in part.cubes}
        if left := set(map(tuple, parts[proofs.COVER].cubes)) - refuted:
            yield f"no unit holds {counted(len(left), 'cube')} of the cover"


def _results(
    checker: _Checker, paths: list[Path], jobs: int, deadline: Deadline
) -> Iterator[tuple[Path, _Checked | str]]:
    def result(helpers: Helpers, path: Path) -> tuple[Path, _Checked | str]:
        for item in helpers.items(path):
            if deadline.passed:
                raise UndecidedError("the time ran out before every part was checked; nothing is proved")
            if item is not None:
                found = item
        return path, found

    with closing(Helpers(checker)) as helpers:
        yield from mapped(partial(result, helpers), paths, jobs)


def check_proof(folder: Path, jobs: int, deadline: Deadline, progress: Callable[[float], None]) -> ProofCheck:
    """Check all of a folder that `--proof` wrote, in any release."""
    paths, check = proofs.parts_in(folder) or [folder / proofs.STEPS], ProofCheck()
    if not any(path.exists() for path in [*paths, *(folder / name for name in proofs.SINGLE_FILES)]):
        raise InputError(f"{folder} holds no proof; name a folder that enumerate --proof made")
    path = folder / proofs.FORMULA
    try:
        check.size, variables, about = read_heading(path)
        if variables is None:
            raise _FaultError(f"{path} is no DIMACS formula")
        checker = _Checker(*_clauses_in(path), variables, proofs.digest_of(file_lines(path)))
        check.breaks = _breaks_of(checker, about)
    except CcmError as error:
        check.faults.append(str(error))
        return check
    parts, forms = dict[str, proofs.Part](), dict[Matrix, Matrix]()
    for done, (path, result) in enumerate(_results(checker, paths, jobs, deadline), 1):
        progress(done / len(paths))
        if isinstance(result, str):
            check.faults.append(result)
        else:
            parts[path.name] = result.part
            forms |= result.forms
            check.steps += result.steps
    if paths[0].name != proofs.STEPS:
        check.faults += _gaps(folder, paths, parts)
    classes = set(forms.values())
    check.parts, check.solutions, check.classes = len(parts), len(forms), len(classes)
    check.matrices = sum(map(orbit_size, classes))
    return check
