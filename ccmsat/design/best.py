"""The best sets of a size by some figure: among all classes if they can be listed in time, else among those seen."""

from collections.abc import Iterator
from contextlib import closing, suppress
from functools import partial
from math import log2
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.canonical import canonical_form
from ccmsat.algebra.matrix import Matrix
from ccmsat.clock import Deadline
from ccmsat.constructions.planner import Planner
from ccmsat.design.figures import Figure
from ccmsat.design.metrics import NOISE
from ccmsat.design.variety import variants
from ccmsat.errors import TooLargeError
from ccmsat.runs.options import SearchProgress
from ccmsat.runs.search import enumerate_ccms
from ccmsat.runs.threads import done_by

_CELLS_AT_ONCE = 1 << 21
_LEADING_BITS = 30
_GRACE_SECONDS = 3  # Past the time limit, for the first constructed set to be ranked.
_FIRST_SHARE = 0.002  # Of the time, for constructions before a search.
_COLUMNS_A_SECOND = 1e6  # More than a search of four or more codes can tabulate and get through.
_STALE_TRIES = 300


class Ranked(NamedTuple):
    """One class."""

    cost: float
    member: int
    form: Matrix


def _rounded(costs: np.ndarray) -> np.ndarray:
    """Costs without the noise of floating point, so that equal ones tie and the class that came first wins.

    The rounding is relative, since a Doppler sidelobe of 1e-10 is still a thousand times one of 1e-13.
    """
    fractions, powers = np.frexp(np.where(abs(costs) < NOISE, 0, costs))
    return np.ldexp(np.rint(np.ldexp(fractions, _LEADING_BITS)), powers - _LEADING_BITS)


class Ranking:
    """The best `top` classes so far."""

    def __init__(self, figure: Figure, top: int) -> None:
        self.figure, self._top, self.seen = figure, top, 0
        self.best: list[Ranked] = []

    def add(self, forms: np.ndarray) -> Iterator[None]:
        """Rank some canonical forms, yielding between parts."""
        size = self.figure.size
        step = max(1, _CELLS_AT_ONCE // (size.n * max(size.k, len(self.figure.members))))
        for part in (forms[start : start + step] for start in range(0, len(forms), step)):
            costs = _rounded(self.figure.costs(part))
            least = costs.min(axis=1)
            better = np.flatnonzero(least < (self.best[-1].cost if len(self.best) == self._top else np.inf))
            chosen, held = (
                better[np.argsort(least[better], kind="stable")[: 2 * self._top]],
                {r.form for r in self.best},
            )
            new = (Ranked(float(least[m]), int(costs[m].argmin()), Matrix(part[m], size.p)) for m in chosen)
            self.best = sorted([*self.best, *(r for r in new if r.form not in held)], key=lambda r: r.cost)[: self._top]
            self.seen += len(part)
            yield


def _constructed(planner: Planner, ranking: Ranking, deadlines: Iterator[Deadline]) -> Iterator[None]:
    """Rank variants of the constructions until the next deadline, or until they stop giving new classes; then pause."""
    route, seen, stale, deadline = planner.route(ranking.figure.size), set[int](), 0, next(deadlines)
    for matrix, _ in variants(planner, route) if route else ():
        form = canonical_form(matrix)
        stale = stale + 1 if hash(form) in seen else 0
        if not stale:
            seen.add(hash(form))
            list(ranking.add(form.exponents[None]))
        if stale > _STALE_TRIES:
            return
        if deadline.passed:
            yield
            deadline = next(deadlines)


def _searched(ranking: Ranking, deadline: Deadline, jobs: int | None, progress: SearchProgress | None) -> int | None:
    """Rank the classes that a search gives in time. Returns their number if that was all of them."""
    size = ranking.figure.size
    strategy = "columns" if ranking.best else "auto"
    run = enumerate_ccms(size.n, size.k, size.p, strategy=strategy, time_limit=deadline, jobs=jobs, progress=progress)
    with closing(run.batches()) as batches:
        for batch in batches:
            if any(deadline.passed for _ in ranking.add(batch.exponents)):
                break
    return run.totals.classes if run.totals.complete else None


def rank(
    planner: Planner, ranking: Ranking, deadline: Deadline, jobs: int | None, progress: SearchProgress | None
) -> int | None:
    """Fill the ranking. Returns the number of all classes if every one was ranked."""
    size, seconds = ranking.figure.size, deadline.left
    building = _constructed(planner, ranking, iter([Deadline.within(min(1, _FIRST_SHARE * seconds)), deadline]))
    latest = Deadline.within(seconds + _GRACE_SECONDS)  # Ranking one very long set can take longer than the limit.
    if not done_by(latest, partial(next, building, None)):
        return None
    hopeless = size.k > 3 and (size.n - 1) * log2(size.p) > log2(_COLUMNS_A_SECOND * max(1, seconds))
    if not (hopeless and ranking.best):
        with suppress(TooLargeError):
            return _searched(ranking, deadline, jobs, progress)
    done_by(latest, partial(next, building, None))
    return None
