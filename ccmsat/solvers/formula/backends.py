"""The solvers inside python-sat, and how to run one without losing sight of the clock."""

from collections.abc import Generator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from pysat.solvers import Solver, SolverNames

from ccmsat.clock import Stopwatch

_SLICE_SECONDS = 0.15
_CLAUSES_AT_ONCE = 10_000
_NOT_INCREMENTAL = "kissat"  # It aborts the process if it is given a clause after a solve.


def solver_named(name: str, **settings: Any) -> Any:
    """A new solver of one of the `backends`."""
    return Solver(name=getattr(SolverNames, name)[-1], **settings)


@cache
def backends() -> list[str]:
    """Those of the installed python-sat that can enumerate. Some are not built on every system."""
    names = []
    for name in vars(SolverNames):
        if not name.startswith(("_", _NOT_INCREMENTAL)):
            with suppress(Exception), solver_named(name):
                names.append(name)
    return names


@cache
def takes_a_budget(name: str) -> bool:
    """Whether a back end can stop after so many conflicts."""
    with suppress(NotImplementedError, TypeError), solver_named(name) as solver:
        solver.add_clause([1, 2])  # MapleSAT crashes on an empty formula.
        solver.conf_budget(1)
        solver.solve_limited()
        return True
    return False


def load(solver: Any, clauses: Sequence[Sequence[int]]) -> Generator[None, None, None]:
    """Add clauses, yielding now and then."""
    for start in range(0, len(clauses), _CLAUSES_AT_ONCE):
        solver.append_formula(clauses[start : start + _CLAUSES_AT_ONCE])
        yield None


def decide(solver: Any, assumptions: Sequence[int] = ()) -> Generator[None, None, bool]:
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
