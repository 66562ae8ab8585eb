"""The small CCMs that constructions start from and cannot reach. They are stored only for speed."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import as_file, files

from ccmsat.algebra.matrix import Matrix
from ccmsat.constructions import base_sequences as bases
from ccmsat.formats.files import read_matrices
from ccmsat.runs.search import enumerate_ccms

_LENGTHS = {
    (2, 2): (10, 26),
    (2, 4): (3, 5, 11, 13),
    (3, 3): (5, 7, 8, 11, 12, 13, 14, 17, 19, 20),
    (3, 6): (4, 10),
}
"""For each (K, p), the lengths to search."""
_BASE_LENGTHS = (3, 5, 6, 7, 9, 11, 12, 13, 14, 15, 17, 18, 19, 21)
"""The n of base sequences of lengths n + 1 and n that no binary pair gives."""
_TURYN_LENGTHS = range(4, 21, 2)


def search_base_sequences() -> Iterator[Matrix]:
    """Find binary base sequences afresh. Each is stored as the set of four codes that joining them gives."""
    from ccmsat.solvers.native.unequal import first_solution

    for n in _BASE_LENGTHS:
        yield bases.joined(bases.Base(*first_solution(n + 1, (n, n), 1) or ()), 2)
    for n in _TURYN_LENGTHS:
        yield bases.joined(bases.from_turyn_type(*first_solution(n, (n, n - 1), 2) or ()), 2)


def search_seeds() -> Iterator[Matrix]:
    """Find the seeds afresh: for each size the least canonical form, whatever order the search takes."""
    for (k, p), lengths in _LENGTHS.items():
        for n in lengths:
            batches = enumerate_ccms(n, k, p).batches()
            yield min(Matrix(min(batch.exponents, key=lambda e: e.T.tobytes()), p) for batch in batches)
    yield from search_base_sequences()


def seeds_in(name: str) -> tuple[Matrix, ...]:
    """Those in one of the package's files."""
    with as_file(files("ccmsat") / "data" / name) as path:
        return tuple(reading.matrix for reading in read_matrices(path))


@cache
def stored_seeds() -> tuple[Matrix, ...]:
    """The seeds shipped with the package: what `search_seeds` finds, and those whose search takes too long for it."""
    return seeds_in("seeds.jsonl") + seeds_in("costly-seeds.jsonl")
