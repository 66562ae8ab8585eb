from importlib.resources import files
from itertools import product
from math import comb

import numpy as np
import pytest
from support import COUNTS, DATA, brute_force

import ccmsat
from ccmsat import Size, canonical_form, count_ccms, enumerate_ccms
from ccmsat.runs.records import read_record
from ccmsat.solvers.native import registry
from ccmsat.solvers.native.common import packing
from ccmsat.solvers.native.registry import SEARCHES

STRATEGIES = ["columns", "rows"]
TINY = [(1, 1, 2), (1, 3, 4), (2, 1, 3), (2, 2, 2), (4, 2, 2), (8, 2, 2), (3, 4, 2), (4, 4, 2), (2, 6, 2), (2, 8, 2)]
TINY += [(2, 3, 3), (3, 3, 3), (3, 2, 4), (4, 2, 4), (2, 4, 4), (2, 3, 6), (3, 2, 6), (3, 2, 8), (2, 2, 10)]


def is_quick(n, k, p):
    if k == 2 and p in (2, 4):
        return n <= (74 if p == 2 else 33)
    return p ** (n - 1 if k > 2 else n // 2) < 70_000 and COUNTS[n, k, p][0] < 500_000


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("size", TINY, ids=str)
def test_classes_are_the_orbits_of_a_brute_force(size, strategy):
    orbits = brute_force(*size)
    run = enumerate_ccms(*size, strategy=strategy)
    assert sorted(matrix.columns for matrix in run) == sorted(map(min, orbits))
    assert (run.totals.matrices, run.totals.complete) == (sum(map(len, orbits)), True)


@pytest.mark.parametrize(
    "size", [pytest.param(size, marks=[] if is_quick(*size) else pytest.mark.slow) for size in COUNTS], ids=str
)
def test_known_counts(size):
    totals = count_ccms(*size)
    assert (totals.classes, totals.matrices, totals.complete) == (*COUNTS[size], True)


@pytest.mark.parametrize(
    "size",
    [
        *[(6, 4, 4), (10, 4, 2), (8, 3, 3), (5, 3, 6), (4, 4, 6), (4, 4, 8), (3, 6, 4), (6, 6, 2), (5, 8, 2)],
        *[(4, 5, 5), (3, 5, 6), (3, 6, 3), (4, 6, 3), (20, 2, 2), (11, 2, 4), (12, 2, 4), (8, 2, 6), (6, 2, 8)],
        *[(4, 3, 12), (3, 3, 15), (4, 2, 30)],
    ],
    ids=str,
)
def test_the_strategies_find_the_same_classes(size):
    columns, rows = (enumerate_ccms(*size, strategy=strategy) for strategy in STRATEGIES)
    found = sorted(columns)
    assert found and found == sorted(rows)
    assert columns.totals.matrices == rows.totals.matrices == sum(map(ccmsat.orbit_size, found))
    assert all(ccmsat.is_ccm(matrix) and canonical_form(matrix) == matrix for matrix in found)


@pytest.mark.parametrize(
    ("size", "strategy"), list(product([(5, 4, 4), (6, 3, 3), (6, 2, 4), (3, 6, 4)], STRATEGIES)), ids=str
)
def test_a_useless_hash_costs_only_time(size, strategy, monkeypatch):
    expected = sorted(enumerate_ccms(*size))
    monkeypatch.setattr(packing, "scrambled", lambda count: np.arange(count) % 2)
    assert sorted(enumerate_ccms(*size, strategy=strategy)) == expected


def test_the_appendix_maps_one_to_one_onto_our_classes():
    printed = [reading.matrix for reading in ccmsat.read_matrices(DATA / "appendix.txt", 4)]
    assert len(printed) == 2 + 5 + 24
    assert sorted(map(canonical_form, printed)) == sorted(m for n in (2, 3, 4) for m in enumerate_ccms(n, 4))


@pytest.mark.parametrize("n", [5, 6])
def test_shipped_representatives_regenerate(n, cli):
    shipped = (files("ccmsat") / "data" / f"classes-4phase-{n}x4.jsonl").read_text().splitlines()
    assert shipped == sorted(cli(f"enumerate -n {n} -k 4 --format jsonl").out.splitlines())


def test_orbit_sizes_beyond_64_bits():
    assert count_ccms(2, 64, 2).matrices == 2**64 * comb(64, 32)
    assert count_ccms(1, 100, 3).matrices == 3**100


@pytest.mark.parametrize(
    ("name", "size"),
    [(name, size) for name in SEARCHES for size in TINY if SEARCHES[name].serves(Size(*size))],
    ids=str,
)
def test_every_search_finds_the_orbits_of_a_brute_force(size, name):
    run = enumerate_ccms(*size, strategy=name)
    assert sorted(matrix.columns for matrix in run) == sorted(map(min, brute_force(*size)))
    assert run.totals.search in (name, "none")


@pytest.mark.parametrize(
    ("size", "strategy", "search", "method"),
    [
        ((4, 4, 4), "auto", "buckets", "columns"),
        ((5, 3, 3), "columns-v1", "whole-buckets", "columns"),
        ((16, 3, 3), "columns", "triad-index", "columns"),
        ((6, 2, 8), "auto", "interleave", "columns"),
        ((18, 2, 4), "columns", "pair-index", "columns"),
        ((3, 2, 4), "rows", "rows", "rows"),
    ],
)
def test_totals_and_manifest_name_the_search(size, strategy, search, method, tmp_path):
    totals = count_ccms(*size, strategy=strategy, run_dir=tmp_path)
    assert (totals.search, totals.method) == (search, method)
    assert read_record(tmp_path / "manifest")[0]["search"] == search


def test_a_search_refuses_a_size_that_it_does_not_serve(cli):
    assert "serves K = 2, not 4-phase 4 x 4" in cli("enumerate -n 4 -k 4 --strategy pair-index").error
    assert "interleave" in cli("enumerate -n 4 -k 2 --strategy buckets --estimate").error


def test_the_help_names_every_strategy(cli):
    unwrapped = "".join(cli("enumerate --help").out.split())
    assert [name for name in registry.STRATEGIES if name not in unwrapped] == []
