"""The search `buckets` as a plan whose units are runs of consecutive slices of buckets."""

import hashlib
from collections.abc import Iterator
from functools import partial
from math import comb, log10

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.size import Size
from ccmsat.errors import TooLargeError
from ccmsat.solvers.machine import require_memory
from ccmsat.solvers.native.buckets import ownership
from ccmsat.solvers.native.buckets.bucket_search import BucketSearch
from ccmsat.solvers.native.buckets.buckets import SLICE_COST, choose_buckets
from ccmsat.solvers.native.buckets.table import Forms
from ccmsat.solvers.native.buckets.triad_slices import evenly_sliced
from ccmsat.solvers.native.common import codes, packing
from ccmsat.solvers.plan import Plan, cut_evenly

_PROBED_CODES, _PROBE_STRIDE, _PROBED_SIZE = 64, 999_983, (16, 4)
_RULES_OF_VERSION_1 = (1, "c10193d02fb90a31")
_MAX_HALVES_DIGITS = 15
_BYTES_PER_HALF = 32  # Besides its columns: its pair and hash, as listed and as kept.
_LEAST_UNIT = 200_000  # Halves tried; a smaller unit would cost more to manage than to search.


def _require_few_halves(size: Size) -> None:
    """Refuse a size with many codes before its planning, which would itself take minutes and overflow."""
    width = size.k - size.k // 2
    halves = comb(size.p ** (size.n - 1) // 2 + width, width)
    if size.k > 4 and halves > 10**_MAX_HALVES_DIGITS:
        raise TooLargeError(
            f"{size} has about 10^{log10(halves):.0f} half matrices to take through memory, "
            f"past the column search's limit of 10^{_MAX_HALVES_DIGITS}"
        )


class BucketPlan(Plan):
    """Meet in the middle over a table of column forms."""

    def __init__(self, size: Size, jobs: int, slice_triads: bool) -> None:
        self.size = size
        _require_few_halves(size)
        forms = Forms(size, jobs)
        groups, self._buckets = choose_buckets(forms)
        if size.k == 3 and slice_triads and (sliced := evenly_sliced(groups, self._buckets)):
            self._buckets = sliced
        bits = self._buckets.bits
        halves = self._buckets.halves / 2.0**bits
        if size.k > 4:  # With more codes the spectrum rejects few halves, so nearly all tried are stored.
            require_memory(f"the largest bucket of {size}", halves.max(initial=0) * (_BYTES_PER_HALF + 4 * size.k))
        self._table = forms.table(groups, int(bits.max(initial=0)))
        self._search = BucketSearch(size, self._table)
        self._first_slices = np.append(0, np.cumsum(1 << bits))
        costs = np.repeat(np.ceil(halves).astype(np.int64) + SLICE_COST, 1 << bits)
        self._cuts, self.weights = cut_evenly(costs, _LEAST_UNIT)

    def layout(self) -> list[np.ndarray]:
        return [self._buckets.image_keys[:, 0], self._first_slices, self._cuts, self._table.starts]

    def rules(self) -> bytes:
        """The hash and the ownership rule. Version 1 left both out, so its own pair adds nothing."""
        probe = packing.evaluate(
            np.arange(_PROBED_CODES) * _PROBE_STRIDE, packing.hash_terms(*_PROBED_SIZE)[:, :, None]
        )
        if (
            ownership.RULE_VERSION,
            hashlib.sha256(probe.astype("<i8").tobytes()).hexdigest()[:16],
        ) == _RULES_OF_VERSION_1:
            return b""
        return b"%d" % ownership.RULE_VERSION + self._table.hashes.astype("<i8").tobytes()

    def facts(self) -> dict[str, int]:
        return {"columns": len(self._table.hashes), "buckets": len(self._buckets.halves)}

    def run(self, unit: int) -> Iterator[Batch]:
        n, p = self.size.n, self.size.p
        repeats = 2 * p // self._table.images.shape[1]
        for number in range(self._cuts[unit], self._cuts[unit + 1]):
            bucket = np.searchsorted(self._first_slices, number, side="right") - 1
            bits, residue = int(self._buckets.bits[bucket]), number - int(self._first_slices[bucket])
            for found in self._search.classes(self._buckets.image_keys[bucket], bits, residue):
                yield Batch(self.size, partial(codes.matrices, found.codes, n, p), found.fixing * repeats)
