"""Which enumerator to use and how: from arguments, a solver profile and an encoding recipe."""

from __future__ import annotations

import hashlib
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.existence import simple_obstruction
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size, require_searchable
from ccmsat.disk.shipped import RECIPES, existing
from ccmsat.disk.textfile import as_path
from ccmsat.encodings import cnf
from ccmsat.encodings.breaks import DEFAULT, dynamic
from ccmsat.encodings.exchange import exported
from ccmsat.encodings.recipe import Recipe, parse_breaks
from ccmsat.errors import InputError, TooLargeError, require_choice
from ccmsat.solvers.formula.conquer import Engine
from ccmsat.solvers.formula.cubes import resolved
from ccmsat.solvers.machine import usable_cores
from ccmsat.solvers.native import registry
from ccmsat.solvers.options import SearchOptions
from ccmsat.solvers.plan import Plan
from ccmsat.solvers.profile import read_profile

LOOPS = ("callback", "blocking")
_BEST_BACKENDS = {"none": "cadical195", "rows": "minisat22", "columns": "minisat22"}  # Small cubes want a light solver.

DYNAMIC_BACKEND = "cadical195"
"""The only one that takes a propagator."""

_WARMING_BATCHES = 30


class _KnownPlan(Plan):
    """A size that needs no search: every 1 x K matrix is a CCM, and an obstructed size has none."""

    search = method = "none"

    def __init__(self, size: Size) -> None:
        self.size, self.weights = size, np.ones(1, np.int64)

    def run(self, unit: int) -> Iterator[Batch]:
        if self.size.n == 1:
            yield Batch.of(self.size, [Matrix([[0] * self.size.k], self.size.p)])


def _recipe(options: SearchOptions) -> Recipe:
    recipe = (
        Recipe() if options.encoding is None else Recipe.read(existing(as_path(options.encoding), RECIPES, "recipe"))
    )
    overrides = options.given("recipe")
    if options.breaks is not None:
        overrides["breaks"] = parse_breaks(options.breaks)
    return replace(recipe, **overrides)


@dataclass(frozen=True)
class Method:
    """A complete choice of enumerator. Build one with `Method.choose`."""

    solver: str = "native"
    strategy: str = "auto"
    backend: str | None = None
    loop: str = LOOPS[0]
    parameters: Mapping[str, Any] = field(default_factory=dict)
    command: tuple[str, ...] = ()
    """An outside program that takes the place of the back end."""
    preprocessor: tuple[str, ...] = ()
    """An outside program that adds its own symmetry breaks to the formula."""
    recipe: Recipe = field(default_factory=Recipe)
    proof: Path | None = None
    seed: int = 0
    counting_effort: bool = False
    """Whether the solvers' own counters join the tallies. This and the seed are for benchmarks."""

    def __post_init__(self) -> None:
        require_choice("strategy", self.strategy, registry.STRATEGIES)
        if self.backend is not None:
            from ccmsat.solvers.formula.backends import backends

            require_choice("back end", self.backend, backends())
        require_choice("loop", self.loop, LOOPS)
        if self.proof and self.recipe.cubes == "columns":
            raise InputError("a proof cannot rest on the spectral filter of the column cubes; use --cubes rows")
        if self.preprocessor and (self.proof or self.recipe.cubes not in ("auto", "none") or self.recipe.is_dynamic):
            raise InputError("a preprocessor's breaks are its own, so it goes with no cubes, proof or dynamic break")
        if self.command and (self.backend or self.proof):
            raise InputError(f"a profile with a command does not go with a {'back end' if self.backend else 'proof'}")
        if self.solver != "sat" or self.command or self.backend not in (None, DYNAMIC_BACKEND):
            self.recipe.require_static(f"it needs the solver sat with the back end {DYNAMIC_BACKEND}")
        if self.proof:
            self.recipe.require_static("a proof cannot justify its clauses")

    @classmethod
    def choose(cls, options: SearchOptions) -> Method:
        """Combine a solver's name or profile, a recipe file, and single options, which override both."""
        profile = read_profile(options.solver)
        solver = profile.pop("solver")
        extras = {key: profile.pop(key) for key in ("parameters", "command", "preprocessor") if key in profile}
        options = replace(options, **(profile | options.given("profile")))
        options.require_fit(solver)
        proof = as_path(options.proof, "a folder") if options.proof else None
        return cls(solver, recipe=_recipe(options), proof=proof, **extras, **options.given("profile"))

    @property
    def name(self) -> str:
        """The strategy, or the solver."""
        return self.strategy if self.solver == "native" else self.solver

    def resuming(self, search: str) -> Method | None:
        """The method that goes on with a run which `search` began; None if that would not be what was asked for."""
        if search in (_KnownPlan.search, self.solver):
            return self
        if self.solver == "native" and registry.can_resume(self.strategy, search):
            return replace(self, strategy=search)
        return None

    def plan(self, size: Size, partial: bool = False, jobs: int | None = None) -> Plan:
        """Prepare the search, on `jobs` threads. A `partial` run will stop early, so it may try a hopeless size."""
        registry.require_served(self.strategy, size)
        if simple_obstruction(size) and not self.proof:
            return _KnownPlan(size)
        require_searchable(size)
        if self.solver != "native":
            return self._cube_plan(size)
        if size.n == 1:
            return _KnownPlan(size)
        return registry.native_plan(size, self.strategy, partial, jobs or usable_cores())

    def _cubes(self, size: Size) -> str:
        is_one_solve = self.recipe.cubes == "auto" and (self.proof or self.preprocessor)
        return "none" if is_one_solve else resolved(self.recipe.cubes, size)

    def _is_solved(self, size: Size) -> bool:
        return self.solver != "native" and bool(self.proof or not simple_obstruction(size))

    def formula(self, size: Size) -> str:
        """A digest of what decides a solver's units and solutions; empty if no solver runs."""
        if not self._is_solved(size):
            return ""
        model = self.recipe.model(size)
        stated = (
            [(phase, sorted(values)) for phase, values in model.memberships],
            model.orderings,
            model.zero_sums,
            model.choices,
            *model.compounds,
        )
        later = "dynamic" if self.recipe.is_dynamic else " ".join(self.preprocessor)
        return hashlib.sha256((repr((stated, self._cubes(size))) + later).encode()).hexdigest()[:16]

    def doubts(self) -> list[str]:
        """That each break which is not our own loses no class."""
        added = [f"no class is lost to the preprocessor {Path(program).name}" for program in self.preprocessor[:1]]
        return [*filter(None, [self.recipe.assumption()]), *added]

    def assumption(self, size: Size) -> str | None:
        """What a solver's counts rest on besides the CCM conditions and the built-in breaks."""
        if not self._is_solved(size):
            return None
        assumptions = self.doubts()
        if self._cubes(size) == "columns":
            assumptions.append("the spectral filter of the column cubes drops no CCM")
        return " and that ".join(assumptions) or None

    def review(self, sizes: Iterable[Size]) -> None:
        """Say what is doubtful in the custom breaks, at the sizes where a solver will run them."""
        self.recipe.review(list(filter(self._is_solved, sizes)))

    def portable(self, size: Size) -> Method:
        """The same method for one size, in a form that another machine can be sent."""
        recipe = self.recipe.portable(size) if self._is_solved(size) else Recipe()
        return replace(self, recipe=recipe)

    def _engine(self, size: Size, recipe: Recipe) -> Engine:
        if self.command:
            from ccmsat.solvers.formula.outside import OutsideEngine

            return OutsideEngine(exported(size, recipe), self.command, self.preprocessor, self.seed)
        if self.solver == "sat":
            from ccmsat.solvers.formula.sat import SatEngine

            backend = DYNAMIC_BACKEND if recipe.is_dynamic else self.backend or _BEST_BACKENDS[recipe.cubes]
            # The functional totalizer is the quicker. Completing another encoding only makes it larger.
            formula = cnf.encode(size, recipe, functional=recipe.cardinality == "totalizer" or bool(self.preprocessor))
            return SatEngine(formula, backend, self.preprocessor, self.seed)
        from ccmsat.solvers.formula.cpsat import CpSatEngine

        return CpSatEngine(size, recipe, self.loop, self.parameters, self.seed)

    def _cube_plan(self, size: Size) -> Plan:
        from ccmsat.solvers.formula.plan import CubePlan

        recipe = replace(self.recipe.portable(size), cubes=self._cubes(size))
        plan = CubePlan(self.solver, size, recipe, self._engine(size, recipe), self.counting_effort, self.proof)
        plan.formula, plan.assumes = self.formula(size), self.assumption(size)
        return plan

    def warm_up(self, size: Size) -> None:
        """Import and compile what a search of this K and p needs, so that later timings leave that out."""
        registry.require_served(self.strategy, size)
        with suppress(TooLargeError):
            if self.solver == "native":
                require_searchable(size)
            if self.solver == "native" and size.n > 1 and not simple_obstruction(size):
                plan = registry.search_for(self.strategy, size).small_plan(size)
            else:
                recipe = Recipe(breaks=(dynamic,) if self.recipe.is_dynamic else DEFAULT, cubes="none")
                plan = replace(self, recipe=recipe, proof=None).plan(Size(2, size.k, size.p))
            with closing(plan):
                if len(plan.weights):
                    deque(islice(plan.run(0), _WARMING_BATCHES), maxlen=0)
