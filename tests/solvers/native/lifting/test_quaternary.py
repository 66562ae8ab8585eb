"""Each stage of the 4-phase search against a plain search of its congruences."""

from functools import reduce
from itertools import product

import numpy as np
import pytest
from support import points_of

from ccmsat.algebra.batch import Batch
from ccmsat.solvers.native.lifting.quaternary.plan import Stages, exponents_of
from ccmsat.solvers.native.lifting.spaces import parted


def vanishes(pairs, shift, power):
    """Which pairs have a sidelobe at this shift that (1 + i)^power divides, and so one whose norm 2^power does."""
    terms = (pairs[:, :-shift] - pairs[:, shift:]) & 3
    real, imaginary = ((terms == e).sum(axis=(1, 2)) - (terms == e + 2).sum(axis=(1, 2)) for e in (0, 1))
    return (real**2 + imaginary**2) % 2**power == 0


def meeting(pairs, power):
    for shift in range(pairs.shape[1] - 1, 0, -1):
        pairs = pairs[vanishes(pairs, shift, power)]
    return pairs


def plain_search(length, power, real=False):
    """All pairs with A_0 = B_0 = A_1 = 1 whose sidelobes (1 + i)^power divides, quad by quad."""
    pairs, quads = (
        np.zeros((1, length, 2), np.int8),
        np.array(list(product(range(4), repeat=4)), np.int8).reshape(-1, 2, 2),
    )
    for k in range((length + 1) // 2):
        new = np.zeros((len(quads), length, 2), np.int8)
        new[:, [k, length - 1 - k]] = quads
        new = np.unique(new[~new[:, 0].any(axis=1) & (new[:, 1, 0] == 0)], axis=0)
        if real:
            new = new[(new.sum(axis=2) % 2 == 0).all(axis=1)]
        pairs = (pairs[:, None] + new).reshape(-1, length, 2)
        pairs = pairs[vanishes(pairs, length - 1 - k, power)]
    return meeting(pairs, power)


def classes(pairs):
    return {form.tobytes() for form in Batch.canonical(pairs.astype(np.uint8), 4, compiled=True).exponents}


def all_frames(stages, length):
    return stages.frames(0, 1 << ((length - 1) // 2))


def real_frames(length):
    return np.array([[0, e, (1 << (length // 2)) - 1] for e in range(0, 1 << (length // 2), 2)])


def with_all_signs(length, types):
    signs = np.arange(1 << ((length + 1) // 2)) << 32
    points = np.repeat(types.points, len(signs), axis=0)
    points[:, 1] |= np.tile(signs, len(types.points))
    return exponents_of(length, types.frames, points)


@pytest.mark.parametrize("length", range(2, 14))
def test_the_frames_are_all_solutions_of_digit_2_with_one_of_each_two_partners(length):
    quads, whole = (length + 1) // 2, length // 2
    every = np.array(list(product(range(0, 1 << quads, 2), range(0, 1 << whole, 2 - length % 2), range(1 << whole))))
    pairs = exponents_of(length, every, np.column_stack([np.zeros((len(every), 2), int), np.arange(len(every))]))
    plain = every[np.all([vanishes(pairs, shift, 3) for shift in range(1, length)], axis=0)]

    def name(d, e, _tau):
        partner = d ^ e ^ ((1 << quads) - 1 if e & 1 else 0)
        return min(d, partner), e

    listed = all_frames(Stages(length), length).tolist()
    assert set(map(tuple, listed)) <= set(map(tuple, plain.tolist()))
    assert sorted(name(*frame) for frame in listed) == sorted({name(*frame) for frame in plain.tolist()})


@pytest.mark.parametrize("length", range(3, 11))
def test_the_types_and_families_are_all_solutions_of_their_digits_up_to_symmetry(length):
    stages, plain = Stages(length), plain_search(length, 5)
    types = stages.types(all_frames(stages, length))
    assert classes(meeting(with_all_signs(length, types), 5)) == classes(plain) != set()
    families = exponents_of(length, types.frames, points_of(stages.families(types)))
    assert classes(families) == classes(meeting(plain, 6))


@pytest.mark.parametrize("length", [4, 6, 8, 10, 12])
def test_real_frames_give_all_solutions_of_one_digit_more(length):
    stages, plain = Stages(length), plain_search(length, 6, real=True)
    types = stages.real_types(real_frames(length))
    assert classes(meeting(with_all_signs(length, types), 6)) == classes(plain) != set()
    families = exponents_of(length, types.frames, points_of(stages.families(types)))
    assert classes(families) == classes(meeting(plain, 7))


def test_a_space_that_is_taken_in_pieces_loses_no_type():
    """The frame d = e = 0 leaves 34 types open at length 26, and is linear enough for the stages of real frames."""
    stages, frames = Stages(26), real_frames(26)[:1]
    general, real = stages.types(frames), stages.real_types(frames)
    assert len(real.points) and {*map(tuple, real.points.tolist())} <= {*map(tuple, general.points.tolist())}


@pytest.mark.parametrize(("length", "is_real"), [(32, True), (24, False)])
def test_a_large_family_gives_the_pairs_that_a_trial_of_its_points_does(length, is_real):
    """The frame d = e = 0 has such families. In the second round, their zeros of the next digit find no room."""
    stages, real = Stages(length), real_frames(length)[:1]
    types = stages.real_types(real, 0, 1) if is_real else stages.types(real)
    families = stages.families(types._replace(points=types.points[:: max(1, len(types.points) // 3000)]))
    large = parted(families, 9)[1]
    large = large[: np.flatnonzero(large[:, 3] >= 0)[:60][-1]]
    points = points_of(large)
    pairs = exponents_of(length, real, points)
    exact = points[np.all([vanishes(pairs, shift, 20) for shift in range(1, length)], axis=0)]
    for room in (len(points), 1):
        stages._buffers = stages._buffers._replace(zeros=np.zeros((room, 4), np.int64))
        assert sorted(stages.pairs(types, large).tolist()) == sorted(exact.tolist()) != []


def test_the_shortcuts_of_long_searches_change_no_stage():
    """These counts come from a walk that pruned by neither the outer equations nor the linear sums."""
    stages = Stages(50)
    types = stages.types(stages.frames(9_876_000, 9_876_100))
    assert (len(types.frames), len(types.points)) == (262, 365)


def sums_of_two_quads():
    """At both their shifts. The axes are the seven bits of the outer quad, and then those of the inner one."""
    d, e, tau, p, sigma, gamma, s = np.indices([2] * 7)
    a, b = 1j ** (p + 2 * (s ^ sigma)), 1j ** ((p ^ d) + 2 * s)
    far_a, far_b = 1j ** ((p ^ e) + 2 * (s ^ sigma ^ gamma ^ tau)), 1j ** ((p ^ d ^ e) + 2 * (s ^ gamma))
    outer = np.multiply.outer
    near = sum(outer(x, x.conj()) + outer(y.conj(), y) for x, y in ((a, far_a), (b, far_b)))
    far = sum(outer(x, y.conj()) + outer(y.conj(), x) for x, y in ((a, far_a), (b, far_b)))
    return near, far


def vanishing(sums, power, *blocks):
    """Whether (1 + i)^power divides every difference by one bit of each block."""
    differences = (
        reduce(lambda w, axis: np.diff(w, axis=axis), axes, sums)
        for axes in product(*blocks)
        if len(set(axes)) == len(axes)
    )
    return all((np.rint(abs(difference) ** 2) % 2**power == 0).all() for difference in differences)


def test_what_two_quads_of_a_real_frame_add():
    sigmas, others, signs = (4, 11), (3, 5, 10, 12), (6, 13)
    for sums in (whole[:1, :, 1:, :, :, :, :, :1, :, 1:] for whole in sums_of_two_quads()):
        assert vanishing(sums, 3) and vanishing(sums, 4, others + signs) and vanishing(sums, 4, sigmas, sigmas)
        assert vanishing(sums, 5, signs) and vanishing(sums, 5, others, others)
        assert vanishing(sums, 6, signs, others + signs) and vanishing(sums, 6, others, others, others)
        assert vanishing(sums, 7, signs, signs) and not vanishing(sums, 6, others, others)


def test_what_two_quads_add_to_a_sidelobe_has_the_degrees_that_the_manual_states():
    ends, types, signs = (1, 2, 8, 9), (3, 4, 5, 10, 11, 12), (6, 13)
    for sums in sums_of_two_quads():
        assert vanishing(sums, 2) and vanishing(sums, 3, types + signs) and vanishing(sums, 3, ends, ends)
        assert vanishing(sums, 4, signs) and vanishing(sums, 4, types, types)
        assert vanishing(sums, 5, signs, types + signs) and vanishing(sums, 5, types, types, types)
        assert not vanishing(sums, 5, types, types)
