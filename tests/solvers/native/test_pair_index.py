import random
import runpy
from itertools import product

import numpy as np
import pytest
from support import ROOT, random_matrix

from ccmsat import Size, enumerate_ccms, find_ccm
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.common import overflow
from ccmsat.solvers.native.index import bitmap, flat
from ccmsat.solvers.native.index.completion import Completer
from ccmsat.solvers.native.pair_index import index, plan, tasks
from ccmsat.solvers.native.pair_index.plan import PairIndexPlan


def classes_of(search):
    return sorted(matrix for unit in range(len(search.weights)) for batch in search.run(unit) for matrix in batch)


def every_kind_of_tasks(size):
    yield from tasks.central_tasks(size)
    for d in range(2, 13, 2):
        cells = tasks.residue_cells(size, d) if d <= size.n else None
        if cells and cells[0].count * cells[1].count < 1e9:
            yield tasks.by_signatures(size, cells, d, 2)


@pytest.mark.parametrize(
    "size",
    [
        (2, 4),
        (3, 4),
        (5, 4),
        (8, 4),
        (11, 4),
        (12, 4),
        (13, 4),
        (10, 2),
        (20, 2),
        (8, 6),
        (5, 8),
        (6, 8),
        (4, 12),
        (4, 10),
    ],
    ids=str,
)
def test_no_tasks_and_no_cut_into_units_change_the_pairs(size, monkeypatch):
    size = Size(size[0], 2, size[1])
    expected = sorted(enumerate_ccms(size.n, 2, size.p, strategy="rows"))
    for module in (flat, plan):
        monkeypatch.setattr(module, "CHUNK", 7)
    monkeypatch.setattr(plan, "_LEAST_UNIT", 1000)
    monkeypatch.setattr(overflow, "_FIRST_CELLS", 2)
    for chosen in every_kind_of_tasks(size):
        assert classes_of(PairIndexPlan(size, 2, chosen)) == expected != []


@pytest.mark.parametrize("size", [(16, 2, 4), (18, 2, 4), (32, 2, 2), (10, 2, 6), (10, 2, 8), (6, 2, 20)], ids=str)
def test_the_search_of_version_1_agrees(size):
    assert classes_of(PairIndexPlan(Size(*size), 2)) == sorted(enumerate_ccms(*size, strategy="columns-v1"))


@pytest.mark.parametrize(("n", "p"), [(2, 4), (7, 4), (10, 4), (19, 2), (20, 2), (7, 6), (6, 8)])
def test_the_index_agrees_with_the_plain_test_on_every_pair_of_halves(n, p):
    """Nothing is dropped that stays within 2N at the frequencies tested, and nothing kept beyond the slack."""
    size = Size(n, 2, p)
    cells = [tasks._central_cells(size, parity, 1) for parity in (0, 1)]
    odd, even = np.divmod(np.arange(cells[0].count * cells[1].count), cells[0].count)
    search, work = PairIndexPlan(size, 1, tasks.Tasks(*cells, even, odd)), bitmap.IndexBuffers.empty(index.ROWS)
    found = np.concatenate([search.flat_codes(chunk, work) for chunk in range(len(search._chunks.owners))])
    kept = np.bincount(found @ p ** np.arange(n), minlength=p**n)
    alive, peaks = np.arange(p**n), np.zeros(p**n)
    values = np.exp(2j * np.pi * (alive[:, None] // p ** np.arange(n) % p) / p)
    for turn in flat.frequencies(1 / 4 if p == 2 else 1 / 2):
        waves = np.exp(2j * np.pi * np.outer(np.arange(n), [turn, turn + 0.5]))
        peaks[alive] = np.maximum(peaks[alive], (abs(values @ waves) ** 2).max(axis=1))
        keep = peaks[alive] <= 2 * n * 1.002
        alive, values = alive[keep], values[keep]
    assert (kept[peaks <= 2 * n * 1.0005] == 1).all() and not kept[peaks > 2 * n * 1.002].any() and kept.any()


@pytest.mark.parametrize(("n", "p"), [(9, 4), (10, 4), (20, 4), (15, 2), (16, 2), (7, 6), (8, 12)])
def test_every_code_has_an_image_among_the_tasks_without_signatures(n, p, monkeypatch):
    monkeypatch.setattr(tasks, "_LEAST_CENTRAL_GROUP", 1)
    size, rng = Size(n, 2, p), random.Random(n)
    for chosen in tasks.central_tasks(size):
        search = PairIndexPlan(size, 2, chosen)
        assert all(len(search.chunks_of(random_matrix(rng, n, 1, p).exponents.T)) for _ in range(100))


@pytest.mark.parametrize(("n", "p"), [(13, 12), (12, 10), (10, 16), (9, 24)])
def test_a_factor_that_length_and_phases_share_wastes_no_symmetry(n, p):
    chosen = tasks.by_centres(Size(n, 2, p))
    tested = chosen.even_cells.sizes(chosen.even) @ chosen.odd_cells.sizes(chosen.odd)
    assert 1 <= tested / (p**n / (4 * p * p)) < 2.1


def test_chunks_of_unequal_lengths_change_no_pair(monkeypatch):
    monkeypatch.setattr(plan, "_LEAST_UNIT", 1000)
    monkeypatch.setattr(plan, "_LEAST_CHUNKS", 40)
    size = Size(32, 2, 2)
    search = PairIndexPlan(size, 2, tasks.by_centres(size))
    assert len(set(search._lengths)) > 1 and len(search._chunks.owners) > len(search._odds)
    assert classes_of(search) == sorted(enumerate_ccms(32, 2, 2))


@pytest.mark.parametrize(("n", "d"), [(9, 4), (12, 4), (10, 8), (11, 8)])
def test_the_tasks_cover_every_two_complementary_compressions(n, d):
    coverage, size = runpy.run_path(str(ROOT / "benchmarks" / "compressions.py"))["coverage"], Size(n, 2, 4)
    chosen = tasks.by_signatures(size, tasks.residue_cells(size, d), d, 1)
    whole = coverage(chosen, n)
    assert whole.listed > whole.with_mate > whole.left_out == 0
    assert coverage(chosen._replace(even=chosen.even[::2], odd=chosen.odd[::2]), n).left_out > 0


@pytest.mark.parametrize(("n", "k", "p"), [(2, 2, 4), (3, 2, 4), (4, 3, 3), (5, 2, 4), (3, 3, 6), (6, 4, 2)])
def test_completion_finds_exactly_the_last_codes(n, k, p):
    rng, every = random.Random(1), np.array(list(product([0], *[range(p)] * (n - 1))))

    def lobes(codes):
        values = np.exp(2j * np.pi * codes / p)
        return np.stack([(values[..., :-j] * values[..., j:].conj()).sum(axis=-1) for j in range(1, n)], axis=-1)

    sets = [m.exponents.T[:-1] for m in enumerate_ccms(n, k, p)]
    sets = np.array(sets + [random_matrix(rng, n, k - 1, p).exponents.T for _ in range(50)])
    owners, codes = Completer(p).last_codes(sets)
    right = np.argwhere(abs(lobes(sets).sum(axis=1)[:, None] + lobes(every)).max(axis=2) < 1e-9)
    assert sorted(zip(owners.tolist(), codes.tolist(), strict=True)) == [(o, every[c].tolist()) for o, c in right]


def test_completion_at_the_open_length():
    *others, last = find_ccm(29, 4).matrix.columns
    assert [(e - last[0]) % 4 for e in last] in Completer(4).last_codes(np.array([others]))[1].tolist()


@pytest.mark.parametrize(("n", "p"), [(26, 4), (11, 20), (8, 64), (7, 100)])
def test_a_long_search_has_many_even_units(n, p, monkeypatch):
    monkeypatch.setattr(bitmap, "tabulate", lambda *_: None)
    weights = Method(strategy="pair-index").plan(Size(n, 2, p)).weights
    assert len(weights) > 200 and weights.max() < 0.01 * weights.sum()
