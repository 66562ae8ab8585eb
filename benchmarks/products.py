"""Which classes of Golay pairs the known products of shorter pairs explain.

Usage: python benchmarks/products.py N P [FOLDER]

The classes come from the run folder, or from a search. A pair (A, B) is taken as the matrix [[A, B], [-B*, A*]], and so
are the F and G of a binary pair (docs/lifting.md). A *product* is M K M ... K M, where each M is the matrix of a pair,
perhaps of length 1, and each K that of an F and G. Its factors' variables are powers of z, as the digits of a number in
any order. This takes in the constructions of Golay, of Turyn, and of Craigen, Holzmann and Kharaghani.

Every product is listed. One that is not among the classes would be a fault of the search, and so would one of the sets
that `ccmsat find` builds. A class that holds no product is printed.

A pair is *normal* if both codes start with 1, and *primitive* if it is no product. Products of primitive pairs are all
products. Arrays of pairs are pairs x 2 x N.
"""

import sys
from collections.abc import Iterator
from functools import cache
from itertools import islice, permutations
from math import prod

import numpy as np

from ccmsat import Matrix, Size, canonical_form, enumerate_ccms, is_ccm, merge_runs
from ccmsat.algebra.batch import Batch
from ccmsat.algebra.existence import divisors
from ccmsat.constructions.planner import Planner
from ccmsat.design.seeds import stored_seeds
from ccmsat.design.variety import variants

VARIANTS = 2000
Chain = tuple[int, ...]
"""The lengths of M, K, M, ..., M."""


def as_set(exponents: np.ndarray) -> set[bytes]:
    return {pair.tobytes() for pair in exponents.astype(np.uint8)}


def as_array(pairs: set[bytes], n: int) -> np.ndarray:
    return np.frombuffer(b"".join(sorted(pairs)), np.uint8).reshape(-1, 2, n)


def roots(exponents: np.ndarray, p: int) -> np.ndarray:
    return np.exp(2j * np.pi * np.arange(p) / p).astype(np.complex64)[exponents]


def normal_pairs(n: int, p: int) -> np.ndarray:
    """The exponents of all."""
    every = (matrix.exponents.T for matrix in enumerate_ccms(n, 2, p, all_matrices=True))
    return as_array(as_set(np.array([pair for pair in every if not pair[:, 0].any()])), n)


@cache
def primitive_pairs(n: int, p: int) -> np.ndarray:
    """The exponents of the normal ones."""
    return as_array(as_set(normal_pairs(n, p)) - products(n, p), n)


def chains(n: int, p: int, whole: int) -> Iterator[Chain]:
    """Those that multiply to n, of lengths below the `whole` that have primitive pairs."""
    for m in [1, *divisors(n)]:
        if m < whole and len(primitive_pairs(m, p)):
            if m == n:
                yield (m,)
            for k in divisors(n // m):
                if k < whole and len(primitive_pairs(k, 2)):
                    yield from ((m, k, *rest) for rest in chains(n // m // k, p, whole))


def times(pairs: np.ndarray, factors: np.ndarray, p: int) -> np.ndarray:
    """Each pair, with each phase on its second code, times each factor. The factor's variable is a new lowest digit."""
    phased = (pairs[:, None] * roots(np.outer(np.arange(p), [0, 1]), p)[:, :, None]).reshape(-1, *pairs.shape[1:])
    second_rows = factors[:, ::-1, ::-1].conj() * np.array([[-1], [1]], np.int8)
    terms = np.einsum("aij,bikl->abkjl", phased, np.stack([factors, second_rows], axis=1))
    return terms.reshape(len(phased) * len(factors), 2, -1)


def f_and_g(n: int) -> np.ndarray:
    """Those of the primitive binary pairs. The sign of B moves their entries, so both signs are taken."""
    a, b = roots(primitive_pairs(n, 2), 2).transpose(1, 0, 2)
    a, b = np.concatenate([a, a]), np.concatenate([b, -b])
    return np.stack([(a + b) + (a - b)[:, ::-1], (a + b) - (a - b)[:, ::-1]], axis=1) / 4


@cache
def chain_products(chain: Chain, p: int) -> np.ndarray:
    """The exponents of a chain's normal products, with the digits in the order of the factors."""
    if len(chain) == 1:
        return primitive_pairs(chain[0], p)
    pairs = times(roots(chain_products(chain[:-2], p), p), f_and_g(chain[-2]), p)
    pairs = times(pairs, roots(primitive_pairs(chain[-1], p), p), p)
    exponents = np.rint(np.angle(pairs / pairs[:, :, :1]) * p / (2 * np.pi)).astype(np.int8) % p
    return as_array(as_set(exponents), prod(chain))


@cache
def products(n: int, p: int) -> set[bytes]:
    """The exponents of all normal products."""
    found = set[bytes]()
    for chain in chains(n, p, n):
        digits = [length for length in chain if length > 1]
        arrays = chain_products(chain, p).reshape(-1, 2, *digits)
        for order in permutations(range(2, arrays.ndim)):
            found |= as_set(arrays.transpose(0, 1, *order))
    return found


def reached_classes(n: int, p: int) -> set[Matrix]:
    """The classes of all products."""
    forms = Batch.canonical(as_array(products(n, p), n).transpose(0, 2, 1), p).exponents
    reached = {Matrix(form, p) for form in np.unique(forms, axis=0)}
    assert all(map(is_ccm, reached))
    return reached


def turyn_classes(n: int) -> set[Matrix]:
    """The binary classes that one product of Turyn's makes from two shorter pairs. OEIS A208928 counts these."""
    found = set[bytes]()
    for m in divisors(n):
        if 1 < m < n and len(normal_pairs(m, 2)) and len(normal_pairs(n // m, 2)):
            outer, inner = (1 - 2 * normal_pairs(length, 2).astype(np.int8) for length in (m, n // m))
            halves = np.stack([outer[:, 0] + outer[:, 1], outer[:, 0] - outer[:, 1]], axis=1) // 2
            pairs = times(halves, inner, 2).real
            found |= as_set(pairs != pairs[:, :, :1])
    return {canonical_form(Matrix(pair.T, 2)) for pair in as_array(found, n)}


def main(length: str, phases: str, folder: str | None = None) -> None:
    n, p, planner = int(length), int(phases), Planner(stored_seeds())
    listed = set(merge_runs(folder) if folder else enumerate_ccms(n, 2, p))
    reached, route = reached_classes(n, p), planner.route(Size(n, 2, p))
    built = {canonical_form(matrix) for matrix, _ in islice(variants(planner, route), VARIANTS)} if route else set()
    if missing := (reached | built) - listed:
        sys.exit(f"the search lacks {len(missing)} classes, such as {min(missing)}")
    print(f"{Size(n, 2, p)}: {len(listed)} classes; products reach {len(reached)}, and `find` {len(built)}")
    for matrix in sorted(listed - reached):
        print("no product:", *("".join(map(str, code)) for code in matrix.columns))


if __name__ == "__main__":
    main(*sys.argv[1:])
