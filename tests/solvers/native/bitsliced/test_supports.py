"""The supports of the search `bit-sliced`: all of them at small lengths, and planted ones at full size."""

import random
import runpy
from collections import Counter
from functools import reduce
from itertools import pairwise
from math import isqrt
from operator import xor

import numpy as np
import pytest
from support import ROOT, plain_sidelobes

from ccmsat import Size
from ccmsat.disk.textfile import file_lines
from ccmsat.solvers.native.bitsliced import even, odd, palindromes
from ccmsat.solvers.native.bitsliced import plan as plans
from ccmsat.solvers.native.bitsliced.palindromes import Units, times
from ccmsat.solvers.native.bitsliced.splits import Splits
from ccmsat.solvers.native.bitsliced.words import block_words, divided, product, spelled

REPLAY = runpy.run_path(str(ROOT / "benchmarks" / "replay.py"))


def plan_of(n):
    return plans.plan_for(Size(2 * n, 2, 2))


def listed(n):
    plan = plan_of(n)
    return sorted(tuple(sorted(s)) for unit in range(len(plan.weights)) for some in plan.supports(unit) for s in some)


def partners(n, x):
    """All t with which every shift has an even number of terms, or None if they are too many. That is linear in t."""
    rows = [0] * (2 * n)
    for k in range(n):
        for j in range(k):
            is_near = (x >> j) & 1 == (x >> k) & 1
            rows[k - j if is_near else 2 * n - 1 - j - k] ^= (2 << j) ^ (2 << k) ^ is_near  # Bit 0 is the constant.
    origin, directions = 1, [2 << k for k in range(1, n)]
    for row in rows:
        meeting = [word for word in directions if (word & row).bit_count() % 2]
        if (origin & row).bit_count() % 2:
            if not meeting:
                return []
            origin ^= meeting[0]
        directions = [word ^ meeting[0] if word in meeting else word for word in directions if [word] != meeting[:1]]
    found = [origin]
    for word in directions if len(directions) <= 10 else ():
        found += [t ^ word for t in found]
    return [t >> 1 for t in found] if len(directions) <= 10 else None


def plain_supports(n, words):
    blocks = set() if n % 2 else set(block_words(n).values())
    return sorted({tuple(sorted((x, t))) for x in set(words) - blocks for t in partners(n, x) if t not in blocks})


@pytest.mark.parametrize("n", range(1, 14))
def test_the_supports_are_all_solutions_modulo_2_each_once(n):
    assert listed(n) == plain_supports(n, range(0, 1 << n, 2))


@pytest.mark.parametrize(("length", "count"), [(64, 627), (80, 3541), (100, 6681), (104, 946), (116, 90)])
def test_they_are_as_many_as_a_separately_written_program_finds(length, count):
    supports = listed(length // 2)
    assert len(supports) == len(set(supports)) == count
    for x, t in supports[::40]:
        assert not (plain_sidelobes(length // 2, np.array([x >> 1, t >> 1]), np.zeros(1, int)) % 2).any()


@pytest.mark.parametrize("n", [15, 21, 25, 29])
def test_they_are_those_of_the_plain_script(n):
    assert listed(n) == sorted({tuple(sorted(s)) for s in REPLAY["supports"](n, np.arange(1 << (n // 2)))})


@pytest.mark.parametrize("n", [20, 21, 25, 29, 30, 32, 33])
def test_no_cut_into_units_and_pieces_changes_them(n, monkeypatch):
    whole = listed(n)
    for name, value in {"_UNITS": 7, "_LEAST_ODD_UNIT": 1, "_LEAST_EVEN_UNIT": 1, "_FEWEST_TRIED": 3}.items():
        monkeypatch.setattr(plans, name, value)
    monkeypatch.setattr(plans, "_ODD_AT_ONCE", 333)
    monkeypatch.setattr(plans, "_EVEN_AT_ONCE", 24)
    monkeypatch.setattr(plans, "_SUPPORTS_AT_ONCE", 3)
    monkeypatch.setattr(odd, "_TABLE", 300)
    assert listed(n) == whole and len(plan_of(n).weights) >= 7


@pytest.mark.parametrize("n", range(1, 28, 2))
def test_the_guesses_meet_every_unit_or_its_inverse(n):
    m, units = n // 2, Units(n)
    found, inverses = units.of(np.arange(units.count)).tolist()
    assert all(times(m, u, v) == 1 for u, v in zip(found, inverses, strict=True)) and len(set(found)) == len(found)
    assert [v in set(found) for v in inverses] == list(map(units.meets_the_inverse, range(units.count)))
    bits = np.packbits((np.arange(1 << m) >> np.arange(m)[:, None]) & 1, axis=1)
    whole = np.concatenate([bits, np.full((1, bits.shape[1]), 255, np.uint8), bits[::-1]])
    assert len({*found, *inverses}) == (np.unpackbits(REPLAY["inverse"](whole)[1], count=1 << m).sum() if m else 1)


def guess_of(units, n, unit):
    """The exponents of a unit, by baby steps and giant steps in each field, as a guess, or None if it is none."""
    m, guess, place = n // 2, 0, 1
    for generator, order, digits in zip(units.generators, units.orders, units.ranges, strict=True):
        ones = (one for one in palindromes.fields_of(n) if times(m, one, generator) != one)
        one, steps, babies = next(ones, 0), isqrt(order) + 1, {}
        value, giant = times(m, one, unit), palindromes._power(m, generator, -steps % order)
        for baby in range(steps):
            babies.setdefault(one, baby)
            one = times(m, one, generator)
        exponent = 0
        while value not in babies:
            value, exponent = times(m, value, giant), exponent + steps
        if (exponent := (exponent + babies[value]) % order) >= digits:
            return None
        guess, place = guess + place * exponent, place * digits
    return guess


@pytest.mark.parametrize("length", [122, 130, 146, 170, 178, 194])
def test_planted_supports_are_found_once_through_the_plan_for_odd_n(length, monkeypatch):
    """The plain script finds some among its first guesses. Only the runs that must hold them are really searched."""
    n, m, plan = length // 2, length // 4, plan_of(length // 2)
    planted = {tuple(sorted(s)) for s in REPLAY["supports"](n, np.arange(64))}
    folded = [
        1 + sum((1 ^ (x >> (m - i)) ^ (x >> (m + i))) % 2 << i for i in range(1, m + 1)) for s in planted for x in s
    ]
    guesses = {guess_of(Units(n), n, unit) for unit in set(folded)} - {None}
    search, asked = plan._search, []

    def where_planted(start, stop):
        asked.append((start, stop))
        near = any(start <= guess < stop + odd._TABLE for guess in guesses)
        runs = search.runs(start, stop).tolist() if near else []
        return [s for first, last in runs if any(first <= g < last for g in guesses) for s in search(first, first + 1)]

    monkeypatch.setattr(plans, "_ODD_AT_ONCE", max(plans._ODD_AT_ONCE, search.guesses // 20_000))
    plan._search = where_planted
    found = [tuple(sorted(s)) for unit in range(len(plan.weights)) for some in plan.supports(unit) for s in some]
    assert len(found) == len(set(found)) and set(found) >= planted and len(planted) >= 4
    assert [0, *(stop for _, stop in asked)] == [*(start for start, _ in asked), search.guesses]


@pytest.mark.parametrize("n", [53, 63, 65, 73, 85, 97])
def test_the_runs_tile_the_guesses_and_each_is_a_multiple_of_the_table(n):
    search, units, rng = odd.OddSupports(n), Units(n), random.Random(n)
    for start in [0, search.guesses - 300_000, *(rng.randrange(search.guesses - 300_000) for _ in range(5))]:
        cuts = [start, start + rng.randrange(300_000), start + 300_000]
        runs = [run for piece in pairwise(cuts) for run in search.runs(*piece).tolist()]
        assert all(a[1] == b[0] for a, b in pairwise(runs)) and runs[0][0] - start < odd._TABLE * (start > 0) + 1
        assert cuts[-1] <= runs[-1][1] <= search.guesses
        for first, stop in runs:
            factor, last, step = units.of(np.array([first, stop - 1, stop - 1 - first]))[0].tolist()
            assert times(n // 2, factor, step) == last


@pytest.mark.parametrize("n", [8, 10, 12, 14, 18, 20])
def test_a_walk_wants_the_words_that_no_factor_of_its_tail_divides(n):
    """Where the tails hold all factors, no two walks want one word."""
    splits, wanted = Splits(n), Counter()
    for walk in splits.walks():
        (origin, directions), tail_bits, mask = splits.words(walk)
        rng, tried = random.Random(walk.walked), set()
        for _ in range(40):
            choice = rng.getrandbits(len(directions))
            word = reduce(xor, (d for i, d in enumerate(directions) if (choice >> i) & 1), origin)
            whole, factors = spelled(n, word), splits.tail_factors(walk)
            is_wanted = (mask >> (choice >> (len(directions) - tail_bits))) & 1
            assert divided(whole, walk.walked)[1] == 0
            assert is_wanted == all(divided(whole, product(walk.walked, factor))[1] for factor in factors)
            tried |= {word} if is_wanted else set()
        wanted.update(tried)
    assert max(wanted.values()) == 1 or n in (14, 18)


def simple_words(n, rng):
    """Periodic ones whose phase may flip once. Supports are common among these."""
    for period in (d for d in range(2, n + 1) if n % d == 0 or n % d == d // 2):
        for _ in range(6):
            pattern, flip = (
                rng.choice([rng.getrandbits(period), (1 << rng.randrange(period)) - 1]),
                rng.choice([n, n // 2]),
            )
            word = sum((((pattern >> (k % period)) & 1) ^ (k >= flip)) << k for k in range(n))
            yield word ^ (((1 << n) - 1) * (word & 1))


@pytest.mark.parametrize("length", [128, 136, 148, 160, 164, 196])
def test_planted_supports_are_found_once_through_the_plan_for_even_n(length, monkeypatch):
    """A plain solve plants them, or a shipped list. Only the guesses that must hold them are really searched."""
    n, plan, rng = length // 2, plan_of(length // 2), random.Random(length)
    blocks = set(block_words(n).values())
    supports = {(x, t) for x in set(simple_words(n, rng)) - blocks for t in partners(n, x) or () if t not in blocks}
    for path in ROOT.glob(f"ccmsat/data/supports-{length}.*"):
        supports |= {tuple(int(word, 16) for word in line.split(",")[:2]) for line in list(file_lines(path))[1:]}
    planted = {tuple(sorted(s)) for s in rng.sample(sorted(supports), min(6, len(supports)))}
    words, search, tree_of, asked = {word for s in planted for word in s}, even.supports_in, even.tree_of, {}

    def where_planted(tree, start, stop, buffers):
        (walked, *_), *rest = tree
        asked.setdefault((walked.origin, *walked.directions), []).append((start, stop, rest[-1] - rest[-2]))
        for word in sorted(words):
            left, path = word ^ walked.origin, 0
            for i, direction in enumerate(walked.directions):
                if (left >> (i + 1)) & 1:
                    left, path = left ^ direction, path | (1 << i)
            guess, skipped = divmod(path % (1 << rest[-1]), 1 << rest[-2])
            if not left and not skipped and start <= guess < stop:
                yield from (s for s in search(tree_of(n, *tree), guess, guess + 1, buffers) if s[0] == word)

    monkeypatch.setattr(even, "tree_of", lambda _n, *arguments: arguments)
    monkeypatch.setattr(even, "supports_in", where_planted)
    monkeypatch.setattr(plans, "_EVEN_AT_ONCE", int(plan.weights.max()) // 3)
    found = [tuple(sorted(s)) for unit in range(len(plan.weights)) for some in plan.supports(unit) for s in some]
    assert len(found) == len(set(found)) and set(found) >= planted and len(planted) >= 2
    assert len(asked) == len(list(plan._splits.walks()))
    for pieces in asked.values():
        assert [0, *(stop for _, stop, _ in pieces)] == [*(start for start, _, _ in pieces), 1 << pieces[0][2]]
