import shutil
import subprocess

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver


def test_dimacs_round_trip(cli, tmp_path):
    cli("encode -n 5 -k 3 -p 3 --break full -o f.cnf")
    with Solver(bootstrap_with=CNF(from_file="f.cnf")) as solver:
        assert solver.solve()
        model = solver.get_model()
    result = cli("decode f.cnf -", stdin="s SATISFIABLE\nv " + " ".join(map(str, model)) + " 0\n")
    assert result.status == 0 and result.out in cli("enumerate -n 5 -k 3 -p 3").out
    assert cli("decode f.cnf -", stdin="s UNSATISFIABLE\n").status == 1
    assert cli("decode f.cnf -", stdin="s UNKNOWN\n").status == 3
    assert "no single value" in cli("decode f.cnf -", stdin="v 1 2 0\n").error
    cli("encode -n 4 -k 2 -p 2 -o g.cnf")
    assert cli("decode g.cnf -", stdin="SAT\n1 " + " ".join(str(-x) for x in range(2, 50))).status == 1


@pytest.mark.skipif(not shutil.which("cadical"), reason="needs the cadical program")
def test_round_trip_through_cadical(cli):
    cli("encode -n 6 -k 4 --break full -o f.cnf")
    answer = subprocess.run(["cadical", "f.cnf"], capture_output=True, text=True).stdout
    result = cli("decode f.cnf -", stdin=answer)
    assert result.status == 0 and result.out in cli("enumerate -n 6 -k 4").out


def test_cpsat_round_trip(cli):
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    text = cli("encode -n 3 -k 2 --break full --format cpsat").out
    assert model.proto.parse_text_format(text) and solver.solve(model) == cp_model.OPTIMAL
    cli("encode -n 3 -k 2 --break full --format cpsat -o m.txt")
    assert cli("decode m.txt -", stdin=str(solver.response_proto)).out == "[[1, 1], [1, i], [-1, 1]]\n"


def test_answers_in_other_spellings(cli):
    cli("encode -n 2 -k 2 -p 2 -o f.cnf")
    cli("encode -n 2 -k 2 -p 2 --format cpsat -o m.txt")
    for answer in ("s INDETERMINATE", "INDET", "s TIMEOUT\nv 1 0"):
        assert cli("decode f.cnf -", stdin=answer).status == 3
    one_line = 'status: OPTIMAL solution: 0 solution: 0 solution: 0 solution: 1 solution_info: "solution: 7"'
    assert cli("decode m.txt -", stdin=one_line).out == "[[1, 1], [1, -1]]\n"
    assert cli("decode m.txt -", stdin="wall_time: 0.1 status: INFEASIBLE").status == 1


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ("s SATISFIABLE\nv {model} 0\ns UNSATISFIABLE\n", 0),
        ("UNSAT\nSAT\n{model} 0\n", 0),
        ("s SATISFIABLE\nv {model} 0\ns UNKNOWN\n", 0),
        ("s SATISFIABLE\ns UNSATISFIABLE\n", 3),
        ("s UNKNOWN\ns UNSATISFIABLE\n", 3),
        ("s UNSATISFIABLE\n", 1),
    ],
)
def test_unsatisfiable_is_said_only_of_a_file_that_says_nothing_else(cli, answer, status):
    cli("encode -n 3 -k 2 -o problem.cnf")
    with Solver(bootstrap_with=CNF("problem.cnf").clauses) as solver:
        assert solver.solve()
        model = " ".join(map(str, solver.get_model()))
    assert cli("decode problem.cnf -", stdin=answer.format(model=model)).status == status


def test_a_solution_counts_before_a_verdict_of_infeasible(cli):
    cli("encode -n 3 -k 2 --format cpsat -o model.txt")
    answer = "status: OPTIMAL\nsolution: [0, 0, 0, 1, 2, 0]\nstatus: INFEASIBLE\n"
    assert cli("decode model.txt -", stdin=answer).out == "[[1, 1], [1, i], [-1, 1]]\n"
