"""Profiles that name a preprocessor."""

import json
import sys
from pathlib import Path

import pytest
from support import COUNTS, ROOT, agrees, brute_force

COPY = "import sys; text = open(sys.argv[1]).read(); "


def profile(*command):
    Path("mine.toml").write_text(f"solver = 'sat'\npreprocessor = {json.dumps([sys.executable, *map(str, command)])}")
    return "mine.toml"


def test_automatic_breaks_save_solutions_and_keep_the_classes(cli):
    totals = agrees((2, 4, 2), solver=profile(ROOT / "benchmarks" / "baseline" / "autobreak.py"), breaks="none")
    assert totals.classes <= totals.tallies["solutions"] < totals.matrices and "preprocessor" in totals.assumes


def test_the_files_may_be_named_in_the_command(cli):
    solver = profile("-c", COPY + "open(sys.argv[2], 'w').write(text); print('noise')", "{input}", "{output}")
    assert agrees((3, 2, 4), solver=solver, breaks="none").tallies["solutions"] == 128


def test_one_that_drops_our_clauses_cannot_make_a_false_solution(cli):
    assert agrees((3, 4, 4), solver=profile("-c", "print('p cnf 0 0')")).classes == COUNTS[3, 4, 4][0]


def test_one_that_loses_classes_is_caught_by_the_native_search(cli):
    solver = profile("-c", "print('p cnf 1 1\\n-1 0')")
    result = cli(f"bench -n 2 -k 2 --solver {solver} --break none --repeats 1 --json")
    assert result.status == 1 and [row["status"] for row in json.loads(result.out)] == ["DISAGREES", "ok"]
    assert "1 missing" in cli(f"crosscheck -n 2 -k 2 --methods {solver},sat").out


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        ("pass", "no line 'p cnf'"),
        (COPY + "print(text[:-4])", "whole ones"),
        (COPY + "print(text); sys.exit(3)", "status 3"),
        ("print('p cnf 1 1\\n5 0')", "more than the 1 variables"),
        ("print('p cnf 1 1\\nwarning 0')", "not a whole number"),
    ],
)
def test_a_failing_preprocessor_is_an_error(cli, program, cause):
    assert cause in cli(f"enumerate -n 2 -k 2 --solver {profile('-c', program)}").error


@pytest.mark.parametrize("loop", ["callback", "blocking"])
def test_cpsats_symmetry_detection_loses_no_solution(loop):
    for size in [(2, 4, 2), (2, 2, 4), (2, 3, 3)][: 3 if loop == "callback" else 1]:
        totals = agrees(size, solver="cpsat-symmetry", breaks="none", loop=loop)
        assert totals.tallies["solutions"] == sum(map(len, brute_force(*size)))
