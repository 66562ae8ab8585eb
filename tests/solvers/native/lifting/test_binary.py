"""Each stage of the binary search against a plain search of its congruences. A word has quad k at bit k - 1."""

import csv
import runpy
from functools import reduce
from operator import xor
from random import Random

import numpy as np
import pytest
from support import ROOT, plain_sidelobes, points_of

from ccmsat import Matrix, canonical_form, find_ccm, is_ccm
from ccmsat.solvers.native.lifting.binary import plan
from ccmsat.solvers.native.lifting.binary.plan import EvenSupports, OddSupports


def plain_supports(n):
    """All (x, t) from (0, 0) whose F and G have an even number of terms at every shift, quad by quad."""
    x = t = f = g = np.zeros(1, np.int64)
    for k in range(2 * n - 1):
        if k < n:
            choices = [(0, 0), (0, 1), (1, 0), (1, 1)] if k else [(0, 0)]
            places = [
                (a << k, b << k, (a != b) << [k, 2 * n - 1 - k][a], (a == b) << [k, 2 * n - 1 - k][a])
                for a, b in choices
            ]
            x, t, f, g = (
                np.add.outer(words, new).ravel() for words, new in zip((x, t, f, g), np.transpose(places), strict=True)
            )
        shift = 2 * n - 1 - k
        even = np.bitwise_count((f & (f >> shift)) ^ (g & (g >> shift))) % 2 == 0
        x, t, f, g = x[even], t[even], f[even], g[even]
    return sorted({tuple(sorted(pair)) for pair in zip((x >> 1).tolist(), (t >> 1).tolist(), strict=True)})


def listed_supports(n, slice_bits=0):
    if n % 2:
        return OddSupports(n)(0, 1 << (n // 2))
    even = EvenSupports(n)
    slicings = [
        [(slice_bits, i) for i in range(1 << slice_bits)] if number < even.crowded else [(0, 0)]
        for number in range(len(even.lists))
    ]
    return np.concatenate(
        [
            even(number, 0, 1 << len(words.directions), s)
            for number, words in enumerate(even.lists)
            for s in slicings[number]
        ]
    )


def unordered(supports):
    return sorted(tuple(sorted(pair)) for pair in supports.tolist())


@pytest.mark.parametrize("n", range(1, 19))
def test_the_supports_are_all_solutions_modulo_2_each_once(n):
    assert unordered(listed_supports(n)) == plain_supports(n)


@pytest.mark.parametrize("n", [4, 12, 16, 20, 24])
def test_slices_change_no_support(n):
    assert unordered(listed_supports(n, 3)) == unordered(listed_supports(n))


@pytest.mark.parametrize(("n", "count"), [(25, 14), (29, 32), (37, 43), (41, 38)])
def test_the_supports_are_as_many_as_a_separately_written_program_finds(n, count):
    assert len(listed_supports(n)) == count


@pytest.mark.parametrize("n", [9, 15, 21, 53, 61, 63])
def test_the_sums_of_mirrored_local_equations_are_linear_where_the_guess_is_fixed(n):
    """The manual's claim, for any palindromes E and E' = E W, the latter perhaps complemented."""
    random, ones = Random(n), (1 << n) - 1

    def times(a, b):
        return reduce(xor, (a << k for k in range(n) if (b >> k) & 1), 0)

    def mirror(word):
        return int(f"{word:0{n}b}"[::-1], 2)

    def palindrome():
        half = random.getrandbits(n // 2 + 1)
        return half | mirror(half)

    def local_sums(x, t):
        local = ((x & t) ^ times(times(x, t), 3)) & ones
        return local ^ mirror(local)

    for _ in range(20):
        x, t, w, changes = random.getrandbits(n), random.getrandbits(n), palindrome(), []
        for e in (palindrome(), palindrome()):
            product = times(e, w) << (n // 2 + 1)
            changes.append((e, ((product ^ (product >> n) ^ (product >> (2 * n))) & ones) ^ random.choice([0, ones])))
        (a, b), (c, d) = changes
        square = (x, t), (x ^ a, t ^ b), (x ^ c, t ^ d), (x ^ a ^ c, t ^ b ^ d)
        assert reduce(xor, (local_sums(*corner) for corner in square)) == 0


@pytest.mark.parametrize("n", range(1, 14))
def test_the_families_are_all_signs_modulo_4_up_to_symmetry(n):
    supports, every = listed_supports(n), np.arange(1 << (n - 1))
    points = points_of(plan.families_of(n, supports))
    for owner, (x, t) in enumerate(supports):
        signs = set(points[points[:, 2] == owner, 0].tolist())
        for change in (x ^ t, x ^ sum(1 << (k - 1) for k in range(1, n, 2))):
            signs |= {word ^ change for word in signs}
        assert signs == set(every[(plain_sidelobes(n, supports[owner], every) % 4 == 0).all(axis=1)].tolist())


@pytest.mark.parametrize(("n", "halving"), [(20, 26), (24, 26), (24, 9), (26, 26), (28, 26), (28, 12)])
def test_narrowing_keeps_all_signs_modulo_8(n, halving, monkeypatch):
    monkeypatch.setattr(plan, "_WORTH_HALVING", halving)
    supports = listed_supports(n)
    families = plan.families_of(n, supports)
    owners = families[(families[:, 3] >= 8) & (families[:, 3] <= 17), 2]
    owners = np.random.default_rng(n).permutation(owners)[:40]
    families = families[np.isin(families[:, 2], owners)]
    before, after = points_of(families), points_of(np.concatenate(list(plan.narrowed(n, supports, families))))
    assert len(after) < len(before)
    for owner in owners:
        signs, kept = (points[points[:, 2] == owner, 0] for points in (before, after))
        good = signs[(plain_sidelobes(n, supports[owner], signs) % 8 == 0).all(axis=1)]
        assert set(good.tolist()) <= set(kept.tolist()) <= set(signs.tolist())


def constructed(length):
    """A product of shorter pairs, and its x and t."""
    pair, n = find_ccm(length, 2, 2).matrix, length // 2
    a, b = 1 - 2 * pair.exponents.T.astype(int)
    f, g = (a + b) + (a - b)[::-1], (a + b) - (a - b)[::-1]
    places = f + g != 0, f[::-1] + g != 0
    words = [sum(int(bit != bits[0]) << k for k, bit in enumerate(bits[1:n])) for bits in places]
    return canonical_form(pair), words


@pytest.mark.parametrize("length", [100, 104])
def test_a_long_product_is_found_on_its_support(length):
    pair, words = constructed(length)
    found = plan.found_on(length // 2, np.array([words], np.uint64).view(np.int64))
    assert any(canonical_form(Matrix(exponents, 2)) == pair for pairs, *_ in found for exponents in pairs)


def test_the_signs_of_the_longest_known_pair_in_reach():
    found = plan.found_on(64, np.array([constructed(128)[1]], np.uint64).view(np.int64))
    pairs = next(pairs for pairs, *_ in found if len(pairs))
    assert pairs.shape[1:] == (128, 2) and all(is_ccm(Matrix(exponents, 2)) for exponents in pairs)


def test_the_supports_of_the_longest_even_n():
    even = EvenSupports(64)
    supports = even(len(even.lists) - 1, 3_456_789_012, 3_456_789_062)
    assert len(supports) >= 50 and (supports >> 62).any()
    assert all((plain_sidelobes(64, support, np.zeros(1, int)) % 2 == 0).all() for support in supports)


def test_the_script_behind_the_shipped_files_draws_every_support(capsys):
    runpy.run_path(str(ROOT / "benchmarks" / "supports.py"))["main"]("26")
    rows = list(csv.DictReader(capsys.readouterr().out.splitlines()))
    assert [(int(row["x"], 16), int(row["t"], 16)) for row in rows] == [(2 * x, 2 * t) for x, t in plain_supports(13)]
    assert "GGG.GGG.GGG.F.F...F...F..." in [row["support"] for row in rows]
