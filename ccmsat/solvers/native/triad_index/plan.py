"""The search `triad-index` as a plan whose units are runs of kinds.

A class belongs to the kind of its second code, in the order of the kinds.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.solvers.machine import require_memory
from ccmsat.solvers.native.common.overflow import all_found
from ccmsat.solvers.native.index import bitmap
from ccmsat.solvers.native.index.cells import Change
from ccmsat.solvers.native.index.completion import Completer
from ccmsat.solvers.native.index.flat import member_spectra
from ccmsat.solvers.native.simd.bit_rows import PEAKS
from ccmsat.solvers.native.triad_index import index
from ccmsat.solvers.native.triad_index.tasks import Kinds, list_tasks
from ccmsat.solvers.plan import Plan, cut_evenly
from ccmsat.solvers.rounding import SLACK

_FINE_FROM = 18  # The length from which the sixth roots pay.
_LEAST_BYTES_PER_CODE = 0.03  # Of all p^N: a thirty-sixth are listed, and a few in a hundred of those are flat.

# Measured costs, in units of one code against one block.
_INDEX_COST = 2000
_CODES_PER_FLAT = 10
_LEAST_UNIT = 1_000_000


class TriadIndexPlan(Plan):
    """Find two codes whose powers fit under 3N together, then look for the third."""

    def __init__(self, size: Size, jobs: int, d: int | None = None) -> None:
        what = f"the table of codes for {size}"
        require_memory(what, size.p**size.n * _LEAST_BYTES_PER_CODE)
        self.size, self._limit, self._completer = size, 3 * size.n * SLACK, Completer(size.p)
        self._kinds = kinds = Kinds(size, d or size.p * (2 if size.n >= _FINE_FROM else 1))
        self._moves = [Change(*move) for move in kinds.roots.moves]
        self._spectra = [member_spectra(kinds.cells, 1, move) for move in self._moves]
        self._tasks = tasks = list_tasks(kinds, 3 * size.n, jobs)
        # A kind that is only ever the third need not be tabulated.
        used = np.zeros(len(kinds.starts) - 1, bool)
        used[tasks.firsts] = used[tasks.seconds // len(self._moves)] = True
        counts = np.diff(kinds.starts) * used
        ranges = kinds.cells.ranges(kinds.groups[np.repeat(used, np.diff(kinds.starts))])
        enter = partial(index.entries_of, self._spectra[0], self._limit)
        self._entries, starts = bitmap.tabulate(what, self._spectra[0], ranges, self._limit, enter, jobs)
        self._starts = starts[np.append(0, np.cumsum(counts))]
        self._first_tasks = np.searchsorted(tasks.seconds, np.arange(len(used) * len(self._moves) + 1))
        self._cuts, self.weights = cut_evenly(self._costs(), _LEAST_UNIT)

    def _costs(self) -> np.ndarray:
        """By the numbers of all codes, flat or not, which unlike those of the flat ones owe nothing to rounding."""
        kinds, tasks = self._kinds, self._tasks
        codes = np.add.reduceat(kinds.cells.sizes(kinds.groups), kinds.starts[:-1]) // _CODES_PER_FLAT + 1
        partners = np.diff(np.append(0, np.cumsum(codes[tasks.firsts]))[self._first_tasks]).reshape(len(codes), -1)
        per_block = np.where(partners > 0, partners + _INDEX_COST, 0).sum(axis=1)
        return per_block * (codes // bitmap.BLOCK + 1) + 1

    def layout(self) -> list[np.ndarray]:
        return [self._kinds.groups, self._kinds.starts, self._cuts]

    def facts(self) -> dict[str, int]:
        return {"columns": len(self._entries), "tasks": len(self._tasks.firsts)}

    def fitting_pairs(self, kind: int, move: int, buffers: bitmap.IndexBuffers) -> np.ndarray:
        """Pairs x 2 x N: the exponents of the codes that fit with one of this kind after this move."""
        number, entries, cells = kind * len(self._moves) + move, self._entries, self._kinds.cells
        firsts = self._tasks.firsts[self._first_tasks[number] : self._first_tasks[number + 1]]
        runs = np.column_stack([self._starts[firsts], self._starts[firsts + 1]])
        seconds = entries[self._starts[kind] : self._starts[kind + 1]]
        spectra = self._spectra[0], self._spectra[move]
        search = partial(index.fitting_pairs, entries, runs, seconds, spectra, np.float32(self._limit), buffers)
        a, b = all_found(search, 2).T
        moved = self._moves[move](cells.codes(seconds[b, PEAKS:]), self.size.p)
        return np.stack([cells.codes(entries[a, PEAKS:]), moved.astype(np.uint8)], axis=1)

    def run(self, unit: int) -> Iterator[Batch]:
        buffers = bitmap.IndexBuffers.empty(index.ROWS)
        task_counts = np.diff(self._first_tasks).reshape(-1, len(self._moves))
        for kind in range(*self._cuts[unit : unit + 2]):
            found = set[Matrix]()
            for move in np.flatnonzero(task_counts[kind]).tolist():
                if len(pairs := self.fitting_pairs(kind, move, buffers)):
                    found |= self._completer.classes(pairs)
                yield Batch.of(self.size)
            yield Batch.of(
                self.size, sorted(m for m in found if np.median(self._kinds.of_codes(m.exponents.T)) == kind)
            )
