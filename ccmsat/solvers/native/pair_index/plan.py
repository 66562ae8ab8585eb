"""The search `pair-index` as a plan whose units are runs of chunks of odd halves.

A class may be found from several of its codes. It belongs to the first chunk that finds it, which its images tell.
"""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.canonical import moves
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.errors import TooLargeError
from ccmsat.solvers.native.common.overflow import all_found
from ccmsat.solvers.native.index import bitmap
from ccmsat.solvers.native.index.cells import Change
from ccmsat.solvers.native.index.completion import Completer
from ccmsat.solvers.native.index.flat import CHUNK, Chunks, flat_sequences, member_spectra
from ccmsat.solvers.native.pair_index import index
from ccmsat.solvers.native.pair_index.tasks import Tasks, by_centres, choose_tasks
from ccmsat.solvers.native.simd.bit_rows import PEAKS
from ccmsat.solvers.plan import Plan, cut_evenly
from ccmsat.solvers.rounding import SLACK

_MAX_HALVES = 1 << 36
_LEAST_UNIT = 30_000_000  # Nanoseconds.
_LEAST_CHUNKS = 400
_CHUNKS_AT_ONCE = 16
_COST_UNIT = 1000  # Weights are in microseconds, so that their sum fits 64 bits.


def _chunk_lengths(sizes: np.ndarray, each: np.ndarray) -> np.ndarray:
    """For odd groups of these sizes and costs a half: shorter chunks where a whole one would be too large a unit."""
    quota = max(_LEAST_UNIT, math.fsum(sizes * each) / _LEAST_CHUNKS)
    blocks = np.maximum(1, quota // (each * bitmap.BLOCK)).astype(np.int64)
    return np.minimum(CHUNK, blocks * bitmap.BLOCK)


class PairIndexPlan(Plan):
    """Interleave halves into codes with a flat enough spectrum, then look for the mate of each."""

    def __init__(self, size: Size, jobs: int, tasks: Tasks | None = None) -> None:
        if (halves := size.p ** (size.n - size.n // 2)) > _MAX_HALVES:
            raise TooLargeError(
                f"{size} has about 10^{len(str(halves)) - 1} half codes to take through memory, past the limit of 2^36"
            )
        self.size, self._limit, self._completer = size, 2 * size.n * SLACK, Completer(size.p)
        self.tasks = tasks = tasks or choose_tasks(size, jobs)
        arc = 1 / 4 if size.p == 2 else 1 / 2  # Real codes have even spectra.
        self._spectra = member_spectra(tasks.even_cells, arc), member_spectra(tasks.odd_cells, arc)
        evens, self._even_of_task = np.unique(tasks.even, return_inverse=True)
        enter = partial(index.entries_of, self._spectra[0], self._limit)
        what = f"the table of half codes for {size}"
        self._table = bitmap.tabulate(what, self._spectra[0], tasks.even_cells.ranges(evens), self._limit, enter, jobs)
        self._odds, starts, each = tasks.odd_costs(size)
        self._first_tasks, self._odd_ranges = np.append(starts, len(tasks.odd)), tasks.odd_cells.ranges(self._odds)
        sizes = tasks.odd_cells.sizes(self._odds)
        self._lengths = _chunk_lengths(sizes, each)
        self._chunks = Chunks.of(sizes, self._lengths)
        self._task_names = tasks.odd * tasks.even_cells.count + tasks.even
        costs = np.ceil(each[self._chunks.owners] * (self._chunks.stops - self._chunks.starts) / _COST_UNIT)
        self._cuts, self.weights = cut_evenly(costs.astype(np.int64), _LEAST_UNIT // _COST_UNIT)

    def layout(self) -> list[np.ndarray]:
        cells = self.tasks.even_cells.digits, self.tasks.odd_cells.digits
        return [self._task_names, *cells, *self._chunks, self._cuts]

    def facts(self) -> dict[str, int]:
        return {"half_codes": len(self._table.entries), "tasks": len(self._task_names)}

    def images(self, codes: np.ndarray) -> np.ndarray:
        """All that the symmetries make of these codes."""
        p = self.size.p
        images = np.concatenate([Change(*move)(codes, p) for move in moves(p)])
        images = np.concatenate([images, images[:, ::-1]])
        return ((images + np.arange(p)[:, None, None]) % p).reshape(-1, self.size.n)

    def chunks_of_group(self, odd: int) -> np.ndarray:
        """The chunks of an odd group."""
        return np.flatnonzero(self._odds[self._chunks.owners] == odd)

    def chunks_of(self, codes: np.ndarray) -> np.ndarray:
        """The chunks that test any image of these codes, ascending."""
        images = self.images(codes)
        (evens, _), (odds, numbers) = self.tasks.even_cells.locate(images), self.tasks.odd_cells.locate(images)
        names = odds * self.tasks.even_cells.count + evens
        tested = np.searchsorted(self._task_names, names, side="right") > np.searchsorted(self._task_names, names)
        owners = np.searchsorted(self._odds, odds[tested])
        return np.unique(np.searchsorted(self._chunks.owners, owners) + numbers[tested] // self._lengths[owners])

    def flat_codes(self, chunk: int, buffers: bitmap.IndexBuffers) -> np.ndarray:
        """The exponents of the codes of a chunk whose power stays within 2N at the frequencies tested."""
        halves = flat_sequences(
            self._spectra[1], self._odd_ranges, self._chunks.part(slice(chunk, chunk + 1)), self._limit
        )[0]
        group, (entries, starts) = self._chunks.owners[chunk], self._table
        partners = self._even_of_task[self._first_tasks[group] : self._first_tasks[group + 1]]
        runs = np.column_stack([starts[partners], starts[partners + 1]])
        search = partial(index.flat_codes, entries, runs, halves, self._spectra, np.float32(self._limit), buffers)
        evens, odds = all_found(search, 2).T
        return self.tasks.even_cells.codes(entries[evens, PEAKS:]) + self.tasks.odd_cells.codes(halves[odds])

    def run(self, unit: int) -> Iterator[Batch]:
        buffers, found = bitmap.IndexBuffers.empty(index.ROWS), set[Matrix]()
        chunks = range(self._cuts[unit], self._cuts[unit + 1])
        for chunk in chunks:
            if len(codes := self.flat_codes(chunk, buffers)):
                found |= self._completer.classes(codes[:, None])
            yield Batch.of(self.size)
        yield Batch.of(self.size, sorted(pair for pair in found if self.chunks_of(pair.exponents.T)[0] in chunks))


def every_flat_code(size: Size) -> Iterator[np.ndarray]:
    """Arrays that between them hold every code from exponent 0 that stays within 2N, some more than once."""
    plan, buffers = PairIndexPlan(size, 1, by_centres(size)), bitmap.IndexBuffers.empty(index.ROWS)
    for first in range(0, len(plan._chunks.owners), _CHUNKS_AT_ONCE):
        chunks = range(first, min(first + _CHUNKS_AT_ONCE, len(plan._chunks.owners)))
        codes = np.concatenate([plan.flat_codes(chunk, buffers) for chunk in chunks])
        for move in moves(size.p):
            for image in (Change(*move)(codes, size.p), Change(*move, reverse=True)(codes, size.p)):
                yield (image - image[:, :1]) % size.p
