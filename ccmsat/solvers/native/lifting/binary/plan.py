"""The search `lifting` for binary pairs of even length, as a plan."""

import threading
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ccmsat.errors import TooLargeError
from ccmsat.solvers.native.common.overflow import all_found
from ccmsat.solvers.native.lifting.binary import divisors, even, narrowing, odd, signs
from ccmsat.solvers.native.lifting.binary.equations import LONGEST, empty_solutions
from ccmsat.solvers.native.lifting.exact import PAIR_WIDTH, empty_trail
from ccmsat.solvers.native.lifting.exhaustive import Walker
from ccmsat.solvers.native.lifting.plan import Found, LiftingPlan, Part, bits_of, ranges
from ccmsat.solvers.native.lifting.spaces import (
    DIMENSION,
    FAMILY_WIDTH,
    FIRST,
    OWNER,
    SECOND,
    empty_points,
    empty_space,
    family_count,
    halved,
    parted,
)

_AT_ONCE = 1 << 14
_SUPPORT_WIDTH = 2
_WORTH_HALVING = 26  # Dimensions. No result depends on this.


def _by_quad(words: np.ndarray, n: int) -> np.ndarray:
    """Words x n: each quad's bit, from quad 0 on."""
    return np.hstack([np.zeros((len(words), 1), np.int64), bits_of(words, n - 1)])


def exponents_of(n: int, supports: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Points x N x 2: the pairs A, B = F + G +- (F* - G*) that some rows of signs and their `OWNER` stand for."""
    x, t = (_by_quad(supports[points[:, OWNER], column], n) for column in (FIRST, SECOND))
    entries = 1 - 2 * _by_quad(points[:, FIRST], n)
    both = np.hstack([entries * (1 - x), (entries * x)[:, ::-1]])
    in_f = np.hstack([x ^ t, (x ^ t)[:, ::-1]]) == 1
    mirror = np.where(in_f, both, -both)[:, ::-1]
    return (1 - np.stack([both + mirror, both - mirror], axis=2)) // 2


class OddSupports(threading.local):
    """The supports for an odd n. Each thread sees buffers of its own."""

    def __init__(self, n: int) -> None:
        self._n, self._buffers = n, odd.Buffers.empty()

    def __call__(self, start: int, stop: int) -> np.ndarray:
        """Those that a range of guesses owns, as rows of x and t, with x <= t."""
        search = partial(odd.list_supports, self._n, start, stop, self._buffers)
        return np.unique(np.sort(all_found(search, _SUPPORT_WIDTH), axis=1), axis=0)


def _as_words(numbers: list[int], length: int) -> np.ndarray:
    """Numbers below 2^64 as signed words, filled up with zeros."""
    return np.array(numbers + [0] * (length - len(numbers)), np.uint64).view(np.int64)


class EvenSupports:
    """The supports for an even n.

    A word that shares about 3/4 of J is *crowded*: there are few, but one can have 2^(n/2) supports. So their
    lists come first, and what is guessed for those is a slice of the t, for all their words at once.
    """

    def __init__(self, n: int) -> None:
        crowded, others = (self._lists(n, degree) for degree in (3 * n // 2 - 1, n))
        self._n, self.lists, self.crowded = n, crowded + others, len(crowded)
        self.words = [_as_words([words.origin, *words.directions], n) for words in self.lists]
        self._checks = np.array([_as_words(divisors.checks_of(n, words), n) for words in self.lists])
        self.slice_bits = max(0, n // 4 - 6)

    @staticmethod
    def _lists(n: int, degree: int) -> list[divisors.WordList]:
        return list(filter(None, (divisors.multiples_of(n, d) for d in divisors.least_divisors(2 * n, degree))))

    def __call__(self, number: int, start: int, stop: int, slicing: tuple[int, int] = (0, 0)) -> np.ndarray:
        """Those that a range of the words of a list owns, as rows of x and t."""
        guesses = self.words[number], self._checks, number, start, stop, slicing
        return all_found(partial(even.list_supports, self._n, *guesses, empty_solutions()), _SUPPORT_WIDTH)


def families_of(n: int, supports: np.ndarray) -> np.ndarray:
    """The signs that meet the sidelobes modulo 4, as a list of families."""
    return all_found(partial(signs.list_families, n, supports, empty_solutions(), empty_space()), FAMILY_WIDTH)


def narrowed(n: int, supports: np.ndarray, families: np.ndarray) -> Iterator[np.ndarray]:
    """The families, less many signs that fail modulo 8, in several lists. Halving one makes more equations linear."""
    waiting, space, points = [families], empty_space(), empty_points()
    while waiting:
        out = np.empty_like(waiting[-1])
        rows = narrowing.solve_linear(n, supports, waiting.pop(), space, points, out)
        small, large = parted(out[:rows], _WORTH_HALVING)
        if len(large):
            waiting += halved(large)
        if small[:, DIMENSION].max(initial=0) >= narrowing.WORTH_EXHAUSTING:
            search = partial(narrowing.solve_quadratic, n, supports, small, space, Walker.empty())
            small = all_found(search, FAMILY_WIDTH)
        yield small


def found_on(n: int, supports: np.ndarray) -> Iterator[Found]:
    """The pairs on some supports."""
    families = families_of(n, supports)
    yield Found(np.empty((0, 2 * n, 2)), {"supports": len(supports), "families": family_count(families)})
    for some in narrowed(n, supports, families):
        pairs = all_found(partial(signs.list_pairs, 2 * n, supports, some, empty_trail()), PAIR_WIDTH)
        yield Found(exponents_of(n, supports, pairs), {})


class BinaryPlan(LiftingPlan):
    """For odd N/2 the guesses are the u. For even N/2 they are the words of each list in turn."""

    def _parts(self) -> list[Part]:
        if self.size.n > LONGEST:
            raise TooLargeError(
                f"{self.size} is past the limit of N <= {LONGEST} of the search lifting; use bit-sliced"
            )
        n = self.size.n // 2
        self._lists: list[np.ndarray] = []
        if n % 2:
            return [Part(n // 2, partial(self._by_ranges, OddSupports(n)))]
        supports = EvenSupports(n)
        self._lists = supports.words
        parts = [Part(supports.slice_bits, partial(self._by_slices, supports), n // 2 - supports.slice_bits)]
        for number in range(supports.crowded, len(supports.lists)):
            parts.append(
                Part(len(supports.lists[number].directions), partial(self._by_ranges, partial(supports, number)))
            )
        return parts

    def layout(self) -> list[np.ndarray]:
        return [*super().layout(), *self._lists]

    def _by_ranges(self, supports: Callable[[int, int], np.ndarray], start: int, stop: int) -> Iterator[Found]:
        for first, last in ranges(start, stop, _AT_ONCE):
            yield from found_on(self.size.n // 2, supports(first, last))

    def _by_slices(self, supports: EvenSupports, start: int, stop: int) -> Iterator[Found]:
        for guess in range(start, stop):
            for number, words in enumerate(supports.lists[: supports.crowded]):
                yield from found_on(
                    self.size.n // 2, supports(number, 0, 1 << len(words.directions), (supports.slice_bits, guess))
                )
