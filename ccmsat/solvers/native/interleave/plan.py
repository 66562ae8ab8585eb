"""The search `interleave` as a plan. A unit is one bucket: the tasks of a signature, and those of its mate's."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.canonical import canonical_form, moved, moves
from ccmsat.algebra.correlation import is_ccm
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.errors import TooLargeError
from ccmsat.solvers.machine import require_memory
from ccmsat.solvers.native.common import codes, packing
from ccmsat.solvers.native.interleave.halves import BYTES_PER_HALF, HalfSet, interleave
from ccmsat.solvers.native.interleave.signatures import OuterSidelobe, RootPowers, Signature
from ccmsat.solvers.plan import Plan

_TESTS_AT_ONCE = 1 << 24
_MAX_GROUP_PAIRS = 2e7
_TESTS_PER_GROUP_PAIR = 1000  # Below this, signing a pair of groups costs more than it can save.


def _choose_signature(size: Size, halves: list[HalfSet]) -> Signature:
    """The most roots of unity that still leave the groups large."""
    best: Signature = OuterSidelobe(size)
    tests = len(halves[0].exponents) * len(halves[1].exponents)
    for d in range(size.p, size.n, size.p):
        if not RootPowers.fits(size, d):
            break
        signature = RootPowers(size, d)
        even, odd = (len(np.unique(signature.keys(h.exponents, parity))) for parity, h in enumerate(halves))
        if even * odd > min(_MAX_GROUP_PAIRS, tests / _TESTS_PER_GROUP_PAIR):
            break
        best = signature
    return best


class InterleavePlan(Plan):
    """Interleave halves into codes with a flat enough spectrum, then match the codes by autocorrelation."""

    def __init__(self, size: Size) -> None:
        self.size = size
        n, p = size.n, size.p
        count = p ** ((n - 1) // 2) // 2 + p ** (n // 2 - 1)
        require_memory(f"the table of half codes for {size}", count * BYTES_PER_HALF * 2 // 3)
        if p ** (n - 1) >= (1 << 63):
            raise TooLargeError(f"{size} is past the pair search's limit of p^(N-1) < 2^63")
        halves = [HalfSet(size, parity) for parity in (0, 1)]
        signature = _choose_signature(size, halves)
        (self._even, self._even_exponents), (self._odd, self._odd_exponents) = (
            half.store(signature.keys(half.exponents, parity)) for parity, half in enumerate(halves)
        )
        self._cut_into_units(signature)
        terms, exponents, shifts = packing.hash_terms(n, p), np.arange(p), np.arange(n)[:, None]
        self._terms = np.dstack([terms[shifts, (sign * exponents - step * shifts) % p] for sign, step in moves(p)])

    def _cut_into_units(self, signature: Signature) -> None:
        even, odd = self._even.starts, self._odd.starts
        own, mates = signature.of_codes(self._even_exponents[even[:-1]], self._odd_exponents[odd[:-1]])
        tasks = np.argwhere(np.isin(mates, np.unique(own)))
        names = own[*tasks.T] + mates[*tasks.T]
        order = np.argsort(names, kind="stable")
        self._tasks = np.ascontiguousarray(tasks[order])
        self._cuts = np.append(np.unique(names[order], return_index=True)[1], len(tasks))
        tests = np.diff(even)[self._tasks[:, 0]] * np.diff(odd)[self._tasks[:, 1]]
        weights = np.diff(np.append(0, np.cumsum(tests))[self._cuts])
        self._heaviest_first = np.argsort(-weights, kind="stable")
        self.weights = weights[self._heaviest_first]

    def layout(self) -> list[np.ndarray]:
        return [self._tasks, self._cuts]

    def facts(self) -> dict[str, int]:
        return {"half_codes": len(self._even.ranks) + len(self._odd.ranks)}

    def run(self, unit: int) -> Iterator[Batch]:
        bucket = self._heaviest_first[unit]
        tasks, cursor = self._tasks[self._cuts[bucket] : self._cuts[bucket + 1]], np.zeros(2, np.int64)
        out = np.empty((np.diff(self._odd.starts).max() + (1 << 16), 2), np.int64)
        columns, keys = [], []
        while cursor[0] < len(tasks):
            found = self._codes(out[: interleave(self._even, self._odd, tasks, cursor, _TESTS_AT_ONCE, out)])
            hashes = packing.evaluate(found, self._terms)
            columns.append(found)
            keys.append(np.stack([hashes.min(axis=1), (-hashes).min(axis=1)]))
            yield Batch.of(self.size)
        own, wanted = np.concatenate(keys, axis=1)
        yield Batch.of(self.size, self._match(np.concatenate(columns)[np.isin(wanted, own)]))

    def _codes(self, halves: np.ndarray) -> np.ndarray:
        """The code of each interleaved column, shifted to start at 0."""
        n, p = self.size.n, self.size.p
        columns = np.empty((len(halves), n), np.int64)
        columns[:, 0::2], columns[:, 1::2] = (self._even_exponents[halves[:, 0]], self._odd_exponents[halves[:, 1]])
        return (columns[:, 1:] - columns[:, :1]) % p @ p ** np.arange(n - 2, -1, -1)

    def _match(self, found: np.ndarray) -> list[Matrix]:
        """The classes of pairs made of one of these columns and an image of another, confirmed exactly."""
        p = self.size.p
        columns = list(map(tuple, codes.digits(found, self.size.n, p).tolist()))
        hashes = packing.evaluate(found, self._terms)
        wanting = defaultdict(list)
        for column, value in zip(columns, (-hashes[:, 0]).tolist(), strict=True):
            wanting[value].append(column)
        classes = {
            canonical_form(Matrix.from_columns([first, moved(second, move, p)], p))
            for second, values in zip(columns, hashes.tolist(), strict=True)
            for move, value in zip(moves(p), values, strict=True)
            for first in wanting.get(value, ())
            if first <= second
        }
        return sorted(filter(is_ccm, classes))
