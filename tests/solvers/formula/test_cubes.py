import json
import signal
import subprocess

import numpy as np
import psutil
import pytest
from support import COUNTS, brute_force, needs, posix, spawn, units, wait_until

from ccmsat import Size, count_ccms, enumerate_ccms
from ccmsat.encodings import breaks
from ccmsat.encodings.evaluation import admitted
from ccmsat.encodings.recipe import Recipe, parse_breaks
from ccmsat.solvers.formula import cubes, plan


def descending(m):
    for c in range(1, m.k):
        m.require_lex_le(m.column(c), m.column(c - 1))


def last_row_ones(m):
    for entry in m.row(-1):
        m.require_equal(entry, 1)


def least_first(m):
    m.require_lex_le(m.column(0), m.lex_sorted(m.column(c) for c in range(m.k))[0])


BREAKS = [
    breaks.DEFAULT,
    "none",
    "full",
    ["normalise", descending],
    [last_row_ones, "order"],
    ["normalise", least_first],
]


@pytest.fixture
def small_units(monkeypatch):
    """Many units, all in this process."""
    monkeypatch.setattr(cubes, "_CUBES_A_UNIT", 1)
    monkeypatch.setattr(plan, "Helpers", lambda _: None)


@pytest.mark.parametrize("chosen", BREAKS, ids=range(len(BREAKS)))
@pytest.mark.parametrize("size", [(3, 2, 4), (3, 3, 3), (3, 4, 2), (2, 3, 6)], ids=str)
def test_counts_do_not_depend_on_the_cubes(size, chosen, small_units):
    expected, orbits = None, brute_force(*size)
    for solver, kind in [("sat", "none"), ("sat", "rows"), ("sat", "columns"), ("cpsat", "columns")]:
        run = enumerate_ccms(*size, solver=solver, breaks=chosen, cubes=kind, jobs=1)
        assert sorted(matrix.columns for matrix in run) == sorted(map(min, orbits))
        expected = expected or run.totals.tallies
        assert (run.totals.matrices, run.totals.tallies) == (sum(map(len, orbits)), expected)
        assert ("spectral filter" in str(run.totals)) == (kind == "columns")
    every = np.array([np.transpose(columns).ravel() for orbit in orbits for columns in orbit])
    model = Recipe(parse_breaks(chosen)).model(Size(*size))
    assert len(admitted(model, every, range(every.shape[1]))) == expected["solutions"]


@pytest.mark.parametrize(
    "size", [(4, 4, 4), (7, 2, 4), (11, 2, 4), (20, 2, 2), (6, 3, 3), (3, 6, 4), (5, 1, 2)], ids=str
)
def test_larger_sizes(size, small_units):
    runs = [
        count_ccms(*size, solver="sat", cubes=kind) for kind in ("rows", "columns") if size[0] < 10 or kind == "columns"
    ]
    assert {(run.classes, run.matrices) for run in runs} == {COUNTS.get(size, (0, 0))}
    assert runs[0].tallies == runs[-1].tallies


@pytest.mark.parametrize(("solver", "loop"), [("sat", None), ("cpsat", "callback"), ("cpsat", "blocking")])
def test_shards_add_up_under_a_break_that_rules_the_canonical_form_out(solver, loop, small_units):
    options = {"solver": solver, "loop": loop, "breaks": ["normalise", "reversal", descending]}
    whole = count_ccms(3, 4, cubes="none", **options)
    parts = [count_ccms(3, 4, cubes="rows", shard=(i, 3), **options) for i in range(3)]
    assert sum(part.classes for part in parts) == whole.classes == 5
    assert sum(part.tallies["solutions"] for part in parts) == whole.tallies["solutions"]


@pytest.mark.parametrize("solver", ["sat", "cpsat"])
def test_processes_folders_and_shards(cli, tmp_path, solver):
    line = f"enumerate -n 5 -k 4 --solver {solver}"
    whole = cli(f"{line} --jobs 1")
    assert whole.err.startswith("4-phase 5 x 4: 133 classes, 67485696 matrices")
    for i in range(2):
        cli(f"{line} --jobs 3 --shard {i}/2 --run-dir s{i}")
    units("s0")[0].unlink()
    assert "units are done" in cli(f"{line} --shard 0/2 --run-dir s0").err
    assert cli("merge s0 s1") == whole
    assert "other breaks or cubes" in cli(f"{line} --shard 0/2 --run-dir s0 --break full").error
    assert 100 < json.loads(cli(f"{line} --estimate --json").out)["classes"] < 170
    assert not [child for child in psutil.Process().children() if "processes" in " ".join(child.cmdline())]


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_no_process_is_left_behind(name):
    line = "enumerate -n 9 -k 4 --solver sat --cubes rows --count -j 2"
    run = spawn(line, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    wait_until(lambda: sum(child.cpu_times().user > 1 for child in psutil.Process(run.pid).children()) == 2)
    children = psutil.Process(run.pid).children()
    run.send_signal(signal.Signals[name])
    run.communicate()
    wait_until(lambda: not any(c.is_running() and c.status() != psutil.STATUS_ZOMBIE for c in children), 30)


def test_a_dead_process_never_looks_like_a_finished_unit():
    run = spawn("enumerate -n 9 -k 4 --solver sat --cubes rows --count -j 1")
    wait_until(lambda: psutil.Process(run.pid).children())
    psutil.Process(run.pid).children()[0].kill()
    out, errors = run.communicate()
    assert (run.returncode, out) == (2, "") and "ended early" in errors


def test_exported_cubes(cli):
    lines = cli("encode -n 5 -k 4 --cubes columns").out.splitlines()
    assert "p inccnf" in lines and sum(line.startswith("a ") for line in lines) >= 133
    assert "no place for cubes" in cli("encode -n 5 -k 4 --cubes rows --format dimacs").error


@needs("cadical")
@pytest.mark.parametrize(
    ("size", "kind", "status"), [("-n 6 -k 4", "columns", 0), ("-n 5 -k 4", "rows", 0), ("-n 7 -k 2", "columns", 1)]
)
def test_cadical_takes_the_cubes(cli, size, kind, status):
    cli(f"encode {size} --cubes {kind} -o f.icnf")
    answer = subprocess.run(["cadical", "f.icnf"], capture_output=True, text=True).stdout
    assert cli("decode f.icnf -", stdin=answer).status == status
