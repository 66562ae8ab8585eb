"""The search `bit-sliced` as a whole, its signs and its block words."""

import json
import os
import random
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
from support import plain_sidelobes, units

from ccmsat import Matrix, Size, canonical_form, count_ccms, enumerate_ccms, find_ccm, is_ccm, merge_runs
from ccmsat.kernels.jit import kernel
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.bitsliced import plan as plans
from ccmsat.solvers.native.bitsliced import signs
from ccmsat.solvers.native.bitsliced.blocks import block_pairs
from ccmsat.solvers.native.bitsliced.signs import pairs_on
from ccmsat.solvers.native.bitsliced.words import block_words, word_of

SLICED = {"strategy": "bit-sliced"}


def support_of(pair):
    """x and t, with 0 at quad 0, and F and G."""
    a, b = (1 - 2 * pair.exponents).T
    f, g = (a + b + (a - b)[::-1]) // 4, (a + b - (a - b)[::-1]) // 4
    x, t = ((side == 0)[: pair.n // 2] for side in (f + g, f[::-1] + g))
    return (word_of(x ^ x[0]), word_of(t ^ t[0])), f, g


@pytest.mark.parametrize(
    "length", [*range(1, 61), *(pytest.param(n, marks=pytest.mark.slow) for n in range(62, 92, 2))]
)
def test_the_classes_are_those_of_lifting(length):
    ours, theirs = (enumerate_ccms(length, 2, 2, strategy=name) for name in ("bit-sliced", "lifting"))
    assert sorted(ours) == sorted(theirs) and ours.totals.matrices == theirs.totals.matrices
    assert length % 4 == 0 or ours.totals.tallies == theirs.totals.tallies


@pytest.mark.parametrize(
    ("length", "counts"), [(80, (22, 2216, 102912)), (100, (17, 128, 8192)), (104, (4, 104, 4608)), (106, (4, 0, 0))]
)
def test_the_families_and_classes_are_as_many_as_other_programs_find(length, counts):
    totals = count_ccms(length, 2, 2, **SLICED)
    assert (totals.tallies["families"], totals.classes, totals.matrices) == counts


@pytest.mark.parametrize("n", [5, 8, 10, 13])
def test_the_signs_are_those_of_a_trial_of_all(n):
    rng, plan = random.Random(n), plans.plan_for(Size(2 * n, 2, 2))
    supports = [s for unit in range(len(plan.weights)) for some in plan.supports(unit) for s in some]
    if n % 2 == 0:
        halves = (rng.getrandbits(n // 2) << 1 & ((1 << (n // 2)) - 1) for _ in range(8))
        supports += [(0, half | int(f"{half:0{n}b}"[::-1], 2)) for half in halves]
    for x, t in supports:
        sums = plain_sidelobes(n, np.array([x >> 1, t >> 1]), np.arange(1 << (n - 1)))
        pairs, families = pairs_on(n, [(x, t)])
        assert (
            len(pairs) * (1 + (x != t)) == (~sums.any(axis=1)).sum() and families == (sums % 4 == 0).all(axis=1).any()
        )


@pytest.mark.parametrize("length", [100, 104])
def test_a_long_product_is_found_on_its_support(length):
    pair = find_ccm(length, 2, 2).matrix
    found = pairs_on(length // 2, [support_of(pair)[0]])[0]
    assert canonical_form(pair) in {canonical_form(Matrix(exponents, 2)) for exponents in found}


@kernel
def completions(places, in_f, planted, count, buffers, out):
    """All signs that begin with the first `count` planted ones."""
    signs._list_terms(places, in_f, buffers)
    if not signs._has_family(in_f, buffers):
        return 0
    for k in range(1, count):
        if (buffers.rules[k, 0] | buffers.rules[k, 1]) == 0:
            buffers.rules[k, 0] = planted[k]
            buffers.rules[k, k // 64] |= 1 << (k % 64)
    return signs._add_signs(0, buffers, out, 0)


@pytest.mark.parametrize("length", [160, 200])
def test_the_inner_signs_of_a_longer_product_are_found(length):
    """Its whole family is too large. These signs lie in both words."""
    n, out = length // 2, np.zeros((1000, 1 + length // 2), np.int64)
    _, f, g = support_of(find_ccm(length, 2, 2).matrix)
    support = tuple(word_of((side == 0)[:n]) for side in (f + g, f[::-1] + g))
    (places,), (in_f,) = signs._entries(n, [support])
    negative = (f + g)[places] < 0
    assert ((f != 0)[places] == in_f).all() and (f + g)[places].all()
    planted = (negative ^ np.where(in_f, negative[in_f.argmax()], negative[in_f.argmin()])).astype(np.int64)
    count = completions(places, in_f, planted, n - 45, signs.Buffers.empty(n), out)
    assert planted.tolist() in out[:count, 1:].tolist()


@pytest.mark.parametrize("length", [4, 8, 16, 20, 32, 40, 52])
def test_the_pairs_with_a_block_word_are_those_that_the_lemma_builds(length):
    blocks = set(block_words(length // 2).values())
    expected = {pair for pair in enumerate_ccms(length, 2, 2, strategy="lifting") if blocks & {*support_of(pair)[0]}}
    built = [Matrix(pair, 2) for pairs in block_pairs(list(enumerate_ccms(length // 2, 2, 2))) for pair in pairs]
    assert set(map(canonical_form, built)) == expected != set() and is_ccm(built[-1])


def test_the_quick_canonical_form_is_the_plain_one():
    every = np.array(list(product(range(2), repeat=10)), np.uint8).reshape(-1, 5, 2)
    for pairs in (every, every[:, :4]):
        assert plans._canonical(pairs).tolist() == [list(sum(canonical_form(Matrix(p, 2)).columns, ())) for p in pairs]


@pytest.mark.parametrize("length", [98, 100])
def test_run_folders_shards_and_estimates(length, cli, tmp_path):
    whole = count_ccms(length, 2, 2)
    for shard in range(3):
        list(enumerate_ccms(length, 2, 2, shard=(shard, 3), run_dir=tmp_path / str(shard)))
    units(tmp_path / "1")[0].unlink()
    count_ccms(length, 2, 2, shard=(1, 3), run_dir=tmp_path / "1")
    assert merge_runs(sorted(tmp_path.iterdir())).count() == whole and whole.search == "bit-sliced"
    assert json.loads(cli(f"enumerate -n {length} -k 2 -p 2 --estimate --json").out)["sampled_units"] > 3


def test_the_limits(cli):
    assert "N <= 199" in cli("enumerate -n 200 -k 2 -p 2").error
    assert "use bit-sliced" in cli("enumerate -n 132 -k 2 -p 2 --strategy lifting").error
    assert "K = 2 with p = 2" in cli("enumerate -n 8 -k 2 --strategy bit-sliced").error
    for length in (194, 196):
        assert cli(f"enumerate -n {length} -k 2 -p 2 --count --time-limit 0.5").status == 3


@pytest.mark.parametrize(
    ("length", "fingerprint"),
    [(146, "dc0adb7a8b03e4bd"), (160, "539b50ed98a2478b"), (170, "57d87bd25f18daa2"), (180, "d4b54849888a50cd")],
)
def test_the_split_stays_what_stored_runs_have(length, fingerprint):
    assert Method().plan(Size(length, 2, 2)).fingerprint() == fingerprint


WIDE = """
from unittest.mock import patch
with patch("numba.core.codegen.get_host_cpu_features", lambda: "+avx512f"):
    import ccmsat.solvers.native.simd.planes
"""


@pytest.mark.slow
@pytest.mark.parametrize(("start", "processor", "lanes"), [("", {"NUMBA_CPU_NAME": "generic"}, 256), (WIDE, {}, 512)])
def test_any_processor_counts_the_same(start, processor, lanes, tmp_path):
    """Where the processor lacks such vectors, LLVM makes them of shorter ones."""
    program = f"""{start}
import ccmsat
from ccmsat.solvers.native.simd.planes import LANES
print(LANES, *(ccmsat.count_ccms(n, 2, 2, strategy="bit-sliced") for n in (26, 80, 82, 100)))"""
    environment = os.environ | processor | {"NUMBA_CACHE_DIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    assert printed == " ".join(map(str, [lanes, *(count_ccms(n, 2, 2, **SLICED) for n in (26, 80, 82, 100))])) + "\n"
