"""Conditions mean what they say, for every solver and kind of cubes, and none is lost in silence."""

import operator
import random
import re
from functools import reduce
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from pysat.solvers import Solver
from support import brute_force, random_break

from ccmsat import InputError, Model, Size, count_ccms
from ccmsat.encodings.alphabets import alphabet_for
from ccmsat.encodings.circuit import Circuit
from ccmsat.encodings.evaluation import admitted
from ccmsat.encodings.recipe import Recipe


@pytest.mark.parametrize("size", [(2, 2, 4), (3, 2, 2), (2, 2, 3), (3, 1, 6), (2, 1, 8), (2, 3, 2)], ids=str)
@pytest.mark.parametrize("alphabet", ["auto", "one-hot"])
def test_random_conditions_admit_what_a_plain_filter_of_all_matrices_does(size, alphabet):
    (n, k, p), rng = size, random.Random(f"{size} {alphabet}")
    every = np.array(list(product(range(p), repeat=n * k)))
    for _ in range(25):
        function, test = random_break(rng, n, k, p)
        expected = [row for row, entries in enumerate(every) if test(entries.reshape(n, k).tolist())]
        model = Recipe((function,)).breaks_on(Size(*size))
        assert admitted(model, every, range(n * k)).tolist() == expected
        places = rng.sample(range(n * k), rng.randrange(n * k))
        assert set(admitted(model, every[:, places], places)) >= set(expected)
        circuit = Circuit(model, alphabet_for(p, alphabet))
        for phases in model.zero_sums:
            circuit.imply([], circuit.holds(model.zero_sum(phases).spent()))
        words = [word for row in circuit.entries for word in row]
        with Solver(bootstrap_with=circuit.clauses) as solver:
            cubes = ([x for w, e in zip(words, row, strict=True) for x in circuit.alphabet.says(w, e)] for row in every)
            assert [row for row, cube in enumerate(cubes) if solver.solve(cube)] == expected


@pytest.mark.parametrize("cubes", ["none", "rows", "columns"])
@pytest.mark.parametrize(
    "options", [{"solver": "sat"}, {"solver": "cpsat"}, {"solver": "cpsat", "products": "integer"}], ids=str
)
def test_the_solvers_find_the_ccms_that_a_plain_filter_keeps(options, cubes):
    rng = random.Random(f"{options} {cubes}")
    for size in [(3, 2, 4), (2, 3, 3), (2, 4, 2)]:
        function, test = random_break(rng, *size)
        kept = [sum(test(list(zip(*columns, strict=True))) for columns in orbit) for orbit in brute_force(*size)]
        totals = count_ccms(*size, breaks=[function], cubes=cubes, jobs=1, **options)
        assert (totals.tallies["solutions"], totals.classes) == (sum(kept), sum(map(bool, kept)))


@pytest.mark.parametrize(
    "body",
    [
        "m.require(m[1, 1] == 0)",
        "return m[1, 1] == 0",
        "return [m[1, 1] <= 0, m[1, 1] < 4]",
        "yield ~(m[1, 1] != 0)",
        "m.require(m[1, c] == 0 for c in [1])",
        "seen = {m[0, 0], m[0, 0] + 4}; m.require((0 == m[1, 1]) & (m[0, 0] >= 0))",
        "m.require(m.row(1)[1:2] == [0])",
    ],
)
def test_every_way_of_stating_a_condition_is_heard(cli, body):
    Path("mine.py").write_text(f"def f(m):\n    {body}\n")
    result = cli("crosscheck -n 3 -k 4 --methods columns,sat --break default,mine.py:f")
    assert result.status == 1 and "sat: 1 missing" in result.out and "the break" not in result.err


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("m[1, 1] == 0", "dropped"),
        ("m[1, 1] <= m[1, 2]", "dropped"),
        ("m.column(0) == m.column(1)", "dropped"),
        ("(m[1, 1] == 0) | (m[1, 2] == 0)", "dropped"),
        ("m.zero_sum(m.row(1))", "dropped"),
        ("return {1: m[1, 1] == 0}", "dropped"),
        ("m.require(m[1, 1] == 0 or m[1, 2] == 0)", "(a) | (b)"),
        ("m.require(m[1, 1] != 0 and m[1, 2] == 0)", "(a) & (b)"),
        ("m.require(m[1, 1] == 0 and m[1, 2] == 0)", "(a) & (b)"),
        ("m.require(not m[1, 1] == 0)", "~(a)"),
        ("m.require((not m[1, 1] == 0) | (m[1, 2] == 0))", "~(a)"),
        ("m.require(m[1, 0] == m[1, 1] == m[1, 2])", "a < b < c"),
        ("m.require(0 < m[1, 1] < 3)", "a < b < c"),
        ("m.require(m[1, 1] in (0, 1))", "~(a)"),
        ("m.require(m[1, 1] in {0, 1})", "~(a)"),
        ("m.require(m[1, 1] == 0 if m[1, 0] == m[1, 2] else m[1, 1] == 1)", "~(a)"),
        ("return m[1, 1] == 0 or m[1, 2] == 0", "(a) | (b)"),
        ("return not m[1, 1] == m[1, 2]", "~(a)"),
        ("return all(m[1, c] == 0 for c in range(m.k))", "(a) & (b)"),
        ("m[1, 1] == 0 and m[1, 2] == 0", "(a) & (b)"),
        ("not m[1, 1] == m[1, 2]", "~(a)"),
        ("m[1, 1] in (0, 1)", "~(a)"),
        ("m.require_equal(max(m.row(1)), 0)", "~(a)"),
        ("m.require(m[1, 1] == 0 | m[1, 2] == 0)", "parentheses"),
        ("m.require(m[1, 1])", "not Exponent"),
    ],
)
def test_a_lost_condition_is_an_error_with_its_line(cli, body, cause):
    Path("mine.py").write_text(f"def f(m):\n    m.require_equal(m[0, 0], 0)\n    {body}\n")
    error = cli("enumerate -n 3 -k 4 --solver sat --break mine.py:f").error
    assert "mine.py, line 3: " in error and cause in error


@pytest.mark.parametrize(
    ("body", "remark"),
    [
        ("pass", "states nothing at any size"),
        ("m.require(m[1, 1] == m[1, 1])", "states nothing at any size"),
        ("return m[1, 1] in {0, 1}", "True or False"),
        ("if m[1, 0] == 0: m.require_equal(m[1, 1], 0)", "line 2: Python takes an exponent to equal no number"),
        ("if m[1, 0] != 0: m.require_equal(m[0, 0], 0)", "line 2: Python takes an exponent to equal no number"),
    ],
)
@pytest.mark.parametrize(
    "line", ["crosscheck -n 2..3 -k 2 --methods columns,sat", "enumerate -n 2 -k 2 --solver sat", "encode -n 2 -k 2"]
)
def test_a_doubtful_break_gets_one_notice(cli, line, body, remark):
    Path("mine.py").write_text(f"def f(m):\n    {body}\n")
    result = cli(f"{line} --break default,mine.py:f")
    assert result.status == 0 and len(re.findall(f"the break f: .*{remark}", result.err)) == 1


def test_a_break_that_speaks_at_one_size_gets_no_notice(cli):
    Path("mine.py").write_text("def f(m):\n    return [m[0, 0] == 0] * (m.n > 2)\n")
    assert "the break" not in cli("crosscheck -n 2..3 -k 2 --methods columns,sat --break mine.py:f").err


def test_default_stands_for_the_default_breaks(cli):
    line = "enumerate -n 4 -k 4 --solver sat --count --run-dir run"
    assert cli(line).out == cli(f"{line} --break default").out != ""
    assert "other breaks" in cli(f"{line} --break default,conjugation").error


def test_a_folder_tells_conditions_apart(tmp_path):
    count_ccms(2, 2, solver="sat", breaks=lambda m: (m[0, 0] == 0) | (m[0, 1] == 0), run_dir=tmp_path)
    with pytest.raises(Exception, match="other breaks"):
        count_ccms(2, 2, solver="sat", breaks=lambda m: (m[0, 0] == 0) | (m[0, 1] == 1), run_dir=tmp_path)


def test_a_long_chain_of_conditions_does_not_nest():
    def some_zero(m):
        return reduce(operator.or_, [m[0, 0] == 0] * 1500)

    assert count_ccms(2, 2, 2, solver="sat", breaks=some_zero).tallies["solutions"] == 4


def test_vectors_of_unequal_lengths_have_no_order():
    m = Model((3, 2, 4))
    with pytest.raises(InputError, match="lengths 2 and 3"):
        m.require(m.row(0) <= m.column(0))
