"""Which classes of Golay pairs the known products of shorter pairs explain.

Usage: python benchmarks/products.py N P [FOLDER]

The classes come from the run folder, or from a search. A pair (A, B) is taken as the matrix [[A, B], [-B*, A*]], and so
are the F and G of a binary pair (docs/lifting.md). A *product* is M K M ... K M, where each M is the matrix of a pair,
perhaps of length 1, and each K that of an F and G. Its factors' variables are powers of z, as the digits of a number in
any order. This takes in the constructions of Golay, of Turyn, and of Craigen, Holzmann and Kharaghani.

Products are drawn at random until they have reached every class. One that is not in the list would be a fault of the
search, and so would one of the sets that `ccmsat find` builds. A class that is never reached is printed.
"""

import sys
from functools import cache
from itertools import islice
from math import prod
from random import Random

import numpy as np

from ccmsat import Matrix, Size, canonical_form, enumerate_ccms, is_ccm, merge_runs
from ccmsat.algebra.existence import divisors, obstruction
from ccmsat.algebra.symmetry import scrambled
from ccmsat.constructions.planner import Planner
from ccmsat.design.seeds import stored_seeds
from ccmsat.design.variety import variants

DRAWS = 400_000
VARIANTS = 2000
LONGEST_FACTOR = 26  # Longer pairs are products themselves, as far as we have them.


@cache
def classes(n: int, p: int) -> list[Matrix]:
    return [] if n > LONGEST_FACTOR or obstruction(Size(n, 2, p)) else list(enumerate_ccms(n, 2, p))


@cache
def chains(n: int, p: int, whole: int) -> list[tuple[int, ...]]:
    """The lengths of M, K, M, ..., M that multiply to n, each below the `whole` length."""
    found = [(n,)] if n < whole and classes(n, p) else []
    for m in [1, *divisors(n)]:
        for k in divisors(n // m):
            if k < whole and classes(k, 2) and classes(m, p):
                found += [(m, k, *rest) for rest in chains(n // m // k, p, whole)]
    return found


def spread(code: np.ndarray, stride: int) -> np.ndarray:
    """The polynomial in z^stride."""
    return np.kron(code, np.arange(stride) == 0)[: (len(code) - 1) * stride + 1]


def random_product(n: int, p: int, random: Random) -> Matrix:
    lengths = random.choice(chains(n, p, n))
    order = random.sample(range(len(lengths)), len(lengths))
    a, b = np.ones(1), np.zeros(1)
    for place, length in enumerate(lengths):
        c, d = scrambled(random.choice(classes(length, 2 if place % 2 else p)), random).to_complex().T
        if place % 2:
            c, d = ((c + d) + (c - d)[::-1]) / 4, ((c + d) - (c - d)[::-1]) / 4
        stride = prod(lengths[other] for other in order[: order.index(place)])
        c, d = spread(c, stride), spread(d, stride)
        a, b = np.convolve(a, c) - np.convolve(b, d[::-1].conj()), np.convolve(a, d) + np.convolve(b, c[::-1].conj())
    return Matrix(np.rint(np.angle([a, b]).T * p / (2 * np.pi)).astype(int) % p, p)


def reached_classes(n: int, p: int, enough: int, draws: int = DRAWS) -> set[Matrix]:
    """The classes of random products, until there are `enough`."""
    random, reached = Random(0), set[Matrix]()
    for _ in range(draws if chains(n, p, n) else 0):
        reached.add(canonical_form(random_product(n, p, random)))
        if len(reached) >= enough:
            break
    assert all(map(is_ccm, reached))
    return reached


def main(length: str, phases: str, folder: str | None = None) -> None:
    n, p, planner = int(length), int(phases), Planner(stored_seeds())
    listed = set(merge_runs(folder) if folder else enumerate_ccms(n, 2, p))
    reached, route = reached_classes(n, p, len(listed)), planner.route(Size(n, 2, p))
    built = {canonical_form(matrix) for matrix, _ in islice(variants(planner, route), VARIANTS)} if route else set()
    if missing := (reached | built) - listed:
        sys.exit(f"the search lacks {len(missing)} classes, such as {min(missing)}")
    print(f"{Size(n, 2, p)}: {len(listed)} classes; products reach {len(reached)}, and `find` {len(built)}")
    for matrix in sorted(listed - reached):
        print("not reached:", *("".join(map(str, code)) for code in matrix.columns))


if __name__ == "__main__":
    main(*sys.argv[1:])
