import json

import psutil
import pytest
from support import PLAIN, ROOT, UNSOUND, needs, spawn, wait_until

from ccmsat import count_ccms
from ccmsat.checks import bench


def test_bench(cli, tmp_path):
    line = f"bench -n 3 -k 4 --solver sat --break full --break {PLAIN} --repeats 2 --json --plot b.svg"
    full, plain = json.loads(cli(line).out)
    assert (full["status"], full["classes"], full["solutions_per_class"], plain["solutions_per_class"]) == (
        "ok",
        5,
        1,
        1.6,
    )
    assert full["clauses"] > plain["clauses"] and full["peak_mb"] > 10 and full["startup_seconds"] > 0
    assert "<svg" in (tmp_path / "b.svg").read_text()
    (row,) = json.loads(cli("bench -n 8 -k 4 --solver sat --time-limit 0.3 --json").out)
    assert (row["status"], row["classes"]) == ("timeout", None)


def test_bench_reports_answers_that_differ(cli, tmp_path):
    (tmp_path / "wrong.py").write_text(UNSOUND)
    result = cli("bench -n 3 -k 4 --solver sat --break full --break full,wrong.py:flat --repeats 1 --format csv")
    assert result.status == 1 and result.out.count("DISAGREES") == 2


@needs("cadical")
@needs("cryptominisat5")
@pytest.mark.parametrize("path", sorted(ROOT.glob("benchmarks/*.toml")), ids=lambda path: path.stem)
def test_the_cases_of_the_shipped_suites_run(path):
    assert {count_ccms(3, 4, **options.given()).classes for options in bench.Suite.read(path).cases.values()} == {5}


def test_labels_stay_text_and_the_current_folder_is_not_imported(cli, tmp_path):
    (tmp_path / "random.py").write_text("raise SystemExit('imported')")
    cases = "".join(f"'{name}' = {{ solver = 'sat' }}\n" for name in ("$a_b_c$", "=1+1"))
    (tmp_path / "suite.toml").write_text(f"lengths = [2]\nk = 2\nrepeats = 1\n[cases]\n{cases}")
    assert cli("bench --suite suite.toml -p 2 -o b.csv --plot b.png").status == 0
    assert "\n'=1+1,2,2,2,ok" in (tmp_path / "b.csv").read_text()


def test_a_benchmark_of_nothing_is_an_error(cli):
    assert "native" in cli("bench -n 3 -k 4 --solver sat --strategy fast").error
    assert "sat and cpsat" in cli("bench -n 3 -k 4 --solver native --break odor").error
    assert cli("bench -n 60 -k 40 --solver sat").status == 2


def test_cubes_seeds_and_the_solvers_counters(cli):
    rows = json.loads(cli("bench -n 4 -k 4 --solver sat --cubes none --cubes columns --repeats 2 --json").out)
    assert [row["case"] for row in rows] == ["sat cubes=none", "sat cubes=columns"]
    assert all(row["propagations"] > row["decisions"] > 0 and row["fastest"] <= row["slowest"] for row in rows)
    assert rows[0]["most_conflicts"] > rows[0]["fewest_conflicts"] > rows[1]["conflicts"]


def test_a_trial_ends_when_the_benchmark_is_killed():
    run = spawn("bench -n 9 -k 4 --solver sat --cubes none --time-limit 600")
    wait_until(psutil.Process(run.pid).children)
    (trial,) = psutil.Process(run.pid).children()
    wait_until(lambda: trial.cpu_times().user > 1)
    run.kill()
    run.communicate()
    wait_until(lambda: not trial.is_running() or trial.status() == psutil.STATUS_ZOMBIE, 30)
