"""The paper's search for 4-phase CCMs by way of ternary ones. It shares nothing with the other searches.

First come all ternary CCMs A, up to the order, sign and direction of their columns, which symmetries of
A + iB can set. Then come all B on the other places that meet the dual-pair theorem. Both steps meet in the
middle on correlations, packed exactly into Python's unbounded integers.

>>> len(dual_pair_classes(3, 4))
5
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations_with_replacement, product
from math import comb

from ccmsat.algebra.canonical import canonical_form, form
from ccmsat.algebra.matrix import Column, Matrix
from ccmsat.algebra.size import Size
from ccmsat.clock import Deadline
from ccmsat.errors import TooLargeError, UndecidedError

_MAX_HALVES = 2_000_000
_MAX_ENTRIES = 32
_DIGIT_BITS = 10
_STEPS_A_LOOK = 256


def _correlation(a: Column, b: Column) -> int:
    """The sums of a[i] b[i + j] for j = 1..N-1, one a digit."""
    return sum(sum(x * y for x, y in zip(a, b[j:], strict=False)) << _DIGIT_BITS * j for j in range(1, len(a)))


def _cancelling(left: Iterable[Sequence[tuple]], right: Iterable[Sequence[tuple]]) -> Iterator[tuple[list, list]]:
    """Given selections of (value, item), the items of each left and right selection whose values cancel."""
    wanted = defaultdict(list)
    for selection in left:
        wanted[-sum(value for value, _ in selection)].append(selection)
    for selection in right:
        for partner in wanted.get(sum(value for value, _ in selection), ()):
            yield [item for _, item in partner], [item for _, item in selection]


def _ternary_ccms(n: int, k: int, watch: Callable[[Iterable], Iterable]) -> Iterator[list[Column]]:
    every = product((-1, 0, 1), repeat=n)
    columns = sorted({max(tuple(sign * x for x in way) for sign in (1, -1) for way in (c, c[::-1])) for c in every})
    valued = [(_correlation(c, c), c) for c in columns]
    halves = (watch(combinations_with_replacement(valued, width)) for width in (k // 2, k - k // 2))
    return (left + right for left, right in _cancelling(*halves) if not left or left[-1] <= right[0])


@cache
def _completions(a: Column) -> list[tuple[int, Column]]:
    """The form of each column a + ib, with its share of B's sidelobes and of B A^T - A B^T."""
    found = set()
    for b in product(*[(0,) if x else (1, -1) for x in a]):
        commutator = _correlation(b, a) - _correlation(a, b)
        exponents = tuple(1 - x if x else 2 - y for x, y in zip(a, b, strict=True))
        found.add((_correlation(b, b) + (commutator << _DIGIT_BITS * len(a)), form(exponents, 4)))
    return sorted(found)


def dual_pair_classes(
    n: int, k: int, *, time_limit: float | None = None, progress: Callable[[float], None] | None = None
) -> list[Matrix]:
    """The classes of 4-phase N x K CCMs that the dual-pair theorem reaches.

    Args:
        n: The length of each code.
        k: The number of codes.
        time_limit: The most seconds to take; None for no limit.
        progress: Called often with the fraction done.

    Returns:
        The canonical form of each such class.

    Raises:
        InputError: If the size is not valid.
        TooLargeError: If the size is past the limits of the ternary search.
        UndecidedError: If time runs out.
    """
    size, deadline = Size(n, k, 4), Deadline.after(time_limit)
    if n * k > _MAX_ENTRIES or comb(3**n // 4 + k, k - k // 2) > _MAX_HALVES:
        raise TooLargeError(
            f"{size} is past the ternary search's limits of N K <= {_MAX_ENTRIES} and {_MAX_HALVES:,} half matrices"
        )
    fraction = 0.0

    def watch(items: Iterable) -> Iterator:
        for step, item in enumerate(items):
            if step % _STEPS_A_LOOK == 0:
                if deadline.passed:
                    raise UndecidedError(f"{size}: the ternary search is INCOMPLETE, stopped by the time limit")
                if progress:
                    progress(fraction)
            yield item

    # Multiplying by i swaps A and B, so the part with more entries may be taken as A.
    parts = [a for a in _ternary_ccms(n, k, watch) if 2 * sum(x != 0 for column in a for x in column) >= n * k]
    found = set()
    for done, a in enumerate(parts):
        fraction, choices = done / len(parts), [_completions(column) for column in a]
        halves = watch(product(*choices[::2])), watch(product(*choices[1::2]))
        found |= {tuple(sorted(left + right)) for left, right in watch(_cancelling(*halves))}
    return sorted({canonical_form(Matrix.from_columns(columns, 4)) for columns in watch(found)})
