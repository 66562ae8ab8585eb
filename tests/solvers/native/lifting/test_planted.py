"""The plans of `lifting` at full size. All units are run, but only the guesses of a planted answer are searched."""

import csv
import random
import runpy
from collections import defaultdict
from functools import partial
from importlib.resources import files
from itertools import islice, product

import numpy as np
import pytest
from support import ROOT, points_of

from ccmsat import Matrix, Size, canonical_form, find_ccm
from ccmsat.algebra.orbit import members
from ccmsat.constructions.planner import Planner
from ccmsat.design.seeds import stored_seeds
from ccmsat.design.variety import variants
from ccmsat.kernels.jit import kernel
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.lifting.binary import plan as binary
from ccmsat.solvers.native.lifting.binary.signs import _free_signs
from ccmsat.solvers.native.lifting.quaternary import plan as quaternary
from ccmsat.solvers.native.lifting.quaternary.digits import Conditions, evaluate
from ccmsat.solvers.native.lifting.quaternary.plan import QuaternaryPlan, Stages, Types
from ccmsat.solvers.native.lifting.quaternary.symmetry import free_types
from ccmsat.solvers.native.lifting.quaternary.types import REAL_SIGN_DIGIT, SIGN_DIGIT
from ccmsat.solvers.native.lifting.spaces import empty_points, empty_space

PLAIN = runpy.run_path(str(ROOT / "benchmarks" / "replay_quaternary.py"))
NO_SUPPORTS = np.empty((0, 2), np.int64)


def run_all(size, strategy="lifting"):
    plan = Method(strategy=strategy).plan(size)
    return [matrix for unit in range(len(plan.weights)) for batch in plan.run(unit) for matrix in batch]


def tile(ranges, count):
    return [0, *(stop for _, stop in ranges)] == [*(start for start, _ in ranges), count]


@pytest.mark.parametrize("n", [53, 61, 65])
def test_the_shipped_supports_are_found_through_the_plan(n, monkeypatch):
    rows = csv.DictReader((files("ccmsat") / "data" / f"supports-{2 * n}.csv").read_text().splitlines())
    shipped = [[int(row["x"], 16), int(row["t"], 16)] for row in rows]
    guesses = np.unique([(word ^ int(f"{word:0{n}b}"[::-1], 2)) % (1 << (n // 2)) for pair in shipped for word in pair])
    search, asked, found = binary.OddSupports.__call__, [], []

    def where_planted(self, start, stop):
        asked.append((start, stop))
        return [search(self, guess, guess + 1) for guess in guesses[slice(*guesses.searchsorted([start, stop]))]]

    monkeypatch.setattr(binary.OddSupports, "__call__", where_planted)
    monkeypatch.setattr(binary, "found_on", lambda _n, lists: found.extend(lists) or ())
    run_all(Size(2 * n, 2, 2))
    assert sorted(sorted(2 * word for word in row) for row in np.concatenate(found).view(np.uint64).tolist()) == shipped
    assert tile(asked, 1 << (n // 2))


@pytest.mark.parametrize("length", [100, 104])
def test_a_binary_product_is_found_once_through_the_plan(length, monkeypatch):
    """That of length 104 has a crowded word."""
    pair, n = find_ccm(length, 2, 2).matrix, length // 2
    words = set()
    for a, b in (1 - 2 * part.astype(int).T for parts in members(pair) for part in parts):
        f, g = (a + b) + (a - b)[::-1], (a + b) - (a - b)[::-1]
        words |= {sum(int(bit != bits[0]) << k for k, bit in enumerate(bits[1:n])) for bits in [f + g != 0]}
    search, found_on, asked = binary.EvenSupports.__call__, binary.found_on, defaultdict(list)

    def where_planted(self, number, start, stop, slicing=(0, 0)):
        asked[number, slicing].append((start, stop))
        pivots = [direction.bit_length() - 1 for direction in self.lists[number].directions]
        guesses = {sum(((2 * word >> pivot) & 1) << i for i, pivot in enumerate(pivots)) for word in words}
        supports = np.concatenate(
            [NO_SUPPORTS, *(search(self, number, g, g + 1, slicing) for g in guesses if start <= g < stop)]
        )
        return supports[np.isin(supports, list(words)).all(axis=1)]

    monkeypatch.setattr(binary.EvenSupports, "__call__", where_planted)
    monkeypatch.setattr(binary, "found_on", lambda n, supports: found_on(n, supports) if len(supports) else ())
    assert run_all(Size(length, 2, 2)).count(canonical_form(pair)) == 1
    assert_each_guess_is_asked_once(n, asked)


def test_the_units_cover_each_guess_where_they_hold_several_slices(monkeypatch):
    asked = defaultdict(list)

    def noted(_self, number, start, stop, slicing=(0, 0)):
        asked[number, slicing].append((start, stop))

    monkeypatch.setattr(binary.EvenSupports, "__call__", noted)
    monkeypatch.setattr(binary, "found_on", lambda *_: ())
    monkeypatch.setattr(binary, "_AT_ONCE", 1 << 20)
    monkeypatch.setattr("ccmsat.solvers.native.lifting.plan._UNIT_BITS", 4)
    run_all(Size(116, 2, 2))
    assert_each_guess_is_asked_once(58, asked)


def assert_each_guess_is_asked_once(n, asked):
    even = binary.EvenSupports(n)
    slices = {(number, (even.slice_bits, i)) for number in range(even.crowded) for i in range(1 << even.slice_bits)}
    assert asked.keys() == slices | {(number, (0, 0)) for number in range(even.crowded, len(even.lists))}
    assert all(tile(ranges, 1 << len(even.lists[number].directions)) for (number, _), ranges in asked.items())


@kernel
def free_signs(n, x, t):
    return _free_signs(n, x, t)


@pytest.mark.parametrize("n", [2, 5, 33, 53, 64, 65])
def test_the_symmetries_give_the_fixed_signs_every_value_once(n):
    rng, odd_quads = random.Random(n), sum(1 << (k - 1) for k in range(1, n, 2))
    for _ in range(300):
        starts = [rng.randrange(n) for _ in range(2)]
        in_f, in_odd_rows = (rng.getrandbits(n - 1) >> start << start for start in starts)
        x = in_odd_rows ^ odd_quads
        fixed = ~int(free_signs(n, *np.array([x, x ^ in_f], np.uint64).view(np.int64))) % (1 << (n - 1))
        changes = {0, in_f, in_odd_rows, in_f ^ in_odd_rows}
        assert len({change & fixed for change in changes}) == len(changes) == 1 << fixed.bit_count()


def test_the_frame_that_goes_by_sigma_is_the_one_that_meets_digit_2(monkeypatch):
    asked, nothing = [], Types(np.empty(0), np.empty(0), 0)
    monkeypatch.setattr(Stages, "real_types", lambda _, frames, *span: asked.append(frames.tolist()) or nothing)
    for n in range(4, 65, 2):
        list(QuaternaryPlan(Size(n, 2, 4))._by_sigmas(0, 1))
        origin, others = PLAIN["solved"](partial(PLAIN["digit"], n, 2), 0, PLAIN["field"](PLAIN["TAU"], 0, n // 2))
        assert asked.pop() == [[0, 0, origin >> PLAIN["TAU"]]] and not others


@kernel
def open_types(length, frame, space):
    return free_types(length, frame, space)


@pytest.mark.parametrize(("length", "p"), [(40, 2), (48, 4), (52, 2), (44, 4), (50, 4), (52, 4)])
def test_a_4_phase_pair_is_found_once_through_the_plan(length, p, monkeypatch):
    """Its frames have millions of types, so stage 2 is told the planted ones. A binary pair has the frame d = e = 0."""
    pair, planted = Matrix(find_ccm(length, 2, p).matrix.exponents * (4 // p), 4), defaultdict(set)
    for point in {PLAIN["point_of"](length, part.astype(int).T) for parts in members(pair) for part in parts}:
        d, e, tau, p, sigma, gamma, _ = ((point >> start) % 2**32 for start in range(0, 7 * 32, 32))
        first, second = open_types(length, np.array([d, e, tau]), empty_space())
        if not (sigma | p << 32) & ~first and not gamma & ~second:
            planted[d, e, tau].add((sigma | p << 32, gamma))
    list_frames, asked = Stages.frames, ([], [])

    def frames(self, start, stop):
        asked[0].append((start, stop))
        guesses = {d // 2 for d, _, _ in planted if start <= d // 2 < stop and d > 0}
        rows = [row for g in guesses for row in list_frames(self, g, g + 1).tolist() if tuple(row) in planted]
        return np.array(rows, np.int64).reshape(-1, 3)

    def types(digit, frames, *span):
        rows = [
            (*point, owner) for owner, frame in enumerate(frames.tolist()) for point in planted.get(tuple(frame), ())
        ]
        if span:
            asked[1].append(span)
            rows = [row for row in rows if span[0] <= row[0] % 2**32 // 2 < span[1]]
        return Types(frames, np.array(rows, np.int64).reshape(-1, 3), digit)

    monkeypatch.setattr(Stages, "frames", frames)
    monkeypatch.setattr(Stages, "types", lambda _, *given: types(SIGN_DIGIT, *given))
    monkeypatch.setattr(Stages, "real_types", lambda _, *given: types(REAL_SIGN_DIGIT, *given))
    monkeypatch.setattr(quaternary, "_AT_ONCE", 300 << (length // 2 - 20))
    assert run_all(Size(length, 2, 4), "auto").count(canonical_form(pair)) == 1
    assert all(tile(ranges, 1 << (length // 2 - 1)) for ranges in asked)


@pytest.mark.parametrize("length", [32, 40, 48, 64])
def test_the_sums_of_known_pairs_meet_every_digit_in_any_frame(length):
    planner, points = Planner(stored_seeds()), empty_points()
    power = (length & -length).bit_length()
    for pair, _ in islice(variants(planner, planner.route(Size(length, 2, 4))), 30):
        point = PLAIN["point_of"](length, pair.exponents.astype(int).T)
        d, e, tau, p, sigma, gamma, signs = ((point >> start) % 2**32 for start in range(0, 7 * 32, 32))
        points[:2, 0] = np.array([sigma | p << 32, gamma | signs << 32], np.uint64).view(np.int64)
        for digit, lag in product(range(3, 9), range(2)):
            evaluate(Conditions(length, power, lag), np.array([d, e, tau]), digit, points, 1)
            assert points[2, 0] == 0


def test_stage_2_with_sums_keeps_just_the_types_that_meet_them_at_length_48():
    plain, summed, z = Stages(48), Stages(48, True), 1j ** np.outer(np.arange(48), np.arange(4))
    frames = summed.frames(3_141_000, 3_143_000)
    frames = frames[frames[:, 0] != frames[:, 1]][::20][:25]
    types, kept = plain.types(frames), summed.types(frames)
    assert 0 < 8 * len(kept.points) < len(types.points)
    assert {*map(tuple, kept.points.tolist())} < {*map(tuple, types.points.tolist())}
    points = points_of(plain.families(types))
    a, b = np.einsum("pnc,nz->cpz", 1j ** quaternary.exponents_of(48, frames, points), z)
    meeting = points[((np.rint(abs(a) ** 2) % 16 == 0) & (np.rint(abs(a + b) ** 2) % 32 == 0)).all(axis=1)]
    assert sorted(points_of(summed.families(kept)).tolist()) == sorted(meeting.tolist())


@pytest.mark.parametrize(("length", "guesses"), [(11, range(32)), (16, range(0, 128, 9)), (36, None)])
def test_the_plain_script_counts_the_same_on_each_frame(length, guesses, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    script = runpy.run_path(str(ROOT / "benchmarks" / "replay_sample.py"))
    frames, types, _, pairs = script["replayed"](length, guesses or script["next_with_a_type"](length, 77_700))
    assert frames > 0 and types > 0 and (pairs > 0 or length != 11)
