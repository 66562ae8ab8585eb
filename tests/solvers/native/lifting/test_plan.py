"""The search `lifting` as a whole."""

import json
import os
import random
import runpy
from itertools import islice

import numpy as np
import pytest
from support import COUNTS, ROOT, spawn, units

from ccmsat import Size, audit, canonical_form, count_ccms, enumerate_ccms, merge_runs
from ccmsat.constructions.planner import Planner
from ccmsat.design.seeds import stored_seeds
from ccmsat.design.variety import variants
from ccmsat.kernels.jit import kernel
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.lifting.polynomials import common_divisor, times
from ccmsat.solvers.native.lifting.quaternary import plan as quaternary_plan

PRODUCTS = runpy.run_path(str(ROOT / "benchmarks" / "products.py"))


@pytest.mark.parametrize("size", [*((n, 2, 4) for n in range(1, 21)), *((n, 2, 2) for n in range(1, 37))], ids=str)
def test_the_classes_are_those_of_the_spectral_searches(size):
    assert sorted(enumerate_ccms(*size, strategy="lifting")) == sorted(enumerate_ccms(*size, strategy="columns"))


@pytest.mark.parametrize(("n", "p"), [(22, 4), (24, 4), (26, 4), (30, 4), (40, 2), (52, 2)])
def test_every_constructed_pair_is_listed(n, p):
    planner = Planner(stored_seeds())
    built = {canonical_form(matrix) for matrix, _ in islice(variants(planner, planner.route(Size(n, 2, p))), 300)}
    assert set() < built <= set(enumerate_ccms(n, 2, p))


@pytest.mark.parametrize(
    ("n", "p", "unexplained"), [(16, 2, 0), (20, 2, 1), (32, 2, 0), (8, 4, 1), (12, 4, 0), (18, 4, 0), (13, 4, 1)]
)
def test_products_explain_all_but_the_primitive_pairs(n, p, unexplained):
    listed = set(enumerate_ccms(n, 2, p))
    reached = PRODUCTS["reached_classes"](n, p)
    assert reached <= listed and len(listed - reached) == unexplained


@pytest.mark.parametrize(
    ("n", "count"),
    [
        (16, 34),
        (20, 24),
        (32, 292),
        *(pytest.param(*row, marks=pytest.mark.slow) for row in [(64, 3032), (80, 2088), (100, 128)]),
    ],
)
def test_single_products_of_turyns_are_the_constructible_classes_of_the_oeis(n, count):
    assert len(PRODUCTS["turyn_classes"](n)) == count


@pytest.mark.parametrize("size", [(26, 2, 4), (52, 2, 2)], ids=str)
def test_run_folders_shards_and_the_audit(size, tmp_path):
    whole = count_ccms(*size, strategy="lifting")
    for shard in range(3):
        list(enumerate_ccms(*size, strategy="lifting", shard=(shard, 3), run_dir=tmp_path / str(shard)))
    units(tmp_path / "1")[0].unlink()
    count_ccms(*size, shard=(1, 3), run_dir=tmp_path / "1")
    folders = sorted(tmp_path.iterdir())
    assert merge_runs(folders).count() == whole and (whole.classes, whole.matrices) == COUNTS[size]
    outcome = audit(folders, time_limit=0.01)
    assert (outcome.status, outcome.classes, outcome.faults) == ("uncounted", whole.classes, ())


def test_the_totals_report_each_stage(cli):
    assert cli("enumerate -n 58 -k 2 -p 2 --count").out.endswith("0 classes, 0 matrices, 32 supports, 5 families\n")
    totals = json.loads(cli("enumerate -n 29 -k 2 --json").out)
    assert [totals[key] for key in ("search", "frames", "types", "families", "classes")] == [
        "lifting",
        8192,
        31925,
        22,
        0,
    ]


@pytest.mark.parametrize("length", [13, 20])
def test_the_size_of_a_batch_changes_no_class_and_no_stage(length, monkeypatch):
    def outcome():
        run = enumerate_ccms(length, 2, 4, strategy="lifting")
        return sorted(run), run.totals

    whole = outcome()
    monkeypatch.setattr(quaternary_plan, "_AT_ONCE", 7)
    monkeypatch.setattr(quaternary_plan, "_TYPES_AT_ONCE", 29)
    assert outcome() == whole


def test_an_estimate_and_the_limits(cli):
    assert json.loads(cli("enumerate -n 74 -k 2 -p 2 --strategy lifting --estimate --json").out)["sampled_units"] > 10
    assert "N <= 64" in cli("enumerate -n 65 -k 2").error
    assert "p = 2 or 4" in cli("enumerate -n 5 -k 2 -p 6 --strategy lifting").error


@pytest.mark.parametrize(
    ("size", "fingerprint"),
    [
        ((37, 2, 4), "ff59e81128e8b931"),
        ((44, 2, 4), "3517159c37a60d56"),
        ((106, 2, 2), "dc207e64fcffdd54"),
        ((116, 2, 2), "b709154a2b47cf26"),
        ((120, 2, 2), "c68947c30d62829b"),
        ((130, 2, 2), "10705249d6a5d83d"),
    ],
)
def test_the_split_stays_what_stored_runs_have(size, fingerprint):
    assert Method(strategy="lifting").plan(Size(*size)).fingerprint() == fingerprint


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "size"), [("-n 26 -k 2", (26, 2, 4)), ("-n 64 -k 2 -p 2 --strategy lifting", (64, 2, 2))]
)
def test_a_processor_without_wide_vectors_counts_the_same(line, size):
    run = spawn(f"enumerate {line} --json", env=os.environ | {"NUMBA_CPU_NAME": "generic"})
    totals = json.loads(run.communicate()[0])
    assert (totals["classes"], totals["matrices"]) == COUNTS[size]


def test_products_and_inverses_of_polynomials():
    def plain_product(a, b):
        total = 0
        for k in range(a.bit_length()):
            total ^= (b << k) * ((a >> k) & 1)
        return total

    def remainder(a, b):
        while a.bit_length() >= b.bit_length():
            a ^= b << (a.bit_length() - b.bit_length())
        return a

    both, rng = kernel(lambda a, b: (times(a, b), common_divisor(a, b))), random.Random(1)
    for a, b in [(2**64 - 1, 2**64 - 1), *((rng.getrandbits(63), rng.getrandbits(64) | 1) for _ in range(200))]:
        product, (divisor, factor) = both(*np.array([a, b], np.uint64).view(np.int64))
        product, divisor, factor = (value % 2**64 for value in (product, divisor, factor))
        assert product == plain_product(a, b) % 2**64
        assert remainder(a, divisor) == remainder(b, divisor) == remainder(plain_product(factor, a) ^ divisor, b) == 0
