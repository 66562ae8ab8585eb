import itertools

import numpy as np
import pytest
from support import COUNTS, agrees

from ccmsat import Matrix, canonical_form
from ccmsat.solvers.formula.minimality import UNKNOWN, find_witness


def witness_of(partial, p):
    witness = np.empty(partial.shape, bool)
    return witness if find_witness(partial, p, witness, np.empty(partial.shape[1], bool)) else None


def every_matrix(n, k, p):
    matrices = np.array(list(itertools.product(range(p), repeat=n * k))).reshape(-1, n, k)
    return matrices, np.array([canonical_form(Matrix(m, p)) == Matrix(m, p) for m in matrices])


@pytest.mark.parametrize(("n", "k", "p"), [(1, 3, 3), (3, 2, 4), (4, 3, 2), (2, 3, 4), (4, 2, 3), (2, 2, 6), (5, 1, 5)])
def test_witnesses_against_every_matrix(n, k, p):
    matrices, is_canonical = every_matrix(n, k, p)
    assert [witness_of(m, p) is None for m in matrices] == is_canonical.tolist()
    random, forms, found = np.random.default_rng(n * k * p), matrices[is_canonical], 0
    for matrix in matrices[random.integers(len(matrices), size=600)]:
        partial = np.where(
            random.random((n, k)) < 0.2, UNKNOWN, matrix * (np.arange(n) > 0)[:, None] if n > 1 else matrix
        )
        if (witness := witness_of(partial, p)) is not None:
            found += 1
            assert (partial[witness] != UNKNOWN).all()
            assert not (forms[:, witness] == partial[witness]).all(axis=1).any()
    assert found > 100


def test_ties_between_columns_are_followed_to_the_end():
    """Random matrices seldom tie, so these take their columns from the images of two."""
    random = np.random.default_rng(0)
    for _ in range(2000):
        p, n = random.choice([3, 4, 6]), random.integers(2, 5)
        columns = random.integers(p, size=(2, n))[random.integers(2, size=5)]
        columns = columns * random.choice([1, -1], size=(5, 1)) + random.integers(p, size=(5, 1)) * np.arange(n)
        form = canonical_form(Matrix(columns.T % p, p))
        image = (form.exponents.astype(int) * random.choice([1, -1]) + random.integers(p) * np.arange(n)[:, None]) % p
        forms = np.array(sorted(min(c, tuple((c[-1] - e) % p for e in c[::-1])) for c in map(tuple, image.T))).T.copy()
        assert witness_of(form.exponents.astype(np.int64, order="C"), p) is None
        assert (witness_of(forms, p) is None) == (Matrix(forms, p) == form)


@pytest.mark.parametrize(
    ("size", "breaks", "cubes"),
    [
        ((4, 4, 4), "dynamic", "none"),
        ((4, 4, 4), "dynamic", "rows"),
        ((4, 4, 4), "order,dynamic", "columns"),
        ((4, 4, 4), "normalise,progressive,order,reversal,first,dynamic", "none"),
        ((3, 3, 6), "dynamic", "none"),
        ((4, 4, 2), "dynamic,full", "none"),
    ],
)
def test_one_solution_a_class(size, breaks, cubes):
    totals = agrees(size, solver="sat", breaks=breaks, cubes=cubes)
    assert totals.as_dict()["solutions"] == totals.classes == COUNTS[size][0]


def test_with_a_custom_break():
    totals = agrees((4, 4, 4), solver="sat", breaks=["dynamic", lambda m: m.require_equal(m[0, 1], 0)], cubes="rows")
    assert totals.as_dict()["solutions"] == totals.classes


def test_crosscheck_over_ranges(cli):
    assert cli("crosscheck -n 1..3 -k 1..4 -p 2..5 --break dynamic").status == 0


@pytest.mark.parametrize(
    "line",
    [
        "enumerate --solver cpsat",
        "enumerate --solver glucose",
        "enumerate --solver cadical",
        "enumerate --solver sat --proof proof",
        "encode",
        "encode --format icnf",
        "encode --format cpsat",
    ],
)
def test_it_is_refused_where_it_would_do_nothing(cli, line):
    assert "'full' has the same solutions" in cli(f"{line} -n 3 -k 2 --break dynamic").error


def test_a_folder_does_not_mix_dynamic_units_with_others(cli):
    line = "enumerate -n 3 -k 2 --solver sat --run-dir run --break"
    assert cli(line, "order,dynamic").status == 0 and "other breaks" in cli(line, "order").error
