import json
from pathlib import Path

import pytest
from support import COUNTS, agrees, needs, posix


@pytest.mark.parametrize(
    "solver",
    [pytest.param("cadical", marks=needs("cadical")), pytest.param("cryptominisat", marks=needs("cryptominisat5"))],
)
@pytest.mark.parametrize(("size", "cubes"), [((4, 4, 4), "columns"), ((3, 3, 6), "none"), ((4, 4, 2), "rows")])
def test_the_shipped_profiles(solver, size, cubes):
    assert agrees(size, solver=solver, cubes=cubes).classes == COUNTS[size][0]


@needs("cadical")
def test_crosscheck_and_bench_take_a_profile(cli):
    assert cli("crosscheck -n 3 -k 4 --methods columns,cadical --break full").status == 0
    (row,) = json.loads(cli("bench -n 3 -k 4 --solver cadical --repeats 1 --json").out)
    assert (row["status"], row["classes"]) == ("ok", COUNTS[3, 4, 4][0])


def mock(script):
    """The profile sub/mock.toml, whose solver is a shell script beside it."""
    Path("sub").mkdir()
    Path("sub/mock").write_text(f"#!/bin/sh\n{script}\n")
    Path("sub/mock").chmod(0o755)
    Path("sub/mock.toml").write_text("solver = 'sat'\ncommand = ['./mock', '$(touch shell); *']")
    return "enumerate -n 3 -k 2 --count --solver sub/mock.toml"


@posix
@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("echo s UNSATISFIABLE; kill -KILL $$", "signal 9"),
        ("echo s UNSATISFIABLE; echo out of memory >&2; exit 1", "status 1: out of memory"),
        ("echo s UNSATISFIABLE; exit 10", "contradicts"),
        ("exit 20", "no assignment and no verdict"),
        ("echo s UNKNOWN", "gave no answer"),
        ("echo s SATISFIABLE; exit 10", "holds no assignment"),
        ("echo s SATISFIABLE; echo v $(seq 99) 0; exit 10", "does not satisfy"),
        ('echo "$1"', "'$(touch' is not a whole number"),
        pytest.param("[ -f first ] || cadical > first; cat first", "does not satisfy", marks=needs("cadical")),
    ],
)
def test_a_failing_solver_is_never_the_end_of_the_list(cli, script, cause):
    assert cause in cli(mock(script)).error and not Path("shell").exists()


def test_bench_goes_on_without_a_missing_program(cli):
    Path("gone.toml").write_text("solver = 'sat'\ncommand = ['no-such-solver']")
    result = cli("bench -n 2 -k 2 --solver gone.toml --solver sat --repeats 1 --json")
    assert [row["status"] for row in json.loads(result.out)] == ["refused", "ok"] and "not installed" in result.err
