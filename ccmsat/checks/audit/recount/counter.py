"""The tables for a size, and from them the sum of any slice."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product

import numpy as np

from ccmsat.algebra.cyclotomic import coordinates
from ccmsat.algebra.size import Size
from ccmsat.checks.audit.recount.join import Joiner, SliceHalves
from ccmsat.checks.audit.recount.slicing import Slicing, widths
from ccmsat.checks.audit.recount.tallies import Chunk, Tally, column_chunk, key_terms, sum_chunks, tallied
from ccmsat.errors import TooLargeError
from ccmsat.kernels.parallel import mapped

_TABLE_BYTES = 1_400_000_000
_SLICE_BYTES = 300_000_000  # Shared by all threads. With the tables and Python itself, that stays under 2 GB.
_LEAST_SLICE_BYTES = 18_000_000
_CHUNK = 1 << 16
_MAX_WAYS = 1 << 62
_MAX_PLAIN_COLUMNS = 1 << 12
_MAX_PLAIN_SUMS = 1 << 21
_MAX_DIGITS = 64

Tick = Callable[[], None]
"""Called often while tables are built. It may raise."""


def usable_jobs(jobs: int) -> int:
    """No more threads than memory allows."""
    return max(1, min(jobs, _SLICE_BYTES // _LEAST_SLICE_BYTES))


def _require_room(what: str, count: float, room: int) -> None:
    if count > room:
        raise TooLargeError(f"{what} would take the count past 2 GB of memory")


def _fillings(n: int, p: int, places: list[int]) -> np.ndarray:
    """All columns that are 0 outside `places`."""
    columns = np.zeros((p ** len(places), n), np.int16)
    for power, place in enumerate(places):
        columns[:, place] = np.arange(len(columns)) // p**power % p
    return columns


def _empty_sum(words: int, prime: int) -> Tally:
    return tallied(lambda: [(np.zeros((1, words + 1), np.int64), np.ones(1, np.int64))], words, prime, np.int64)


class _ByTables:
    """For K other than 2: all columns, and the sums of a few, are tabulated once."""

    def __init__(self, slicing: Slicing, jobs: int, tick: Tick) -> None:
        self._slicing, self._jobs, self._tick = slicing, jobs, tick
        self._terms = key_terms(slicing)
        self._words, self._room = self._terms.shape[2] - 1, _TABLE_BYTES
        size = slicing.size
        self._ways = np.uint32 if size.k <= 4 else np.int64  # Few single columns share their sidelobes.
        self._table = cache(self._tabulate)
        self._factors = [[self._table(width) for width in half] for half in widths(size)]
        self._joiner = Joiner(_SLICE_BYTES // jobs)

    def _columns(self) -> Iterator[Chunk]:
        n, p = self._slicing.size.n, self._slicing.size.p
        low = min(i for i in range(1, n + 1) if p ** (n - i) <= _CHUNK)
        rims = _fillings(n, p, list(range(1, low)))[:, None]
        return mapped(partial(column_chunk, low=low, high=n, terms=self._terms), rims, self._jobs)

    def _tabulate(self, width: int) -> Tally:
        size, prime = self._slicing.size, self._slicing.prime
        if width == 0:
            empty = _empty_sum(self._words, prime)
            return empty._replace(ways=empty.ways.astype(self._ways))
        count, chunks = size.p ** (size.n - 1), self._columns
        if width > 1:
            first, second = self._table(width // 2), self._table(width - width // 2)
            count, chunks = int(first.starts[-1]) * int(second.starts[-1]), partial(sum_chunks, first, second)
        needed = count * (8 * self._words + np.dtype(self._ways).itemsize)
        _require_room("the table of sidelobes", needed, self._room)
        self._room -= needed
        return tallied(lambda: map(self._ticked, chunks()), self._words, prime, self._ways)

    def _ticked(self, chunk: Chunk) -> Chunk:
        self._tick()
        return chunk

    def __call__(self, residue: int) -> int:
        prime, ((a, b), (c, d)) = self._slicing.prime, self._factors
        lefts = int(a.starts[-1]) * int(b.starts[-1]) // (prime * (2 if a is b else 1))
        return self._joiner.total(
            SliceHalves(a, b, residue, a is b), SliceHalves(c, d, -residue % prime, c is d), lefts
        )


class _ByRims:
    """For pairs, whose columns are too many to hold: the rims of a slice are filled in afresh."""

    def __init__(self, slicing: Slicing, jobs: int) -> None:
        n, p, self._depth = slicing.size.n, slicing.size.p, slicing.depth
        self._terms, self._prime = key_terms(slicing), slicing.prime
        self._inner = max(1, self._depth), n - self._depth
        rims = _fillings(n, p, [*range(1, self._depth), *range(n - self._depth, n)])
        residues = np.zeros(len(rims), np.int64)
        for shift in range(n - self._depth, n):
            for i in range(n - shift):
                residues += slicing.weights[shift, (rims[:, i] - rims[:, i + shift]) % p]
        order = np.argsort(residues % self._prime)
        self._rims = rims[order]
        self._starts = np.searchsorted(residues[order] % self._prime, np.arange(self._prime + 1))
        heaviest = int(np.diff(self._starts).max()) * p ** (self._inner[1] - self._inner[0])
        _require_room("the columns of one slice", heaviest * jobs * 16 * (self._terms.shape[2] + 1), _TABLE_BYTES)
        self._empty, self._joiner = _empty_sum(self._terms.shape[2] - 1, 1), Joiner(_SLICE_BYTES // jobs)

    def _side(self, residue: int) -> SliceHalves:
        sums, ways = column_chunk(
            self._rims[self._starts[residue] : self._starts[residue + 1]], *self._inner, self._terms
        )
        columns = Tally(np.ascontiguousarray(sums[:, :-1].T), ways, np.array([0, len(ways)], np.uint32))
        return SliceHalves(self._empty, columns, 0, False)

    def __call__(self, residue: int) -> int:
        left = self._side(residue)
        return self._joiner.total(left, self._side(-residue % self._prime), len(left.second.ways))


def is_sliced(size: Size) -> bool:
    """Whether the ways to a half fit a word. If not, there are very many codes, and `plain_total` may serve."""
    return size.n <= _MAX_DIGITS and size.p ** ((size.n - 1) * (size.k - size.k // 2)) < _MAX_WAYS


def slice_counter(slicing: Slicing, jobs: int, tick: Tick) -> Callable[[int], int]:
    """A function from a residue to the sum of f(v) g(-v) over its slice. Raises `TooLargeError` if out of reach."""
    return _ByRims(slicing, jobs) if slicing.size.k == 2 else _ByTables(slicing, jobs, tick)


def warm_up(size: Size) -> None:
    """Compile the kernels for a size, so that a time limit is spent on counting."""
    slice_counter(Slicing.of(Size(2, min(size.k, 6), 2), 0), 1, lambda: None)(0)


def plain_total(size: Size, tick: Tick) -> int:
    """The number of all CCMs, by convolution in unbounded integers."""
    n, k, p = size.n, size.k, size.p
    _require_room("the columns", p ** min(n - 1, _MAX_DIGITS), _MAX_PLAIN_COLUMNS)
    table = coordinates(p).astype(object)
    radix = 2 * k * n * int(abs(table).max()) + 1
    places = radix ** np.arange(table.shape[1] * n, dtype=object).reshape(n, -1)
    terms = (places @ table.T).tolist()
    single = Counter(
        sum(terms[j - i][(column[i] - column[j]) % p] for j in range(n) for i in range(j))
        for column in product([0], *[range(p)] * (n - 1))
    )
    left = right = Counter({0: 1})
    for width in range(1, k - k // 2 + 1):
        shorter, right = right, Counter()
        for total, ways in shorter.items():
            tick()
            _require_room("the sums of columns", len(right), _MAX_PLAIN_SUMS)
            for value, more in single.items():
                right[total + value] += ways * more
        if width <= k // 2:
            left = right
    return p**k * sum(ways * right[-total] for total, ways in left.items())
