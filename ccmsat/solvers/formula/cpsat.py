"""The CP-SAT enumerator, by solution callback or by solving again after each blocking clause."""

import atexit
import queue
import threading
from collections import Counter
from collections.abc import Generator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.encodings.cpsat import Program
from ccmsat.encodings.recipe import Recipe
from ccmsat.errors import InputError, RunError, require_choice
from ccmsat.solvers.formula.conquer import Engine

TUNABLE = (
    "clause_cleanup_period",
    "cp_model_presolve",
    "cp_model_probing_level",
    "linearization_level",
    "random_seed",
    "search_branching",
    "symmetry_level",
    "use_phase_saving",
    "use_sat_inprocessing",
)
"""The CP-SAT parameters that a profile may set. Many others can drop or repeat solutions."""
_DEFAULTS = {
    "cp_model_probing_level": 0,
    "linearization_level": 0,
    "search_branching": "FIXED_SEARCH",
    "symmetry_level": 0,
    "use_sat_inprocessing": False,
}
_POLL_SECONDS = 0.05
_CUBES_A_SOLVE = {"callback": 1000, "blocking": 30}  # A blocking loop goes over its cubes again for each solution.


_solving: dict[threading.Thread, Any] = {}
_exiting = threading.Event()


def _stop(thread: threading.Thread, solver: Any) -> None:
    while thread.is_alive():
        solver.stop_search()
        thread.join(_POLL_SECONDS)


@atexit.register
def _stop_all() -> None:
    """A solve that calls back into an interpreter which is shutting down aborts the process."""
    _exiting.set()
    for thread, solver in list(_solving.items()):
        _stop(thread, solver)


class _Collector(cp_model.CpSolverSolutionCallback):
    """Hands each solution's exponents to another thread."""

    def __init__(self, program: Program, found: queue.Queue) -> None:
        super().__init__()
        self._exponents, self._found = program.exponents, found

    def on_solution_callback(self) -> None:
        self._found.put([self.value(exponent) for exponent in self._exponents])


class CpSatEngine(Engine):
    """Enumerate through OR-Tools. One worker only: several report the same solution more than once."""

    def __init__(self, size: Size, recipe: Recipe, loop: str, parameters: Mapping[str, Any], seed: int) -> None:
        self.size, self._recipe, self._loop = size, recipe, loop
        self._parameters = {**_DEFAULTS, **parameters}
        if seed:
            self._parameters["random_seed"] = seed
        self._solver()

    @cached_property
    def _program(self) -> Program:
        return Program(self.size, self._recipe)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_program"}

    def facts(self) -> dict[str, int]:
        proto = self._program.model.proto
        return {"variables": len(proto.variables), "clauses": len(proto.constraints)}

    def _solver(self) -> Any:
        solver = cp_model.CpSolver()
        for name, value in self._parameters.items():
            require_choice("CP-SAT parameter", name, TUNABLE)
            try:
                kind = type(getattr(solver.parameters, name))
                setattr(solver.parameters, name, kind.__members__[value] if isinstance(value, str) else value)
            except (AttributeError, KeyError, TypeError, ValueError):
                raise InputError(f"the CP-SAT parameter {name} cannot be {value!r}") from None
        solver.parameters.num_workers = 1
        solver.parameters.catch_sigint_signal = False
        solver.parameters.enumerate_all_solutions = self._loop == "callback"
        return solver

    def _solve(self, program: Program, effort: Counter[str]) -> Generator[Matrix | None, None, None]:
        """Run one solve on a thread of its own, since only another thread can stop it."""
        solver, statuses = self._solver(), list[Any]()
        found: queue.Queue = queue.Queue()

        def work() -> None:
            try:
                _solving[thread] = solver
                if not _exiting.is_set():
                    statuses.append(solver.solve(program.model, _Collector(program, found)))
            finally:
                del _solving[thread]
                found.put(None)

        thread = threading.Thread(target=work, daemon=True)
        thread.start()
        try:
            while True:
                try:
                    exponents = found.get(timeout=_POLL_SECONDS)
                except queue.Empty:
                    yield None
                    continue
                if exponents is None:
                    break
                yield Matrix(np.reshape(exponents, (self.size.n, self.size.k)), self.size.p)
        finally:
            _stop(thread, solver)
        if statuses not in ([cp_model.OPTIMAL], [cp_model.INFEASIBLE]):
            raise RunError(f"CP-SAT stopped before it had finished: {statuses[0].name if statuses else 'error'}")
        response = solver.response_proto
        effort.update(
            conflicts=response.num_conflicts,
            decisions=response.num_branches,
            propagations=response.num_binary_propagations,
        )

    def solutions(
        self, places: list[int], cubes: np.ndarray, effort: Counter[str]
    ) -> Generator[Matrix | None, None, None]:
        step = _CUBES_A_SOLVE[self._loop]
        for start in range(0, len(cubes), step):
            program = self._program.within(places, cubes[start : start + step])
            if self._loop == "blocking":
                yield from self._solve_and_block(program, effort)
            else:
                yield from self._solve(program, effort)

    def _solve_and_block(self, program: Program, effort: Counter[str]) -> Generator[Matrix | None, None, None]:
        """Solve again and again, each time without the solutions so far, until there is none."""
        while True:
            found = []
            for matrix in self._solve(program, effort):
                if matrix is not None:
                    found.append(matrix)
                yield matrix
            if not found:
                return
            for matrix in found:
                program.block(matrix)
