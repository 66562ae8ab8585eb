import json
from itertools import combinations

import numpy as np
import pytest

from ccmsat import (
    Matrix,
    Size,
    are_orthogonal,
    doppler_sidelobes,
    find_ccm,
    is_ccm,
    pulse_train,
    summed_cross_correlation,
)
from ccmsat.algebra import correlation
from ccmsat.constructions.orthogonal import Families
from ccmsat.constructions.planner import Planner
from ccmsat.design.seeds import stored_seeds


def plain_cross(first, second):
    return sum(
        np.correlate(b, a, "full").conj() for a, b in zip(first.to_complex().T, second.to_complex().T, strict=True)
    )


def test_every_family_is_orthogonal():
    families, names = Families(Planner(stored_seeds())), set()
    for size in (
        Size(n, k, p) for n in (1, 2, 3, 5, 6, 9, 10, 16, 20, 30, 70) for k in (2, 3, 4, 6, 8) for p in (2, 3, 4, 6)
    ):
        for family in list(families._options(size))[:8] if families.best(size) else ():
            sets = family.build()
            assert len(sets) == family.count and all(matrix.size == size and is_ccm(matrix) for matrix in sets), family
            assert all(abs(plain_cross(a, b)).max() < 1e-6 for a, b in combinations(sets, 2)), family
            names.add(family.name)
    assert len(names) == 9


@pytest.mark.parametrize(
    ("size", "count"), [((16, 4, 2), 4), ((47, 4, 2), 2), ((27, 3, 3), 3), ((15, 4, 4), 4), ((8, 8, 2), 8)], ids=str
)
def test_find_gives_them(size, count):
    sets = find_ccm(*size, sets=count).matrices
    assert len(sets) == count and all(are_orthogonal(a, b) for a, b in combinations(sets, 2))
    assert not are_orthogonal(sets[0], sets[0])
    other = find_ccm(*size, best="sidelobe", time_limit=0.01).matrix
    assert np.allclose(summed_cross_correlation(sets[1], other), plain_cross(sets[1], other))


def test_the_commands(cli):
    family = cli("find -n 16 -k 4 -p 2 --sets 4").out
    assert cli("verify - --sets", stdin=family).out.endswith("mutually orthogonal: a complete complementary code\n")
    doubled = family + family.splitlines()[0]
    result = cli("verify - --sets", stdin=doubled)
    assert result.status == 1 and "sets 1 and 5 are not orthogonal: the sum at shift 0 has modulus 64" in result.out
    rows = json.loads(cli("analyze - --sets --json", stdin=doubled).out.splitlines()[-1])["summed_cross_correlation"]
    assert [row["peak"] for row in rows[:4]] == [0, 0, 0, 64]
    assert (cli("find -n 16 -k 4 --sets 5").status, cli("find -n 47 -k 4 -p 2 --sets 3").status) == (1, 3)


@pytest.mark.parametrize(("size", "order"), [((64, 2, 2), 2), ((10, 2, 4), 3), ((5, 3, 3), 1)], ids=str)
def test_a_train_cancels_doppler_to_its_order(size, order):
    slow, fast = doppler_sidelobes(pulse_train(find_ccm(*size).matrix, order), [0.002, 0.004])
    assert fast / slow == pytest.approx(2 ** (order + 1), rel=0.02)


def test_eight_pulses_of_a_pair(cli):
    train = cli("construct train - --order 2", stdin=cli("find -n 64 -k 2 -p 2").out).out
    (row,) = json.loads(cli("analyze - --doppler 0.1 --json", stdin=train).out)["doppler"]
    assert row["peak_sidelobe_db"] < -70
    assert "--order" in cli("construct train -").error


@pytest.mark.parametrize("size", [(4, 4, 2), (3, 3, 3), (5, 4, 8)], ids=str)
def test_all_sets_at_once_agree_with_every_two(size, monkeypatch):
    monkeypatch.setattr(correlation, "_POINTS_AT_ONCE", 8)
    sets = list(find_ccm(*size, sets=size[1] if size[0] < 5 else 2).matrices)
    assert correlation.all_orthogonal(sets)
    for number in range(len(sets)):
        broken = sets[number].exponents.copy()
        broken[1, 1] += 1
        assert not correlation.all_orthogonal([*sets[:number], Matrix(broken, size[2]), *sets[number + 1 :]])
