"""The sums of a 4-phase pair, and the search `lifting-sums`."""

from itertools import combinations, product

import numpy as np
import pytest
from support import COUNTS, points_of, units

from ccmsat import Size, count_ccms, enumerate_ccms
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.lifting.quaternary.digits import Conditions, evaluate
from ccmsat.solvers.native.lifting.quaternary.plan import Stages, exponents_of
from ccmsat.solvers.native.lifting.spaces import empty_points


def sums_of(pairs):
    """Pairs x 8, in the order of their bits from the highest."""
    turns = 1j ** (np.outer(np.arange(pairs.shape[1]), np.arange(4)) % 4)
    a, b = np.einsum("pnc,nz->cpz", 1j**pairs, turns).round()
    return np.stack([a + b, (1 + 1j) * a], axis=2).reshape(-1, 8)


def divisible(numbers, power):
    return np.rint(abs(numbers) ** 2) % 2**power == 0


@pytest.mark.parametrize("length", range(1, 65))
def test_any_four_squares_that_make_2n_give_sums_with_its_power_of_two(length):
    power, every = (length & -length).bit_length(), np.indices([23] * 4).reshape(4, -1) - 11
    w, x, y, z = every[:, (every**2).sum(axis=0) == 2 * length]
    sums = np.concatenate([(1 + 1j) * (w + 1j * x), (w + y) + 1j * (x + z)])
    assert divisible(sums, power).all() and not divisible(sums, power + 1).all()


@pytest.mark.parametrize("length", [8, 24, 48, 56])
def test_a_word_holds_the_digits_of_the_sums_after_those_of_the_sidelobes(length):
    rng, points, half = np.random.default_rng(length), empty_points(), 1 << (length // 2)
    frame, (sigma, p, gamma, signs) = rng.integers(half, size=3), rng.integers(half, size=(4, 50))
    rows = np.column_stack([sigma | p << 32, gamma | signs << 32, np.zeros(50, int)])
    sums, points[:2, :50] = sums_of(exponents_of(length, frame[None], rows)), rows.T[:2]
    for digit, lag in product(range(3, 7), range(2)):
        own = digit - lag
        bits = ((sums.imag if own % 2 else sums.real + sums.imag).astype(int) >> (own // 2)) & 1
        evaluate(Conditions(length, 5, lag), frame, digit, points, 50)
        assert (points[2, :50] >> (length - 1) == (bits @ (128 >> np.arange(8))) * (own < 5)).all()


def test_what_a_quad_adds_to_a_sum_has_the_degrees_of_what_two_add_to_a_sidelobe():
    """The axes are the quad's seven bits. Its places k and k' multiply its entries by any i^k and i^k'."""
    d, e, tau, p, sigma, gamma, s = np.indices([2] * 7)
    a, b = 1j ** (p + 2 * (s ^ sigma)), 1j ** ((p ^ d) + 2 * s)
    far_a, far_b = 1j ** ((p ^ e) + 2 * (s ^ sigma ^ gamma ^ tau)), 1j ** ((p ^ d ^ e) + 2 * (s ^ gamma))
    ends, types = (1, 2), (3, 4, 5)
    for near, far in product(1j ** np.arange(4), repeat=2):
        for w in (near * (a + b) + far * (far_a + far_b), (1 + 1j) * (near * a + far * far_a)):

            def vanishes(power, *axes, w=w):
                for axis in axes:
                    w = np.diff(w, axis=axis)
                return divisible(w, power).all()

            assert vanishes(2) and vanishes(3, *ends) and all(vanishes(3, axis) for axis in types)
            assert vanishes(4, 6) and all(vanishes(4, *two) for two in combinations(types, 2))
            assert all(vanishes(5, 6, axis) for axis in types) and vanishes(5, *types)


@pytest.mark.parametrize("length", [8, 16, 24])
def test_the_families_hold_just_the_points_of_the_plain_stages_that_meet_the_sums(length):
    power, plain, summed = (length & -length).bit_length(), Stages(length), Stages(length, True)
    real = np.array([[0, e, (1 << (length // 2)) - 1] for e in range(2, min(600, 1 << (length // 2)), 2)])
    general = plain.frames(1, min(300, 1 << (length // 2 - 1)))
    for stage, frames in (("real_types", real), ("types", general[general[:, 0] != general[:, 1]])):
        ours, theirs = (points_of(stages.families(getattr(stages, stage)(frames))) for stages in (summed, plain))
        ours = ours[divisible(sums_of(exponents_of(length, frames, ours)), 3).all(axis=1)]  # Digit 2 is stage 1's.
        meeting = theirs[divisible(sums_of(exponents_of(length, frames, theirs)), power).all(axis=1)]
        assert sorted(ours.tolist()) == sorted(meeting.tolist())
    assert len(meeting) or length == 8


@pytest.mark.parametrize("length", [8, 16, 24, pytest.param(32, marks=pytest.mark.slow)])
def test_the_classes_are_those_of_lifting(length):
    ours, theirs = (enumerate_ccms(length, 2, 4, strategy=name) for name in ("lifting-sums", "lifting"))
    assert sorted(ours) == sorted(theirs) and ours.totals.tallies["frames"] < theirs.totals.tallies["frames"]


def test_auto_takes_it_but_resumes_a_folder_of_lifting_with_lifting(tmp_path):
    begun = count_ccms(24, 2, 4, strategy="lifting", run_dir=tmp_path)
    units(tmp_path)[0].unlink()
    assert count_ccms(24, 2, 4, run_dir=tmp_path) == begun and (begun.classes, begun.matrices) == COUNTS[24, 2, 4]
    assert [Method().plan(Size(n, 2, 4)).search for n in (24, 28, 48)] == ["lifting-sums", "lifting", "lifting-sums"]


def test_other_lengths_are_refused(cli):
    assert "a multiple of 8" in cli("enumerate -n 20 -k 2 --strategy lifting-sums").error
