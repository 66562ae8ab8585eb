"""Turning the solutions under some cubes into classes, so that each class comes from exactly one unit.

A class belongs to one of its solutions, its *leader*: the canonical form if the breaks admit that, as the built-in ones
do, and else the first admitted member in a fixed order.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import cached_property, lru_cache
from itertools import chain

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.canonical import canonical_form
from ccmsat.algebra.correlation import is_ccm
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.orbit import members
from ccmsat.algebra.size import Size
from ccmsat.encodings.evaluation import admitted, allowed_values, in_groups
from ccmsat.encodings.model import Model
from ccmsat.errors import RunError

COUNTERS = ("conflicts", "decisions", "propagations")
_REMEMBERED_LEADERS = 1 << 16
_MEMBERS_AT_ONCE = 1024


class Engine(ABC):
    """A solver with its formula. It can be pickled until it is first used."""

    isolated = False
    """Whether even a lone unit needs a helper process, since nothing else can stop the solver."""

    @abstractmethod
    def solutions(
        self, places: list[int], cubes: np.ndarray, effort: Counter[str]
    ) -> Generator[Matrix | None, None, None]:
        """Every solution that extends a cube, with None in between as a sign of life.

        It ends only once there is provably no more, and has by then added the solver's own counters to `effort`.
        """

    @abstractmethod
    def facts(self) -> dict[str, int]:
        """The formula's size."""


class Leaders:
    """The leaders under custom breaks."""

    def __init__(self, model: Model) -> None:
        self._model, self._phases = model, [allowed_values(model, c) for c in range(model.k)]
        self.of = lru_cache(_REMEMBERED_LEADERS)(self._find)

    def _find(self, form: Matrix) -> Matrix:
        others = map(np.concatenate, in_groups(members(form, self._phases), _MEMBERS_AT_ONCE))
        for some in chain([form.exponents[None]], others):
            if len(found := admitted(self._model, some.reshape(len(some), -1), range(some[0].size))):
                return Matrix(some[found[0]], form.p)
        raise RunError(f"the solver returned a matrix whose class the breaks rule out: {form}")


class Conqueror:
    """Gives the classes that some cubes own. Without `model`, the breaks are built in."""

    def __init__(
        self, engine: Engine, size: Size, places: list[int], model: Model | None, counting_effort: bool
    ) -> None:
        self._engine, self._size, self._places, self._model = engine, size, places, model
        self._counting_effort = counting_effort

    @cached_property
    def _leaders(self) -> Leaders | None:
        return Leaders(self._model) if self._model else None

    def _owned(self, solution: Matrix, seen: set[Matrix]) -> list[Matrix]:
        """The solution's class if this unit is to report it now, else nothing."""
        if not is_ccm(solution):
            raise RunError(f"the solver returned a matrix that is no CCM: {solution}")
        form = canonical_form(solution)
        if not self._places:  # The only unit need not wait for the leader.
            if form in seen:
                return []
            seen.add(form)
            return [form]
        leader = self._leaders.of(form) if self._leaders else form
        return [form] if solution == leader else []

    def batches(self, cubes: np.ndarray, found: list[Matrix] | None = None) -> Iterator[Batch]:
        """A batch for each solution, and empty ones in between. The solutions themselves are added to `found`."""
        seen, effort = set[Matrix](), Counter[str]()
        yield Batch.of(self._size, solutions=0)
        if len(cubes):
            with closing(self._engine.solutions(self._places, cubes, effort)) as solutions:
                for solution in solutions:
                    if solution is None:
                        yield Batch.of(self._size)
                    else:
                        if found is not None:
                            found.append(solution)
                        yield Batch.of(self._size, self._owned(solution, seen), solutions=1)
        if self._counting_effort:
            yield Batch.of(self._size, (), **effort)
