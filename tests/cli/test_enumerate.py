import json

import pytest
from support import spawn

from ccmsat.solvers import machine


def test_text_and_summary(cli):
    result = cli("enumerate --length 3 --codes 2 --phases 4")
    assert (result.status, result.out) == (0, "[[1, 1], [1, i], [-1, 1]]\n")
    assert result.err.endswith("4-phase 3 x 2: 1 class, 128 matrices\n")


def test_jsonl_and_count(cli):
    records = list(map(json.loads, cli("enumerate -n 4 -k 4 --format jsonl").out.splitlines()))
    assert len(records) == 24 and sum(r["orbit_size"] for r in records) == 4300800
    assert all(r["p"] == 4 and r["exponents"][0] == [0] * 4 for r in records)
    totals = json.loads(cli("enumerate -n 4 -k 4 --count --json").out)
    assert totals.items() >= {"n": 4, "k": 4, "p": 4, "classes": 24, "matrices": 4300800, "complete": True}.items()


def test_limits_say_that_the_result_is_incomplete(cli):
    result = cli("enumerate -n 6 -k 4 --limit 7")
    assert (result.status, len(result.out.splitlines())) == (0, 7) and "INCOMPLETE" in result.err
    assert (
        json.loads(cli("enumerate -n 6 -k 4 --limit 7 --json").out).items() >= {"classes": 7, "complete": False}.items()
    )
    assert json.loads(cli("enumerate -n 4 -k 4 --limit 25 --json").out)["complete"]
    assert len(set(cli("enumerate -n 6 -k 4 --all --limit 20000").out.splitlines())) == 20000


@pytest.mark.parametrize("method", ["--strategy rows", "--solver sat", "--solver cpsat"])
def test_a_time_limit_never_looks_complete(method):
    run = spawn(f"enumerate -n 11 -k 4 --time-limit 1.5 --count --json {method}")
    assert json.loads(run.communicate(timeout=100)[0])["complete"] is False
    assert run.returncode == 3


def test_a_partial_result_never_takes_the_name_of_a_whole_one(cli, tmp_path):
    assert cli("enumerate -n 4 -k 4 -o all.jsonl").status == 0
    whole = (tmp_path / "all.jsonl").read_text()
    assert "all.jsonl.partial" in cli("enumerate -n 4 -k 4 --limit 2 -o all.jsonl").err
    cli("enumerate -n 200 -k 4 -o all.jsonl")
    assert (tmp_path / "all.jsonl").read_text() == whole
    assert (tmp_path / "all.jsonl.partial").read_text().splitlines() == whole.splitlines()[:2]
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize(
    ("size", "reason"), [("-n 999 -k 3", "no sum of primes"), ("-n 51 -k 6 -p 2", "multiple of 4")]
)
def test_impossible_sizes_answer_at_once(cli, size, reason):
    totals = json.loads(cli(f"enumerate {size} --json").out)
    assert (totals["classes"], totals["complete"]) == (0, True) and reason in totals["reason"]
    assert reason in cli(f"enumerate {size}").err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-n 0 -k 4", "length"),
        ("-n x -k 4", "'x'"),
        ("-n 4", "-k"),
        ("-n 4 -k 4 -p 1", "phases"),
        ("-n 4 -k 4 --jobs 0", "jobs"),
        ("-n 4 -k 4 --limit 0", "limit"),
        ("-n 4 -k 4 --time-limit nan", "time limit"),
        ("-n 4 -k 4 --strategy fast", "auto, columns, columns-v1, buckets"),
        ("-n 4 -k 4 --solver z3", "native, cpsat, sat"),
        ("-n 4 -k 4 --break order", "cpsat or sat"),
        ("-n 4 -k 4 --solver sat --break up", "normalise"),
        ("-n 4 -k 4 --solver sat --shard 0/2 --proof p", "single solve"),
        ("-n 4 -k 4 --solver sat --cubes columns --proof p", "use --cubes rows"),
        ("-n 4 -k 4 --solver sat --cubes rows --proof p --scheduler unused", "use shards"),
        ("-n 4 -k 4 --solver sat --cubes all", "none, rows, columns"),
        ("-n 4 -k 4 --cubes rows", "cpsat or sat"),
        ("-n 4 -k 4 --shard 2/2", "from 0"),
        ("-n 4 -k 4 -o no/such/folder.txt", "no/such/folder.txt"),
        ("-n 200 -k 4", "limit of N <= 64;"),
        ("-n 4 -k 1000", "limit of K <= 256"),
        ("-n 24 -k 4", "of memory"),
        ("-n 60 -k 2 --strategy columns", "memory"),
        ("-n 12 -k 16 -p 2", "memory"),
        ("-n 20 -k 200 -p 2", "half matrices"),
        ("-n 2 -k 40 --strategy rows", "2^24"),
        ("-n 64 -k 40 --solver sat", "clauses"),
    ],
)
def test_bad_requests_get_one_line(cli, arguments, cause):
    assert cause in cli(f"enumerate {arguments}").error


def test_a_table_past_free_memory_is_refused_unless_the_run_is_partial(cli, monkeypatch):
    cli("enumerate -n 4 -k 4 --strategy rows")
    monkeypatch.setattr(machine, "available_memory", lambda: 60e6)
    assert "60 MB is free" in cli("enumerate -n 11 -k 4").error
    result = cli("enumerate -n 11 -k 4 --time-limit 3 --json")
    assert json.loads(result.out)["method"] == "rows" and "by rows instead" in result.err
