import csv

import pytest
from support import COUNTS, ROOT

from ccmsat import Size, find_ccm, is_ccm
from ccmsat.algebra.existence import obstruction
from ccmsat.constructions.planner import Planner
from ccmsat.design.seeds import stored_seeds


@pytest.mark.parametrize(
    "size",
    [
        (128, 2, 2),
        (520, 2, 2),
        (1024, 2, 2),
        (22, 2, 4),
        (24, 2, 4),
        (18, 2, 4),
        (330, 2, 4),
        (45, 3, 3),
        (23, 3, 3),
        (1, 7, 5),
    ],
    ids=str,
)
def test_found_by_construction(size):
    finding = find_ccm(*size)
    assert finding.matrix.size == Size(*size) and is_ccm(finding.matrix.to_complex(), 1e-6)
    assert finding.status == "found" and "search" not in finding.explanation


def test_four_codes_of_every_length_to_64():
    for n in range(1, 65):
        finding = find_ccm(n, 4)
        assert finding.matrix.size == Size(n, 4, 4) and is_ccm(finding.matrix) and "search" not in finding.explanation


def test_find_agrees_with_the_known_counts():
    for (n, k, p), (classes, _) in COUNTS.items():
        assert find_ccm(n, k, p).status == ("found" if classes else "impossible")
        assert not (classes and obstruction(Size(n, k, p)))


def test_the_three_outcomes(cli):
    found = cli("find -n 6 -k 5 -p 5 --format jsonl")
    assert found.status == 0 and "first solution" in found.err and cli("verify -", stdin=found.out).status == 0
    for size, reason in {"-n 7 -k 2": "exhaustive search", "-n 18 -k 2 -p 2": "Eliahou", "-n 9 -k 3": "primes"}.items():
        result = cli(f"find {size}")
        assert (result.status, result.out) == (1, "") and reason in result.err
    unknown = cli("find -n 61 -k 2 --time-limit 1")
    assert (unknown.status, unknown.out) == (3, "")
    assert "4-phase 60 x 2, 4-phase 64 x 2, 4-phase 61 x 4" in unknown.err
    assert cli("find -n 122 -k 2 -p 2").status == 1
    assert [cli(f"find -n {n} -k 2 -p 2").status for n in (130, 148, 194)] == [1, 1, 3]
    assert "limit" in cli("find -n 999999999 -k 2").error


@pytest.mark.parametrize(
    "size",
    [(8, 4, 2), (4, 4, 2), (3, 4, 2), (2, 4, 4), (64, 8, 2), (16, 16, 2), (9, 6, 3), (6, 6, 2), (10, 6, 4)],
    ids=str,
)
def test_no_code_is_a_multiple_of_another(size):
    matrix = find_ccm(*size).matrix
    assert len({tuple(column) for column in ((matrix.exponents - matrix.exponents[0]) % matrix.p).T}) == matrix.k


def test_repeats_that_cannot_be_avoided_are_named():
    assert "multiples" in find_ccm(2, 4, 2).explanation


def test_every_size_that_the_counts_show_to_exist_is_built():
    planner = Planner(stored_seeds())
    with (ROOT / "docs" / "counts.csv").open() as file:
        sizes = [Size(*(int(row[key]) for key in "nkp")) for row in csv.DictReader(file) if row["classes"] != "0"]
    assert [size for size in sizes if size.k <= 4 and not planner.route(size)] == []
