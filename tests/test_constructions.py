import json
from itertools import combinations, product

import numpy as np
import pytest
from support import DATA, brute_force, true_orbit

import ccmsat
from ccmsat import InputError, Matrix, canonical_form, constructions_of, enumerate_ccms, is_ccm
from ccmsat.constructions import products

PAIR, TRIAD = Matrix([[0, 0], [0, 1], [2, 0]], 4), Matrix([[0, 0, 0], [0, 1, 2]], 3)
TABLES = {
    2: (2, 2, 0, 2, 2),
    3: (5, 5, 0, 1, 5),
    4: (24, 17, 2, 6, 22),
    5: (133, 0, 0, 3, 94),
    6: (1448, 0, 2, 27, 471),
}


def test_mixed_phases_are_lifted():
    product_ = ccmsat.kronecker(PAIR, TRIAD)
    assert product_.p == 12 and is_ccm(product_)
    assert np.allclose(product_.to_complex(), np.kron(PAIR.to_complex(), TRIAD.to_complex()))
    joined = ccmsat.concatenate(Matrix([[0, 0], [0, 1]], 2), TRIAD)
    assert (joined.k, joined.p, is_ccm(joined)) == (5, 6, True)
    with pytest.raises(InputError, match="3 and 2"):
        ccmsat.concatenate(PAIR, TRIAD)


def test_products_of_any_inputs_are_ccms():
    binary = [m for n in (2, 4, 8, 10) for m in enumerate_ccms(n, 2, 2)]
    pairs = [m for n in (1, 3, 5, 6) for m in enumerate_ccms(n, 2, 4)]
    for g, a, b in product(binary, pairs, pairs[:3]):
        made = products.turyn(g, a), products.triple_product(g, a, b), products.add_lengths(a, b, 2)
        assert [m.n for m in made] == [g.n * a.n, g.n * a.n * b.n, a.n + b.n] and all(map(is_ccm, made))
    assert is_ccm(products.multiply_length(TRIAD, 3)) and is_ccm(products.add_lengths(TRIAD, TRIAD, 3))


def test_census_gives_the_papers_tables(cli):
    rows = json.loads(cli("census -n 2..6 -k 4 -p 4 --json").out)
    keys = "classes", "hadamard", "kronecker", "concatenation", "dual_pair"
    assert {row["n"]: tuple(row[key] for key in keys) for row in rows} == TABLES
    assert cli("census -n 3 -k 3 -p 3 --format csv").out.splitlines()[1] == "3,2,1458,2,0,0,"
    assert r"2 & 2 & 9216 & 2 & 0 & 2 & 2 \\" in cli("census -n 2 -k 4 --format latex").out
    assert "rising range" in cli("census -n 6..2 -k 4").error


@pytest.mark.parametrize(
    "size", [(3, 4, 2), (4, 4, 2), (3, 3, 3), (2, 4, 4), (3, 2, 4), (4, 2, 4), (2, 6, 2), (1, 2, 4)], ids=str
)
def test_reach_against_every_member_of_the_class(size):
    n, k, p = size
    for orbit in brute_force(*size):
        members = [Matrix.from_columns(columns, p) for columns in orbit]
        values = [m.to_complex() for m in members]
        found = constructions_of(members[0])
        assert found["hadamard"] == any(np.allclose(v @ v.conj().T, k * np.eye(n)) for v in values)
        assert found["concatenation"] == any(is_ccm(v[:, :cut]) for v in values for cut in range(1, k))
        assert found["dual_pair"] == (any(is_ccm(v.real) and is_ccm(v.imag) for v in values) if p == 4 else None)


@pytest.mark.parametrize(("n", "p"), [(4, 2), (8, 2), (4, 4), (6, 4)])
def test_kronecker_classes_are_those_of_all_products(n, p):
    def normalised(length):
        orbits = (true_orbit(m.columns, p) for m in enumerate_ccms(length, 2, p))
        return [Matrix.from_columns(c, p) for orbit in orbits for c in orbit if c[0][0] == c[1][0] == 0]

    splits = [(normalised(d), normalised(n // d)) for d in range(2, n) if n % d == 0]
    built = {canonical_form(ccmsat.kronecker(a, b)) for sides in splits for a, b in product(*sides)}
    assert built == {m for m in enumerate_ccms(n, 4, p) if constructions_of(m)["kronecker"]}


@pytest.mark.parametrize("n", TABLES)
def test_the_ternary_route_reaches_exactly_the_dual_pair_classes(n):
    found = ccmsat.dual_pair_classes(n, 4)
    assert len(found) == TABLES[n][4]
    assert found == sorted(m for m in enumerate_ccms(n, 4) if constructions_of(m)["dual_pair"])


def test_the_appendix_classes_without_dual_pairs():
    classes = [reading.matrix for reading in ccmsat.read_matrices(DATA / "appendix.txt", 4)][7:]
    assert [i for i, m in enumerate(classes, 1) if not constructions_of(m)["dual_pair"]] == [23, 24]


def test_the_dual_pair_theorem_on_all_small_pairs():
    ternary = [np.reshape(e, (2, 2)) for e in product((-1, 0, 1), repeat=4)]
    for a, b in combinations(ternary, 2):
        holds = (abs(a) + abs(b) == 1).all() and a[0] @ a[1] == b[0] @ b[1] == (b @ a.T - a @ b.T)[0, 1] == 0
        assert (ccmsat.dual_pair_fault(a, b) is None) == holds
        assert not holds or is_ccm(ccmsat.dual_pair(a, b))


@pytest.mark.parametrize(
    ("a", "b", "fault"),
    [
        ("1 1\n1 -1", "1 0\n0 0", "condition (i)"),
        ("1 1\n1 1", "0 0\n0 0", "A is not a ternary CCM"),
        ("1 1\n0 0", "0 0\n1 1", "condition (ii)"),
    ],
)
def test_construct_names_the_condition_that_fails(cli, tmp_path, a, b, fault):
    (tmp_path / "a").write_text(a)
    (tmp_path / "b").write_text(b)
    result = cli("construct dual-pair a b")
    assert (result.status, result.out) == (1, "") and fault in result.err


def test_construct_and_split_commands(cli, tmp_path):
    parts = cli("ternary split -", stdin="[[1, 1], [i, -i]]")
    assert (parts.status, parts.out) == (0, "[[1, 1], [0, 0]]  # values\n[[0, 0], [1, -1]]  # values\n")
    for name, text in zip("abcd", [*parts.out.splitlines(), "1 1\n1 -1", "1 1\n1 1"], strict=True):
        (tmp_path / name).write_text(text)
    assert cli("construct dual-pair a b").out == "[[1, 1], [i, -i]]\n"
    assert cli("construct concat c c").out == "[[1, 1, 1, 1], [1, -1, 1, -1]]\n"
    assert cli("verify -", stdin=cli("construct kron c c").out).status == 0
    assert cli("construct kron c d").status == 1
    assert "ternary" in cli("construct kron a c --entries values").error
