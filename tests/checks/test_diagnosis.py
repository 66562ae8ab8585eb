import itertools
import json
import random

import numpy as np
import pytest
from support import random_matrix

from ccmsat import Matrix, find_ccm, is_ccm, write_matrices
from ccmsat.algebra.correlation import nonzero_sidelobes
from ccmsat.checks.repair import repairs
from ccmsat.constructions.delays import standard_pair


def changed(matrix, changes):
    exponents = matrix.exponents
    for code, chip, turn in changes:
        exponents[chip, code] += turn
    return Matrix(exponents, matrix.p)


def plain_repairs(matrix):
    singles = list(itertools.product(range(matrix.k), range(matrix.n), range(1, matrix.p)))
    for count in (1, 2):
        tried = [list(some) for some in itertools.combinations(singles, count) if len({c[:2] for c in some}) == count]
        bad = nonzero_sidelobes(np.array([changed(matrix, some).exponents for some in tried]), matrix.p).any(axis=1)
        if not bad.all():
            return list(itertools.compress(tried, ~bad))
    return []


@pytest.mark.parametrize(
    "size", [(2, 2, 2), (2, 4, 4), (3, 2, 4), (4, 2, 6), (5, 3, 3), (10, 2, 2), (7, 4, 2)], ids=str
)
def test_repairs_against_trying_everything(size):
    (n, k, p), rng, good, found = size, random.Random(1), find_ccm(*size).matrix, 0
    for trial in range(24):
        slips = [(rng.randrange(k), rng.randrange(n), rng.randrange(1, p)) for _ in range(trial % 4)]
        if not is_ccm(matrix := changed(good, slips) if slips else random_matrix(rng, n, k, p)):
            assert repairs(matrix, 10**6) == plain_repairs(matrix)
            found += bool(plain_repairs(matrix))
    assert found > 4


def diagnosis(cli, text, flags=""):
    result = cli(f"verify - --json {flags}", stdin=text)
    assert result.status == 1
    return json.loads(result.out)["diagnosis"]


def test_a_flipped_chip_of_ga128_is_named(cli):
    write_matrices(changed(standard_pair("802.11ad", 128), [(0, 36, 1)]), "pair.txt")
    result = cli("verify pair.txt")
    assert result.status == 1 and "\n  a CCM if chip 37 of code 1 is negated\n" in result.out
    assert json.loads(cli("verify pair.txt --json").out)["diagnosis"]["repairs"] == [
        [{"code": 1, "chip": 37, "factor": "-1"}]
    ]


@pytest.mark.parametrize("second", [(0, 700, 1), (0, 701, 1), (1, 700, 1)])
def test_two_wrong_chips_at_length_1024(cli, second):
    write_matrices(changed(find_ccm(1024, 2).matrix, [(0, 99, 2), second]), "pair.txt")
    wanted = (
        f"a CCM if chip 100 of code 1 is negated and chip {second[1] + 1} of code {second[0] + 1} is multiplied by -i"
    )
    assert wanted in cli("verify pair.txt").out


def test_past_the_limit_no_search_is_claimed(cli, monkeypatch):
    monkeypatch.setattr("ccmsat.checks.repair.MAX_CHANGES", 7)
    assert "not looked for" in cli("verify -", stdin="++++\n+++-").out
    assert diagnosis(cli, "++++\n+++-")["repairs"] is None


@pytest.mark.parametrize(
    ("text", "flags", "key", "value", "words"),
    [
        ("+++-\n+++-", "", "periodic", True, "periodically complementary"),
        ("+++---++++++\n+++---------", "", "samples_per_chip", 3, "length 4 with 3 samples a chip"),
        ("++++--\n++ii++", "", "samples_per_chip", 2, "length 3 with 2 samples a chip"),
        ("++++\n++++", "", "complementary_up_to", 0, "not a CCM"),
        ("+++-+++-\n++-+++-+", "", "complementary_up_to", 3, "complementary up to shift 3"),
        ("+-+- ---+ +--+ +++", "--pad", "turyn_weights", [1, 1, 2, 2], "Turyn's type"),
        ("+++ +--+ +-+- ---+", "--pad", "turyn_weights", [2, 2, 1, 1], "--weights 2,2,1,1"),
        ("++++ ---+ +--+ +++", "--pad", "turyn_weights", None, "not a CCM"),
        ("++++\n++++", "", "samples_per_chip", None, "not a CCM"),
        ("++++--\n++++--", "", "samples_per_chip", None, "not a CCM"),
    ],
)
def test_what_a_set_is_instead(cli, text, flags, key, value, words):
    assert diagnosis(cli, text, flags)[key] == value and words in cli(f"verify - {flags}", stdin=text).out


def test_periodic_sums_against_their_definition(cli):
    matrices = [random_matrix(random.Random(seed), 3, 2, 3) for seed in range(60)]
    write_matrices(matrices, "all.jsonl")
    said = [json.loads(line)["diagnosis"]["periodic"] for line in cli("verify all.jsonl --json").out.splitlines()]
    sums = [np.vdot(m.to_complex(), np.roll(m.to_complex(), 1, axis=0)) for m in matrices]
    assert said == [abs(total) < 1e-9 for total in sums] and 0 < sum(said) < 60


def test_only_the_first_failures_of_a_long_list_are_diagnosed(cli):
    lines = cli("verify - --json", stdin="[[1, 1], [1, 1]]\n" * 102).out.splitlines()
    assert [json.loads(line)["diagnosis"] is None for line in lines] == [False] * 100 + [True] * 2


@pytest.mark.parametrize(("weights", "status"), [("1,1,2,2", 0), ("0.5,1/2,1,1", 0), ("1,1,1,1", 1), ("2,2,1,1", 1)])
def test_weights(cli, weights, status):
    line, text = f"verify - --pad --weights {weights}", "+-+- ---+ +--+ +++"
    words, record = cli(line, stdin=text), json.loads(cli(line, "--json", stdin=text).out)
    assert words.status == status and "a CCM" not in words.out
    assert (record["ccm"], record["weighted"]["complementary"]) == (False, status == 0)


def test_weights_on_roots_of_unity_are_exact(cli):
    text = "[[1, 1, 1], [1, e(1/6), e(5/6)]]\n[[1, 1, 1], [-1, e(1/6), e(5/6)]]"
    assert "1 of 2 matrices are complementary with the weights 1,1,1" in cli("verify - --weights 3,3,3", stdin=text).out
    assert "0 of 2" in cli("verify - --weights 999999,1000000,1000000", stdin=text).out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("1", "1 weight for 2 codes"),
        ("0,1", "above 0"),
        ("1,-1", "positive"),
        ("1,0.123456789", "limit"),
        ("1,1 --sets", "--sets"),
    ],
)
def test_bad_weights(cli, flags, cause):
    assert cause in cli(f"verify - --weights {flags}", stdin="++\n+-").error
