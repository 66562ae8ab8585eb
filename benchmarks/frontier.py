"""Evidence that the pair search loses nothing at a length too great to check whole.

Usage: python benchmarks/frontier.py N [TASKS [PLANTED]]

For 4-phase pairs of length N, with the very plan that `ccmsat enumerate` runs:
- in TASKS random tasks, all halves meet in plain double precision, and the index must give the same codes;
- PLANTED flat codes come from a local search, and each that lies in a task must be found.
"""

import sys
from itertools import product

import numpy as np

from ccmsat import Size
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.index import bitmap, flat
from ccmsat.solvers.native.pair_index import index
from ccmsat.solvers.rounding import SLACK

P = 4
CLIMBERS, STEPS = 200, 400


def values_at(codes: np.ndarray, turns: np.ndarray, positions: slice = slice(None)) -> np.ndarray:
    waves = np.exp(2j * np.pi * np.outer(np.arange(codes.shape[1]), turns))
    return 1j ** codes[:, positions].astype(int) @ waves[positions]


def whole_group(cells, group: int) -> np.ndarray:
    ranges = cells.ranges(np.array([group]))[0]
    return cells.codes(np.array(list(product(*(range(first, first + count) for first, count in ranges)))))


def plainly_flat(even: np.ndarray, odd: np.ndarray, limit: float) -> set[bytes]:
    turns = flat.frequencies(1 / 2)
    es, os = values_at(even, turns, slice(0, None, 2)), values_at(odd, turns, slice(1, None, 2)).T.copy()
    found = set()
    for half, e in zip(even, es, strict=True):
        alive = np.arange(len(odd))
        for f in np.argsort(-abs(e)):
            alive = alive[np.maximum(abs(e[f] + os[f, alive]), abs(e[f] - os[f, alive])) ** 2 <= limit]
            if not len(alive):
                break
        found |= {(half + odd[o]).tobytes() for o in alive}
    return found


def compare_tasks(plan, count: int, rng: np.random.Generator) -> None:
    tasks, n, work = plan.tasks, plan.size.n, bitmap.IndexBuffers.empty(index.ROWS)
    sizes = tasks.even_cells.sizes(tasks.even).astype(float) * tasks.odd_cells.sizes(tasks.odd)
    pairs = codes = 0
    for task in rng.choice(len(sizes), count, replace=False, p=sizes / sizes.sum()):
        even, odd = whole_group(tasks.even_cells, tasks.even[task]), whole_group(tasks.odd_cells, tasks.odd[task])
        found = np.concatenate([plan.flat_codes(chunk, work) for chunk in plan.chunks_of_group(tasks.odd[task])])
        indexed = {code.tobytes() for code in found[tasks.even_cells.locate(found)[0] == tasks.even[task]]}
        if (plain := plainly_flat(even, odd, 2 * n * SLACK)) != indexed:
            sys.exit(f"task {task}: {len(plain - indexed)} codes lost, {len(indexed - plain)} too many")
        pairs, codes = pairs + len(even) * len(odd), codes + len(plain)
    print(f"{count} tasks, {pairs:.2g} pairs of halves: both tests give the same {codes} flat codes")


def climbed(n: int, rng: np.random.Generator) -> np.ndarray:
    """Flat codes, by a tabu search that changes one entry at a time to lower the spectrum's eighth moment."""
    turns = np.arange(4 * n) / (4 * n)
    waves = np.exp(2j * np.pi * np.outer(np.arange(n), turns)).astype(np.complex64)
    codes, found, everyone = rng.integers(P, size=(CLIMBERS, n)), [], np.arange(CLIMBERS)
    barred = np.zeros((CLIMBERS, n))
    for step in range(1, STEPS):
        entries = (1j**codes).astype(np.complex64)
        spectra, changes = entries @ waves, entries[:, :, None] * np.array([1j - 1, -2, -1j - 1], np.complex64)
        found.append(codes[abs(spectra).max(axis=1) ** 2 <= 2 * n].copy())
        tried = spectra[:, None, None] + changes[..., None] * waves[:, None]
        scores = np.square(np.square(tried.real**2 + tried.imag**2)).sum(axis=3)
        place, turn = np.divmod(
            np.where((barred >= step)[..., None], np.inf, scores).reshape(CLIMBERS, -1).argmin(axis=1), 3
        )
        codes[everyone, place] = (codes[everyone, place] + turn + 1) % P
        barred[everyone, place] = step + rng.integers(2, 7, CLIMBERS)
    near = np.unique(np.concatenate(found), axis=0)
    return near[abs(np.fft.fft(1j**near, 4096)).max(axis=1) ** 2 <= 2 * n]


def recover_planted(plan, count: int, rng: np.random.Generator) -> None:
    work, planted, recovered = bitmap.IndexBuffers.empty(index.ROWS), 0, 0
    while planted < count:
        for code in climbed(plan.size.n, rng)[: count - planted]:
            planted += 1
            for chunk in plan.chunks_of(code[None])[:1]:
                if not {image.tobytes() for image in plan.images(code[None]).astype(np.uint8)} & set(
                    map(bytes, plan.flat_codes(chunk, work))
                ):
                    sys.exit(f"lost the flat code {code.tolist()}")
                recovered += 1
    print(f"{planted} planted flat codes: all {recovered} that lie in a task were found")


def main(n: int, tasks: int = 10, planted: int = 500) -> None:
    plan, rng = Method(strategy="pair-index").plan(Size(n, 2, P)), np.random.default_rng(0)
    print(f"{plan.size}, fingerprint {plan.fingerprint()}")
    compare_tasks(plan, tasks, rng)
    recover_planted(plan, planted, rng)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
