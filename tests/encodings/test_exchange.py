import random
import subprocess
from itertools import islice, product
from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver
from support import COUNTS, needs

from ccmsat.encodings import cnf
from ccmsat.encodings.clauses import Clauses
from ccmsat.encodings.recipe import CARDINALITIES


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


@needs("cadical")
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


def projections(path):
    lines = [line.split() for line in Path(path).read_text().splitlines()]
    assert ["c", "t", "pmc"] in lines
    (show,) = (line[3:] for line in lines if line[:3] == ["c", "p", "show"] or line[:2] == ["c", "ind"])
    assert show[-1] == "0"
    return list(map(int, show[:-1]))


def test_the_projection_is_stated_once_and_no_comment_stands_among_the_clauses(cli):
    heading, clauses = cli("encode -n 3 -k 4 --encoding custom --cardinality seqcounter").out.split("\np cnf ")
    assert "c" not in clauses and "c ind" not in heading and heading.count("\nc p show ") == 1
    assert heading.splitlines()[2:4] == [
        "c breaks normalise,progressive,order,reversal,custom:leads_conjugates",
        "c encoding alphabet=auto cardinality=seqcounter",
    ]
    usual = cli("encode -n 3 -k 4").out
    assert cli("encode -n 3 -k 4 --projection ind").out == usual.replace("c p show", "c ind")
    *rest, last = cli("encode -n 3 -k 4 --projection last").out.splitlines()
    assert last.startswith("c p show") and sorted([*rest, last]) == sorted(usual.splitlines())
    assert "no place for a projection" in cli("encode -n 3 -k 4 --format icnf --projection ind").error


@pytest.mark.parametrize(
    ("options", "solutions"),
    [
        ("-n 5 -k 4", 177),
        *((f"-n 4 -k 4 --cardinality {name}", 29) for name in CARDINALITIES),
        ("-n 4 -k 4 --break full", 24),
        ("-n 4 -k 4 --encoding textbook", 29),
        ("-n 1 -k 2 -p 2 --break none", 4),
        ("-n 2 -k 3 -p 3 --break none", 162),
        ("-n 3 -k 3 -p 6 --break full", COUNTS[3, 3, 6][0]),
        ("-n 2 -k 2 -p 2 --break mine.py:f", 6),
    ],
)
def test_each_solution_is_one_model(cli, options, solutions):
    Path("mine.py").write_text("def f(m):\n    return m.zero_sum(m.row(0)) | (m[0, 0] == 0)\n")
    with Solver(bootstrap_with=CNF(from_string=cli(f"encode {options}").out)) as solver:
        assert sum(1 for _ in islice(solver.enum_models(), 1000)) == solutions


@pytest.mark.parametrize("name", CARDINALITIES)
def test_each_choice_of_inputs_is_one_model_of_a_count(name):
    rng = random.Random(name)
    for inputs in [*range(2, 9), 11]:
        for total in range(inputs + 1) if inputs < 9 else [5]:
            circuit = Clauses()
            variables = circuit.fresh(inputs)
            literals = [rng.choice([x, -x]) for x in [*variables, *rng.sample(variables, inputs % 3)]]
            cnf._require_count(circuit, literals, total, name, functional=True)
            signed = product(*([x, -x] for x in variables))
            expected = [list(row) for row in signed if sum(x in row for x in literals) == total]
            with Solver(bootstrap_with=circuit.clauses) as solver:
                found = [model[1 : inputs + 1] for model in islice(solver.enum_models(), 2**inputs)]
            assert sorted(found) == sorted(expected)


@pytest.mark.parametrize("layout", ["v {} 0", "{} 0", "[{}]"])
def test_answers_that_give_only_the_projection(cli, layout):
    cli("encode -n 4 -k 4 -o f.cnf")
    shown, separator = projections("f.cnf"), ", " if "[" in layout else " "
    with Solver(bootstrap_with=CNF("f.cnf")) as solver:
        answers = [layout.format(separator.join(str(model[x - 1]) for x in shown)) for model in solver.enum_models()]
    result = cli("decode f.cnf - --classes", stdin="\n".join(answers))
    assert "29 answers in 24 classes" in result.err and cli("audit -", stdin=result.out).status == 0
    assert "no single value" in cli("decode f.cnf -", stdin=layout.format(shown[0])).error


@pytest.mark.parametrize(
    ("size", "solutions"),
    [
        ("-n 4 -k 4", 29),
        pytest.param("-n 5 -k 4", 177, marks=pytest.mark.slow),
        ("-n 1 -k 2", 1),
        ("-n 2 -k 3 -p 3 --break none", 162),
    ],
)
def test_ganak_counts_our_solutions(cli, size, solutions):
    pyganak = pytest.importorskip("pyganak")
    cli(f"encode {size} -o f.cnf")
    counter = pyganak.Counter()
    counter.add_clauses(CNF("f.cnf").clauses)
    counter.set_sampling_set(projections("f.cnf"))
    assert counter.count() == solutions


@needs("cryptominisat5")
@pytest.mark.parametrize(("most", "end", "status"), [(1000, "reported the end", 0), (9, "did not report the end", 1)])
@pytest.mark.parametrize("projection", ["show", "ind", "last"])
def test_an_outside_list_is_audited(cli, projection, most, end, status):
    cli(f"encode -n 4 -k 4 --projection {projection} -o f.cnf")
    answers = subprocess.run(["cryptominisat5", "--maxsol", str(most), "f.cnf"], capture_output=True, text=True).stdout
    result = cli("decode f.cnf - --classes", stdin=answers)
    assert result.status == 0 and f"{min(most, 29)} answers" in result.err and end in result.err
    assert cli("audit -", stdin=result.out).status == status
    assert (len(result.out.splitlines()) == COUNTS[4, 4, 4][0]) == (status == 0)


@pytest.fixture
def models(cli):
    """The 8 binary pairs of length 2, as assignments to f.cnf."""
    cli("encode -n 2 -k 2 -p 2 --break none -o f.cnf")
    found, shown = [], projections("f.cnf")
    with Solver(bootstrap_with=CNF("f.cnf").clauses) as solver:
        while solver.solve():
            found.append(" ".join(map(str, solver.get_model())))
            solver.add_clause([-x for x in solver.get_model() if abs(x) in shown])
    return found


@pytest.mark.parametrize(
    ("text", "ended"),
    [
        ("s SATISFIABLE\nv {} 0\ns SATISFIABLE\nv {}\nv 0\ns UNSATISFIABLE\nc bye", True),
        ("SAT\n{} 0\nSAT\n{} 0\nUNSAT\n", True),
        ("v {} 0\nv {} 0\ns UNSATISFIABLE\n", True),
        ("v {} 0\nv {} 0\ns SATISFIABLE\n", False),
        ("s SATISFIABLE\nv {} 0\ns SATISFIABLE\nv {} 0\n", False),
        ("s SATISFIABLE\nv {} 0\ns UNSATISFIABLE\ns SATISFIABLE\nv {} 0\n", False),
        ("s SATISFIABLE\nv {} 0\ns UNKNOWN\ns SATISFIABLE\nv {} 0\ns UNSATISFIABLE\n", False),
        ("SAT\n{} 0\nSAT\nSAT\n{} 0\nUNSAT\n", False),
    ],
)
def test_the_end_of_a_list_is_its_last_word(cli, models, text, ended):
    result = cli("decode f.cnf -", stdin=text.format(*models))
    assert result.status == 0 and len(set(result.out.splitlines())) == 2
    assert ("reported the end" in result.err, "did not report" in result.err) == (ended, not ended)


def test_several_files_and_any_format(cli, models):
    Path("a").write_text("".join(f"SAT\n{model} 0\n" for model in models[1:]))
    Path("b").write_text(f"SAT\n{models[0]} 0\nUNSAT\n")
    assert "8 answers; the solver did not report" in cli("decode f.cnf a b -o all.npz").err
    assert len(cli("classify all.npz -p 2").out.splitlines()) == len(models) == 8
    assert cli("decode f.cnf a b --classes").out == "[[1, 1], [1, -1]]\n"


def test_one_wrong_answer_among_many_writes_no_file(cli, models):
    all_ones = "1 " + " ".join(str(-x) for x in range(2, 50))
    result = cli("decode f.cnf - -o out.txt", stdin=f"v {models[0]} 0\nv {all_ones} 0\nUNSAT\n")
    assert result.status == 1 and "answer 2 is not a CCM" in result.err and not Path("out.txt").exists()
    assert "answer 2: " in cli("decode f.cnf - -o out.txt", stdin=f"v {models[0]} 0\nv 1 2").error
    assert "must end with 0" in cli("decode f.cnf -", stdin=f"v {models[0]}\nv {models[1]} 0").error


def test_several_cpsat_answers(cli):
    cli("encode -n 2 -k 2 -p 2 --break none --format cpsat -o m.txt")
    first = "status: OPTIMAL solution: [0, 0, 0, 1] additional_solutions { values: [0, 0, 0, 1] }"
    text = (
        first + " additional_solutions { values: 0 values: 0 values: 1 values: 0 } status: OPTIMAL solution: [1,0,0,0]"
    )
    assert "3 answers; the solver did not report" in cli("decode m.txt -", stdin=text).err
    assert "3 answers; the solver reported" in cli("decode m.txt -", stdin=text + " status: INFEASIBLE").err


def test_a_list_that_was_cut_short_replaces_no_whole_one(cli):
    cli("encode -n 4 -k 4 -o f.cnf")
    with Solver(bootstrap_with=CNF(from_file="f.cnf")) as solver:
        answers = [f"s SATISFIABLE\nv {' '.join(map(str, model))} 0\n" for model in solver.enum_models()]
    assert cli("decode f.cnf - -o all.txt", stdin="".join(answers) + "s UNSATISFIABLE\n").status == 0
    whole = Path("all.txt").read_text()
    for end in ("", "s INDETERMINATE\n", "s SATISFIABLE\n"):
        result = cli("decode f.cnf - -o all.txt", stdin="".join(answers[:3]) + end)
        assert result.status == 3 and "all.txt.partial" in result.err and Path("all.txt").read_text() == whole
        assert len(Path("all.txt.partial").read_text().splitlines()) == 3
    assert cli("decode f.cnf - -o new.txt", stdin=answers[0] + "s UNKNOWN\n").status == 3
    assert not Path("new.txt").exists()
    assert [cli("decode f.cnf - -o one.txt", stdin=answer).status for answer in answers[:2]] == [0, 0]
