"""Getting one CCM of a given size: by construction if possible, else by a search for a first solution."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from math import isfinite, log2
from random import Random
from typing import Any

from ccmsat.algebra.correlation import all_orthogonal, is_ccm
from ccmsat.algebra.existence import divisors, obstruction
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import MAX_CODES, Size, require_few_codes, whole_number
from ccmsat.clock import Deadline
from ccmsat.constructions.orthogonal import Families, with_mate
from ccmsat.constructions.planner import Planner
from ccmsat.constructions.products import require_buildable
from ccmsat.design.best import Ranking, rank
from ccmsat.design.facts import known_empty
from ccmsat.design.figures import figure_named
from ccmsat.design.seeds import stored_seeds
from ccmsat.design.variety import MAX_TRIES, PATIENCE_SECONDS, most_varied, repeats, spread, unavoidable_repeats
from ccmsat.errors import InputError, RunError, TooLargeError
from ccmsat.formats.names import JSONL_VERSION
from ccmsat.formats.write.writers import as_text
from ccmsat.runs.options import SearchProgress, job_count
from ccmsat.runs.search import enumerate_ccms
from ccmsat.words import counted

_PLANNING_SECONDS, _LEAST_PLANNING_SECONDS = 3, 0.5
_VARIETY_SECONDS = 10  # Enough to compile the search, the first time.
_SMALL_BITS = 48


@dataclass(frozen=True)
class Finding:
    """The outcome of `find_ccm`."""

    status: str
    """`found`, `impossible` or `unknown`."""
    explanation: str
    """How the matrix was made, why none exists, or why the question stays open."""
    matrix: Matrix | None = None
    nearest: tuple[Size, ...] = ()
    """Without a matrix: the next shorter and longer sets, and the next larger one, that can be built."""
    matrices: tuple[Matrix, ...] = ()
    """All sets that were asked for, `matrix` first."""
    values: tuple[float, ...] = ()
    """With a figure, its value for each."""
    optimal: bool = False
    """Whether those are proven to be the best."""

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text("\n".join([*map(as_text, self.matrices), f"{self.status}: {self.explanation}"]))

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints beside the size."""
        return {
            "status": self.status,
            "explanation": self.explanation,
            "exponents": self.matrix.exponents.tolist() if self.matrix else None,
            "sets": [matrix.exponents.tolist() for matrix in self.matrices],
            "values": [value if isfinite(value) else None for value in self.values],
            "optimal": self.optimal,
            "nearest": [vars(size) for size in self.nearest],
            "version": JSONL_VERSION,
        }


def _first_buildable(planner: Planner, sizes: Iterable[Size], deadline: Deadline) -> list[Size]:
    planner.deadline = Deadline.within(min(_PLANNING_SECONDS, max(_LEAST_PLANNING_SECONDS, deadline.left)))
    for size in sizes:
        if planner.route(size):
            return [size]
        if planner.deadline.passed:
            break
    return []


def _nearest(planner: Planner, size: Size, deadline: Deadline) -> tuple[Size, ...]:
    n, k, p = size.n, size.k, size.p
    return (
        *_first_buildable(planner, (Size(m, k, p) for m in range(n - 1, 1, -1)), deadline),
        *_first_buildable(planner, (Size(m, k, p) for m in range(n + 1, 3 * n + 1)), deadline),
        *_first_buildable(planner, (Size(n, more, p) for more in range(k + 1, MAX_CODES + 1)), deadline),
    )


def _why_none(size: Size) -> str | None:
    return obstruction(size) or known_empty(size)


def _search(size: Size, deadline: Deadline, jobs: int | None) -> tuple[str, str, Matrix | None]:
    """Search over each divisor of p in turn, since fewer phases are quicker, sharing out the time left."""
    orders = [p for p in divisors(size.p) if not _why_none(Size(size.n, size.k, p))]
    for index, p in enumerate(orders):
        why = "the search ran out of time"
        share = deadline.share(1 / (len(orders) - index))
        run = enumerate_ccms(size.n, size.k, p, limit=1, time_limit=share, jobs=jobs)
        try:
            for matrix in list(run):
                return "found", f"{size}: the first solution of a {p}-phase search", matrix.lift(size.p)
        except TooLargeError:
            why = "the size is past what the search can try"
        if run.totals.complete and p == size.p:
            return "impossible", "an exhaustive search finds none", None
    return "unknown", f"no construction here reaches it, and {why}", None


def _without_repeats(found: Matrix, deadline: Deadline, jobs: int | None) -> Matrix:
    """For a small size, a search may have a set with fewer repeated codes."""
    size, deadline = found.size, min(deadline, Deadline.after(_VARIETY_SECONDS))
    if (
        repeats(found) > unavoidable_repeats(found)
        and not deadline.passed
        and size.n * size.k * log2(size.p) <= _SMALL_BITS
    ):
        with suppress(TooLargeError):
            for matrix in map(spread, enumerate_ccms(size.n, size.k, size.p, time_limit=deadline, jobs=jobs)):
                found = min(found, matrix, key=repeats)
                if repeats(found) == unavoidable_repeats(found):
                    break
    return found


def _one(planner: Planner, size: Size, deadline: Deadline, jobs: int | None) -> Finding:
    matrix: Matrix | None
    if route := planner.route(size):
        matrix, route = most_varied(planner, route)
        status, explanation = "found", str(route)
    else:
        status, explanation, matrix = _search(size, deadline, jobs)
    if matrix is None:
        return Finding(status, explanation)
    if (varied := _without_repeats(matrix := spread(matrix), deadline, jobs)) != matrix:
        explanation = f"{size}: from a search, since the constructions repeat codes"
    return Finding(
        status, explanation + "\nsome codes are multiples of others" * bool(repeats(varied)), varied, matrices=(varied,)
    )


def _best(
    planner: Planner, ranking: Ranking, deadline: Deadline, jobs: int | None, progress: SearchProgress | None
) -> Finding:
    figure, classes = ranking.figure, rank(planner, ranking, deadline, jobs, progress)
    best = ranking.best  # A ranking that ran out of time may still be adding to its own.
    if not best:
        if classes == 0:
            return Finding("impossible", "an exhaustive search finds none")
        if planner.knows(figure.size):
            return Finding("unknown", "time ran out before one set was ranked; allow more, or ask for any set")
        return Finding("unknown", "no construction here reaches it, and no search gave a set in time")
    matrices = tuple(figure.member(r.form, r.member) for r in best)
    values, optimal = tuple(figure.value(r.cost) for r in best), classes is not None and figure.exhaustive
    scope = (
        f"the proven optimum over all CCMs, in {counted(classes or 0, 'class')}"
        if optimal
        else f"the best of {counted(ranking.seen, 'set')} seen; NOT proven optimal"
    )
    if not isfinite(min(values)) and min(values) < 0:
        scope += "; -inf is anything below -260 dB, where sets are not told apart"
    explanation = f"{figure.size}: {figure.title}: {', '.join(f'{value:.4g}' for value in values)} ({scope})"
    return Finding("found", explanation, matrices[0], matrices=matrices, values=values, optimal=optimal)


def _orthogonal(planner: Planner, size: Size, count: int, deadline: Deadline, jobs: int | None) -> Finding:
    if count > size.k:
        return Finding("impossible", f"at most K = {size.k} sets can be mutually orthogonal")
    require_buildable(size.n, size.k * count)
    if count == 2 and size.k % 2 == size.p % 2 == 0:
        if (first := _one(planner, size, deadline, jobs)).matrix is None:
            return first
        return replace(
            first, explanation=f"this set and its mate:\n{first.explanation}", matrices=tuple(with_mate(first.matrix))
        )
    if (family := Families(planner).best(size)) is None or family.count < count:
        return Finding(
            "unknown", f"the constructions here give {family.count if family else 'no'} orthogonal sets, not {count}"
        )
    random, patience, best = Random(0), min(deadline, Deadline.after(PATIENCE_SECONDS)), family.build()[:count]
    for _ in range(MAX_TRIES):
        if patience.passed or sum(map(repeats, best)) == count * unavoidable_repeats(best[0]):
            break
        best = min(best, family.build(random)[:count], key=lambda sets: sum(map(repeats, sets)))
    return Finding("found", str(family), best[0], matrices=tuple(best))


def find_ccm(
    n: int,
    k: int,
    p: int = 4,
    *,
    time_limit: float = 30,
    jobs: int | None = None,
    best: str | None = None,
    top: int = 1,
    doppler: float = 0.1,
    sets: int = 1,
    progress: SearchProgress | None = None,
) -> Finding:
    """Get one exactly verified p-phase N x K CCM, or the reason why there is none.

    Args:
        n: The length of each code.
        k: The number of codes.
        p: The number of phases.
        time_limit: The seconds for a search, if one is needed.
        jobs: The number of threads; by default the usable cores.
        best: The figure by which to choose: `sidelobe`, `merit`, `pmepr`, `cross` or `doppler`.
        top: With `best`, how many sets of different classes to give.
        doppler: For `best="doppler"`, the turn from pulse to pulse, in radians.
        sets: How many mutually orthogonal sets to give.
        progress: Called often during a search, with the fraction done and the totals.

    Returns:
        A `Finding`, whose status is `found`, `impossible` or `unknown`.

    Raises:
        InputError: If the size or an option is not valid.
        TooLargeError: If N K is above 4,194,304, or K above 256.

    >>> print(find_ccm(22, 2).explanation)
    4-phase 22 x 2: Golay doubling
      4-phase 11 x 2: a stored 4-phase seed
    """
    size, deadline, _ = Size(n, k, p), Deadline.after(time_limit), job_count(jobs)
    top, sets = whole_number("the number of best sets", top, 1), whole_number("the number of sets", sets, 1)
    if top > 1 and best is None:
        raise InputError("--top needs a figure to rank by; add --best")
    if sets > 1 and best is not None:
        raise InputError("orthogonal sets cannot be chosen by a figure; drop --best or --sets")
    require_buildable(n, k)
    require_few_codes(k)
    planner = Planner(stored_seeds(), max(deadline, Deadline.after(_PLANNING_SECONDS)))
    ranking = None if best is None else Ranking(figure_named(best, size, doppler), top)
    if reason := _why_none(size):
        finding = Finding("impossible", reason)
    elif ranking:
        finding = _best(planner, ranking, deadline, jobs, progress)
    else:
        finding = _orthogonal(planner, size, sets, deadline, jobs) if sets > 1 else _one(planner, size, deadline, jobs)
    if finding.matrix is None:
        if sets > 1 or planner.knows(size):
            return finding
        return replace(finding, nearest=_nearest(planner, size, deadline))
    apart = sets == 1 or all_orthogonal(finding.matrices)
    if not (apart and all(matrix.size == size and is_ccm(matrix) for matrix in finding.matrices)):
        raise RunError(f"the matrix made for {size} failed its exact check; please report this")
    return finding
