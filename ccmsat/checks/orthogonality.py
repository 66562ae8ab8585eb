"""Judging whether the sets of a file are mutually orthogonal."""

from collections.abc import Iterable
from itertools import combinations, islice
from typing import NamedTuple

from ccmsat.algebra.correlation import are_orthogonal, summed_cross_correlation
from ccmsat.algebra.size import MAX_CODES
from ccmsat.checks.verdict import sidelobe_tolerance
from ccmsat.errors import InputError
from ccmsat.formats.read.interpret import Reading


class Crossing(NamedTuple):
    """Two sets, numbered from 1, and the peak of their summed cross-correlation."""

    first: int
    second: int
    orthogonal: bool
    peak: float
    shift: int | None


def _crossing(numbers: tuple[int, int], first: Reading, second: Reading) -> Crossing:
    if are_orthogonal(first.content, second.content, max(1e-9, *map(sidelobe_tolerance, (first, second)))):
        return Crossing(*numbers, True, 0.0, None)
    sums = abs(summed_cross_correlation(first.content, second.content))
    return Crossing(*numbers, False, float(sums.max()), int(sums.argmax()) + 1 - first.shape[0])


def family_in(readings: Iterable[Reading]) -> list[Reading]:
    """The sets, which must be several and of one size."""
    sets = list(islice(readings, MAX_CODES + 1))
    if not 1 < len(sets) <= MAX_CODES or len({reading.shape for reading in sets}) > 1:
        raise InputError(f"{sets[0].source}: --sets needs from 2 to {MAX_CODES} sets of one size; drop it, or add sets")
    return sets


def crossings(sets: list[Reading]) -> list[Crossing]:
    """Every two of the sets."""
    return [_crossing((i + 1, j + 1), sets[i], sets[j]) for i, j in combinations(range(len(sets)), 2)]
