"""Asking a SAT solver whether every canonical form meets some breaks.

The question leaves the sidelobe equations out, so it is cheap at sizes that no search can list. If the answer is yes,
the breaks are sound for any set of matrices that the five symmetries keep.
"""

from collections.abc import Generator

from ccmsat.encodings.alphabets import TRUE, alphabet_for
from ccmsat.encodings.breaks import full
from ccmsat.encodings.circuit import Circuit
from ccmsat.encodings.model import Model, requirements
from ccmsat.encodings.recipe import Recipe
from ccmsat.solvers.formula.backends import decide, load, solver_named

_BACKEND = "cadical195"


def canonical_forms_meet(stated: Model) -> Generator[None, None, bool]:
    """Whether every matrix that meets `full` meets all that a model requires. Yields often.

    Each requirement is refuted on its own, and then helps with the next.
    """
    size = stated.size
    Recipe((full,)).require_encodable(size, sidelobes=False)
    canonical = Model(size)
    canonical.choices = list(stated.choices)  # The requirements may name these unknowns.
    full(canonical)
    yield None
    circuit = Circuit(canonical, alphabet_for(size.p, "auto"))
    literals = dict.fromkeys(map(circuit.holds, requirements(stated)))
    with solver_named(_BACKEND) as solver:
        yield from load(solver, circuit.clauses)
        for literal in literals:
            if literal != TRUE and (yield from decide(solver, [-literal])):
                return False
            solver.add_clause([literal])
            yield None
    return True
