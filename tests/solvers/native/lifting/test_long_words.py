"""The binary search where no plain search reaches, up to words that are full: each step against a count of terms."""

import numpy as np
import pytest
from support import plain_sidelobes

from ccmsat.kernels.jit import kernel
from ccmsat.solvers.native.lifting.binary import odd, signs
from ccmsat.solvers.native.lifting.binary.equations import mirror_of
from ccmsat.solvers.native.lifting.binary.palindromes import reciprocal
from ccmsat.solvers.native.lifting.binary.plan import exponents_of

HALVES = [7, 33, 53, 63, 65]  # Of N.


def random_words(n, count):
    return (np.random.default_rng(n).integers(0, 1 << 64, count, np.uint64) >> (65 - n)).view(np.int64)


def odd_shifts(n, support):
    return plain_sidelobes(n, support, np.zeros(1, np.int64))[0] % 2


def plain_local(n, support):
    """For each k < n, the shift N-1-k plus the shift N-k."""
    return np.diff(odd_shifts(n, support)[: n - 1 : -1], prepend=0) % 2


def as_number(bits):
    return sum(int(bit) << k for k, bit in enumerate(bits))


def rank(numbers):
    basis = []
    for number in numbers:
        for pivot in basis:
            number = min(number, number ^ pivot)
        basis += [number] * (number != 0)
    return len(basis)


def corners(space, dimension):
    """Rows of x and t: the origin, and the origin plus each direction."""
    points = space[:2, : dimension + 1].T.copy()
    points[1:] ^= points[0]
    return points


def guess_of(n, word):
    bits = [0, *((int(word) >> k) & 1 for k in range(n - 1))]
    return as_number(bits[k] ^ bits[n - 1 - k] for k in range(n // 2))


@kernel
def solve_fold(n, guess, buffers):
    half = odd._reciprocal_if_owned(n, guess)
    odd._fill_windows(n, half, buffers.windows)
    odd._solve_fold(n, guess, buffers.windows, buffers.space)
    return half != 0


@kernel
def solve_sums(n, buffers):
    return odd._solve_sums(n, buffers.space, buffers.points)


@kernel
def local(n, x, t):
    return odd._local(n, x, t)


@kernel
def sidelobe(n, support, word, shift):
    return signs.sidelobe(n, signs.support_in(n, support), word, mirror_of(n, word), shift)


@kernel
def reciprocal_of(m, half):
    return reciprocal(m, half)


@pytest.mark.parametrize("n", [1, 3, *HALVES])
def test_a_palindrome_has_a_reciprocal_just_if_its_rotations_are_independent(n):
    m, outcomes = n // 2, set()

    def palindrome(half):
        return np.array([(half >> abs(m - k)) & 1 for k in range(n)])

    for half in np.random.default_rng(n).integers(0, 2 << m, 100).tolist():
        rotations = np.array([np.roll(palindrome(half), k) for k in range(n)])
        other = reciprocal_of(m, half)
        assert (other != 0) == (rank(map(as_number, rotations)) == n)
        assert other == 0 or as_number(palindrome(other) @ rotations % 2) == 1 << (n - 1)
        outcomes.add(other != 0)
    assert outcomes == {False, True}


@pytest.mark.parametrize("n", HALVES)
def test_a_guess_gives_all_solutions_of_fold_and_then_of_the_sums(n):
    m, buffers, dimensions = n // 2, odd.Buffers.empty(), []

    def sums(support):
        equations = plain_local(n, support)
        return as_number(equations ^ equations[::-1])

    for guess in [0, *np.random.default_rng(n).integers(0, 1 << m, 30).tolist()]:
        if not solve_fold(n, guess, buffers):
            continue
        points = corners(buffers.space, m)
        assert rank((points[1:, 0] ^ points[0, 0]).view(np.uint64).tolist()) == m
        for point in points:
            is_odd = odd_shifts(n, point)[1:]
            assert guess_of(n, point[0]) == guess and (is_odd == is_odd[::-1]).all()
        origin, *others = map(sums, points)
        changes = [origin ^ other for other in others]
        dimensions.append(solve_sums(n, buffers))
        assert dimensions[-1] == (m - rank(changes) if rank([*changes, origin]) == rank(changes) else -1)
        assert dimensions[-1] < 0 or not any(map(sums, corners(buffers.space, dimensions[-1])))
    assert len(dimensions) > 3 and max(dimensions) >= 0


@pytest.mark.parametrize("n", HALVES)
def test_of_the_guesses_of_x_and_t_exactly_one_owns(n):
    m, buffers = n // 2, odd.Buffers.empty()
    for guess in np.random.default_rng(n).integers(0, 1 << m, 200).tolist():
        partner = reciprocal_of(m, as_number(1 - ((guess >> (m - j)) & 1) for j in range(m + 1)))
        other = as_number(1 - ((partner >> (m - k)) & 1) for k in range(m))
        owners = [(own, twin) for own, twin in {(guess, other), (other, guess)} if solve_fold(n, own, buffers)]
        if partner:
            ((own, twin),) = owners
            assert solve_fold(n, own, buffers) and guess_of(n, buffers.space[1, 0]) == twin


@pytest.mark.parametrize("n", HALVES)
def test_the_local_equations_are_sums_of_neighbouring_outer_shifts(n):
    for support in random_words(n, (20, 2)):
        assert local(n, *support) % (1 << 64) == as_number(plain_local(n, support)[1:])


@pytest.mark.parametrize("n", [64, *HALVES])
def test_the_sidelobes_are_a_quarter_of_those_of_the_pair_that_a_point_stands_for(n):
    for row in random_words(n, (20, 3)):
        codes = 1 - 2 * exponents_of(n, row[None, :2], np.array([[row[2], 0, 0]]))[0].T
        total = sum(np.correlate(code, code, "full") for code in codes)[2 * n :]
        assert [4 * sidelobe(n, row[:2], row[2], shift) for shift in range(1, 2 * n - 1)] + [0] == total.tolist()
