from itertools import combinations

import pytest
from support import PLAIN, agrees, brute_force

from ccmsat import InputError, count_ccms, enumerate_ccms
from ccmsat.encodings.breaks import BUILT_IN

SOLVERS = ["sat", "cpsat"]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    "size",
    [
        (1, 3, 4),
        (2, 2, 2),
        (6, 2, 2),
        (7, 4, 2),
        (5, 3, 3),
        (4, 3, 3),
        (4, 4, 4),
        (3, 5, 5),
        (3, 3, 6),
        (4, 2, 8),
        (2, 3, 9),
    ],
    ids=str,
)
def test_the_full_break_leaves_one_solution_a_class(size, solver):
    agrees(size, solver=solver)
    totals = agrees(size, solver=solver, breaks="full")
    assert totals.tallies["solutions"] == totals.classes


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    "size", [(1, 2, 3), (1, 2, 2), (1, 2, 4), (3, 2, 4), (2, 3, 3), (2, 4, 2), (2, 2, 6), (2, 2, 8)], ids=str
)
def test_without_breaks_the_solutions_are_all_ccms(size, solver):
    assert agrees(size, solver=solver, breaks="none").tallies["solutions"] == sum(map(len, brute_force(*size)))


@pytest.mark.parametrize(
    ("size", "solver"),
    [
        pytest.param((4, 2, 4), "sat", marks=pytest.mark.slow),
        ((3, 2, 4), "sat"),
        ((3, 3, 3), "sat"),
        ((4, 4, 2), "sat"),
        ((3, 2, 4), "cpsat"),
    ],
    ids=str,
)
def test_every_subset_of_breaks_is_sound(size, solver):
    expected = sorted(map(min, brute_force(*size)))
    static = [name for name in BUILT_IN if name != "dynamic"]
    subsets = [names for count in range(1, len(static) + 1) for names in combinations(static, count)]
    for names in subsets + [(*names, "dynamic") for names in subsets[::5] if solver == "sat"]:
        assert sorted(m.columns for m in enumerate_ccms(*size, solver=solver, breaks=names)) == expected


def test_solution_counts_of_the_plain_breaks():
    assert [count_ccms(n, 4, solver="sat", breaks=PLAIN).tallies["solutions"] for n in (3, 4, 5)] == [8, 73, 684]


def test_a_break_may_be_a_function():
    def scaled(m):
        m.require_among(3 * m[0, 0] + 2, [2])
        m.require_lex_le(m.row(0), [0] * m.k)

    assert agrees((2, 2, 6), solver="sat", breaks=[scaled]).tallies["solutions"] == 6
    with pytest.raises(InputError, match=r"line \d+: IndexError"):
        count_ccms(2, 2, solver="sat", breaks=[lambda m: m[5, 5]])
