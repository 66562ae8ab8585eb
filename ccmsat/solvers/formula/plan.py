"""Cube-and-conquer as a plan whose units are runs of cubes."""

from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.size import Size
from ccmsat.clock import Deadline
from ccmsat.encodings.recipe import Recipe
from ccmsat.solvers.formula.conquer import Conqueror, Engine
from ccmsat.solvers.formula.cubes import Cubes, cubes_for
from ccmsat.solvers.plan import Plan, cut_evenly
from ccmsat.solvers.processes import Helpers

_GATHERING_SECONDS = 0.1


@dataclass(frozen=True)
class _UnitSolver:
    """What a helper process is given: all but the stems, which come with each unit."""

    conqueror: Conqueror
    cubes: Cubes

    def batches(self, stems: np.ndarray) -> Iterator[Batch]:
        return self.conqueror.batches(replace(self.cubes, stems=stems).of(0, len(stems)))

    def __call__(self, stems: np.ndarray) -> Iterator[Batch]:
        """The same, gathered into fewer batches."""
        held, due = [], Deadline.after(_GATHERING_SECONDS)
        for batch in self.batches(stems):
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

    def __init__(self, solver: str, size: Size, recipe: Recipe, engine: Engine, counting_effort: bool) -> None:
        self.method = self.search = solver
        self.size, self._engine = size, engine
        model = recipe.model(size)
        self.cubes = cubes = cubes_for(recipe.implied().model(size) if recipe.is_dynamic else model, recipe.cubes)
        conqueror = Conqueror(engine, size, cubes.places, model if recipe.assumption() else None, counting_effort)
        self._solve = _UnitSolver(conqueror, replace(cubes, stems=cubes.stems[:0]))
        # Even without a cube there is one unit, which reports that there is no solution.
        self._cuts, self.weights = cut_evenly(np.ones(max(1, len(cubes.stems)), np.int64), cubes.least)
        self._helpers = Helpers(self._solve) if len(self.weights) > 1 or engine.isolated else None

    def layout(self) -> list[np.ndarray]:
        return [np.array(self.cubes.places), self.cubes.stems, self._cuts]

    def rules(self) -> bytes:
        return self.formula.encode()

    def facts(self) -> dict[str, int]:
        return self._engine.facts()

    def run(self, unit: int) -> Iterator[Batch]:
        stems = self.cubes.stems[self._cuts[unit] : self._cuts[unit + 1]]
        if self._helpers is None:
            return self._solve.batches(stems)
        return (Batch.of(self.size) if batch is None else batch for batch in self._helpers.items(stems))

    def warm_up(self) -> None:
        if self._helpers:
            deque(self._helpers.items(self.cubes.stems[:0]), maxlen=0)

    def close(self) -> None:
        if self._helpers:
            self._helpers.close()
