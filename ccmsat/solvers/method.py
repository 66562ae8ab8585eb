"""Which enumerator to use and how: from arguments, a solver profile and an encoding recipe."""

from __future__ import annotations

import hashlib
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.existence import simple_obstruction
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size, require_searchable
from ccmsat.disk.settings import read_settings
from ccmsat.disk.shipped import PROFILES, RECIPES, existing, located, shipped_names
from ccmsat.disk.textfile import as_path
from ccmsat.encodings.recipe import Recipe, parse_breaks
from ccmsat.errors import InputError, TooLargeError, require_choice
from ccmsat.solvers.formula.cubes import resolved
from ccmsat.solvers.machine import usable_cores
from ccmsat.solvers.native import registry
from ccmsat.solvers.options import SOLVERS, PathLike, SearchOptions, require_solver
from ccmsat.solvers.plan import Plan

LOOPS = ("callback", "blocking")
BACKENDS = ("cadical195", "cadical153", "glucose3", "glucose4", "glucose42", "maplechrono", "maplesat", "minisat22")
"""The python-sat back ends that are incremental and honour a conflict budget."""
_BEST_BACKENDS = {"none": "cadical195", "rows": "minisat22", "columns": "minisat22"}  # Small cubes want a light solver.

_PROFILE_KEYS = {"solver": str, **dict.fromkeys(SearchOptions.names("profile"), str), "parameters": dict}
_WARMING_BATCHES = 30


class _KnownPlan(Plan):
    """A size that needs no search: every 1 x K matrix is a CCM, and an obstructed size has none."""

    search = method = "none"

    def __init__(self, size: Size) -> None:
        self.size, self.weights = size, np.ones(1, np.int64)

    def run(self, unit: int) -> Iterator[Batch]:
        if self.size.n == 1:
            yield Batch.of(self.size, [Matrix([[0] * self.size.k], self.size.p)])


def _profile(solver: PathLike) -> dict[str, Any]:
    """The settings in a profile's file, or the one that a solver's name stands for."""
    if solver in SOLVERS:
        return {"solver": solver}
    path = located(as_path(solver, "a solver"), PROFILES)
    if not (path.suffix == ".toml" or path.is_file()):
        require_choice("solver", str(solver), [*SOLVERS, *shipped_names(PROFILES), "FILE.toml"])
    profile = read_settings(path, _PROFILE_KEYS)
    if profile.get("solver") not in SOLVERS:
        raise InputError(f"{solver} must set 'solver' to one of: {', '.join(SOLVERS)}")
    if "parameters" in profile:
        require_solver("parameters", ("cpsat",), profile["solver"])
    return profile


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
    recipe: Recipe = field(default_factory=Recipe)
    proof: Path | None = None
    seed: int = 0
    counting_effort: bool = False
    """Whether the solvers' own counters join the tallies. This and the seed are for benchmarks."""

    def __post_init__(self) -> None:
        require_choice("strategy", self.strategy, registry.STRATEGIES)
        require_choice("back end", self.backend or BACKENDS[0], BACKENDS)
        require_choice("loop", self.loop, LOOPS)
        if self.proof and self.recipe.cubes not in ("auto", "none"):
            raise InputError("a proof comes from a single solve; drop the cubes")

    @classmethod
    def choose(cls, options: SearchOptions) -> Method:
        """Combine a solver's name or profile, a recipe file, and single options, which override both."""
        profile = _profile(options.solver)
        solver, parameters = profile.pop("solver"), profile.pop("parameters", {})
        options = replace(options, **(profile | options.given("profile")))
        options.require_fit(solver)
        proof = as_path(options.proof, "a folder") if options.proof else None
        return cls(solver, parameters=parameters, recipe=_recipe(options), proof=proof, **options.given("profile"))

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
        return "none" if self.proof else resolved(self.recipe.cubes, size)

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
        )
        return hashlib.sha256(repr((stated, self._cubes(size))).encode()).hexdigest()[:16]

    def assumption(self, size: Size) -> str | None:
        """What a solver's counts rest on besides the CCM conditions and the built-in breaks."""
        if not self._is_solved(size):
            return None
        assumptions = [self.recipe.assumption()]
        if self._cubes(size) == "columns":
            assumptions.append("the spectral filter of the column cubes drops no CCM")
        return " and that ".join(filter(None, assumptions)) or None

    def portable(self, size: Size) -> Method:
        """The same method for one size, in a form that another machine can be sent."""
        recipe = self.recipe.portable(size) if self._is_solved(size) else Recipe()
        return replace(self, recipe=recipe)

    def _cube_plan(self, size: Size) -> Plan:
        from ccmsat.solvers.formula.conquer import Engine
        from ccmsat.solvers.formula.plan import CubePlan

        recipe = replace(self.recipe.portable(size), cubes=self._cubes(size))
        if self.solver == "sat":
            from ccmsat.solvers.formula.sat import SatEngine

            backend = self.backend or _BEST_BACKENDS[recipe.cubes]
            engine: Engine = SatEngine(size, recipe, backend, self.proof, self.seed)
        else:
            from ccmsat.solvers.formula.cpsat import CpSatEngine

            engine = CpSatEngine(size, recipe, self.loop, self.parameters, self.seed)
        plan = CubePlan(self.solver, size, recipe, engine, self.counting_effort)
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
                plan = replace(self, recipe=Recipe(cubes="none"), proof=None).plan(Size(2, size.k, size.p))
            if len(plan.weights):
                deque(islice(plan.run(0), _WARMING_BATCHES), maxlen=0)
