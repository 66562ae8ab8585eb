"""Cube-and-conquer as a plan whose units are runs of cubes."""

from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.clock import Deadline
from ccmsat.encodings.exchange import exported
from ccmsat.encodings.recipe import Recipe
from ccmsat.solvers.formula.conquer import Conqueror, Engine
from ccmsat.solvers.formula.cubes import Cubes, cubes_for
from ccmsat.solvers.plan import Plan, cut_evenly
from ccmsat.solvers.processes import Helpers

if TYPE_CHECKING:
    from ccmsat.solvers.formula.certifier import CubeProof, SingleProof

_GATHERING_SECONDS = 0.1


@dataclass(frozen=True)
class _UnitSolver:
    """What a helper process is given: all but the stems, which come with each unit."""

    conqueror: Conqueror
    size: Size
    cubes: Cubes
    proof: "SingleProof | CubeProof | None"

    def batches(self, unit: int | None, stems: np.ndarray) -> Iterator[Batch]:
        cubes = replace(self.cubes, stems=stems).of(0, len(stems))
        if self.proof is None or unit is None:
            yield from self.conqueror.batches(cubes)
        else:
            solutions: list[Matrix] = []
            yield from self.conqueror.batches(cubes, solutions)
            yield from (Batch.of(self.size) for _ in self.proof.certify(unit, cubes, solutions))

    def __call__(self, task: tuple[int | None, np.ndarray]) -> Iterator[Batch]:
        """The same, gathered into fewer batches."""
        held, due = [], Deadline.after(_GATHERING_SECONDS)
        for batch in self.batches(*task):
            if batch.tallies:  # The others are only signs of life.
                held.append(batch)
            if held and due.passed:
                yield _joined(held)
                held, due = [], Deadline.after(_GATHERING_SECONDS)
        if held:
            yield _joined(held)


def _joined(batches: list[Batch]) -> Batch:
    tallies = Counter[str]()
    for batch in batches:
        tallies.update(batch.tallies)
    exponents = np.concatenate([batch.exponents for batch in batches])
    fixing = np.concatenate([batch.fixing for batch in batches])
    return Batch(batches[0].size, exponents, fixing, dict(tallies))


class CubePlan(Plan):
    """Each unit gets a fresh solver, so that neither its classes nor their order depend on what ran before."""

    def __init__(
        self, solver: str, size: Size, recipe: Recipe, engine: Engine, counting_effort: bool, proof: Path | None
    ) -> None:
        self.method = self.search = solver
        self.size, self._engine = size, engine
        model = recipe.model(size)
        self.cubes = cubes = cubes_for(recipe.implied().model(size) if recipe.is_dynamic else model, recipe.cubes)
        conqueror = Conqueror(engine, size, cubes.places, model if recipe.assumption() else None, counting_effort)
        # Even without a cube there is one unit, which reports that there is no solution.
        self._cuts, self.weights = cut_evenly(np.ones(max(1, len(cubes.stems)), np.int64), cubes.least)
        certifier = self._certifier(recipe, proof) if proof else None
        self._solve = _UnitSolver(conqueror, size, replace(cubes, stems=cubes.stems[:0]), certifier)
        self._helpers = Helpers(self._solve) if len(self.weights) > 1 or engine.isolated else None

    def _certifier(self, recipe: Recipe, folder: Path) -> "SingleProof | CubeProof":
        from ccmsat.solvers.formula.certifier import CubeProof, SingleProof

        formula = exported(self.size, recipe)
        if recipe.cubes == "none":
            return SingleProof(formula, folder)
        return CubeProof(formula, folder, self.cubes.places, self.cubes.stems, len(self.weights))

    def layout(self) -> list[np.ndarray]:
        return [np.array(self.cubes.places), self.cubes.stems, self._cuts]

    def rules(self) -> bytes:
        return self.formula.encode()

    def facts(self) -> dict[str, int]:
        return self._engine.facts()

    def run(self, unit: int) -> Iterator[Batch]:
        stems = self.cubes.stems[self._cuts[unit] : self._cuts[unit + 1]]
        if self._helpers is None:
            return self._solve.batches(unit, stems)
        return (Batch.of(self.size) if batch is None else batch for batch in self._helpers.items((unit, stems)))

    def warm_up(self) -> None:
        if self._helpers:
            deque(self._helpers.items((None, self.cubes.stems[:0])), maxlen=0)

    def close(self) -> None:
        if self._helpers:
            self._helpers.close()
