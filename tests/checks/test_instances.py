import csv
from pathlib import Path

from pysat.formula import CNF
from pysat.solvers import Solver
from support import UNSOUND


def table():
    return list(csv.DictReader(Path("f/instances.csv").read_text().splitlines()))


def test_each_instance_has_the_models_that_the_table_states(cli):
    Path("mine.py").write_text(UNSOUND)
    result = cli("instances -n 2..3 -k 3,4 -p 2..4 --encoding plain --break default,mine.py:flat -o f")
    assert result.status == 0 and "ccm-p4-n3-k4-default+flat.cnf" in result.out
    assert cli("instances -n 3 -k 2 --break none -o f").status == 0
    assert {row["file"] for row in table()} == {path.name for path in Path("f").glob("*.cnf")} and len(table()) == 25
    for row in table():
        formula = CNF(f"f/{row['file']}")
        with Solver(bootstrap_with=formula) as solver:
            models = sum(1 for _ in solver.enum_models())
        assert [models, len(formula.clauses)] == [int(row["solutions"]), int(row["clauses"])]
    assert [row["classes"] for row in table() if "p4-n3-k4" in row["file"]] == ["5", "4"]


def test_a_count_out_of_reach_is_left_empty(cli):
    result = cli("instances -n 10,20 -k 4 --time-limit 0.2 -o f")
    assert [row["solutions"] for row in table()] == ["", ""] and "2 counts empty" in result.err


def test_nothing_is_lost(cli):
    Path("f").mkdir()
    for name in ("instances.csv", "ccm-p4-n2-k2-default.cnf"):
        Path("f", name).write_text("mine")
        assert "would be lost" in cli("instances -n 2 -k 2 -o f").error
        assert [path.read_text() for path in Path("f").iterdir()] == ["mine"]
        Path("f", name).unlink()
    assert "the name full" in cli("instances -n 2 -k 2 --encoding full --break full -o f").error
    assert "a file cannot hold it" in cli("instances -n 2 -k 2 --break dynamic -o f").error
