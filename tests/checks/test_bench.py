import json

import psutil
import pytest
from support import COUNTS, PLAIN, ROOT, UNSOUND, needs, spawn, wait_until

from ccmsat import count_ccms
from ccmsat.checks import bench, bench_report


def test_bench(cli, tmp_path):
    line = f"bench -n 3 -k 4 --solver sat --break full --break {PLAIN} --repeats 2 --json --plot b.svg --cactus c.svg"
    full, plain = json.loads(cli(line).out)
    assert (full["status"], full["classes"], full["solutions_per_class"], plain["solutions_per_class"]) == (
        "ok",
        5,
        1,
        1.6,
    )
    assert full["clauses"] > plain["clauses"] and full["peak_mb"] > 10 and full["startup_seconds"] > 0
    assert "length N" in (tmp_path / "b.svg").read_text() and "lengths solved" in (tmp_path / "c.svg").read_text()
    assert full["par2"] == full["search_seconds"]
    (row,) = json.loads(cli("bench -n 8 -k 4 --solver sat --time-limit 0.3 --json").out)
    assert (row["status"], row["classes"], row["par2"]) == ("timeout", None, 0.6)


def test_the_table_fits_a_terminal_and_drops_no_name():
    figures = {
        "n": 130,
        "solutions_per_class": 123456.7,
        "search_seconds": 1234.5678,
        "par2": 1.2e-4,
        "status": "DISAGREES",
    }
    figures |= dict.fromkeys(["classes", "conflicts", "fewest_conflicts"], 10**30) | {
        "most_conflicts": 10**32,
        "n": 130,
    }
    figures["n"] = 130
    names = ["sat", "sat " + "normalise,progressive,order," * 4 + "mine.py:f cubes=none"]
    lines = bench_report.narrow_table([{"case": name} | figures for name in names]).splitlines()
    assert max(map(len, lines)) <= 100 and lines[0].split()[-1] == "par2"
    assert "".join("".join(line.partition(" 130 ")[0].split()) for line in lines[2:]) == names[1].replace(" ", "")


def test_bench_reports_answers_that_differ(cli, tmp_path):
    (tmp_path / "wrong.py").write_text(UNSOUND)
    result = cli("bench -n 3 -k 4 --solver sat --break full --break full,wrong.py:flat --repeats 1 --format csv")
    assert result.status == 1 and result.out.count("DISAGREES") == 2


@needs("cadical")
@needs("cryptominisat5")
@pytest.mark.parametrize("path", sorted(ROOT.glob("benchmarks/*.toml")), ids=lambda path: path.stem)
def test_the_cases_of_the_shipped_suites_run(path):
    cases = bench.Suite.read(path).cases.values()
    assert {count_ccms(3, 4, 2, **options.given()).classes for options in cases} == {COUNTS[3, 4, 2][0]}


def test_the_baseline_reads():
    assert len(bench.Suite.read(ROOT / "benchmarks" / "baseline" / "suite.toml").cases) == 6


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
