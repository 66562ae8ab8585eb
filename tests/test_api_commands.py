"""The Python form of each command gives what the command gives."""

import json
import warnings
from pathlib import Path

import numpy as np
import pytest
from pysat.solvers import Solver
from support import COUNTS, GOLAY, PAIR

import ccmsat
from ccmsat import InputError, Matrix, Size


def loses_classes(m):
    m.require(m[1, 1] == 0)


def shown(result):
    """What a notebook shows."""
    from IPython.lib.pretty import pretty

    return pretty(result)


def test_crosscheck(cli):
    result = ccmsat.crosscheck([2, 3], 4, methods=["columns", "rows"])
    assert result.agree and result.totals[Size(3, 4, 4)]["rows"].classes == 5
    assert result.as_dict() == json.loads(cli("crosscheck -n 2,3 -k 4 --methods columns,rows --json").out)
    assert shown(result).splitlines()[-1] == "verdict: agree"
    result = ccmsat.crosscheck(range(2, 5), 2, 2, methods="columns,sat", breaks=["default", loses_classes])
    assert not result.agree and result.verdict == "disagree" and ccmsat.is_ccm(result.differences[0].witness)


def test_check_break(cli):
    result = ccmsat.check_break(3, 4, breaks="default")
    assert result.sound and result.lost is None and shown(result) + "\n" == cli("check-break -n 3 -k 4").out
    result = ccmsat.check_break(range(2, 6), 2, 2, breaks=["default", loses_classes])
    assert not result.sound and result.lost.size == Size(2, 2, 2)


def test_bench_takes_a_function_that_no_other_process_can_import():
    import pandas

    rows = ccmsat.bench(3, 4, solvers="sat", breaks=[["default", lambda m: m.require(m[0, 0] == 0)]], repeats=1)
    table = pandas.DataFrame(rows)
    assert table.loc[0, ["case", "status", "classes"]].tolist() == ["sat default,<lambda>", "ok", 5]
    assert "par2" in table and shown(rows).startswith("case")


def test_encode_and_decode(cli):
    problem = ccmsat.encode(4, 4)
    assert str(problem) == cli("encode -n 4 -k 4").out
    assert str(ccmsat.encode(4, 4, cubes="rows")) == cli("encode -n 4 -k 4 --cubes rows").out
    with Solver(bootstrap_with=problem) as solver:
        models = list(solver.enum_models())
    classes = ccmsat.decode(problem, models, classes=True)
    assert sorted(classes) == sorted(ccmsat.enumerate_ccms(4, 4)) and not classes.ended
    assert "in 24 classes" in shown(classes)
    problem.write("f.cnf")
    Path("answer").write_text(f"{models[0]}\ns UNSATISFIABLE\n")
    from_files = ccmsat.decode("f.cnf", "answer")
    assert from_files == ccmsat.decode(problem, np.array(models[0])) and len(from_files) == 1 and from_files.ended
    with pytest.raises(InputError, match="not a CCM"):
        ccmsat.decode(problem, [-abs(literal) if literal > 1 else literal for literal in models[0]])


def test_estimate(cli):
    found = ccmsat.estimate(6, 4, jobs=1, format="jsonl")
    printed = json.loads(cli("enumerate -n 6 -k 4 --estimate --json --format jsonl -j 1").out)
    assert found.as_dict().keys() == printed.keys() and found.output_bytes == printed["output_bytes"]
    assert found.classes == COUNTS[6, 4, 4][0] and shown(found).startswith("4-phase 6 x 4, estimated")


def test_plot(tmp_path):
    figure = ccmsat.plot(PAIR, tmp_path / "set.svg")
    assert figure.get_suptitle() == "4-phase 3 x 2: complementary" and (tmp_path / "set.svg").exists()
    assert "not complementary" in ccmsat.plot([[1, 1], [1, 1]]).get_suptitle()


def test_compress():
    pulses = np.pad(np.asarray(PAIR).T, ((0, 0), (0, 20))).repeat(2, axis=1)
    heard = [np.convolve(x, [0] * 9 + [0.5j]) for x in (pulses.ravel(), *pulses)]
    for recording in (heard[0], heard[0].tolist(), heard[1:], np.column_stack([heard[0].real, heard[0].imag])):
        response = ccmsat.compress(PAIR, recording, samples_per_chip=2, gap=20)
        assert np.asarray(response)[response.samples == 9] == pytest.approx(0.5j) and not response.warnings
        assert response.fit > 0.999 and "at sample 9" in shown(response)


@pytest.mark.parametrize(
    "call",
    [
        lambda: ccmsat.crosscheck("3", 4),
        lambda: ccmsat.crosscheck([], 4),
        lambda: ccmsat.crosscheck(3, 4, strategy="rows"),
        lambda: ccmsat.check_break(3, 4.5),
        lambda: ccmsat.bench(3),
        lambda: ccmsat.encode(3, 4, format="xml"),
        lambda: ccmsat.encode(3, 4, solver="cpsat"),
        lambda: ccmsat.encode(3, 4, format="cpsat").clauses,
        lambda: ccmsat.decode(ccmsat.encode(2, 2), None),
        lambda: ccmsat.decode(3, [1]),
        lambda: ccmsat.estimate(3, 4, limit=1),
        lambda: ccmsat.plot("pair.txt"),
        lambda: ccmsat.compress(GOLAY, None),
        lambda: ccmsat.compress(GOLAY, []),
        lambda: ccmsat.compress(GOLAY, [[1, 2], [3]]),
        lambda: ccmsat.compress(GOLAY, np.ones(99), start=-1),
    ],
)
def test_nonsense_is_an_input_error(call):
    with pytest.raises(InputError):
        call()


def test_a_matrix_is_like_an_array_of_its_values():
    assert np.array_equal(np.asarray(PAIR), PAIR.to_complex()) and np.array_equal(PAIR[:, 1], PAIR.to_complex()[:, 1])
    assert np.asarray(GOLAY, float).tolist() == GOLAY.to_complex().real.tolist()
    assert Matrix([[0, 2], [3, 4]], 8)._repr_latex_() == r"$\begin{pmatrix}1 & i \\ \omega_{8}^{3} & -1\end{pmatrix}$"


def test_released_calls_keep_their_meaning(tmp_path):
    assert PAIR and PAIR != GOLAY and {PAIR: 1}[Matrix(PAIR.exponents)] == 1
    column = Matrix([[0], [1]], 2)
    for call in (lambda: Matrix(PAIR), lambda: Matrix.from_columns(PAIR), lambda: ccmsat.is_ccm([column, column])):
        with pytest.raises(InputError):
            call()
    with pytest.raises(TypeError):
        list(PAIR)
    for given in (PAIR, [PAIR], (PAIR, PAIR)):
        ccmsat.write_matrices(given, tmp_path / "m.txt")
        assert {reading.matrix for reading in ccmsat.read_matrices(tmp_path / "m.txt")} == {PAIR}


def test_values_in_the_place_of_exponents_get_a_warning():
    with pytest.warns(UserWarning, match="from_complex") as caught:
        assert Matrix([[1, 1], [1, -1]], p=2).exponents.tolist() == [[1, 1], [1, 1]]
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert Matrix([[0, 1], [1, -1]], p=4).exponents[1, 1] == 3 and Matrix([[1, 1]], p=2).k == 2


def test_released_results_show_themselves_as_they_print(cli):
    assert shown(ccmsat.count_ccms(3, 2)) + "\n" == cli("enumerate -n 3 -k 2 --count").out
    assert cli("find -n 4 -k 2 -p 2").out in shown(ccmsat.find_ccm(4, 2, 2))
