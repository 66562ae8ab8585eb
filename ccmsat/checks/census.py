"""The paper's two tables: how many classes there are, and how many each construction reaches."""

from typing import Any

from ccmsat.clock import Deadline
from ccmsat.constructions.coverage import CONSTRUCTIONS, applicable, reached
from ccmsat.errors import UndecidedError
from ccmsat.runs.options import SearchProgress
from ccmsat.runs.search import enumerate_ccms


def census(
    n: int,
    k: int,
    p: int = 4,
    *,
    jobs: int | None = None,
    time_limit: float | Deadline | None = None,
    progress: SearchProgress | None = None,
) -> dict[str, Any]:
    """One row of the paper's tables.

    Args:
        n: The length of each code.
        k: The number of codes.
        p: The number of phases.
        jobs: The number of threads; by default the usable cores.
        time_limit: The most seconds to take; None for no limit.
        progress: Called often with the fraction done and the totals so far.

    Returns:
        The numbers of classes and matrices, and how many classes each construction reaches. A construction that
        cannot be tested for this K and p has None.

    Raises:
        InputError: If the size or an option is not valid.
        TooLargeError: If the size is past a limit, or past the free memory.
        UndecidedError: If time runs out.

    >>> census(3, 4)
    {'n': 3, 'classes': 5, 'matrices': 350208, 'hadamard': 5, 'kronecker': 0, 'concatenation': 1, 'dual_pair': 5}
    """
    run = enumerate_ccms(n, k, p, jobs=jobs, time_limit=Deadline.after(time_limit), progress=progress)
    counts = dict.fromkeys(applicable(k, p), 0)
    for batch in run.batches():
        for name, found in reached(batch.exponents, p).items():
            counts[name] += int(found.sum())
    if not run.totals.complete:
        raise UndecidedError(str(run.totals))
    totals = {"n": n, "classes": run.totals.classes, "matrices": run.totals.matrices}
    return totals | {name: counts.get(name) for name in CONSTRUCTIONS}
