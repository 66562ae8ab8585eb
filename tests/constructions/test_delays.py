import itertools
import json
from pathlib import Path

import numpy as np
import pytest

from ccmsat import Matrix, enumerate_ccms, is_ccm, read_matrices, write_matrices
from ccmsat.algebra.orbit import members
from ccmsat.constructions.delays import golay_pair, steps_of

IEEE = {
    32: ("FA39C90A", "05C6C90A"),
    64: ("28D8282728D8D7D8", "D727D7D828D8D7D8"),
    128: ("C059CF563FA6CF56C059CF56C05930A9", "3FA630A9C05930A9C059CF56C05930A9"),
}
"""Ga and Gb of IEEE 802.11ad: the first chip is the highest bit, and 1 is +1."""


def by_polynomials(delays, weights):
    a = b = np.eye(1, 2 ** len(delays), dtype=complex)[0]
    for delay, weight in zip(delays, weights, strict=True):
        a, b = weight * a + np.roll(b, delay), weight * a - np.roll(b, delay)
    return np.column_stack([a, b])


def steps(cli, line):
    return json.loads(cli(f"analyze --json {line}").out)["steps"]


@pytest.mark.parametrize("n", IEEE)
def test_the_sequences_of_802_11ad(cli, n):
    cli(f"construct golay --standard 802.11ad -n {n} -o pair.bits --polarity 1=+1")
    assert tuple(f"{int(line, 2):0{n // 4}X}" for line in Path("pair.bits").read_text().splitlines()[1:]) == IEEE[n]


def test_the_correlator_of_the_standards_pair_has_the_standards_weights(cli):
    cli("construct golay --standard 802.11ad -n 32 -o pair.txt")
    text = cli("analyze pair.txt").out
    assert "delays: 1,4,8,2,16\n" in text and "correlator: -1,1,-1,1,-1; the outputs times 1,1\n" in text


@pytest.mark.parametrize("p", [2, 3, 4, 6, 10, 200])
def test_steps_come_back_from_their_pair(cli, p):
    random = np.random.default_rng(p)
    delays, exponents = random.permutation(2 ** np.arange(5)).tolist(), random.integers(p, size=5)
    line = f"construct golay -p {p} --delays {','.join(map(str, delays))} --weights"
    cli(line, ",".join(map(str, exponents)), "--entries", "exponents", "-o", "pair.jsonl")
    (pair,), found = read_matrices("pair.jsonl"), steps(cli, "pair.jsonl")
    values = pair.matrix.to_complex()
    assert is_ccm(pair.matrix) and np.allclose(values, by_polynomials(delays, np.exp(2j * np.pi * exponents / p)))
    assert (found["delays"], found["factors"]) == (delays, ["1", "1"])
    assert cli(line, ",".join(found["weights"])).out == cli("convert pair.jsonl").out


def test_arbitrary_phases_and_their_correlator(cli):
    pair = by_polynomials([2, 1, 4], np.exp([0.3j, 1.1j, 2j])) * np.exp([0.7j, 0.2j])
    write_matrices(pair, "pair.npy")
    found = steps(cli, "pair.npy")
    value = {name: [complex(str(word).replace("i", "j")) for word in words] for name, words in found.items()}
    assert np.allclose(by_polynomials(found["delays"], value["weights"]) * value["factors"], pair)
    matched = by_polynomials(found["delays"], value["correlator_weights"]) * value["correlator_factors"]
    assert np.allclose(sum(map(np.convolve, pair.T, matched.T)), 16 * np.eye(15)[7])


def test_all_4_phase_pairs_of_length_16():
    pairs = 1j ** np.concatenate([some for form in enumerate_ccms(16, 2) for some in members(form, [range(4)] * 2)])
    found = steps_of(pairs, 1e-9)
    assert (len(pairs), found.exist.sum()) == (106_496, 98_304)
    built = {}
    for pair, delays, weights, factors in zip(
        pairs[found.exist], *(field[found.exist] for field in found[1:]), strict=True
    ):
        key = (*delays, *weights.round())
        if key not in built:
            built[key] = by_polynomials(delays, weights.round())
        assert abs(built[key] * factors - pair).max() < 1e-9


def test_only_pairs_from_steps_have_steps():
    everything = np.array(list(itertools.product([1.0, -1.0], repeat=16))).reshape(-1, 8, 2)
    built = {
        (golay_pair(delays, weights).to_complex().real * factors).tobytes()
        for delays in itertools.permutations([1, 2, 4])
        for weights in itertools.product([1, -1], repeat=3)
        for factors in itertools.product([1, -1], repeat=2)
    }
    assert {pair.tobytes() for pair in everything[steps_of(everything, 1e-9).exist]} == built


@pytest.mark.parametrize("pair", ["++-\n+i+", "++++\n++--", "+0\n0+"])
def test_other_pairs_are_said_to_have_none(cli, pair):
    assert "delays and weights: none" in cli("analyze -", stdin=pair).out


def test_a_pair_of_length_1_needs_no_step(cli):
    write_matrices(Matrix([[0, 1]]), "pair.jsonl")
    assert steps(cli, "pair.jsonl")["delays"] == []


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("golay", "either --delays"),
        ("golay --standard 802.11ad", "either --delays"),
        ("golay --standard 802.11ad -n 32 --weights 1", "either --delays"),
        ("golay --standard 802.11ad -n 16", "32, 64, 128"),
        ("golay --standard 802.11 -n 32", "802.11ad"),
        ("golay --delays 1,4", "must be 1,2"),
        ("golay --delays 1,x", "whole numbers"),
        ("golay --delays 1,2 -n 8", "length 4"),
        ("golay --delays 1,2 --weights 1", "2 and 1"),
        ("golay --delays 1,2 --weights 1,2", "roots of unity"),
        ("golay --delays 1,2 --weights 1,i -p 2", "2-phase"),
        ("golay --delays 1,2 --weights 1,x", "'x'"),
        ("golay --delays 1 --weights 1 --entries exponents", "need -p"),
        ("golay --delays " + ",".join(str(2**e) for e in range(25)), "limit"),
        ("golay a.txt --delays 1", "no file"),
        ("kron a.txt b.txt --delays 1", "for golay"),
    ],
)
def test_refusals(cli, line, cause):
    assert cause in cli(f"construct {line}").error
